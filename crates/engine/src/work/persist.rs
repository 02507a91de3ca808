//! The one place that repeats failed requests, and tells a bad item from a lost network.

use std::sync::atomic::Ordering;
use std::time::Duration;

use jiff::Timestamp;
use rehome_fediverse::{NextStep, Session, Wait, WaitCause};
use rehome_model::{ItemId, Note, NoteCode, Role};
use rehome_vault::{Entry, Write};
use tokio::time::Instant;

use super::Worker;
use crate::view::Activity;
use crate::{Error, Result, lock};

/// Tries for one step while its server is otherwise well.
pub(super) const ATTEMPTS: u32 = 3;
/// With the usual pauses, about half a minute.
const RESTART_CHECKS: u32 = 5;
/// How many times the usual wait for a write to land is given to one that nothing may outlive.
const LATE_WRITE_SETTLES: u32 = 10;
/// How many times the first pause may lie between two checks on a server that is down.
const LONGEST_OUTAGE_BACKOFFS: u32 = 60;
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

impl Worker {
    /// Runs a step until it works, or has failed a few times on a server that is up. While the
    /// server is down, or the network is, it waits for as long as that lasts. A step that writes
    /// must begin by looking for the effect of its earlier tries.
    pub(super) async fn persist<T, Step: Future<Output = Result<T>>>(
        &self,
        role: Role,
        step: impl Fn() -> Step,
    ) -> Result<T> {
        let mut failures = 0;
        loop {
            match step().await {
                Err(Error::Server(error)) if error.next_step() == NextStep::Retry => {
                    tracing::info!(error = error.for_log(), "a request failed");
                    if self.is_patient && (self.sit_out_outage(role).await || self.sit_out_restart(role).await) {
                        continue;
                    }
                    failures += 1;
                    if failures == ATTEMPTS {
                        return Err(error.into());
                    }
                    tokio::time::sleep(self.pause(failures - 1)).await;
                }
                result => return result.map_err(|error| error.on_side(role)),
            }
        }
    }

    /// [`Worker::persist`] for a request that is safe to repeat as it is.
    pub(super) async fn ask<T, Request>(&self, role: Role, request: impl Fn() -> Request) -> Result<T>
    where
        Request: Future<Output = rehome_fediverse::Result<T>>,
    {
        self.persist(role, || async { Ok(request().await?) }).await
    }

    /// Sends a write, with its intent committed first. The caller records the answer.
    pub(super) async fn send<T>(
        &self,
        item: ItemId,
        write: &Write,
        request: impl Future<Output = rehome_fediverse::Result<T>>,
    ) -> Result<T> {
        self.vault().intend(item, write, Timestamp::now())?;
        let answer = request.await;
        match &answer {
            Err(error) if error.may_have_arrived() => *lock(&self.last_unanswered) = Instant::now(),
            Err(_) => self.vault().retract(item, write)?,
            Ok(_) => {}
        }
        Ok(answer?)
    }

    /// Gives writes whose answers never came the time to land, so that looking for them is fair.
    pub(super) async fn let_settle(&self) {
        let last_unanswered = *lock(&self.last_unanswered);
        tokio::time::sleep_until(last_unanswered + self.timing.settle).await;
    }

    /// Waits until a write that may have gone unanswered can no longer be expected to land. A proxy
    /// that gives up with a 504 leaves the server at work on it.
    pub(super) async fn outlast_late_write(&self, entry: &Entry) {
        let age = Duration::try_from(Timestamp::now().duration_since(entry.sent_at)).unwrap_or_default();
        tokio::time::sleep((self.timing.settle * LATE_WRITE_SETTLES).saturating_sub(age)).await;
    }

    /// Returns whether there was an outage.
    async fn sit_out_outage(&self, role: Role) -> bool {
        let Some(session) = self.server_to_wait_for(role) else { return false };
        let mut checks = 0;
        while session.ping().await.is_err() {
            self.wait_for(session, checks).await;
            checks += 1;
        }
        checks > 0
    }

    /// An old server whose proxy still answers is probably restarting, so it is given a while even
    /// when it is not waited for. Returns whether it was down and came back.
    async fn sit_out_restart(&self, role: Role) -> bool {
        use rehome_fediverse::Error::{Intercepted, ServerTrouble};
        let Some(old) = self.old.as_ref().filter(|_| role == Role::Source && !self.waits_for_source()) else {
            return false;
        };
        for checks in 0..RESTART_CHECKS {
            match old.session.ping().await {
                Ok(()) => {
                    self.source_is_lost.store(false, Ordering::Relaxed);
                    return checks > 0;
                }
                Err(Intercepted { .. } | ServerTrouble { .. }) if !self.source_is_lost.load(Ordering::Relaxed) => {
                    self.wait_for(&old.session, checks).await;
                }
                Err(_) => return false,
            }
        }
        self.source_is_lost.store(true, Ordering::Relaxed);
        false
    }

    async fn wait_for(&self, session: &Session, earlier_checks: u32) {
        let pause = self.pause(earlier_checks).min(self.timing.backoff * LONGEST_OUTAGE_BACKOFFS);
        let until = Timestamp::now().checked_add(pause).unwrap_or_default();
        Wait { host: session.server.host(), cause: WaitCause::Offline, until }.sit_out(Some(&self.live.waits)).await;
    }

    fn waits_for_source(&self) -> bool {
        self.live.pace().activity == Activity::Reading || (self.new.is_none() && self.puller.is_none())
    }

    /// Once the source has been read, an old server that has died must not stop the copying: only
    /// the items that need its files fail. So the new server stands for the network.
    fn server_to_wait_for(&self, role: Role) -> Option<&Session> {
        let [old, puller] = [&self.old, &self.puller].map(|side| side.as_ref().map(|it| &it.session));
        let new = self.new.as_ref().map(|it| &it.session).or(puller);
        if role == Role::Source && self.waits_for_source() { old } else { new }
    }

    pub(super) fn pause(&self, earlier_pauses: u32) -> Duration {
        self.timing.backoff.saturating_mul(1 << earlier_pauses.min(16)).min(LONGEST_PAUSE)
    }
}

/// Separates a server's failure that concerns one item from an error that stops the job.
pub(super) fn item_level<T>(result: Result<T>) -> Result<std::result::Result<T, rehome_fediverse::Error>> {
    match result {
        Err(Error::Server(error)) if matches!(error.next_step(), NextStep::Retry | NextStep::GiveUp) => Ok(Err(error)),
        result => result.map(Ok),
    }
}

/// The cause to give an item that the destination failed.
pub(super) fn cause_of(error: &rehome_fediverse::Error) -> Note {
    match error.next_step() {
        NextStep::Retry => Note::with_detail(NoteCode::ServerTrouble, error),
        _ => Note::with_detail(NoteCode::Refused, error),
    }
}
