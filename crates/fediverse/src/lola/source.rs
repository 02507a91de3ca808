//! Reads an account from LOLA's standard collections. Every request here is a GET.
//!
//! `content`, `following` and `blocked` say how things stand, and are read first. The outbox is
//! history: it gives the boosts and mutes, and whatever those collections lack or fail to give.

use std::collections::HashSet;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use async_trait::async_trait;
use rehome_messages::{phrase, say};
use rehome_model::activity_streams::{account_item, each, has_type, link, object_to_fetch, post_reference_item};
use rehome_model::{Effect, Event, Follow, Item, Kind, Record, SourceId};
use serde_json::Value;
use tokio::sync::OnceCell;

use super::{Entry, Lister, Offer, Reader, unknown_item};
use crate::{Batch, Collection, Error, NextStep, Result, Source};

/// Followers come early: a Move empties that list.
const LISTS: [(&str, Kind); 4] =
    [("followers", Kind::Follower), ("following", Kind::Follow), ("blocked", Kind::Block), ("liked", Kind::Favourite)];
const IN_OUTBOX: &[Kind] =
    &[Kind::Post, Kind::Boost, Kind::Favourite, Kind::Follow, Kind::Block, Kind::Mute, Kind::Other];

pub(crate) struct LolaSource {
    reader: Reader,
    lister: Lister,
    pins: OnceCell<HashSet<String>>,
    /// The posts that `content` has given, which the outbox need not have fetched again.
    current: Mutex<HashSet<String>>,
}

#[async_trait]
impl Source for LolaSource {
    async fn collections(&self) -> Result<Vec<Collection>> {
        let offer = self.reader.offer().await?;
        let has_content = offer.collection("content").is_some();
        let outbox = Collection {
            also: IN_OUTBOX,
            is_history: true,
            alone_has_blocks: offer.collection("blocked").is_none(),
            ..Collection::new("outbox", if has_content { Kind::Boost } else { Kind::Post })
        };
        let posts = [
            Collection { names_pins: true, ..Collection::new("featured", Kind::Post) },
            Collection { also: &[Kind::Other], ..Collection::new("content", Kind::Post) },
        ];
        Ok([Collection::new("profile", Kind::Profile)]
            .into_iter()
            .chain(LISTS.map(|(key, kind)| Collection::new(key, kind)))
            .chain(posts.into_iter().filter(|it| offer.collection(&it.name).is_some()))
            .chain([outbox])
            .chain(offer.own_keys().map(Collection::unknown))
            .collect())
    }

    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Batch> {
        let (offer, key) = (self.reader.offer().await?, collection.name.as_str());
        if collection.kind == Kind::Profile {
            let account = self.reader.account().await?;
            return Ok(Item::profile(&account.handle, account.profile, offer.document.to_string()).into());
        }
        let Some(root) = offer.collection(key) else {
            return Ok(Batch::withheld(not_offered(&self.reader.host(), key)));
        };
        if key == "featured" {
            let pins = self.pins.get_or_try_init(|| self.read_pins(offer)).await?;
            return Ok(Batch { pins: pins.iter().map(SourceId::new).collect(), ..Batch::default() });
        }
        let part = self.lister.part(&self.reader, root, cursor).await?;
        self.reader.batch_from(part, (&self.lister, root), collection.kind, |entry| self.read(offer, key, entry)).await
    }

    async fn download(&self, url: &str, to: &Path) -> Result<()> {
        self.reader.download(url, to).await
    }
}

impl LolaSource {
    pub fn new(reader: Reader) -> Self {
        Self { reader, lister: Lister::default(), pins: OnceCell::new(), current: Mutex::default() }
    }

    async fn read(&self, offer: &Offer, key: &str, entry: Entry) -> Result<Batch> {
        // Accounts and liked posts are on other servers, and are known well enough by their ids.
        Ok(match key {
            "followers" => account_item(entry.0.to_string(), Record::Follower).into(),
            "following" => account_item(entry.0.to_string(), |account| Record::Follow(Follow::of(account))).into(),
            "blocked" => account_item(entry.0.to_string(), Record::Block).into(),
            "liked" => post_reference_item(entry.0.to_string(), Record::Favourite).into(),
            "content" => self.object(offer, self.reader.resolve(entry).await?).await?,
            "outbox" => self.activity(offer, self.reader.resolve(entry).await?).await?,
            _ => unknown_item(key, &self.reader.unknown_record(entry).await?).into(),
        })
    }

