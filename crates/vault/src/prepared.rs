//! What is worked out from an item before it is stored. That takes a while and needs no vault, so one
//! thread can do it while another writes.

use rehome_model::{Item, Kind, Post, Record, text};

/// An item from the person's files, made ready to store.
#[derive(Debug)]
pub struct FileItem {
    pub(crate) item: Item,
    pub(crate) prepared: Prepared,
}

impl From<Item> for FileItem {
    fn from(item: Item) -> Self {
        Self { prepared: Prepared::of(&item), item }
    }
}

#[derive(Debug)]
pub(crate) struct Prepared {
    /// All the words that a person might search for.
    pub words: String,
    /// Every name that the item goes by. Those of a post are [`canonical`].
    pub names: Vec<String>,
}

impl Prepared {
    pub fn of(item: &Item) -> Self {
        Self { words: search_text(&item.record), names: names(item) }
    }
}

/// Links in posts are read through a URL parser, so addresses are stored in its spelling.
pub(crate) fn canonical(address: &str) -> String {
    text::web_url(address).map_or_else(|| address.to_owned(), String::from)
}

pub(crate) fn names(item: &Item) -> Vec<String> {
    if item.record.kind() != Kind::Post {
        return vec![item.source_id.to_string()];
    }
    item.record
        .as_post()
        .into_iter()
        .flat_map(Post::addresses)
        .chain([item.source_id.as_str()])
        .map(canonical)
        .collect()
}

fn search_text(record: &Record) -> String {
    let warning = record.as_post().and_then(|post| post.warning.as_deref());
    let descriptions = record.attachments().into_iter().filter_map(|(_, file)| file.description.as_deref());
    warning.into_iter().chain(descriptions).fold(record.plain_text(), |all, more| all + "\n" + more).to_lowercase()
}
