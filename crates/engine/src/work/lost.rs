//! Finds posts that were made by requests whose answers never came.
//!
//! GoToSocial ignores idempotency keys, and Mastodon 4.6 answers a repeated one with an error, so
//! the only way to know is to look. A post counts as Rehome's only if nothing else accounts for
//! it, and it is what was sent: the person may be posting too.

use jiff::SignedDuration;
use rehome_fediverse::Destination;
use rehome_model::{RemoteId, RemotePost, Role, Setting};
use rehome_vault::{Entry, PostWrite, Write};

use super::{Side, Worker};
use crate::Result;

/// How wrong this computer's clock may be when it says when the move began.
const CLOCK_ALLOWANCE: SignedDuration = SignedDuration::from_hours(24);

impl Worker {
    /// The post that an unanswered request made, if it made one. The caller persists.
    pub(super) async fn lost_copy(
        &self,
        new: &Side<dyn Destination>,
        entry: &Entry,
        just_sent: bool,
    ) -> Result<Option<RemotePost>> {
        let mut found = self.unrecorded_copies(new, entry).await?;
        // A server that ignored the date has the post among its newest. But so could be the
        // person's own, with the same words. So that is believed only of a move's first post, and
        // only moments after sending it.
        if found.is_empty() && just_sent && !self.vault().has_copies()? {
            let is_it = |post: &RemotePost| entry.write.as_post().is_some_and(|sent| is_what_was_sent(sent, post));
            found = self.unaccounted(new.adapter.posts_near(None).await?.into_iter().filter(is_it))?;
        }
        Ok(found.into_iter().next())
    }

    /// Deletes the doubles of a post that was sent again because the first try had not yet landed
    /// when it was looked for. With no copy recorded, it deletes whatever the tries made.
    pub(super) async fn delete_unrecorded_copies(&self, new: &Side<dyn Destination>, entry: &Entry) -> Result<()> {
        for post in self.persist(Role::Destination, || self.unrecorded_copies(new, entry)).await? {
            self.delete_post(new, &post.id).await?;
        }
        Ok(())
    }

    /// The posts that `entry`'s requests made and that the journal does not know of, best first.
    async fn unrecorded_copies(&self, new: &Side<dyn Destination>, entry: &Entry) -> Result<Vec<RemotePost>> {
        let Some(sent) = entry.write.as_post() else { return Ok(Vec::new()) };
        if entry.sends <= u32::from(sent.copy.is_some()) {
            return Ok(Vec::new());
        }
        self.let_settle().await;
        let candidates = match sent.draft.published {
            Some(date) => new.adapter.posts_near(Some(date)).await?,
            None => self.posts_since_the_move_began(new).await?,
        };
        let mut found = self.unaccounted(candidates.into_iter().filter(|post| could_be_copy(sent, post)))?;
        found.sort_by_key(|post| !is_what_was_sent(sent, post));
        Ok(found)
    }

    /// A post that went out as new may lie under any number that followed it.
    async fn posts_since_the_move_began(&self, new: &Side<dyn Destination>) -> Result<Vec<RemotePost>> {
        let is_recent =
            |post: &RemotePost| self.subject.outline.created.duration_since(post.published) < CLOCK_ALLOWANCE;
        let mut recent = Vec::new();
        self.pages_of_posts_while(new, |posts| {
            let goes_on = posts.iter().all(is_recent);
            recent.extend(posts);
            Ok(goes_on)
        })
        .await?;
        Ok(recent)
    }

    fn unaccounted(&self, posts: impl Iterator<Item = RemotePost>) -> Result<Vec<RemotePost>> {
        let mut unaccounted = Vec::new();
        for post in posts {
            if !self.vault().is_accounted_for(&post.id)? && !self.is_another_moves(&post)? {
                unaccounted.push(post);
            }
        }
        Ok(unaccounted)
    }

    pub(super) fn is_another_moves(&self, post: &RemotePost) -> Result<bool> {
        for other in &self.others {
            if other.vault.entry_for_post(&post.id)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The second lists or filters of one name that a first try made by landing late.
    pub(super) async fn unrecorded_settings(
        &self,
        new: &Side<dyn Destination>,
        entry: &Entry,
    ) -> Result<Vec<RemoteId>> {
        let Write::Setting { setting: setting @ (Setting::List { .. } | Setting::Filter(_)), id: Some(id) } =
            &entry.write
        else {
            return Ok(Vec::new());
        };
        if entry.sends < 2 {
            return Ok(Vec::new());
        }
        let all = self.ask(Role::Destination, || new.adapter.settings(setting.kind())).await?;
        // With the recorded one gone, another of its name is the person's.
        let has_recorded = all.iter().any(|it| it.id == *id);
        Ok(all
            .into_iter()
            .filter(|it| has_recorded && it.id != *id && it.key == setting.key())
            .map(|it| it.id)
            .collect())
    }
}

/// At its own old date, a post is taken for a missing copy even if the server changed its words.
pub(super) fn could_be_copy(sent: &PostWrite, post: &RemotePost) -> bool {
    let words_may_differ = sent.draft.published.is_some() && sent.copy.is_none();
    sent.draft.has_date_of(post)
        && (is_what_was_sent(sent, post) || (words_may_differ && has_files_and_parent_of(sent, post)))
}

fn has_files_and_parent_of(sent: &PostWrite, post: &RemotePost) -> bool {
    post.parent == sent.parent && post.files.iter().map(|file| &file.id).eq(&sent.uploads)
}

fn is_what_was_sent(sent: &PostWrite, post: &RemotePost) -> bool {
    has_files_and_parent_of(sent, post) && post.words() == sent.draft.words()
}
