//! The catalogue: adding what a source yields, and finding it again.

use rehome_model::{Item, ItemId, Kind, MediaLocation, Note, NoteCode, Outcome, Record, Reply, SourceId, limits, text};
use rusqlite::{OptionalExtension, Row, Transaction, params};

use crate::events::release;
use crate::sql::{Json, Named};
use crate::{Error, Result, Vault};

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
}

pub(crate) const SELECT_ITEMS: &str = "SELECT id, source_id, parsed, outcome, cause, skipped, notes, new_url, presence = 'gone' \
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
        let sql = "UPDATE items SET presence = 'gone' WHERE presence = 'unconfirmed' AND kind NOT IN (SELECT value FROM json_each(?))";
        self.execute(sql, [Json(incomplete)]).map(drop)
    }

    /// Removes the [`Record::Unread`] of this id, if there is one.
    pub fn remove_gap(&self, id: &SourceId) -> Result<()> {
        self.transaction(|transaction| {
            let gap = "SELECT id FROM items WHERE kind = 'other' AND source_id = ?";
            transaction.execute(&format!("DELETE FROM records WHERE item IN ({gap})"), [id.as_str()])?;
            transaction.execute(&format!("DELETE FROM items WHERE id IN ({gap})"), [id.as_str()])?;
            Ok(())
        })
    }

    /// Replaces an item's parsed form, when more has been learned about it.
    pub fn update_record(&self, id: ItemId, record: &Record) -> Result<()> {
        self.execute("UPDATE records SET parsed = ? WHERE item = ?", (Json(record), id.0)).map(drop)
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

    /// The person's own post that has this id, web page or alias.
    pub fn post_at(&self, address: &str) -> Result<Option<ItemId>> {
        let sql = "SELECT item FROM addresses WHERE address = ?";
        Ok(self.rows(sql, [canonical(address)], |row| row.get(0).map(ItemId))?.pop())
    }

    /// Marks as threads the replies whose parents have turned out to be the person's own posts,
    /// which an id alone does not always tell.
    pub fn recognise_threads(&self) -> Result<()> {
        let sql = "SELECT item, parsed ->> '$.value.reply.url' FROM records JOIN items ON items.id = item \
                   WHERE kind = 'post' AND new_url IS NULL AND parsed ->> '$.value.reply.to' = 'other'";
        let mut threads = Vec::new();
        for (id, address) in self.rows(sql, [], |row| Ok((ItemId(row.get(0)?), row.get::<_, String>(1)?)))? {
            if self.post_at(&address)?.is_some_and(|parent| parent != id) {
                threads.push((Json(Reply::Own { address }), id.0));
            }
        }
        self.transaction(|transaction| {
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
        let sql = format!("SELECT id FROM items WHERE outcome = ? AND kind = ? ORDER BY {order}");
        self.rows(&sql, (outcome.as_str(), kind.as_str()), |row| row.get(0).map(ItemId))
    }
}

/// Links in posts are read through a URL parser, so addresses are stored in its spelling.
fn canonical(address: &str) -> String {
    text::web_url(address).map_or_else(|| address.to_owned(), String::from)
}

pub(crate) fn add_item(transaction: &Transaction<'_>, item: &Item) -> Result<()> {
    let (record, kind) = (&item.record, item.record.kind());
    let existing: Option<(i64, bool)> = transaction
        .prepare_cached(
            "SELECT id, outcome = 'present' OR EXISTS (SELECT 1 FROM journal WHERE item = id) \
             FROM items WHERE kind = ? AND source_id = ?",
        )?
        .query_row((kind.as_str(), item.source_id.as_str()), |row| Ok((row.get(0)?, row.get(1)?)))
        .optional()?;
    let published = record.published().map(|date| date.as_millisecond());
    let pinned = record.as_post().is_some_and(|post| post.pinned);
    let search = search_text(record);
    if let Some((id, _)) = existing {
        transaction.prepare_cached("UPDATE items SET presence = 'seen' WHERE id = ?")?.execute([id])?;
    }
    let id = match existing {
        Some(_) if matches!(record, Record::Unreadable { .. }) => return Ok(()),
        Some((id, true)) => {
            add_later_version(transaction, id, item, &search)?;
            return add_addresses(transaction, id, item);
        }
        Some((id, false)) => {
            release(transaction, id)?;
            let keep_earlier = "INSERT OR IGNORE INTO other_versions SELECT item, search, raw FROM records WHERE item = ? AND search != ?";
            transaction.prepare_cached(keep_earlier)?.execute((id, &search))?;
            transaction
                .prepare_cached("UPDATE items SET published = ?, pinned = ?, bytes = ? WHERE id = ?")?
                .execute((published, pinned, item.raw.len(), id))?;
            transaction
                .prepare_cached(
                    "UPDATE items SET outcome = 'pending', cause = NULL WHERE id = ? AND cause = 'unreadable'",
                )?
                .execute([id])?;
            id
        }
        None => {
            let id = transaction
                .prepare_cached(
                    "INSERT INTO items (kind, rank, source_id, published, pinned, bytes) VALUES (?, ?, ?, ?, ?, ?)",
                )?
                .insert((kind.as_str(), kind as u8, item.source_id.as_str(), published, pinned, item.raw.len()))?;
            // No item of the person's is ever deleted, so the newest id is their number.
            if id.unsigned_abs() > limits::ITEMS {
                return Err(Error::TooManyItems);
            }
            id
        }
    };
    transaction
        .prepare_cached("INSERT OR REPLACE INTO records (item, search, parsed, raw) VALUES (?, ?, ?, ?)")?
        .execute((id, search, Json(record), &item.raw))?;
    add_addresses(transaction, id, item)?;
    add_media(transaction, id, record)
}

/// All the words of a record that a person might search for.
fn search_text(record: &Record) -> String {
    let warning = record.as_post().and_then(|post| post.warning.as_deref());
    let descriptions = record.attachments().into_iter().filter_map(|(_, file)| file.description.as_deref());
    warning.into_iter().chain(descriptions).fold(record.plain_text(), |all, more| all + "\n" + more).to_lowercase()
}

/// Keeps new words for an item that is already copied, and notes on a post that its copy is behind.
fn add_later_version(transaction: &Transaction<'_>, id: i64, item: &Item, search: &str) -> Result<()> {
    let keep = "INSERT OR IGNORE INTO other_versions SELECT item, ?2, ?3 FROM records WHERE item = ?1 AND search != ?2";
    if transaction.prepare_cached(keep)?.execute((id, search, &item.raw))? > 0 {
        let note = "UPDATE items SET outcome = 'changed', notes = json_insert(notes, '$[#]', json(?2)) \
                    WHERE id = ?1 AND kind = 'post' AND outcome IN ('copied', 'changed') AND instr(notes, ?2) = 0";
        transaction.execute(note, (id, Json(Note::from(NoteCode::EditedSince))))?;
    }
    Ok(())
}

pub(crate) fn add_addresses(transaction: &Transaction<'_>, id: i64, item: &Item) -> Result<()> {
    let Some(post) = item.record.as_post() else { return Ok(()) };
    let mut insert = transaction.prepare_cached("INSERT OR IGNORE INTO addresses (address, item) VALUES (?, ?)")?;
    for address in post.addresses().chain([item.source_id.as_str()]) {
        insert.execute((canonical(address), id))?;
    }
    Ok(())
}

fn add_media(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    let attachments = record.attachments();
    let positions: Vec<usize> = attachments.iter().map(|(position, _)| *position).collect();
    transaction
        .prepare_cached("DELETE FROM media WHERE item = ? AND position NOT IN (SELECT value FROM json_each(?))")?
        .execute((id, Json(positions)))?;
    let mut upsert = transaction.prepare_cached(
        "INSERT INTO media (item, position, location, state, bytes) VALUES (?1, ?2, ?3, ?4, ?5) \
         ON CONFLICT DO UPDATE SET location = ?3, state = ?4, bytes = ?5, hash = NULL, mime = NULL \
         WHERE state = 'gone' OR (location != ?3 AND ?4 = 'wanted')",
    )?;
    for (position, file) in attachments {
        let state = if matches!(file.location, MediaLocation::Missing { .. }) { "gone" } else { "wanted" };
        upsert.execute(params![id, position, Json(&file.location), state, file.bytes.min(limits::MEDIA_BYTES)])?;
    }
    Ok(())
}
