//! LOLA's steps 7 to 10: the checks before the Move, noticing it, the followers and the old links.
//!
//! Rehome never sends the Move. It opens the old server's page, and watches. None of this is a
//! job: each call looks at the servers as they are. Only the comparison and the alias take the work lock.
//! The rest stores only what it has just seen, each in one transaction: a whole document, the followers,
//! or that a file is damaged.

mod checklist;
mod checks;
mod comparison;
mod followers;
mod forwarding;
mod old_account;
mod oracle;
mod vault_checks;
mod watch;
mod words;

use jiff::Timestamp;
use rehome_fediverse::{Destination, Session};
use rehome_messages::phrase;
use rehome_model::{MoveId, Role};
use serde::{Deserialize, Serialize};
use url::Url;

pub use self::oracle::OracleServer;
pub(crate) use self::vault_checks::IntactFiles;
use crate::moves::{Link, Move};
use crate::stages::STARTED;
use crate::view::{ErrorCode, Stage};
use crate::{Engine, Error, Result};

/// What is known of the Move. This is part of the vault's format.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Departure {
    /// Noted while the old server still says, since old links include it.
    pub old_actor: Option<Url>,
    /// When the person was last sent to the old server's page.
    pub page_opened: Option<Timestamp>,
}

impl Move {
    pub fn departure(&self) -> Result<Departure> {
        Ok(self.vault.state("departure")?.unwrap_or_default())
    }

    /// When the Move was noticed. It has a document of its own, so that nothing can overwrite it.
    pub fn moved_at(&self) -> Result<Option<Timestamp>> {
        Ok(self.vault.state("moved_at")?)
    }

    fn update_departure(&self, change: impl FnOnce(&mut Departure)) -> Result<()> {
        let mut departure = self.departure()?;
        change(&mut departure);
        Ok(self.vault.set_state("departure", &departure)?)
    }
}

/// A move that has a new account and has been started, with sessions on its servers.
struct Crossing {
    subject: Move,
    /// Absent when the move is from an archive.
    old: Option<End>,
    new: End,
}

struct End {
    link: Link,
    session: Session,
}

impl Crossing {
    /// Absent on a server that pulls by itself.
    fn destination(&self) -> Option<Box<dyn Destination>> {
        self.new.session.destination(self.new.link.account.id.clone())
    }

    /// The same, once it is certain that the token is the new account's.
    async fn checked_destination(&self) -> Result<Option<Box<dyn Destination>>> {
        let Some(destination) = self.destination() else { return Ok(None) };
        let account =
            self.new.session.account().await.map_err(|error| Error::from(error).on_side(Role::Destination))?;
        crate::accounts::ensure_same_account(Some(&self.new.link.account.handle), &account).map(|()| Some(destination))
    }
}

impl Engine {
    async fn crossing(&self, id: &MoveId) -> Result<Crossing> {
        self.crossing_in(id, STARTED).await
    }

    async fn crossing_in(&self, id: &MoveId, stages: &[Stage]) -> Result<Crossing> {
        let subject = self.open_move(id)?;
        let Some(new) = subject.outline.destination.clone() else {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("This is a backup, so there is no new account to move to."),
            ));
        };
        subject.ensure_stage(stages)?;
        let end = async |link: Link, role| End { session: self.session_of(&link, role).await, link };
        let old = match subject.outline.source.clone() {
            Some(link) => Some(end(link, Role::Source).await),
            None => None,
        };
        Ok(Crossing { old, new: end(new, Role::Destination).await, subject })
    }
}
