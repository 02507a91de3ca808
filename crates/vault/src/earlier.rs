//! The destination's posts that this move did not make. Those that are already a copy of an item make
//! that item `present`. None is deleted, unless it continues a thread that this move began, and so is
//! taken into the journal.

use rehome_model::{ItemId, RemoteId, RemotePost};
use rusqlite::OptionalExtension;
use sha2::{Digest, Sha256};

use crate::journal::set_new_url;
use crate::sql::Json;
use crate::{Result, Vault};

impl Vault {
    /// Remembers posts as they are now, other than those in the journal.
    pub fn add_earlier_posts(&self, posts: &[RemotePost]) -> Result<()> {
        self.transaction(|transaction| {
            let mut insert = transaction.prepare_cached(
                "INSERT INTO earlier_posts (id, words, post) \
                 SELECT ?1, ?2, ?3 WHERE NOT EXISTS (SELECT 1 FROM journal WHERE post = ?1) \
                 ON CONFLICT DO UPDATE SET words = ?2, post = ?3 WHERE post != ?3",
            )?;
            for post in posts {
                insert.execute((post.id.as_str(), digest(&post.words()), Json(post)))?;
            }
            Ok(())
        })
    }

    /// Forgets the unclaimed ones that a complete listing no longer holds.
    pub fn forget_earlier_posts_except(&self, listed: &[RemoteId]) -> Result<()> {
        let sql = "DELETE FROM earlier_posts WHERE item IS NULL AND id NOT IN (SELECT value FROM json_each(?))";
        self.execute(sql, [Json(listed)]).map(drop)
    }

    /// Forgets a post that is no longer there, and with it any item's claim on its thread.
    pub fn forget_earlier_post(&self, post: &RemoteId) -> Result<()> {
        self.transaction(|transaction| {
            let delete = "DELETE FROM earlier_posts WHERE id = ? RETURNING item";
            let claimant: Option<i64> =
                transaction.query_row(delete, [post.as_str()], |row| row.get(0)).optional()?.flatten();
            let Some(item) = claimant else { return Ok(()) };
            transaction.execute("UPDATE earlier_posts SET item = NULL, part = NULL WHERE item = ?", [item])?;
            set_new_url(transaction, ItemId(item), None)
        })
    }

    /// An earlier post, with the item that has claimed it if one has.
    pub fn earlier_post(&self, post: &RemoteId) -> Result<Option<(RemotePost, Option<ItemId>)>> {
        let mut rows = self.rows("SELECT post, item FROM earlier_posts WHERE id = ?", [post.as_str()], |row| {
            Ok((row.get::<_, Json<_>>(0)?.0, row.get::<_, Option<i64>>(1)?.map(ItemId)))
        })?;
        Ok(rows.pop())
    }

    /// Whether a post is an earlier one, or a copy in the journal.
    pub fn is_accounted_for(&self, post: &RemoteId) -> Result<bool> {
        let sql = "SELECT 1 FROM earlier_posts WHERE id = ?1 UNION ALL SELECT 1 FROM journal WHERE post = ?1";
        Ok(!self.rows(sql, [post.as_str()], |_| Ok(()))?.is_empty())
    }

    /// The earlier posts with exactly these words that stand for no other item.
    pub fn earlier_posts_saying(&self, words: &str, item: ItemId) -> Result<Vec<RemotePost>> {
        let sql = "SELECT post FROM earlier_posts WHERE words = ? AND coalesce(item = ?, true)";
        self.posts(sql, (digest(words), item.0))
    }

    /// Records that these earlier posts are the item's copy, or the start of it.
    pub fn claim_earlier_posts(&self, item: ItemId, thread: &[RemotePost]) -> Result<()> {
        self.transaction(|transaction| {
            for (part, post) in thread.iter().enumerate() {
                let claim = "UPDATE earlier_posts SET item = ?, part = ? WHERE id = ?";
                transaction.execute(claim, (item.0, part, post.id.as_str()))?;
            }
            set_new_url(transaction, item, thread.first().map(|post| post.url.as_str()))
        })
    }

    /// Records the copy that the destination itself has made of an item, or that there is none.
    pub fn set_pulled_copy(&self, item: ItemId, copy: Option<&RemotePost>) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute("DELETE FROM earlier_posts WHERE item = ?", [item.0])?;
            if let Some(post) = copy {
                let insert =
                    "INSERT OR REPLACE INTO earlier_posts (id, words, post, item, part) VALUES (?, ?, ?, ?, 0)";
                transaction.execute(insert, (post.id.as_str(), digest(&post.words()), Json(post), item.0))?;
            }
            set_new_url(transaction, item, copy.map(|post| post.url.as_str()))
        })
    }

    /// The earlier posts that an item has claimed, in thread order.
    pub fn claimed_posts(&self, item: ItemId) -> Result<Vec<RemotePost>> {
        self.posts("SELECT post FROM earlier_posts WHERE item = ? ORDER BY part", [item.0])
    }

    /// The posts at the destination that stand for an item, in thread order, whoever made them.
    pub fn copies(&self, item: ItemId) -> Result<Vec<RemotePost>> {
        let made = "SELECT write -> 'copy' FROM journal WHERE item = ? AND post IS NOT NULL ORDER BY step";
        Ok([self.claimed_posts(item)?, self.posts(made, [item.0])?].concat())
    }

    fn posts(&self, sql: &str, parameters: impl rusqlite::Params) -> Result<Vec<RemotePost>> {
        self.rows(sql, parameters, |row| Ok(row.get::<_, Json<_>>(0)?.0))
    }
}

fn digest(words: &str) -> String {
    hex::encode(Sha256::digest(words))
}
