//! Copies the profile.
//!
//! Each part is a write of its own, journalled with what it replaces. A part is Rehome's only
//! while it still shows what Rehome wrote; anything else there is the person's.

use rehome_fediverse::Destination;
use rehome_model::fit::{FileFate, fit_profile};
use rehome_model::{ItemId, Kind, Note, NoteCode, Profile, ProfileSetting, RemoteAccount, Role};
use rehome_vault::{EarlierPicture, Entry, StoredFile, StoredItem, Verdict, Write};

use super::copy::{Copier, has_note};
use super::persist::{cause_of, item_level};
use super::upload::is_about_the_file;
use super::{Side, Worker, images, site_link};
use crate::Result;
use crate::error::blocking;

impl Copier<'_> {
    pub async fn copy_profile(&self, item: &StoredItem, old: &Profile) -> Result<Verdict> {
        let id = item.id;
        let (current, ours) = self.worker.own_profile_writes(self.new, id).await?;
        // Rehome's own writes must not count as "filled in".
        let mut before = current.clone();
        for write in &ours {
            match write {
                Write::Profile { before: part, .. } => part.clone().apply_to(&mut before.profile),
                Write::Picture { position: 0, before: None, .. } => before.profile.avatar = None,
                Write::Picture { before: None, .. } => before.profile.header = None,
                _ => {}
            }
        }
        let mut fitted = fit_profile(old, &before, self.capabilities, self.planner.choices.profile);
        if let Some(address) = self.worker.subject.site_link()? {
            for setting in &mut fitted.settings {
                if let ProfileSetting::Fields(fields) = setting
                    && fields.len() < self.capabilities.profile.fields
                {
                    fields.push(site_link::field(&address));
                }
            }
        }
        if self.worker.subject.standing()?.source_locked && !before.profile.locked {
            fitted.settings.insert(0, ProfileSetting::Locked(true));
        }
        // Set again, it would be restored to that move's picture, and not to the person's own.
        for position in self.pictures_of_other_moves(item, &current.profile)? {
            fitted.pictures.retain(|it| *it != position);
        }
        // Only a missing picture was asked for, and the person may have changed the rest since.
        if has_note(item, NoteCode::Incomplete) {
            self.worker.ask_again_for_files_of(id).await?;
            let written = self.vault().entries(id)?;
            let is_edited = |at: &usize| {
                let is_it = |write: &Write| matches!(write, Write::Picture { position, .. } if position == at);
                written.iter().any(|entry| is_it(&entry.write)) && !ours.iter().any(is_it)
            };
            fitted.pictures.retain(|position| !is_edited(position));
            fitted.settings.clear();
        }
        if fitted.settings.is_empty() && fitted.pictures.is_empty() {
            return Ok(Verdict::present().and(fitted.notes));
        }
        // One part that fails does not hold up the others.
        let mut failure = None;
        for setting in fitted.settings.into_iter().filter(|it| !it.as_in(&current.profile).says_the_same_as(it)) {
            if let Err(error) =
                item_level(self.worker.write_profile_part(self.new, id, setting.as_in(&before.profile), setting).await)?
            {
                failure = Some(cause_of(&error));
            }
        }
        let mut originals = match self.worker.fetch_media(id).await? {
            Ok(originals) => originals,
            Err(cause) => return Ok(Verdict::failed(cause)),
        };
        for position in fitted.pictures {
            let original = originals.remove(&position).flatten();
            let (fate, file) = match self.is_skipped_upload(id, position)? {
                true => (FileFate::Refused, None),
                false => self.suit(original, self.capabilities.profile.image_bytes).await?,
            };
            let description = old.picture(position).and_then(|it| it.description.as_deref()).unwrap_or_default();
            let is_done =
                ours.iter().any(|write| matches!(write, Write::Picture { position: at, .. } if *at == position));
            let sent = match file {
                Some(file) if !is_done => {
                    item_level(self.set_picture(id, &current.profile, position, &file, description).await)?
                }
                _ => Ok(()),
            };
            match (sent, fate) {
                (Err(error), _) if is_about_the_file(&error) => {
                    failure = Some(Note::with_detail(NoteCode::UploadRefused, error));
                }
                (Err(error), _) => failure = Some(cause_of(&error)),
                _ if self.was_sent_smaller(id, position)? => fitted.notes.push(NoteCode::ImageScaled.into()),
                (_, FileFate::Scaled) => fitted.notes.push(NoteCode::ImageScaled.into()),
                (_, FileFate::Gone) => fitted.notes.push(NoteCode::FileGone.into()),
                (_, FileFate::Refused) => fitted.notes.push(NoteCode::FileRefused.into()),
                (_, FileFate::Usable) => {}
            }
        }
        fitted.notes.dedup();
        Ok(failure.map_or_else(|| Verdict::copied(fitted.notes), Verdict::failed))
    }

    /// The positions at which the account shows a picture that another move copied from the same profile.
    fn pictures_of_other_moves(&self, item: &StoredItem, now: &Profile) -> Result<Vec<usize>> {
        let mut positions = Vec::new();
        for other in &self.worker.others {
            let Some(profile) = other.vault.item_at(Kind::Profile, &item.source_id)? else { continue };
            for entry in other.vault.entries(profile.id)? {
                if let Write::Picture { position, shown: Some(shown), .. } = entry.write
                    && now.picture_url(position).is_some_and(|url| is_same_file(url, &shown))
                {
                    positions.push(position);
                }
            }
        }
        Ok(positions)
    }

    async fn set_picture(
        &self,
        id: ItemId,
        current: &Profile,
        position: usize,
        file: &StoredFile,
        description: &str,
    ) -> Result<()> {
        // A picture that cannot be saved cannot be put back, so it is not replaced.
        let before = match current.picture_url(position) {
            Some(url) => Some(EarlierPicture {
                file: self.worker.save_from_destination(self.new, url).await?,
                url: url.to_owned(),
                description: current.picture(position).and_then(|it| it.description.clone()),
            }),
            None => None,
        };
        let before = &before;
        let send = |file: StoredFile| async move {
            let write = |shown| Write::Picture { position, before: before.clone(), sent: file.clone(), shown };
            let (intent, upload) = (write(None), self.worker.as_upload(&file, description));
            let send = || self.worker.send(id, &intent, self.new.adapter.set_picture(position, Some(&upload)));
            let profile = self.worker.persist(Role::Destination, send).await?;
            Ok(self.vault().record(id, &write(profile.picture_url(position).map(str::to_owned)))?)
        };
        self.send_file(id, position, file, send).await
    }
}

