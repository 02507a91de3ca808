//! Pictures for the window, which loads nothing remote and names them only by media key.
//!
//! `file-<hash>` is a file in the vault. `copy-<item>-<part>-<index>` is the destination's own
//! preview of a copy's file, fetched on first sight: the review shows what is really there.

use std::io::Write;
use std::path::PathBuf;

use rehome_model::{ItemId, MediaHash, MoveId};
use rehome_vault::{StoredFile, create_private_folder, sniff_mime};

use crate::moves::Move;
use crate::view::ErrorCode;
use crate::{Engine, Error, Result};

/// The formats that are only ever pictures. SVG, for one, can hold a script.
const SHOWN: [&str; 5] = ["image/jpeg", "image/png", "image/gif", "image/webp", "image/avif"];

/// A picture on this computer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    /// Where it is.
    pub path: PathBuf,
    /// Its type, judged by its content.
    pub mime: String,
}

pub(super) fn file_key(file: &StoredFile) -> Option<String> {
    SHOWN.contains(&file.mime.as_str()).then(|| format!("file-{}", file.hash))
}

pub(super) fn copy_key(item: ItemId, part: usize, index: usize) -> String {
    format!("copy-{}-{part}-{index}", item.0)
}

impl Engine {
    /// The picture that a media key names.
    pub async fn picture(&self, id: &MoveId, key: &str) -> Result<Picture> {
        let subject = self.open_move(id)?;
        let path = match key.split('-').collect::<Vec<_>>()[..] {
            ["file", hash] if hash.chars().all(|c| c.is_ascii_hexdigit()) => {
                Some(subject.vault.file_path(&MediaHash::new(hash)))
            }
            ["copy", item, part, index] => match (item.parse(), part.parse(), index.parse()) {
                (Ok(item), Ok(part), Ok(index)) => self.preview(&subject, ItemId(item), part, index).await?,
                _ => None,
            },
            _ => None,
        };
        let picture = path.and_then(|path| Some(Picture { mime: sniff_mime(&path).ok()?.to_owned(), path }));
        picture
            .filter(|it| SHOWN.contains(&it.mime.as_str()))
            .ok_or_else(|| Error::new(ErrorCode::NotFound, "There is no such picture."))
    }

    async fn preview(&self, subject: &Move, item: ItemId, part: usize, index: usize) -> Result<Option<PathBuf>> {
        let copies = subject.vault.copies(item)?;
        let file = copies.get(part).and_then(|copy| copy.files.get(index));
        let (Some(file), Some(link)) = (file, &subject.outline.destination) else { return Ok(None) };
        let folder = subject.vault.folder().join("previews");
        let path = folder.join(hex::encode(file.id.as_str()));
        if let Some(url) = file.preview_url.as_ref().filter(|_| !path.exists()) {
            let bytes = self.0.client.trusting(&link.server.typed_hosts).small_file(url).await?;
            create_private_folder(&folder)?;
            let mut scratch = tempfile::NamedTempFile::new_in(&folder)?;
            scratch.write_all(&bytes)?;
            scratch.persist(&path).map_err(|error| error.error)?;
        }
        Ok(Some(path))
    }
}
