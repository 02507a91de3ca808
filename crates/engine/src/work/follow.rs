//! The second stage: follows with their options and notes, then lists and endorsements.
//!
//! A follow may wait days for approval, and a list or an endorsement may need it approved. So each
//! run of the stage looks again at what was waiting, and adds what has become possible.

use rehome_fediverse::FoundAccount;
use rehome_messages::{phrase, say_count};

use rehome_model::{Follow, ItemId, Kind, List, Note, NoteCode, Outcome, Record, RemoteId, Setting, SettingKind};
use rehome_vault::{StoredItem, Verdict, Write};

use super::copy::{Copier, Step};
use super::persist::{cause_of, item_level};
use super::settings::not_found_as;
use crate::Result;

/// How many moves in a row to follow an account through. A longer chain is taken for a circle.
const MOVES: usize = 8;

impl Copier<'_> {
    pub async fn copy_follow(&self, id: ItemId, follow: &Follow) -> Result<Verdict> {
        let (found, has_moved) = match self.present_home(follow).await? {
            Ok(home) => home,
            Err(verdict) => return Ok(verdict),
        };
        if found.id == self.new.link.account.id {
            return Ok(Verdict::kept(NoteCode::OwnAccount));
        }
        let can = self.capabilities.following;
        let languages = if can.languages { follow.languages.clone() } else { Vec::new() };
        let lost = [
            (languages != follow.languages, phrase!("its languages")),
            (follow.endorsed && !can.endorsements, phrase!("featuring them")),
        ];
        let lost: Vec<_> = lost.into_iter().filter(|(is_lost, _)| *is_lost).map(|(_, what)| what).collect();
        let account = found.id.clone();
        let setting =
            Setting::Follow { account: account.clone(), boosts: follow.boosts, notify: follow.notify, languages };
        let is_ours = self.ensure(id, &setting).await?.is_ours;
        self.vault().set_counterpart(id, &account, found.page.as_deref())?;
        if !follow.note.trim().is_empty() {
            self.ensure(id, &Setting::Note { account, text: follow.note.clone() }).await?;
        }
        let new_address = found.handle.map_or_else(|| found.page.unwrap_or_default(), |handle| format!("@{handle}"));
        let moved = has_moved.then(|| Note::with_detail(NoteCode::FollowedElsewhere, new_address));
        let trimmed = (!lost.is_empty()).then(|| Note::with_detail(NoteCode::FollowTrimmed, lost.join(", ")));
        Ok(if is_ours {
            Verdict::copied(moved.into_iter().chain(trimmed).collect())
        } else {
            Verdict::present().and(moved)
        })
    }

    /// The account to follow, and whether it is another than the one that was followed.
    async fn present_home(&self, follow: &Follow) -> Step<(FoundAccount, bool)> {
        let find = async |account| {
            not_found_as(NoteCode::FollowNotFound, self.ask(|| self.new.adapter.find_account(account)).await)
        };
        // The source may know better: the server that they left may be gone, and GoToSocial shows a
        // move only to an account that it has met.
        let (mut found, mut has_moved) = match (find(&follow.account).await?, &follow.moved_to) {
            (Err(_) | Ok(FoundAccount { moved_to: None, .. }), Some(successor)) => (find(successor).await?, true),
            (found, _) => (found, false),
        };
        for _ in 0..MOVES {
            let Some(next) = found.as_ref().ok().and_then(|found| found.moved_to.clone()) else {
                return Ok(found.map(|found| (found, has_moved)));
            };
            found = not_found_as(NoteCode::FollowNotFound, self.ask(|| self.new.adapter.account(&next)).await)?;
            has_moved = true;
        }
        Ok(Err(Verdict::failed(Note::with_detail(NoteCode::FollowNotFound, phrase!("its moves go in a circle")))))
    }

    /// Lists and endorsements, once the follows have been asked for.
    pub async fn finish_following(&self) -> Result<()> {
        let followed = self.worker.subject.followed_accounts()?;
        if followed.iter().any(|(item, _)| item.outcome != Outcome::Present) {
            // Most approvals are automatic, and take a moment to arrive.
            tokio::time::sleep(self.worker.timing.settle).await;
        }
        let accounts: Vec<RemoteId> = followed.iter().map(|(_, account)| account.clone()).collect();
        self.ask(|| self.listings.load_relationships(self.new.adapter.as_ref(), &accounts)).await?;

        let is_short = |note: &Note| matches!(note.code, NoteCode::MembersWaiting | NoteCode::MembersMissing);
        for list in self.vault().items_of(Kind::List)? {
            if list.cause.is_none()
                && !list.skipped
                && !list.gone_from_source
                && list.notes.iter().any(is_short)
                && !self.was_deleted(list.id).await?
            {
                self.vault().settle(list.id, &Verdict::pending(Vec::new()))?;
            }
        }
        self.copy_all(Kind::List).await?;
        for (item, account) in followed.iter().filter(|(item, _)| !item.skipped) {
            self.catch_up(item, account).await?;
        }
        Ok(())
    }

    /// Whether the person has deleted a list that Rehome made. Adding members must not bring it back.
    async fn was_deleted(&self, list: ItemId) -> Result<bool> {
        for entry in self.vault().entries(list)? {
            if let Write::Setting { setting: Setting::List { .. }, id: Some(id) } = entry.write {
                return Ok(!self
                    .ask(|| self.listings.has_id(self.new.adapter.as_ref(), SettingKind::List, &id))
                    .await?);
            }
        }
        Ok(false)
    }

    /// Notes whether a follow is approved yet, and if it is, features the account.
    async fn catch_up(&self, item: &StoredItem, account: &RemoteId) -> Result<()> {
        let relationship = self.ask(|| self.listings.relationship(self.new.adapter.as_ref(), account)).await?;
        let mut notes = item.notes.clone();
        notes.retain(|note| !matches!(note.code, NoteCode::AwaitingApproval | NoteCode::AlreadyThere));
        notes.extend((relationship.requested && !relationship.following).then(|| NoteCode::AwaitingApproval.into()));
        let is_endorsed = matches!(&item.record, Record::Follow(follow) if follow.endorsed);
        let endorsing = match is_endorsed && relationship.following && self.capabilities.following.endorsements {
            true => item_level(self.ensure(item.id, &Setting::Endorsement(account.clone())).await)?.err(),
            false => None,
        };
        let verdict = match endorsing {
            Some(error) => Verdict::failed(cause_of(&error)).and(notes),
            None if item.outcome == Outcome::Present => Verdict::present().and(notes),
            None => Verdict::copied(notes),
        };
        if verdict.notes() != item.notes {
            self.vault().settle(item.id, &verdict)?;
        }
        Ok(())
    }

    /// A list of the same name is filled, and no second one is made.
    pub async fn copy_list(&self, id: ItemId, list: &List) -> Result<Verdict> {
        let setting = Setting::List {
            title: list.title.clone(),
            replies_policy: list.replies_policy.clone(),
            exclusive: list.exclusive,
        };
        let made = self.ensure(id, &setting).await?;
        let (mut is_ours, mut waiting, mut missing) = (made.is_ours, 0, Vec::new());
        for member in &list.members {
            let Some(account) = self.vault().counterpart(Kind::Follow, &member.source_id())? else {
                missing.push(format!("@{}", member.source_id()));
                continue;
            };
            let relationship = self.ask(|| self.listings.relationship(self.new.adapter.as_ref(), &account)).await?;
            if relationship.following || (relationship.requested && self.capabilities.following.lists_take_requests) {
                is_ours |= self.ensure(id, &Setting::ListMember { list: made.id.clone(), account }).await?.is_ours;
            } else if relationship.requested {
                waiting += 1;
            } else {
                missing.push(format!("@{}", member.source_id()));
            }
        }
        let waiting = (waiting > 0).then(|| {
            Note::with_detail(NoteCode::MembersWaiting, say_count!(waiting, "{count} member", "{count} members"))
        });
        let missing = (!missing.is_empty()).then(|| {
            Note::with_detail(NoteCode::MembersMissing, rehome_model::text::shorten(&missing.join(", "), 500))
        });
        let notes = waiting.into_iter().chain(missing);
        Ok(if is_ours { Verdict::copied(notes.collect()) } else { Verdict::present().and(notes) })
    }
}
