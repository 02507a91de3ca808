//! Finds the entry that a record's media URL stands for.

use std::sync::Arc;

use rehome_model::{MediaLocation, names_one_file};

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
    /// The names that have a [`key`], in the order of the keys. A map would take three times the memory.
    entries: Vec<Box<str>>,
}

impl MediaIndex {
    pub fn of(container: &Arc<Container>, top: &str) -> Self {
        let names = container.entries().map(|(name, _)| name).filter(|name| name.starts_with(top) && !is_litter(name));
        let mut entries: Vec<Box<str>> = names.filter(|name| key(name).is_some()).map(Box::from).collect();
        entries.sort_by(|one, other| key(one).cmp(&key(other)));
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
        // Mastodon writes an empty entry for a file that it could not read (mastodon/mastodon#26469).
        let sized = |name: &str| Some((name.to_owned(), self.container.size_of(name).filter(|bytes| *bytes > 0)?));
        match as_named.and_then(|name| sized(&name)).or_else(|| sized(self.entry_for(path)?)) {
            Some((entry, bytes)) => {
                (MediaLocation::Archive { archive: self.container.path().to_owned(), entry }, bytes)
            }
            None => (MediaLocation::Missing { reference: url.to_owned() }, 0),
        }
    }

    /// The entry of exactly that name, or else the only one of nearly that name. A guess could put a
    /// direct message's picture in a public post.
    fn entry_for(&self, path: &str) -> Option<&str> {
        let wanted = Some(key(path)?);
        let rest = &self.entries[self.entries.partition_point(|name| key(name) < wanted)..];
        let namesakes = rest[..rest.partition_point(|name| key(name) == wanted)].iter().map(AsRef::as_ref);
        let (exact, near): (Vec<&str>, Vec<&str>) = namesakes.partition(|name| file_name(name) == file_name(path));
        match near.as_slice() {
            _ if !exact.is_empty() => self.closest(&exact, path),
            [only] if names_one_file(file_name(only), file_name(path)) => Some(only),
            _ => None,
        }
    }

    /// Among files of one name in several folders, the one whose path is most like the record's.
    /// Of equals, one where the archive's own media belongs stands, or else any if all are one size.
    fn closest<'a>(&self, names: &[&'a str], path: &str) -> Option<&'a str> {
        let likeness = |name: &str| {
            let shared = name.rsplit('/').zip(path.rsplit('/')).take_while(|(one, other)| one == other).count();
            (shared, name.strip_prefix(&self.top).is_some_and(|it| it.starts_with(MEDIA_FOLDER)))
        };
        let best = names.iter().map(|name| likeness(name)).max()?;
        let mut equals = names.iter().copied().filter(|name| likeness(name) == best);
        equals.next().filter(|first| equals.all(|other| self.container.size_of(other) == self.container.size_of(first)))
    }

    /// The name of the avatar or header, whatever its extension, if there is just one. Among other
    /// files than an archive's, a picture of that name may be anything.
    pub fn picture_called(&self, stem: &str) -> Option<&str> {
        let names = || self.container.entries().filter_map(|(name, _)| name.strip_prefix(&self.top));
        let belongs = |name: &str| {
            is_profile_picture(name) || name.ends_with(".json") || name.contains(MEDIA_FOLDER) || is_litter(name)
        };
        let is_archive_alone = || self.container.is_packed() || names().all(belongs);
        let mut called = names().filter(|name| without_extension(name) == stem);
        called.next().filter(|_| called.next().is_none() && is_archive_alone())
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
        None => Some(without_extension(file_name(path)))
            .filter(|name| name.len() >= RANDOM_NAME && name.chars().all(|c| c.is_ascii_hexdigit() || c == '-')),
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

fn without_extension(path: &str) -> &str {
    path.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).map_or(path, |(stem, _)| stem)
}
