//! Counts, for the plan and the status. They come from tables that triggers keep, or from an index,
//! so none reads the items.

use std::ops::Range;

use jiff::Timestamp;
use rehome_model::{ItemId, Kind, NoteCode, Outcome};

use crate::sql::{Json, Named};
use crate::{Result, Vault};

/// The items of one kind that have one outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    /// Their kind.
    pub kind: Kind,
    /// Their outcome.
    pub outcome: Outcome,
    /// How many there are.
    pub count: u64,
}

impl Vault {
    /// All items, counted by kind and outcome.
    pub fn tallies(&self) -> Result<Vec<Tally>> {
        self.rows(
            "SELECT kind, outcome, sum(count) FROM item_tallies WHERE count > 0 GROUP BY outcome, kind",
            [],
            |row| {
                Ok(Tally {
                    kind: row.get::<_, Named<_>>(0)?.0,
                    outcome: row.get::<_, Named<_>>(1)?.0,
                    count: row.get(2)?,
                })
            },
        )
    }

    /// The posts that were published in a span of time, counted by outcome.
    pub fn post_outcomes(&self, published: Range<Timestamp>) -> Result<Vec<(Outcome, u64)>> {
        // Naming every outcome lets the index that begins with it be searched by date.
        let sql = "SELECT outcome, count(*) FROM items INDEXED BY items_by_outcome \
                   WHERE outcome IN (SELECT value FROM json_each(?)) AND rank = ? AND published >= ? AND published < ? \
                   GROUP BY outcome";
        let (from, until) = (published.start.as_millisecond(), published.end.as_millisecond());
        self.rows(sql, (Json(Outcome::ALL), Kind::Post as u8, from, until), |row| {
            Ok((row.get::<_, Named<_>>(0)?.0, row.get(1)?))
        })
    }

    /// For one kind: the size of its records, and how many pending items have changes planned.
    pub fn size_and_planned_changes(&self, kind: Kind) -> Result<(u64, u64)> {
        let sql = "SELECT coalesce(sum(bytes), 0), coalesce(sum(count * (outcome = 'pending' AND has_notes)), 0) \
                   FROM item_tallies WHERE kind = ?";
        Ok(self.connection().query_row(sql, [kind.as_str()], |row| Ok((row.get(0)?, row.get(1)?)))?)
    }

    /// For one kind: each note code with the number of items that have it, most frequent first,
    /// and one such item that is pending, if any is.
    pub fn note_counts(&self, kind: Kind) -> Result<Vec<(NoteCode, u64, Option<ItemId>)>> {
        let sql = "SELECT code, count, (SELECT min(item) FROM planned_changes WHERE kind = ?1 AND code = note_tallies.code) \
                   FROM note_tallies WHERE kind = ?1 AND count > 0 ORDER BY 2 DESC, 1";
        self.rows(sql, [kind.as_str()], |row| {
            Ok((row.get::<_, Named<_>>(0)?.0, row.get(1)?, row.get::<_, Option<i64>>(2)?.map(ItemId)))
        })
    }

    /// The causes of failures, each with its number of items, most frequent first.
    pub fn failure_counts(&self) -> Result<Vec<(NoteCode, u64)>> {
        let sql = "SELECT cause, sum(count) FROM item_tallies WHERE outcome = 'failed' AND count > 0 \
                   GROUP BY 1 ORDER BY 2 DESC, 1";
        self.rows(sql, [], |row| Ok((row.get::<_, Named<_>>(0)?.0, row.get(1)?)))
    }
}
