//! The files themselves. Each is named by its hash, and appears only once it is whole.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rehome_model::MediaHash;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::{Result, Vault};

/// A file in the vault.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StoredFile {
    /// Its hash, which is its name.
    pub hash: MediaHash,
    /// Its type, judged by its content: names and headers are often wrong.
    pub mime: String,
    /// Its size.
    pub bytes: u64,
}

impl Vault {
    /// A file to fill and pass to [`Vault::keep_file`]. Dropped instead, it is deleted.
    pub fn scratch_file(&self) -> Result<NamedTempFile> {
        let folder = self.scratch_folder();
        create_private_folder(&folder)?;
        Ok(NamedTempFile::new_in(folder)?)
    }

    /// Deletes the scratch files that a killed process left. Only for the holder of the work lock.
    pub fn clear_scratch(&self) -> Result<()> {
        match fs::remove_dir_all(self.scratch_folder()) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// Moves a finished scratch file to its place.
    pub fn keep_file(&self, scratch: NamedTempFile) -> Result<StoredFile> {
        scratch.as_file().sync_all()?;
        let (hash, bytes) = hash_of(scratch.path())?;
        let stored = StoredFile { hash, mime: sniff_mime(scratch.path())?.to_owned(), bytes };
        let path = self.file_path(&stored.hash);
        if let Some(folder) = path.parent() {
            create_private_folder(folder)?;
        }
        scratch.persist(path).map_err(|error| error.error)?;
        Ok(stored)
    }

    /// Where a file is.
    pub fn file_path(&self, hash: &MediaHash) -> PathBuf {
        let name = hash.as_str();
        self.folder.join("media").join(name.get(..2).unwrap_or_default()).join(name)
    }

    /// Whether a file is still there, with the content that it was saved with.
    pub fn is_intact(&self, file: &StoredFile) -> bool {
        hash_of(&self.file_path(&file.hash)).is_ok_and(|(hash, _)| hash == file.hash)
    }

    fn scratch_folder(&self) -> PathBuf {
        self.folder.join("scratch")
    }
}

/// The free space on a folder's disk.
pub fn free_bytes(folder: &Path) -> Result<u64> {
    Ok(fs4::available_space(folder)?)
}

/// Makes a folder, and any above it, that only the owner can read. On Windows the person's
/// profile folder already gives that.
pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    private_folder_builder().recursive(true).create(folder)
}

pub(crate) fn private_folder_builder() -> fs::DirBuilder {
    #[cfg_attr(not(unix), expect(unused_mut))]
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder
}

/// A file's MIME type, by its first bytes and in the spelling that Fediverse servers list.
pub fn sniff_mime(path: &Path) -> io::Result<&'static str> {
    let mut start = Vec::new();
    File::open(path)?.take(8192).read_to_end(&mut start)?;
    Ok(match infer::get(&start).map(|kind| kind.mime_type()) {
        Some("audio/m4a") => "audio/mp4",
        Some("video/x-m4v") => "video/mp4",
        Some("audio/opus") => "audio/ogg",
        Some(mime) => mime,
        None => "application/octet-stream",
    })
}

/// A file's hash and size.
pub fn hash_of(path: &Path) -> io::Result<(MediaHash, u64)> {
    let mut hasher = Sha256::new();
    let bytes = io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok((MediaHash::new(hex::encode(hasher.finalize())), bytes))
}
