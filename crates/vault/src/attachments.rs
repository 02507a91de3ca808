//! Keeps an item's rows of files in step with its record.
//!
//! A saved file is never forgotten. It stays in use until its replacement is saved, and one that an
//! edit has removed is remembered among the item's earlier files.

use rehome_model::{Attachment, Item, MediaLocation, Record, limits};
use rusqlite::{OptionalExtension, Transaction, params};
use serde_json::Value;

use crate::Result;
use crate::sql::Json;

struct Row {
    position: usize,
    location: MediaLocation,
    is_saved: bool,
    is_gone: bool,
    written_off: bool,
}

/// Adds the files of a new item.
pub(crate) fn add(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    record.attachments().into_iter().try_for_each(|(position, file)| insert(transaction, id, position, file))
}

/// Takes in the files of a newer version, before that replaces the stored record.
pub(crate) fn update(transaction: &Transaction<'_>, id: i64, item: &Item) -> Result<()> {
    let (rows, mut files) = (rows_of(transaction, id)?, item.record.attachments());
    for row in rows {
        let index = files.iter().position(|(position, _)| *position == row.position);
        match index {
            Some(index) if carry_over(transaction, id, item, &row, files[index].1)? => drop(files.remove(index)),
            _ => {
                remember(transaction, id, row.position)?;
                transaction.execute("DELETE FROM media WHERE item = ? AND position = ?", (id, row.position))?;
            }
        }
    }
    for (position, file) in files {
        insert(transaction, id, position, file)?;
        // An edit may only have moved it, or one answer may have left it out.
        let restore = "UPDATE media SET state = 'saved', hash = earlier.hash, mime = earlier.mime, bytes = earlier.bytes \
                       FROM earlier_media AS earlier WHERE media.item = ?1 AND position = ?2 \
                       AND earlier.item = ?1 AND earlier.location = media.location";
        transaction.prepare_cached(restore)?.execute((id, position))?;
    }
    Ok(())
}

/// For an item whose record stays as it was copied: notes where its files are now, should they be needed again.
pub(crate) fn follow_moved_files(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    let files = record.attachments();
    for row in if files.is_empty() { Vec::new() } else { rows_of(transaction, id)? } {
        let has_moved = |file: &&Attachment| file.location != row.location && is_same_on_the_web(&row, file);
        if let Some(file) = files.iter().map(|(_, file)| *file).find(has_moved) {
            set_location(transaction, id, row.position, &file.location)?;
        }
    }
    Ok(())
}

/// Keeps a saved file among the item's earlier ones.
pub(crate) fn remember(transaction: &Transaction<'_>, id: i64, position: usize) -> Result<()> {
    let sql = "INSERT OR IGNORE INTO earlier_media SELECT item, location, hash, mime, bytes FROM media \
               WHERE item = ? AND position = ? AND state = 'saved'";
    Ok(transaction.prepare_cached(sql)?.execute((id, position)).map(drop)?)
}

/// Lets a row stand for the file that is now in its place, if it can.
fn carry_over(transaction: &Transaction<'_>, id: i64, item: &Item, row: &Row, file: &Attachment) -> Result<bool> {
    let has_its_name = row.location.is_same_file(&file.location);
    // A file that was gone is wanted again.
    if row.is_gone && !(row.written_off && has_its_name) {
        return Ok(false);
    }
    // The person's own copy of a server's file stays in use.
    let is_lent = has_its_name
        && matches!((&row.location, &file.location), (MediaLocation::Archive { .. }, MediaLocation::Web { .. }));
    if row.location == file.location || is_lent {
        set_location(transaction, id, row.position, &row.location)?;
        return Ok(true);
    }
    let is_edited = is_edited(transaction, id, item)?;
    // The author took that picture away, so it must not go out in place of the new one.
    if is_edited && !has_its_name {
        return Ok(false);
    }
    if matches!(file.location, MediaLocation::Missing { .. }) {
        return Ok(true);
    }
    // Only an edit changes a post's files, so this is a new host or a new signature.
    if row.is_gone || (!is_edited && item.record.as_post().is_some() && is_same_on_the_web(row, file)) {
        set_location(transaction, id, row.position, &file.location)?;
        return Ok(true);
    }
    if row.is_saved {
        let sql = "UPDATE media SET replacement = ? WHERE item = ? AND position = ?";
        transaction.execute(sql, (Json(&file.location), id, row.position))?;
    }
    Ok(row.is_saved)
}

fn is_same_on_the_web(row: &Row, file: &Attachment) -> bool {
    matches!((&row.location, &file.location), (MediaLocation::Web { .. }, MediaLocation::Web { .. }))
        && row.location.is_same_file(&file.location)
}

/// Whether this version says that it was edited at another time than the stored one says.
fn is_edited(transaction: &Transaction<'_>, id: i64, item: &Item) -> Result<bool> {
    let edited_at = |raw: &str| {
        let record: Value = serde_json::from_str(raw).ok()?;
        ["/edited_at", "/updated", "/object/updated"]
            .iter()
            .find_map(|path| Some(record.pointer(path)?.as_str()?.to_owned()))
    };
    let mut select = transaction.prepare_cached("SELECT raw FROM records WHERE item = ?")?;
    let stored: Option<String> = select.query_row([id], |row| row.get(0)).optional()?;
    Ok(item.record.as_post().is_some() && stored.and_then(|raw| edited_at(&raw)) != edited_at(&item.raw))
}

fn rows_of(transaction: &Transaction<'_>, id: i64) -> Result<Vec<Row>> {
    let sql = "SELECT position, location, state = 'saved', state = 'gone', written_off FROM media WHERE item = ?";
    let mut select = transaction.prepare_cached(sql)?;
    let rows = select.query_map([id], |row| {
        Ok(Row {
            position: row.get(0)?,
            location: row.get::<_, Json<_>>(1)?.0,
            is_saved: row.get(2)?,
            is_gone: row.get(3)?,
            written_off: row.get(4)?,
        })
    })?;
    Ok(rows.collect::<rusqlite::Result<_>>()?)
}

fn insert(transaction: &Transaction<'_>, id: i64, position: usize, file: &Attachment) -> Result<()> {
    let state = if matches!(file.location, MediaLocation::Missing { .. }) { "gone" } else { "wanted" };
    transaction
        .prepare_cached("INSERT INTO media (item, position, location, state, bytes) VALUES (?, ?, ?, ?, ?)")?
        .execute(params![id, position, Json(&file.location), state, file.bytes.min(limits::MEDIA_BYTES)])?;
    Ok(())
}

fn set_location(transaction: &Transaction<'_>, id: i64, position: usize, location: &MediaLocation) -> Result<()> {
    let sql = "UPDATE media SET location = ?1, replacement = NULL WHERE item = ?2 AND position = ?3 \
               AND (location != ?1 OR replacement IS NOT NULL)";
    Ok(transaction.prepare_cached(sql)?.execute((Json(location), id, position)).map(drop)?)
}
