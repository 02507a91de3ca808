//! Copies the profile, and locks the new account.
//!
//! Each part is a write of its own, journalled with what it replaces. Setting a part twice does
//! no harm, so a write whose answer was lost is simply sent again.

use rehome_model::fit::{FileFate, fit_profile, needs_lock};
use rehome_model::{ItemId, Kind, Note, NoteCode, Outcome, Profile, ProfileSetting, Record, RemoteAccount, Role};
use rehome_vault::{EarlierPicture, ReportFilter, StoredFile, Verdict, Write};

use super::copy::Copier;
use super::persist::{cause_of, item_level};
use super::upload::is_about_the_file;
use crate::Result;

impl Copier<'_> {
    pub async fn copy_profile(&self, id: ItemId, old: &Profile) -> Result<Verdict> {
        let journal: Vec<Write> = self.vault().entries(id)?.into_iter().map(|entry| entry.write).collect();
        let before = self.account_before(&journal);
        let mut fitted = fit_profile(old, &before, self.capabilities, self.planner.choices.profile);
        if needs_lock(old, &before.profile) {
            fitted.settings.insert(0, ProfileSetting::Locked(true));
        }
        if fitted.settings.is_empty() && fitted.pictures.is_empty() {
            return Ok(Verdict::present().and(fitted.notes));
        }
        // One part that fails does not hold up the others.
        let mut failure = None;
        for setting in fitted.settings {
            if let Err(error) = item_level(self.set_part(id, setting).await)? {
                failure = Some(cause_of(&error));
            }
        }
        let mut originals = match self.worker.fetch_media(id).await? {
            Ok(originals) => originals,
            Err(cause) => return Ok(Verdict::failed(cause)),
        };
        for position in fitted.pictures {
            let original = originals.remove(&position).flatten();
            let (fate, file) = self.suit(original, self.capabilities.profile.image_bytes).await?;
            let description = old.picture(position).and_then(|it| it.description.as_deref()).unwrap_or_default();
            let sent = match file {
                Some(file) => item_level(self.set_picture(id, position, &file, description).await)?,
                None => Ok(()),
            };
            match (sent, fate) {
                (Err(error), _) if is_about_the_file(&error) => {
                    fitted.notes.push(Note::with_detail(NoteCode::FileRefused, error))
                }
                (Err(error), _) => failure = Some(cause_of(&error)),
                (_, FileFate::Scaled) => fitted.notes.push(NoteCode::ImageScaled.into()),
                (_, FileFate::Gone) => fitted.notes.push(NoteCode::FileGone.into()),
                (_, FileFate::Refused) => fitted.notes.push(NoteCode::FileRefused.into()),
                (_, FileFate::Usable) => {}
            }
        }
        fitted.notes.dedup();
        Ok(failure.map_or_else(|| Verdict::copied(fitted.notes), Verdict::failed))
    }

    /// Whether followers-only posts may go: the account is locked if the old one was, and no
    /// block has been refused. An account that the server cannot even find cannot follow.
    pub async fn is_protected(&self) -> Result<bool> {
        let check = || async {
            for kind in [Kind::Block, Kind::DomainBlock] {
                for cause in [NoteCode::ServerTrouble, NoteCode::Refused, NoteCode::NeedsConsent] {
                    let filter = ReportFilter {
                        kind: Some(kind),
                        outcome: Some(Outcome::Failed),
                        cause: Some(cause),
                        search: None,
                    };
                    if self.vault().count_items(&filter)? > 0 {
                        return Ok(false);
                    }
                }
            }
            // Without the old profile, there is no telling whether it was locked.
            let Some((id, Record::Profile(old))) = self.vault().profile()?.map(|item| (item.id, item.record)) else {
                return Ok(false);
            };
            if !needs_lock(&old, &self.worker.current_account(self.new, Role::Destination).await?.profile) {
                return Ok(true);
            }
            let shown =
                item_level(self.write_part(id, ProfileSetting::Locked(false), ProfileSetting::Locked(true)).await)?;
            Ok(shown.is_ok_and(|shown| shown == ProfileSetting::Locked(true)))
        };
        self.protected.get_or_try_init(check).await.copied()
    }

    /// The account as it was before Rehome's own writes, which must not count as "filled in".
    fn account_before(&self, journal: &[Write]) -> RemoteAccount {
        let mut account = self.account.clone();
        for write in journal {
            match write {
                Write::Profile { before, .. } => before.clone().apply_to(&mut account.profile),
                Write::Picture { position: 0, before: None, .. } => account.profile.avatar = None,
                Write::Picture { before: None, .. } => account.profile.header = None,
                _ => {}
            }
        }
        account
    }

    async fn set_part(&self, id: ItemId, sent: ProfileSetting) -> Result<()> {
        let mut before = sent.as_in(&self.account.profile);
        for entry in self.vault().entries(id)? {
            match entry.write {
                Write::Profile { shown: Some(shown), .. } if shown.says_the_same_as(&sent) => return Ok(()),
                Write::Profile { before: earlier, .. } if earlier.label() == sent.label() => before = earlier,
                _ => {}
            }
        }
        self.write_part(id, before, sent).await.map(drop)
    }

    /// Returns what the destination made of it.
    async fn write_part(&self, id: ItemId, before: ProfileSetting, sent: ProfileSetting) -> Result<ProfileSetting> {
        let write = |shown| Write::Profile { before: before.clone(), sent: sent.clone(), shown };
        let intent = write(None);
        let profile = self
            .worker
            .persist(Role::Destination, || self.worker.send(id, &intent, self.new.adapter.set_profile(&sent)))
            .await?;
        let shown = sent.as_in(&profile);
        self.vault().record(id, &write(Some(shown.clone())))?;
        Ok(shown)
    }

    async fn set_picture(&self, id: ItemId, position: usize, file: &StoredFile, description: &str) -> Result<()> {
        let earlier_try = self.vault().entries(id)?.into_iter().find_map(|entry| match entry.write {
            Write::Picture { position: at, before, shown } if at == position => Some((before, shown)),
            _ => None,
        });
        let before = match (earlier_try, self.account.profile.picture_url(position)) {
            (Some((_, Some(_))), _) => return Ok(()),
            (Some((before, None)), _) => before,
            // A picture that cannot be saved cannot be put back, so it is not replaced.
            (None, Some(url)) => Some(EarlierPicture {
                file: self.worker.save_from_destination(self.new, url).await?,
                url: url.to_owned(),
                description: self.account.profile.picture(position).and_then(|it| it.description.clone()),
            }),
            (None, None) => None,
        };
        let write = |shown| Write::Picture { position, before: before.clone(), shown };
        let (intent, upload) = (write(None), self.worker.as_upload(file, description));
        let send = || self.worker.send(id, &intent, self.new.adapter.set_picture(position, Some(&upload)));
        let profile = self.worker.persist(Role::Destination, send).await?;
        Ok(self.vault().record(id, &write(profile.picture_url(position).map(str::to_owned)))?)
    }
}
