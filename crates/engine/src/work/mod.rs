//! The work of a job. Each step finds what is left to do in the vault, so running it again after
//! any interruption finishes it, and repeats nothing.

mod copy;
mod fetch;
mod images;
mod lost;
mod persist;
mod post;
mod prepare;
mod profile;
mod protection;
mod read;
mod schedule;
mod settings;
mod undo;
mod upload;
mod verify;

use std::sync::{Arc, Mutex};

use rehome_fediverse::{Destination, Session, Source};
use rehome_model::{RemoteAccount, Role};
use rehome_vault::Vault;
use tokio::time::Instant;

use crate::accounts::ensure_same_account;
use crate::jobs::Live;
use crate::moves::{Link, Move, Standing};
use crate::view::{Activity, Stage};
use crate::{Engine, Result, Timing};
pub(crate) use copy::release_waiting;

/// What a job is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Finishing the move's present stage.
    Advance,
    /// Only reading the copies back.
    Verify,
}

impl Goal {
    pub fn first_activity(self, standing: &Standing) -> Activity {
        match (self, standing.stage) {
            (Self::Verify, _) => Activity::Verifying,
            (_, Stage::Cancelling) => Activity::Undoing,
            _ if standing.needs_reading => Activity::Reading,
            _ => Activity::Copying,
        }
    }
}

pub(crate) async fn run(engine: Engine, subject: Move, live: Arc<Live>, goal: Goal) -> Result<()> {
    subject.vault.clear_scratch()?;
    let worker = Worker::new(&engine, subject, live).await;
    if goal == Goal::Verify {
        return worker.verify().await;
    }
    if worker.subject.standing()?.needs_reading {
        worker.read().await?;
    }
    let next = match worker.subject.standing()?.stage {
        Stage::Copying => {
            worker.copy().await?;
            worker.verify().await?;
            Stage::Review
        }
        Stage::Cancelling => {
            worker.undo().await?;
            Stage::Cancelled
        }
        _ => return Ok(()),
    };
    worker.subject.update_standing(|standing| standing.stage = next)
}

/// One job's means. Its methods are spread over this module's files, by step.
struct Worker {
    subject: Move,
    live: Arc<Live>,
    timing: Timing,
    old: Option<Side<dyn Source>>,
    new: Option<Side<dyn Destination>>,
    archives: fetch::OpenArchives,
    /// When a write last went unanswered. The job before may have left some, so this starts as now.
    last_unanswered: Mutex<Instant>,
}

/// An account that the job reads or writes.
struct Side<Adapter: ?Sized> {
    link: Link,
    session: Session,
    adapter: Box<Adapter>,
}

impl Worker {
    async fn new(engine: &Engine, subject: Move, live: Arc<Live>) -> Self {
        let mut sessions = [None, None];
        let links = [(&subject.outline.source, Role::Source), (&subject.outline.destination, Role::Destination)];
        for (slot, (link, role)) in sessions.iter_mut().zip(links) {
            if let Some(link) = link {
                let mut session = engine.session(&link.server, Some(&link.account.handle), role).await;
                session.client = session.client.patient(live.waits.clone());
                *slot = Some((link.clone(), session));
            }
        }
        let [old, new] = sessions;
        Self {
            old: old.map(|(link, session)| Side { adapter: session.source(link.account.id.clone()), link, session }),
            new: new.map(|(link, session)| Side {
                adapter: session.destination(link.account.id.clone()),
                link,
                session,
            }),
            timing: engine.0.config.timing,
            archives: fetch::OpenArchives::default(),
            last_unanswered: Mutex::new(Instant::now()),
            subject,
            live,
        }
    }

    fn vault(&self) -> &Vault {
        &self.subject.vault
    }

    /// The account as it is now. Every step that uses a token starts here, since a token from the
    /// environment could be anybody's.
    async fn current_account<Adapter: ?Sized + Sync>(&self, side: &Side<Adapter>, role: Role) -> Result<RemoteAccount> {
        let account = self.ask(role, || side.session.account()).await?;
        ensure_same_account(Some(&side.link.account.handle), &account)?;
        Ok(account)
    }
}
