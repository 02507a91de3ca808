//! What the person can do about failed items: retry them, or skip them.

use rehome_model::{Choices, MoveId, NoteCode};
use rehome_vault::{Failures, WorkLock};

use crate::commands::has_work;
use crate::moves::Move;
use crate::stages::STARTED;
use crate::view::{Selection, Stage};
use crate::work::{Goal, release_waiting};
use crate::{Engine, Result};

impl Engine {
    /// Tries failed items again.
    pub async fn retry(&self, id: &MoveId, which: Selection) -> Result<()> {
        let (subject, work_lock) = self.interrupt(id).await?;
        let chosen = failures(which);
        if which == Selection::Cause(NoteCode::NeedsConsent) {
            subject.set_choices(&Choices { cut_follows: Some(true), ..subject.choices()? })?;
        }
        let has_gaps = match narrowed(chosen, NoteCode::NotRead) {
            Some(gaps) => subject.vault.requeue(gaps)? > 0,
            None => false,
        };
        // With the source gone, a gap simply fails again, and the other items still get their try.
        let reads_on = has_gaps && self.ensure_source_is_there(&subject).await.is_ok();
        subject.update_standing(|standing| {
            standing.backdating_off = false;
            standing.needs_reading = reads_on;
            for reading in standing.readings.values_mut().filter(|it| reads_on && it.trouble.is_some()) {
                (reading.finished, reading.trouble) = (false, None);
            }
        })?;
        subject.vault.requeue(chosen)?;
        self.go_on(subject, work_lock)
    }

    /// Accepts failed items as they are. One that only lacks a file goes on without it.
    pub async fn skip(&self, id: &MoveId, which: Selection) -> Result<()> {
        let (subject, work_lock) = self.interrupt(id).await?;
        if let Some(lacking_files) = narrowed(failures(which), NoteCode::DownloadFailed) {
            subject.vault.give_up_media(lacking_files)?;
            subject.vault.requeue(lacking_files)?;
        }
        if let Some(gaps) = narrowed(failures(which), NoteCode::NotRead)
            && subject.vault.skip(gaps)? > 0
            && !subject.vault.failure_counts()?.iter().any(|(cause, _)| *cause == NoteCode::NotRead)
        {
            subject.vault.release_held_posts()?;
        }
        if which == Selection::All {
            release_waiting(&subject.vault)?;
        }
        subject.vault.skip(failures(which))?;
        self.go_on(subject, work_lock)
    }

    async fn interrupt(&self, id: &MoveId) -> Result<(Move, WorkLock)> {
        if STARTED.contains(&self.status(id)?.stage) {
            self.stop_job(id).await;
        }
        self.take(id, STARTED)
    }

    /// Goes on with whatever a decision has set free.
    fn go_on(&self, subject: Move, work_lock: WorkLock) -> Result<()> {
        release_waiting(&subject.vault)?;
        if has_work(&subject)? {
            subject.update_standing(|standing| standing.stage = standing.working_stage())?;
        }
        if matches!(subject.standing()?.stage, Stage::Copying | Stage::Following) {
            self.launch(subject, work_lock, Goal::Advance)
        } else {
            Ok(())
        }
    }
}

fn failures(which: Selection) -> Failures {
    match which {
        Selection::All => Failures::default(),
        Selection::Cause(cause) => Failures::caused_by(cause),
        Selection::Item(item) => Failures { cause: None, item: Some(item) },
    }
}

/// Those of the chosen failures that have this cause, unless there can be none.
fn narrowed(chosen: Failures, cause: NoteCode) -> Option<Failures> {
    chosen.cause.is_none_or(|it| it == cause).then_some(Failures { cause: Some(cause), ..chosen })
}
