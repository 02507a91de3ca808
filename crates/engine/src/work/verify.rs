//! Reads everything back from the destination, and compares it with what was sent.

use std::collections::HashSet;

use jiff::Timestamp;
use rehome_fediverse::Destination;
use rehome_model::{ItemId, Kind, Note, NoteCode, Outcome, Profile, RemoteId, RemotePost, Reply, Role};
use rehome_vault::{PostWrite, StoredItem, Verdict, Write};

use super::persist::item_level;
use super::settings::Listings;
use super::{Side, Worker};
use crate::view::{Activity, ErrorCode, Verification};
use crate::{Error, Result};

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

        let mut verification = Verification { at: Timestamp::now(), checked: 0, matching: 0 };
        for (id, _) in items {
            let item = self.vault().item(id)?;
            let failed_a_check = matches!(item.cause, Some(NoteCode::Missing | NoteCode::Differs));
            if !item.skipped && (failed_a_check || matches!(item.outcome, Outcome::Copied | Outcome::Changed)) {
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

    /// Stores each listed copy as the destination shows it now, and returns their ids.
    async fn refresh_copies(&self, new: &Side<dyn Destination>) -> Result<HashSet<RemoteId>> {
        let mut listed = HashSet::new();
        self.pages_of_posts_while(new, |posts| {
            let mut changed = Vec::new();
            for post in posts {
                let Some(entry) = self.vault().entry_for_post(&post.id)? else { continue };
                listed.insert(post.id.clone());
                if let Some(sent) = entry.write.as_post().filter(|sent| sent.copy.as_ref() != Some(&post)) {
                    changed.push((entry.item, PostWrite { copy: Some(post), ..sent.clone() }.into()));
                }
            }
            self.vault().record_all(&changed)?;
            Ok(true)
        })
        .await?;
        Ok(listed)
    }

    /// Gives `take` the destination's posts, newest first, for as long as it returns true.
    pub(super) async fn pages_of_posts_while(
        &self,
        new: &Side<dyn Destination>,
        mut take: impl FnMut(Vec<RemotePost>) -> Result<bool>,
    ) -> Result<()> {
        let (mut cursor, mut cursors) = (None, HashSet::new());
        loop {
            let page = self.ask(Role::Destination, || new.adapter.posts(cursor.as_deref())).await?;
            let goes_on = take(page.entries)?;
            let Some(next) = page.next.filter(|_| goes_on) else { return Ok(()) };
            if !cursors.insert(next.clone()) {
                let message =
                    format!("The pages of posts on {} go in a circle. Try again later.", new.link.server.host());
                return Err(Error::new(ErrorCode::Server, message));
            }
            cursor = Some(next);
        }
    }
}

impl Checker<'_> {
    async fn fault_in(&self, item: &StoredItem) -> Result<Option<Note>> {
        let already_there = self.worker.vault().claimed_posts(item.id)?.pop();
        let mut parent = already_there.map(|copy| copy.id).or(self.parent_copy(item)?);
        let mut fault = None;
        for entry in self.worker.vault().entries(item.id)? {
            let found = match entry.write {
                Write::Upload { .. } => None,
                Write::Post(sent) => {
                    // A post that went on its own stays right if its parent is copied later.
                    let expected =
                        sent.parent.as_ref().map(|sent_under| parent.take().unwrap_or_else(|| sent_under.clone()));
                    parent = sent.copy.as_ref().map(|copy| copy.id.clone());
                    self.fault_in_post(item.id, *sent, expected).await?
                }
                Write::Setting { setting, id } => {
                    let there = self
                        .worker
                        .ask(Role::Destination, || self.listings.find(self.new.adapter.as_ref(), &setting))
                        .await?;
                    let expired = setting.expires().is_some_and(|at| at <= Timestamp::now());
                    // A filter that the person has edited has a new key, but the same id.
                    let edited = match id.filter(|_| there.is_none()) {
                        Some(id) => self.listings.has_id(setting.kind(), &id).await,
                        None => false,
                    };
                    (there.is_none() && !edited && !expired).then(|| NoteCode::Missing.into())
                }
                // If it was right when written, any difference now is the person's own edit.
                Write::Profile { sent, shown, .. } => {
                    let right = shown.iter().chain([&sent.as_in(&self.profile)]).any(|it| it.says_the_same_as(&sent));
                    (!right).then(|| Note::with_detail(NoteCode::Differs, sent.label()))
                }
                Write::Picture { position, shown, .. } => {
                    (shown.is_none() && self.profile.picture(position).is_none()).then(|| NoteCode::Missing.into())
                }
            };
            fault = fault.or(found);
        }
        Ok(fault)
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
