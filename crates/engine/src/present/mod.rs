//! Turns what is in a vault into the [`crate::view`] types. Nothing here changes a move.

mod diagnostics;
mod estimate;
mod items;
mod notices;
mod pictures;
mod plan;
mod status;
mod years;

pub(crate) use estimate::{Estimate, Load};

pub use pictures::Picture;
