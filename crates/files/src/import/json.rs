//! Reads the JSON in a file: a small document whole, or a long list one record at a time.

use std::cell::Cell;
use std::fmt;
use std::io::{BufReader, Read};
use std::ops::ControlFlow;

use encoding_rs_io::DecodeReaderBytesBuilder;
use rehome_messages::{phrase, say};
use rehome_model::limits;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::error::Category;
use serde_json::value::RawValue;

use super::Document;
use crate::container::Rationed;
use crate::{Error, Result};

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
            serde_json::from_reader(decoded(entry)).map_err(|error| self.failure(error))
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
        // Well above the limit for a record, so that a merely oversized one fails alone.
        let allowance = Cell::new(limits::ANSWER_BYTES);
        let mut list = List {
            each,
            allowance: &allowance,
            is_outbox: self.file_name().starts_with("outbox"),
            stopped: false,
            sample: Sample::default(),
        };
        self.container.with_entry(&self.name, |entry| {
            let mut parser =
                serde_json::Deserializer::from_reader(decoded(Rationed { from: entry, allowance: &allowance }));
            match de::Deserializer::deserialize_any(&mut parser, &mut list).and_then(|()| parser.end()) {
                Ok(()) => Ok((ControlFlow::Continue(()), list.sample)),
                Err(_) if list.stopped => Ok((ControlFlow::Break(()), list.sample)),
                Err(_) if allowance.get() == 0 => Err(Error::TooLarge {
                    what: say!("A record in {path}", path = self.path().display()),
                    limit: "4 MiB",
                }),
                Err(error) => Err(self.failure(error)),
            }
        })
    }

    fn failure(&self, error: serde_json::Error) -> Error {
        match error.classify() {
            Category::Eof | Category::Io => Error::reading(self.path(), &error.into()),
            _ => Error::Damaged { path: self.path(), reason: error.to_string() },
        }
    }
}

/// Windows editors add a byte-order mark, and may save as UTF-16.
fn decoded(from: impl Read) -> impl Read {
    BufReader::with_capacity(64 * 1024, DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(from))
}

struct List<'a> {
    each: &'a mut dyn FnMut(String) -> ControlFlow<()>,
    allowance: &'a Cell<u64>,
    /// Pixelfed's earlier outbox has its notes under `data`, which elsewhere may be anything.
    is_outbox: bool,
    stopped: bool,
    sample: Sample,
}

impl<'de> Visitor<'de> for &mut List<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "orderedItems" | "items" => map.next_value_seed(&mut *self)?,
                "data" if self.is_outbox => map.next_value_seed(&mut *self)?,
                "id" => self.sample.id = serde_json::from_str(map.next_value::<Box<RawValue>>()?.get()).ok(),
                crate::supplement::FORMAT_KEY => {
                    self.sample.rehome_format = map.next_value::<Box<RawValue>>()?.get().parse().ok()
                }
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut records: A) -> std::result::Result<(), A::Error> {
        self.sample.is_list = true;
        while let Some(record) = records.next_element::<Box<RawValue>>()? {
            self.allowance.set(limits::ANSWER_BYTES);
            self.stopped = (self.each)(Box::<str>::from(record).into()).is_break();
            if self.stopped {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut List<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, from: D) -> std::result::Result<(), D::Error> {
        from.deserialize_seq(self)
    }
}
