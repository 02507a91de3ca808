//! Cancel: removes exactly what the journal says that Rehome added, and puts back what it changed.
//!
//! Posts go first. The blocks and the lock protect followers-only posts, so they stay until every
//! post is gone. An item's entries are dropped only once all of it is undone, so Cancel resumes.

use futures_util::{TryStreamExt, stream};
use rehome_fediverse::Destination;
use rehome_messages::{phrase, say, say_count};
use rehome_model::text::words;
use rehome_model::{ItemId, Kind, Note, NoteCode, Outcome, RemoteId, RemotePost, Role, Setting, Visibility, limits};
use rehome_vault::{Entry, Failures, ReportFilter, Verdict, Write};

use super::listings::Listings;
use super::persist::item_level;
use super::{Side, Worker};
use crate::view::{Activity, ErrorCode, Stage};
use crate::{Error, Result};

/// How often to look whether a deleted post has really gone.
const DELETION_CHECKS: u32 = 12;

impl Worker {
    /// The Move may be made while a cancellation is paused. The copies are then all that is left,
    /// so the move goes back to copying, ready to put back what was removed.
    pub(super) async fn stop_if_moved(&self) -> Result<()> {
        let Err(refusal) = self.engine.ensure_not_moved(&self.subject.id).await else { return Ok(()) };
        if self.subject.moved_at()?.is_none() {
            return Err(refusal);
        }
        self.vault().requeue_undone()?;
        self.subject.update_standing(|it| (it.stage, it.follows_wanted) = (Stage::Copying, false))?;
        Err(Error::new(ErrorCode::NotPossible, say!("{refusal} Resume to put back what was removed.", refusal)))
    }

    pub(super) async fn undo(&self) -> Result<()> {
        let written = self.vault().written_items()?;
        self.live.begin(Activity::Undoing, Some(written.len() as u64));
        if let Some(new) = self.new.as_ref().filter(|_| !written.is_empty()) {
            self.vault().requeue(Failures::caused_by(NoteCode::UndoFailed))?;
            self.current_account(new, Role::Destination).await?;
            let (posts, others): (Vec<_>, Vec<_>) = written.into_iter().partition(|(_, kind)| *kind == Kind::Post);
            // Unfollowing takes an account off its lists, after which a server may refuse to do that again.
            let (lists, others): (Vec<_>, Vec<_>) = others.into_iter().partition(|(_, kind)| *kind == Kind::List);
            let last_copies = self.last_copies(&posts)?;
            self.undo_items(new, &posts).await?;
            // GoToSocial queues deletions, and its queue may be long by now. The person should not be
            // told "undone" and find the posts still there. It has agreed to delete them, so one
            // that outlasts the wait fails nothing.
            for copy in last_copies {
                if !matches!(item_level(self.is_soon_gone(new, &copy).await)?, Ok(true)) {
                    break;
                }
            }
            self.undo_items(new, &lists).await?;
            self.undo_items(new, &others).await?;
        }
        Ok(self.vault().keep_unfinished()?)
    }

    /// The copies that will be deleted last, one for each connection.
    fn last_copies(&self, posts: &[(ItemId, Kind)]) -> Result<Vec<RemoteId>> {
        let mut copies = Vec::new();
        for (id, _) in posts.iter().rev() {
            copies.extend(self.vault().entries(*id)?.into_iter().find_map(|entry| match entry.write {
                Write::Post(sent) => Some(sent.copy?.id),
                _ => None,
            }));
            if copies.len() == limits::CONNECTIONS {
                break;
            }
        }
        Ok(copies)
    }

    async fn undo_items(&self, new: &Side<dyn Destination>, items: &[(ItemId, Kind)]) -> Result<()> {
        let undo = |(id, _)| self.undo_item(new, id);
        stream::iter(items.iter().copied().map(Ok)).try_for_each_concurrent(limits::CONNECTIONS, undo).await?;
        let stuck = ReportFilter { cause: Some(NoteCode::UndoFailed), ..ReportFilter::default() };
        if let count @ 1.. = self.vault().count_items(&stuck)? {
            let host = new.link.server.host();
            let message = say_count!(
                count,
                "{host} would not remove {count} of the copied items. Resume to try it again.",
                "{host} would not remove {count} of the copied items. Resume to try those again.",
                host
            );
            return Err(Error::new(ErrorCode::Server, message));
        }
        Ok(())
    }

