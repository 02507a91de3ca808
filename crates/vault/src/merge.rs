//! Merges what the person's files hold into the catalogue.
//!
//! The first account of an item stands: the server's, or else the best file's. A later one can
//! only lend it a file that it lacks, or narrow an audience that no server has vouched for.

use std::collections::HashSet;

use rehome_model::activity_streams::edited_at;
use rehome_model::{Item, ItemId, Kind, MediaLocation, Note, NoteCode, Record, SourceId, Visibility};
use rusqlite::{OptionalExtension, Transaction};

use crate::prepared::{FileItem, Prepared, canonical};
use crate::sql::{Json, Named};
use crate::store::{Origin, add_addresses, keep_other_version, narrow_audience, store, store_new};
use crate::{Result, Vault};

struct Existing {
    id: i64,
    source_id: SourceId,
    from_file: bool,
    /// Whether this reading has already given it.
    is_seen: bool,
    is_unreadable: bool,
    visibility: Option<Visibility>,
}

/// A file that an item from the person's files names, but that they do not hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MissingMedia {
    /// Its item.
    pub item: ItemId,
    /// That item's id at the source.
    pub source_id: SourceId,
    /// Its place among the item's attachments.
    pub position: usize,
    /// How the item refers to it.
    pub reference: String,
}

impl Vault {
    /// Adds items from files, all or none. After a power cut they may have to be read again.
    pub fn add_file_items(&self, items: &[FileItem]) -> Result<()> {
        self.bulk_transaction(|transaction| {
            let mut newcomers = Newcomers::default();
            for FileItem { item, prepared } in items {
                if newcomers.share_a_name_with(prepared) {
                    newcomers.store(transaction)?;
                }
                match find(transaction, item)? {
                    Some(existing) => merge(transaction, &existing, item, prepared)?,
                    None => newcomers.add(item, prepared),
                }
            }
            newcomers.store(transaction)
        })
    }

    /// Lists of different ages may have one account both followed and blocked. The server's word
    /// stands; between two files, the block does. The other item is only kept.
    pub fn settle_contradictions(&self) -> Result<()> {
        let sql = "UPDATE items SET outcome = 'kept', skipped = 1, notes = ? \
                   WHERE kind IN ('follow', 'block') AND from_file AND outcome IN ('pending', 'kept') AND presence != 'gone' \
                   AND NOT EXISTS (SELECT 1 FROM journal WHERE item = items.id) \
                   AND EXISTS (SELECT 1 FROM items AS other WHERE other.kind = iif(items.kind = 'follow', 'block', 'follow') \
                   AND other.source_id = items.source_id AND other.presence != 'gone' AND (other.kind = 'block' OR NOT other.from_file))";
        self.execute(sql, [Json([Note::from(NoteCode::FollowedAndBlocked)])]).map(drop)
    }

    /// When the files cannot be read again: what they gave still stands.
    pub fn confirm_file_items(&self) -> Result<()> {
        self.execute("UPDATE items SET presence = 'seen' WHERE from_file AND presence = 'unconfirmed'", []).map(drop)
    }

    /// The posts that only files have given, other than those that are never published.
    pub fn posts_only_in_files(&self) -> Result<u64> {
        let sql = "SELECT coalesce(sum(count), 0) FROM item_tallies \
                   WHERE from_file AND visibility IN ('public', 'unlisted', 'followers')";
        Ok(self.connection().query_row(sql, [], |row| row.get(0))?)
    }

    /// The missing files that have not been had from elsewhere.
    pub fn missing_media(&self) -> Result<Vec<MissingMedia>> {
        let sql = "SELECT item, source_id, position, location ->> 'reference' FROM media JOIN items ON items.id = item \
                   WHERE from_file AND state != 'saved' AND location ->> 'in' = 'missing'";
        self.rows(sql, [], |row| {
            let source_id = SourceId::new(row.get::<_, String>(1)?);
            Ok(MissingMedia { item: ItemId(row.get(0)?), source_id, position: row.get(2)?, reference: row.get(3)? })
        })
    }

    /// Marks missing files as still to be fetched, or as gone.
    pub fn want_media(&self, media: &[MissingMedia], wanted: bool) -> Result<()> {
        self.transaction(|transaction| {
            let mut update = transaction
                .prepare("UPDATE media SET state = iif(?, 'wanted', 'gone') WHERE item = ? AND position = ?")?;
            media.iter().try_for_each(|it| Ok(update.execute((wanted, it.item.0, it.position)).map(drop)?))
        })
    }
}

/// New items that wait to be stored together, which is much faster. The catalogue cannot find them
/// yet, so they go in before any item that may be one of them.
#[derive(Default)]
struct Newcomers<'a> {
    items: Vec<(&'a Item, &'a Prepared)>,
    names: HashSet<&'a str>,
}

