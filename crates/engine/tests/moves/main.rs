//! Whole moves through the engine, checked against the practice servers' own records.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod archives;
mod bench;
mod cancel;
mod changes;
mod contract;
mod deletion;
mod emissary;
mod exports;
mod exposure;
mod faults;
mod finish;
mod follow;
mod formats;
mod forwarding;
mod grants;
mod lola;
mod lola_sign_in;
mod media;
mod merging;
mod promises;
mod protection;
mod pulled;
mod reports;
mod review;
mod sign_in;
mod waiting;
