//! Lists in files.
#![allow(clippy::unwrap_used)]

mod write;
