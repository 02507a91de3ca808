//! Where each move stands.

use std::collections::BTreeMap;

use jiff::Timestamp;
use rehome_model::{Kind, MoveId, ProfileSetting, Record};
use rehome_vault::{MediaState, Write};

use super::estimate::{Estimate, Load};
use super::notices::loose_ends;
use super::pictures::file_key;
use crate::accounts::address_of;
use crate::history::have_private_copies;
use crate::jobs::Pace;
use crate::moves::{Link, Move};
use crate::view::{
    Activity, CollectionStatus, Counts, FileCounts, MoveStatus, Party, Progress, Stage, UnopenedMove, Wait,
};
use crate::{Engine, Result};

/// Items to finish before their pace says anything about the rest.
const ITEMS_TO_MEASURE: u64 = 10;

impl Engine {
    /// Every move that can be read, newest first.
    pub fn list(&self) -> Result<Vec<MoveStatus>> {
        Ok(self.all_moves()?.iter().filter_map(|subject| self.status_of(subject).ok()).collect())
    }

    /// The other moves, newest first, each with the reason.
    pub fn unopened_moves(&self) -> Result<Vec<UnopenedMove>> {
        let unopened = |id: MoveId| {
            let error = self.status(&id).err()?.problem();
            Some(UnopenedMove { folder: self.folder_of(&id).ok()?.display().to_string(), id, error })
        };
        Ok(self.move_ids()?.into_iter().rev().filter_map(unopened).collect())
    }

    /// One move.
    pub fn status(&self, id: &MoveId) -> Result<MoveStatus> {
        self.status_of(&self.open_move(id)?)
    }

    fn status_of(&self, subject: &Move) -> Result<MoveStatus> {
        // The job is looked at first: if it ends in between, the stage read below is already final.
        let live = self.live(&subject.id);
        let (standing, survey) = (subject.standing()?, subject.survey()?);
        let (tallies, media) = (subject.vault.tallies()?, subject.vault.media_totals()?);
        let (mut counts, mut collections) = (Counts::default(), BTreeMap::<Kind, Counts>::new());
        for tally in &tallies {
            counts.add(tally.outcome, tally.count);
            collections.entry(tally.kind).or_default().add(tally.outcome, tally.count);
        }
        let files = media.iter().fold(FileCounts::default(), |sum, it| FileCounts {
            total: sum.total + it.saved + it.gone + it.wanted,
            saved: sum.saved + it.saved,
            gone: sum.gone + it.gone,
        });

        let now = Timestamp::now();
        let pace = live.as_ref().map(|live| live.pace());
        let wait = live.and_then(|live| live.waits.borrow().clone()).filter(|wait| wait.until > now);
        let wait_seconds = wait.as_ref().map_or(0, |wait| wait.until.duration_since(now).as_secs().unsigned_abs());
        let removals = if standing.stage == Stage::Cancelling { subject.vault.count_agreed_removals()? } else { 0 };
        let progress =
            match pace.is_none_or(|it| it.activity == Activity::Following) && standing.stage == Stage::Following {
                true => second_stage_progress(&collections, counts.pending),
                false => progress(standing.stage, pace, counts, files, removals),
            };
        let (allowances, downloads) = subject.allowances(subject.pace()?)?;
        let from = wait.as_ref().map_or(now, |wait| wait.until);
        let seconds_left = pace.and_then(|pace| {
            let estimate = match pace.activity {
                Activity::Copying | Activity::Saving | Activity::Following => {
                    Estimate::of_copying(Load::of(&tallies, &media), allowances, downloads, from)
                }
                Activity::Undoing => Estimate::of_undoing(&tallies, removals, allowances, from),
                Activity::Reading | Activity::Verifying => return None,
            };
            let working = measured_seconds_left(pace, progress).unwrap_or(estimate.working);
            Some(working.max(estimate.waiting + wait_seconds))
        });

        let (outline, moved_at) = (&subject.outline, subject.moved_at()?);
        Ok(MoveStatus {
            id: subject.id.clone(),
            created: outline.created,
            practice: outline.practice,
            source: source_party(subject)?,
            destination: outline.destination.as_ref().map(|link| match &survey {
                Some(survey) => Party {
                    name: survey.account.profile.name.clone(),
                    avatar: survey.avatar.as_ref().and_then(file_key),
                    ..party(link)
                },
                None => party(link),
            }),
            stage: standing.stage,
            refreshing: standing.is_refreshing(),
            activity: pace.map(|pace| pace.activity),
            halt: self.unrecorded_halt(&subject.id).or(standing.halt),
            wait: wait.map(|wait| Wait { reason: wait.reason(), until: wait.until }),
            progress,
            seconds_left,
            counts,
            collections: collections.into_iter().map(|(kind, counts)| CollectionStatus { kind, counts }).collect(),
            files,
            verification: standing.verification,
            cancel_unlocks: has_locked(subject)? && !have_private_copies(&self.other_moves(subject)?)?,
            import_page: outline.destination.as_ref().and_then(|link| link.server.import_page()).map(String::from),
            moved_at,
            awaits_move: moved_at.is_none() && subject.departure()?.page_opened.is_some(),
            notices: loose_ends(subject, standing.stage)?,
            folder: subject.vault.folder().display().to_string(),
        })
    }
}

