//! Which stages allow a command, and what to tell the person in the others.

use rehome_messages::phrase;

use crate::moves::Move;
use crate::view::{ErrorCode, Stage};
use crate::{Error, Result};

pub(crate) const PLANNED_OR_STARTED: &[Stage] = &[
    Stage::Planned,
    Stage::Copying,
    Stage::Importing,
    Stage::Review,
    Stage::Confirmed,
    Stage::Following,
    Stage::Followed,
];
pub(crate) const STARTED: &[Stage] = PLANNED_OR_STARTED.split_at(1).1;
pub(crate) const REVIEWED: &[Stage] = &[Stage::Review, Stage::Confirmed, Stage::Followed];

impl Move {
    pub fn ensure_stage(&self, allowed: &[Stage]) -> Result<()> {
        let why_not = match self.standing()?.stage {
            stage if allowed.contains(&stage) => return Ok(()),
            Stage::Reading => phrase!("The old account has not been read to the end yet. Resume the move first."),
            Stage::Planned => phrase!("Nothing has been copied yet. Start the move first."),
            Stage::Importing => {
                phrase!("The new server's import has not been checked yet. Run it there, then resume the move.")
            }
            Stage::Copying | Stage::Following => phrase!("Copying has not finished yet. Resume the move first."),
            Stage::Review | Stage::Confirmed | Stage::Followed => phrase!("The move is past that step."),
            Stage::Cancelling => phrase!("This import is being cancelled. Resume it to finish that."),
            Stage::Cancelled => phrase!("This import was cancelled. Start a new move to copy again."),
        };
        Err(Error::new(ErrorCode::NotPossible, why_not))
    }
}
