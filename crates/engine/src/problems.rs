//! What the person can do about failed items: retry them, or skip them.

use rehome_model::{Choices, ItemId, MoveId, NoteCode, Record, Reply};
use rehome_vault::{Failures, Verdict};

use crate::commands::has_work;
use crate::jobs::Locks;
use crate::moves::{LockState, Move};
use crate::planner::Planner;
use crate::stages::STARTED;
use crate::view::{Selection, Stage};
use crate::work::{Goal, REQUESTS, STOPS_POSTING, queue_completions, release_waiting, verdict_before_check};
use crate::{Engine, Result};

impl Engine {
    /// Tries failed items again, and completes the copies that went without a file or their parent.
    ///
    /// Two things must be asked for by cause or by item: removing the copy of a deleted original,
    /// and sending a file that the person has skipped.
    pub async fn retry(&self, id: &MoveId, which: Selection) -> Result<()> {
        let (subject, locks) = self.interrupt(id).await?;
        let chosen = failures(which);
        if which == Selection::Cause(NoteCode::NeedsConsent) {
            subject.set_choices(&Choices { cut_follows: Some(true), ..subject.choices()? })?;
        }
        subject.decide_lock(chosen, LockState::Due)?;
        let mut failed = subject.vault.failed_items(chosen)?;
        failed.retain(|(_, cause)| which != Selection::All || *cause != NoteCode::DeletedSince);
        let has_cause = |causes: &[NoteCode]| failed.iter().any(|(_, cause)| causes.contains(cause));

        // With the source gone, a gap simply fails again, and the other items still get their try.
        let reads_on = has_cause(&[NoteCode::NotRead]) && self.ensure_source_is_there(&subject).await.is_ok();
        subject.update_standing(|standing| {
            standing.posting_stopped.take_if(|_| has_cause(&STOPS_POSTING));
            standing.needs_reading = reads_on;
            for reading in standing.readings.values_mut().filter(|it| reads_on && it.trouble.is_some()) {
                (reading.finished, reading.trouble) = (false, None);
            }
        })?;
        subject.requeue(chosen, &failed)?;
        queue_completions(&subject, which)?;
        self.go_on(subject, locks)
    }

    /// Accepts failed items as they are. One that only lacks a file or a link goes on without it.
    pub async fn skip(&self, id: &MoveId, which: Selection) -> Result<()> {
        let (subject, locks) = self.interrupt(id).await?;
        let chosen = failures(which);
        subject.decide_lock(chosen, LockState::Waived)?;
        if let Some(lacking_files) = narrowed(chosen, NoteCode::DownloadFailed) {
            subject.vault.give_up_media(lacking_files)?;
            subject.vault.requeue(lacking_files)?;
        }
        if let Some(refused_files) = narrowed(chosen, NoteCode::UploadRefused) {
            subject.vault.give_up_uploads(refused_files)?;
            subject.vault.requeue(refused_files)?;
        }
        if let Some(replies) = narrowed(chosen, NoteCode::ReplyNotLocated) {
            subject.give_up_reply_links(replies)?;
            subject.vault.requeue(replies)?;
        }
        if let Some(gaps) = narrowed(chosen, NoteCode::NotRead)
            && subject.vault.skip(gaps)? > 0
            && !subject.vault.failure_counts()?.iter().any(|(cause, _)| *cause == NoteCode::NotRead)
        {
            subject.vault.release_held_posts()?;
        }
        if which == Selection::All {
            release_waiting(&subject.vault)?;
        }
        subject.vault.skip(chosen)?;
        self.go_on(subject, locks)
    }

    async fn interrupt(&self, id: &MoveId) -> Result<(Move, Locks)> {
        if STARTED.contains(&self.status(id)?.stage) {
            self.stop_job(id).await;
        }
        self.wait_for_checklist().await;
        let (subject, work_lock) = self.take(id, STARTED)?;
        let account_lock = self.lock_account(&subject)?;
        Ok((subject, Locks { _work: work_lock, _account: account_lock }))
    }

    /// Goes on with whatever a decision has set free.
    fn go_on(&self, subject: Move, locks: Locks) -> Result<()> {
        release_waiting(&subject.vault)?;
        if has_work(&subject)? {
            subject.update_standing(|standing| standing.stage = standing.working_stage())?;
        }
        if matches!(subject.standing()?.stage, Stage::Copying | Stage::Following) {
            self.launch(subject, locks, Goal::Advance)
        } else {
            Ok(())
        }
    }
}

impl Move {
    /// A missing lock is shown as the profile's problem, but the rest of the profile is neither copied again nor skipped.
    fn decide_lock(&self, chosen: Failures, decision: LockState) -> Result<()> {
        let Some(unlocked) = narrowed(chosen, NoteCode::Unlocked) else { return Ok(()) };
        for (id, _) in self.vault.failed_items(unlocked)? {
            self.update_standing(|standing| standing.lock = decision)?;
            self.vault.settle(id, &verdict_before_check(&Planner::of(self)?, &self.vault, &self.vault.item(id)?)?)?;
        }
        Ok(())
    }

    fn give_up_reply_links(&self, replies: Failures) -> Result<()> {
        for (id, _) in self.vault.failed_items(replies)? {
            if let Record::Post(mut post) = self.vault.item(id)?.record {
                post.reply = Some(Reply::Gone);
                self.vault.update_record(id, &Record::Post(post))?;
            }
        }
        Ok(())
    }

    fn requeue(&self, chosen: Failures, failed: &[(ItemId, NoteCode)]) -> Result<()> {
        // These causes stay among the notes, which tells the copy what the person has agreed to.
        for &(id, _) in failed.iter().filter(|(_, cause)| REQUESTS.contains(cause)) {
            self.vault.settle(id, &Verdict::pending(self.vault.item(id)?.notes))?;
        }
        for &cause in NoteCode::ALL.iter().filter(|code| failed.iter().any(|(_, cause)| cause == *code)) {
            self.vault.requeue(Failures { cause: Some(cause), ..chosen })?;
        }
        Ok(())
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
