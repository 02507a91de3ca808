//! Everything printed goes through here, so that no server's text can drive the terminal.

use std::io::{self, IsTerminal, Write};

use serde::Serialize;

use crate::failure::Result;

#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    /// Prints a result: as one line of JSON, or as text for people.
    pub fn result(self, value: &impl Serialize, text: impl FnOnce() -> String) -> Result<()> {
        let line = if self.json { json(value)? } else { fitted(&text(), &io::stdout()) };
        Ok(writeln!(io::stdout().lock(), "{}", line.trim_end())?)
    }
}

/// JSON leaves the control characters from U+007F on as they are, and some terminals obey those.
fn json(value: &impl Serialize) -> io::Result<String> {
    let mut escaped = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if c.is_control() { escaped += &format!("\\u{:04x}", u32::from(c)) } else { escaped.push(c) }
    }
    Ok(escaped)
}

/// Prints a line to standard error. Work goes on if nobody is there to read it.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr().lock(), "{}", fitted(text, &io::stderr()));
}

/// A file or a pipe gets whole lines, so that they can be searched.
fn fitted(text: &str, stream: &impl IsTerminal) -> String {
    if stream.is_terminal() { wrapped(&harmless(text), textwrap::termwidth()) } else { harmless(text) }
}

/// Breaks lines between words and keeps their indent. An address stays whole, so that it can be copied.
fn wrapped(text: &str, width: usize) -> String {
    let wrap = |line: &str| {
        let indent = &line[..line.len() - line.trim_start().len()];
        let options = textwrap::Options::new(width).subsequent_indent(indent);
        textwrap::fill(line, options.break_words(false).word_splitter(textwrap::WordSplitter::NoHyphenation))
    };
    text.split('\n').map(wrap).collect::<Vec<_>>().join("\n")
}

pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_keeps_indents_columns_and_addresses() {
        let text = "post    12    3\n\n  It is now at https://new.example/@some-long-name today";
        assert_eq!(
            wrapped(text, 20),
            "post    12    3\n\n  It is now at\n  https://new.example/@some-long-name\n  today"
        );
    }
}
