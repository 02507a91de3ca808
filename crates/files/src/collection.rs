//! Streams the entries of an ActivityStreams collection, holding only one in memory.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;

use rehome_model::limits;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::error::Category;
use serde_json::value::RawValue;

use crate::{Error, Result};

/// Calls `each` with the JSON of every entry, until it breaks.
///
/// Some of Mastodon's outboxes have `orderedItems` twice, the first empty
/// (mastodon/mastodon#31099), so every occurrence is read. `totalItems` is often wrong, and ignored.
pub(crate) fn read(
    name: &str,
    from: impl Read,
    each: &mut dyn FnMut(String) -> ControlFlow<()>,
) -> Result<ControlFlow<()>> {
    let allowance = Cell::new(limits::ANSWER_BYTES);
    let mut reader = BufReader::with_capacity(64 * 1024, Rationed { from, allowance: &allowance });
    if reader.fill_buf().is_ok_and(|start| start.starts_with("\u{feff}".as_bytes())) {
        reader.consume(3);
    }
    let mut entries = Entries { each, allowance: &allowance, stopped: false };
    let outcome = de::Deserializer::deserialize_map(&mut serde_json::Deserializer::from_reader(reader), &mut entries);
    let name = name.to_owned();
    match outcome {
        Ok(()) => Ok(ControlFlow::Continue(())),
        Err(_) if entries.stopped => Ok(ControlFlow::Break(())),
        Err(_) if allowance.get() == 0 => Err(Error::TooLarge { what: format!("A record in {name}"), limit: "4 MiB" }),
        Err(error) if error.classify() == Category::Eof => Err(Error::Truncated { name }),
        Err(error) => Err(Error::Damaged { name, reason: error.to_string() }),
    }
}

/// Fails once its allowance is spent, so that one endless record cannot fill the memory. The
/// allowance is well above the limit for a record, so a merely oversized one fails alone.
struct Rationed<'a, R> {
    from: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.allowance.get() == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let read = self.from.read(buffer)?;
        self.allowance.set(self.allowance.get().saturating_sub(read as u64));
        Ok(read)
    }
}

struct Entries<'a> {
    each: &'a mut dyn FnMut(String) -> ControlFlow<()>,
    allowance: &'a Cell<u64>,
    stopped: bool,
}

impl<'de> Visitor<'de> for &mut Entries<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a collection")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> std::result::Result<(), A::Error> {
        let mut has_entries = false;
        while let Some(key) = map.next_key::<String>()? {
            if key == "orderedItems" || key == "items" {
                has_entries = true;
                map.next_value_seed(&mut *self)?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        if has_entries { Ok(()) } else { Err(de::Error::missing_field("orderedItems")) }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> std::result::Result<(), A::Error> {
        while let Some(entry) = entries.next_element::<Box<RawValue>>()? {
            self.allowance.set(limits::ANSWER_BYTES);
            self.stopped = (self.each)(Box::<str>::from(entry).into()).is_break();
            if self.stopped {
                return Err(de::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Entries<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, from: D) -> std::result::Result<(), D::Error> {
        from.deserialize_seq(self)
    }
}
