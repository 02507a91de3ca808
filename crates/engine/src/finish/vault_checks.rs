//! The checks that need only the vault.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use rehome_messages::{phrase, say_count};
use rehome_model::{MediaHash, MoveId, Outcome};
use rehome_vault::{MediaState, ReportFilter};

use super::checks::Finding;
use crate::moves::Move;
use crate::view::CheckState::{Met, Unmet, Warning};
use crate::view::Remedy;
use crate::{Result, lock};

/// The files that this process has read through and found whole, so that checking again is quick.
#[derive(Default, Clone)]
pub(crate) struct IntactFiles(Arc<Mutex<HashSet<(MoveId, MediaHash)>>>);

pub(super) fn no_problems(subject: &Move) -> Result<Finding> {
    let count =
        |outcome| subject.vault.count_items(&ReportFilter { outcome: Some(outcome), ..ReportFilter::default() });
    Ok(match (count(Outcome::Failed)?, count(Outcome::Pending)?) {
        (0, 0) if subject.standing()?.is_at_rest() => {
            (Met, phrase!("Everything is copied or saved, and no problem is left open.").to_owned(), None)
        }
        (0, _) => (Unmet, phrase!("Copying and checking have not finished.").to_owned(), Some(Remedy::Copy)),
        (failed, _) => (
            Unmet,
            say_count!(
                failed,
                "There is a problem with {count} item. Retry or skip it first.",
                "There is a problem with {count} items. Retry or skip each first."
            ),
            Some(Remedy::SeeProblems),
        ),
    })
}

/// A damaged file is marked as wanted, so that copying fetches it again while the old server has it.
pub(super) fn media_safe(subject: &Move, intact: &IntactFiles) -> Result<Finding> {
    for (item, media) in subject.vault.saved_media()? {
        let MediaState::Saved(file) = media.state else { continue };
        let key = (subject.id.clone(), file.hash.clone());
        let has_its_size = subject.vault.file_path(&file.hash).metadata().is_ok_and(|it| it.len() == file.bytes);
        let was_read = lock(&intact.0).contains(&key);
        if has_its_size && (was_read || subject.vault.is_intact(&file)) {
            lock(&intact.0).insert(key);
        } else {
            subject.vault.set_media_state(item, media.position, &MediaState::Wanted)?;
        }
    }
    let totals = subject.vault.media_totals()?;
    let (saved, lacking) =
        totals.iter().fold((0, 0), |(saved, lacking), it| (saved + it.saved, lacking + it.gone + it.wanted));
    Ok(match lacking {
        0 => (
            Met,
            say_count!(
                saved,
                "Your pictures and other media are whole on this computer: {count} file.",
                "Your pictures and other media are whole on this computer: {count} files."
            ),
            None,
        ),
        _ if !subject.vault.items_wanting_media()?.is_empty() => (
            Unmet,
            phrase!("Some of your files are not saved yet, or have been damaged on this computer. Fetch them first.")
                .to_owned(),
            Some(Remedy::Copy),
        ),
        _ => (
            Warning,
            say_count!(
                lacking,
                "Rehome could not get {count} file from the old server. The rest are whole on this computer.",
                "Rehome could not get {count} files from the old server. The rest are whole on this computer."
            ),
            None,
        ),
    })
}
