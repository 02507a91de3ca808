//! What the person can do to a move, and in which stages.

use rehome_messages::{phrase, say};
use rehome_model::{Choices, MoveId, Outcome, Pace, Posting};
use rehome_vault::{ReportFilter, WorkLock};

use crate::jobs::Locks;
use crate::moves::{LockState, Move};
use crate::readiness::ensure_ready;
use crate::stages::{PLANNED_OR_STARTED, REVIEWED, STARTED};
use crate::view::{ErrorCode, Plan, Stage};
use crate::work::Goal;
use crate::{Engine, Error, Result};

/// Background work on a move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Deserialize, ts_rs::TS)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    /// Continues whatever was under way.
    Resume,
    /// The same, for when the old account can no longer be signed in to. What needs it fails, and
    /// can be retried or skipped.
    ResumeWithoutSource,
    /// Accepts the plan; downloads, copies and verifies.
    Copy,
    /// Reads the source again. Once the plan is accepted, it also copies what is new.
    Refresh,
    /// Reads the copies back.
    Verify,
    /// Confirms the second stage: follows, hashtags, lists and endorsements. Run again, it adds
    /// what was waiting for an approval.
    Follow,
    /// Undoes the import.
    Cancel,
    /// Reads the copies back, and unless that finds a new problem, records that the person is happy with them.
    Confirm,
}

impl Engine {
    /// Changes the choices, and with them the fate of everything that is not yet copied.
    pub fn set_choices(&self, id: &MoveId, choices: Choices) -> Result<Plan> {
        let (subject, _work_lock) = self.take(id, PLANNED_OR_STARTED)?;
        for post in choices.include.iter().chain(&choices.leave_out) {
            if subject
                .vault
                .post_at(post.as_str())?
                .map(|id| subject.vault.item(id))
                .transpose()?
                .is_none_or(|it| it.source_id != *post)
            {
                return Err(Error::new(ErrorCode::NotFound, say!("This move has no post with the id {post}.", post)));
            }
        }
        let fetches_otherwise = subject.choices()?.fetch_missing != choices.fetch_missing;
        subject.set_choices(&choices)?;
        if fetches_otherwise {
            subject.apply_choice_to_fetch()?;
        }
        self.replan(&subject)?;
        self.plan(id)
    }

    /// Sets how much of a shared rate limit the move uses, from its next job on.
    pub fn set_pace(&self, id: &MoveId, pace: Pace) -> Result<()> {
        Ok(self.open_move(id)?.vault.set_state("pace", &pace)?)
    }

    /// Starts background work, and returns once it is running.
    pub async fn start(&self, id: &MoveId, task: Task) -> Result<()> {
        if task == Task::Cancel {
            self.ensure_not_moved(id).await?;
        }
        if self.live(id).is_some() {
            match (task, self.status(id)?.stage) {
                (Task::Resume, _)
                | (Task::Copy, Stage::Copying | Stage::Importing | Stage::Following)
                | (Task::Follow, Stage::Following)
                | (Task::Cancel, Stage::Cancelling) => return Ok(()),
                // The job is a refresh, or the first reading as it ends.
                (_, Stage::Planned) => self.stop_job(id).await,
                (Task::Cancel, stage) if STARTED.contains(&stage) => self.stop_job(id).await,
                _ => {}
            }
        }
        let (subject, work_lock) = Box::pin(self.open_for(id, task)).await?;
        let is_only_reading = subject.standing()?.stage <= Stage::Planned && task != Task::Copy;
        let account_lock = if is_only_reading { None } else { self.lock_account(&subject)? };
        if task == Task::Refresh {
            Box::pin(self.begin_refresh(&subject)).await?;
        }
        let mut standing = subject.standing()?;
        match task {
            Task::Copy => {
                ensure_ready(&subject, standing.stage)?;
                if standing.stage == Stage::Planned {
                    subject.vault.requeue_present()?;
                }
                if standing.stage == Stage::Planned || (standing.stage != Stage::Importing && has_work(&subject)?) {
                    standing.stage = standing.working_stage();
                }
            }
            Task::Follow if subject.survey()?.is_none() => {
                let message = phrase!(
                    "Rehome cannot follow anyone in this move: it has no new account that lets an app do that."
                );
                return Err(Error::new(ErrorCode::NotPossible, message));
            }
            Task::Follow => (standing.stage, standing.follows_wanted) = (Stage::Following, true),
            Task::Cancel => standing.stage = Stage::Cancelling,
            Task::Resume | Task::ResumeWithoutSource | Task::Refresh | Task::Verify | Task::Confirm => {}
        }
        // Until a server's own import has been seen, checking it is the move's next step.
        let awaits_import = subject.outline.posting() == Some(Posting::Pulled) && standing.stage < Stage::Review;
        subject.update_standing(|stored| *stored = standing)?;
        let goal = match task {
            Task::Verify if !awaits_import => Goal::Verify,
            Task::Confirm => Goal::Confirm,
            Task::ResumeWithoutSource => Goal::AdvanceWithoutSource,
            _ => Goal::Advance,
        };
        self.launch(subject, Locks { _work: work_lock, _account: account_lock }, goal)
    }

