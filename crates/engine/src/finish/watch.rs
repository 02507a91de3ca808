//! Notices the Move without being told, and approvals that lists were waiting for.

use std::collections::HashMap;
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use rehome_fediverse::Whereabouts;
use rehome_messages::phrase;
use rehome_model::{AccountRef, MoveId};

use super::{Crossing, End};
use crate::commands::has_pending;
use crate::moves::Move;
use crate::stages::STARTED;
use crate::view::{ErrorCode, Stage};
use crate::{Engine, Error, Result, Task};

/// How often to look when nothing suggests that a Move is near.
const AT_LEISURE: SignedDuration = SignedDuration::from_hours(1);
/// How long the Move counts as near once its page has been opened.
const NEAR_FOR: SignedDuration = SignedDuration::from_hours(24);
/// Somebody is waiting for the answer, and a dead server would keep them for much longer.
const PATIENCE: Duration = Duration::from_secs(10);

/// Where the old account stands.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Sighting {
    NotMoved,
    MovedHere,
    MovedTo(String),
    /// Its server answers, but shows no such account.
    Absent,
    Unknown,
}

impl Engine {
    /// Whether the old account has moved to the new one. A server that does not answer means no.
    pub async fn look_for_move(&self, id: &MoveId) -> Result<bool> {
        Ok(self.sighting(&self.crossing(id).await?).await? == Sighting::MovedHere)
    }

    /// Watches every move for as long as the process runs, and reports through [`Engine::changes`].
    pub async fn watch(self) {
        let mut last_looks = HashMap::new();
        loop {
            for subject in self.all_moves().unwrap_or_default() {
                if let Err(error) = self.watch_once(&subject, &mut last_looks).await {
                    tracing::info!(id = %subject.id, error = error.for_log(), "a move could not be watched");
                }
            }
            tokio::time::sleep(self.0.config.timing.watch).await;
        }
    }

    /// Cancel after the Move would delete the only posts that are left.
    pub(crate) async fn ensure_not_moved(&self, id: &MoveId) -> Result<()> {
        let (subject, stages) = (self.open_move(id)?, [STARTED, &[Stage::Cancelling]].concat());
        if subject.outline.destination.is_none() || !stages.contains(&subject.standing()?.stage) {
            return Ok(());
        }
        let crossing = self.crossing_in(id, &stages).await?;
        let was_sent = crossing.subject.departure()?.page_opened.is_some();
        let may_be_erased = crossing.old.as_ref().is_some_and(|old| old.link.server.move_erases_account());
        let unsure = phrase!(
            "Rehome cannot tell just now whether your old account has moved, so it will not remove the copies. \
                      Try again when the old server answers, and you are signed in to it."
        );
        let message = match self.sighting(&crossing).await? {
            Sighting::MovedHere => {
                phrase!("Your old account has moved to the new one, so the import can no longer be cancelled.")
            }
            Sighting::Unknown if was_sent => unsure,
            Sighting::Absent if was_sent || may_be_erased => unsure,
            _ => return Ok(()),
        };
        Err(Error::new(ErrorCode::NotPossible, message))
    }

    pub(super) async fn sighting(&self, crossing: &Crossing) -> Result<Sighting> {
        let subject = &crossing.subject;
        if subject.moved_at()?.is_some() {
            return Ok(Sighting::MovedHere);
        }
        let Some(old) = &crossing.old else { return Ok(Sighting::Unknown) };
        let sighting = match within_patience(crossing.ask_old_server(old)).await {
            unsure @ (Sighting::Absent | Sighting::Unknown) => {
                Some(within_patience(crossing.ask_new_server(old)).await)
                    .filter(|it| *it == Sighting::MovedHere)
                    .unwrap_or(unsure)
            }
            sighting => sighting,
        };
        if sighting == Sighting::MovedHere {
            subject.vault.set_state("moved_at", &Timestamp::now())?;
            self.signal_change(&subject.id);
        }
        Ok(sighting)
    }

    async fn watch_once(&self, subject: &Move, last_looks: &mut HashMap<MoveId, Timestamp>) -> Result<()> {
        let (stage, now) = (subject.standing()?.stage, Timestamp::now());
        if subject.outline.destination.is_none() || !(Stage::Review..=Stage::Followed).contains(&stage) {
            return Ok(());
        }
        let is_due = last_looks.get(&subject.id).is_none_or(|last| now.duration_since(*last) >= AT_LEISURE);
        let is_near = subject.moved_at()?.is_none()
            && subject.departure()?.page_opened.is_some_and(|at| now.duration_since(at) < NEAR_FOR);
        if !is_due && !is_near {
            return Ok(());
        }
        if is_due {
            last_looks.insert(subject.id.clone(), now);
        }
        let crossing = self.crossing(&subject.id).await?;
        self.sighting(&crossing).await?;
        // The job would also copy whatever has been chosen since, which only the person may start.
        let may_follow =
            is_due && stage == Stage::Followed && !has_pending(subject)? && !subject.standing()?.is_refreshing();
        let awaited = if may_follow { subject.accounts_awaiting_approval()? } else { Vec::new() };
        if let Some(destination) = crossing.destination().filter(|_| !awaited.is_empty())
            && destination.relationships(&awaited).await?.values().any(|it| it.following)
        {
            self.start(&subject.id, Task::Follow).await?;
        }
        Ok(())
    }
}

impl Crossing {
    async fn ask_old_server(&self, old: &End) -> rehome_fediverse::Result<Sighting> {
        let (handle, addresses) = match old.session.whereabouts(&old.link.account).await? {
            Whereabouts::Here => return Ok(Sighting::NotMoved),
            // A hidden profile shows only to its own token, which these servers end at a Move.
            Whereabouts::Unknown if old.link.server.move_erases_account() && old.session.account().await.is_ok() => {
                return Ok(Sighting::NotMoved);
            }
            Whereabouts::Unknown => return Ok(Sighting::Absent),
            Whereabouts::Moved { handle, addresses } => (handle, addresses),
        };
        let new = &self.new.link.account;
        let is_here = handle.as_ref() == Some(&new.handle)
            || addresses.contains(&new.url)
            || addresses.contains(&self.new.session.actor_id(&new.handle).await?.into());
        let name = handle.map(|handle| format!("@{handle}")).or_else(|| addresses.into_iter().next());
        Ok(if is_here { Sighting::MovedHere } else { Sighting::MovedTo(name.unwrap_or_default()) })
    }

    /// The new server was sent the Move, so it knows even if the old one has stopped answering.
    async fn ask_new_server(&self, old: &End) -> rehome_fediverse::Result<Sighting> {
        let Some(destination) = self.destination() else { return Ok(Sighting::Unknown) };
        let account = &old.link.account;
        let wanted = AccountRef { handle: Some(account.handle.clone()), url: account.url.clone(), name: String::new() };
        let moved_to = destination.find_account(&wanted).await?.and_then(|found| found.moved_to);
        Ok(if moved_to.as_ref() == Some(&self.new.link.account.id) { Sighting::MovedHere } else { Sighting::Unknown })
    }
}

async fn within_patience(look: impl Future<Output = rehome_fediverse::Result<Sighting>>) -> Sighting {
    match tokio::time::timeout(PATIENCE, look).await {
        Ok(Ok(sighting)) => sighting,
        Ok(Err(_)) | Err(_) => Sighting::Unknown,
    }
}
