//! Media files, named by their hash, in memory or in the state directory.

use std::collections::HashMap;
use std::path::PathBuf;
use std::{fs, io};

use bytes::Bytes;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StoredFile {
    pub sha256: String,
    pub mime: String,
    pub extension: String,
    /// Width and height, for pictures.
    pub dimensions: Option<(u32, u32)>,
}

impl StoredFile {
    /// Recognises a picture, video or sound by its bytes: real servers trust
    /// neither the name nor the declared type.
    pub fn inspect(bytes: &[u8]) -> Option<Self> {
        let format = infer::get(bytes)?;
        let dimensions = match format.matcher_type() {
            infer::MatcherType::Image => {
                let reader = image::ImageReader::new(io::Cursor::new(bytes));
                Some(reader.with_guessed_format().ok()?.into_dimensions().ok()?)
            }
            infer::MatcherType::Video | infer::MatcherType::Audio => None,
            _ => return None,
        };
        Some(Self {
            sha256: hex::encode(Sha256::digest(bytes)),
            mime: format.mime_type().to_owned(),
            extension: format.extension().to_owned(),
            dimensions,
        })
    }

    /// `image`, `video` or `audio`.
    pub fn kind(&self) -> &str {
        self.mime.split('/').next().unwrap_or_default()
    }

    pub fn is_image(&self) -> bool {
        self.dimensions.is_some()
    }
}

pub enum Files {
    Memory(HashMap<String, Bytes>),
    Directory(PathBuf),
}

impl Files {
    pub fn put(&mut self, file: &StoredFile, bytes: Bytes) -> io::Result<()> {
        match self {
            Self::Memory(files) => {
                files.insert(file.sha256.clone(), bytes);
                Ok(())
            }
            Self::Directory(directory) => {
                // A kill must not leave half a file under a name that an earlier post uses.
                let partial = directory.join("partial");
                fs::create_dir_all(&directory)?;
                fs::write(&partial, bytes)?;
                fs::rename(partial, directory.join(&file.sha256))
            }
        }
    }

    pub fn get(&self, file: &StoredFile) -> io::Result<Bytes> {
        match self {
            Self::Memory(files) => files.get(&file.sha256).cloned().ok_or(io::ErrorKind::NotFound.into()),
            Self::Directory(directory) => fs::read(directory.join(&file.sha256)).map(Bytes::from),
        }
    }
}
