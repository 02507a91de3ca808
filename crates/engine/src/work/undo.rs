//! Cancel: removes exactly what the journal says that Rehome added, and puts back what it changed.
//!
//! Posts go first. The blocks and the lock protect followers-only posts, so they stay until the account
//! has been listed without any. An item is undone only once that is seen, so Cancel resumes.

use std::collections::HashSet;

use futures_util::{TryStreamExt, stream};
use rehome_fediverse::Destination;
use rehome_messages::{say, say_count};
use rehome_model::{ItemId, Kind, Note, NoteCode, Role, Setting, Visibility, limits};
use rehome_vault::{Entry, Failures, ReportFilter, Verdict, Write};

use super::copy::has_note;
use super::persist::{ATTEMPTS, item_level};
use super::protection::BLOCKS;
use super::withdraw::{Look, is_lock, still_there};
use super::{Goal, Side, Worker};
use crate::history::have_private_copies;
use crate::view::{Activity, ErrorCode, Stage};
use crate::{Error, Result};

impl Worker {
    /// The Move may be made while a cancellation is paused. The copies are then all that is left,
    /// so the move goes back to copying, ready to put back what was removed.
    pub(super) async fn stop_if_moved(&self) -> Result<()> {
        let Err(refusal) = self.engine.ensure_not_moved(&self.subject.id).await else { return Ok(()) };
        if self.subject.moved_at()?.is_none() {
            return Err(refusal);
        }
        if let Some(new) = &self.new {
            self.close_removed(new, &self.vault().written_items()?).await?;
        }
        self.vault().requeue_undone()?;
        self.subject.update_standing(|it| (it.stage, it.follows_wanted) = (Stage::Copying, false))?;
        Err(Error::new(ErrorCode::NotPossible, say!("{refusal} Resume to put back what was removed.", refusal)))
    }

    /// Undoes this move, and then whatever cancelled moves left in place for its posts.
    pub(super) async fn undo_with_leftovers(&self) -> Result<()> {
        self.undo().await?;
        for other in &self.others {
            if other.standing()?.stage == Stage::Cancelled && !other.vault.written_items()?.is_empty() {
                let _work_lock = other.vault.lock()?;
                Self::new(self.engine.clone(), other.clone(), self.live.clone(), Goal::Advance).await?.undo().await?;
            }
        }
        Ok(())
    }

    async fn undo(&self) -> Result<()> {
        let written = self.vault().written_items()?;
        self.live.begin(Activity::Undoing, Some(written.len() as u64));
        if let Some(new) = self.new.as_ref().filter(|_| !written.is_empty()) {
            self.vault().requeue(Failures::caused_by(NoteCode::UndoFailed))?;
            self.current_account(new, Role::Destination).await?;
            let (posts, others): (Vec<_>, Vec<_>) = written.into_iter().partition(|(_, kind)| *kind == Kind::Post);
            // Unfollowing takes an account off its lists, after which a server may refuse to do that again.
            let (lists, mut others): (Vec<_>, Vec<_>) = others.into_iter().partition(|(_, kind)| *kind == Kind::List);
            self.undo_items(new, posts, false).await?;
            self.undo_items(new, lists, false).await?;
            let keeps_protection = self.guards_other_posts(new).await?;
            for (block, _) in others.extract_if(.., |(_, kind)| keeps_protection && BLOCKS.contains(kind)) {
                self.vault().forget_agreed_removal(block)?;
                self.vault().settle(block, &Verdict::copied(vec![NoteCode::KeptForOtherMove.into()]))?;
            }
            self.undo_items(new, others, keeps_protection).await?;
        }
        Ok(self.vault().keep_unfinished()?)
    }

    /// Whether another move has followers-only posts on the account. One that will not open may have.
    async fn guards_other_posts(&self, new: &Side<dyn Destination>) -> Result<bool> {
        if have_private_copies(&self.others)? {
            return Ok(true);
        }
        let mut has_private_posts = false;
        if self.engine.move_ids()?.iter().any(|id| self.engine.open_move(id).is_err()) {
            self.pages_of_posts_while(new, |posts| {
                has_private_posts = posts.iter().any(|post| post.visibility == Visibility::Followers);
                Ok(!has_private_posts)
            })
            .await?;
        }
        Ok(has_private_posts)
    }

