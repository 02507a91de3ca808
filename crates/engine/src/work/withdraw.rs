//! Removes what the journal holds for one item, and checks that the account no longer shows it.
//!
//! A server's agreement is not enough. GoToSocial answers first and queues the deletion in memory,
//! where a restart loses it.

use std::collections::HashSet;

use rehome_fediverse::Destination;
use rehome_messages::phrase;
use rehome_model::text::words;
use rehome_model::{ItemId, Kind, Note, NoteCode, ProfileSetting, RemoteId, Role, Setting, Visibility};
use rehome_vault::{Entry, PostWrite, Verdict, Write};

use super::listings::Listings;
use super::persist::ATTEMPTS;
use super::profile::is_same_file;
use super::{Side, Worker};
use crate::{Error, Result};

/// How often to look whether a deleted post has really gone.
const DELETION_CHECKS: u32 = 12;

/// A look at the account, taken after the removals that it is to judge.
#[derive(Default)]
pub(super) struct Look {
    /// All its posts, if they have been listed. Otherwise each is asked for.
    pub posts: Option<HashSet<RemoteId>>,
    pub settings: Listings,
}

impl Worker {
    /// Removes all that the journal holds for one item, and then gives it `verdict`.
    pub(super) async fn withdraw(&self, new: &Side<dyn Destination>, id: ItemId, verdict: &Verdict) -> Result<()> {
        let notes = self.remove(new, id).await?;
        Ok(self.vault().close_journal(id, &verdict.clone().and(notes))?)
    }

