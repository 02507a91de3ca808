//! The one comparison: lists the new account, and holds it against what the vault expects.
//!
//! It runs at the end of the copy, at Confirm and before the Move. What it finds becomes a problem for
//! the person to decide. By itself it deletes only what Rehome made and must not be there: an exposed
//! copy, or the double that a repeated request left.

mod doubles;
mod files;
mod posts;
mod settings;

use jiff::Timestamp;
use rehome_model::{Kind, Note, NoteCode, Outcome, Record, RemoteAccount, Role};
use rehome_vault::{StoredItem, Vault, Verdict};

use self::posts::PostListing;
use super::Worker;
use super::copy::{Copier, has_note};
use crate::Result;
use crate::moves::LockState;
use crate::planner::Planner;
use crate::view::{Activity, Verification};

/// The failures that a comparison gives, and that a later one may therefore lift.
const OF_A_CHECK: [NoteCode; 9] = [
    NoteCode::Missing,
    NoteCode::Differs,
    NoteCode::Doubled,
    NoteCode::PinMissing,
    NoteCode::Incomplete,
    NoteCode::DeletedSince,
    NoteCode::NarrowedSince,
    NoteCode::EarlierCopyExposed,
    NoteCode::Unlocked,
];

/// The outcome that an item had before a comparison failed it.
pub(crate) fn verdict_before_check(planner: &Planner, vault: &Vault, item: &StoredItem) -> Result<Verdict> {
    let mut notes = notes_without_cause(item);
    if has_note(item, NoteCode::AlreadyThere) {
        notes.retain(|note| note.code != NoteCode::AlreadyThere);
        return Ok(Verdict::present().and(notes));
    }
    // A profile that is not copied may still have the lock's entry.
    let is_written = item.record.kind() != Kind::Profile && !vault.entries(item.id)?.is_empty();
    Ok(match planner.verdict_without_copying(item)? {
        _ if has_note(item, NoteCode::NoProfile) => Verdict::kept(NoteCode::NoProfile),
        Some(verdict) if !is_written && notes.first() == verdict.notes().first() => verdict,
        _ => Verdict::copied(notes),
    })
}

fn notes_without_cause(item: &StoredItem) -> Vec<Note> {
    item.notes.iter().skip(usize::from(item.cause.is_some())).cloned().collect()
}

/// Whether the person has been told that an item is on the new account, or was until a comparison.
fn is_expected(item: &StoredItem) -> bool {
    matches!(item.outcome, Outcome::Copied | Outcome::Changed | Outcome::Present)
        || item.cause.is_some_and(|cause| OF_A_CHECK.contains(&cause))
}

impl Worker {
    pub(super) async fn verify(&self) -> Result<()> {
        let planner = Planner::of(&self.subject)?;
        match Copier::new(self, &planner)? {
            Some(copier) => copier.compare().await,
            None => Ok(()),
        }
    }
}

impl Copier<'_> {
    async fn compare(&self) -> Result<()> {
        let (worker, vault) = (self.worker, self.vault());
        let items = vault.items_at_destination(&OF_A_CHECK)?;
        worker.live.begin(Activity::Verifying, Some(items.len() as u64));
        let account = worker.current_account(self.new, Role::Destination).await?;
        self.delete_late_writes(&items).await?;
        let posts = self.list_posts(&items).await?;
        let followed: Vec<_> = worker.subject.followed_accounts()?.into_iter().map(|(_, account)| account).collect();
        self.ask(|| self.listings.load_relationships(self.new.adapter.as_ref(), &followed)).await?;

        let (mut checked, mut matching) = (0, 0);
        for (id, _) in items {
            let item = vault.item(id)?;
            if item.outcome != Outcome::Present && item.cause.is_none() && self.has_ended(&item).await? {
                vault.settle(id, &Verdict::copied(vec![NoteCode::FollowEnded.into()]))?;
            } else if !item.skipped && item.outcome != Outcome::Pending && item.cause != Some(NoteCode::Unlocked) {
                let fault = self.fault_in(&item, &posts, &account).await?;
                checked += u64::from(is_expected(&item));
                matching += u64::from(is_expected(&item) && fault.is_none());
                self.record_finding(&item, fault)?;
            }
            worker.live.advance(1);
            tokio::task::coop::consume_budget().await;
        }
        self.compare_lock(account.profile.locked)?;
        let verification = Verification { at: Timestamp::now(), checked, matching };
        worker.subject.update_standing(|standing| standing.verification = Some(verification))
    }

    async fn fault_in(&self, item: &StoredItem, posts: &PostListing, account: &RemoteAccount) -> Result<Option<Note>> {
        match &item.record {
            Record::Post(post) => self.fault_in_post(item, post, posts).await,
            _ if !is_expected(item) => Ok(None),
            Record::Profile(old) => self.fault_in_profile(item, old, account),
            _ => Ok(self.lacks_setting_of(item).await?.then(|| NoteCode::Missing.into())),
        }
    }

    fn record_finding(&self, item: &StoredItem, fault: Option<Note>) -> Result<()> {
        let vault = self.vault();
        let has_nothing_there = || Result::Ok(item.record.as_post().is_some() && vault.copies(item.id)?.is_empty());
        let verdict = match fault {
            // A post that is no longer to be copied is not missed.
            Some(fault) if fault.code == NoteCode::Missing && has_nothing_there()? => {
                match self.planner.verdict_without_copying(item)? {
                    Some(kept) => {
                        vault.forget_unsent(item.id)?;
                        kept
                    }
                    None => Verdict::failed(fault).and(notes_without_cause(item)),
                }
            }
            Some(fault) => Verdict::failed(fault).and(notes_without_cause(item)),
            None if item.cause.is_some() && is_expected(item) => verdict_before_check(self.planner, vault, item)?,
            None => return Ok(()),
        };
        Ok(vault.settle(item.id, &verdict)?)
    }

    /// The lock has no item of its own, so its absence is shown as the profile's problem.
    fn compare_lock(&self, is_locked: bool) -> Result<()> {
        let (vault, standing) = (self.vault(), self.worker.subject.standing()?);
        let is_needed = match standing.lock {
            LockState::AsNeeded => self.has_private_posts()?,
            LockState::Due => true,
            LockState::Waived => false,
        };
        if standing.source_locked && is_needed && !is_locked {
            let profile = vault.item(vault.profile_or_stand_in()?)?;
            if !matches!(profile.outcome, Outcome::Failed | Outcome::Pending) {
                vault.settle(profile.id, &Verdict::failed(NoteCode::Unlocked).and(profile.notes))?;
            }
        } else if let Some(profile) = vault.profile()?.filter(|it| it.cause == Some(NoteCode::Unlocked)) {
            vault.settle(profile.id, &verdict_before_check(self.planner, vault, &profile)?)?;
        }
        Ok(())
    }
}
