//! The jobs that this process is running: at most one for each move, holding its work lock.
//!
//! Stopping a job simply drops it at its next await. That is safe for the same reason that a
//! crash is: the journal already says what may have been sent.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use rehome_fediverse::Wait;
use rehome_model::MoveId;
use rehome_vault::WorkLock;
use tokio::sync::{broadcast, watch};
use tokio_util::sync::CancellationToken;

use crate::moves::Move;
use crate::view::{Activity, MoveStatus, Problem, Progress};
use crate::work::{self, Goal};
use crate::{Engine, Error, Result, lock};

pub(crate) struct Jobs {
    running: Mutex<HashMap<MoveId, Arc<Live>>>,
    unrecorded_halts: Mutex<HashMap<MoveId, Problem>>,
    changes: broadcast::Sender<MoveId>,
}

impl Default for Jobs {
    fn default() -> Self {
        Self { running: Mutex::default(), unrecorded_halts: Mutex::default(), changes: broadcast::channel(64).0 }
    }
}

/// What a job holds until it ends.
pub(crate) struct Locks {
    pub _work: WorkLock,
    /// Absent when the job only reads, or there is no new account.
    pub _account: Option<WorkLock>,
}

/// What a running job shows of itself, beyond what is in the vault.
pub(crate) struct Live {
    pub waits: watch::Sender<Option<Wait>>,
    pace: Mutex<Pace>,
    stop: CancellationToken,
    ended: CancellationToken,
}

/// The present activity, and how far it has come since it began in this job.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub activity: Activity,
    pub progress: Progress,
    pub since: Instant,
}

impl Live {
    pub fn new(activity: Activity) -> Self {
        let pace = Mutex::new(Pace { activity, progress: Progress::default(), since: Instant::now() });
        Self { waits: watch::Sender::new(None), pace, stop: CancellationToken::new(), ended: CancellationToken::new() }
    }
    pub fn begin(&self, activity: Activity, total: Option<u64>) {
        *lock(&self.pace) = Pace { activity, progress: Progress { done: 0, total }, since: Instant::now() };
    }

    pub fn advance(&self, by: u64) {
        lock(&self.pace).progress.done += by;
    }

    pub fn pace(&self) -> Pace {
        *lock(&self.pace)
    }
}

impl Engine {
    /// Starts a job. It is visible in [`Engine::status`] by the time this returns.
    pub(crate) fn launch(&self, subject: Move, locks: Locks, goal: Goal) -> Result<()> {
        let activity = goal.first_activity(&subject.standing()?);
        subject.update_standing(|standing| (standing.running, standing.halt) = (!goal.only_compares(), None))?;
        let live = Arc::new(Live::new(activity));
        lock(&self.0.jobs.running).insert(subject.id.clone(), live.clone());
        lock(&self.0.jobs.unrecorded_halts).remove(&subject.id);
        self.signal_change(&subject.id);

        let engine = self.clone();
        tokio::spawn(async move {
            // In a task of its own, a fault in the work still lets the job end in good order.
            let work = work::run(engine.clone(), subject.clone(), live.clone(), goal);
            let outcome = tokio::spawn(live.stop.clone().run_until_cancelled_owned(work)).await;
            if let Some(result) = outcome.unwrap_or_else(|fault| Some(Err(fault.into()))) {
                let halt = result.as_ref().err().map(Error::problem);
                tracing::info!(id = %subject.id, error = result.as_ref().err().map(Error::for_log), "a job ended");
                if let Err(error) =
                    subject.update_standing(|standing| (standing.running, standing.halt) = (false, halt.clone()))
                {
                    tracing::error!(error = error.for_log(), "the end of a job could not be recorded");
                    lock(&engine.0.jobs.unrecorded_halts)
                        .insert(subject.id.clone(), halt.unwrap_or_else(|| error.problem()));
                }
            }
            // Together, so that nobody finds the job gone but the move locked, or the reverse.
            let mut running = lock(&engine.0.jobs.running);
            drop(locks);
            running.remove(&subject.id);
            drop(running);
            live.ended.cancel();
            engine.signal_change(&subject.id);
        });
        Ok(())
    }

    pub(crate) fn live(&self, id: &MoveId) -> Option<Arc<Live>> {
        lock(&self.0.jobs.running).get(id).cloned()
    }

    /// Why a job stopped, when the vault could not take the news, as on a full disk.
    pub(crate) fn unrecorded_halt(&self, id: &MoveId) -> Option<Problem> {
        lock(&self.0.jobs.unrecorded_halts).get(id).cloned()
    }

    /// Stops this process's job on a move, if it has one, and waits until it is gone.
    pub(crate) async fn stop_job(&self, id: &MoveId) {
        if let Some(live) = self.live(id) {
            live.stop.cancel();
            live.ended.cancelled().await;
        }
    }

    pub(crate) fn signal_change(&self, id: &MoveId) {
        // This fails only when nobody is listening.
        let _ = self.0.jobs.changes.send(id.clone());
    }

    /// Names each move whose job starts or ends, or whose Move is noticed, from now on.
    pub fn changes(&self) -> broadcast::Receiver<MoveId> {
        self.0.jobs.changes.subscribe()
    }

    /// Whether this process is working on any move.
    pub fn is_working(&self) -> bool {
        !lock(&self.0.jobs.running).is_empty()
    }

    /// Waits until this process is no longer working on a move, and says where it then stands.
    pub async fn finished(&self, id: &MoveId) -> Result<MoveStatus> {
        while let Some(live) = self.live(id) {
            live.ended.cancelled().await;
        }
        self.status(id)
    }

    /// Stops all jobs before quitting. [`Engine::resume_all`] continues them.
    pub async fn shut_down(&self) {
        let ids: Vec<MoveId> = lock(&self.0.jobs.running).keys().cloned().collect();
        for id in ids {
            self.stop_job(&id).await;
        }
    }
}
