//! What happens when the destination makes a copy that must not be there: one with the wrong date,
//! a wider audience or a mention. The copy is deleted, and no further post is sent.

use std::collections::HashSet;
use std::sync::Mutex;

use rehome_fediverse::Destination;
use rehome_model::{Draft, ItemId, Note, NoteCode, RemotePost, Visibility};
use rehome_vault::PostWrite;

use super::persist::item_level;
use super::{Side, Worker};
use crate::{Result, lock};

/// The causes whose retry lets posting go on.
pub(crate) const STOPS_POSTING: [NoteCode; 5] = [
    NoteCode::BackdatingOff,
    NoteCode::WrongAudience,
    NoteCode::Mentioned,
    NoteCode::CopyExposed,
    NoteCode::PostingStopped,
];

/// Why a copy must not stay up even for a moment. What the person has edited is theirs.
pub(super) fn exposure(draft: &Draft, copy: &RemotePost) -> Option<NoteCode> {
    if copy.edited {
        None
    } else if !draft.has_date_of(copy) {
        Some(NoteCode::BackdatingOff)
    } else if copy.visibility < draft.visibility {
        Some(NoteCode::WrongAudience)
    } else {
        (copy.mentions > 0).then_some(NoteCode::Mentioned)
    }
}

/// The sorts of post that a round has seen come back right. Until then each sort goes one at a time,
/// so that a server which exposes all of a sort exposes only one.
#[derive(Default)]
pub(super) struct Trials {
    passed: Mutex<HashSet<Sort>>,
    under_way: tokio::sync::Mutex<()>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Sort {
    is_dated: bool,
    visibility: Visibility,
    could_mention: bool,
}

impl Sort {
    fn of(draft: &Draft) -> Self {
        Self {
            is_dated: draft.published.is_some(),
            visibility: draft.visibility,
            could_mention: draft.text.contains('@'),
        }
    }
}

impl Trials {
    /// Whether a post has come back with the date that it was sent with.
    pub fn dates_hold(&self) -> bool {
        lock(&self.passed).iter().any(|sort| sort.is_dated)
    }

    /// The sole right to send, if this draft is the first of its sort.
    pub async fn begin(&self, draft: &Draft) -> Option<tokio::sync::MutexGuard<'_, ()>> {
        let has_passed = || lock(&self.passed).contains(&Sort::of(draft));
        if has_passed() {
            return None;
        }
        Some(self.under_way.lock().await).filter(|_| !has_passed())
    }

    pub fn pass(&self, draft: &Draft) {
        lock(&self.passed).insert(Sort::of(draft));
    }
}

impl Worker {
    pub(super) fn stop_posting(&self, cause: NoteCode) -> Result<()> {
        let others_cause = if cause == NoteCode::BackdatingOff { cause } else { NoteCode::PostingStopped };
        self.subject.update_standing(|standing| standing.posting_stopped = Some(others_cause))
    }

    /// Stops posting and deletes an exposed copy. Returns what to tell the person, which says that it
    /// was removed only if the account has been seen without it.
    pub(super) async fn remove_exposed(
        &self,
        new: &Side<dyn Destination>,
        id: ItemId,
        part: &mut PostWrite,
        cause: NoteCode,
    ) -> Result<Note> {
        // Recorded first, so that nothing more is sent even if the deletion fails.
        self.stop_posting(cause)?;
        Ok(match item_level(self.take_down(new, id, part).await)? {
            Ok(()) => cause.into(),
            Err(error) => Note::with_detail(NoteCode::CopyExposed, error),
        })
    }
}
