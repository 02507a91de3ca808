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
        let line = if self.json { serde_json::to_string(value).map_err(io::Error::from)? } else { harmless(&text()) };
        Ok(writeln!(io::stdout().lock(), "{}", line.trim_end())?)
    }
}

/// Prints a line to standard error. Work goes on if nobody is there to read it.
pub fn note(text: &str) {
    let _ = writeln!(io::stderr().lock(), "{}", harmless(text));
}

pub fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}
