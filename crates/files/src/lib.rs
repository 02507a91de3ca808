//! Reads the files that servers export, and writes archives, sites and forwarding.
//!
//! What is read is untrusted. It is streamed and never unpacked, so no entry's name becomes a path
//! on disk, and reading it contacts none of the hosts that it names.

#![warn(missing_docs)]

mod container;
pub mod dialects;
mod error;
pub mod export;
pub mod forwarding;
pub mod import;
pub mod lists;
mod supplement;

pub use container::Container;
pub use error::{Error, Result};
pub use lists::follows_csv;
