//! Reads one of a live source's collections into the vault.
//!
//! A collection that fails, or gives less than it promised, keeps what it gave, and leaves an item
//! that stands for the rest. It is never taken for complete.

use std::collections::HashSet;

use rehome_fediverse::{Batch, Collection, Limit, Source};
use rehome_messages::{number, phrase, say, say_count};

use rehome_model::{Item, Kind, Outcome, Record, Role, SourceId, limits};
use rehome_vault::{Coverage, Verdict};

use super::Worker;
use super::persist::item_level;
use crate::Result;
use crate::moves::{Count, Reading};
use crate::planner::Planner;

/// A server may filter whole pages away, but not this many in a row.
const EMPTY_PAGES: u32 = 200;

impl Worker {
    /// Reads on from the stored cursor, and returns the posts that the collection names as pinned.
    pub(super) async fn read_collection(&self, source: &dyn Source, collection: &Collection) -> Result<Vec<SourceId>> {
        // Pins are not stored, and whichever posts are read next will need them.
        let stored = self.subject.standing()?.readings.remove(&collection.name).filter(|_| !collection.names_pins);
        let mut reading = stored.unwrap_or_else(|| Reading::new(collection.kind, collection.is_unknown));
        let (mut cursors, mut empty_pages, mut pins) = (HashSet::new(), 0, Vec::new());
        while !reading.finished {
            if reading.cursor.is_none() {
                reading.count = Count::default();
            }
            let mut has_ended = false;
            let step = async || {
                let counter = source.rough_count(collection).await?;
                Ok((source.page(collection, reading.cursor.as_deref()).await?, counter))
            };
            match item_level(self.ask(Role::Source, step).await)? {
                Ok((batch, counter)) => {
                    self.vault().add_items(&batch.items)?;
                    self.vault().add_events(&batch.events)?;
                    reading.count.add(&batch);
                    has_ended = batch.next.is_none();
                    empty_pages = if batch.items.is_empty() && batch.listed == 0 { empty_pages + 1 } else { 0 };
                    reading.trouble = match &batch.next {
                        None => reading.count.shortfall(counter),
                        Some(next) if !cursors.insert(next.clone()) => {
                            Some(phrase!("The old server's pages go in a circle.").to_owned())
                        }
                        Some(_) if empty_pages > EMPTY_PAGES => {
                            Some(phrase!("The old server's pages go on, but hold nothing.").to_owned())
                        }
                        Some(_) if reading.count.listed.max(cursors.len() as u64) > limits::ITEMS => {
                            Some(phrase!("The list is longer than the limit of 2,000,000 items.").to_owned())
                        }
                        Some(_) => None,
                    };
                    (reading.cursor, reading.withheld) = (batch.next, batch.withheld);
                    pins.extend(batch.pins);
                }
                Err(error) => reading.trouble = Some(error.to_string()),
            }
            reading.finished = has_ended || reading.trouble.is_some();
            if reading.finished {
                self.mark_gap(collection, &reading)?;
            }
            self.subject
                .update_standing(|standing| drop(standing.readings.insert(collection.name.clone(), reading.clone())))?;
        }
        Ok(pins)
    }

    /// Pins the posts that were read while the source's pins could not be.
    pub(super) fn add_late_pins(&self, pins: &[SourceId]) -> Result<()> {
        let planner = Planner::of(&self.subject)?;
        for pin in pins {
            let Some(id) = self.vault().post_at(pin.as_str())? else { continue };
            let item = self.vault().item(id)?;
            if item.record.as_post().is_none_or(|post| post.pinned) {
                continue;
            }
            // Taken up again, a post that is all there is only pinned. One that the plan no longer
            // includes would be withdrawn.
            let is_copied = matches!(item.outcome, Outcome::Copied | Outcome::Changed) && !item.skipped;
            if is_copied && !self.vault().parts(id)?.is_empty() && planner.verdict_without_copying(&item)?.is_none() {
                self.vault().settle(id, &Verdict::pending(item.notes))?;
            }
            self.vault().mark_as_pinned(id)?;
        }
        Ok(())
    }

