//! Finds the entry that a record's media URL stands for.

use std::collections::BTreeMap;
use std::sync::Arc;

use rehome_model::MediaLocation;

use super::is_litter;
use crate::container::{Container, MEDIA_FOLDER};

/// A hash or a UUID of this length is proof that a file is the one meant. `Screenshot_20240501` is not.
const RANDOM_NAME: usize = 32;

/// The media in one folder of a container, and below it. A record can name only these, so no URL
/// leads to another of the person's files, even when the folder is their home.
pub(super) struct MediaIndex {
    container: Arc<Container>,
    /// Empty, or ending in `/`.
    top: String,
    /// One name for each [`key`], in the order of the keys. A map would take three times the memory.
    entries: Vec<Box<str>>,
}

impl MediaIndex {
    pub fn of(container: &Arc<Container>, top: &str) -> Self {
        // Mastodon writes an empty entry for a file that it could not read (mastodon/mastodon#26469).
        let files = container.entries().filter(|(name, bytes)| name.starts_with(top) && *bytes > 0 && !is_litter(name));
        let by_key: BTreeMap<&str, &str> = files.filter_map(|(name, _)| Some((key(name)?, name))).collect();
        let entries = by_key.into_values().map(Box::from).collect();
        Self { container: container.clone(), top: top.to_owned(), entries }
    }

    /// The size of the files that a record could name.
    pub fn bytes(&self) -> u64 {
        let in_media_folder = self.entries.iter().filter(|name| name.contains(MEDIA_FOLDER));
        in_media_folder.filter_map(|name| self.container.size_of(name)).fold(0, u64::saturating_add)
    }

    pub fn locate(&self, url: &str) -> (MediaLocation, u64) {
        let path = url.split(['?', '#']).next().unwrap_or(url);
        let as_named = is_profile_picture(path).then(|| format!("{}{path}", self.top));
        let sized = |name: &str| Some((name.to_owned(), self.container.size_of(name).filter(|bytes| *bytes > 0)?));
        let by_key = || self.entries.get(self.entries.binary_search_by_key(&key(path), |name| key(name)).ok()?);
        match as_named.and_then(|name| sized(&name)).or_else(|| sized(by_key()?)) {
            Some((entry, bytes)) => {
                (MediaLocation::Archive { archive: self.container.path().to_owned(), entry }, bytes)
            }
            None => (MediaLocation::Missing { reference: url.to_owned() }, 0),
        }
    }

    /// The name of the avatar or header, whatever its extension. Among other files than an archive's,
    /// a picture of that name may be anything.
    pub fn picture_called(&self, stem: &str) -> Option<&str> {
        let names = || self.container.entries().filter_map(|(name, _)| name.strip_prefix(&self.top));
        let belongs = |name: &str| {
            is_profile_picture(name) || name.ends_with(".json") || name.contains(MEDIA_FOLDER) || is_litter(name)
        };
        let is_archive_alone = || self.container.is_packed() || names().all(belongs);
        names().find(|name| without_extension(name) == stem).filter(|_| is_archive_alone())
    }
}

pub(super) fn is_profile_picture(name: &str) -> bool {
    ["avatar", "header"].contains(&without_extension(name))
}

/// What a URL and its entry have in common. What comes before `media_attachments/` differs between
/// them, according to the server's storage, and either may lack the extension. Other servers'
/// exports hold no media, but the person may have saved theirs beside it, under the names they had.
fn key(path: &str) -> Option<&str> {
    match path.rfind(MEDIA_FOLDER) {
        Some(start) => Some(without_extension(&path[start..])),
        None => path
            .rsplit('/')
            .next()
            .map(without_extension)
            .filter(|name| name.len() >= RANDOM_NAME && name.chars().all(|c| c.is_ascii_hexdigit() || c == '-')),
    }
}

fn without_extension(path: &str) -> &str {
    path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).map_or(path, |(stem, _)| stem)
}
