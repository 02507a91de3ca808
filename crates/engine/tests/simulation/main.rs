//! Whole moves between practice servers under seeded faults, with the design's six promises checked
//! from what the servers hold and recorded. `docs/faults.md` is the manual.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod claims;
mod computer;
mod facts;
mod person;
mod pool;
mod promises;
mod run;
mod saboteur;
mod scenario;
mod schedule;

use std::ops::Range;

use pool::{Batch, Summary};
use scenario::SEEDS_PER_SCENARIO;
use schedule::Fault;

/// One scenario for each pair of dialects.
const QUICK_SET: Range<u64> = 0..8 * SEEDS_PER_SCENARIO;

/// A number, or a range such as `0..1000`, from the environment.
fn chosen(variable: &str) -> Option<Range<u64>> {
    let text = std::env::var(variable).ok()?;
    let number = |text: &str| text.parse().unwrap_or_else(|_| panic!("{variable} takes 17, or 0..1000"));
    Some(match text.split_once("..") {
        Some((first, end)) => number(first)..number(end),
        None => number(&text)..number(&text) + 1,
    })
}

#[test]
fn seeds_keep_the_promises() {
    let seeds = chosen("REHOME_SEEDS").unwrap_or(QUICK_SET);
    let all: Vec<u64> = seeds.clone().collect();
    let batches = all.chunk_by(|one, next| one / SEEDS_PER_SCENARIO == next / SEEDS_PER_SCENARIO);
    let summary = Summary::of(batches.map(|seeds| Batch::Seeds(seeds.to_vec())).collect());
    summary.expect_promises_kept();
    if all.len() >= QUICK_SET.count() {
        summary.expect_fired(&Fault::possible());
    }
}

#[test]
fn a_kill_at_any_step_keeps_the_promises() {
    const SHARES: usize = 4;
    let scenarios = chosen("REHOME_SWEEP").unwrap_or(0..1);
    let shares = |scenario| (0..SHARES).map(move |share| Batch::Sweep { scenario, share, shares: SHARES });
    let summary = Summary::of(scenarios.flat_map(shares).collect());
    summary.expect_promises_kept();
    summary.expect_fired(&[Fault::KillBefore, Fault::KillAfter]);
}

#[test]
#[ignore = "the other tests run this, as their child processes"]
fn worker() {
    pool::serve();
}