    /// Asks for the items' removal and looks at the account, for as long as that brings any nearer to none.
    async fn undo_items(
        &self,
        new: &Side<dyn Destination>,
        mut left: Vec<(ItemId, Kind)>,
        keeps_lock: bool,
    ) -> Result<()> {
        let mut fruitless_rounds = 0;
        while !left.is_empty() && fruitless_rounds < ATTEMPTS {
            let ask = |(id, _)| self.ask_to_undo(new, id, keeps_lock);
            stream::iter(left.iter().copied().map(Ok)).try_for_each_concurrent(limits::CONNECTIONS, ask).await?;
            // GoToSocial's queue may be long by now. The last to enter it, one for each connection, leave it last.
            for &(id, _) in left.iter().rev().take(limits::CONNECTIONS) {
                let is_agreed = self.vault().agreed_removal(id)?.is_some();
                if is_agreed && !matches!(item_level(self.await_deletion(new, id).await)?, Ok(true)) {
                    break;
                }
            }
            let still_shown = self.close_removed(new, &left).await?;
            fruitless_rounds = if still_shown.len() < left.len() { 0 } else { fruitless_rounds + 1 };
            left = still_shown;
        }
        for (id, _) in left {
            self.fail_to_undo(id, still_there(new))?;
        }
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

    async fn ask_to_undo(&self, new: &Side<dyn Destination>, id: ItemId, keeps_lock: bool) -> Result<()> {
        if self.vault().agreed_removal(id)?.is_none() {
            match item_level(self.ask_to_remove(new, id, keeps_lock).await)? {
                Ok(notes) => self.vault().record_agreed_removal(id, &notes)?,
                Err(error) => self.fail_to_undo(id, error)?,
            }
            self.live.advance(1);
        }
        Ok(())
    }

    fn fail_to_undo(&self, id: ItemId, error: impl std::fmt::Display) -> Result<()> {
        let was_there = self.vault().item(id)?.notes.into_iter().filter(|note| note.code == NoteCode::AlreadyThere);
        Ok(self.vault().settle(id, &Verdict::failed(Note::with_detail(NoteCode::UndoFailed, error)).and(was_there))?)
    }

    /// Of the items whose removal was agreed, closes those that the account is now without, and returns the rest.
    async fn close_removed(
        &self,
        new: &Side<dyn Destination>,
        items: &[(ItemId, Kind)],
    ) -> Result<Vec<(ItemId, Kind)>> {
        let look = self.look_at(new, items).await?;
        let mut still_shown = Vec::new();
        for &(id, kind) in items {
            let Some(notes) = self.vault().agreed_removal(id)? else { continue };
            if self.is_shown(new, id, &notes, &look).await? {
                self.vault().forget_agreed_removal(id)?;
                still_shown.push((id, kind));
            } else {
                self.close(id, notes)?;
            }
            tokio::task::coop::consume_budget().await;
        }
        Ok(still_shown)
    }

    /// Fetches in bulk what there is to know about these items.
    async fn look_at(&self, new: &Side<dyn Destination>, items: &[(ItemId, Kind)]) -> Result<Look> {
        let mut look = Look::default();
        if items.iter().any(|(_, kind)| *kind == Kind::Post) {
            let mut listed = HashSet::new();
            self.pages_of_posts_while(new, |posts| {
                listed.extend(posts.into_iter().map(|post| post.id));
                Ok(true)
            })
            .await?;
            look.posts = Some(listed);
        }
        let mut followed = Vec::new();
        for &(id, _) in items.iter().filter(|(_, kind)| *kind == Kind::Follow) {
            followed.extend(self.vault().entries(id)?.into_iter().find_map(|entry| match entry.write {
                Write::Setting { setting: Setting::Follow { account, .. }, .. } => Some(account),
                _ => None,
            }));
        }
        self.ask(Role::Destination, || look.settings.load_relationships(new.adapter.as_ref(), &followed)).await?;
        Ok(look)
    }

    fn close(&self, id: ItemId, notes: Vec<Note>) -> Result<()> {
        let (vault, entries) = (self.vault(), self.vault().entries(id)?);
        if notes.iter().any(|note| note.code == NoteCode::KeptForOtherMove) {
            // The lock's entry stays, for the day when it guards nothing.
            entries.iter().filter(|it| !is_lock(&it.write)).try_for_each(|it| vault.forget(id, &it.write))?;
            vault.settle(id, &Verdict::copied(notes))?;
            return Ok(vault.forget_agreed_removal(id)?);
        }
        let was_sent = |entry: &Entry| entry.sends > 0 && !matches!(entry.write, Write::Upload { .. });
        let verdict =
            if entries.iter().all(|it| !is_lock(&it.write)) && has_note(&vault.item(id)?, NoteCode::AlreadyThere) {
                // Rehome added only a note or the like to something of the person's own, which stays.
                Verdict::present()
            } else if entries.iter().any(was_sent) {
                Verdict::undone()
            } else {
                Verdict::kept(NoteCode::Cancelled)
            };
        Ok(vault.close_journal(id, &verdict.and(notes))?)
    }
}
