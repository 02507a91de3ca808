//! What must be in place before a followers-only post is copied: the lock, and the blocks.

use rehome_model::{Kind, NoteCode, Outcome, ProfileChoice, ProfileSetting, Role, SettingKind, Visibility};
use rehome_vault::{ReportFilter, Verdict};

use super::copy::Copier;
use super::persist::item_level;
use crate::Result;
use crate::moves::LockState;

pub(super) const BLOCKS: [Kind; 2] = [Kind::Block, Kind::DomainBlock];

impl Copier<'_> {
    /// Whether followers-only posts may go, locking the account if need be.
    pub async fn is_protected(&self) -> Result<bool> {
        let check = || async { Ok(self.blocks_are_in_place().await? && self.lock_if_needed().await?) };
        self.protected.get_or_try_init(check).await.copied()
    }

    /// Locks the new account if the old one has become locked, unless the person wants their profile
    /// left alone and there is nothing to guard. If that fails, the comparison says so.
    pub async fn lock_if_due(&self) -> Result<()> {
        let subject = &self.worker.subject;
        if subject.standing()?.lock != LockState::Due {
            return Ok(());
        }
        let is_wanted = self.planner.choices.profile != ProfileChoice::Skip || self.has_private_posts()?;
        if !is_wanted || self.lock_if_needed().await? {
            subject.update_standing(|standing| standing.lock = LockState::AsNeeded)?;
        }
        Ok(())
    }

    /// Whether any followers-only post of the old account is on the new one, whoever put it there.
    pub fn has_private_posts(&self) -> Result<bool> {
        let present = ReportFilter {
            visibility: Some(Visibility::Followers),
            outcome: Some(Outcome::Present),
            ..ReportFilter::default()
        };
        Ok(self.vault().has_private_copies()? || self.vault().count_items(&present)? > 0)
    }

    /// Each block is shown by the account, left out or skipped, or names an account that the server
    /// cannot find, which therefore cannot follow.
    async fn blocks_are_in_place(&self) -> Result<bool> {
        // A server's answer to a block is no proof, and the person or another move may have lifted one.
        self.listings.forget_all(&[SettingKind::Block, SettingKind::DomainBlock]).await;
        for kind in BLOCKS {
            for item in self.vault().items_of(kind)? {
                let is_expected = matches!(item.outcome, Outcome::Copied | Outcome::Changed | Outcome::Present);
                if is_expected && !item.skipped && self.lacks_setting_of(&item).await? {
                    self.vault().settle(item.id, &Verdict::failed(NoteCode::Missing).and(item.notes))?;
                }
            }
            let failed = ReportFilter { kind: Some(kind), outcome: Some(Outcome::Failed), ..ReportFilter::default() };
            let harmless = ReportFilter { cause: Some(NoteCode::AccountNotFound), ..failed.clone() };
            if self.vault().count_items(&failed)? > self.vault().count_items(&harmless)? {
                return Ok(false);
            }
        }
        Ok(!(self.planner.choices.blocks && self.worker.has_unread(&BLOCKS)?))
    }

    /// Returns whether the new account is now locked, or has no need to be.
    async fn lock_if_needed(&self) -> Result<bool> {
        let worker = self.worker;
        let is_locked = async || Result::Ok(worker.current_account(self.new, Role::Destination).await?.profile.locked);
        if !worker.subject.standing()?.source_locked || is_locked().await? {
            return Ok(true);
        }
        let profile = self.vault().profile_or_stand_in()?;
        let locking =
            worker.write_profile_part(self.new, profile, ProfileSetting::Locked(false), ProfileSetting::Locked(true));
        Ok(item_level(locking.await)?.is_ok() && is_locked().await?)
    }
}