    /// Locks a move that is in a stage for this task. An unfinished refresh goes on if the task allows it.
    async fn open_for(&self, id: &MoveId, task: Task) -> Result<(Move, WorkLock)> {
        self.wait_for_checklist().await;
        let (subject, work_lock) = self.lock_move(id)?;
        let allowed = match task {
            Task::Resume | Task::ResumeWithoutSource => Stage::ALL.to_vec(),
            Task::Copy => PLANNED_OR_STARTED.to_vec(),
            Task::Refresh => [&[Stage::Reading], PLANNED_OR_STARTED].concat(),
            Task::Verify => STARTED.to_vec(),
            Task::Confirm => vec![Stage::Review, Stage::Confirmed],
            Task::Follow => [&[Stage::Following], REVIEWED].concat(),
            // A cancelled move may have left the lock and blocks for another.
            Task::Cancel if !subject.vault.written_items()?.is_empty() => Stage::ALL.to_vec(),
            Task::Cancel => [&[Stage::Cancelling], PLANNED_OR_STARTED].concat(),
        };
        let standing = subject.standing()?;
        let is_signed_out = standing.halt.as_ref().is_some_and(|halt| halt.code == ErrorCode::SignInNeeded);
        let is_to_read_on = task == Task::Resume || (task == Task::Copy && !is_signed_out);
        match task {
            _ if !standing.is_refreshing() => {}
            Task::Refresh => {}
            _ if is_to_read_on && self.ensure_source_is_there(&subject).await.is_ok() => {}
            _ if is_to_read_on => self.cut_refresh_short(&subject, true)?,
            _ => self.give_up_refresh(&subject)?,
        }
        subject.ensure_stage(&allowed).map(|()| (subject, work_lock))
    }

    pub(crate) async fn wait_for_checklist(&self) {
        drop(self.0.comparing.lock().await);
    }

    /// Stops work on a move until it is resumed.
    pub async fn pause(&self, id: &MoveId) -> Result<()> {
        self.stop_job(id).await;
        let (subject, _work_lock) = self.lock_move(id)?;
        subject.update_standing(|standing| standing.running = false)
    }

    /// Continues every move that was running when Rehome last quit or crashed.
    pub async fn resume_all(&self) -> Result<()> {
        for subject in self.all_moves()? {
            // A move that another process has is that process's to finish.
            let standing = subject.standing()?;
            let lock_account = || if standing.stage <= Stage::Planned { Ok(None) } else { self.lock_account(&subject) };
            if standing.running
                && let Ok(work_lock) = subject.vault.lock()
                && let Ok(account_lock) = lock_account()
            {
                self.launch(subject, Locks { _work: work_lock, _account: account_lock }, Goal::Advance)?;
            }
        }
        Ok(())
    }

    /// Records that the person is happy with the result, without looking at the new account again.
    /// [`Task::Confirm`] looks first.
    pub fn confirm(&self, id: &MoveId) -> Result<()> {
        let (subject, _work_lock) = self.take(id, &[Stage::Review, Stage::Confirmed])?;
        subject.confirm()
    }

    pub(crate) fn lock_move(&self, id: &MoveId) -> Result<(Move, WorkLock)> {
        let subject = self.open_move(id)?;
        let work_lock = subject.vault.lock()?;
        Ok((subject, work_lock))
    }

    /// Opens a move for changing, if it is in one of these stages. An unfinished refresh is given up.
    pub(crate) fn take(&self, id: &MoveId, allowed: &[Stage]) -> Result<(Move, WorkLock)> {
        let (subject, work_lock) = self.lock_move(id)?;
        self.give_up_refresh(&subject)?;
        subject.ensure_stage(allowed).map(|()| (subject, work_lock))
    }
}

impl Move {
    pub fn confirm(&self) -> Result<()> {
        // A server that pulls has brought the follows with everything else.
        let next = if self.outline.posting() == Some(Posting::Pulled) { Stage::Followed } else { Stage::Confirmed };
        self.update_standing(|standing| (standing.stage, standing.halt) = (next, None))
    }
}

pub(crate) fn has_pending(subject: &Move) -> Result<bool> {
    Ok(subject.vault.count_items(&ReportFilter { outcome: Some(Outcome::Pending), ..ReportFilter::default() })? > 0)
}

/// Whether there is anything to copy, a file to save, or a lock to set.
pub(crate) fn has_work(subject: &Move) -> Result<bool> {
    let lock_is_due = subject.standing()?.lock == LockState::Due && subject.survey()?.is_some();
    Ok(lock_is_due || has_pending(subject)? || !subject.vault.items_wanting_media()?.is_empty())
}
