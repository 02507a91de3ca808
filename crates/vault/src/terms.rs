//! Cuts text into the terms by which it is found. A change here needs a schema migration that
//! indexes everything again.
//!
//! A word in the Latin, Greek or Cyrillic alphabet is one term, and is found by its beginning. In
//! other scripts a word may begin anywhere, so each character makes a term with the one after it:
//! 東京都 gives 東京, 京都 and 都. Signs and emoji are treated in the same way.

use std::borrow::Cow;

use rehome_model::text;

/// Fewer letters begin some word in nearly every post, so they are taken as a whole word.
const SHORTEST_BEGINNING: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Space,
    Letter,
    Other,
}

fn class(c: char) -> Class {
    match c {
        '\0'..='\u{52f}' | '\u{1e00}'..='\u{1fff}' if c.is_alphanumeric() => Class::Letter,
        _ if c.is_whitespace() || c.is_control() => Class::Space,
        _ => Class::Other,
    }
}

/// FTS5 drops ASCII signs from a text, and obeys them in a query. Their full-width forms are
/// ordinary characters to it, and folded text has none of its own.
fn widened(c: char) -> char {
    char::from_u32(u32::from(c) + 0xfee0).filter(|_| c.is_ascii()).unwrap_or(c)
}

/// A text's terms, each followed by a space. FTS5 itself puts ASCII letters in lower case.
pub(crate) fn terms(text: &str) -> String {
    let text = if text.is_ascii() { Cow::Borrowed(text) } else { Cow::Owned(text::folded(text)) };
    let mut terms = String::with_capacity(2 * text.len());
    let mut rest = text.chars().map(|c| (c, class(c))).peekable();
    while let Some((c, class)) = rest.next() {
        let next = rest.peek().filter(|(_, next)| *next == class).map(|(next, _)| *next);
        match class {
            Class::Space => {}
            Class::Letter if next.is_some() => terms.push(c),
            Class::Letter => terms.extend([c, ' ']),
            Class::Other => terms.extend([c].into_iter().chain(next).map(widened).chain([' '])),
        }
    }
    terms
}

/// What one word of a search looks for: terms that follow one another.
pub(crate) struct Phrase {
    /// Each is followed by a space.
    pub earlier: String,
    pub last: String,
    /// Whether the last may be only the beginning of a term.
    pub is_open: bool,
}

/// A phrase for each of these words.
pub(crate) fn phrases(words: &str) -> Vec<Phrase> {
    text::folded(words).split_whitespace().filter_map(phrase).collect()
}

fn phrase(word: &str) -> Option<Phrase> {
    let all = terms(word);
    let mut terms: Vec<&str> = all.split_terminator(' ').collect();
    let ends_in_pair = word.chars().rev().take_while(|c| class(*c) == Class::Other).nth(1).is_some();
    if ends_in_pair {
        // The pair before it already holds the last character.
        terms.pop();
    }
    let last = terms.pop()?.to_owned();
    let is_too_short = word.chars().count() < SHORTEST_BEGINNING && word.chars().all(|c| class(c) == Class::Letter);
    Some(Phrase {
        earlier: terms.iter().flat_map(|term| [term, " "]).collect(),
        last,
        is_open: !ends_in_pair && !is_too_short,
    })
}
