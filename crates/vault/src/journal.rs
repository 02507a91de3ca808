//! The journal of writes to the destination.
//!
//! An entry is committed before its request is sent, and completed after the answer. One that
//! was sent but never completed may or may not have arrived, and must be looked for before it is
//! sent again. Cancel works from the journal alone.

use jiff::Timestamp;
use rehome_model::{Draft, ItemId, Kind, NoteCode, ProfileSetting, RemoteId, RemotePost, Setting, SettingKind};
use rusqlite::{Connection, Row, params};
use serde::{Deserialize, Serialize};

use crate::outcomes::settle;
use crate::sql::{Json, Named};
use crate::{Result, StoredFile, Vault, Verdict};

/// One write, with the destination's answer once that is known.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Write {
    /// A file for a post.
    Upload {
        /// Its place among the post's attachments.
        position: usize,
        /// Its id at the destination.
        id: Option<RemoteId>,
    },
    /// A post, or one part of a post that continues as a thread.
    Post(Box<PostWrite>),
    /// A block, a filter or the like.
    Setting {
        /// What was asked for.
        setting: Setting,
        /// The id to remove it by.
        id: Option<RemoteId>,
    },
    /// A part of the profile.
    Profile {
        /// What it was.
        before: ProfileSetting,
        /// What was asked for.
        sent: ProfileSetting,
        /// What the destination made of that.
        shown: Option<ProfileSetting>,
    },
    /// The avatar or header.
    Picture {
        /// 0 for the avatar, 1 for the header.
        position: usize,
        /// What it was, unless that was the server's default.
        before: Option<EarlierPicture>,
        /// What was sent.
        sent: StoredFile,
        /// The address of the new picture.
        shown: Option<String>,
    },
}

/// A post to send, or sent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PostWrite {
    /// Its place in its thread, from 0.
    pub part: usize,
    /// What to send.
    pub draft: Draft,
    /// The post that it was sent as a reply to.
    pub parent: Option<RemoteId>,
    /// The uploads that it was sent with.
    pub uploads: Vec<RemoteId>,
    /// The copy, as the destination last showed it.
    pub copy: Option<RemotePost>,
}

/// A profile picture that Rehome replaced, saved so that Cancel can put it back.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct EarlierPicture {
    /// Its address at the time.
    pub url: String,
    /// Its bytes, in the vault.
    pub file: StoredFile,
    /// Its alt text.
    pub description: Option<String>,
}

impl Write {
    /// Names the write among its item's. Posts sort in thread order.
    fn step(&self) -> String {
        match self {
            Self::Upload { position, .. } => format!("upload {position}"),
            Self::Post(post) => format!("post {:06}", post.part),
            // Format 1 had one setting for each item, under this name.
            Self::Setting { setting, .. } if setting.kind() < SettingKind::Follow => "setting".to_owned(),
            Self::Setting { setting, .. } => format!("setting {} {}", setting.kind(), setting.key()),
            Self::Profile { sent, .. } => format!("profile {}", sent.key()),
            Self::Picture { position, .. } => format!("picture {position}"),
        }
    }

    /// The post, if it is one.
    pub fn as_post(&self) -> Option<&PostWrite> {
        match self {
            Self::Post(post) => Some(post),
            _ => None,
        }
    }
}

impl From<PostWrite> for Write {
    fn from(post: PostWrite) -> Self {
        Self::Post(Box::new(post))
    }
}

/// A write, with how often it has been sent.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    /// The item that it is for.
    pub item: ItemId,
    /// The write.
    pub write: Write,
    /// How many requests may have carried it out.
    pub sends: u32,
    /// When the last was sent.
    pub sent_at: Timestamp,
}

const SELECT_ENTRIES: &str = "SELECT item, write, sends, sent_at FROM journal";

impl Entry {
    fn from_row(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            item: ItemId(row.get(0)?),
            write: row.get::<_, Json<_>>(1)?.0,
            sends: row.get(2)?,
            sent_at: Timestamp::from_millisecond(row.get(3)?).unwrap_or_default(),
        })
    }
}

impl Vault {
    /// Fixes all the parts of a post at once, with their notes, so that a thread that is resumed
    /// half way continues exactly where its first parts left off.
    pub fn prepare_writes(&self, item: ItemId, writes: &[Write], planned: &Verdict) -> Result<()> {
        self.unhurried_transaction(|transaction| {
            writes.iter().try_for_each(|write| record(transaction, item, write))?;
            settle(transaction, item, planned)
        })
    }

