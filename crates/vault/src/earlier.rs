//! The posts that the destination had before the move. They are never deleted, and one that is
//! already a copy of an item makes that item `present`.

use rehome_model::{ItemId, RemoteId, RemotePost};
use sha2::{Digest, Sha256};

use crate::journal::set_new_url;
use crate::outcomes::settle;
use crate::sql::Json;
use crate::{Result, Vault, Verdict};

impl Vault {
    /// Remembers posts that were there before.
    pub fn add_earlier_posts(&self, posts: &[RemotePost]) -> Result<()> {
        self.transaction(|transaction| {
            let mut insert =
                transaction.prepare_cached("INSERT OR IGNORE INTO earlier_posts (id, words, post) VALUES (?, ?, ?)")?;
            for post in posts {
                insert.execute((post.id.as_str(), digest(&post.words()), Json(post)))?;
            }
            Ok(())
        })
    }

    /// Whether a post was there before, or is a copy that some item has claimed.
    pub fn is_accounted_for(&self, post: &RemoteId) -> Result<bool> {
        let sql = "SELECT 1 FROM earlier_posts WHERE id = ?1 UNION ALL SELECT 1 FROM journal WHERE post = ?1";
        Ok(!self.rows(sql, [post.as_str()], |_| Ok(()))?.is_empty())
    }

    /// The earlier posts with exactly these words that stand for no item yet.
    pub fn unclaimed_earlier_posts(&self, words: &str) -> Result<Vec<RemotePost>> {
        let sql = "SELECT post FROM earlier_posts WHERE words = ? AND item IS NULL";
        self.rows(sql, [digest(words)], |row| Ok(row.get::<_, Json<_>>(0)?.0))
    }

    /// Records that an earlier post is the item's copy.
    pub fn claim_earlier_post(&self, item: ItemId, post: &RemotePost) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute("UPDATE earlier_posts SET item = ? WHERE id = ?", (item.0, post.id.as_str()))?;
            set_new_url(transaction, item, Some(&post.url))?;
            settle(transaction, item, &Verdict::present())
        })
    }

    /// The posts at the destination that stand for an item, in thread order, whoever made them.
    pub fn copies(&self, item: ItemId) -> Result<Vec<RemotePost>> {
        let sql = "SELECT write -> 'copy', step FROM journal WHERE item = ?1 AND post IS NOT NULL \
                   UNION ALL SELECT post, '' FROM earlier_posts WHERE item = ?1 ORDER BY 2";
        self.rows(sql, [item.0], |row| Ok(row.get::<_, Json<_>>(0)?.0))
    }
}

fn digest(words: &str) -> String {
    hex::encode(Sha256::digest(words))
}
