//! The plan, as the person reads it before Start.

use std::collections::BTreeSet;

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::{ItemId, Kind, MoveId, NoteCode, Outcome, Pace, Posting, Record};
use rehome_vault::{MediaTotals, ReportFilter, StoredItem, Tally};

use super::estimate::{Estimate, Load};
use super::items::{draft_view, old_view};
use super::notices::before_start;
use crate::moves::{Move, Standing};
use crate::planner::Planner;
use crate::readiness::blocked_connections;
use crate::view::{ErrorCode, Plan, PlanRow, Preview, Reason, Stage};
use crate::{Engine, Error, Result};

const PREVIEWS: usize = 6;
const FIRST_NAMES: usize = 5;

impl Engine {
    /// The plan. Once copying has begun, it describes the whole move: done and still to do.
    pub fn plan(&self, id: &MoveId) -> Result<Plan> {
        let subject = self.open_move(id)?;
        let standing = subject.standing()?;
        if standing.stage == Stage::Reading {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("There is no plan until the old account has been read. Resume the move first."),
            ));
        }
        let planner = Planner::of(&subject)?;
        let (tallies, media) = (subject.vault.tallies()?, subject.vault.media_totals()?);
        let (mut rows, mut examples) = (Vec::new(), Vec::new());
        for &kind in Kind::ALL {
            let was_asked_for = standing.readings.values().any(|reading| reading.kind == kind);
            if was_asked_for || tallies.iter().any(|tally| tally.kind == kind) {
                let notes = subject.vault.note_counts(kind)?;
                examples.extend(notes.iter().filter(|_| kind == Kind::Post).filter_map(|(_, _, example)| *example));
                rows.push(row(&subject, &standing, kind, &tallies, &media, &notes)?);
            }
        }
        let pace = subject.pace()?;
        let long_posts =
            rows.iter().flat_map(|row| &row.reasons).filter(|it| it.code == NoteCode::Threaded).map(|it| it.count);
        let load = Load::of(&tallies, &media).with_further_parts(if standing.stage == Stage::Planned {
            long_posts.sum()
        } else {
            0
        });
        let seconds_at = |pace| {
            let (allowances, downloads) = subject.allowances(pace)?;
            Result::Ok(Estimate::of_copying(load, allowances, downloads, Timestamp::now()).seconds())
        };
        Ok(Plan {
            posting: subject.outline.posting(),
            files: subject.files_read()?.unwrap_or_default().rows,
            missing_files: subject.missing_files()?,
            only_in_files: subject.only_in_files()?,
            eye_posts: subject.eye_posts()?.len() as u64,
            notices: before_start(&subject, &self.other_moves(&subject)?, &planner, &rows, &media)?,
            cut_follows: blocked_connections(&subject, &planner)?,
            previews: previews(&subject, &planner, examples)?,
            seconds: seconds_at(pace)?,
            pace,
            seconds_at_full_pace: seconds_at(Pace::Full)?,
            first_minute_posts: load
                .posts_in_first_minute(subject.allowances(pace)?.0)
                .filter(|_| subject.outline.posting() == Some(Posting::Backdated)),
            bytes: rows.iter().map(|row| row.bytes).sum(),
            rows,
            choices: planner.choices,
        })
    }
}

fn row(
    subject: &Move,
    standing: &Standing,
    kind: Kind,
    tallies: &[Tally],
    media: &[MediaTotals],
    notes: &[(NoteCode, u64, Option<ItemId>)],
) -> Result<PlanRow> {
    let count = |outcomes: &[Outcome]| -> u64 {
        tallies.iter().filter(|it| it.kind == kind && outcomes.contains(&it.outcome)).map(|it| it.count).sum()
    };
    let sum = |part: fn(&MediaTotals) -> u64| -> u64 { media.iter().filter(|it| it.kind == kind).map(part).sum() };
    let (record_bytes, to_change) = subject.vault.size_and_planned_changes(kind)?;
    let present = count(&[Outcome::Present]);
    let (present_kept, present_copied) = if standing.stage == Stage::Planned { (present, 0) } else { (0, present) };
    Ok(PlanRow {
        present,
        kind,
        count: count(Outcome::ALL),
        files: sum(|it| it.saved + it.wanted + it.gone),
        bytes: record_bytes + sum(|it| it.saved_bytes + it.wanted_bytes),
        bytes_estimated: sum(|it| it.wanted_from_web) > 0,
        copied: count(&[Outcome::Pending, Outcome::Copied]).saturating_sub(to_change) + present_copied,
        changed: count(&[Outcome::Changed]) + to_change,
        kept: count(&[Outcome::Kept, Outcome::Undone]) + present_kept,
        failed: count(&[Outcome::Failed]),
        first_names: first_names(subject, kind)?,
        reasons: notes
            .iter()
            .map(|&(code, count, _)| Reason { code, message: code.message().to_owned(), count })
            .collect(),
        unavailable: (standing.readings.values().filter(|it| it.kind == kind))
            .filter_map(|it| it.trouble.clone().or_else(|| it.withheld.clone()))
            .reduce(|one, other| format!("{one} {other}")),
    })
}

fn first_names(subject: &Move, kind: Kind) -> Result<Vec<String>> {
    if ![Kind::Follow, Kind::Block, Kind::Mute, Kind::DomainBlock, Kind::List].contains(&kind) {
        return Ok(Vec::new());
    }
    let first = subject.vault.list_items(
        &ReportFilter { kind: Some(kind), ..ReportFilter::default() },
        0,
        4 * FIRST_NAMES as u64,
    )?;
    let name = |item: StoredItem| match item.record {
        Record::Unreadable { .. } => None,
        Record::List(list) => Some(list.title),
        _ => Some(item.source_id.to_string()),
    };
    Ok(first.into_iter().filter_map(name).take(FIRST_NAMES).collect())
}

fn previews(subject: &Move, planner: &Planner, examples: Vec<ItemId>) -> Result<Vec<Preview>> {
    let mut seen = BTreeSet::new();
    let mut previews = Vec::new();
    for id in examples.into_iter().filter(|id| seen.insert(*id)).take(PREVIEWS) {
        let item = subject.vault.item(id)?;
        let Some(post) = item.record.as_post() else { continue };
        let Some(fitted) = planner.foresee(id, post)? else { continue };
        let before = old_view(subject, id, post)?;
        let stands_alone =
            fitted.notes.iter().any(|it| matches!(it.code, NoteCode::ReplyToOther | NoteCode::ParentNotCopied));
        let after = fitted
            .drafts
            .iter()
            .enumerate()
            .map(|(part, draft)| draft_view(draft, &before, part, stands_alone))
            .collect();
        previews.push(Preview { source_id: item.source_id, before, after, notes: fitted.notes });
    }
    Ok(previews)
}
