//! Several moves into one account. They take turns, and each knows what the others have put there.

use rehome_messages::say;
use rehome_model::{Kind, Outcome, ProfileChoice, RemotePost};
use rehome_vault::{Order, StoredItem, Verdict, WorkLock};
use sha2::{Digest, Sha256};

use crate::moves::Move;
use crate::planner::Planner;
use crate::view::{ErrorCode, Stage};
use crate::{Engine, Error, Result};

impl Engine {
    /// The other moves into the same account, newest first.
    pub(crate) fn other_moves(&self, subject: &Move) -> Result<Vec<Move>> {
        let Some(account) = &subject.outline.destination else { return Ok(Vec::new()) };
        let ids = self.move_ids()?.into_iter().rev().filter(|id| *id != subject.id);
        let mut moves: Vec<Move> = ids.filter_map(|id| self.open_move(&id).ok()).collect();
        moves.retain(|other| other.outline.destination.as_ref().is_some_and(|it| it.is_same_account(account)));
        Ok(moves)
    }

    /// The sole right to work on a move's new account, if it has one. Two moves that worked at once
    /// would each find a post absent, and each send it.
    pub(crate) fn lock_account(&self, subject: &Move) -> Result<Option<WorkLock>> {
        let Some(link) = &subject.outline.destination else { return Ok(None) };
        let folder = self.home().join("locks");
        rehome_vault::create_private_folder(&folder)?;
        let name = Sha256::digest(format!("account {} {}", link.server.origin, link.account.handle.user()));
        match WorkLock::take(&folder.join(hex::encode(name))) {
            Err(rehome_vault::Error::InUse) => Err(Error::new(
                ErrorCode::Busy,
                say!(
                    "Another move is working on @{handle} just now. Wait for it to finish, or pause it first.",
                    handle = link.account.handle
                ),
            )),
            lock => Ok(Some(lock?)),
        }
    }

    /// Decides each item's fate. Before Start, what another move has put there shows as `present`.
    /// That is only a forecast: Start takes it back, and the copy goes by the account itself.
    pub(crate) fn replan(&self, subject: &Move) -> Result<()> {
        let planner = Planner::of(subject)?;
        if subject.standing()?.stage > Stage::Planned || planner.survey.is_none() {
            return planner.replan();
        }
        subject.vault.requeue_present()?;
        planner.replan()?;
        let others = self.other_moves(subject)?;
        // What the person has changed on it since would be replaced.
        let is_rewritten = |kind| kind == Kind::Profile && planner.choices.profile == ProfileChoice::Overwrite;
        for &kind in Kind::ALL.iter().filter(|kind| !others.is_empty() && !is_rewritten(**kind)) {
            let mut present = Vec::new();
            for id in subject.vault.item_ids(kind, Outcome::Pending, Order::OldestFirst)? {
                if subject.has_from_others(&subject.vault.item(id)?, &others)? {
                    present.push((id, Verdict::present()));
                }
            }
            subject.vault.settle_all(&present)?;
        }
        Ok(())
    }
}

impl Move {
    /// The whole copy that another move has of this post, if the account still showed it when it was
    /// last listed, and that move's item. Its words may differ, as when it went without a file.
    pub fn copy_in_others(&self, item: &StoredItem, others: &[Move]) -> Result<Option<(Vec<RemotePost>, StoredItem)>> {
        for other in others {
            let Some(theirs) = other.vault.post_at(item.source_id.as_str())? else { continue };
            let (copies, mut thread) = (other.vault.copies(theirs)?, Vec::new());
            for copy in &copies {
                let free = self.vault.earlier_post(&copy.id)?.filter(|(_, owner)| owner.is_none_or(|it| it == item.id));
                thread.extend(free.map(|(post, _)| post));
            }
            let is_whole = other.vault.parts(theirs)?.iter().all(|part| part.copy.is_some());
            if is_whole && !thread.is_empty() && thread.len() == copies.len() {
                return Ok(Some((thread, other.vault.item(theirs)?)));
            }
        }
        Ok(None)
    }

    fn has_from_others(&self, item: &StoredItem, others: &[Move]) -> Result<bool> {
        if item.record.as_post().is_some() {
            return Ok(self.copy_in_others(item, others)?.is_some());
        }
        for other in others {
            let theirs = other.vault.item_at(item.record.kind(), &item.source_id)?;
            let is_there = theirs.is_some_and(|it| matches!(it.outcome, Outcome::Copied | Outcome::Changed));
            if is_there && other.standing()?.stage < Stage::Cancelling {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether any of these moves has followers-only posts up, which the lock and the blocks guard.
pub(crate) fn have_private_copies(moves: &[Move]) -> Result<bool> {
    for other in moves {
        if other.vault.has_private_copies()? {
            return Ok(true);
        }
    }
    Ok(false)
}
