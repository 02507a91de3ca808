//! The search index: SQLite's FTS5, over the terms that [`crate::terms`] makes.
//!
//! An item's row id there is its place in the report: collection, then age, then id. FTS5 gives
//! matches in order of row id, so a page is the first few, and nothing has to be sorted.

use rehome_model::{Kind, limits};
use rusqlite::{Connection, OptionalExtension};

use crate::terms::{Phrase, phrases, terms};
use crate::{Result, Vault};

const ID_BITS: u32 = 21;
const AGE_BITS: u32 = 38;
const _: () = assert!(limits::ITEMS < 1 << ID_BITS && Kind::ALL.len() <= 1 << (63 - ID_BITS - AGE_BITS));

/// The part of a place that is the item's id.
pub(crate) const ID_MASK: i64 = (1 << ID_BITS) - 1;
const UNDATED: i64 = (1 << AGE_BITS) - 1;

/// Looking up this many takes about as long as gathering a common beginning's matches in 100,000 posts.
const MOST_COMPLETIONS: usize = 400;

impl Vault {
    /// Merges the index into one piece. A search looks up each of its words' completions in every piece.
    pub fn compact_search_index(&self) -> Result<()> {
        self.unhurried_transaction(|transaction| {
            Ok(transaction.execute_batch("INSERT INTO search (search) VALUES ('optimize')")?)
        })
    }
}

/// Ages are in whole seconds, counted back from a date some thousands of years ahead.
fn place(rank: u8, published: Option<i64>, id: i64) -> i64 {
    let age = published.map_or(UNDATED, |milliseconds| (UNDATED / 2 - milliseconds / 1000).clamp(0, UNDATED));
    i64::from(rank) << (AGE_BITS + ID_BITS) | age << ID_BITS | id
}

/// The first and last place that an item of this kind can have.
pub(crate) fn places_of(kind: Kind) -> (i64, i64) {
    (place(kind as u8, Some(i64::MAX), 0), place(kind as u8, None, ID_MASK))
}

fn place_in(row: &rusqlite::Row<'_>) -> rusqlite::Result<i64> {
    Ok(place(row.get(0)?, row.get(1)?, row.get(2)?))
}

/// The FTS5 query for texts that hold all of these words, if there are any.
pub(crate) fn query(connection: &Connection, words: &str) -> Result<Option<String>> {
    let mut conditions = Vec::new();
    for Phrase { earlier, last, is_open } in phrases(words) {
        let exactly = |last: &String| format!("\"{earlier}{last}\"");
        let endings = if is_open { completions(connection, &last)? } else { Some(Vec::new()) };
        conditions.push(match endings {
            Some(endings) if endings.is_empty() => exactly(&last),
            Some(endings) => format!("({})", endings.iter().map(exactly).collect::<Vec<_>>().join(" OR ")),
            None => exactly(&last) + "*",
        });
    }
    Ok((!conditions.is_empty()).then(|| conditions.join(" AND ")))
}

/// The terms that begin so, unless there are too many. Given only a beginning, FTS5 gathers every
/// match before it returns the first. Given whole terms, it reads no further than it is asked to.
fn completions(connection: &Connection, beginning: &str) -> Result<Option<Vec<String>>> {
    let mut first_from = connection.prepare_cached("SELECT term FROM search_terms WHERE term >= ? LIMIT 1")?;
    let (mut found, mut from) = (Vec::new(), beginning.to_owned());
    while found.len() <= MOST_COMPLETIONS {
        let term: Option<String> = first_from.query_row([&from], |row| row.get(0)).optional()?;
        let Some(term) = term.filter(|term| term.starts_with(beginning)) else { return Ok(Some(found)) };
        // With `>`, SQLite would step through each use of this term to reach the next.
        from = format!("{term} ");
        found.push(term);
    }
    Ok(None)
}

/// Has an item indexed as it is when the transaction ends.
pub(crate) fn add(connection: &Connection, id: i64) -> Result<()> {
    connection.prepare_cached("INSERT OR IGNORE INTO unindexed VALUES (?)")?.execute([id])?;
    Ok(())
}

/// Takes an item out of the index, which must come before any change to its date.
pub(crate) fn remove(connection: &Connection, id: i64) -> Result<()> {
    let mut select = connection.prepare_cached("SELECT rank, published, id FROM items WHERE id = ?")?;
    connection.prepare_cached("DELETE FROM search WHERE rowid = ?")?.execute([select.query_row([id], place_in)?])?;
    Ok(())
}

/// Indexes what was added. FTS5 writes out a segment whenever a row id falls or a trigger runs, so
/// this is many times faster than indexing each item as it comes.
pub(crate) fn catch_up(connection: &Connection) -> Result<()> {
    let mut waiting =
        connection.prepare_cached("SELECT rank, published, id FROM unindexed CROSS JOIN items ON id = item")?;
    let mut places: Vec<i64> = waiting.query_map([], place_in)?.collect::<rusqlite::Result<_>>()?;
    if places.is_empty() {
        return Ok(());
    }
    places.sort_unstable();
    let mut select = connection.prepare_cached("SELECT search FROM records WHERE item = ?")?;
    let mut insert = connection.prepare_cached("INSERT INTO search (rowid, terms) VALUES (?, ?)")?;
    for place in places {
        let text: String = select.query_row([place & ID_MASK], |row| row.get(0))?;
        insert.execute((place, terms(&text)))?;
    }
    connection.execute("DELETE FROM unindexed", [])?;
    Ok(())
}
