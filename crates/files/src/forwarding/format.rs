//! `map.json`. People host it for years, so every format ever written must stay readable.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rehome_messages::{phrase, say};
use serde::Deserialize;
use serde_json::json;

use super::{Entry, Map};
use crate::{Error, Result};

/// How every map that Rehome writes begins.
pub(super) const MARK: &str = "{\n  \"generator\": \"Rehome\",";

const FORMAT: u64 = 1;

/// Room for the 2,000,000 items that a move may hold.
const LARGEST_FILE: u64 = 512 << 20;

#[derive(Deserialize)]
struct Version {
    format: u64,
}

#[derive(Deserialize)]
struct Document {
    profile: UncheckedEntry,
    posts: Vec<UncheckedEntry>,
}

#[derive(Deserialize)]
struct UncheckedEntry {
    old: Vec<String>,
    new: String,
}

/// One post a line, so that the file can be searched and compared with ordinary tools.
pub(super) fn render(map: &Map) -> Result<String> {
    let line = |entry: &Entry| format!(r#"{{"old":{},"new":{}}}"#, json!(entry.old), json!(entry.new));
    let profile = line(&map.profile);
    let posts = map.posts.iter().map(|post| format!("\n    {}", line(post))).collect::<Vec<_>>().join(",");
    let text = format!("{MARK}\n  \"format\": {FORMAT},\n  \"profile\": {profile},\n  \"posts\": [{posts}\n  ]\n}}\n");
    check_size(text.len() as u64)?;
    Ok(text)
}

pub(super) fn read(path: &Path) -> Result<Map> {
    let damaged = |reason: String| Error::DamagedMap { path: path.into(), reason };
    let bytes = read_capped(path)?;

    // The version is read alone, since a newer format may have any shape.
    let Version { format } = serde_json::from_slice(&bytes).map_err(|error| damaged(error.to_string()))?;
    match format {
        FORMAT => {}
        0 => return Err(damaged(phrase!("there is no format 0").into())),
        _ => return Err(Error::NewerFormat { path: path.into(), format }),
    }

    let Document { profile, posts } = serde_json::from_slice(&bytes).map_err(|error| damaged(error.to_string()))?;
    let mut map = Map::new(profile.old, &profile.new)
        .ok()
        .filter(|map| map.left_out == 0)
        .ok_or_else(|| damaged(phrase!("the profile has an address that is not a plain http or https URL").into()))?;
    for (number, post) in (1..).zip(posts) {
        map.add_post(post.old.iter().map(String::as_str), &post.new);
        if map.left_out > 0 || map.posts() < number {
            return Err(damaged(say!(
                "post {number} needs http or https addresses of its own, and a target on the new profile's server",
                number
            )));
        }
    }
    Ok(map)
}

fn read_capped(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |source| Error::Open { path: path.into(), source };
    let file = File::open(path).map_err(unreadable)?;
    check_size(file.metadata().map_err(unreadable)?.len())?;
    // A pipe has no length to check beforehand.
    let mut bytes = Vec::new();
    file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

fn check_size(bytes: u64) -> Result<()> {
    if bytes > LARGEST_FILE {
        return Err(Error::TooLarge { what: phrase!("The forwarding map").into(), limit: "512 MiB" });
    }
    Ok(())
}
