//! The catalogue: adding what a source yields, and finding it again.

use jiff::Timestamp;
use rehome_model::{Item, ItemId, Kind, Note, NoteCode, Outcome, Record, Reply, SourceId};
use rusqlite::{Connection, OptionalExtension, Row};

use crate::prepared::canonical;
use crate::sql::{Json, Named};
use crate::store::add_item;
use crate::{Result, Vault, search};

/// An item with what has become of it.
#[derive(Debug, Clone, PartialEq)]
pub struct StoredItem {
    /// Its row.
    pub id: ItemId,
    /// Its id at the source.
    pub source_id: SourceId,
    /// Its parsed form.
    pub record: Record,
    /// What has become of it.
    pub outcome: Outcome,
    /// Why it failed, if it did.
    pub cause: Option<NoteCode>,
    /// Whether the person accepted a failure, so that it is not to be tried or checked again.
    pub skipped: bool,
    /// Why it was not copied as it was.
    pub notes: Vec<Note>,
    /// The copy's web page.
    pub new_url: Option<String>,
    /// Whether a later, complete reading of the source no longer found it.
    pub gone_from_source: bool,
    /// Whether only the person's files have given it, and no server.
    pub from_file: bool,
}

pub(crate) const SELECT_ITEMS: &str = "SELECT id, source_id, parsed, outcome, cause, skipped, notes, new_url, presence = 'gone', from_file \
    FROM items JOIN records ON records.item = items.id";

impl StoredItem {
    pub(crate) fn from_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            id: ItemId(row.get(0)?),
            source_id: SourceId::new(row.get::<_, String>(1)?),
            record: row.get::<_, Json<_>>(2)?.0,
            outcome: row.get::<_, Named<_>>(3)?.0,
            cause: row.get::<_, Option<Named<_>>>(4)?.map(|named| named.0),
            skipped: row.get(5)?,
            notes: row.get::<_, Json<_>>(6)?.0,
            new_url: row.get(7)?,
            gone_from_source: row.get(8)?,
            from_file: row.get(9)?,
        })
    }
}

/// The order in which to work through a collection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Pinned posts, then the rest from the newest.
    PinnedThenNewest,
    /// From the oldest, or as read where there are no dates.
    OldestFirst,
}

impl Vault {
    /// Adds items, all or none. One that is already here takes the newer record, unless it has
    /// been written to the destination: then the record stays the one that its copy was made from.
    /// Either way, a version with other words is kept beside it.
    pub fn add_items(&self, items: &[Item]) -> Result<()> {
        self.transaction(|transaction| items.iter().try_for_each(|item| add_item(transaction, item)))
    }

    /// Before reading the source again: no item is known to be there until it is added again.
    pub fn doubt_presence(&self) -> Result<()> {
        let sql = "UPDATE items SET presence = 'unconfirmed' WHERE presence = 'seen'; DELETE FROM events";
        self.transaction(|transaction| Ok(transaction.execute_batch(sql)?))
    }

    /// After reading the source: what was not added again is gone, unless it is of a kind that was
    /// not read to its end.
    pub fn conclude_presence(&self, incomplete: &[Kind]) -> Result<()> {
        // Whatever the person accepted about a post's copy, they have not yet heard that it outlives its original.
        let sql = "UPDATE items SET presence = 'gone', skipped = skipped AND NOT (kind = 'post' AND new_url IS NOT NULL) \
                   WHERE presence = 'unconfirmed' AND kind NOT IN (SELECT value FROM json_each(?))";
        self.execute(sql, [Json(incomplete)])?;
        // A row that the person has since mended is no longer a problem.
        let sql = "UPDATE items SET outcome = 'pending', cause = NULL WHERE presence = 'gone' AND from_file AND cause = 'unreadable'";
        self.execute(sql, []).map(drop)
    }

    /// Removes the [`Record::Unread`] of this id, if there is one.
    pub fn remove_gap(&self, id: &SourceId) -> Result<()> {
        self.transaction(|transaction| {
            let select = "SELECT id FROM items WHERE kind = 'other' AND source_id = ?";
            if let Some(gap) = transaction.query_row(select, [id.as_str()], |row| row.get(0)).optional()? {
                search::remove(transaction, gap)?;
                transaction.execute("DELETE FROM records WHERE item = ?", [gap])?;
                transaction.execute("DELETE FROM items WHERE id = ?", [gap])?;
            }
            Ok(())
        })
    }

    /// Replaces an item's parsed form, when more has been learned about it.
    pub fn update_record(&self, id: ItemId, record: &Record) -> Result<()> {
        self.execute("UPDATE records SET parsed = ? WHERE item = ?", (Json(record), id.0)).map(drop)
    }

