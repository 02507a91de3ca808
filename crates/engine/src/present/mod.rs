//! Turns what is in a vault into the [`crate::view`] types. Nothing here changes a move.

mod estimate;
mod items;
mod pictures;
mod plan;
mod status;

pub use pictures::Picture;
pub(crate) use plan::{blocked_connections, lacks_disk_space};
