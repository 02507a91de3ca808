//! The redirects that a web server on the old domain can make.
//!
//! Only characters that mean nothing inside double quotes, to nginx and to Caddy alike, get past
//! this module. A target is percent-encoded until that holds; a path that would need escaping is
//! left out, as no real server makes one.

pub(super) mod caddy;
pub(super) mod nginx;

use std::collections::{BTreeMap, HashSet};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use sha2::{Digest, Sha256};
use url::Url;

use super::Map;

/// How both files begin.
pub(super) const MARK: &str = "# Forwarding rules written by Rehome.";

/// Quotes and escapes, nginx's variables, Caddy's placeholders, and the separators in `nginx.rs`.
const SPECIAL: &AsciiSet =
    &CONTROLS.add(b' ').add(b'"').add(b'`').add(b'\\').add(b'$').add(b'{').add(b'}').add(b'<').add(b'>');

const PATH_PUNCTUATION: &str = "/-._~@:+,=!*()&;'";

/// Keeps nginx's hash buckets, which are sized by the longest key, within their limit.
const LONGEST_KEY: usize = 1000;

/// nginx reads no word longer than 4096 bytes, and a [`Spellings`] is one word there.
const LONGEST_SPELLINGS: usize = 4000;

struct Redirect {
    /// Percent-decoded, as both servers compare it.
    path: String,
    target: String,
}

impl Redirect {
    /// Its length with a separator after each half.
    fn written_length(&self) -> usize {
        self.path.len() + self.target.len() + 2
    }
}

/// Redirects whose paths differ only in case, which nginx takes for one key.
type Spellings = Vec<Redirect>;

pub(super) struct Rules {
    /// Names the variables. It differs between accounts, which may share a server, and not between exports.
    name: String,
    /// By host, then by path in lower case.
    hosts: BTreeMap<String, BTreeMap<String, Spellings>>,
    pub left_out: usize,
}

impl Rules {
    pub(super) fn of(map: &Map) -> Self {
        let account = Sha256::digest(map.profile.old.first().map_or("", Url::as_str));
        let mut rules =
            Self { name: format!("rehome_{}", hex::encode(&account[..4])), hosts: BTreeMap::new(), left_out: 0 };
        let old_hosts: HashSet<&str> = map.profile.old.iter().filter_map(Url::host_str).collect();
        for (old, new) in map.pairs() {
            let host = old.host_str().filter(|host| old_hosts.contains(host));
            if !host.is_some_and(|host| rules.add(host, old, new)) {
                rules.left_out += 1;
            }
        }
        rules
    }

    /// Whether the rules now lead `old` to `new`.
    fn add(&mut self, host: &str, old: &Url, new: &Url) -> bool {
        let Some(path) = safe_path(old).filter(|path| host.len() + path.len() <= LONGEST_KEY) else {
            return false;
        };
        let redirect = Redirect { path, target: utf8_percent_encode(new.as_str(), SPECIAL).to_string() };
        if redirect.written_length() > LONGEST_SPELLINGS {
            return false;
        }
        let spellings =
            self.hosts.entry(host.into()).or_default().entry(redirect.path.to_ascii_lowercase()).or_default();
        if let Some(earlier) = spellings.iter().find(|earlier| earlier.path == redirect.path) {
            return earlier.target == redirect.target;
        }
        let fits =
            spellings.iter().chain([&redirect]).map(Redirect::written_length).sum::<usize>() <= LONGEST_SPELLINGS;
        if fits {
            spellings.push(redirect);
        }
        fits
    }

    /// The comment that opens both files.
    fn heading(&self) -> String {
        let heading = format!("{MARK} The next export replaces this file.\n");
        match self.left_out {
            0 => heading,
            count => format!("{heading}# Addresses in map.json that these rules leave out: {count}.\n"),
        }
    }
}

/// The decoded path, if it alone identifies the address and is safe to write.
fn safe_path(old: &Url) -> Option<String> {
    let path = percent_decode_str(old.path()).decode_utf8().ok()?;
    let is_whole_address = old.query().is_none() && old.fragment().is_none();
    // nginx merges slashes, and neither server tells `%2F` from `/`.
    let has_clear_segments = !path.contains("//") && path.matches('/').count() == old.path().matches('/').count();
    let is_safe = path.chars().all(|c| c.is_alphanumeric() || PATH_PUNCTUATION.contains(c));
    (is_whole_address && has_clear_segments && is_safe).then(|| path.into_owned())
}
