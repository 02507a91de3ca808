//! Reads everything back from the destination, and compares it with what was sent.

use std::collections::HashSet;

use jiff::Timestamp;
use rehome_fediverse::Destination;
use rehome_model::{ItemId, Kind, Note, NoteCode, Outcome, Profile, RemoteId, Reply, Role, Setting};
use rehome_vault::{PostWrite, StoredItem, Verdict, Write};

use super::listings::Listings;
use super::persist::item_level;
use super::{Side, Worker};
use crate::Result;
use crate::view::{Activity, Verification};

/// What one reading back knows of the destination.
struct Checker<'a> {
    worker: &'a Worker,
    new: &'a Side<dyn Destination>,
    profile: Profile,
    listings: Listings,
    /// The copies that the list of posts showed, and whose journal entries are up to date.
    listed: HashSet<RemoteId>,
}

impl Worker {
    pub(super) async fn verify(&self) -> Result<()> {
        let Some(new) = &self.new else { return Ok(()) };
        let items = self.vault().written_items()?;
        self.live.begin(Activity::Verifying, Some(items.len() as u64));
        let profile = self.current_account(new, Role::Destination).await?.profile;
        for entry in
            self.vault().doubtful_posts()?.iter().filter(|it| it.write.as_post().is_some_and(|it| it.copy.is_some()))
        {
            self.delete_unrecorded_copies(new, entry).await?;
        }
        let listed = if items.iter().any(|(_, kind)| *kind == Kind::Post) {
            self.refresh_copies(new).await?
        } else {
            HashSet::new()
        };
        let checker = Checker { worker: self, new, profile, listings: Listings::default(), listed };

        let followed: Vec<_> = self.subject.followed_accounts()?.into_iter().map(|(_, account)| account).collect();
        self.ask(Role::Destination, || checker.listings.load_relationships(new.adapter.as_ref(), &followed)).await?;

        let mut verification = Verification { at: Timestamp::now(), checked: 0, matching: 0 };
        for (id, _) in items {
            let item = self.vault().item(id)?;
            let failed_a_check = matches!(item.cause, Some(NoteCode::Missing | NoteCode::Differs));
            if item.outcome != Outcome::Present && item.cause.is_none() && checker.has_ended(&item).await? {
                self.vault().settle(id, &Verdict::copied(vec![NoteCode::FollowEnded.into()]))?;
            } else if !item.skipped && (failed_a_check || matches!(item.outcome, Outcome::Copied | Outcome::Changed)) {
                let notes = item.notes.iter().skip(usize::from(failed_a_check)).cloned();
                let fault = checker.fault_in(&item).await?;
                verification.checked += 1;
                verification.matching += u64::from(fault.is_none());
                match fault {
                    Some(fault) => self.vault().settle(id, &Verdict::failed(fault).and(notes))?,
                    None if failed_a_check => self.vault().settle(id, &Verdict::copied(notes.collect()))?,
                    None => {}
                }
            }
            self.live.advance(1);
            tokio::task::coop::consume_budget().await;
        }
        verification.at = Timestamp::now();
        self.subject.update_standing(|standing| standing.verification = Some(verification))
    }
}

