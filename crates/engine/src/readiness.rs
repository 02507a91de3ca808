//! What must be settled before Start. The plan shows it, and starting insists on it.

use std::collections::BTreeSet;

use rehome_messages::{number, say};
use rehome_model::{Kind, NoteCode, Outcome};
use rehome_vault::Order;

use crate::moves::Move;
use crate::planner::Planner;
use crate::view::{ErrorCode, Stage};
use crate::{Error, Result};

pub(crate) fn ensure_ready(subject: &Move, stage: Stage) -> Result<()> {
    let planner = Planner::of(subject)?;
    let cut = blocked_connections(subject, &planner)?;
    if stage == Stage::Planned && planner.choices.cut_follows.is_none() && !cut.is_empty() {
        let message = say!(
            "Your blocks would end follows between your new account and @{accounts}, and that cannot be undone. \
             Choose whether to apply those blocks.",
            accounts = cut.join(", @")
        );
        return Err(Error::new(ErrorCode::Question, message));
    }
    // An archive's sizes are exact. A server's are estimates, which the plan only warns about.
    match lacks_disk_space(subject)? {
        Some(message) if subject.outline.source.is_none() => Err(Error::new(ErrorCode::Storage, message)),
        _ => Ok(()),
    }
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
    let free = rehome_vault::free_bytes(subject.vault.folder())?;
    Ok((needed > free).then(|| {
        let [needed, free] = [needed, free].map(|bytes| number(bytes / 1_000_000));
        say!(
            "Your files need about {needed} MB, but this disk has {free} MB free. Free some space first.",
            needed,
            free
        )
    }))
}
