//! The forwarding map, its answers and its files.
#![allow(clippy::unwrap_used)]

mod answers;
mod escaping;
mod folder;
mod format;

use std::fs;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_files::forwarding::Map;
use tempfile::TempDir;

const PROFILE: &str = "https://new.example/@wren";

fn profile_only() -> Map {
    Map::new(vec!["https://old.example/users/wren".into(), "https://old.example/@wren".into()], PROFILE).unwrap()
}

/// The map that `format-1.json` holds.
fn two_posts() -> Map {
    let mut map = profile_only();
    for (old, new) in [(1, "A"), (2, "B")] {
        let id = format!("https://old.example/users/wren/statuses/{old}");
        map.add_post([id.as_str(), &format!("https://old.example/@wren/{old}")], &format!("{PROFILE}/{new}"));
    }
    map
}

fn encoded(address: &str) -> String {
    utf8_percent_encode(address, NON_ALPHANUMERIC).to_string()
}

/// The text of each named file of an export.
fn exported<const N: usize>(map: &Map, names: [&str; N]) -> [String; N] {
    let dir = TempDir::new().unwrap();
    map.write(dir.path()).unwrap();
    names.map(|name| fs::read_to_string(dir.path().join(name)).unwrap())
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() }
}

/// Pieces that mean something to a URL, a page, nginx or Caddy.
fn hostile_text() -> impl Strategy<Value = String> {
    let pieces = "a B 1 é / ? & = + % %2F %25 %22 %24 %5C %7B %20 %00 %0d%0a \n \" ' ` $ $host ; { } {env.HOME} {$HOME} \
                  \\ # ~ ~* > </script> <!-- url=";
    let piece = prop::sample::select(pieces.split(' ').collect::<Vec<_>>());
    prop::collection::vec(piece, 1..5).prop_map(|pieces| pieces.concat())
}
