//! Reads an account from Emissary's export. Every request here is a GET.

use std::path::Path;

use async_trait::async_trait;
use jiff::Timestamp;
use rehome_messages::{phrase, say, say_count};
use rehome_model::activity_streams::link;

use rehome_model::{Item, Kind};
use serde_json::Value;
use tokio::sync::OnceCell;

use super::PAYMENT_KEYS;
use super::records::Exported;
use crate::lola::{Entry, Lister, Offer, Part, Reader, unknown_item};
use crate::{Batch, Collection, Error, NextStep, Result, Source};

/// What becomes items of the model, in order, with the row that reports each and its other kinds.
const CONVERTED: [(&str, Kind, &[Kind]); 7] = [
    ("user", Kind::Profile, &[]),
    ("follower", Kind::Follower, &[]),
    ("following", Kind::Follow, &[Kind::Other]),
    ("folder", Kind::List, &[]),
    ("rule", Kind::Block, &[Kind::Mute, Kind::DomainBlock, Kind::Filter, Kind::Other]),
    ("stream", Kind::Post, &[]),
    ("response", Kind::Favourite, &[Kind::Boost, Kind::Bookmark, Kind::Other]),
];

/// What is only kept: each collection, what to call a record of it, and the field that names one.
const KEPT: [(&str, &str, &str); 9] = [
    ("circle", "Circle", "Name"),
    ("annotation", "Annotation", "URL"),
    ("product", "Product", "Name"),
    ("privilege", "Membership", "Name"),
    ("outboxMessage", "Sent activity", "ObjectID"),
    ("conversation", "Conversation", "Label"),
    ("collection", "Collection", "Name"),
    ("collection-item", "Collection entry", "URI"),
    ("newsItem", "News item", "URL"),
];

/// Collections that answer at an address that is not advertised, and that address's last part.
const UNADVERTISED: [(&str, &str); 3] = [
    ("newsItem", "emissary-newsFeed"),
    ("collection", "emissary-collection"),
    ("collection-item", "emissary-collection-item"),
];

/// Each of a collection's newest records costs a request or two.
const NEWEST: usize = 10;

pub(crate) struct EmissarySource {
    reader: Reader,
    lister: Lister,
    following: OnceCell<Whole>,
}

/// All of a small collection.
#[derive(Default)]
struct Whole {
    records: Vec<Value>,
    /// The records that could not be had, but may be next time.
    missed: Vec<String>,
}

#[async_trait]
impl Source for EmissarySource {
    async fn collections(&self) -> Result<Vec<Collection>> {
        let offer = self.reader.offer().await?;
        let converted = CONVERTED.map(|(name, kind, also)| Collection { also, ..Collection::new(key_of(name), kind) });
        let kept = KEPT.iter().map(|(name, ..)| key_of(name)).chain([PAYMENT_KEYS.to_owned()]);
        let mut collections: Vec<_> =
            converted.into_iter().chain(kept.map(|key| Collection::new(key, Kind::Other))).collect();
        let unknown: Vec<_> = offer.own_keys().filter(|key| collections.iter().all(|it| it.name != *key)).collect();
        collections.retain(|it| it.kind != Kind::Other || self.address_of(offer, &it.name).is_some());
        collections.extend(unknown.into_iter().map(Collection::unknown));
        Ok(collections)
    }

    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Batch> {
        let (offer, key, host) = (self.reader.offer().await?, collection.name.as_str(), self.reader.host());
        if key == PAYMENT_KEYS {
            return Ok(Batch::withheld(
                phrase!("Rehome never reads your payment accounts, since they hold secret keys.").to_owned(),
            ));
        }
        let Some(root) = self.address_of(offer, key) else {
            return Ok(Batch::withheld(say!("{host} does not offer these.", host)));
        };
        let list = || self.lister.part(&self.reader, &root, cursor);
        // These have no route on some versions, and the router's 404 is not worded as Emissary's own.
        let may_be_absent = ["conversation", "collection", "collection-item"].contains(&name_of(key));
        let part =
            if may_be_absent { self.reader.session.believing_repeated_refusal(list).await } else { list().await };
        let part = match (part, name_of(key)) {
            (Err(error), "conversation") if error.is_not_found() => {
                return Ok(Batch::withheld(say!("{host} lists your conversations, but does not export them.", host)));
            }
            (Err(error), "collection" | "collection-item") if error.is_not_found() => Part::default(),
            (Ok(part), "follower") if part.entries.is_empty() && cursor.is_none() => {
                return self.no_followers(offer).await;
            }
            (part, _) => part?,
        };
        self.reader
            .batch_from(part, (&self.lister, &root), collection.kind, |entry| self.read(offer, collection, entry))
            .await
    }

    async fn newest(&self, collection: &Collection) -> Result<Batch> {
        let offer = self.reader.offer().await?;
        let Some(root) = self.address_of(offer, &collection.name) else { return Ok(Batch::default()) };
        let mut entries = Lister::all(&self.reader, &root).await?;
        let total = Some(entries.len() as u64);
        // The oldest come first.
        entries.reverse();
        entries.truncate(NEWEST);
        self.reader
            .batch(Part { entries, next: None, total }, collection.kind, |entry| self.read(offer, collection, entry))
            .await
    }

    async fn download(&self, url: &str, to: &Path) -> Result<()> {
        // The token is for the export and the person's own pictures, and opens far more.
        if url.starts_with(&format!("{}/", self.reader.actor_url()?)) {
            self.reader.download(url, to).await
        } else {
            self.reader.session.client.download(url, to).await
        }
    }
}

