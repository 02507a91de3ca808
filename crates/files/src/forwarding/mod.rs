//! The map from an account's old addresses to its new ones, and the files that publish it.
//!
//! Every address comes from a server and is untrusted. A map holds only plain http(s) URLs, and
//! every target is on the new profile's origin, so that no answer can send a visitor elsewhere.

pub(crate) mod address;
mod folder;
mod format;
mod page;
mod query;
mod rules;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use url::{Origin, Url};

use crate::{Error, Result};
use address::Key;
use folder::Export;
use rules::Rules;

/// The name of the `<meta>` element in which the static page carries [`Map::digest`].
pub const DIGEST_META: &str = "rehome-forwarding";

/// The profile or one post: the addresses that it had, and the one that it has now.
#[derive(Debug, Clone)]
struct Entry {
    old: Vec<Url>,
    new: Url,
}

/// Where each old address of a profile and its posts now leads.
#[derive(Debug, Clone)]
pub struct Map {
    profile: Entry,
    posts: Vec<Entry>,
    origin: Origin,
    targets: HashMap<Key, Url>,
    /// Old addresses that were offered and not taken. Empty ones and repeats do not count.
    left_out: usize,
    posts_left_out: usize,
}

impl Map {
    /// A map of the profile alone. Fails if either side has no plain http(s) address.
    pub fn new(old_addresses_of_profile: Vec<String>, new_profile: &str) -> Result<Self> {
        let new = address::plain(new_profile).ok_or(Error::NoNewProfileAddress)?;
        let mut map = Self {
            origin: new.origin(),
            profile: Entry { old: Vec::new(), new },
            posts: Vec::new(),
            targets: HashMap::new(),
            left_out: 0,
            posts_left_out: 0,
        };
        map.profile = map
            .admit(old_addresses_of_profile.iter().map(String::as_str), new_profile)
            .ok_or(Error::NoOldProfileAddress)?;
        Ok(map)
    }

    /// Leads each old address of a post (its id, its web page) to the copy's web page.
    ///
    /// An address is left out if it is not a plain http(s) URL, already leads
    /// somewhere else or would lead to itself, or if `new_url` is not on the new profile's origin.
    pub fn add_post<'a>(&mut self, old_addresses: impl IntoIterator<Item = &'a str>, new_url: &str) {
        match self.admit(old_addresses, new_url) {
            Some(post) => self.posts.push(post),
            None => self.posts_left_out += 1,
        }
    }

    /// How many posts are forwarded.
    pub fn posts(&self) -> usize {
        self.posts.len()
    }

    /// Where the profile leads.
    pub fn new_profile(&self) -> &str {
        self.profile.new.as_str()
    }

    /// How many posts are not, because every address of theirs was left out.
    pub fn posts_left_out(&self) -> usize {
        self.posts_left_out
    }

    /// Old and new addresses of the profile and the first and last post, to try on a hosted oracle.
    pub fn samples(&self) -> Vec<(String, String)> {
        let mut samples: Vec<_> = [Some(&self.profile), self.posts.first(), self.posts.last()]
            .into_iter()
            .flatten()
            .filter_map(|entry| Some((entry.old.first()?.to_string(), entry.new.to_string())))
            .collect();
        samples.dedup();
        samples
    }

    /// A SHA-256 in hex, which tells whether a hosted page holds this map. The order in which
    /// addresses were added does not change it.
    pub fn digest(&self) -> String {
        let mut pairs: Vec<_> = self.pairs().map(|(old, new)| (old.as_str(), new.as_str())).collect();
        pairs.sort_unstable();
        let mut hash = Sha256::new();
        for (old, new) in pairs {
            hash.update(format!("{old} {new}\n"));
        }
        hex::encode(hash.finalize())
    }

    /// The target for a request whose query, exactly as received, holds `url=…` or
    /// `redirect_ap_obj=…`, percent-encoded or not. It is always one of the map's own, in ASCII.
    ///
    /// The scheme, the host's case, a trailing slash and an added query or fragment are forgiven.
    pub fn answer(&self, raw_query: &str) -> Option<&str> {
        query::keys(raw_query).iter().find_map(|key| self.targets.get(key)).map(Url::as_str)
    }

    /// Reads a `map.json`, refusing one that holds anything that [`Self::add_post`] would leave out.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        format::read(path.as_ref())
    }

    /// Writes `map.json`, `index.html`, `nginx.conf` and `Caddyfile` into `dir`, and returns their
    /// paths. Each replaces an earlier export atomically; if any is someone else's, none is written.
    pub fn write(&self, dir: &Path) -> Result<Vec<PathBuf>> {
        let rules = Rules::of(self);
        let exports = [
            Export { name: "map.json", mark: format::MARK, text: format::render(self)? },
            Export { name: "index.html", mark: page::MARK, text: page::render(self) },
            Export { name: "nginx.conf", mark: rules::MARK, text: rules::nginx::render(&rules) },
            Export { name: "Caddyfile", mark: rules::MARK, text: rules::caddy::render(&rules) },
        ];
        folder::write(dir, &exports)
    }

    /// Every old address with its target, the profile's first.
    fn pairs(&self) -> impl Iterator<Item = (&Url, &Url)> {
        let entries = std::iter::once(&self.profile).chain(&self.posts);
        entries.flat_map(|entry| entry.old.iter().map(|old| (old, &entry.new)))
    }

    /// Indexes the addresses that may lead to `new_url`, and counts the others.
    fn admit<'a>(&mut self, old_addresses: impl IntoIterator<Item = &'a str>, new_url: &str) -> Option<Entry> {
        let offered = old_addresses.into_iter().filter(|text| !text.is_empty());
        let Some(new) = address::plain(new_url).filter(|new| new.origin() == self.origin) else {
            self.left_out += offered.count();
            return None;
        };
        let mut old = Vec::new();
        for text in offered {
            match address::plain(text).filter(|address| self.claim(address, &new)) {
                Some(address) if old.contains(&address) => {}
                Some(address) => old.push(address),
                None => self.left_out += 1,
            }
        }
        (!old.is_empty()).then_some(Entry { old, new })
    }

    /// Whether `old` now leads to `new`. The first claim stands, so no post can take the profile's address.
    fn claim(&mut self, old: &Url, new: &Url) -> bool {
        let key = Key::of(old);
        key != Key::of(new) && self.targets.entry(key).or_insert_with(|| new.clone()) == new
    }
}
