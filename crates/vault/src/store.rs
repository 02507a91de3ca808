//! Writes one item into the catalogue, with its addresses and files.

use rehome_model::{Item, ItemId, MediaLocation, Note, NoteCode, Record, Visibility, limits, text};
use rusqlite::{OptionalExtension, Transaction, params};

use crate::events::release;
use crate::outcomes::settle;
use crate::sql::{Json, Named};
use crate::{Error, Result, Verdict, search};

/// Links in posts are read through a URL parser, so addresses are stored in its spelling.
pub(crate) fn canonical(address: &str) -> String {
    text::web_url(address).map_or_else(|| address.to_owned(), String::from)
}

/// Who has given an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Server,
    File,
}

/// An item from the person's files, made ready to store. That takes a while and needs no vault, so
/// one thread can do it while another writes.
#[derive(Debug)]
pub struct FileItem {
    pub(crate) item: Item,
    pub(crate) words: String,
}

impl From<Item> for FileItem {
    fn from(item: Item) -> Self {
        Self { words: search_text(&item.record), item }
    }
}

pub(crate) fn add_item(transaction: &Transaction<'_>, item: &Item) -> Result<()> {
    store(transaction, item, &search_text(&item.record), Origin::Server)
}

/// `words` is the item's [`search_text`].
pub(crate) fn store(transaction: &Transaction<'_>, item: &Item, words: &str, origin: Origin) -> Result<()> {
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
    let visibility = record.as_post().map(|post| post.visibility.as_str());
    let from_file = origin == Origin::File;
    if let Some((id, _)) = existing {
        transaction
            .prepare_cached("UPDATE items SET presence = 'seen', from_file = ? WHERE id = ?")?
            .execute((from_file, id))?;
    }
    let id = match existing {
        Some(_) if matches!(record, Record::Unreadable { .. }) => return Ok(()),
        Some((id, true)) => {
            add_later_version(transaction, id, item, words)?;
            if let Some(post) = record.as_post() {
                narrow_audience(transaction, id, post.visibility)?;
            }
            return add_addresses(transaction, id, item);
        }
        Some((id, false)) => {
            release(transaction, id)?;
            let keep_earlier = "INSERT OR IGNORE INTO other_versions SELECT item, search, raw FROM records WHERE item = ? AND search != ?";
            transaction.prepare_cached(keep_earlier)?.execute((id, words))?;
            let same = "SELECT 1 FROM items JOIN records ON item = id WHERE id = ? AND search = ? AND published IS ?";
            if !transaction.prepare_cached(same)?.exists((id, words, published))? {
                search::remove(transaction, id)?;
                search::add(transaction, id)?;
            }
            drop_other_media(transaction, id, record)?;
            transaction
                .prepare_cached("UPDATE items SET published = ?, pinned = ?, bytes = ?, visibility = ? WHERE id = ?")?
                .execute((published, pinned, item.raw.len(), visibility, id))?;
            transaction
                .prepare_cached(
                    "UPDATE items SET outcome = 'pending', cause = NULL WHERE id = ? AND cause = 'unreadable'",
                )?
                .execute([id])?;
            transaction.prepare_cached("DELETE FROM records WHERE item = ?")?.execute([id])?;
            id
        }
        None => {
            // Any failure ends the whole transaction. OR FAIL spares SQLite from preparing to undo this statement alone.
            let id = transaction
                .prepare_cached(
                    "INSERT OR FAIL INTO items (kind, rank, source_id, published, pinned, bytes, visibility, from_file) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                )?
                .insert((kind.as_str(), kind as u8, item.source_id.as_str(), published, pinned, item.raw.len(), visibility, from_file))?;
            // No item of the person's is ever deleted, so the newest id is their number.
            if id.unsigned_abs() > limits::ITEMS {
                return Err(Error::TooManyItems);
            }
            search::add(transaction, id)?;
            id
        }
    };
    // Not REPLACE, which copies the pages that it touches even when there is nothing to replace.
    transaction.prepare_cached("INSERT INTO records (item, search, parsed, raw) VALUES (?, ?, ?, ?)")?.execute((
        id,
        words,
        Json(record),
        &item.raw,
    ))?;
    add_addresses(transaction, id, item)?;
    add_media(transaction, id, record)
}

/// All the words of a record that a person might search for.
fn search_text(record: &Record) -> String {
    let warning = record.as_post().and_then(|post| post.warning.as_deref());
    let descriptions = record.attachments().into_iter().filter_map(|(_, file)| file.description.as_deref());
    warning.into_iter().chain(descriptions).fold(record.plain_text(), |all, more| all + "\n" + more).to_lowercase()
}

/// Keeps an item's other words beside those in use. Returns whether they were new.
pub(crate) fn keep_other_version(transaction: &Transaction<'_>, id: i64, item: &Item, words: &str) -> Result<bool> {
    let keep = "INSERT OR IGNORE INTO other_versions SELECT item, ?2, ?3 FROM records WHERE item = ?1 AND search != ?2";
    Ok(transaction.prepare_cached(keep)?.execute((id, words, &item.raw))? > 0)
}

/// Keeps new words for an item that is already copied, and notes on a post that its copy is behind.
fn add_later_version(transaction: &Transaction<'_>, id: i64, item: &Item, words: &str) -> Result<()> {
    if keep_other_version(transaction, id, item, words)? {
        let note = "UPDATE items SET outcome = 'changed', notes = json_insert(notes, '$[#]', json(?2)) \
                    WHERE id = ?1 AND kind = 'post' AND outcome IN ('copied', 'changed') AND instr(notes, ?2) = 0";
        transaction.execute(note, (id, Json(Note::from(NoteCode::EditedSince))))?;
    }
    Ok(())
}

/// Makes a post at least this private. If it has been copied, that is a problem for the person to see.
pub(crate) fn narrow_audience(transaction: &Transaction<'_>, id: i64, visibility: Visibility) -> Result<()> {
    let mut stored = transaction.prepare_cached("SELECT visibility FROM items WHERE id = ?")?;
    let stored: Option<Named<Visibility>> = stored.query_row([id], |row| row.get(0))?;
    if stored.is_none_or(|stored| stored.0 >= visibility) {
        return Ok(());
    }
    let values = (visibility.as_str(), id);
    transaction.execute("UPDATE items SET visibility = ? WHERE id = ?", values)?;
    transaction
        .execute("UPDATE records SET parsed = json_set(parsed, '$.value.visibility', ?) WHERE item = ?", values)?;
    let copied = "SELECT notes FROM items WHERE id = ? AND outcome IN ('copied', 'changed')";
    if let Some(Json::<Vec<Note>>(notes)) = transaction.query_row(copied, [id], |row| row.get(0)).optional()? {
        transaction.execute("UPDATE items SET skipped = 0 WHERE id = ?", [id])?;
        settle(transaction, ItemId(id), &Verdict::failed(NoteCode::NarrowedSince).and(notes))?;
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

/// Forgets the files that an earlier version had, and this one does not.
fn drop_other_media(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    let positions: Vec<usize> = record.attachments().iter().map(|(position, _)| *position).collect();
    transaction
        .prepare_cached("DELETE FROM media WHERE item = ? AND position NOT IN (SELECT value FROM json_each(?))")?
        .execute((id, Json(positions)))?;
    Ok(())
}

fn add_media(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    let attachments = record.attachments();
    if attachments.is_empty() {
        return Ok(());
    }
    let mut upsert = transaction.prepare_cached(
        "INSERT INTO media (item, position, location, state, bytes) VALUES (?1, ?2, ?3, ?4, ?5) \
         ON CONFLICT DO UPDATE SET location = ?3, state = ?4, bytes = ?5, hash = NULL, mime = NULL \
         WHERE state = 'gone' OR (location != ?3 AND ?4 = 'wanted')",
    )?;
    let mut lent = transaction.prepare_cached(
        "SELECT location FROM media WHERE item = ? AND position = ? AND state != 'gone' AND location ->> 'in' = 'archive'",
    )?;
    for (position, file) in attachments {
        // The person's own copy of a server's file stays in use.
        if matches!(file.location, MediaLocation::Web { .. })
            && let Some(Json::<MediaLocation>(at_hand)) = lent.query_row((id, position), |row| row.get(0)).optional()?
            && at_hand.is_same_file(&file.location)
        {
            continue;
        }
        let state = if matches!(file.location, MediaLocation::Missing { .. }) { "gone" } else { "wanted" };
        upsert.execute(params![id, position, Json(&file.location), state, file.bytes.min(limits::MEDIA_BYTES)])?;
    }
    Ok(())
}