impl Worker {
    /// Returns what the destination made of it.
    pub(super) async fn write_profile_part(
        &self,
        new: &Side<dyn Destination>,
        id: ItemId,
        before: ProfileSetting,
        sent: ProfileSetting,
    ) -> Result<ProfileSetting> {
        let write = |shown| Write::Profile { before: before.clone(), sent: sent.clone(), shown };
        // A part has one entry. Until this write is known to have replaced an earlier one, either is Rehome's.
        let earlier = self.vault().entry_for(id, &write(None))?;
        let intent = write(match earlier.as_ref().map(|entry| &entry.write) {
            Some(Write::Profile { shown, .. }) => shown.clone(),
            _ => None,
        });
        let send = || self.send(id, &intent, new.adapter.set_profile(&sent));
        let answer = self.persist(Role::Destination, send).await;
        // Every try was refused.
        if let Some(earlier) = earlier
            && self.vault().entry_for(id, &intent)?.is_some_and(|now| now.sends == earlier.sends)
        {
            self.vault().record(id, &earlier.write)?;
        }
        let shown = sent.as_in(&answer?);
        self.vault().record(id, &write(Some(shown.clone())))?;
        Ok(shown)
    }

    /// The account as it is now, and those of Rehome's writes to its profile that it still shows.
    /// A write that was never answered is completed in the journal if it is one of them, and
    /// otherwise forgotten.
    pub(super) async fn own_profile_writes(
        &self,
        new: &Side<dyn Destination>,
        id: ItemId,
    ) -> Result<(RemoteAccount, Vec<Write>)> {
        let entries = self.vault().entries(id)?;
        if !entries.is_empty() {
            self.let_settle().await;
        }
        let account = self.current_account(new, Role::Destination).await?;
        let mut ours = Vec::new();
        for Entry { mut write, sends, .. } in entries {
            let (answered, is_ours) = match &mut write {
                Write::Profile { sent, shown, .. } => {
                    let (answered, now) = (shown.is_some(), sent.as_in(&account.profile));
                    let is_ours = shown.iter().chain([&*sent]).any(|it| now.says_the_same_as(it));
                    *shown = Some(now);
                    (answered, is_ours)
                }
                Write::Picture { position, before, sent, shown } => {
                    let (answered, now) = (shown.is_some(), account.profile.picture_url(*position));
                    let is_ours = match (now, &shown) {
                        (None, _) => false,
                        (Some(now), Some(shown)) if is_same_file(now, shown) => true,
                        // Only a request that was never answered can have given it another address.
                        (Some(_), Some(_)) if sends < 2 => false,
                        (Some(now), _) if before.as_ref().is_some_and(|it| is_same_file(now, &it.url)) => false,
                        (Some(now), _) => self.shows_picture(new, now, sent).await?,
                    };
                    *shown = now.map(str::to_owned);
                    (answered, is_ours)
                }
                _ => continue,
            };
            match (answered, is_ours) {
                (false, true) => self.vault().record(id, &write)?,
                (false, false) => self.vault().forget(id, &write)?,
                (true, _) => {}
            }
            ours.extend(is_ours.then_some(write));
        }
        Ok((account, ours))
    }

    /// Servers re-encode and crop what they are sent, so only its looks can tell.
    async fn shows_picture(&self, new: &Side<dyn Destination>, url: &str, sent: &StoredFile) -> Result<bool> {
        let shown = self.save_from_destination(new, url).await?;
        let [shown, sent] = [&shown, sent].map(|file| self.vault().file_path(&file.hash));
        blocking(move || Ok(shown == sent || images::look_alike(&shown, &sent))).await
    }
}

/// Some hosts sign their addresses, so only the path names a file.
pub(super) fn is_same_file(a: &str, b: &str) -> bool {
    a.split('?').next() == b.split('?').next()
}
