//! What must be in place before a followers-only post is copied: the lock, and the blocks.

use rehome_model::{Kind, NoteCode, Outcome, ProfileSetting, Role};
use rehome_vault::ReportFilter;

use super::copy::Copier;
use super::persist::item_level;
use crate::Result;

const BLOCKS: [Kind; 2] = [Kind::Block, Kind::DomainBlock];

impl Copier<'_> {
    /// Whether followers-only posts may go, locking the account if need be.
    pub async fn is_protected(&self) -> Result<bool> {
        let check = || async { Ok(self.blocks_are_in_place()? && self.lock_if_needed().await?) };
        self.protected.get_or_try_init(check).await.copied()
    }

    /// Each block is applied, left out or skipped, or names an account that the server cannot
    /// find, which therefore cannot follow.
    fn blocks_are_in_place(&self) -> Result<bool> {
        for kind in BLOCKS {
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
        if !worker.subject.standing()?.source_locked
            || worker.current_account(self.new, Role::Destination).await?.profile.locked
        {
            return Ok(true);
        }
        let profile = self.vault().profile_or_stand_in()?;
        let locking =
            worker.write_profile_part(self.new, profile, ProfileSetting::Locked(false), ProfileSetting::Locked(true));
        Ok(item_level(locking.await)?.is_ok_and(|shown| shown == ProfileSetting::Locked(true)))
    }
}
