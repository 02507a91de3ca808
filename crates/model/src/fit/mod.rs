//! The rules that decide what becomes of each item on a given destination.
//!
//! [`Body::reason_to_keep`] says whether an item is copied at all. For one that is, [`fit_post`],
//! [`fit_profile`] and [`fit_filter`] give what to send, and a note for every difference.

mod body;
mod filter;
mod keep;
mod post;
mod profile;
mod pulled;

pub use body::Body;
pub use filter::fit_filter;

pub use post::{FileFate, FittedPost, Surroundings, fit_post, own_post_references};
pub use profile::{FittedProfile, fit_profile};
pub use pulled::{pulled_changes, pulled_differences};
