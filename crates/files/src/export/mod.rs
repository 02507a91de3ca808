//! Gives a vault's content back as files. Nothing here contacts a server.

mod archive;
mod folder;
mod objects;
mod report;
mod site;
mod strip;
mod wording;

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::PathBuf;

use rehome_model::{ItemId, Kind, MediaHash, Record, SourceId};
use sha2::{Digest, Sha256};

pub use self::archive::{ArchiveOptions, write_archive};
pub(crate) use self::folder::failure_at;
pub use self::folder::{Draft, Folder};
pub use self::report::{Report, ReportHeading, ReportLine};
pub use self::site::{FileConcern, SiteOptions, SiteReport, site_mark, write_site, write_site_with_report};
use crate::Result;

/// The items to export. They are fetched one at a time, since there may be millions.
pub trait Holdings {
    /// The items of one kind, from the oldest, or as read where there are no dates.
    fn ids(&self, kind: Kind) -> Result<Vec<ItemId>>;
    /// One of them.
    fn item(&self, id: ItemId) -> Result<Held>;
}

/// An item, with those of its files that are on this computer.
#[derive(Debug, Clone, PartialEq)]
pub struct Held {
    /// Its id at the source.
    pub source_id: SourceId,
    /// Its parsed form.
    pub record: Record,
    /// The record as it was received.
    pub raw: String,
    /// By their positions in [`Record::attachments`].
    pub files: BTreeMap<usize, HeldFile>,
}

/// A picture, film or sound on this computer.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HeldFile {
    /// Where it is.
    pub path: PathBuf,
    /// Its hash.
    pub hash: MediaHash,
    /// Its type, judged by its content.
    pub mime: String,
}

impl HeldFile {
    /// The extension for its type, if that is only ever a picture, a film or a sound. SVG, for one,
    /// can hold a script.
    pub fn extension(&self) -> Option<&'static str> {
        Some(match self.mime.as_str() {
            "image/jpeg" => "jpg",
            "image/png" => "png",
            "image/gif" => "gif",
            "image/webp" => "webp",
            "image/avif" => "avif",
            "image/heif" => "heic",
            "video/mp4" => "mp4",
            "video/webm" => "webm",
            "video/quicktime" => "mov",
            "audio/mpeg" => "mp3",
            "audio/mp4" => "m4a",
            "audio/aac" => "aac",
            "audio/ogg" => "ogg",
            "audio/x-flac" => "flac",
            "audio/x-wav" => "wav",
            _ => return None,
        })
    }

    /// Whether it is still there, and is what was saved.
    fn is_intact(&self) -> bool {
        let mut hash = Sha256::new();
        let is_read = File::open(&self.path).and_then(|mut from| io::copy(&mut from, &mut hash)).is_ok();
        is_read && hex::encode(hash.finalize()) == self.hash.as_str()
    }
}

/// What an export holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Summary {
    /// Posts.
    pub posts: u64,
    /// Their files, and the profile's.
    pub files: u64,
    /// Files that they name, but that could not be put in.
    pub files_missing: u64,
}