impl<'a> Newcomers<'a> {
    fn add(&mut self, item: &'a Item, prepared: &'a Prepared) {
        self.items.push((item, prepared));
        self.names.extend(prepared.names.iter().map(String::as_str));
    }

    fn share_a_name_with(&self, other: &Prepared) -> bool {
        other.names.iter().any(|name| self.names.contains(name.as_str()))
    }

    fn store(&mut self, transaction: &Transaction<'_>) -> Result<()> {
        store_new(transaction, &std::mem::take(self).items, Origin::File)
    }
}

fn merge(transaction: &Transaction<'_>, existing: &Existing, item: &Item, prepared: &Prepared) -> Result<()> {
    let is_first_again = existing.from_file && !existing.is_seen;
    let is_readable = !matches!(item.record, Record::Unreadable { .. });
    let is_better = is_readable
        && (existing.is_unreadable || (existing.from_file && is_later_edit(transaction, existing.id, item)?));
    if existing.source_id == item.source_id && (is_first_again || is_better) {
        store(transaction, item, prepared, Origin::File)?;
    } else if is_readable {
        keep_other_version(transaction, existing.id, item, &prepared.words)?;
        add_addresses(transaction, existing.id, item, &prepared.names)?;
        lend_media(transaction, existing.id, &item.record)?;
    }
    let audiences = existing.visibility.zip(item.record.as_post().map(|post| post.visibility));
    match audiences.filter(|(one, other)| existing.from_file && one != other) {
        Some((one, other)) => narrow_audience(transaction, existing.id, one.max(other)),
        None => Ok(()),
    }
}

/// The archive with the newest post need not be the newest archive: that post may have been deleted since.
fn is_later_edit(transaction: &Transaction<'_>, id: i64, item: &Item) -> Result<bool> {
    let Some(date) = edited_at(&item.raw) else {
        return Ok(false);
    };
    let stored: String =
        transaction.prepare_cached("SELECT raw FROM records WHERE item = ?")?.query_row([id], |row| row.get(0))?;
    Ok(edited_at(&stored).is_none_or(|earlier| earlier < date))
}

/// A post may also be known by an alias, or by an address that it had before an earlier move.
fn find(transaction: &Transaction<'_>, item: &Item) -> Result<Option<Existing>> {
    let post = item.record.as_post();
    let other_names =
        post.into_iter().flat_map(|post| post.aliases.iter().chain(post.previously.iter().map(|crumb| &crumb.id)));
    for name in [item.source_id.as_str()].into_iter().chain(other_names.map(String::as_str)) {
        if let Some(existing) = find_as(transaction, item.record.kind(), name)? {
            return Ok(Some(existing));
        }
    }
    Ok(None)
}

fn find_as(transaction: &Transaction<'_>, kind: Kind, name: &str) -> Result<Option<Existing>> {
    let sql = "SELECT id, source_id, from_file, presence = 'seen', parsed LIKE '{\"type\":\"unreadable\"%', visibility \
               FROM items JOIN records ON item = id \
               WHERE id = coalesce((SELECT id FROM items WHERE kind = ?1 AND source_id = ?2), (SELECT item FROM addresses WHERE address = ?3))";
    let address = (kind == Kind::Post).then(|| canonical(name));
    let found = transaction.prepare_cached(sql)?.query_row((kind.as_str(), name, address), |row| {
        Ok(Existing {
            id: row.get(0)?,
            source_id: SourceId::new(row.get::<_, String>(1)?),
            from_file: row.get(2)?,
            is_seen: row.get(3)?,
            is_unreadable: row.get(4)?,
            visibility: row.get::<_, Option<Named<_>>>(5)?.map(|named| named.0),
        })
    });
    Ok(found.optional()?)
}

/// A file on this computer is better than one on a server that may have lost it. It must have the
/// same name, since an edit may have put another picture in its place.
fn lend_media(transaction: &Transaction<'_>, id: i64, record: &Record) -> Result<()> {
    let at_hand: Vec<_> = record
        .attachments()
        .into_iter()
        .filter(|(_, file)| matches!(file.location, MediaLocation::Archive { .. }))
        .collect();
    if at_hand.is_empty() {
        return Ok(());
    }
    let mut select = transaction.prepare_cached(
        "SELECT position, location FROM media WHERE item = ? AND state != 'saved' AND location ->> 'in' != 'archive'",
    )?;
    let lacking =
        select.query_map([id], |row| Ok((row.get::<_, usize>(0)?, row.get::<_, Json<MediaLocation>>(1)?.0)))?;
    for (position, location) in lacking.collect::<rusqlite::Result<Vec<_>>>()? {
        if let Some((_, file)) = at_hand.iter().find(|(_, file)| file.location.is_same_file(&location)) {
            let lend = "UPDATE media SET location = ?, state = 'wanted', bytes = ? WHERE item = ? AND position = ?";
            transaction.prepare_cached(lend)?.execute((Json(&file.location), file.bytes, id, position))?;
        }
    }
    Ok(())
}
