//! Which files the items have, and which of them are in the vault.

use rehome_model::{ItemId, Kind, MediaHash, MediaLocation, Outcome};
use rusqlite::{Row, params};

use crate::sql::{Json, Named};
use crate::{Result, StoredFile, Vault, attachments};

/// One of an item's files.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Media {
    /// Its place among the item's attachments.
    pub position: usize,
    /// Where it comes from.
    pub location: MediaLocation,
    /// Whether it is here.
    pub state: MediaState,
}

/// Whether a file is in the vault.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MediaState {
    /// Not yet.
    Wanted,
    /// Yes.
    Saved(StoredFile),
    /// No, and the source no longer has it.
    Gone,
}

/// How the destination took a file, where it did not simply take it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UploadResult {
    /// It took only a smaller version.
    Scaled,
    /// It would not take it.
    Refused,
}

/// What has happened to one of an item's files, beyond being fetched.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct MediaHistory {
    /// How its last upload went.
    pub upload: Option<UploadResult>,
    /// Whether the person chose to go on without it.
    pub written_off: bool,
    /// Where a newer version of the item says that it is. The saved file stands until that is fetched.
    pub replacement: Option<MediaLocation>,
}

/// The files of the items of one kind that have one outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MediaTotals {
    /// The items' kind.
    pub kind: Kind,
    /// The items' outcome.
    pub outcome: Outcome,
    /// Files in the vault.
    pub saved: u64,
    /// Files that are gone.
    pub gone: u64,
    /// Files still to fetch.
    pub wanted: u64,
    /// Of those, how many are on the web, where sizes are estimates.
    pub wanted_from_web: u64,
    /// The size of the saved files.
    pub saved_bytes: u64,
    /// The size of the files still to fetch.
    pub wanted_bytes: u64,
}

impl Vault {
    /// An item's files, in order.
    pub fn media(&self, item: ItemId) -> Result<Vec<Media>> {
        let sql = "SELECT position, location, state, hash, mime, bytes FROM media WHERE item = ? ORDER BY position";
        self.rows(sql, [item.0], media_from_row)
    }

    /// Records whether a file is in the vault.
    pub fn set_media_state(&self, item: ItemId, position: usize, state: &MediaState) -> Result<()> {
        let (name, file) = match state {
            MediaState::Wanted => ("wanted", None),
            MediaState::Saved(file) => ("saved", Some(file)),
            MediaState::Gone => ("gone", None),
        };
        let (hash, mime, bytes) = (file.map(|it| it.hash.as_str()), file.map(|it| &it.mime), file.map(|it| it.bytes));
        let sql = "UPDATE media SET state = ?, hash = ?, mime = ?, bytes = coalesce(?, bytes) WHERE item = ? AND position = ?";
        self.execute(sql, params![name, hash, mime, bytes, item.0, position]).map(drop)
    }

    /// What has happened to one file.
    pub fn media_history(&self, item: ItemId, position: usize) -> Result<MediaHistory> {
        let sql = "SELECT upload, written_off, replacement FROM media WHERE item = ? AND position = ?";
        let mut rows = self.rows(sql, (item.0, position), |row| {
            let upload = match row.get::<_, Option<String>>(0)?.as_deref() {
                Some("scaled") => Some(UploadResult::Scaled),
                Some(_) => Some(UploadResult::Refused),
                None => None,
            };
            let replacement = row.get::<_, Option<Json<_>>>(2)?.map(|json| json.0);
            Ok(MediaHistory { upload, written_off: row.get(1)?, replacement })
        })?;
        Ok(rows.pop().unwrap_or_default())
    }

    /// Records how the destination took a file.
    pub fn set_upload_result(&self, item: ItemId, position: usize, result: Option<UploadResult>) -> Result<()> {
        let name = result.map(|result| if result == UploadResult::Scaled { "scaled" } else { "refused" });
        let sql = "UPDATE media SET upload = ?1 WHERE item = ?2 AND position = ?3 AND upload IS NOT ?1";
        self.execute(sql, (name, item.0, position)).map(drop)
    }