    /// Sees to it that the account is without an item's copy. The caller records that.
    pub(super) async fn remove(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<Vec<Note>> {
        for _ in 0..ATTEMPTS {
            let notes = Box::pin(self.ask_to_remove(new, id, false)).await?;
            self.await_deletion(new, id).await?;
            if !Box::pin(self.is_shown(new, id, &notes, &Look::default())).await? {
                return Ok(notes);
            }
        }
        Err(still_there(new))
    }

    /// Deletes one part of a post, which stays in the journal to be sent again.
    pub(super) async fn take_down(&self, new: &Side<dyn Destination>, id: ItemId, part: &mut PostWrite) -> Result<()> {
        if let Some(entry) = self.vault().entry_for(id, &part.clone().into())? {
            self.delete_unrecorded_copies(new, &entry).await?;
        }
        if let Some(copy) = &part.copy {
            self.delete_post(new, &copy.id).await?;
        }
        part.copy = None;
        Ok(self.vault().record_removal(id, &part.clone().into())?)
    }

    /// Deletes a post, and returns once the destination says that it does not exist.
    pub(super) async fn delete_post(&self, new: &Side<dyn Destination>, post: &RemoteId) -> Result<()> {
        for _ in 0..ATTEMPTS {
            self.ask(Role::Destination, || new.adapter.delete_post(post)).await?;
            if self.is_soon_gone(new, post).await? {
                return Ok(());
            }
        }
        Err(still_there(new))
    }

    /// Gives the destination a while to carry out the deletion of an item's first part, which was asked for last.
    pub(super) async fn await_deletion(&self, new: &Side<dyn Destination>, id: ItemId) -> Result<bool> {
        match self.vault().parts(id)?.into_iter().find_map(|part| part.copy) {
            Some(copy) => self.is_soon_gone(new, &copy.id).await,
            None => Ok(true),
        }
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

    /// Asks for the removal of all that the journal holds for an item. Returns notes on what stays,
    /// or could not be put back.
    pub(super) async fn ask_to_remove(
        &self,
        new: &Side<dyn Destination>,
        id: ItemId,
        keeps_lock: bool,
    ) -> Result<Vec<Note>> {
        let entries = self.vault().entries(id)?;
        for entry in entries.iter().filter(|entry| entry.write.as_post().is_none() && may_land_late(entry)) {
            self.outlast_late_write(entry).await;
        }
        let mut notes = Vec::new();
        if self.vault().item(id)?.record.kind() == Kind::Profile {
            notes = Box::pin(self.restore_profile(new, id, keeps_lock)).await?;
        }
        let keeps_additions = self.keep_additions(new, &entries).await?;
        notes.extend(keeps_additions.then(|| NoteCode::KeptWithAdditions.into()));
        // From the end of a thread, so that no part is left without the one before it.
        for entry in to_remove(&entries, &notes).rev() {
            match &entry.write {
                Write::Post(sent) => {
                    if let Some(copy) = &sent.copy {
                        self.ask(Role::Destination, || new.adapter.delete_post(&copy.id)).await?;
                    }
                    if may_land_late(entry) {
                        self.delete_unrecorded_copies(new, entry).await?;
                        self.outlast_late_write(entry).await;
                        self.delete_unrecorded_copies(new, entry).await?;
                    }
                }
                Write::Setting { setting, id } => {
                    let mut ids = self.unrecorded_settings(new, entry).await?;
                    ids.extend(match id {
                        Some(id) if !matches!(setting, Setting::Note { .. }) => Some(id.clone()),
                        _ => self.shown_id(new, setting, id.as_ref(), &Listings::default()).await?,
                    });
                    for id in ids {
                        self.ask(Role::Destination, || new.adapter.remove(setting, &id)).await?;
                    }
                }
                // No API deletes an unused upload; servers drop them by themselves.
                Write::Upload { .. } | Write::Profile { .. } | Write::Picture { .. } => {}
            }
        }
        Ok(notes)
    }

    /// Whether the account still shows anything of an item that [`Worker::ask_to_remove`] asked it to remove.
    pub(super) async fn is_shown(
        &self,
        new: &Side<dyn Destination>,
        id: ItemId,
        notes: &[Note],
        look: &Look,
    ) -> Result<bool> {
        let entries = self.vault().entries(id)?;
        for entry in to_remove(&entries, notes) {
            let is_shown = match &entry.write {
                Write::Post(sent) => match (&sent.copy, &look.posts) {
                    (None, _) => false,
                    (Some(copy), Some(listed)) if listed.contains(&copy.id) => true,
                    (Some(copy), Some(_)) if copy.visibility < Visibility::Followers => false,
                    // Some servers list no followers-only post, and the lock is about to go.
                    (Some(copy), _) => self.ask(Role::Destination, || new.adapter.post(&copy.id)).await?.is_some(),
                },
                Write::Setting { setting, id } => {
                    self.shown_id(new, setting, id.as_ref(), &look.settings).await?.is_some()
                }
                Write::Upload { .. } | Write::Profile { .. } | Write::Picture { .. } => false,
            };
            if is_shown {
                return Ok(true);
            }
        }
        if !entries.iter().any(|entry| matches!(entry.write, Write::Profile { .. } | Write::Picture { .. })) {
            return Ok(false);
        }
        let keeps_lock = notes.iter().any(|note| note.code == NoteCode::KeptForOtherMove);
        Ok(self.own_profile_writes(new, id).await?.1.iter().any(|write| match write {
            _ if keeps_lock && is_lock(write) => false,
            // A write that the destination ignored shows the same as before.
            Write::Profile { before, shown, .. } => shown.as_ref().is_some_and(|now| !now.says_the_same_as(before)),
            Write::Picture { before: Some(before), shown: Some(now), .. } => !is_same_file(now, &before.url),
            _ => true,
        }))
    }

    /// The id of a setting that Rehome sent, if the account has it.
    async fn shown_id(
        &self,
        new: &Side<dyn Destination>,
        setting: &Setting,
        id: Option<&RemoteId>,
        listings: &Listings,
    ) -> Result<Option<RemoteId>> {
        let destination = new.adapter.as_ref();
        let look = async || match (setting, id) {
            // A note that the person has since rewritten is theirs.
            (Setting::Note { account, text }, _) => {
                let is_ours = words(&listings.relationship(destination, account).await?.note) == words(text);
                Ok(is_ours.then(|| account.clone()))
            }
            (Setting::List { .. } | Setting::Filter(_), Some(id)) => {
                Ok(listings.has_id(destination, setting.kind(), id).await?.then(|| id.clone()))
            }
            _ => listings.find(destination, setting).await,
        };
        self.ask(Role::Destination, look).await
    }

    /// Returns whether the person has added to a list or filter that Rehome made, which then stays.
    /// Rehome's keywords are taken out of such a filter here.
    async fn keep_additions(&self, new: &Side<dyn Destination>, entries: &[Entry]) -> Result<bool> {
        let is_ours = |member: &RemoteId| {
            let settings = entries.iter().filter_map(as_setting);
            settings.into_iter().any(|it| matches!(it, Setting::ListMember { account, .. } if account == member))
        };
        for entry in entries {
            match &entry.write {
                Write::Setting { setting: Setting::List { .. }, id: Some(list) } => {
                    return Ok(!self.ask(Role::Destination, || new.adapter.members(list)).await?.iter().all(is_ours));
                }
                Write::Setting { setting: Setting::Filter(sent), id: Some(filter) } => {
                    return self.ask(Role::Destination, || new.adapter.trim_filter(filter, sent)).await;
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// A part that no longer shows what Rehome wrote has been edited by the person, and stays.
    async fn restore_profile(&self, new: &Side<dyn Destination>, id: ItemId, keeps_lock: bool) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        for write in self.own_profile_writes(new, id).await?.1 {
            match write {
                _ if keeps_lock && is_lock(&write) => notes.push(NoteCode::KeptForOtherMove.into()),
                Write::Profile { before, .. } => {
                    drop(self.ask(Role::Destination, || new.adapter.set_profile(&before)).await?)
                }
                Write::Picture { position, mut before, .. } => {
                    // The server dropped the original when it was replaced, so there is no other
                    // copy. Sending this one would show a broken picture, or fail for ever.
                    if before.take_if(|it| !self.vault().is_intact(&it.file)).is_some() {
                        notes.push(NoteCode::PictureNotRestored.into());
                    }
                    let Some(before) = &before else {
                        self.ask(Role::Destination, || new.adapter.set_picture(position, None)).await?;
                        continue;
                    };
                    let send = |file| async move {
                        let upload = self.as_upload(&file, before.description.as_deref().unwrap_or_default());
                        self.ask(Role::Destination, || new.adapter.set_picture(position, Some(&upload))).await
                    };
                    self.send_shrinking(&before.file, send).await?;
                }
                _ => {}
            }
        }
        notes.dedup();
        Ok(notes)
    }
}

/// The entries to act on. A list takes its members with it, unless it stays for the person's own.
fn to_remove<'a>(entries: &'a [Entry], notes: &[Note]) -> impl DoubleEndedIterator<Item = &'a Entry> + use<'a> {
    let stays = notes.iter().any(|note| note.code == NoteCode::KeptWithAdditions);
    let has_list = entries.iter().filter_map(as_setting).any(|it| matches!(it, Setting::List { .. }));
    entries.iter().filter(move |entry| match as_setting(entry) {
        Some(Setting::List { .. } | Setting::Filter(_)) => !stays,
        Some(Setting::ListMember { .. }) => stays || !has_list,
        _ => true,
    })
}

fn as_setting(entry: &Entry) -> Option<&Setting> {
    if let Write::Setting { setting, .. } = &entry.write { Some(setting) } else { None }
}

pub(super) fn is_lock(write: &Write) -> bool {
    matches!(write, Write::Profile { sent: ProfileSetting::Locked(true), .. })
}

/// Whether a write was sent more often than it was answered.
fn may_land_late(entry: &Entry) -> bool {
    let is_answered = match &entry.write {
        Write::Post(sent) => sent.copy.is_some(),
        Write::Setting { id, .. } => id.is_some(),
        Write::Profile { shown, .. } => shown.is_some(),
        Write::Picture { shown, .. } => shown.is_some(),
        // Nobody sees an upload.
        Write::Upload { .. } => return false,
    };
    entry.sends > u32::from(is_answered)
}

pub(super) fn still_there(new: &Side<dyn Destination>) -> Error {
    let cause = phrase!("it agreed to remove something, but still shows it").to_owned();
    rehome_fediverse::Error::Interrupted { host: new.link.server.host(), cause }.into()
}
