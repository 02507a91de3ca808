//! The one place that repeats failed requests, and tells a bad item from a lost network.

use std::time::Duration;

use jiff::Timestamp;
use rehome_fediverse::{NextStep, Session, Wait, WaitCause};
use rehome_model::{ItemId, Note, NoteCode, Role};
use rehome_vault::Write;
use tokio::time::Instant;

use super::Worker;
use crate::view::Activity;
use crate::{Error, Result, lock};

/// Tries for one step while its server is otherwise well.
const ATTEMPTS: u32 = 3;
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
                    if self.sit_out_outage(role).await {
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

    /// Returns whether there was an outage.
    async fn sit_out_outage(&self, role: Role) -> bool {
        let Some(session) = self.server_to_wait_for(role) else { return false };
        let mut checks = 0;
        while session.ping().await.is_err() {
            let until = Timestamp::now().checked_add(self.pause(checks)).unwrap_or_default();
            Wait { host: session.server.host(), cause: WaitCause::Offline, until }
                .sit_out(Some(&self.live.waits))
                .await;
            checks += 1;
        }
        checks > 0
    }

    /// Once the source has been read, an old server that has died must not stop the copying: only
    /// the items that need its files fail. So the new server stands for the network.
    fn server_to_wait_for(&self, role: Role) -> Option<&Session> {
        let [old, puller] = [&self.old, &self.puller].map(|side| side.as_ref().map(|it| &it.session));
        let new = self.new.as_ref().map(|it| &it.session).or(puller);
        if role == Role::Source && self.live.pace().activity == Activity::Reading { old } else { new.or(old) }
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
