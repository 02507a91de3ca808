//! Finds links, hashtags and mentions in a run of text.
//!
//! The boundary rules are GoToSocial's (`internal/text`), which are the stricter
//! ones. Where Mastodon differs in a way that shows in real posts, so does this.

use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::config::Dialect;

#[derive(Debug, PartialEq)]
pub enum Piece<'a> {
    Char(char),
    /// A named character reference such as `&nbsp;`, in Markdown only.
    Entity(&'a str),
    Url(&'a str),
    /// Without the `#`.
    Hashtag(&'a str),
    /// Without the leading `@`.
    Mention(&'a str),
}

pub struct Scanner<'a> {
    pub rest: &'a str,
    /// The character before `rest`, which decides whether a word starts there.
    pub previous: char,
    pub dialect: Dialect,
    /// Whether backslash escapes and named entities are understood.
    pub markdown: bool,
}

impl<'a> Scanner<'a> {
    pub fn plain(text: &'a str, dialect: Dialect) -> Self {
        Self { rest: text, previous: ' ', dialect, markdown: false }
    }

    /// The special piece that starts here, if any, and its length in bytes.
    fn special(&self, first: char, after: &'a str) -> Option<(Piece<'a>, usize)> {
        let word_starts = if self.dialect == Dialect::GoToSocial {
            is_boundary(self.previous)
        } else {
            !is_word(self.previous) && !matches!(self.previous, '/' | '=')
        };
        match first {
            '\\' if self.markdown => {
                let escaped = after.chars().next().filter(char::is_ascii_punctuation)?;
                Some((Piece::Char(escaped), 2))
            }
            '&' if self.markdown => {
                let name = leading(after, |c| c.is_ascii_alphanumeric());
                let entity = self.rest.get(..name.len() + 2).filter(|entity| entity.ends_with(';'))?;
                Some((Piece::Entity(entity), entity.len()))
            }
            'h' if word_starts => url(self.rest).map(|url| (Piece::Url(url), url.len())),
            '#' if word_starts => hashtag(after, self.dialect).map(|name| (Piece::Hashtag(name), name.len() + 1)),
            '@' if word_starts => handle(after).map(|handle| (Piece::Mention(handle), handle.len() + 1)),
            _ => None,
        }
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Piece<'a>;

    fn next(&mut self) -> Option<Piece<'a>> {
        let mut chars = self.rest.chars();
        let first = chars.next()?;
        let (piece, length) = self.special(first, chars.as_str()).unwrap_or((Piece::Char(first), first.len_utf8()));
        let (taken, rest) = self.rest.split_at(length);
        self.previous = taken.chars().next_back().unwrap_or(first);
        self.rest = rest;
        Some(piece)
    }
}

fn leading(text: &str, wanted: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !wanted(c)).unwrap_or(text.len())]
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && c.general_category_group() == GeneralCategoryGroup::Mark)
}

fn is_boundary(c: char) -> bool {
    !is_word(c)
        && (c.is_whitespace()
            || matches!(c, '|' | '\u{200b}' | '\u{feff}')
            || c.general_category_group() == GeneralCategoryGroup::Punctuation)
}

fn url(text: &str) -> Option<&str> {
    let address = text.strip_prefix("https://").or_else(|| text.strip_prefix("http://"))?;
    if !address.starts_with(char::is_alphanumeric) {
        return None;
    }
    let mut url = leading(text, |c| !c.is_whitespace() && !matches!(c, '<' | '>' | '"'));
    // Punctuation at the end belongs to the sentence, unless it closes a bracket in the address.
    loop {
        url = url.trim_end_matches(['.', ',', ';', ':', '!', '?', '\'']);
        match url.strip_suffix(')') {
            Some(shorter) if !url.contains('(') => url = shorter,
            _ => return Some(url),
        }
    }
}

fn hashtag(text: &str, dialect: Dialect) -> Option<&str> {
    let name = if dialect == Dialect::GoToSocial {
        Some(leading(text, |c| !is_boundary(c))).filter(|name| name.chars().all(is_word))?
    } else {
        leading(text, |c| is_word(c) || c == '·').trim_end_matches('·')
    };
    name.contains(char::is_alphabetic).then_some(name)
}

fn handle(text: &str) -> Option<&str> {
    let is_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-');
    let handle = leading(text, |c| is_name(c) || matches!(c, '@' | ':')).trim_end_matches(['.', '-', '@', ':']);
    handle.starts_with(is_name).then_some(handle)
}
