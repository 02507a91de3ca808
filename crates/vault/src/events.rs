//! Works out an account's present state from its history, in whatever order that is listed.
//!
//! Events wait in their own table, so that reading resumes after a crash, and so that a post which
//! a later page deletes never enters the catalogue.

use rehome_model::{Effect, Event, Item, ItemId, Note, NoteCode, Record, SourceId};
use rusqlite::{OptionalExtension, Transaction, params};

use crate::prepared::names;
use crate::sql::Json;
use crate::store::{add_addresses, add_item};
use crate::{Result, Vault};

/// For each item, the last event that was not taken back, if that event sets it. `?1` is 1 where
/// the listing begins with the newest, and -1 where it ends with it.
const SURVIVORS: &str = "\
    WITH removed AS (SELECT source_id FROM events WHERE effect = 'removes') \
    SELECT id FROM ( \
        SELECT id, effect, row_number() OVER (PARTITION BY kind, source_id ORDER BY revises DESC, at DESC, id * ?1) AS place \
        FROM events \
        WHERE effect != 'removes' AND source_id NOT IN removed AND coalesce(activity NOT IN removed, true) \
    ) WHERE place = 1 AND effect = 'sets' ORDER BY id";

/// How often the dates fall, and how often they rise, from one event to the next.
const FALLS_AND_RISES: &str = "\
    SELECT coalesce(sum(at < before), 0), coalesce(sum(at > before), 0) \
    FROM (SELECT at, lag(at) OVER (ORDER BY id) AS before FROM events)";

const RELEASE: &str = "UPDATE items SET outcome = 'pending', skipped = 0, notes = '[]' WHERE skipped AND notes = ?1";

/// How much of a history was read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Coverage {
    /// Entries are missing here and there.
    Patchy,
    /// All up to where it broke off. That settles what was read, if the newest came first.
    Beginning,
    /// All of it.
    Whole,
}

impl Vault {
    /// Notes events, all or none. One about an item that this reading has already seen as it
    /// stands can only add to that item.
    pub fn add_events(&self, events: &[Event]) -> Result<()> {
        self.transaction(|transaction| events.iter().try_for_each(|event| add_event(transaction, event)))
    }

    /// Adds the items that the events leave standing.
    ///
    /// A part of the history that was not read may delete some of them. Such posts are saved, but
    /// held back until the source gives them again, or [`Vault::release_held_posts`].
    pub fn conclude_events(&self, coverage: Coverage) -> Result<()> {
        self.transaction(|transaction| {
            let (falls, rises): (u64, u64) = transaction.query_row(FALLS_AND_RISES, [], |row| row.try_into())?;
            let is_certain = coverage == Coverage::Whole || (coverage == Coverage::Beginning && falls > 0 && rises == 0);
            let mut survivors = transaction.prepare(SURVIVORS)?;
            let survivors = survivors.query_map([if falls >= rises { 1 } else { -1 }], |row| row.get(0))?;
            for event in survivors.collect::<rusqlite::Result<Vec<i64>>>()? {
                let item = item_of(transaction, event)?;
                if seen(transaction, &item)?.is_some() {
                    continue;
                }
                add_item(transaction, &item)?;
                if !is_certain {
                    let hold = "UPDATE items SET outcome = 'kept', skipped = 1, notes = ?2, presence = 'unconfirmed' \
                                WHERE kind = 'post' AND source_id = ?1 AND outcome IN ('pending', 'kept') AND new_url IS NULL";
                    transaction.prepare_cached(hold)?.execute((item.source_id.as_str(), held()))?;
                }
            }
            if coverage == Coverage::Whole {
                transaction.execute("DELETE FROM events", [])?;
            }
            Ok(())
        })
    }

    /// Lets the posts that were held back go ahead, the person having given up on the rest.
    pub fn release_held_posts(&self) -> Result<()> {
        self.execute(&format!("{RELEASE} AND presence != 'gone'"), [held()]).map(drop)
    }
}

/// Ends one post's hold, if it has one.
pub(crate) fn release(transaction: &Transaction<'_>, id: i64) -> Result<()> {
    Ok(transaction.prepare_cached(&format!("{RELEASE} AND id = ?2"))?.execute((held(), id)).map(drop)?)
}

fn held() -> Json<[Note; 1]> {
    Json([NoteCode::MayBeDeleted.into()])
}

fn add_event(transaction: &Transaction<'_>, event: &Event) -> Result<()> {
    let (effect, kind, id, item) = match &event.effect {
        Effect::Sets(item) => match seen(transaction, item)? {
            Some(known) => return enrich(transaction, known, item),
            None => ("sets", Some(item.record.kind()), item.source_id.as_str(), Some(item)),
        },
        Effect::Clears(kind, id) => ("clears", Some(*kind), id.as_str(), None),
        Effect::Deletes(id) => ("removes", None, id.as_str(), None),
        Effect::Undoes(activity) => ("removes", None, activity.as_str(), None),
    };
    let sql = "INSERT INTO events (activity, at, revises, effect, kind, source_id, parsed, raw) \
               VALUES (?, coalesce(?, (SELECT at FROM events ORDER BY id DESC LIMIT 1)), ?, ?, ?, ?, ?, ?)";
    transaction.prepare_cached(sql)?.execute(params![
        event.activity,
        event.at.map(|at| at.as_millisecond()),
        event.revises,
        effect,
        kind.map(|kind| kind.as_str()),
        id,
        item.map(|item| Json(&item.record)),
        item.map(|item| &item.raw),
    ])?;
    Ok(())
}

fn item_of(transaction: &Transaction<'_>, event: i64) -> Result<Item> {
    let mut select = transaction.prepare_cached("SELECT source_id, parsed, raw FROM events WHERE id = ?")?;
    let (id, Json(record), raw): (String, _, _) = select.query_row([event], |row| row.try_into())?;
    Ok(Item { source_id: SourceId::new(id), record, raw })
}

fn seen(transaction: &Transaction<'_>, item: &Item) -> Result<Option<ItemId>> {
    let sql = "SELECT id FROM items WHERE kind = ? AND source_id = ? AND presence = 'seen'";
    let key = (item.record.kind().as_str(), item.source_id.as_str());
    Ok(transaction.prepare_cached(sql)?.query_row(key, |row| row.get(0).map(ItemId)).optional()?)
}

fn enrich(transaction: &Transaction<'_>, id: ItemId, other: &Item) -> Result<()> {
    let Some(other_post) = other.record.as_post() else { return Ok(()) };
    let mut select = transaction.prepare_cached("SELECT parsed FROM records WHERE item = ?")?;
    let Json(mut record): Json<Record> = select.query_row([id.0], |row| row.get(0))?;
    if let Record::Post(post) = &mut record
        && post.enrich(other_post)
    {
        transaction.execute("UPDATE records SET parsed = ? WHERE item = ?", (Json(&record), id.0))?;
        // No version with words is filed under an empty text.
        transaction.execute("INSERT OR REPLACE INTO other_versions VALUES (?, '', ?)", (id.0, &other.raw))?;
        add_addresses(transaction, id.0, other, &names(other))?;
    }
    Ok(())
}
