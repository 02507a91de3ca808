//! Pictures for the window, which loads nothing remote and names them only by media key.
//!
//! | Key | Picture |
//! |---|---|
//! | `file-<hash>` | A file in the vault |
//! | `original-<item>-<position>` | One still at the source, for the plan |
//! | `copy-<item>-<part>-<index>` | The destination's own preview, so that the review shows what is really there |
//!
//! The last two are fetched on first sight into a cache beside the vault, which needs no work lock.

use std::path::{Path, PathBuf};

use rehome_messages::phrase;
use rehome_model::{ItemId, MediaHash, MediaLocation, MoveId, Role};
use rehome_vault::{StoredFile, create_private_folder, sniff_mime};
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::error::blocking;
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

pub(super) fn original_key(item: ItemId, position: usize) -> String {
    format!("original-{}-{position}", item.0)
}

pub(super) fn copy_key(item: ItemId, part: usize, index: usize) -> String {
    format!("copy-{}-{part}-{index}", item.0)
}

impl Engine {
    /// The picture that a media key names.
    pub async fn picture(&self, id: &MoveId, key: &str) -> Result<Picture> {
        let subject = self.open_move(id)?;
        let (sort, rest) = key.split_once('-').ok_or_else(no_such_picture)?;
        let numbers: Option<Vec<u32>> = rest.split('-').map(|number| number.parse().ok()).collect();
        let path = match (sort, numbers.as_deref()) {
            ("file", _) if rest.chars().all(|c| c.is_ascii_hexdigit()) => {
                subject.vault.file_path(&MediaHash::new(rest))
            }
            ("original", Some(&[item, position])) => {
                self.original(&subject, ItemId(item.into()), position as usize).await?
            }
            ("copy", Some(&[item, part, index])) => {
                self.preview(&subject, ItemId(item.into()), part as usize, index as usize).await?
            }
            _ => return Err(no_such_picture()),
        };
        let mime = sniff_mime(&path).ok().filter(|mime| SHOWN.contains(mime)).ok_or_else(no_such_picture)?;
        Ok(Picture { path, mime: mime.to_owned() })
    }

    async fn original(&self, subject: &Move, item: ItemId, position: usize) -> Result<PathBuf> {
        let media = subject.vault.media(item)?.into_iter().find(|media| media.position == position);
        let location = media.ok_or_else(no_such_picture)?.location;
        let fetch = |to: PathBuf| async move {
            match (location, &subject.outline.source) {
                (MediaLocation::Web { url }, Some(link)) => {
                    let session = self.session_of(link, Role::Source).await;
                    Ok(session.source(link.account.id.clone()).download(&url, &to).await?)
                }
                (MediaLocation::Archive { archive, entry }, _) => {
                    let engine = self.clone();
                    blocking(move || {
                        Ok(engine.0.shelf.extract(&archive, &entry, &mut std::fs::File::create(to)?)??)
                    })
                    .await
                }
                _ => Err(no_such_picture()),
            }
        };
        cached(subject.vault.folder(), &original_key(item, position), fetch).await
    }

    async fn preview(&self, subject: &Move, item: ItemId, part: usize, index: usize) -> Result<PathBuf> {
        let copies = subject.vault.copies(item)?;
        let file = copies.get(part).and_then(|copy| copy.files.get(index)).ok_or_else(no_such_picture)?;
        let (url, link) =
            file.preview_url.as_ref().zip(subject.outline.destination.as_ref()).ok_or_else(no_such_picture)?;
        let fetch = |to: PathBuf| async move {
            // A server that pulls shows its files through its export, which takes a token.
            let session = self.session_of(link, Role::Destination).await;
            Ok(session.source(link.account.id.clone()).download(url, &to).await?)
        };
        // By the destination's id, since a retry replaces the copy under the same key.
        cached(subject.vault.folder(), &hex::encode(Sha256::digest(file.id.as_str())), fetch).await
    }
}

async fn cached<Fetch: Future<Output = Result<()>>>(
    vault: &Path,
    name: &str,
    fetch: impl FnOnce(PathBuf) -> Fetch,
) -> Result<PathBuf> {
    let folder = vault.join("previews");
    let path = folder.join(name);
    if !path.exists() {
        create_private_folder(&folder)?;
        let scratch = NamedTempFile::new_in(&folder)?;
        fetch(scratch.path().to_owned()).await?;
        scratch.persist(&path).map_err(|error| error.error)?;
    }
    Ok(path)
}

fn no_such_picture() -> Error {
    Error::new(ErrorCode::NotFound, phrase!("There is no such picture."))
}
