//! The static page that forwards in the browser: one file, which loads nothing else.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rehome_model::text::escape;
use serde_json::json;
use sha2::{Digest, Sha256};
use url::Position;

use super::{DIGEST_META, Map, address};

/// How every page that Rehome writes begins.
pub(super) const MARK: &str = "<!doctype html>\n<!-- A forwarding page written by Rehome. -->";

pub(super) fn render(map: &Map) -> String {
    // A browser hashes these after turning CRLF, which a Windows checkout has, into LF.
    let style = include_str!("style.css").replace('\r', "");
    let script = [address::SCRIPT, include_str!("forward.js")].concat().replace('\r', "");
    let policy =
        format!("default-src 'none'; base-uri 'none'; style-src {}; script-src {}", allow(&style), allow(&script));
    format!(
        include_str!("page.html"),
        mark = MARK,
        digest_meta = DIGEST_META,
        digest = map.digest(),
        policy = policy,
        style = style,
        profile = escape(map.new_profile()),
        shown_profile = escape(&map.profile.new[Position::BeforeHost..]),
        table = table(map),
        script = script,
    )
}

/// The map as JSON that cannot end its `<script>` element. Every visitor downloads it, so keys are
/// grouped by what comes before their last segment, and the targets' common start is given once.
fn table(map: &Map) -> String {
    let base = map.posts.iter().fold(map.new_profile(), |base, post| common_start(base, post.new.as_str()));
    let mut folders: BTreeMap<&str, BTreeMap<&str, &str>> = BTreeMap::new();
    for (key, target) in &map.targets {
        let key = key.as_str();
        let (folder, name) = key.split_at(key.rfind('/').map_or(0, |slash| slash + 1));
        folders.entry(folder).or_default().insert(name, &target.as_str()[base.len()..]);
    }
    json!({ "base": base, "folders": folders }).to_string().replace('<', "\\u003c")
}

/// Parsed URLs are ASCII, so they can be cut at any byte.
fn common_start<'a>(one: &'a str, other: &str) -> &'a str {
    &one[..one.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count()]
}

/// The Content Security Policy source that allows exactly this inline text.
fn allow(inline: &str) -> String {
    format!("'sha256-{}'", STANDARD.encode(Sha256::digest(inline)))
}
