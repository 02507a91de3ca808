//! Cancel: removes exactly what the journal says that Rehome added, and puts back what it changed.
//!
//! Posts go first. The blocks and the lock protect followers-only posts, so they stay until every
//! post is gone. An item's entries are dropped only once all of it is undone, so Cancel resumes.

use futures_util::{TryStreamExt, stream};
use rehome_fediverse::Destination;
use rehome_model::{
    ItemId, Kind, Note, NoteCode, ProfileSetting, RemoteId, RemotePost, Role, Setting, Visibility, limits,
};
use rehome_vault::{EarlierPicture, Entry, Failures, ReportFilter, Verdict, Write};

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
            self.vault().requeue(Failures { cause: Some(NoteCode::UndoFailed), item: None })?;
            self.let_settle().await;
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
        let entries = self.vault().entries(id)?;
        let reached_the_account =
            entries.iter().any(|entry| entry.sends > 0 && !matches!(entry.write, Write::Upload { .. }));
        let undo = async {
            // From the end of a thread, so that no part is left without the one before it.
            for entry in entries.iter().rev().filter(|entry| entry.sends > 0) {
                self.undo_write(new, entry).await?;
            }
            Ok(())
        };
        match item_level(undo.await)? {
            Ok(()) if reached_the_account => self.vault().close_journal(id, &Verdict::undone())?,
            Ok(()) => self.vault().close_journal(id, &Verdict::kept(NoteCode::Cancelled))?,
            Err(error) => self.vault().settle(id, &Verdict::failed(Note::with_detail(NoteCode::UndoFailed, error)))?,
        }
        self.live.advance(1);
        Ok(())
    }

    async fn undo_write(&self, new: &Side<dyn Destination>, entry: &Entry) -> Result<()> {
        match &entry.write {
            // No API deletes an unused upload; servers drop them by themselves.
            Write::Upload { .. } => Ok(()),
            Write::Post(sent) => {
                self.delete_unrecorded_copies(new, entry).await?;
                match &sent.copy {
                    Some(copy) => self.delete_post(new, copy).await,
                    None => Ok(()),
                }
            }
            Write::Setting { setting, id } => self.undo_setting(new, setting, id.clone()).await,
            Write::Profile { before, sent, shown } => {
                self.undo_profile(new, before, shown.as_ref().unwrap_or(sent)).await
            }
            Write::Picture { position, before, shown } => {
                self.undo_picture(new, *position, before.as_ref(), shown.as_deref()).await
            }
        }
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
            let listings = Listings::default();
            id = self.ask(Role::Destination, || listings.find(new.adapter.as_ref(), setting)).await?;
        }
        match id {
            Some(id) => self.ask(Role::Destination, || new.adapter.remove(setting.kind(), &id)).await,
            None => Ok(()),
        }
    }

    /// A part that no longer says what Rehome wrote has been edited by the person, and stays.
    async fn undo_profile(
        &self,
        new: &Side<dyn Destination>,
        before: &ProfileSetting,
        written: &ProfileSetting,
    ) -> Result<()> {
        let profile = self.current_account(new, Role::Destination).await?.profile;
        if written.as_in(&profile).says_the_same_as(written) {
            self.ask(Role::Destination, || new.adapter.set_profile(before)).await?;
        }
        Ok(())
    }

    async fn undo_picture(
        &self,
        new: &Side<dyn Destination>,
        position: usize,
        before: Option<&EarlierPicture>,
        shown: Option<&str>,
    ) -> Result<()> {
        let profile = self.current_account(new, Role::Destination).await?.profile;
        // Some hosts sign their addresses, so only the path names the picture.
        let path = |url: &str| url.split('?').next().map(str::to_owned);
        let current = profile.picture_url(position).and_then(path);
        let is_ours = match shown {
            Some(shown) => current == path(shown),
            None => current != before.and_then(|before| path(&before.url)),
        };
        if is_ours {
            let upload =
                before.map(|before| self.as_upload(&before.file, before.description.as_deref().unwrap_or_default()));
            self.ask(Role::Destination, || new.adapter.set_picture(position, upload.as_ref())).await?;
        }
        Ok(())
    }
}
