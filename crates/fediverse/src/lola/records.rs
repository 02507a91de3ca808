//! Turns a part of a collection into a batch, fetching the records that it only points to.
//!
//! A record that cannot be had costs only itself, and is counted so that the plan reports it.

use futures_util::future::try_join_all;
use futures_util::{StreamExt, TryStreamExt, stream};
use rehome_messages::phrase;
use rehome_model::activity_streams::{has_type, link};
use rehome_model::{Item, Kind, Record, SourceId, limits, text};
use serde_json::Value;

use super::secrets::without_secrets;
use super::{Lister, Part, Reader};
use crate::{Batch, Error, NextStep, Result};

/// More than the connections, so that an entry which takes several requests holds up no other.
pub(super) const ENTRIES_AT_ONCE: usize = 2 * limits::CONNECTIONS;
const USUAL_PAGE: usize = 20;
const PARTS_AT_ONCE: usize = 3;
/// Connections idle for a moment between batches, but a kill costs the whole of one.
const ENTRIES_IN_A_BATCH: usize = 600;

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
    /// Reads `first`, and if its entries take requests of their own, some parts after it too. Each is
    /// listed while those before are fetched, so that no connection idles between pages.
    pub async fn batch_from<Read>(
        &self,
        first: Part,
        (lister, collection): (&Lister, &Value),
        kind: Kind,
        read: impl Fn(Entry) -> Read + Sync,
    ) -> Result<Batch>
    where
        Read: Future<Output = Result<Batch>> + Send,
    {
        let has_references =
            first.entries.iter().filter_map(|raw| Entry::parse(raw)).any(|it| it.reference().is_some());
        let list = |cursor: Option<String>| async move {
            let part = lister.part(self, collection, Some(&cursor?)).await.ok()?;
            let next = part.next.clone();
            Some((part, next))
        };
        let parts = ENTRIES_IN_A_BATCH / first.entries.len().max(USUAL_PAGE);
        let further = stream::unfold(first.next.clone().filter(|_| has_references), list).take(parts.saturating_sub(1));
        let batches = stream::iter([first]).chain(further).map(|part| self.batch(part, kind, &read));
        let mut batches = batches.buffered(PARTS_AT_ONCE).boxed();
        let mut whole = batches.try_next().await?.unwrap_or_default();
        // A further part that fails is the first of the next batch, and is dealt with there.
        while let Some(Ok(mut batch)) = batches.next().await {
            whole.next = batch.next.take();
            whole = joined(whole, batch);
        }
        Ok(whole)
    }

    /// Reads each entry by itself with `read`, a few at a time, keeping their order.
    pub async fn batch<Read>(&self, part: Part, kind: Kind, read: impl Fn(Entry) -> Read + Sync) -> Result<Batch>
    where
        Read: Future<Output = Result<Batch>> + Send,
    {
        let whole =
            Batch { next: part.next, promised: part.total, listed: part.entries.len() as u64, ..Batch::default() };
        let reads: Vec<_> = part.entries.into_iter().map(|raw| self.entry(raw, kind, &read)).collect();
        Ok(try_join_all(reads).await?.into_iter().fold(whole, joined))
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
        // Turns go in order, so that an earlier part is finished first should the sign-in run out.
        let _turn = self.turns.acquire().await;
        let mut is_second_try = false;
        loop {
            // It cannot be searched for secrets, so it is not kept.
            let Some(entry) = Entry::parse(&raw) else {
                let reason = phrase!("it is nested deeper than the limit of 128 levels");
                return Ok(Item::unreadable(kind, SourceId::of_content(&raw), reason, String::new()).into());
            };
            let address = link(&entry.0).unwrap_or(phrase!("an entry")).to_owned();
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

fn joined(mut whole: Batch, more: Batch) -> Batch {
    whole.items.extend(more.items);
    whole.events.extend(more.events);
    whole.missed.extend(more.missed);
    whole.listed += more.listed;
    whole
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
