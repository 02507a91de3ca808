//! LOLA's `startMigration`: telling the old server where the account is going.
//!
//! The server keeps this with the grant, and uses it for the Move and for old links. So it is
//! said again for each new grant, and when the oracle changes.

use rehome_fediverse::Session;
use rehome_model::{Posting, Role};
use serde::{Deserialize, Serialize};

use crate::commands::STARTED;
use crate::moves::{Link, Move};
use crate::{Engine, Error, Result};

/// How the last attempt to tell the old server went. This is part of the vault's format.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "state", rename_all = "snake_case")]
pub(crate) enum Announcement {
    /// It was told, or has no such step.
    Made {
        /// Absent for a token from the environment, which cannot be recognised again.
        grant: Option<String>,
        oracle: String,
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
    /// Tells the old server, unless it knows.
    pub(crate) async fn announce_move(&self, subject: &Move, old: &Session, new: &Session) -> Result<()> {
        let Some((source, destination)) = subject.announced_between() else { return Ok(()) };
        let saved = self.saved_grant(&source.server, Some(&source.account.handle), Role::Source).await;
        let grant = saved.map(|saved| saved.grant.id);
        // With no oracle, old links at least reach the person.
        let oracle = subject.choices()?.oracle.unwrap_or_else(|| destination.account.url.clone());
        let made = Announcement::Made { grant: grant.clone(), oracle: oracle.clone() };
        if grant.is_none() || subject.announcement()?.as_ref() != Some(&made) {
            old.start_migration(&new.actor_id(&destination.account.handle).await?, &oracle).await?;
            subject.vault.set_state("announcement", &made)?;
        }
        Ok(())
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