    /// Has an item's files tried again, although the person once chose to go on without them.
    pub fn reopen_media(&self, item: ItemId) -> Result<()> {
        self.execute("UPDATE media SET written_off = 0, upload = NULL WHERE item = ?", [item.0]).map(drop)
    }

    /// Ends the wait for a saved file's replacement: with the new file, or with none if that is gone.
    pub fn replace_media(&self, item: ItemId, position: usize, file: Option<&StoredFile>) -> Result<()> {
        self.transaction(|transaction| {
            if let Some(file) = file {
                attachments::remember(transaction, item.0, position)?;
                let sql = "UPDATE media SET state = 'saved', hash = ?, mime = ?, bytes = ?, location = replacement \
                           WHERE item = ? AND position = ? AND replacement IS NOT NULL";
                transaction.execute(sql, params![file.hash.as_str(), file.mime, file.bytes, item.0, position])?;
            }
            transaction
                .execute("UPDATE media SET replacement = NULL WHERE item = ? AND position = ?", (item.0, position))?;
            Ok(())
        })
    }

    /// The items that have a file which their server said was gone, or that the person gave up waiting for.
    pub fn items_with_gone_media(&self) -> Result<Vec<ItemId>> {
        let sql = "SELECT DISTINCT item FROM media WHERE state = 'gone' AND location ->> 'in' = 'web'";
        self.rows(sql, [], |row| row.get(0).map(ItemId))
    }

    /// The items that still have files to fetch, other than those that failed.
    pub fn items_wanting_media(&self) -> Result<Vec<ItemId>> {
        let sql = "SELECT id FROM items WHERE outcome != 'failed' AND id IN \
                   (SELECT item FROM media WHERE state = 'wanted' UNION SELECT item FROM media WHERE replacement IS NOT NULL) \
                   ORDER BY published DESC";
        self.rows(sql, [], |row| row.get(0).map(ItemId))
    }

    /// Every file that has been saved, with its item and position.
    pub fn saved_media(&self) -> Result<Vec<(ItemId, Media)>> {
        let sql = "SELECT position, location, state, hash, mime, bytes, item FROM media WHERE state = 'saved'";
        self.rows(sql, [], |row| Ok((ItemId(row.get(6)?), media_from_row(row)?)))
    }

    /// Counts and sizes of files.
    pub fn media_totals(&self) -> Result<Vec<MediaTotals>> {
        let sql = "SELECT kind, outcome, sum(count * (state = 'saved')), sum(count * (state = 'gone')), \
                   sum(count * (state = 'wanted')), sum(count * (state = 'wanted' AND on_web)), \
                   sum(bytes * (state = 'saved')), sum(bytes * (state = 'wanted')) \
                   FROM media_tallies WHERE count > 0 GROUP BY kind, outcome";
        self.rows(sql, [], |row| {
            Ok(MediaTotals {
                kind: row.get::<_, Named<_>>(0)?.0,
                outcome: row.get::<_, Named<_>>(1)?.0,
                saved: row.get(2)?,
                gone: row.get(3)?,
                wanted: row.get(4)?,
                wanted_from_web: row.get(5)?,
                saved_bytes: row.get(6)?,
                wanted_bytes: row.get(7)?,
            })
        })
    }
}

fn media_from_row(row: &Row<'_>) -> rusqlite::Result<Media> {
    let state = match row.get::<_, String>(2)?.as_str() {
        "saved" => {
            let hash = MediaHash::new(row.get::<_, String>(3)?);
            MediaState::Saved(StoredFile { hash, mime: row.get(4)?, bytes: row.get(5)? })
        }
        "gone" => MediaState::Gone,
        _ => MediaState::Wanted,
    };
    Ok(Media { position: row.get(0)?, location: row.get::<_, Json<_>>(1)?.0, state })
}