    /// Notes that a post is pinned at the source.
    pub fn mark_as_pinned(&self, id: ItemId) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute("UPDATE items SET pinned = 1 WHERE id = ?", [id.0])?;
            let sql = "UPDATE records SET parsed = json_set(parsed, '$.value.pinned', json('true')) WHERE item = ?";
            Ok(transaction.execute(sql, [id.0]).map(drop)?)
        })
    }

    /// One item.
    pub fn item(&self, id: ItemId) -> Result<StoredItem> {
        let connection = self.connection();
        let mut select = connection.prepare_cached(&format!("{SELECT_ITEMS} WHERE id = ?"))?;
        Ok(select.query_row([id.0], StoredItem::from_row)?)
    }

    /// An item's JSON as it was received: the version in use, then any others.
    pub fn raw_records(&self, id: ItemId) -> Result<Vec<String>> {
        let sql = "SELECT raw FROM records WHERE item = ?1 UNION ALL SELECT raw FROM other_versions WHERE item = ?1";
        self.rows(sql, [id.0], |row| row.get(0))
    }

    /// The old account's profile.
    pub fn profile(&self) -> Result<Option<StoredItem>> {
        let sql = format!("{SELECT_ITEMS} WHERE kind = 'profile' ORDER BY id DESC LIMIT 1");
        Ok(self.rows(&sql, [], StoredItem::from_row)?.pop())
    }

    /// The profile's item, to which writes to the new profile are journalled. If the source gave no
    /// profile, an empty one stands in, and is never copied.
    pub fn profile_or_stand_in(&self) -> Result<ItemId> {
        if let Some(profile) = self.profile()? {
            return Ok(profile.id);
        }
        self.transaction(|transaction| {
            add_item(
                transaction,
                &Item::new(SourceId::new("profile"), Record::Profile(Box::default()), String::new()),
            )?;
            let keep = "UPDATE items SET outcome = 'kept', skipped = 1, notes = ? WHERE kind = 'profile' RETURNING id";
            Ok(transaction.query_row(keep, [Json([Note::from(NoteCode::NoProfile)])], |row| row.get(0).map(ItemId))?)
        })
    }

    /// The person's own post that has this id, web page or alias.
    pub fn post_at(&self, address: &str) -> Result<Option<ItemId>> {
        post_at(&self.connection(), address)
    }

    /// The item of one kind that has this id at the source.
    pub fn item_at(&self, kind: Kind, id: &SourceId) -> Result<Option<StoredItem>> {
        let sql = format!("{SELECT_ITEMS} WHERE kind = ? AND source_id = ?");
        Ok(self.rows(&sql, (kind.as_str(), id.as_str()), StoredItem::from_row)?.pop())
    }

    /// The posts that were published within a second of a time.
    pub fn posts_near(&self, time: Timestamp) -> Result<Vec<ItemId>> {
        let sql = "SELECT id FROM items WHERE rank = ?1 AND published BETWEEN ?2 - 1000 AND ?2 + 1000";
        self.rows(sql, (Kind::Post as u8, time.as_millisecond()), |row| row.get(0).map(ItemId))
    }

    /// Marks as threads the replies whose parents have turned out to be the person's own posts,
    /// which an id alone does not always tell.
    pub fn recognise_threads(&self) -> Result<()> {
        // Looking for the words first spares most records from being parsed.
        let sql = "SELECT item, parsed ->> '$.value.reply.url' FROM records CROSS JOIN items ON items.id = item \
                   WHERE instr(parsed, '\"to\":\"other\"') AND parsed ->> '$.value.reply.to' = 'other' \
                   AND kind = 'post' AND new_url IS NULL";
        self.transaction(|transaction| {
            let (mut replies, mut threads) = (transaction.prepare(sql)?, Vec::new());
            for reply in replies.query_map([], |row| <(i64, String)>::try_from(row))? {
                let (id, address) = reply?;
                if post_at(transaction, &address)?.is_some_and(|parent| parent.0 != id) {
                    threads.push((Json(Reply::Own { address }), id));
                }
            }
            let mut update = transaction
                .prepare("UPDATE records SET parsed = json_set(parsed, '$.value.reply', json(?)) WHERE item = ?")?;
            threads.into_iter().try_for_each(|thread| Ok(update.execute(thread).map(drop)?))
        })
    }

    /// The items of one kind that have one outcome.
    pub fn item_ids(&self, kind: Kind, outcome: Outcome, order: Order) -> Result<Vec<ItemId>> {
        let order = match order {
            Order::PinnedThenNewest => "pinned DESC, published DESC, id",
            Order::OldestFirst => "published, id",
        };
        let sql = format!("SELECT id FROM items WHERE outcome = ? AND rank = ? ORDER BY {order}");
        self.rows(&sql, (outcome.as_str(), kind as u8), |row| row.get(0).map(ItemId))
    }
}

fn post_at(connection: &Connection, address: &str) -> Result<Option<ItemId>> {
    let mut select = connection.prepare_cached("SELECT item FROM addresses WHERE address = ?")?;
    Ok(select.query_row([canonical(address)], |row| row.get(0).map(ItemId)).optional()?)
}