impl Checker<'_> {
    async fn fault_in(&self, item: &StoredItem) -> Result<Option<Note>> {
        let already_there = self.worker.vault().claimed_posts(item.id)?.pop();
        let mut parent = already_there.map(|copy| copy.id).or(self.parent_copy(item)?);
        let mut fault = None;
        for entry in self.worker.vault().entries(item.id)? {
            let found = match entry.write {
                // The checklist looks after the alias.
                Write::Upload { .. } | Write::Setting { setting: Setting::Alias { .. }, .. } => None,
                Write::Post(sent) => {
                    // A post that went on its own stays right if its parent is copied later.
                    let expected =
                        sent.parent.as_ref().map(|sent_under| parent.take().unwrap_or_else(|| sent_under.clone()));
                    parent = sent.copy.as_ref().map(|copy| copy.id.clone());
                    self.fault_in_post(item.id, *sent, expected).await?
                }
                Write::Setting { setting, id } => {
                    self.lacks(&setting, id.as_ref()).await?.then(|| NoteCode::Missing.into())
                }
                // If it was right when written, any difference now is the person's own edit.
                Write::Profile { sent, shown, .. } => {
                    let right = shown.iter().chain([&sent.as_in(&self.profile)]).any(|it| it.says_the_same_as(&sent));
                    (!right).then(|| Note::with_detail(NoteCode::Differs, sent.words()))
                }
                Write::Picture { position, shown, .. } => {
                    (shown.is_none() && self.profile.picture(position).is_none()).then(|| NoteCode::Missing.into())
                }
            };
            fault = fault.or(found);
        }
        Ok(fault)
    }

    async fn lacks(&self, setting: &Setting, id: Option<&RemoteId>) -> Result<bool> {
        let destination = self.new.adapter.as_ref();
        if self.worker.ask(Role::Destination, || self.listings.find(destination, setting)).await?.is_some() {
            return Ok(false);
        }
        Ok(match (setting, id) {
            _ if setting.expires().is_some_and(|at| at <= Timestamp::now()) => false,
            // These end with their follow.
            (Setting::ListMember { account, .. } | Setting::Endorsement(account), _) => {
                self.is_followed(account).await?
            }
            // One that the person has edited has a new key, but the same id.
            (Setting::Filter(_) | Setting::List { .. }, Some(id)) => {
                !self.worker.ask(Role::Destination, || self.listings.has_id(destination, setting.kind(), id)).await?
            }
            _ => true,
        })
    }

    /// Whether a follow that was made has since been declined or ended. That is somebody's choice,
    /// and not a failure to retry: asking again would notify them again.
    async fn has_ended(&self, item: &StoredItem) -> Result<bool> {
        let is_follow = item.record.kind() == Kind::Follow;
        match self.worker.vault().counterpart(Kind::Follow, &item.source_id)?.filter(|_| is_follow) {
            Some(account) => Ok(!self.is_followed(&account).await?),
            None => Ok(false),
        }
    }

    async fn is_followed(&self, account: &RemoteId) -> Result<bool> {
        let look = || self.listings.relationship(self.new.adapter.as_ref(), account);
        self.worker.ask(Role::Destination, look).await.map(|it| it.following || it.requested)
    }

    /// The end of the copy of the post that this one continues, as things stand now.
    fn parent_copy(&self, item: &StoredItem) -> Result<Option<RemoteId>> {
        let Some(Reply::Own { address }) = item.record.as_post().and_then(|post| post.reply.as_ref()) else {
            return Ok(None);
        };
        let Some(parent) = self.worker.vault().post_at(address)? else { return Ok(None) };
        Ok(self.worker.vault().copies(parent)?.pop().map(|copy| copy.id))
    }

    async fn fault_in_post(&self, item: ItemId, mut sent: PostWrite, parent: Option<RemoteId>) -> Result<Option<Note>> {
        let vault = self.worker.vault();
        // Retry would post it again, so a post counts as missing only when asked for by name.
        if let Some(unlisted) = sent.copy.as_ref().map(|copy| copy.id.clone()).filter(|id| !self.listed.contains(id)) {
            sent.copy = match item_level(self.worker.ask(Role::Destination, || self.new.adapter.post(&unlisted)).await)?
            {
                Ok(copy) => copy,
                Err(error) => return Ok(Some(Note::with_detail(NoteCode::ServerTrouble, error))),
            };
            match sent.copy {
                Some(_) => vault.record(item, &sent.clone().into())?,
                None => vault.record_removal(item, &sent.clone().into())?,
            }
        }
        let Some(copy) = &sent.copy else { return Ok(Some(NoteCode::Missing.into())) };
        let differences = sent.draft.differences(parent.as_ref(), copy);
        Ok((!copy.edited && !differences.is_empty())
            .then(|| Note::with_detail(NoteCode::Differs, differences.join(", "))))
    }
}