    async fn undo_item(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<()> {
        let was_sent = |entry: &Entry| entry.sends > 0 && !matches!(entry.write, Write::Upload { .. });
        let verdict = if self.vault().item(id)?.outcome == Outcome::Present {
            // Rehome added only a note or the like to something of the person's own, which stays.
            Verdict::present()
        } else if self.vault().entries(id)?.iter().any(was_sent) {
            Verdict::undone()
        } else {
            Verdict::kept(NoteCode::Cancelled)
        };
        if let Err(error) = item_level(self.withdraw(new, id, &verdict).await)? {
            self.vault().settle(id, &Verdict::failed(Note::with_detail(NoteCode::UndoFailed, error)))?;
        }
        self.live.advance(1);
        Ok(())
    }

    /// Removes all that the journal holds for one item, and then gives it `verdict`.
    pub(super) async fn withdraw(&self, new: &Side<dyn Destination>, id: ItemId, verdict: &Verdict) -> Result<()> {
        let is_profile = self.vault().item(id)?.record.kind() == Kind::Profile;
        let shortfall = if is_profile { self.restore_profile(new, id).await? } else { None };
        let entries = self.vault().entries(id)?;
        let removes_list =
            entries.iter().any(|it| matches!(it.write, Write::Setting { setting: Setting::List { .. }, .. }));
        // From the end of a thread, so that no part is left without the one before it.
        for entry in entries.iter().rev() {
            match &entry.write {
                Write::Setting { setting: Setting::ListMember { .. }, .. } if removes_list => {}
                Write::Post(sent) => {
                    self.delete_unrecorded_copies(new, entry).await?;
                    if let Some(copy) = &sent.copy {
                        self.delete_post(new, copy).await?;
                    }
                }
                Write::Setting { setting, id } => self.undo_setting(new, setting, id.clone()).await?,
                // No API deletes an unused upload; servers drop them by themselves.
                Write::Upload { .. } | Write::Profile { .. } | Write::Picture { .. } => {}
            }
        }
        Ok(self.vault().close_journal(id, &verdict.clone().and(shortfall))?)
    }

    pub(super) async fn delete_post(&self, new: &Side<dyn Destination>, post: &RemotePost) -> Result<()> {
        self.ask(Role::Destination, || new.adapter.delete_post(&post.id)).await?;
        // GoToSocial answers first and deletes afterwards. The lock must outlast the post.
        if post.visibility < Visibility::Followers || self.is_soon_gone(new, &post.id).await? {
            return Ok(());
        }
        let cause = phrase!("a deleted post is still there").to_owned();
        Err(rehome_fediverse::Error::Interrupted { host: new.link.server.host(), cause }.into())
    }

    async fn is_soon_gone(&self, new: &Side<dyn Destination>, deleted: &RemoteId) -> Result<bool> {
        for check in 0..DELETION_CHECKS {
            if self.ask(Role::Destination, || new.adapter.post(deleted)).await?.is_none() {
                return Ok(true);
            }
            tokio::time::sleep(self.pause(check) / 16).await;
        }
        Ok(false)
    }

    async fn undo_setting(
        &self,
        new: &Side<dyn Destination>,
        setting: &Setting,
        mut id: Option<RemoteId>,
    ) -> Result<()> {
        if id.is_none() {
            self.let_settle().await;
            let listings = Listings::default();
            id = self.ask(Role::Destination, || listings.find(new.adapter.as_ref(), setting)).await?;
        }
        // A note that the person has since rewritten is theirs.
        if let Setting::Note { account, text } = setting {
            let now = self.ask(Role::Destination, || new.adapter.relationships(std::slice::from_ref(account))).await?;
            id = id.filter(|_| now.get(account).is_some_and(|it| words(&it.note) == words(text)));
        }
        match id {
            Some(id) => self.ask(Role::Destination, || new.adapter.remove(setting, &id)).await,
            None => Ok(()),
        }
    }

    /// A part that no longer shows what Rehome wrote has been edited by the person, and stays.
    /// Returns a note if something could not be put back.
    async fn restore_profile(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<Option<Note>> {
        let mut shortfall = None;
        for write in self.own_profile_writes(new, id).await?.1 {
            match write {
                Write::Profile { before, .. } => {
                    drop(self.ask(Role::Destination, || new.adapter.set_profile(&before)).await?)
                }
                Write::Picture { position, mut before, .. } => {
                    // The server dropped the original when it was replaced, so there is no other
                    // copy. Sending this one would show a broken picture, or fail for ever.
                    if before.take_if(|it| !self.vault().is_intact(&it.file)).is_some() {
                        shortfall = Some(NoteCode::PictureNotRestored.into());
                    }
                    let upload =
                        before.map(|it| self.as_upload(&it.file, it.description.as_deref().unwrap_or_default()));
                    self.ask(Role::Destination, || new.adapter.set_picture(position, upload.as_ref())).await?;
                }
                _ => {}
            }
        }
        Ok(shortfall)
    }
}
