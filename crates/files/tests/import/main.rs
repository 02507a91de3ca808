//! Reading people's files. All are made up here, in the shapes that real ones have.
#![allow(clippy::unwrap_used, clippy::panic)]

mod archive;
mod authors;
mod containers;
mod media;
mod mixtures;
mod round_trip;
mod samples;
