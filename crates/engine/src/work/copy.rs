//! Copies every pending item, in the order that guards the promises: the lock and the blocks
//! before any post, and filters after, since GoToSocial would hide matching posts from the checks.

use futures_util::{TryStreamExt, stream};
use rehome_fediverse::Destination;
use rehome_model::{Capabilities, ItemId, Kind, NoteCode, Outcome, Record, Role, limits};
use rehome_vault::{Failures, Order, ReportFilter, StoredItem, Vault, Verdict};
use tokio::sync::OnceCell;

use super::exclusion::Exclusion;
use super::exposure::Trials;
use super::listings::Listings;
use super::lost::could_be_copy;
use super::persist::{cause_of, item_level};
use super::{Side, Worker};
use crate::Result;
use crate::error::blocking;
use crate::planner::Planner;
use crate::view::Activity;

const FIRST: [Kind; 3] = [Kind::Profile, Kind::Block, Kind::DomainBlock];

/// Failures that may pass by themselves, and get a second round before the job ends.
const PASSING: [NoteCode; 2] = [NoteCode::DownloadFailed, NoteCode::ServerTrouble];

/// A step's value, or the outcome that ends the item early.
pub(super) type Step<T> = Result<std::result::Result<T, Verdict>>;

/// One round of copying to a destination.
pub(super) struct Copier<'a> {
    pub worker: &'a Worker,
    pub new: &'a Side<dyn Destination>,
    pub planner: &'a Planner,

    pub capabilities: &'a Capabilities,
    pub listings: Listings,
    /// Whether followers-only posts may go; found out when the first one is due.
    pub protected: OnceCell<bool>,
    /// Whether some of the old account's posts have yet to be read.
    pub lacks_posts: bool,
    pub trials: Trials,
    /// The posts that are being sent, or having their files uploaded ahead.
    pub sending: Exclusion,
}

pub(super) fn has_note(item: &StoredItem, code: NoteCode) -> bool {
    item.notes.iter().any(|note| note.code == code)
}

/// Sets free the items that only waited for another's problem to be solved.
pub(crate) fn release_waiting(vault: &Vault) -> Result<()> {
    for cause in [NoteCode::WaitingForParent, NoteCode::WaitingForProtection] {
        vault.requeue(Failures::caused_by(cause))?;
    }
    Ok(())
}

impl Worker {
    pub(super) async fn copy(&self) -> Result<()> {
        let passing_failures = || -> Result<u64> {
            Ok(self
                .vault()
                .failure_counts()?
                .iter()
                .filter(|(cause, _)| PASSING.contains(cause))
                .map(|(_, count)| count)
                .sum())
        };
        let before = passing_failures()?;
        self.copy_round().await?;
        if passing_failures()? > before {
            for cause in PASSING {
                self.vault().requeue(Failures::caused_by(cause))?;
            }
            release_waiting(self.vault())?;
            self.copy_round().await?;
        }
        Ok(())
    }

    async fn copy_round(&self) -> Result<()> {
        let follows_wanted = self.subject.standing()?.follows_wanted;
        self.live.begin(if follows_wanted { Activity::Following } else { Activity::Copying }, None);
        if let Some(new) = &self.new {
            self.survey(new).await?;
            if follows_wanted {
                let planner = Planner::of(&self.subject)?;
                blocking(move || planner.replan()).await?;
            }
            let pending =
                ReportFilter { kind: Some(Kind::Post), outcome: Some(Outcome::Pending), ..ReportFilter::default() };
            if self.vault().count_items(&pending)? > 0 {
                self.note_earlier_posts(new).await?;
            }
        }
        let planner = Planner::of(&self.subject)?;
        match Copier::new(self, &planner)? {
            Some(copier) => {
                copier.lock_if_due().await?;
                for kind in FIRST {
                    copier.copy_all(kind).await?;
                }
                tokio::try_join!(copier.copy_posts(), copier.copy_beside_posts())?;
                for kind in
                    Kind::ALL.iter().filter(|kind| !FIRST.contains(kind) && ![Kind::Post, Kind::List].contains(kind))
                {
                    copier.copy_all(*kind).await?;
                }
                if follows_wanted { copier.finish_following().await? } else { copier.copy_all(Kind::List).await? }
            }
            None => planner.replan()?,
        }
        self.save_remaining_media(&planner).await
    }

