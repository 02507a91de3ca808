//! Cancel: removes exactly what the journal says that Rehome added, and puts back what it changed.
//!
//! Posts go first. The blocks and the lock protect followers-only posts, so they stay until every
//! post is gone. An item's entries are dropped only once all of it is undone, so Cancel resumes.

use futures_util::{TryStreamExt, stream};
use rehome_fediverse::Destination;
use rehome_model::{ItemId, Kind, Note, NoteCode, RemoteId, RemotePost, Role, Setting, Visibility, limits};
use rehome_vault::{Entry, Failures, ReportFilter, Verdict, Write};

use super::persist::item_level;
use super::settings::Listings;
use super::{Side, Worker};
use crate::view::{Activity, ErrorCode};
use crate::{Error, Result};

/// How often to look whether a deleted followers-only post has really gone.
const DELETION_CHECKS: u32 = 12;

impl Worker {
    pub(super) async fn undo(&self) -> Result<()> {
        let written = self.vault().written_items()?;
        self.live.begin(Activity::Undoing, Some(written.len() as u64));
        if let Some(new) = self.new.as_ref().filter(|_| !written.is_empty()) {
            self.vault().requeue(Failures::caused_by(NoteCode::UndoFailed))?;
            self.current_account(new, Role::Destination).await?;
            let (posts, others): (Vec<_>, Vec<_>) = written.into_iter().partition(|(_, kind)| *kind == Kind::Post);
            for items in [posts, others] {
                let undo = |(id, _)| self.undo_item(new, id);
                stream::iter(items.iter().copied().map(Ok)).try_for_each_concurrent(limits::CONNECTIONS, undo).await?;
                let stuck = ReportFilter { cause: Some(NoteCode::UndoFailed), ..ReportFilter::default() };
                if let count @ 1.. = self.vault().count_items(&stuck)? {
                    let host = new.link.server.host();
                    let message =
                        format!("{host} would not remove {count} of the copied items. Resume to try those again.");
                    return Err(Error::new(ErrorCode::Server, message));
                }
            }
        }
        Ok(self.vault().keep_unfinished()?)
    }

    async fn undo_item(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<()> {
        let was_sent = |entry: &Entry| entry.sends > 0 && !matches!(entry.write, Write::Upload { .. });
        let verdict = if self.vault().entries(id)?.iter().any(was_sent) {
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
        if self.vault().item(id)?.record.kind() == Kind::Profile {
            self.restore_profile(new, id).await?;
        }
        // From the end of a thread, so that no part is left without the one before it.
        for entry in self.vault().entries(id)?.iter().rev() {
            match &entry.write {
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
        Ok(self.vault().close_journal(id, verdict)?)
    }

    pub(super) async fn delete_post(&self, new: &Side<dyn Destination>, post: &RemotePost) -> Result<()> {
        self.ask(Role::Destination, || new.adapter.delete_post(&post.id)).await?;
        if post.visibility < Visibility::Followers {
            return Ok(());
        }
        // GoToSocial answers first and deletes afterwards. The lock must outlast the post.
        for check in 0..DELETION_CHECKS {
            if self.ask(Role::Destination, || new.adapter.post(&post.id)).await?.is_none() {
                return Ok(());
            }
            tokio::time::sleep(self.pause(check) / 16).await;
        }
        let cause = "a deleted post is still there".to_owned();
        Err(rehome_fediverse::Error::Interrupted { host: new.link.server.host(), cause }.into())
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
        match id {
            Some(id) => self.ask(Role::Destination, || new.adapter.remove(setting.kind(), &id)).await,
            None => Ok(()),
        }
    }

    /// A part that no longer shows what Rehome wrote has been edited by the person, and stays.
    async fn restore_profile(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<()> {
        for write in self.own_profile_writes(new, id).await?.1 {
            match write {
                Write::Profile { before, .. } => {
                    drop(self.ask(Role::Destination, || new.adapter.set_profile(&before)).await?)
                }
                Write::Picture { position, before, .. } => {
                    let upload =
                        before.map(|it| self.as_upload(&it.file, it.description.as_deref().unwrap_or_default()));
                    self.ask(Role::Destination, || new.adapter.set_picture(position, upload.as_ref())).await?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
