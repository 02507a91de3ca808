//! A container's entries, vetted as they are found.

use std::collections::BTreeMap;
use std::path::Path;

use rehome_messages::{phrase, say};
use rehome_model::limits;

use super::MEDIA_FOLDER;
use crate::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub(super) struct Entry {
    pub bytes: u64,
    /// Its index in a zip, or its offset in a tar.
    pub place: u64,
}

/// The entries by name, as they are found.
#[derive(Default)]
pub(super) struct Listing {
    pub entries: BTreeMap<String, Entry>,
    pub bytes: u64,
    /// Links, and folders that cannot be opened.
    pub unread: Vec<String>,
}

impl Listing {
    pub fn of_one(path: &Path, bytes: u64) -> Self {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Self { entries: [(name, Entry { bytes, place: 0 })].into(), bytes, unread: Vec::new() }
    }

    pub fn add(&mut self, container: &Path, name: String, entry: Entry) -> Result<()> {
        self.bytes = self.bytes.saturating_add(entry.bytes);
        self.entries.insert(name, entry);
        if self.entries.len() as u64 > limits::ITEMS {
            return Err(Error::TooLarge { what: container.display().to_string(), limit: "2,000,000 files" });
        }
        Ok(())
    }

    /// Adds an entry of a zip or a tar, under the name that it would be unpacked to.
    pub fn add_packed(&mut self, archive: &Path, name: &str, entry: Entry, room: u64) -> Result<()> {
        // Some Windows tools write backslashes.
        let parts: Vec<&str> = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
        let is_absolute = name.starts_with(['/', '\\']) || parts.first().is_some_and(|first| first.ends_with(':'));
        // Mastodon's tar files name media by their whole paths on the server.
        if parts.contains(&"..") || (is_absolute && !name.contains(MEDIA_FOLDER)) {
            return Err(Error::unsafe_entry(archive, name, phrase!("it points outside the archive")));
        }
        self.add(archive, parts.join("/"), entry)?;
        ensure_room(archive, self.bytes, room)
    }
}

/// Refuses what is past the limit for an archive, or would not fit on the disk.
pub(crate) fn ensure_room(archive: &Path, bytes: u64, room: u64) -> Result<()> {
    if bytes > limits::ARCHIVE_BYTES {
        Err(Error::TooLarge { what: say!("{path}, unpacked,", path = archive.display()), limit: "200 GiB" })
    } else if bytes > room {
        Err(Error::NoRoom { path: archive.to_owned(), needed_mb: bytes / 1_000_000, free_mb: room / 1_000_000 })
    } else {
        Ok(())
    }
}

/// Windows writes names in its own code page, which nothing tells. Those are spelled out byte by
/// byte, so that two of them never become one.
pub(super) fn name_of(bytes: &[u8]) -> String {
    let spelled = |byte: &u8| if byte.is_ascii() { char::from(*byte).to_string() } else { format!("%{byte:02X}") };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(spelled).collect(), str::to_owned)
}
