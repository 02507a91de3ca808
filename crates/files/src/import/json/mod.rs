//! Reads the JSON in a file: a small document whole, or a long list one record at a time.

mod cursor;

use std::io::{BufReader, Read};
use std::ops::ControlFlow;

use encoding_rs_io::DecodeReaderBytesBuilder;
use rehome_messages::{phrase, say};
use rehome_model::limits;
use serde_json::Value;
use serde_json::error::Category;

use self::cursor::{Cursor, Fault, Level, Position};
use super::Document;
use crate::{Error, Result};

/// How much of a list is read at once.
const PIECE: usize = 64 * 1024;
/// For each record. It is well above a record's limit, so that a merely oversized one fails alone.
const ALLOWANCE: u64 = limits::ANSWER_BYTES;
/// How many records tell what a list is, should the first be broken.
const SAMPLE: usize = 20;

/// The start of a list.
#[derive(Default)]
pub(super) struct Sample {
    /// Whether there is a list at all: an array, or an object with `orderedItems` or `items`.
    pub is_list: bool,
    pub id: Option<String>,
    /// The version of Rehome's own supplement, if that is what it is.
    pub rehome_format: Option<u64>,
    pub records: Vec<Value>,
}

/// Whether a file that begins like this is meant as JSON, in UTF-8 or UTF-16. A spreadsheet's title
/// may begin with a bracket too.
pub(super) fn begins(head: &[u8]) -> bool {
    let mut signs = head.iter().filter(|byte| byte.is_ascii_graphic());
    matches!(
        (signs.next(), signs.next()),
        (Some(b'{'), None | Some(b'"' | b'}')) | (Some(b'['), None | Some(b'{' | b'"' | b']'))
    )
}

impl Document {
    /// The whole of it. Of a repeated key, the last counts.
    pub(super) fn json(&self, limit: u64, limit_name: &'static str) -> Result<Value> {
        if self.bytes() > limit {
            return Err(Error::TooLarge { what: self.path().display().to_string(), limit: limit_name });
        }
        self.container.with_entry(&self.name, |entry| {
            serde_json::from_reader(BufReader::new(decoded(entry))).map_err(|error| {
                self.failure(match error.classify() {
                    Category::Eof | Category::Io => Fault::Stream(error.into()),
                    _ => Fault::Unexpected(Position { line: error.line(), column: error.column() }),
                })
            })
        })
    }

    pub(super) fn sample(&self) -> Result<Sample> {
        let (mut records, mut bytes) = (Vec::new(), 0);
        let (_, sample) = self.stream(&mut |raw| {
            // Parsed, a record takes many times its size.
            let fits = raw.len() as u64 <= limits::RECORD_BYTES;
            records.push(if fits { serde_json::from_str(&raw).unwrap_or_default() } else { Value::Null });
            bytes += if fits { raw.len() as u64 } else { 0 };
            if records.len() < SAMPLE && bytes < limits::RECORD_BYTES {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        })?;
        Ok(Sample { records, ..sample })
    }

    /// Calls `each` with the JSON of every record, until it breaks.
    ///
    /// Some of Mastodon's outboxes have `orderedItems` twice, the first empty
    /// (mastodon/mastodon#31099), so every occurrence is read. `totalItems` is often wrong, and ignored.
    pub(super) fn records(&self, each: &mut dyn FnMut(String) -> ControlFlow<()>) -> Result<ControlFlow<()>> {
        match self.stream(each)? {
            (flow, sample) if sample.is_list => Ok(flow),
            _ => Err(Error::Damaged { path: self.path(), reason: phrase!("it holds no list").to_owned() }),
        }
    }

    fn stream(&self, each: &mut dyn FnMut(String) -> ControlFlow<()>) -> Result<(ControlFlow<()>, Sample)> {
        self.container.with_entry(&self.name, |entry| {
            let mut list = List {
                cursor: Cursor::new(decoded(entry), PIECE, ALLOWANCE),
                each,
                is_outbox: self.file_name().starts_with("outbox"),
                sample: Sample::default(),
            };
            let flow = list.read().map_err(|fault| self.failure(fault))?;
            Ok((flow, list.sample))
        })
    }

    fn failure(&self, fault: Fault) -> Error {
        match fault {
            Fault::Stream(error) => Error::reading(self.path(), &error),
            Fault::Unexpected(Position { line, column }) => Error::Damaged {
                path: self.path(),
                reason: say!("its JSON goes wrong at line {line}, column {column}", line, column),
            },
            Fault::AllowanceSpent => {
                Error::TooLarge { what: say!("A record in {path}", path = self.path().display()), limit: "4 MiB" }
            }
        }
    }
}

/// Windows editors add a byte-order mark, and may save as UTF-16.
fn decoded(from: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(from)
}

struct List<'a, R> {
    cursor: Cursor<R>,
    each: &'a mut dyn FnMut(String) -> ControlFlow<()>,
    /// Pixelfed's earlier outbox has its notes under `data`, which elsewhere may be anything.
    is_outbox: bool,
    sample: Sample,
}

impl<R: Read> List<'_, R> {
    fn read(&mut self) -> cursor::Result<ControlFlow<()>> {
        let flow = match self.cursor.enter_object()? {
            Some(object) => self.properties(object)?,
            None => self.records()?,
        };
        if flow.is_continue() {
            self.cursor.end()?;
        }
        Ok(flow)
    }

    fn properties(&mut self, mut object: Level) -> cursor::Result<ControlFlow<()>> {
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue() && self.cursor.next_entry(&mut object)? {
            match self.cursor.key()?.as_str() {
                "orderedItems" | "items" => flow = self.records()?,
                "data" if self.is_outbox => flow = self.records()?,
                "id" => self.sample.id = serde_json::from_str(&self.cursor.value()?).ok(),
                crate::supplement::FORMAT_KEY => self.sample.rehome_format = self.cursor.value()?.parse().ok(),
                _ => self.cursor.skip_value()?,
            }
        }
        Ok(flow)
    }

    fn records(&mut self) -> cursor::Result<ControlFlow<()>> {
        let (mut array, mut flow) = (self.cursor.enter_array()?, ControlFlow::Continue(()));
        self.sample.is_list = true;
        while flow.is_continue() && self.cursor.next_entry(&mut array)? {
            flow = (self.each)(self.cursor.value()?);
            self.cursor.allow(ALLOWANCE);
        }
        Ok(flow)
    }
}
