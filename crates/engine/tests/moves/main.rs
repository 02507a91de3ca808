//! Whole moves through the engine, checked against the practice servers' own records.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod archives;
mod bench;
mod cancel;
mod changes;
mod comparison;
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
mod history;
mod lola;
mod lola_sign_in;
mod media;
mod merging;
#[cfg(target_os = "linux")]
mod nginx;
mod promises;
mod protection;
mod proxies;
mod pulled;
mod refreshes;
mod reports;
mod review;
mod sign_in;
mod waiting;
