//! An archive in Mastodon's format, which Akkoma, Pleroma and Rehome write too.

use std::ops::ControlFlow;

use rehome_model::activity_streams::{Actor, link, post_reference_item, profile, web_page};
use rehome_model::{Handle, Item, PostRef, Record, SourceId, text};
use serde_json::{Value, json};

use super::Document;
use super::authors::Authors;
use super::media::MediaIndex;
use crate::{Error, Result, supplement};

/// Makes a bookmark or a favourite.
type AsRecord = fn(PostRef) -> Record;

/// The documents in one folder that belong together. Any of them may be missing.
#[derive(Default)]
pub(super) struct Bundle {
    pub actor: Option<Value>,
    pub outbox: Option<Document>,
    /// Those of an outbox that has no actor.
    pub authors: Option<Authors>,
    pub references: Vec<(Document, AsRecord)>,
    pub supplement: Option<Document>,
}

pub(super) struct Archive {
    bundle: Bundle,
    actor: Actor,
    media: MediaIndex,
    pub owner: Option<Handle>,
    pub profile: Option<Item>,
}

impl Archive {
    pub fn of(mut bundle: Bundle, media: MediaIndex) -> Result<Self> {
        let document = bundle.actor.take();
        let described = document.clone().or_else(|| author_of(bundle.authors.as_ref()?.own_record()?));
        let (actor, owner) = identify(described.as_ref())?;
        let profile = document.map(|document| profile_item(document, owner.as_ref().unwrap_or(&actor.handle), &media));
        Ok(Self { bundle, actor, media, owner, profile })
    }

    pub fn authors(&self) -> Option<&Authors> {
        self.bundle.authors.as_ref()
    }

    pub fn settle_authors(&mut self, known: &[Handle]) -> Result<()> {
        if let Some(authors) = &mut self.bundle.authors {
            authors.settle(known);
            (self.actor, self.owner) = identify(authors.own_record().and_then(author_of).as_ref())?;
        }
        Ok(())
    }

    pub fn bytes(&self) -> u64 {
        let Bundle { outbox, references, supplement, .. } = &self.bundle;
        let documents = outbox.iter().chain(references.iter().map(|it| &it.0)).chain(supplement);
        documents.map(Document::bytes).fold(self.media.bytes(), u64::saturating_add)
    }

    pub fn has_posts(&self) -> bool {
        self.bundle.outbox.is_some()
    }

    pub fn is_rehomes_own(&self) -> bool {
        self.bundle.supplement.is_some()
    }

    /// Calls `each` with every item but the profile, until it breaks.
    pub fn read(&self, each: &mut dyn FnMut(Item) -> ControlFlow<()>) -> Result<ControlFlow<()>> {
        let Bundle { outbox, references, supplement, .. } = &self.bundle;
        let mut flow = ControlFlow::Continue(());
        let mut read = |document: &Document, item: &dyn Fn(String) -> Item| -> Result<()> {
            if flow.is_continue() {
                flow = document.records(&mut |raw| each(item(raw)))?;
            }
            Ok(())
        };
        if let Some(outbox) = outbox {
            let own = |raw| supplement::restore_post(self.actor.outbox_item(raw, &|url, _| self.media.locate(url)));
            read(outbox, &|raw| match self.authors() {
                Some(authors) => authors.item(raw, own),
                None => own(raw),
            })?;
        }
        if let Some(supplement) = supplement {
            return read(supplement, &supplement::item).map(|()| flow);
        }
        for (document, record) in references {
            if flow.is_continue() {
                // The posts must not be lost over a list of favourites, when there may be no other copy.
                flow = document.records(&mut |raw| each(post_reference_item(raw, *record))).unwrap_or_else(|error| {
                    let kind = record(PostRef { uri: String::new(), published: None }).kind();
                    each(Item::unreadable(kind, SourceId::new(document.file_name()), error.to_string(), String::new()))
                });
            }
        }
        Ok(flow)
    }
}

/// The actor that a document describes, or else a nameless one, and its account.
fn identify(described: Option<&Value>) -> Result<(Actor, Option<Handle>)> {
    let actor = described.and_then(Actor::read);
    let actor = actor.or_else(|| Actor::read(&supplement::nameless_actor())).ok_or(Error::NoActor)?;
    // A handle's domain need not be the server's (FEP-2c59).
    let stated = described.and_then(|it| Handle::parse(it["webfinger"].as_str()?.trim_start_matches("acct:")));
    let owner = Some(stated.unwrap_or_else(|| actor.handle.clone())).filter(|_| actor.id != supplement::NAMELESS_ACTOR);
    Ok((actor, owner))
}

/// Stands in for a missing `actor.json`. It names no followers collection, so a post for followers
/// is known as one only by the usual address, and is otherwise taken for a direct message.
pub(super) fn author_of(activity: &Value) -> Option<Value> {
    let id = author(activity)?;
    // Mastodon 4.5 numbers its actors, so the name is best taken from a post's page.
    let page = web_page(&activity["object"]).and_then(text::web_url);
    let user = page.as_ref().and_then(|page| page.path_segments()?.next()?.strip_prefix('@'));
    Some(json!({ "id": id, "type": "Person", "preferredUsername": user }))
}

pub(super) fn author(activity: &Value) -> Option<&str> {
    [&activity["actor"], &activity["object"]["attributedTo"], &activity["attributedTo"]].into_iter().find_map(link)
}

fn profile_item(mut document: Value, owner: &Handle, media: &MediaIndex) -> Item {
    let raw = document.to_string();
    // Some archives hold the pictures although the actor does not mention them, or names them otherwise.
    for (key, stem) in [("icon", "avatar"), ("image", "header")] {
        let is_found = link(&document[key]["url"]).is_some_and(|url| media.locate(url).1 > 0);
        if let Some(name) = media.picture_called(stem).filter(|name| !is_found && media.locate(name).1 > 0) {
            document[key] = json!({ "url": name, "name": document[key]["name"] });
        }
    }
    Item::profile(owner, supplement::restore_profile(profile(&document, &|url, _| media.locate(url)), &document), raw)
}