/// Counted from the vault where possible, so that the bar resumes where it stopped.
fn progress(stage: Stage, pace: Option<Pace>, counts: Counts, files: FileCounts, removals: u64) -> Progress {
    let at_destination = counts.copied + counts.changed;
    let of = |done, left| Progress { done, total: Some(done + left) };
    match (pace, stage) {
        (Some(Pace { activity: Activity::Reading, .. }), _) | (_, Stage::Reading) => {
            Progress { done: counts.total, total: None }
        }
        (Some(Pace { activity: Activity::Saving, .. }), _) => {
            Progress { done: files.saved + files.gone, total: Some(files.total) }
        }
        (Some(pace @ Pace { activity: Activity::Verifying, .. }), _) => pace.progress,
        (_, Stage::Cancelling | Stage::Cancelled) => {
            of(counts.undone + removals, at_destination.saturating_sub(removals))
        }
        _ => of(at_destination + counts.present + counts.failed, counts.pending),
    }
}

/// The posts are long done, and would fill the bar before the first follow.
fn second_stage_progress(collections: &BTreeMap<Kind, Counts>, pending: u64) -> Progress {
    let of_stage = [Kind::Follow, Kind::List, Kind::Tag].into_iter().filter_map(|kind| collections.get(&kind));
    let done = of_stage.map(|it| it.copied + it.changed + it.present + it.failed).sum();
    Progress { done, total: Some(done + pending) }
}

fn measured_seconds_left(pace: Pace, overall: Progress) -> Option<u64> {
    let total = pace.progress.total.map(|total| total.saturating_sub(pace.progress.done));
    let left = total.or_else(|| Some(overall.total?.saturating_sub(overall.done)))?;
    let seconds_each = pace.since.elapsed().as_secs_f64() / pace.progress.done as f64;
    (pace.progress.done >= ITEMS_TO_MEASURE).then(|| (seconds_each * left as f64).ceil() as u64)
}

fn has_locked(subject: &Move) -> Result<bool> {
    let entries = subject.vault.profile()?.map(|profile| subject.vault.entries(profile.id)).transpose()?;
    Ok(entries
        .iter()
        .flatten()
        .any(|entry| matches!(entry.write, Write::Profile { sent: ProfileSetting::Locked(true), .. })))
}

fn party(link: &Link) -> Party {
    Party {
        handle: Some(link.account.handle.to_string()),
        name: link.account.profile.name.clone(),
        address: Some(address_of(&link.server, Some(&link.account.handle))),
        url: Some(link.account.url.clone()),
        software: link.server.software.clone(),
        avatar: None,
    }
}

fn source_party(subject: &Move) -> Result<Party> {
    let files = || Party {
        handle: subject.outline.owner.as_ref().map(ToString::to_string),
        name: String::new(),
        address: None,
        url: None,
        software: "Files".to_owned(),
        avatar: None,
    };
    let mut party = subject.outline.source.as_ref().map_or_else(files, party);
    if let Some(item) = subject.vault.profile()?
        && let Record::Profile(profile) = item.record
    {
        party.name = profile.name;
        party.avatar = subject.vault.media(item.id)?.into_iter().find_map(|media| match media.state {
            MediaState::Saved(file) if media.position == 0 => file_key(&file),
            _ => None,
        });
    }
    Ok(party)
}
