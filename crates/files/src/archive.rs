//! A Mastodon archive: `actor.json`, `outbox.json`, `likes.json`, `bookmarks.json` and media.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use rehome_model::activity_streams::{Actor, post_reference_item, profile};
use rehome_model::{Handle, Item, MediaLocation, Record, limits};
use serde_json::{Value, json};

use crate::container::{Container, Listing, OUTBOX, damaged};
use crate::{Error, Result, collection};

const ACTOR: &str = "actor.json";
const MEDIA_FOLDER: &str = "media_attachments/";

/// An open archive.
pub struct Archive {
    container: Container,
    index: Index,
    actor: Actor,
    profile: Item,
}

/// What is in the archive, and how its records name it.
struct Index {
    path: PathBuf,
    listing: Listing,
    /// Entries by their names from `media_attachments/` on. What comes before that differs
    /// between a post's URL and its entry, according to the server's storage.
    media: HashMap<String, String>,
}

impl Archive {
    /// Opens a zip or a folder, and reads whose it is.
    pub fn open(path: &Path) -> Result<Self> {
        let path = std::path::absolute(path).map_err(|source| Error::Open { path: path.to_owned(), source })?;
        let (mut container, listing) = Container::open(&path)?;
        let media = listing.keys().filter_map(|name| Some((media_name(name)?.to_owned(), name.clone())));
        let index = Index { path, media: media.filter(|(_, name)| !name.starts_with("__MACOSX/")).collect(), listing };
        if index.bytes() > limits::ARCHIVE_BYTES {
            return Err(Error::TooLarge { what: "The unpacked archive".to_owned(), limit: "200 GiB" });
        }
        let mut document = read_actor(&mut container, &index)?;
        let actor = Actor::read(&document).ok_or(Error::NoActor)?;
        let raw = document.to_string();
        // Some archives hold the pictures although the actor does not mention them.
        for (key, stem) in [("icon", "avatar."), ("image", "header.")] {
            let name = index.listing.keys().find(|name| name.starts_with(stem));
            if let Some((name, fields)) = name.zip(document.as_object_mut()) {
                fields.entry(key).or_insert_with(|| json!({ "url": name }));
            }
        }
        let profile = Item::profile(&actor.handle, profile(&document, &|url, _| index.locate(url)), raw);
        Ok(Self { container, index, actor, profile })
    }

    /// Its absolute path.
    pub fn path(&self) -> &Path {
        &self.index.path
    }

    /// Whose it is.
    pub fn owner(&self) -> &Handle {
        &self.actor.handle
    }

    /// The owner's profile.
    pub fn profile(&self) -> &Item {
        &self.profile
    }

    /// Its unpacked size.
    pub fn bytes(&self) -> u64 {
        self.index.bytes()
    }

    /// Calls `each` with every item, the profile first, until it breaks.
    pub fn read(&mut self, each: &mut dyn FnMut(Item) -> ControlFlow<()>) -> Result<ControlFlow<()>> {
        let Self { container, index, actor, profile } = self;
        let collections: [(&str, &dyn Fn(String) -> Item); 3] = [
            (OUTBOX, &|raw| actor.outbox_item(raw, &|url, _| index.locate(url))),
            ("bookmarks.json", &|raw| post_reference_item(raw, Record::Bookmark)),
            ("likes.json", &|raw| post_reference_item(raw, Record::Favourite)),
        ];
        let mut flow = each(profile.clone());
        for (name, item) in collections {
            if flow.is_continue() && index.listing.contains_key(name) {
                flow = collection::read(name, container.entry(name)?, &mut |raw| each(item(raw)))?;
            }
        }
        Ok(flow)
    }

    /// Copies out the entry that a [`MediaLocation::Archive`] names.
    pub fn extract(&mut self, name: &str, to: &mut dyn Write) -> Result<()> {
        let too_large = || Error::TooLarge { what: name.to_owned(), limit: "2 GiB for one file" };
        let listed =
            *self.index.listing.get(name).ok_or_else(|| damaged(name, &std::io::ErrorKind::NotFound.into()))?;
        if listed > limits::MEDIA_BYTES {
            return Err(too_large());
        }
        let mut entry = self.container.entry(name)?;
        // Not `io::copy`: a damaged entry and a full disk call for different steps.
        let mut buffer = vec![0; 64 * 1024];
        let mut copied = 0;
        loop {
            let read = entry.read(&mut buffer).map_err(|error| damaged(name, &error))?;
            copied += read as u64;
            if read == 0 {
                return Ok(());
            }
            if copied > listed {
                return Err(Error::Damaged { name: name.to_owned(), reason: "it is larger than it claims".to_owned() });
            }
            to.write_all(&buffer[..read]).map_err(Error::Write)?;
        }
    }
}

impl Index {
    fn bytes(&self) -> u64 {
        self.listing.values().fold(0, |sum, size| sum.saturating_add(*size))
    }

    /// A record can name only what the listing holds, so no URL leads outside the archive.
    fn locate(&self, url: &str) -> (MediaLocation, u64) {
        let path = url.split(['?', '#']).next().unwrap_or(url);
        let name = media_name(path).and_then(|name| self.media.get(name)).map_or(path, String::as_str);
        match self.listing.get(name) {
            // Mastodon writes an empty entry for a file that it could not read (mastodon/mastodon#26469).
            Some(&size) if size > 0 => {
                (MediaLocation::Archive { archive: self.path.clone(), entry: name.to_owned() }, size)
            }
            _ => (MediaLocation::Missing { reference: url.to_owned() }, 0),
        }
    }
}

fn media_name(path: &str) -> Option<&str> {
    path.find(MEDIA_FOLDER).map(|start| &path[start..])
}

fn read_actor(container: &mut Container, index: &Index) -> Result<Value> {
    if *index.listing.get(ACTOR).ok_or(Error::NoActor)? > limits::RECORD_BYTES {
        return Err(Error::TooLarge { what: ACTOR.to_owned(), limit: "4 MiB" });
    }
    let mut text = String::new();
    container
        .entry(ACTOR)?
        .take(limits::RECORD_BYTES)
        .read_to_string(&mut text)
        .map_err(|error| damaged(ACTOR, &error))?;
    serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| damaged(ACTOR, &error.into()))
}
