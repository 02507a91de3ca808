//! Which addresses a map takes, and when two spellings are the same address.
//!
//! `page/address.js` computes the same keys in the browser: change both together.

use url::{Host, Position, Url};

/// Defines `askedAddress` and `keysOfAsked` for a page that forwards.
pub(crate) const SCRIPT: &str = include_str!("page/address.js");

const LONGEST_ADDRESS: usize = 4096;

/// How many of a query's leading parameters may belong to the address itself, as in `/?p=12`.
const MOST_OWN_PARAMETERS: usize = 8;

/// Characters whose escaped form means something else than the bare one.
const DELIMITERS: &[u8] = b"%/?#&=+";

/// Parses an http(s) URL that has an ordinary host name, no credentials and no white space.
pub(crate) fn plain(text: &str) -> Option<Url> {
    // The parser would drop line breaks silently, and so make an address that nobody gave.
    if text.len() > LONGEST_ADDRESS || text.contains(|c: char| c == ' ' || c.is_ascii_control()) {
        return None;
    }
    let url = Url::parse(text).ok()?;
    let ordinary_host = match url.host()? {
        // The URL standard allows `$`, `"`, `;` and braces here.
        Host::Domain(name) => name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte)),
        Host::Ipv4(_) | Host::Ipv6(_) => true,
    };
    let is_plain = matches!(url.scheme(), "http" | "https") && url.username().is_empty() && url.password().is_none();
    // Escaping may have made it longer, and what is written must be taken again when it is read.
    (is_plain && ordinary_host && url.as_str().len() <= LONGEST_ADDRESS).then_some(url)
}

/// An address less its scheme, its trailing slash and needless percent-escapes.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Key(String);

impl Key {
    pub(crate) fn of(url: &Url) -> Self {
        Self::from_parts(url, url.query().unwrap_or_default(), url.fragment().unwrap_or_default())
    }

    /// The keys that `url` may have had before a fragment or tracking was added, the closest first.
    pub(crate) fn shortened(url: &Url) -> impl Iterator<Item = Self> {
        let query = url.query().unwrap_or_default();
        let mut ends = vec![0];
        ends.extend(query.match_indices('&').map(|(at, _)| at).take(MOST_OWN_PARAMETERS));
        ends.push(query.len());
        ends.into_iter().rev().map(|end| Self::from_parts(url, &query[..end], ""))
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    fn from_parts(url: &Url, query: &str, fragment: &str) -> Self {
        let mut key = url[Position::BeforeHost..Position::AfterPath].trim_end_matches('/').to_owned();
        for (sign, part) in [('?', query), ('#', fragment)] {
            if !part.is_empty() {
                key.push(sign);
                key.push_str(part);
            }
        }
        Self(with_uniform_escapes(&key))
    }
}

/// Browsers and servers disagree on what to escape: `/@wren` also arrives as `/%40wren`.
fn with_uniform_escapes(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut uniform = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let escape =
            piece.split_at_checked(2).and_then(|(digits, rest)| Some((hex::decode(digits).ok()?.pop()?, rest)));
        uniform += &match escape {
            Some((byte, rest)) if byte.is_ascii_graphic() && !DELIMITERS.contains(&byte) => {
                format!("{}{rest}", char::from(byte))
            }
            Some((byte, rest)) => format!("%{byte:02X}{rest}"),
            None => format!("%{piece}"),
        };
    }
    uniform
}