    /// Notes the posts that this move did not make: the person's, or another import's. They are
    /// never taken for lost copies, and make the items that they match `present`.
    pub(super) async fn note_earlier_posts(&self, new: &Side<dyn Destination>) -> Result<()> {
        let doubtful = self.vault().doubtful_posts()?;
        let mut listed = Vec::new();
        self.pages_of_posts_while(new, |posts| {
            listed.extend(posts.iter().map(|post| post.id.clone()));
            let mut earlier = Vec::new();
            for post in posts {
                let may_be_ours =
                    doubtful.iter().filter_map(|entry| entry.write.as_post()).any(|sent| could_be_copy(sent, &post));
                if !may_be_ours || self.is_another_moves(&post)? {
                    earlier.push(post);
                }
            }
            self.vault().add_earlier_posts(&earlier)?;
            Ok(true)
        })
        .await?;
        Ok(self.vault().forget_earlier_posts_except(&listed)?)
    }
}

impl<'a> Copier<'a> {
    /// Absent when there is no destination that Rehome writes to.
    pub fn new(worker: &'a Worker, planner: &'a Planner) -> Result<Option<Self>> {
        let Some((new, survey)) = worker.new.as_ref().zip(planner.survey.as_ref()) else { return Ok(None) };
        Ok(Some(Self {
            worker,
            new,
            planner,
            capabilities: &survey.capabilities,
            listings: Listings::default(),
            protected: OnceCell::new(),
            lacks_posts: worker.has_unread(&[Kind::Post])?,
            trials: Trials::default(),
            sending: Exclusion::default(),
        }))
    }

    pub fn vault(&self) -> &Vault {
        self.worker.vault()
    }

    /// [`Worker::ask`] the destination.
    pub async fn ask<T, Request>(&self, request: impl Fn() -> Request) -> Result<T>
    where
        Request: Future<Output = rehome_fediverse::Result<T>>,
    {
        self.worker.ask(Role::Destination, request).await
    }

    /// Where posts have a limit of their own, the settings that need none of them do not wait hours for it.
    async fn copy_beside_posts(&self) -> Result<()> {
        if self.capabilities.allowances.posts.is_none() {
            return Ok(());
        }
        for kind in [Kind::Mute, Kind::Filter, Kind::Tag] {
            self.copy_all(kind).await?;
        }
        let mut bookmarks = Vec::new();
        for id in self.vault().item_ids(Kind::Bookmark, Outcome::Pending, Order::OldestFirst)? {
            if self.vault().post_at(self.vault().item(id)?.source_id.as_str())?.is_none() {
                bookmarks.push(id);
            }
        }
        self.copy_each(Kind::Bookmark, bookmarks).await
    }

    /// For any kind but posts.
    pub async fn copy_all(&self, kind: Kind) -> Result<()> {
        self.copy_each(kind, self.vault().item_ids(kind, Outcome::Pending, Order::OldestFirst)?).await
    }

    async fn copy_each(&self, kind: Kind, pending: Vec<ItemId>) -> Result<()> {
        // Finding an account or a post can wait on a dead server.
        let at_once = if matches!(kind, Kind::Block | Kind::Mute | Kind::Bookmark | Kind::Follow) {
            limits::CONNECTIONS
        } else {
            1
        };
        stream::iter(pending.into_iter().map(Ok)).try_for_each_concurrent(at_once, |id| self.copy_item(id)).await
    }

    /// Gives one item its outcome. An error stops the whole job.
    pub async fn copy_item(&self, id: ItemId) -> Result<()> {
        let item = self.vault().item(id)?;
        let verdict = match self.planner.verdict_without_copying(&item)? {
            // The choices may have changed since a first try. The profile's entries stay, since
            // they hold the lock.
            Some(verdict) if item.record.kind() != Kind::Profile && !self.vault().entries(id)?.is_empty() => {
                item_level(self.worker.withdraw(self.new, id, &verdict).await.map(|()| verdict))?
            }
            Some(verdict) => Ok(verdict),
            None => item_level(self.write(&item).await)?,
        };
        let verdict = verdict.unwrap_or_else(|error| Verdict::failed(cause_of(&error)));
        let verdict = match verdict.outcome() {
            Outcome::Copied | Outcome::Changed => verdict,
            _ => self.set_aside(id, verdict)?,
        };
        self.vault().settle(id, &verdict)?;
        self.worker.live.advance(1);
        Ok(())
    }

    /// A post that was partly sent keeps the notes of its parts, which a retry will send.
    fn set_aside(&self, id: ItemId, verdict: Verdict) -> Result<Verdict> {
        self.vault().forget_unsent(id)?;
        let has_parts = !self.vault().parts(id)?.is_empty();
        Ok(if has_parts { verdict.and(self.vault().item(id)?.notes) } else { verdict })
    }

    async fn write(&self, item: &StoredItem) -> Result<Verdict> {
        match &item.record {
            Record::Post(post) => Box::pin(self.copy_post(item, post)).await,
            Record::Profile(profile) => Box::pin(self.copy_profile(item, profile)).await,
            Record::Follow(follow) => self.copy_follow(item.id, follow).await,
            Record::List(list) => self.copy_list(item.id, list).await,
            _ => self.copy_setting(item).await,
        }
    }
}
