//! LOLA's `startMigration`: telling the old server where the account is going.
//!
//! The server keeps this with the grant, and uses it for the Move and for old links. So it is
//! said again for each new grant, and when the oracle changes.

use rehome_fediverse::Session;
use rehome_model::{Posting, Role};
use serde::{Deserialize, Serialize};

use crate::moves::{Link, Move};
use crate::stages::STARTED;
use crate::{Engine, Error, Result};

/// How the last attempt to tell the old server went. This is part of the vault's format.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "snake_case")]
pub(crate) enum Announcement {
    /// It was told.
    Made {
        /// Absent for a token from the environment, which cannot be recognised again.
        grant: Option<String>,
        oracle: String,
    },
    /// It has no such step, at least under this grant.
    NoSuchStep {
        grant: Option<String>,
    },
    Failed {
        reason: String,
    },
}

impl Move {
    pub fn announcement(&self) -> Result<Option<Announcement>> {
        Ok(self.vault.state("announcement")?)
    }

    /// The accounts to tell of each other. A server that pulls by itself also tells by itself.
    pub fn announced_between(&self) -> Option<(&Link, &Link)> {
        let (old, new) = self.outline.source.as_ref().zip(self.outline.destination.as_ref())?;
        (old.server.portability.is_some() && new.server.posting() != Some(Posting::Pulled)).then_some((old, new))
    }

    pub fn note_failed_announcement(&self, error: &Error) -> Result<()> {
        Ok(self.vault.set_state("announcement", &Announcement::Failed { reason: error.to_string() })?)
    }
}

impl Engine {
    /// Tells the old server, unless it knows, or the account has left it.
    pub(crate) async fn announce_move(&self, subject: &Move, old: &Session, new: &Session) -> Result<()> {
        let Some((wanted, oracle)) = self.terms_to_announce(subject).await? else { return Ok(()) };
        let is_known = match subject.announcement()? {
            Some(Announcement::Made { grant, oracle: told }) => grant == wanted && told == oracle,
            Some(Announcement::NoSuchStep { grant }) => grant == wanted,
            Some(Announcement::Failed { .. }) | None => false,
        };
        if is_known && wanted.is_some() { Ok(()) } else { self.announce_anew(subject, old, new).await }
    }

    /// Tells the old server, whatever it was told before.
    pub(crate) async fn announce_anew(&self, subject: &Move, old: &Session, new: &Session) -> Result<()> {
        let Some(((grant, oracle), (_, destination))) =
            self.terms_to_announce(subject).await?.zip(subject.announced_between())
        else {
            return Ok(());
        };
        let announcement = match old.start_migration(&new.actor_id(&destination.account.handle).await?, &oracle).await?
        {
            true => Announcement::Made { grant, oracle },
            false => Announcement::NoSuchStep { grant },
        };
        Ok(subject.vault.set_state("announcement", &announcement)?)
    }

    /// Whether another move from the same old account has told its server of a destination.
    pub(crate) fn has_rival_announcement(&self, subject: &Move) -> Result<bool> {
        let Some((source, _)) = subject.announced_between() else { return Ok(false) };
        let has_told = |other: &Move| matches!(other.announcement(), Ok(Some(Announcement::Made { .. })));
        Ok(self.moves_of(source, Role::Source)?.iter().any(|other| other.id != subject.id && has_told(other)))
    }

    /// The grant's id and the oracle, if there is anything to announce.
    async fn terms_to_announce(&self, subject: &Move) -> Result<Option<(Option<String>, String)>> {
        let has_moved = subject.moved_at()?.is_some();
        let Some((source, destination)) = subject.announced_between().filter(|_| !has_moved) else { return Ok(None) };
        let saved = self.saved_grant(&source.server, Some(&source.account.handle), Role::Source).await;
        // With no oracle, old links at least reach the person.
        let oracle = subject.oracle()?.unwrap_or_else(|| destination.account.url.clone());
        Ok(Some((saved.map(|saved| saved.grant.id), oracle)))
    }

    /// Repeats for a new grant what the old server was told with the last. It knows of one
    /// destination at a time, so that is the newest move's.
    pub(crate) async fn announce_new_grant(&self, link: &Link, role: Role) -> Result<()> {
        for subject in self.moves_of(link, role)?.iter().filter(|_| role == Role::Source) {
            if let Some((source, destination)) = subject.announced_between()
                && STARTED.contains(&subject.standing()?.stage)
            {
                let old = self.session_of(source, Role::Source).await;
                let new = self.session_of(destination, Role::Destination).await;
                return self
                    .announce_move(subject, &old, &new)
                    .await
                    .or_else(|error| subject.note_failed_announcement(&error));
            }
        }
        Ok(())
    }
}
