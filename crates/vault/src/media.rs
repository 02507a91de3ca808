//! Which files the items have, and which of them are in the vault.

use rehome_model::{ItemId, Kind, MediaHash, MediaLocation, Outcome};
use rusqlite::{Row, params};

use crate::sql::{Json, Named};
use crate::{Result, StoredFile, Vault};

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

    /// The items that still have files to fetch, other than those that failed.
    pub fn items_wanting_media(&self) -> Result<Vec<ItemId>> {
        let sql = "SELECT id FROM items WHERE outcome != 'failed' AND id IN (SELECT item FROM media WHERE state = 'wanted') ORDER BY published DESC";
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
