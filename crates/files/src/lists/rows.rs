//! From text to rows and cells.
//!
//! A CSV library would let one unclosed quote swallow every row after it. Here a quoted cell
//! reaches past its line only if it is properly closed, and what it holds does not look like rows.

use std::borrow::Cow;

use super::header::Header;
use super::{address, cell};

/// In order of preference.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// Cells past this many are not kept apart, so that a line of commas takes no memory.
const WIDEST: usize = 256;
const ROWS_TO_SNIFF: usize = 200;

#[derive(Debug)]
pub struct Row<'a> {
    /// The line of the file on which it starts, from 1.
    pub line: usize,
    /// Where in the text it starts.
    pub offset: usize,
    pub text: &'a str,
    /// Unquoted, but with their padding.
    pub cells: Vec<Cow<'a, str>>,
    pub has_unclosed_quote: bool,
}

impl Row<'_> {
    /// A tidied cell, which is empty if the row is too short.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |text| cell::tidy(text))
    }

    /// The cells that hold something, each with its column.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = (usize, &str)> {
        self.cells.iter().map(|text| cell::tidy(text)).enumerate().filter(|(_, text)| !text.is_empty())
    }

    pub fn has_address(&self) -> bool {
        self.filled().any(|(_, text)| address::is_address(text))
    }
}

/// The rows that are not empty, from `offset` on. Lines are counted from there.
pub fn rows(text: &str, offset: usize, separator: char) -> impl Iterator<Item = Row<'_>> {
    let mut rest = text.get(offset..).unwrap_or_default();
    let mut next_line = 1;
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            let (mut row, after) = split(rest, separator);
            (row.line, row.offset) = (next_line, text.len() - rest.len());
            next_line += 1 + row.text.matches(LINE_ENDS).count() - row.text.matches("\r\n").count();
            rest = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(LINE_ENDS)).unwrap_or(after);
            let is_empty =
                row.text.chars().all(|c| cell::is_padding(c) || c == '"' || c == separator || SEPARATORS.contains(&c));
            if !is_empty && !is_code_fence(row.text) && declared_separator(row.text).is_none() {
                return Some(unwrap_line(row, separator));
            }
        }
        None
    })
}

/// The separator that the text declares, or else the one that lays bare the most cells.
pub fn separator(text: &str) -> char {
    let score = |separator| rows(text, 0, separator).take(ROWS_TO_SNIFF).map(|row| fit(&row)).sum::<isize>();
    let declared = text.split(LINE_ENDS).next().and_then(declared_separator);
    declared.or_else(|| SEPARATORS.into_iter().rev().max_by_key(|separator| score(*separator))).unwrap_or(',')
}

/// Excel's `sep=;`.
fn declared_separator(line: &str) -> Option<char> {
    let (word, rest) = line.trim_start_matches(['\u{feff}', '"']).split_at_checked(4)?;
    let mut rest = rest.chars();
    let separator = rest.next().filter(|c| c.is_ascii() && !c.is_alphanumeric() && *c != '"')?;
    (word.eq_ignore_ascii_case("sep=") && rest.all(|c| "\" ".contains(c) || SEPARATORS.contains(&c)))
        .then_some(separator)
}

/// The line above or below a list that was copied from a chat or a README.
fn is_code_fence(line: &str) -> bool {
    line.trim().strip_prefix("```").is_some_and(|language| language.chars().all(|c| c.is_ascii_alphabetic()))
}

/// How well the row came apart. With the wrong separator, sound quotes look unclosed.
fn fit(row: &Row) -> isize {
    if row.has_unclosed_quote {
        -1
    } else if row.filled().any(|(_, text)| is_one_address(text)) {
        1 + isize::from(row.filled().any(|(_, text)| cell::boolean(text).is_some()))
    } else {
        Header::of(row).map_or(0, |header| header.known_columns().cast_signed())
    }
}

fn is_one_address(text: &str) -> bool {
    address::is_address(text) && !text.split_once(SEPARATORS).is_some_and(|(first, _)| address::is_complete(first))
}

/// A spreadsheet that expected another separator puts each whole line into one cell.
fn unwrap_line(mut row: Row<'_>, separator: char) -> Row<'_> {
    let mut filled = row.filled();
    let (Some((_, line)), None) = (filled.next(), filled.next()) else {
        drop(filled);
        return row;
    };
    drop(filled);
    let inner = [separator, ','].into_iter().find(|separator| line.contains(*separator));
    if let Some(inner) = inner.filter(|_| !is_one_address(line))
        && let (unwrapped, "") = split(line, inner)
    {
        let cells = unwrapped.cells.into_iter().map(|text| Cow::Owned(text.into_owned())).collect();
        row.has_unclosed_quote |= unwrapped.has_unclosed_quote;
        row.cells = cells;
    }
    row
}

/// The first row of `text`, and the rest from its line end on.
fn split(text: &str, separator: char) -> (Row<'_>, &str) {
    let is_padding = |c: char| cell::is_padding(c) && c != separator && !LINE_ENDS.contains(&c);
    let ends_cell = |c: char| c == separator || LINE_ENDS.contains(&c);
    let mut row = Row { line: 0, offset: 0, text, cells: Vec::new(), has_unclosed_quote: false };
    let mut rest = text;
    loop {
        let mut content = None;
        if let Some(opened) = rest.trim_start_matches(is_padding).strip_prefix('"') {
            match close_quote(opened).map(|(inside, after)| (inside, after.trim_start_matches(is_padding))) {
                Some((inside, after))
                    if after.chars().next().is_none_or(ends_cell)
                        && !holds_rows(inside, separator, row.cells.len()) =>
                {
                    content = Some((Cow::Owned(inside.replace("\"\"", "\"")), after));
                }
                // Misskey quotes nothing, so `"Best" friends` is a title as it stands.
                Some((inside, _)) if !inside.contains(LINE_ENDS) => {}
                _ => row.has_unclosed_quote = true,
            }
        }
        let (content, after) = content.unwrap_or_else(|| {
            let (plain, after) = rest.find(ends_cell).and_then(|end| rest.split_at_checked(end)).unwrap_or((rest, ""));
            (Cow::Borrowed(plain), after)
        });
        if row.cells.len() < WIDEST {
            row.cells.push(content);
        }
        match after.strip_prefix(separator) {
            Some(next) => rest = next,
            None => {
                row.text = text.get(..text.len() - after.len()).unwrap_or(text);
                return (row, after);
            }
        }
    }
}

/// What stands before and after the first quote that is not doubled. The next quote that opens a
/// cell ends the search at the latest, so unclosed quotes do not make reading quadratic.
fn close_quote(opened: &str) -> Option<(&str, &str)> {
    let mut rest = opened;
    loop {
        let (_, after) = rest.split_once('"')?;
        match after.strip_prefix('"') {
            Some(more) => rest = more,
            None => return Some((opened.get(..opened.len() - after.len() - 1)?, after)),
        }
    }
}

/// Whether two stray quotes have caught rows between them: lines with an address, that reach at
/// least to the `column` in which the first quote stands.
fn holds_rows(inside: &str, separator: char, column: usize) -> bool {
    inside.split(LINE_ENDS).skip(1).any(|line| {
        line.split(separator).nth(column).is_some() && line.split(separator).take(column + 2).any(address::is_address)
    })
}
