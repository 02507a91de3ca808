//! What the import should have brought, and what the new account holds.

use std::collections::{HashMap, HashSet};

use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::Timestamp;
use rehome_fediverse::Source;
use rehome_messages::{phrase, say};
use rehome_model::text::Document;
use rehome_model::{Item, Kind, NoteCode, Outcome, Post, Record, Role, SourceId, limits};
use rehome_vault::{Order, StoredItem};

use crate::view::{Activity, ErrorCode};
use crate::work::{Side, Worker};
use crate::{Error, Result};

/// The failures that a check gives, and that a later check may therefore lift.
const OF_A_CHECK: [NoteCode; 4] =
    [NoteCode::NotImported, NoteCode::ImportDiffers, NoteCode::ImportExposed, NoteCode::ServerTrouble];

/// The new account, as its export shows it.
#[derive(Default)]
pub(super) struct Export {
    /// By address.
    pub posts: HashMap<String, Post>,
    /// The dates and words of the posts that the oracle does not lead to.
    strays: HashSet<(Timestamp, String)>,
    others: HashMap<(Kind, String), Record>,
}

/// An item that the import should bring, and where the oracle says that its copy is.
pub(super) struct Expected {
    pub item: StoredItem,
    pub copy_url: Option<String>,
}

impl Worker {
    pub(super) async fn look_at_import(&self, new: &Side<dyn Source>) -> Result<(Export, Vec<Expected>)> {
        self.live.begin(Activity::Verifying, None);
        self.current_account(new, Role::Destination).await?;
        let mut expected = Vec::new();
        for (&kind, outcome) in
            Kind::ALL.iter().flat_map(|kind| Outcome::ALL.iter().map(move |outcome| (kind, *outcome)))
        {
            for id in self.vault().item_ids(kind, outcome, Order::OldestFirst)? {
                let item = self.vault().item(id)?;
                let is_checked = matches!(outcome, Outcome::Pending | Outcome::Copied | Outcome::Changed)
                    || item.cause.is_some_and(|cause| OF_A_CHECK.contains(&cause));
                expected.extend(is_checked.then_some(item));
            }
        }
        let locate = |item: StoredItem| async move {
            let copy_url = match item.record.as_post() {
                Some(_) => self.ask(Role::Destination, || new.session.pulled_copy(item.source_id.as_str())).await?,
                None => None,
            };
            Result::Ok(Expected { item, copy_url })
        };
        let located: Vec<_> = expected.into_iter().map(locate).collect();
        // The oracle first: whatever it knows of is then sure to be in the export.
        let expected: Vec<Expected> = stream::iter(located).buffered(limits::CONNECTIONS).try_collect().await?;
        let mut export = self.read_export(new).await?;
        let copies: HashSet<&String> = expected.iter().filter_map(|it| it.copy_url.as_ref()).collect();
        export.strays =
            export.posts.iter().filter(|(url, _)| !copies.contains(url)).map(|(_, post)| likeness(post)).collect();
        Ok((export, expected))
    }

    async fn read_export(&self, new: &Side<dyn Source>) -> Result<Export> {
        let mut export = Export::default();
        for collection in
            self.ask(Role::Destination, || new.adapter.collections()).await?.iter().filter(|it| !it.is_unknown)
        {
            let (mut cursor, mut cursors) = (None, HashSet::new());
            loop {
                let batch = self.ask(Role::Destination, || new.adapter.page(collection, cursor.as_deref())).await?;
                // A record that cannot be fetched is not one that is absent.
                if let Some(miss) = batch.missed.first().filter(|_| collection.kind != Kind::Other) {
                    return Err(Error::new(
                        ErrorCode::Server,
                        say!("The new account could not be read in full. Check again later. {miss}", miss),
                    ));
                }
                self.live.advance(batch.items.len() as u64);
                batch.items.into_iter().for_each(|item| export.add(item));
                // Emissary does not page, so a step that gives nothing is the last.
                cursor = batch.next.filter(|_| batch.listed > 0);
                let Some(next) = &cursor else { break };
                if !cursors.insert(next.clone()) {
                    let reason = phrase!("its pages go in a circle").to_owned();
                    return Err(rehome_fediverse::Error::Garbled { host: new.link.server.host(), reason }.into());
                }
            }
        }
        Ok(export)
    }
}

impl Export {
    fn add(&mut self, item: Item) {
        match item.record {
            Record::Post(post) => drop(self.posts.insert(item.source_id.to_string(), *post)),
            record => drop(self.others.insert(key(&item.source_id, &record), record)),
        }
    }

    /// Whether a second import has left another copy of this post.
    pub fn has_twin_of(&self, post: &Post) -> bool {
        self.strays.contains(&likeness(post))
    }

    pub fn holds(&self, expected: &Expected) -> bool {
        expected.copy_url.as_ref().is_some_and(|url| self.posts.contains_key(url))
            || self.counterpart(&expected.item).is_some()
    }

    pub fn counterpart(&self, item: &StoredItem) -> Option<&Record> {
        self.others.get(&key(&item.source_id, &item.record))
    }
}

/// What an item keeps through an import, which gives every record a new id.
fn key(id: &SourceId, record: &Record) -> (Kind, String) {
    let has_id_of_its_server = matches!(record, Record::List(_) | Record::Filter(_) | Record::Other(_));
    (record.kind(), if has_id_of_its_server { record.plain_text() } else { id.to_string() })
}

fn likeness(post: &Post) -> (Timestamp, String) {
    (post.published, Document::of_post(post).words())
}
