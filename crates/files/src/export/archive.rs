//! Writes a vault as an archive in Mastodon's format, with the CSVs that servers import.
//!
//! It holds everything, direct messages too, each post addressed no wider than it was.

use std::collections::HashMap;

use rehome_model::{Handle, Kind, Record, Reply};
use serde::Serialize;
use serde_json::json;

use super::objects::{Author, CONTEXT, MediaUrls};
use super::{Draft, Folder, Held, Holdings, Summary};
use crate::container::MEDIA_FOLDER;
use crate::dialects::filters;
use crate::{Error, Result, lists, supplement};

/// Whose the archive is.
#[derive(Debug, Clone, Default)]
pub struct ArchiveOptions {
    /// The old account, if it is known.
    pub owner: Option<Handle>,
    /// Its ActivityPub id, if that is known.
    pub actor: Option<String>,
}

/// Fills the folder, and lets only its owner read it.
pub fn write_archive(holdings: &dyn Holdings, options: &ArchiveOptions, mut folder: Folder) -> Result<Summary> {
    folder.make_private();
    let head = format!("{{\"{}\":{},\"items\":[", supplement::FORMAT_KEY, supplement::FORMAT);
    let mut writer = Writer {
        holdings,
        author: Author::of(options)?,
        supplement: List::begin(&mut folder, supplement::FILE, &head)?,
        summary: Summary::default(),
        folder,
    };
    writer.profile()?;
    writer.outbox()?;
    writer.references(Kind::Favourite, "likes.json")?;
    let bookmarks = writer.references(Kind::Bookmark, "bookmarks.json")?;
    writer.lists(bookmarks)?;
    writer.supplement.end()?;
    writer.folder.finish().map(|()| writer.summary)
}

struct Writer<'a> {
    holdings: &'a dyn Holdings,
    author: Author,
    folder: Folder,
    supplement: List,
    summary: Summary,
}

impl Writer<'_> {
    fn profile(&mut self) -> Result<()> {
        let Some(id) = self.holdings.ids(Kind::Profile)?.pop() else { return Ok(()) };
        let held = self.holdings.item(id)?;
        let Record::Profile(profile) = &held.record else { return self.add_to_supplement(held) };
        let urls = self.copy_media(&held, |position, _| if position == 0 { "avatar" } else { "header" }.to_owned())?;
        self.folder.write("actor.json", self.author.actor(profile, &urls).to_string())
    }

    /// From the oldest, so that a program which imports it meets each parent before its replies.
    fn outbox(&mut self) -> Result<()> {
        let mut outbox = List::collection(&mut self.folder, "outbox.json")?;
        // A reply may name its parent by an address that only this vault understands.
        let mut ids: HashMap<String, String> = HashMap::new();
        for id in [self.holdings.ids(Kind::Post)?, self.holdings.ids(Kind::Boost)?].concat() {
            let held = self.holdings.item(id)?;
            match &held.record {
                Record::Post(post) => {
                    ids.extend(post.aliases.iter().map(|alias| (alias.clone(), held.source_id.to_string())));
                    let parent = match &post.reply {
                        Some(Reply::Own { address } | Reply::Other { url: address }) => {
                            Some(ids.get(address).unwrap_or(address).as_str())
                        }
                        _ => None,
                    };
                    let urls = self.copy_media(&held, |_, hash| format!("{MEDIA_FOLDER}files/{hash}"))?;
                    outbox.add(&self.author.create(&held.source_id, post, parent, &urls))?;
                    self.summary.posts += 1;
                }
                Record::Boost(boost) => outbox.add(&self.author.announce(boost))?,
                _ => self.add_to_supplement(held)?,
            }
        }
        outbox.end()
    }

    fn references(&mut self, kind: Kind, name: &str) -> Result<Vec<Record>> {
        let mut list = List::collection(&mut self.folder, name)?;
        let records = self.supplement_with(kind)?;
        for record in &records {
            if let Record::Favourite(post) | Record::Bookmark(post) = record {
                list.add(&post.uri)?;
            }
        }
        list.end().map(|()| records)
    }

    fn lists(&mut self, mut records: Vec<Record>) -> Result<()> {
        let written = [Kind::Profile, Kind::Post, Kind::Boost, Kind::Favourite, Kind::Bookmark];
        for kind in Kind::ALL.iter().filter(|kind| !written.contains(kind)) {
            records.append(&mut self.supplement_with(*kind)?);
        }
        for (name, text) in lists::csv_files(&records) {
            self.folder.write(name, text)?;
        }
        let filter = |record| if let Record::Filter(filter) = record { Some(filter) } else { None };
        match records.into_iter().filter_map(filter).collect::<Vec<_>>().as_slice() {
            [] => Ok(()),
            found => self.folder.write(filters::FILE, filters::document(found).to_string()),
        }
    }

    /// Puts every item of a kind in the supplement, and returns their records.
    fn supplement_with(&mut self, kind: Kind) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        for id in self.holdings.ids(kind)? {
            let held = self.holdings.item(id)?;
            records.push(held.record.clone());
            self.add_to_supplement(held)?;
        }
        Ok(records)
    }

    fn add_to_supplement(&mut self, Held { source_id, record, raw, .. }: Held) -> Result<()> {
        // It only stands for what a server did not give.
        if matches!(record, Record::Unread { .. }) {
            return Ok(());
        }
        self.supplement.add(&supplement::Entry { source_id, record, raw })
    }

    /// `stem` names a file by its position and hash.
    fn copy_media(&mut self, held: &Held, stem: impl Fn(usize, &str) -> String) -> Result<MediaUrls> {
        let mut urls = MediaUrls::new();
        for (position, _) in held.record.attachments() {
            if let Some(file) = held.files.get(&position) {
                let name = format!("{}.{}", stem(position, file.hash.as_str()), file.extension().unwrap_or("bin"));
                urls.extend(self.folder.copy(&name, file)?.then(|| (position, (name, file.mime.clone()))));
            }
            *if urls.contains_key(&position) { &mut self.summary.files } else { &mut self.summary.files_missing } += 1;
        }
        Ok(urls)
    }
}

/// A JSON document whose last property is a long list, written a line at a time.
struct List {
    draft: Draft,
    count: u64,
}

impl List {
    fn begin(folder: &mut Folder, name: &str, head: &str) -> Result<Self> {
        let mut draft = folder.create(name)?;
        draft.write(head).map(|()| Self { draft, count: 0 })
    }

    fn collection(folder: &mut Folder, name: &str) -> Result<Self> {
        let head = format!(
            "{{\"@context\":{},\"id\":{},\"type\":\"OrderedCollection\",\"orderedItems\":[",
            *CONTEXT,
            json!(name)
        );
        Self::begin(folder, name, &head)
    }

    fn add(&mut self, entry: &impl Serialize) -> Result<()> {
        self.draft.write(if self.count == 0 { "\n" } else { ",\n" })?;
        self.count += 1;
        self.draft.write(serde_json::to_vec(entry).map_err(|error| Error::Holdings(error.into()))?)
    }

    fn end(mut self) -> Result<()> {
        self.draft.write(format!("\n],\"totalItems\":{}}}\n", self.count))?;
        self.draft.close()
    }
}
