//! The second stage, as the person sees it before they confirm it.

use std::path::Path;

use jiff::Timestamp;
use rehome_model::{Follow, Kind, MoveId, NoteCode, Outcome, Record, RemoteId, TagUse};
use rehome_vault::{StoredItem, Tally};

use crate::moves::Move;
use crate::present::{Estimate, Load};
use crate::stages::REVIEWED;
use crate::view::{CsvImport, FollowPlan, Stage};
use crate::{Engine, Error, Result};

impl Engine {
    /// What the second stage has still to do.
    pub fn follow_plan(&self, id: &MoveId) -> Result<FollowPlan> {
        let subject = self.open_move(id)?;
        let capabilities = subject.survey()?.map(|survey| survey.capabilities);
        let (can, daily) = capabilities.map(|it| (it.following, it.allowances.follows)).unwrap_or_default();
        let (allowances, _) = subject.allowances(subject.pace()?)?;
        let follows = subject.follows_to_make()?;
        let is_followed =
            |item: &&StoredItem| matches!(&item.record, Record::Tag(tag) if tag.usage == TagUse::Followed);
        let tags = subject.due(Kind::Tag)?.iter().filter(is_followed).filter(|_| can.tags).count() as u64;
        let (count, lists) = (follows.len() as u64, subject.due(Kind::List)?.len() as u64);
        let work = [(Kind::Follow, count + tags), (Kind::List, lists)].map(|(kind, count)| Tally {
            kind,
            outcome: Outcome::Pending,
            count,
        });
        let page = subject.outline.destination.as_ref().and_then(|link| link.server.follow_import_page());
        let is_held_up = allowances.follows.is_some_and(|usable| count + tags > usable.requests)
            || subject.standing()?.stage == Stage::Following;
        let daily_limit = daily.map(|it| it.requests).filter(|_| is_held_up);
        Ok(FollowPlan {
            follows: count,
            tags,
            lists,
            endorsements: follows.iter().filter(|follow| follow.endorsed && can.endorsements).count() as u64,
            awaiting_approval: subject.accounts_awaiting_approval()?.len() as u64,
            seconds: Estimate::of_copying(Load::of(&work, &[]), allowances, None, Timestamp::now()).seconds(),
            csv_import: daily_limit.zip(page).map(|(daily_limit, page)| CsvImport { daily_limit, page: page.into() }),
        })
    }

    /// Writes the follows that are still to make, for the new server's own import.
    pub fn write_follows_csv(&self, id: &MoveId, to: &Path) -> Result<()> {
        let follows = self.open_move(id)?.follows_to_make()?.into_iter();
        let follows: Vec<_> = follows
            .map(|follow| Follow { account: follow.moved_to.clone().unwrap_or(follow.account), ..follow })
            .collect();
        std::fs::write(to, rehome_files::follows_csv(&follows)).map_err(|error| Error::unwritable(to, &error))
    }

    /// Goes on to the Move without the second stage, which can still be run later.
    pub fn skip_following(&self, id: &MoveId) -> Result<()> {
        let (subject, _work_lock) = self.take(id, REVIEWED)?;
        subject.update_standing(|standing| (standing.stage, standing.halt) = (Stage::Followed, None))
    }
}

impl Move {
    /// The follows that the destination has, each with its id for the account.
    pub fn followed_accounts(&self) -> Result<Vec<(StoredItem, RemoteId)>> {
        let mut followed = Vec::new();
        for item in self.vault.items_of(Kind::Follow)? {
            if matches!(item.outcome, Outcome::Copied | Outcome::Changed | Outcome::Present) {
                followed.extend(self.vault.counterpart(Kind::Follow, &item.source_id)?.map(|account| (item, account)));
            }
        }
        Ok(followed)
    }

    pub fn accounts_awaiting_approval(&self) -> Result<Vec<RemoteId>> {
        let awaits = |item: &StoredItem| item.notes.iter().any(|note| note.code == NoteCode::AwaitingApproval);
        Ok(self.followed_accounts()?.into_iter().filter(|(item, _)| awaits(item)).map(|(_, account)| account).collect())
    }

    fn follows_to_make(&self) -> Result<Vec<Follow>> {
        let follow = |item: StoredItem| if let Record::Follow(follow) = item.record { Some(follow) } else { None };
        Ok(self.due(Kind::Follow)?.into_iter().filter_map(follow).collect())
    }

    /// The items that wait for the second stage, or for their turn in it.
    fn due(&self, kind: Kind) -> Result<Vec<StoredItem>> {
        // Only a destination that Rehome writes to has been surveyed.
        let is_written_to = self.survey()?.is_some();
        let is_due = |item: &StoredItem| {
            item.outcome == Outcome::Pending || item.notes.iter().any(|note| note.code == NoteCode::SecondStage)
        };
        Ok(self
            .vault
            .items_of(kind)?
            .into_iter()
            .filter(|item| is_written_to && !item.gone_from_source && is_due(item))
            .collect())
    }
}
