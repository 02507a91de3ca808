//! Finds posts that were made by requests whose answers never came.
//!
//! GoToSocial ignores idempotency keys, and Mastodon 4.6 answers a repeated one with an error, so
//! the only way to know is to look. A post counts as Rehome's only if it was not there before the
//! move, no item has claimed it, and it is what was sent: the person may be posting too.

use rehome_fediverse::Destination;
use rehome_model::{RemotePost, Role};
use rehome_vault::{Entry, PostWrite};

use super::{Side, Worker};
use crate::Result;

impl Worker {
    /// The posts that `entry`'s requests made and that the journal does not know of, best first.
    /// One request: the caller persists.
    pub(super) async fn unrecorded_copies(
        &self,
        new: &Side<dyn Destination>,
        entry: &Entry,
    ) -> Result<Vec<RemotePost>> {
        let Some(sent) = entry.write.as_post() else { return Ok(Vec::new()) };
        if entry.sends <= u32::from(sent.copy.is_some()) {
            return Ok(Vec::new());
        }
        self.let_settle().await;
        let mut found = Vec::new();
        if sent.draft.published.is_some() {
            // At its own old date, a post is taken for the copy even if the server changed its words.
            found = self.unaccounted(new.adapter.posts_near(sent.draft.published).await?)?;
            found.retain(|post| {
                is_what_was_sent(sent, post) || (sent.copy.is_none() && has_files_and_parent_of(sent, post))
            });
            found.sort_by_key(|post| !is_what_was_sent(sent, post));
        }
        // Among the newest, the person's own post could have the same words. So a dated post is
        // looked for there only while no copy has shown that the server honours dates.
        let may_be_dated_now = sent.draft.published.is_none() || !self.vault().has_copies()?;
        if found.is_empty() && may_be_dated_now {
            found = self.unaccounted(new.adapter.posts_near(None).await?)?;
            found.retain(|post| is_what_was_sent(sent, post));
        }
        Ok(found)
    }

    /// Deletes the doubles of a post that was sent again because the first try had not yet landed
    /// when it was looked for. With no copy recorded, it deletes whatever the tries made.
    pub(super) async fn delete_unrecorded_copies(&self, new: &Side<dyn Destination>, entry: &Entry) -> Result<()> {
        for post in self.persist(Role::Destination, || self.unrecorded_copies(new, entry)).await? {
            self.delete_post(new, &post).await?;
        }
        Ok(())
    }

    fn unaccounted(&self, posts: Vec<RemotePost>) -> Result<Vec<RemotePost>> {
        let mut unaccounted = Vec::new();
        for post in posts {
            if !self.vault().is_accounted_for(&post.id)? {
                unaccounted.push(post);
            }
        }
        Ok(unaccounted)
    }
}

fn has_files_and_parent_of(sent: &PostWrite, post: &RemotePost) -> bool {
    post.parent == sent.parent && post.files.iter().map(|file| &file.id).eq(&sent.uploads)
}

fn is_what_was_sent(sent: &PostWrite, post: &RemotePost) -> bool {
    has_files_and_parent_of(sent, post) && post.words() == sent.draft.words()
}
