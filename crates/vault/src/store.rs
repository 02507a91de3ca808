//! Writes items into the catalogue, with their addresses and files.

use rehome_model::{Item, ItemId, Note, NoteCode, Record, Visibility, limits};
use rusqlite::{OptionalExtension, Transaction};

use crate::events::release;
use crate::outcomes::{last_id, settle};
use crate::prepared::Prepared;
use crate::sql::{Json, Named};
use crate::{Error, Result, Verdict, attachments, search};

/// Who has given an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Server,
    File,
}

pub(crate) fn add_item(transaction: &Transaction<'_>, item: &Item) -> Result<()> {
    store(transaction, item, &Prepared::of(item), Origin::Server)
}

pub(crate) fn store(transaction: &Transaction<'_>, item: &Item, prepared: &Prepared, origin: Origin) -> Result<()> {
    let existing: Option<(i64, bool)> = transaction
        .prepare_cached(
            "SELECT id, outcome = 'present' OR EXISTS (SELECT 1 FROM journal WHERE item = id) \
             FROM items WHERE kind = ? AND source_id = ?",
        )?
        .query_row((item.record.kind().as_str(), item.source_id.as_str()), |row| Ok((row.get(0)?, row.get(1)?)))
        .optional()?;
    let Some((id, is_at_destination)) = existing else { return store_new(transaction, &[(item, prepared)], origin) };
    transaction
        .prepare_cached("UPDATE items SET presence = 'seen', from_file = ? WHERE id = ?")?
        .execute((origin == Origin::File, id))?;
    if matches!(item.record, Record::Unreadable { .. }) {
        return Ok(());
    }
    if !is_at_destination {
        return replace(transaction, id, item, prepared);
    }
    add_later_version(transaction, id, item, &prepared.words)?;
    attachments::follow_moved_files(transaction, id, &item.record)?;
    if let Some(post) = item.record.as_post() {
        narrow_audience(transaction, id, post.visibility)?;
    }
    add_addresses(transaction, id, item, &prepared.names)
}

/// Stores items that differ from one another, and from all that are in the catalogue.
pub(crate) fn store_new(transaction: &Transaction<'_>, items: &[(&Item, &Prepared)], origin: Origin) -> Result<()> {
    let first = last_id(transaction)? + 1;
    // No item of the person's is ever deleted, so the newest id is their number.
    if first.unsigned_abs() - 1 + items.len() as u64 > limits::ITEMS {
        return Err(Error::TooManyItems);
    }
    let rows = Vec::from_iter(items.iter().map(|(item, _)| {
        let kind = item.record.kind();
        (kind.as_str(), kind as u8, item.source_id.as_str(), summary(item))
    }));
    // One statement for all: for each one that runs a trigger, SQLite copies aside every page that it touches.
    transaction
        .prepare_cached(
            "INSERT INTO items (id, kind, rank, source_id, published, pinned, bytes, visibility, from_file) \
             SELECT ?1 + key, value ->> 0, value ->> 1, value ->> 2, \
             value ->> '$[3][0]', value ->> '$[3][1]', value ->> '$[3][2]', value ->> '$[3][3]', ?2 FROM jsonb_each(?3)",
        )?
        .execute((first, origin == Origin::File, Json(rows)))?;
    (first..).zip(items).try_for_each(|(id, (item, prepared))| {
        search::add(transaction, id)?;
        add_record(transaction, id, item, prepared)?;
        attachments::add(transaction, id, &item.record)
    })
}

/// The columns of `items` that follow the record: `published`, `pinned`, `bytes` and `visibility`.
fn summary(item: &Item) -> (Option<i64>, bool, usize, Option<&'static str>) {
    let (published, post) = (item.record.published().map(|date| date.as_millisecond()), item.record.as_post());
    (published, post.is_some_and(|post| post.pinned), item.raw.len(), post.map(|post| post.visibility.as_str()))
}

fn replace(transaction: &Transaction<'_>, id: i64, item: &Item, prepared: &Prepared) -> Result<()> {
    let (words, (published, pinned, bytes, visibility)) = (&prepared.words, summary(item));
    release(transaction, id)?;
    let keep_earlier =
        "INSERT OR IGNORE INTO other_versions SELECT item, search, raw FROM records WHERE item = ? AND search != ?";
    transaction.prepare_cached(keep_earlier)?.execute((id, words))?;
    let same = "SELECT 1 FROM items JOIN records ON item = id WHERE id = ? AND search = ? AND published IS ?";
    if !transaction.prepare_cached(same)?.exists((id, words, published))? {
        search::remove(transaction, id)?;
        search::add(transaction, id)?;
    }
    attachments::update(transaction, id, item)?;
    transaction
        .prepare_cached("UPDATE items SET published = ?, pinned = ?, bytes = ?, visibility = ? WHERE id = ?")?
        .execute((published, pinned, bytes, visibility, id))?;
    transaction
        .prepare_cached("UPDATE items SET outcome = 'pending', cause = NULL WHERE id = ? AND cause = 'unreadable'")?
        .execute([id])?;
    transaction.prepare_cached("DELETE FROM records WHERE item = ?")?.execute([id])?;
    add_record(transaction, id, item, prepared)
}

fn add_record(transaction: &Transaction<'_>, id: i64, item: &Item, prepared: &Prepared) -> Result<()> {
    // Not REPLACE, which copies the pages that it touches even when there is nothing to replace.
    let insert = "INSERT INTO records (item, search, parsed, raw) VALUES (?, ?, ?, ?)";
    transaction.prepare_cached(insert)?.execute((id, &prepared.words, Json(&item.record), &item.raw))?;
    add_addresses(transaction, id, item, &prepared.names)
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
    // Whatever the person accepted about its copy, they have not accepted this.
    transaction
        .execute("UPDATE items SET visibility = ?, skipped = skipped AND new_url IS NULL WHERE id = ?", values)?;
    transaction
        .execute("UPDATE records SET parsed = json_set(parsed, '$.value.visibility', ?) WHERE item = ?", values)?;
    let copied = "SELECT notes FROM items WHERE id = ? AND outcome IN ('copied', 'changed')";
    if let Some(Json::<Vec<Note>>(notes)) = transaction.query_row(copied, [id], |row| row.get(0)).optional()? {
        settle(transaction, ItemId(id), &Verdict::failed(NoteCode::NarrowedSince).and(notes))?;
    }
    Ok(())
}

/// Makes a post known by its [`names`](crate::prepared::names).
pub(crate) fn add_addresses(transaction: &Transaction<'_>, id: i64, item: &Item, names: &[String]) -> Result<()> {
    let mut insert = transaction.prepare_cached("INSERT OR IGNORE INTO addresses (address, item) VALUES (?, ?)")?;
    let addresses = if item.record.as_post().is_some() { names } else { &[] };
    addresses.iter().try_for_each(|address| Ok(insert.execute((address, id)).map(drop)?))
}