    /// Fetching the avatar has shown whether the old server limits downloads, which the plan's time depends on.
    pub(super) fn note_source_limits(&self) -> Result<()> {
        let limit =
            self.old.as_ref().and_then(|old| old.session.client.allowance(&old.link.server.host(), Limit::Downloads));
        self.subject.update_standing(|standing| standing.source_downloads = limit.or(standing.source_downloads))
    }

    /// Adds what the source's history leaves standing, once every collection has had its turn.
    pub(super) fn conclude_history(&self, collections: &[Collection]) -> Result<()> {
        let readings = self.subject.standing()?.readings;
        let troubled = || {
            collections.iter().filter_map(|it| Some((it, readings.get(&it.name).filter(|it| it.trouble.is_some())?)))
        };
        // A post that the first account of them never reached may be local-only.
        let lacks_first_account = troubled().any(|(it, _)| it.kind == Kind::Post && !it.is_supplement);
        if lacks_first_account && collections.iter().any(|it| it.is_supplement) {
            return Ok(());
        }
        let coverage = troubled().filter(|(it, _)| it.is_history).map(|(_, reading)| match reading.cursor {
            Some(_) if reading.count.missed == 0 => Coverage::Beginning,
            _ => Coverage::Patchy,
        });
        Ok(self.vault().conclude_events(coverage.min().unwrap_or(Coverage::Whole))?)
    }

    /// Whether part of a collection of one of these kinds is unread, and the person has not accepted that.
    pub(super) fn has_unread(&self, kinds: &[Kind]) -> Result<bool> {
        let others = self.vault().items_of(Kind::Other)?;
        let mut open = others.iter().filter(|item| !item.skipped);
        Ok(open.any(|item| matches!(&item.record, Record::Unread { kind, .. } if kinds.contains(kind))))
    }

    fn mark_gap(&self, collection: &Collection, reading: &Reading) -> Result<()> {
        let blocks = collection.alone_has_blocks.then_some((Kind::Block, ":blocks"));
        for (kind, part) in [(collection.kind, "")].into_iter().chain(blocks) {
            let gap = SourceId::new(format!("unread:{}{part}", collection.name));
            self.vault().remove_gap(&gap)?;
            let unread = reading.trouble.clone().map(|reason| Record::Unread { kind, reason });
            self.vault().add_items(unread.map(|record| Item::new(gap, record, String::new())).as_slice())?;
        }
        Ok(())
    }
}

/// Whether a listing is shorter than an account's counter by more than that drifts: a tenth, or five.
pub(crate) fn is_well_short(listed: u64, counter: u64) -> bool {
    counter.saturating_sub(listed) > (counter / 10).max(5)
}

impl Count {
    fn add(&mut self, batch: &Batch) {
        self.promised = self.promised.or(batch.promised);
        self.listed += batch.listed;

        self.missed += batch.missed.len() as u64;
        self.first_miss = self.first_miss.take().or_else(|| batch.missed.first().cloned());
    }

    fn shortfall(&self, counter: Option<u64>) -> Option<String> {
        let promised = self.promised.filter(|promised| *promised > self.listed);
        let unlisted = promised.or(counter.filter(|counter| is_well_short(self.listed, *counter))).map(|promised| {
            say!(
                "The old server says that there are {promised}, but listed only {listed}.",
                promised = number(promised),
                listed = number(self.listed)
            )
        });
        let unfetched = (self.first_miss.as_ref()).map(|first| {
            say_count!(
                self.missed,
                "{count} record could not be fetched: {first}",
                "{count} records could not be fetched, first {first}",
                first
            )
        });
        unlisted.into_iter().chain(unfetched).reduce(|one, other| format!("{one} {other}"))
    }
}
