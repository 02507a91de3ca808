//! What the person can do to a move, and in which stages.

use rehome_messages::{phrase, say};
use rehome_model::{Choices, MoveId, Outcome, Posting, Role};
use rehome_vault::{ReportFilter, WorkLock};

use crate::moves::Move;
use crate::planner::Planner;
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
        Planner::of(&subject)?.replan()?;
        self.plan(id)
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
        let (subject, work_lock) = match task {
            Task::Resume | Task::ResumeWithoutSource => self.lock_move(id)?,
            Task::Copy => self.take(id, PLANNED_OR_STARTED)?,
            Task::Refresh => self.take(id, &[&[Stage::Reading], PLANNED_OR_STARTED].concat())?,
            Task::Verify => self.take(id, STARTED)?,
            Task::Follow => self.take(id, &[&[Stage::Following], REVIEWED].concat())?,
            Task::Cancel => self.take(id, &[&[Stage::Cancelling], PLANNED_OR_STARTED].concat())?,
        };
        let mut standing = subject.standing()?;
        match task {
            Task::Copy => {
                ensure_ready(&subject, standing.stage)?;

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
            Task::Refresh => {
                self.ensure_source_is_there(&subject).await?;
                subject.vault.doubt_presence()?;
                standing.needs_reading = true;
                standing.readings.clear();
            }
            Task::Cancel => standing.stage = Stage::Cancelling,
            Task::Resume | Task::ResumeWithoutSource | Task::Verify => {}
        }
        // Until a server's own import has been seen, checking it is the move's next step.
        let awaits_import = subject.outline.posting() == Some(Posting::Pulled) && standing.stage < Stage::Review;
        subject.update_standing(|stored| *stored = standing)?;
        let goal = match task {
            Task::Verify if !awaits_import => Goal::Verify,
            Task::ResumeWithoutSource => Goal::AdvanceWithoutSource,
            _ => Goal::Advance,
        };
        self.launch(subject, work_lock, goal)
    }

    /// A job waits for its source for as long as it takes. One that is gone for good should be
    /// an error at once.
    pub(crate) async fn ensure_source_is_there(&self, subject: &Move) -> Result<()> {
        // Reading an account that has moved would take its empty list of followers for the truth.
        let may_have_moved = subject.outline.destination.is_some() && STARTED.contains(&subject.standing()?.stage);
        if may_have_moved && self.look_for_move(&subject.id).await? {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("Your old account has moved, so there is nothing new to read."),
            ));
        }
        let Some(link) = &subject.outline.source else {
            return self.open_files(subject.outline.files.clone(), &subject.outline.answers, None).await.map(drop);
        };
        let session = self.session_of(link, Role::Source).await;
        match session.account().await {
            // The job asks for the sign-in, and waits out the rate limit.
            Err(rehome_fediverse::Error::SignInNeeded { .. }) => Ok(session.ping().await?),
            Ok(_) | Err(rehome_fediverse::Error::RateLimited { .. }) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    /// Stops work on a move until it is resumed.
    pub async fn pause(&self, id: &MoveId) -> Result<()> {
        self.stop_job(id).await;
        let (subject, _work_lock) = self.take(id, Stage::ALL)?;
        subject.update_standing(|standing| standing.running = false)
    }

    /// Continues every move that was running when Rehome last quit or crashed.
    pub async fn resume_all(&self) -> Result<()> {
        for subject in self.all_moves()? {
            // A move that another process has is that process's to finish.
            if subject.standing()?.running
                && let Ok(work_lock) = subject.vault.lock()
            {
                self.launch(subject, work_lock, Goal::Advance)?;
            }
        }
        Ok(())
    }

    /// Records that the person is happy with the result.
    pub fn confirm(&self, id: &MoveId) -> Result<()> {
        let (subject, _work_lock) = self.take(id, &[Stage::Review, Stage::Confirmed])?;
        // A server that pulls has brought the follows with everything else.
        let next = if subject.outline.posting() == Some(Posting::Pulled) { Stage::Followed } else { Stage::Confirmed };
        subject.update_standing(|standing| (standing.stage, standing.halt) = (next, None))
    }

    pub(crate) fn lock_move(&self, id: &MoveId) -> Result<(Move, WorkLock)> {
        let subject = self.open_move(id)?;
        let work_lock = subject.vault.lock()?;
        Ok((subject, work_lock))
    }

    /// Opens a move for changing, if it is in one of these stages. An unfinished refresh is given
    /// up, keeping what it has read, so that an old account which is lost holds nothing up.
    pub(crate) fn take(&self, id: &MoveId, allowed: &[Stage]) -> Result<(Move, WorkLock)> {
        let (subject, work_lock) = self.lock_move(id)?;
        let standing = subject.standing()?;
        if standing.needs_reading && standing.stage != Stage::Reading {
            Planner::of(&subject)?.replan()?;
            let more_to_copy = STARTED.contains(&standing.stage) && has_pending(&subject)?;
            let stage = if more_to_copy { standing.working_stage() } else { standing.stage };
            subject.update_standing(|it| (it.needs_reading, it.halt, it.stage) = (false, None, stage))?;
        }
        subject.ensure_stage(allowed).map(|()| (subject, work_lock))
    }
}

pub(crate) fn has_pending(subject: &Move) -> Result<bool> {
    Ok(subject.vault.count_items(&ReportFilter { outcome: Some(Outcome::Pending), ..ReportFilter::default() })? > 0)
}

/// Whether there is anything to copy, or a file to save.
pub(crate) fn has_work(subject: &Move) -> Result<bool> {
    Ok(has_pending(subject)? || !subject.vault.items_wanting_media()?.is_empty())
}
