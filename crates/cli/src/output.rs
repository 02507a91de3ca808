//! Everything printed goes through here, so that no server's text can drive the terminal.

use std::io::{self, Write};

use serde::Serialize;

use crate::failure::Result;

#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub json: bool,
}

impl Output {
    /// Prints a result: as one line of JSON, or as text for people.
    pub fn result(self, value: &impl Serialize, text: impl FnOnce() -> String) -> Result<()> {
        let line = if self.json { json(value)? } else { harmless(&text()) };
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
    let _ = writeln!(io::stderr().lock(), "{}", harmless(text));
}

pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}
