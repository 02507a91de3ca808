//! Cuts text into the terms by which it is found. A change here needs a schema migration that
//! indexes everything again.
//!
//! A word in the Latin, Greek or Cyrillic alphabet is one term, and is found by its beginning. In
//! other scripts a word may begin anywhere, so each character makes a term with the one after it:
//! 東京都 gives 東京, 京都 and 都. Signs and emoji are treated in the same way.

use std::borrow::Cow;

use rehome_model::text;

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

/// The FTS5 query for texts that hold all of these words, if there are any.
pub(crate) fn query(words: &str) -> Option<String> {
    text::folded(words).split_whitespace().filter_map(phrase).reduce(|all, phrase| all + " " + &phrase)
}

fn phrase(word: &str) -> Option<String> {
    let terms = terms(word);
    let terms = Some(terms.trim_end()).filter(|terms| !terms.is_empty())?;
    let ends_in_pair = word.chars().rev().take_while(|c| class(*c) == Class::Other).nth(1).is_some();
    Some(match terms.rsplit_once(' ') {
        // The pair before it already holds the last character.
        Some((before, _)) if ends_in_pair => format!("\"{before}\""),
        _ => format!("\"{terms}\"*"),
    })
}