    /// The same for a post whose earlier copy has been deleted. The uploads for the new parts stay.
    pub fn replace_parts(&self, item: ItemId, writes: &[Write], planned: &Verdict) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute("DELETE FROM journal WHERE item = ? AND step LIKE 'post %'", [item.0])?;
            writes.iter().try_for_each(|write| record(transaction, item, write))?;
            settle(transaction, item, planned)
        })
    }

    /// Forgets an item's uploads, so that its files are sent again.
    pub fn forget_uploads(&self, item: ItemId) -> Result<()> {
        self.execute(FORGET_UPLOADS, [item.0]).map(drop)
    }

    /// Records that `write` is about to be sent.
    pub fn intend(&self, item: ItemId, write: &Write, now: Timestamp) -> Result<()> {
        self.transaction(|transaction| {
            record(transaction, item, write)?;
            let mut count = transaction
                .prepare_cached("UPDATE journal SET sends = sends + 1, sent_at = ? WHERE item = ? AND step = ?")?;
            count.execute((now.as_millisecond(), item.0, write.step()))?;
            Ok(())
        })
    }

    /// Records that the last request for `write` certainly had no effect.
    pub fn retract(&self, item: ItemId, write: &Write) -> Result<()> {
        self.transaction(|transaction| {
            let key = (item.0, write.step());
            transaction
                .execute("UPDATE journal SET sends = max(sends - 1, 0) WHERE item = ? AND step = ?", key.clone())?;
            // The parts of a thread stay together, sent or not.
            if write.as_post().is_none() {
                transaction.execute("DELETE FROM journal WHERE item = ? AND step = ? AND sends = 0", key)?;
            }
            Ok(())
        })
    }

    /// Forgets a write that turned out to have had no effect.
    pub fn forget(&self, item: ItemId, write: &Write) -> Result<()> {
        self.execute("DELETE FROM journal WHERE item = ? AND step = ?", (item.0, write.step())).map(drop)
    }

    /// Records what is now known about a write, such as the destination's answer.
    pub fn record(&self, item: ItemId, write: &Write) -> Result<()> {
        self.transaction(|transaction| record(transaction, item, write))
    }

    /// Records the copy that a post's request has made.
    pub fn record_copy(&self, item: ItemId, post: PostWrite) -> Result<()> {
        self.unhurried_transaction(|transaction| record(transaction, item, &post.into()))
    }

    /// Records what is now known about many writes, all or none.
    pub fn record_all(&self, writes: &[(ItemId, Write)]) -> Result<()> {
        self.transaction(|transaction| writes.iter().try_for_each(|(item, write)| record(transaction, *item, write)))
    }

    /// Records that what `write` once made is no longer at the destination: `write` no longer
    /// holds a copy, and the item's uploads, which went with that copy, are forgotten. Any other
    /// request that was sent for it may still land.
    pub fn record_removal(&self, item: ItemId, write: &Write) -> Result<()> {
        self.transaction(|transaction| {
            record(transaction, item, write)?;
            let sql = "UPDATE journal SET sends = max(sends - 1, 0) WHERE item = ? AND step = ?";
            transaction.execute(sql, (item.0, write.step()))?;
            transaction.execute(FORGET_UPLOADS, [item.0])?;
            Ok(())
        })
    }

    /// Forgets the uploads of an item that failed, since the server may have dropped them, and
    /// the parts of its post if none was sent, so that a retry starts afresh.
    pub fn forget_unsent(&self, item: ItemId) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute(FORGET_UPLOADS, [item.0])?;
            let sql = "DELETE FROM journal WHERE item = ?1 AND (SELECT max(sends) FROM journal WHERE item = ?1) = 0";
            transaction.execute(sql, [item.0])?;
            Ok(())
        })
    }

    /// Records that nothing of an item is left at the destination.
    pub fn close_journal(&self, item: ItemId, verdict: &Verdict) -> Result<()> {
        self.unhurried_transaction(|transaction| {
            transaction.execute("DELETE FROM removals WHERE item = ?", [item.0])?;
            transaction.execute("DELETE FROM journal WHERE item = ?", [item.0])?;
            transaction.execute("UPDATE items SET new_url = NULL WHERE id = ?", [item.0])?;
            settle(transaction, item, verdict)
        })
    }

    /// An item's entry for this write, with whatever answer it has.
    pub fn entry_for(&self, item: ItemId, write: &Write) -> Result<Option<Entry>> {
        let sql = format!("{SELECT_ENTRIES} WHERE item = ? AND step = ?");
        Ok(self.rows(&sql, (item.0, write.step()), Entry::from_row)?.pop())
    }

    /// An item's entries.
    pub fn entries(&self, item: ItemId) -> Result<Vec<Entry>> {
        self.rows(&format!("{SELECT_ENTRIES} WHERE item = ? ORDER BY step"), [item.0], Entry::from_row)
    }

    /// The parts of an item's post, sent or not, in thread order.
    pub fn parts(&self, item: ItemId) -> Result<Vec<PostWrite>> {
        Ok(self.entries(item)?.iter().filter_map(|entry| entry.write.as_post().cloned()).collect())
    }

    /// The posts that were sent more often than they were answered, and so may have a copy that
    /// the journal does not know of.
    pub fn doubtful_posts(&self) -> Result<Vec<Entry>> {
        self.rows(
            &format!("{SELECT_ENTRIES} WHERE step LIKE 'post %' AND sends > (post IS NOT NULL)"),
            [],
            Entry::from_row,
        )
    }

    /// Whether any post is known to have been made.
    pub fn has_copies(&self) -> Result<bool> {
        Ok(!self.rows("SELECT 1 FROM journal WHERE post IS NOT NULL LIMIT 1", [], |_| Ok(()))?.is_empty())
    }

    /// Whether a post that is not for everyone has a copy that this move made, or may have.
    pub fn has_private_copies(&self) -> Result<bool> {
        let sql = "SELECT 1 FROM items JOIN journal ON item = id \
                   WHERE visibility IN ('followers', 'direct', 'restricted') AND step LIKE 'post %' \
                   AND (sends > 0 OR post IS NOT NULL) LIMIT 1";
        Ok(!self.rows(sql, [], |_| Ok(()))?.is_empty())
    }

    /// The entry that made this post, if Rehome made it.
    pub fn entry_for_post(&self, post: &RemoteId) -> Result<Option<Entry>> {
        Ok(self.rows(&format!("{SELECT_ENTRIES} WHERE post = ?"), [post.as_str()], Entry::from_row)?.pop())
    }

    /// The items that have entries, newest first.
    pub fn written_items(&self) -> Result<Vec<(ItemId, Kind)>> {
        let sql = "SELECT id, kind FROM items WHERE id IN (SELECT item FROM journal) ORDER BY published DESC, id";
        self.rows(sql, [], |row| Ok((ItemId(row.get(0)?), row.get::<_, Named<_>>(1)?.0)))
    }

    /// The items that have something at the destination, whoever put it there, and those that
    /// failed for one of these causes. Newest first.
    pub fn items_at_destination(&self, causes: &[NoteCode]) -> Result<Vec<(ItemId, Kind)>> {
        let sql = "SELECT id, kind FROM items WHERE outcome = 'present' OR cause IN (SELECT value FROM json_each(?)) \
                   OR id IN (SELECT item FROM journal UNION SELECT item FROM earlier_posts) ORDER BY published DESC, id";
        self.rows(sql, [Json(causes)], |row| Ok((ItemId(row.get(0)?), row.get::<_, Named<_>>(1)?.0)))
    }
}

const FORGET_UPLOADS: &str = "DELETE FROM journal WHERE item = ? AND step LIKE 'upload %'";

fn record(connection: &Connection, item: ItemId, write: &Write) -> Result<()> {
    let copy = write.as_post().and_then(|post| post.copy.as_ref());
    connection
        .prepare_cached(
            "INSERT INTO journal (item, step, write, sends, sent_at, post) VALUES (?1, ?2, ?3, 0, 0, ?4) \
             ON CONFLICT (item, step) DO UPDATE SET write = ?3, post = ?4",
        )?
        .execute(params![item.0, write.step(), Json(write), copy.map(|copy| copy.id.as_str())])?;
    if write.as_post().is_some_and(|post| post.part == 0) {
        set_new_url(connection, item, copy.map(|copy| copy.url.as_str()))?;
    }
    Ok(())
}

pub(crate) fn set_new_url(connection: &Connection, item: ItemId, url: Option<&str>) -> Result<()> {
    connection.prepare_cached("UPDATE items SET new_url = ? WHERE id = ?")?.execute((url, item.0))?;
    Ok(())
}