    async fn object(&self, offer: &Offer, mut object: Value) -> Result<Batch> {
        if has_type(&object, "Tombstone") {
            return Ok(link(&object).map(Batch::deleted).unwrap_or_default());
        }
        // The draft forbids these in `content`, but each is still a post.
        let activity = if has_type(&object, "Create") { std::mem::take(&mut object) } else { Value::Null };
        if let Some(wrapped) = each(&activity["object"]).next() {
            object = self.reader.resolve(Entry(wrapped.clone())).await?;
        }
        self.fetch_attachments(&mut object).await?;
        let mut item = offer.actor.served_item(&object, &activity, object.to_string());
        self.pin(offer, &mut item).await?;
        self.current().insert(item.source_id.to_string());
        Ok(item.into())
    }

    async fn activity(&self, offer: &Offer, mut activity: Value) -> Result<Batch> {
        if let Some(address) = object_to_fetch(&activity).map(str::to_owned) {
            if address == offer.actor.id || self.current().contains(&address) {
                return Ok(Batch::default());
            }
            match self.reader.record(&address).await {
                // A Delete elsewhere in the outbox may explain this. If not, it is a failed item.
                Err(Error::Refused { status: 404, .. }) => {
                    let reason = phrase!("the old server lists it, but says that it does not exist");
                    let item = Item::unreadable(Kind::Post, SourceId::new(address), reason, activity.to_string());
                    return Ok(Batch { events: vec![Event::second_opinion(item)], ..Batch::default() });
                }
                object => activity["object"] = object?,
            }
        }
        if let Some(object) = activity.get_mut("object")
            && object["id"].as_str().is_some_and(|id| offer.actor.is_home_of(id) && !self.current().contains(id))
        {
            self.fetch_attachments(object).await?;
        }
        // An old Follow with no Undo must not bring back what the list has dropped.
        let has_own_list = |kind| {
            [(Kind::Follow, "following"), (Kind::Block, "blocked")]
                .iter()
                .any(|&(it, key)| it == kind && offer.collection(key).is_some())
        };
        let mut event = offer.actor.event(&activity).filter(|event| !event.kind().is_some_and(has_own_list));
        if let Some(Event { effect: Effect::Sets(item), .. }) = &mut event {
            self.pin(offer, item).await?;
        }
        Ok(Batch { events: event.into_iter().collect(), ..Batch::default() })
    }

    /// An attachment that is only an address may lead to a description of the file, or be the file.
    async fn fetch_attachments(&self, object: &mut Value) -> Result<()> {
        let attachments = match object.get_mut("attachment") {
            Some(Value::Array(attachments)) => attachments.as_mut_slice(),
            Some(attachment) => std::slice::from_mut(attachment),
            None => return Ok(()),
        };
        for attachment in attachments {
            let Some(address) =
                Entry(attachment.clone()).reference().filter(|_| attachment["href"].is_null()).map(str::to_owned)
            else {
                continue;
            };
            let record = self.reader.session.believing_repeated_refusal(|| self.reader.record(&address)).await;
            *attachment = match record {
                Ok(described) if !described["url"].is_null() || !described["href"].is_null() => described,
                Err(error) if error.next_step() != NextStep::GiveUp && !matches!(error, Error::Garbled { .. }) => {
                    return Err(error);
                }
                _ => Value::String(address),
            };
        }
        Ok(())
    }

    async fn pin(&self, offer: &Offer, item: &mut Item) -> Result<()> {
        // If the pins cannot be read, their own collection says so, and gives them later.
        let read = async || match self.read_pins(offer).await {
            Err(error) if matches!(error.next_step(), NextStep::GiveUp | NextStep::Retry) => Ok(HashSet::new()),
            pins => pins,
        };
        if let Record::Post(post) = &mut item.record {
            post.pinned = self.pins.get_or_try_init(read).await?.contains(item.source_id.as_str());
        }
        Ok(())
    }

    async fn read_pins(&self, offer: &Offer) -> Result<HashSet<String>> {
        let Some(featured) = offer.collection("featured") else { return Ok(HashSet::new()) };
        let entries = Lister::all(&self.reader, featured).await?;
        Ok(entries.iter().filter_map(|raw| link(&Entry::parse(raw)?.0).map(str::to_owned)).collect())
    }

    fn current(&self) -> MutexGuard<'_, HashSet<String>> {
        self.current.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn not_offered(host: &str, key: &str) -> String {
    match key {
        "followers" => say!("{host} offers no list of your followers.", host),
        "following" => say!("{host} offers no list of your follows.", host),
        "blocked" => say!("{host} offers no list of your blocks.", host),
        "liked" => say!("{host} offers no list of your favourites.", host),
        _ => say!("{host} offers no list of your boosts.", host),
    }
}
