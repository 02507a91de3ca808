//! Reads one of a live source's collections into the vault.
//!
//! A collection that fails, or gives less than it promised, keeps what it gave, and leaves an item
//! that stands for the rest. It is never taken for complete.

use std::collections::HashSet;

use rehome_fediverse::{Batch, Collection, Source};
use rehome_model::text::counted;
use rehome_model::{Item, Record, Role, SourceId, limits};

use super::Worker;
use super::persist::item_level;
use crate::Result;
use crate::moves::{Count, Reading};

impl Worker {
    /// Reads on from the stored cursor.
    pub(super) async fn read_collection(&self, source: &dyn Source, collection: &Collection) -> Result<()> {
        let stored = self.subject.standing()?.readings.remove(&collection.name);
        let mut reading = stored.unwrap_or_else(|| Reading::new(collection.kind, collection.is_unknown));
        let mut cursors = HashSet::new();
        while !reading.finished {
            if reading.cursor.is_none() {
                reading.count = Count::default();
            }
            let mut has_ended = false;
            match item_level(self.ask(Role::Source, || source.page(collection, reading.cursor.as_deref())).await)? {
                Ok(batch) => {
                    self.vault().add_items(&batch.items)?;
                    self.vault().add_events(&batch.events)?;
                    reading.count.add(&batch);
                    has_ended = batch.next.is_none();
                    reading.trouble = match &batch.next {
                        None => reading.count.shortfall(),
                        Some(next) if !cursors.insert(next.clone()) => {
                            Some("The old server's pages go in a circle.".to_owned())
                        }
                        Some(_) if reading.count.listed.max(cursors.len() as u64) > limits::ITEMS => {
                            Some("The list is longer than the limit of 2,000,000 items.".to_owned())
                        }
                        Some(_) => None,
                    };
                    (reading.cursor, reading.withheld) = (batch.next, batch.withheld);
                }
                Err(error) => reading.trouble = Some(error.to_string()),
            }
            reading.finished = has_ended || reading.trouble.is_some();
            if reading.finished {
                self.conclude(collection, &reading, has_ended)?;
            }
            self.subject
                .update_standing(|standing| drop(standing.readings.insert(collection.name.clone(), reading.clone())))?;
        }
        Ok(())
    }

    fn conclude(&self, collection: &Collection, reading: &Reading, has_ended: bool) -> Result<()> {
        if reading.count.events > 0 {
            self.vault().conclude_events(has_ended)?;
        }
        let gap = SourceId::new(format!("unread:{}", collection.name));
        self.vault().remove_gap(&gap)?;
        let unread = reading.trouble.clone().map(|reason| Record::Unread { kind: collection.kind, reason });
        Ok(self.vault().add_items(unread.map(|record| Item::new(gap, record, String::new())).as_slice())?)
    }
}

impl Count {
    fn add(&mut self, batch: &Batch) {
        self.promised = self.promised.or(batch.promised);
        self.listed += batch.listed;
        self.events += batch.events.len() as u64;
        self.missed += batch.missed.len() as u64;
        self.first_miss = self.first_miss.take().or_else(|| batch.missed.first().cloned());
    }

    fn shortfall(&self) -> Option<String> {
        let unlisted = self
            .promised
            .filter(|promised| *promised > self.listed)
            .map(|promised| format!("The old server says that there are {promised}, but listed only {}.", self.listed));
        let unfetched = (self.first_miss.as_ref())
            .map(|first| format!("{} could not be fetched, first {first}", counted(self.missed, "record")));
        unlisted.into_iter().chain(unfetched).reduce(|one, other| format!("{one} {other}"))
    }
}
