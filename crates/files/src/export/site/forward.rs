//! The page that leads an old address to its page in the site, and the table behind it.

use maud::html;
use rehome_model::Handle;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::addresses::Target;
use super::layout::Page;
use super::{Site, names, scripts};
use crate::Result;
use crate::export::Folder;
use crate::forwarding::address;

const KEYS_IN_A_SHARD: usize = 2000;

/// The text by which a hosted page is known to be one that forwards into this account's site.
/// It is a digest, since a host may rewrite the markup, or hide what looks like an email address.
pub fn site_mark(owner: &Handle) -> String {
    hex::encode(Sha256::digest(format!("The site of {owner}")))
}

pub(super) fn write(site: &Site, folder: &mut Folder) -> Result<()> {
    let known = site.index.addresses.keys().filter_map(|(key, target)| match target {
        Target::Profile => Some((key, names::FRONT)),
        Target::Post(number) => Some((key, site.index.entry(number).page.as_str())),
        Target::Hidden => None,
    });
    let mut pairs: Vec<_> = known.collect();
    pairs.sort_unstable();
    let count = pairs.len().div_ceil(KEYS_IN_A_SHARD).max(1);
    let mut shards = vec![Vec::new(); count];
    for (key, page) in pairs {
        shards[hash(key) as usize % count].push((key, page));
    }
    for (number, pairs) in shards.into_iter().enumerate() {
        scripts::write_shard("forward", number, pairs.into_iter().map(|pair| json!(pair)).collect(), folder)?;
    }
    scripts::write(scripts::FRONT, &[address::SCRIPT, include_str!("assets/front.js")], folder)?;
    scripts::write(scripts::FORWARD, &[address::SCRIPT, scripts::LOADER, include_str!("assets/forward.js")], folder)?;

    let content = html! {
        div.heading { h1 { "Following an old link" } }
        div #answer role="status" data-shards=(count) {
            p.note #unknown hidden { "Sorry, this site does not know the link that you followed." }
            p.note #failed hidden { "Part of this site could not be loaded. Reload the page to try again." }
        }
        noscript { p.note { "Finding a post by its old address needs JavaScript." } }
        p.note {
            "You can " a href=(names::SEARCH) { "search the posts" } ", or look through the "
            a href=(names::ARCHIVE) { "archive" } "."
        }
    };
    let page = Page {
        name: names::FORWARD,
        title: "Old links",
        is_unlisted: true,
        script: Some(scripts::FORWARD),
        ..Page::default()
    };
    page.write(site, content, folder)
}

/// As `hashOf` in `assets/forward.js`: change both together.
fn hash(key: &str) -> u32 {
    key.bytes().fold(0, |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
}
