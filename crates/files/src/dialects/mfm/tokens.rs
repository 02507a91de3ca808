//! The markup that holds no other: code, addresses, mentions, hashtags, emoji and short emphasis.
//!
//! A search that fails stops at the next character that could start the same search, which keeps
//! the time linear.

use rehome_model::text::web_url;
use url::Url;

use super::html::Piece;
use super::{NESTING, Reader};

/// A hashtag is known by its link, which no copy keeps. This host can never exist (RFC 6761).
const UNKNOWN_HOST: &str = "unknown.invalid";
/// After `#`, these make an emoji.
const KEYCAP: [char; 2] = ['\u{fe0f}', '\u{20e3}'];

pub(super) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\u{3000}')
}

/// The longest start of `text` whose characters are all allowed.
pub(super) fn leading(text: &str, allowed: impl Fn(char) -> bool) -> &str {
    text.split(|c| !allowed(c)).next().unwrap_or_default()
}

/// What Misskey takes for a web address.
pub(super) struct Address<'a> {
    written: &'a str,
    /// `None` if it only looks like one.
    pub url: Option<Url>,
    /// Its length in the source, with any angle brackets.
    pub length: usize,
}

/// The address at the start of `text`, bare or in angle brackets.
pub(super) fn address(text: &str) -> Option<Address<'_>> {
    let inside = text.strip_prefix('<');
    ["https://", "http://"].into_iter().find(|scheme| inside.unwrap_or(text).starts_with(scheme))?;
    let (written, brackets) = match inside {
        Some(inside) => {
            let written = leading(inside, |c| !c.is_whitespace() && c != '<' && c != '>');
            (inside.strip_prefix(written)?.starts_with('>').then_some(written)?, "<>".len())
        }
        None => (bare_address(text)?, 0),
    };
    Some(Address { written, url: web_url(written), length: written.len() + brackets })
}

/// Brackets belong to an address only in pairs, and a full stop or comma never ends one.
fn bare_address(text: &str) -> Option<&str> {
    let (mut end, mut awaited) = (0, Vec::new());
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' if awaited.len() < NESTING => awaited.push(if byte == b'(' { b')' } else { b']' }),
            _ if awaited.last() == Some(&byte) => drop(awaited.pop()),
            _ if byte.is_ascii_alphanumeric() || b".,_/:%#@$&?!~=+-".contains(&byte) => {}
            _ => break,
        }
        if awaited.is_empty() {
            end = at + 1;
        }
    }
    Some(text.get(..end)?.trim_end_matches(['.', ',']))
}

impl<'a> Reader<'a> {
    pub(super) fn token(&mut self) -> Option<()> {
        let first = self.rest().as_bytes().first()?;
        let starts_word = !self.previous().is_some_and(|it| it.is_ascii_alphanumeric());
        match first {
            b'`' => self.enclosed("`", ["<code>", "</code>"], |c| !matches!(c, '`' | '´' | '\n')),
            b'_' if self.rest().starts_with("__") => self.enclosed("__", ["<strong>", "</strong>"], is_simple),
            b'_' if starts_word => self.enclosed("_", ["<em>", "</em>"], is_simple),
            b'*' if starts_word => self.enclosed("*", ["<em>", "</em>"], is_simple),
            b'@' if starts_word => self.mention(),
            b'#' if starts_word => self.hashtag(),
            b':' => self.emoji(),
            b'<' | b'h' => self.plain().or_else(|| self.link()),
            _ => None,
        }
    }

    fn enclosed(&mut self, mark: &str, tags: [&'static str; 2], allowed: fn(char) -> bool) -> Option<()> {
        let inside = self.rest().strip_prefix(mark)?;
        let text = Some(leading(inside, allowed)).filter(|text| !text.is_empty())?;
        inside.strip_prefix(text)?.strip_prefix(mark)?;
        self.replace(text.len() + 2 * mark.len(), [Piece::Tag(tags[0]), Piece::Text(text), Piece::Tag(tags[1])]);
        Some(())
    }

    fn plain(&mut self) -> Option<()> {
        let inside = self.rest().strip_prefix("<plain>").filter(|_| self.may_close_plain)?;
        let text = inside.split_once("</plain>").map(|(text, _)| text);
        self.may_close_plain = text.is_some();
        self.replace("<plain></plain>".len() + text?.len(), text.map(Piece::Text));
        Some(())
    }

    /// Reads the next `length` bytes as a link, or with no address as text that holds no markup.
    fn linked(&mut self, length: usize, text: &'a str, url: Option<Url>, is_hashtag: bool) -> Option<()> {
        match url {
            Some(url) => {
                self.replace(length, [Piece::LinkStart { url, is_hashtag }, Piece::Text(text), Piece::LinkEnd])
            }
            None => self.at += length,
        }
        Some(())
    }

    fn link(&mut self) -> Option<()> {
        let Address { written, url, length } = address(self.rest())?;
        self.linked(length, written, url, false)
    }

    fn mention(&mut self) -> Option<()> {
        let name = |text: &'a str| {
            let name = leading(text.strip_prefix('@')?, |c| c.is_ascii_alphanumeric() || "_.-".contains(c));
            Some(name)
                .filter(|name| name.starts_with(|c| c != '.' && c != '-'))
                .map(|it| it.trim_end_matches(['.', '-']))
        };
        let user = name(self.rest())?;
        let host = name(self.rest().get(1 + user.len()..)?);
        let written = self.rest().get(..1 + user.len() + host.map_or(0, |host| 1 + host.len()))?;
        let url = host.or(self.host).and_then(|host| web_url(&format!("https://{host}/@{user}")));
        self.linked(written.len(), written, url, false)
    }

    fn hashtag(&mut self) -> Option<()> {
        let allowed = |c: char| !c.is_whitespace() && !".,!?'\"#:/[]【】()「」（）<>".contains(c);
        // mfm.js would take the closing mark of `**#tag**` into the tag, which nobody means.
        let name = leading(self.rest().strip_prefix('#')?, allowed).trim_end_matches(['*', '~']);
        let written = self.rest().get(..1 + name.len()).filter(|_| !name.bytes().all(|it| it.is_ascii_digit()))?;
        if name.starts_with(KEYCAP) {
            return None;
        }
        let mut url = web_url(&format!("https://{}/tags", self.host.unwrap_or(UNKNOWN_HOST)))?;
        url.path_segments_mut().ok()?.push(name);
        self.linked(written.len(), written, Some(url), true)
    }

    fn emoji(&mut self) -> Option<()> {
        let inside = self.rest().strip_prefix(':')?;
        let name = leading(inside, |c| c.is_ascii_alphanumeric() || "_+-".contains(c));
        let after = inside.strip_prefix(name)?.strip_prefix(':')?;
        if name.is_empty() || after.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            return None;
        }
        self.out.has_emoji = true;
        self.at += name.len() + "::".len();
        Some(())
    }
}

/// All that `*…*`, `_…_` and `__…__` may hold.
fn is_simple(c: char) -> bool {
    c.is_ascii_alphanumeric() || is_space(c)
}
