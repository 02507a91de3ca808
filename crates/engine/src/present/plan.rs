//! The plan, as the person reads it before Start.

use std::collections::BTreeSet;

use rehome_model::text::counted;
use rehome_model::{ItemId, Kind, MoveId, NoteCode, Outcome, Posting, ProfileChoice};
use rehome_vault::{MediaTotals, Order, Tally};

use super::estimate::Estimate;
use super::items::{draft_view, old_view};
use crate::moves::{Move, Standing};
use crate::planner::Planner;
use crate::view::{ErrorCode, Notice, NoticeCode, Plan, PlanRow, Preview, Reason, Stage};
use crate::{Engine, Error, Result};

const PREVIEWS: usize = 6;

impl Engine {
    /// The plan. Once copying has begun, it describes the whole move: done and still to do.
    pub fn plan(&self, id: &MoveId) -> Result<Plan> {
        let subject = self.open_move(id)?;
        let standing = subject.standing()?;
        if standing.stage == Stage::Reading {
            return Err(Error::new(
                ErrorCode::NotPossible,
                "There is no plan until the old account has been read. Resume the move first.",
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
        let capabilities = planner.survey.as_ref().map(|survey| &survey.capabilities);
        Ok(Plan {
            posting: capabilities.map(|it| it.posting),
            notices: notices(&subject, &planner, &rows, &media)?,
            cut_follows: blocked_connections(&subject, &planner)?,
            previews: previews(&subject, &planner, examples)?,
            seconds: Estimate::of_copying(&tallies, &media, capabilities.map(|it| it.allowances).unwrap_or_default())
                .seconds(),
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
    Ok(PlanRow {
        kind,
        count: count(Outcome::ALL),
        files: sum(|it| it.saved + it.wanted + it.gone),
        bytes: record_bytes + sum(|it| it.saved_bytes + it.wanted_bytes),
        bytes_estimated: sum(|it| it.wanted_from_web) > 0,
        copied: count(&[Outcome::Pending, Outcome::Copied, Outcome::Present]).saturating_sub(to_change),
        changed: count(&[Outcome::Changed]) + to_change,
        kept: count(&[Outcome::Kept, Outcome::Undone]),
        failed: count(&[Outcome::Failed]),
        reasons: notes
            .iter()
            .map(|&(code, count, _)| Reason { code, message: code.message().to_owned(), count })
            .collect(),
        unavailable: standing.readings.values().filter(|it| it.kind == kind).find_map(|it| it.trouble.clone()),
    })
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

/// The new account's followers and follows that the blocks still to be copied would cut off.
pub(crate) fn blocked_connections(subject: &Move, planner: &Planner) -> Result<Vec<String>> {
    let mut handles = BTreeSet::new();
    for kind in [Kind::Block, Kind::DomainBlock].into_iter().filter(|_| planner.choices.blocks) {
        for outcome in [Outcome::Pending, Outcome::Kept] {
            for id in subject.vault.item_ids(kind, outcome, Order::OldestFirst)? {
                let item = subject.vault.item(id)?;
                if outcome == Outcome::Pending || item.notes.iter().any(|note| note.code == NoteCode::CutsFollow) {
                    handles.extend(planner.follows_cut_by(&item.record).into_iter().map(ToString::to_string));
                }
            }
        }
    }
    Ok(handles.into_iter().collect())
}

/// What to tell the person if the files still to fetch would not fit.
pub(crate) fn lacks_disk_space(subject: &Move) -> Result<Option<String>> {
    let needed: u64 = subject.vault.media_totals()?.iter().map(|it| it.wanted_bytes).sum();
    let free = subject.vault.free_bytes()?;
    Ok((needed > free).then(|| {
        let [needed, free] = [needed, free].map(|bytes| bytes / 1_000_000);
        format!("Your files need about {needed} MB, but this disk has {free} MB free. Free some space first.")
    }))
}

fn notices(subject: &Move, planner: &Planner, rows: &[PlanRow], media: &[MediaTotals]) -> Result<Vec<Notice>> {
    let mut notices = Vec::new();
    let mut say = |code, warning, message: String| notices.push(Notice { code, warning, message });
    let going = |kind| rows.iter().any(|row| row.kind == kind && row.copied + row.changed > 0);

    if rows.iter().any(|row| row.unavailable.is_some()) {
        let message = "The old server did not give everything. The rows say what is missing; you can retry after copying, or read the account again now.";
        say(NoticeCode::Incomplete, true, message.to_owned());
    }
    if let Some(message) = lacks_disk_space(subject)? {
        say(NoticeCode::DiskSpace, true, message);
    }
    if let gone @ 1.. = media.iter().map(|it| it.gone).sum() {
        let message = format!(
            "Rehome cannot find {} that your posts or profile use. Their descriptions are kept.",
            counted(gone, "file")
        );
        say(NoticeCode::FilesMissing, true, message);
    }
    let Some(survey) = &planner.survey else { return Ok(notices) };
    let copies_private_posts = going(Kind::Post) && planner.choices.followers_only;

    if going(Kind::Post) && survey.capabilities.posting == Posting::AsNew {
        let message = "The posts that you chose will be posted again as new. Your followers there will see them in their timelines.";
        say(NoticeCode::FollowersWillSeePosts, true, message.to_owned());
    }
    if let followers @ 1.. = survey.connections.followers.len() as u64
        && copies_private_posts
    {
        let followers = counted(followers, "follower");
        let message = format!(
            "Your new account already has {followers}. They will be able to read your followers-only posts, unless you leave those out."
        );
        say(NoticeCode::HasFollowers, true, message);
    }
    if going(Kind::Post) && !subject.outline.archives.is_empty() {
        let message = "Some servers, such as those that run glitch-soc, do not mark local-only posts in an archive. \
                       If you wrote any, leave them out: otherwise they are copied as ordinary posts.";
        say(NoticeCode::UnmarkedLocalOnly, true, message.to_owned());
    }
    if subject.standing()?.source_locked
        && !survey.account.profile.locked
        && (copies_private_posts || planner.choices.profile != ProfileChoice::Skip)
    {
        let message = "As on your old account, new followers will need your approval. \
                       Cancelling the import switches that off again, once the copied posts are gone.";
        say(NoticeCode::WillLock, false, message.to_owned());
    }
    if going(Kind::Block) {
        let message = "When you block someone, their server is told. They get no notification, but could find out.";
        say(NoticeCode::BlocksAreTold, false, message.to_owned());
    }
    Ok(notices)
}
