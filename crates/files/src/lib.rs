//! Reads the archives that servers export, and writes the files that finish a move.
//!
//! An archive is untrusted. It is streamed and never unpacked, so no entry's name becomes a path
//! on disk, and reading it contacts none of the hosts that it names.

#![warn(missing_docs)]

mod archive;
mod collection;
mod container;
pub mod dialects;
mod error;
pub mod export;
pub mod forwarding;
pub mod lists;

pub use archive::Archive;
pub use error::{Error, Result};
pub use lists::follows_csv;