impl EmissarySource {
    pub fn new(reader: Reader) -> Self {
        Self { reader, lister: Lister::default(), following: OnceCell::new() }
    }

    fn address_of(&self, offer: &Offer, key: &str) -> Option<Value> {
        let unadvertised = UNADVERTISED.iter().find(|(name, _)| *name == name_of(key));
        unadvertised
            .map(|(_, path)| format!("{}/export/{path}", offer.actor.id).into())
            .or_else(|| offer.collection(key).cloned())
    }

    async fn read(&self, offer: &Offer, collection: &Collection, entry: Entry) -> Result<Batch> {
        let key = collection.name.as_str();
        if collection.is_unknown {
            return Ok(unknown_item(key, &self.reader.unknown_record(entry).await?).into());
        }
        let address = link(&entry.0).unwrap_or_default().to_owned();
        let record = self.reader.resolve(entry).await?;
        let exported = Exported { key, address: &address, record: &record };
        let item = match name_of(key) {
            "stream" => return self.stream(offer, &exported).await,
            "user" => self.reader.account().await.map(|account| exported.user(&account.handle, account.profile))?,
            "follower" => exported.follower(),
            "following" => exported.following(),
            "folder" => {
                // Its members are known only from the follows, so a follow that is missed may be one of them.
                let Whole { records, missed } = self.following(offer).await?;
                return Ok(Batch { missed: missed.clone(), ..exported.folder(records).into() });
            }
            "rule" => exported.rule(self.now()),
            "response" => exported.response(),
            name => {
                let (_, what, field) = KEPT.iter().find(|(it, ..)| *it == name).unwrap_or(&("", "Record", "Name"));
                exported.other(what, exported.text(field))
            }
        };
        Ok(item.into())
    }

    async fn stream(&self, offer: &Offer, stream: &Exported<'_>) -> Result<Batch> {
        let listed = match Lister::all(&self.reader, &format!("{}/attachments", stream.address).into()).await {
            Ok(listed) => listed,
            Err(error) => return self.without_files(stream, stream.address, error).await,
        };
        let (mut files, mut missed) = (Vec::new(), Vec::new());
        for address in listed.iter().filter_map(|raw| link(&Entry::parse(raw)?.0).map(str::to_owned)) {
            let record = match self.reader.record(&address).await {
                Ok(record) => record,
                Err(error) if error.next_step() == NextStep::Retry => {
                    return self.without_files(stream, &address, error).await;
                }
                Err(error) => {
                    missed.extend(self.reader.as_miss(&address, error).await?.missed);
                    Value::Null
                }
            };
            files.push((address, record));
        }
        Ok(Batch { missed, ..stream.stream(&offer.actor, files, self.now()).into() })
    }

    /// As a post it would be copied without its files or their descriptions, so it is saved as a failure.
    async fn without_files(&self, stream: &Exported<'_>, address: &str, error: Error) -> Result<Batch> {
        let reason = phrase!("its list of files could not be fetched");
        let item = Item::unreadable(Kind::Post, stream.stream_id(), reason, stream.record.to_string());
        Ok(Batch { items: vec![item], ..self.reader.as_miss(address, error).await? })
    }

    /// The follower export is always empty, since it filters on a field that followers lack.
    async fn no_followers(&self, offer: &Offer) -> Result<Batch> {
        let users = self.records(offer, "user").await?.records;
        let host = self.reader.host();
        Ok(match users.first().and_then(|user| user["FollowerCount"].as_u64()) {
            Some(0) => Batch::default(),
            Some(count) => Batch::withheld(say_count!(
                count,
                "{host} does not export your {count} follower, so Rehome cannot list them.",
                "{host} does not export your {count} followers, so Rehome cannot list them.",
                host
            )),
            None => Batch::withheld(say!("{host} does not export your followers, so Rehome cannot list them.", host)),
        })
    }

    async fn following(&self, offer: &Offer) -> Result<&Whole> {
        self.following.get_or_try_init(|| self.records(offer, "following")).await
    }

    /// A record that is refused for good is reported only when its own collection is read.
    async fn records(&self, offer: &Offer, name: &str) -> Result<Whole> {
        let mut whole = Whole::default();
        let Some(root) = offer.collection(&key_of(name)) else { return Ok(whole) };
        for entry in Lister::all(&self.reader, root).await?.iter().filter_map(|raw| Entry::parse(raw)) {
            match self.reader.resolve(entry).await {
                Ok(record) => whole.records.push(record),
                Err(error) => {
                    let may_pass = error.next_step() == NextStep::Retry;
                    whole
                        .missed
                        .extend(self.reader.as_miss(name, error).await?.missed.into_iter().filter(|_| may_pass));
                }
            }
        }
        Ok(whole)
    }

    /// Whether a post is published is a matter of the server's clock.
    fn now(&self) -> Timestamp {
        // Its `Date` is cut to whole seconds.
        let theirs = self.reader.session.client.time_at(&self.reader.host());
        theirs.and_then(|at| at.checked_add(jiff::SignedDuration::from_secs(1)).ok()).unwrap_or_else(Timestamp::now)
    }
}

fn key_of(name: &str) -> String {
    format!("emissary:{name}")
}

fn name_of(key: &str) -> &str {
    key.strip_prefix("emissary:").unwrap_or_default()
}
