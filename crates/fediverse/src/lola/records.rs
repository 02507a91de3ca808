//! Turns a part of a collection into a batch, fetching the records that it only points to.
//!
//! A record that cannot be had costs only itself, and is counted so that the plan reports it.

use futures_util::{StreamExt, TryStreamExt, stream};
use rehome_model::activity_streams::{has_type, link};
use rehome_model::{Item, Kind, Record, SourceId, limits, text};
use serde_json::Value;

use super::secrets::without_secrets;
use super::{Part, Reader};
use crate::{Batch, Error, NextStep, Result};

/// An entry of a collection, less any secrets.
pub(crate) struct Entry(pub Value);

impl Entry {
    pub fn parse(raw: &str) -> Option<Self> {
        serde_json::from_str(raw).ok().map(without_secrets).map(Self)
    }

    /// Its address, if it is no more than that.
    pub fn reference(&self) -> Option<&str> {
        let is_bare = self.0.as_object().is_none_or(|fields| fields.keys().all(|key| key == "id" || key == "@context"));
        link(&self.0).filter(|_| is_bare || has_type(&self.0, "Link"))
    }
}

impl Reader {
    /// Reads each entry by itself with `read`, a few at a time, keeping their order.
    pub async fn batch<Read>(&self, part: Part, kind: Kind, read: impl Fn(Entry) -> Read + Sync) -> Result<Batch>
    where
        Read: Future<Output = Result<Batch>> + Send,
    {
        let whole =
            Batch { next: part.next, promised: part.total, listed: part.entries.len() as u64, ..Batch::default() };
        let reads: Vec<_> = part.entries.into_iter().map(|raw| self.entry(raw, kind, &read)).collect();
        let add = async |mut whole: Batch, one: Batch| {
            whole.items.extend(one.items);
            whole.events.extend(one.events);
            whole.missed.extend(one.missed);
            Ok(whole)
        };
        stream::iter(reads).buffered(limits::CONNECTIONS).try_fold(whole, add).await
    }

    /// The record that an entry is, or points to.
    pub async fn resolve(&self, entry: Entry) -> Result<Value> {
        match entry.reference() {
            Some(address) => self.record(address).await,
            None => Ok(entry.0),
        }
    }

    async fn entry<Read>(&self, raw: String, kind: Kind, read: &(impl Fn(Entry) -> Read + Sync)) -> Result<Batch>
    where
        Read: Future<Output = Result<Batch>> + Send,
    {
        let mut is_second_try = false;
        loop {
            // It cannot be searched for secrets, so it is not kept.
            let Some(entry) = Entry::parse(&raw) else {
                let reason = "it is nested deeper than the limit of 128 levels";
                return Ok(Item::unreadable(kind, SourceId::of_content(&raw), reason, String::new()).into());
            };
            let address = link(&entry.0).unwrap_or("an entry").to_owned();
            match read(entry).await {
                Err(Error::Refused { status: 410, .. }) => return Ok(Batch::deleted(&address)),
                Err(error) if error.next_step() == NextStep::Retry && !is_second_try => is_second_try = true,
                Err(error) => return self.as_miss(&address, error).await,
                batch => return batch,
            }
        }
    }

    /// A record's own failure, as a batch that says so. Trouble with the whole server stays an error.
    pub async fn as_miss(&self, address: &str, error: Error) -> Result<Batch> {
        match error.next_step() {
            NextStep::GiveUp if !matches!(error, Error::Moved { .. }) => {}
            NextStep::Retry if !matches!(error, Error::RateLimited { .. }) => self.ping().await?,
            _ => return Err(error),
        }
        Ok(Batch { missed: vec![format!("{}: {error}", text::shorten(address, 200))], ..Batch::default() })
    }

    /// An entry of a collection that Rehome does not know. What is on another server stays a link.
    pub async fn unknown_record(&self, entry: Entry) -> Result<Value> {
        let is_own = |address: &str| text::web_url(address).is_some() && self.own_address(address).is_ok();
        if entry.reference().is_some_and(is_own) { self.resolve(entry).await } else { Ok(entry.0) }
    }
}

/// A record of the collection `key`, kept as it is.
pub(crate) fn unknown_item(key: &str, record: &Value) -> Item {
    let raw = record.to_string();
    let id = link(record).map_or_else(|| SourceId::of_content(&raw).to_string(), str::to_owned);
    let name =
        ["name", "Label", "Name", "type"].iter().find_map(|field| record[field].as_str().filter(|it| !it.is_empty()));
    let text = text::shorten(&format!("{key}: {}", name.unwrap_or(&id)), 200);
    Item::new(SourceId::new(format!("{key}:{id}")), Record::Other(text), raw)
}
