//! Steps through JSON of any length, and holds one value at a time.
//!
//! serde_json takes a stream byte by byte, several times slower than it takes a slice. So this reads
//! the brackets and commas around the values, and has serde_json check each value in a buffer.

use std::io::{self, Read};

use serde::de::IgnoredAny;

pub(super) type Result<T> = std::result::Result<T, Fault>;

#[derive(Debug)]
pub(super) enum Fault {
    /// The stream failed, or ended before the JSON did.
    Stream(io::Error),
    Unexpected(Position),
    AllowanceSpent,
}

/// Both count from 1, and columns are in bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Position {
    pub line: usize,
    pub column: usize,
}

/// An array or an object that has been entered.
pub(super) struct Level {
    close: u8,
    has_entries: bool,
}

pub(super) struct Cursor<R> {
    from: R,
    /// How much is read at once, unless one value is longer.
    piece: usize,
    has_ended: bool,
    buffer: Vec<u8>,
    /// Where the buffer begins in the text.
    start: Position,
    /// The next byte in the buffer.
    at: usize,
    /// How many more bytes may be read.
    allowance: u64,
}

impl<R: Read> Cursor<R> {
    pub fn new(from: R, piece: usize, allowance: u64) -> Self {
        let start = Position { line: 1, column: 1 };
        Self { from, piece, has_ended: false, buffer: Vec::new(), start, at: 0, allowance }
    }

    /// Sets how many bytes may be read from here on, so that one endless value cannot fill the memory.
    pub fn allow(&mut self, bytes: u64) {
        self.allowance = bytes.saturating_sub(self.held().len() as u64);
    }

    pub fn enter_array(&mut self) -> Result<Level> {
        self.pass(b'[').map(|()| Level { close: b']', has_entries: false })
    }

    /// Enters an object, if that is what comes next.
    pub fn enter_object(&mut self) -> Result<Option<Level>> {
        Ok(self.passes(b'{')?.then_some(Level { close: b'}', has_entries: false }))
    }

    /// Goes to the level's next entry, or else past its end.
    pub fn next_entry(&mut self, level: &mut Level) -> Result<bool> {
        if self.passes(level.close)? {
            return Ok(false);
        }
        if std::mem::replace(&mut level.has_entries, true) {
            self.pass(b',')?;
        }
        Ok(true)
    }

    /// The key of an object's entry. The cursor is then at its value.
    pub fn key(&mut self) -> Result<String> {
        let length = self.measure()?;
        let key = serde_json::from_slice(&self.held()[..length]).map_err(|_| self.unexpected_at(0))?;
        self.at += length;
        self.pass(b':').map(|()| key)
    }

    /// The next value, as it is written.
    pub fn value(&mut self) -> Result<String> {
        let length = self.measure()?;
        let value = str::from_utf8(&self.held()[..length]).map_err(|error| self.unexpected_at(error.valid_up_to()))?;
        let value = value.to_owned();
        self.at += length;
        Ok(value)
    }

    /// Passes over the next value, whose text need not be UTF-8.
    pub fn skip_value(&mut self) -> Result<()> {
        self.measure().map(|length| self.at += length)
    }

    /// Checks that only white space is left.
    pub fn end(&mut self) -> Result<()> {
        self.peek()?.map_or(Ok(()), |_| Err(self.unexpected_at(0)))
    }

    fn pass(&mut self, sign: u8) -> Result<()> {
        if self.passes(sign)? { Ok(()) } else { Err(self.unexpected_at(0)) }
    }

    /// Goes past this sign, if it is next. Something must be.
    fn passes(&mut self, sign: u8) -> Result<bool> {
        let is_next = self.peek()?.ok_or_else(cut_short)? == sign;
        self.at += usize::from(is_next);
        Ok(is_next)
    }

    /// Goes to the next byte that is not white space.
    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            self.at += self.held().iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).count();
            match self.held().first() {
                None if !self.has_ended => self.read_more()?,
                next => return Ok(next.copied()),
            }
        }
    }

    /// Goes to the next value, reads until the buffer holds all of it, and returns its length.
    fn measure(&mut self) -> Result<usize> {
        self.peek()?;
        loop {
            // A number at the buffer's end may go on, and its first half could pass for one, or for an error.
            // No text ends with a value, since each is inside an array or an object.
            let is_in_number = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e' | b'E');
            let held = self.held();
            let certain = &held[..held.len() - held.iter().rev().take_while(is_in_number).count()];
            let mut values = serde_json::Deserializer::from_slice(certain).into_iter::<IgnoredAny>();
            match values.next() {
                Some(Ok(_)) => return Ok(values.byte_offset()),
                Some(Err(error)) if !error.is_eof() => return Err(self.fault_of(&error)),
                _ if self.has_ended => return Err(cut_short()),
                _ => self.read_more()?,
            }
        }
    }

    /// At least doubles what is held, so that a long value is measured only a few times.
    fn read_more(&mut self) -> Result<()> {
        self.start = self.start.after(&self.buffer[..self.at]);
        self.buffer.drain(..std::mem::take(&mut self.at));
        let wanted = self.allowance.min(self.piece.max(self.buffer.len()) as u64);
        if wanted == 0 {
            return Err(Fault::AllowanceSpent);
        }
        let read = self.from.by_ref().take(wanted).read_to_end(&mut self.buffer).map_err(Fault::Stream)? as u64;
        self.allowance -= read;
        self.has_ended = read < wanted;
        Ok(())
    }

    fn held(&self) -> &[u8] {
        &self.buffer[self.at..]
    }

    /// `offset` counts from the next byte.
    fn unexpected_at(&self, offset: usize) -> Fault {
        Fault::Unexpected(self.start.after(&self.buffer[..self.at + offset]))
    }

    /// serde_json counts from the start of the value that it was given.
    fn fault_of(&self, error: &serde_json::Error) -> Fault {
        let value = self.start.after(&self.buffer[..self.at]);
        Fault::Unexpected(match error.line() {
            0 | 1 => Position { column: value.column - 1 + error.column(), ..value },
            line => Position { line: value.line - 1 + line, column: error.column() },
        })
    }
}

impl Position {
    fn after(self, text: &[u8]) -> Self {
        let line_ends = memchr::memchr_iter(b'\n', text).count();
        match memchr::memrchr(b'\n', text) {
            Some(last) => Self { line: self.line + line_ends, column: text.len() - last },
            None => Self { column: self.column + text.len(), ..self },
        }
    }
}

fn cut_short() -> Fault {
    Fault::Stream(io::ErrorKind::UnexpectedEof.into())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::value::RawValue;

    use super::*;

    fn list_in(text: &[u8], piece: usize, allowance: u64) -> Result<Vec<String>> {
        let (mut cursor, mut values) = (Cursor::new(text, piece, allowance), Vec::new());
        let mut list = cursor.enter_array()?;
        while cursor.next_entry(&mut list)? {
            values.push(cursor.value()?);
            cursor.allow(allowance);
        }
        cursor.end().map(|()| values)
    }

    fn object_in(text: &[u8], piece: usize) -> Result<Vec<String>> {
        let (mut cursor, mut keys) = (Cursor::new(text, piece, u64::MAX), Vec::new());
        let mut object = cursor.enter_object()?.ok_or_else(|| cursor.unexpected_at(0))?;
        while cursor.next_entry(&mut object)? {
            keys.push(cursor.key()?);
            cursor.skip_value()?;
        }
        cursor.end().map(|()| keys)
    }

    const SPACE: &str = "[ \\t\\r\\n]{0,2}";
    const STRING: &str = r#""([a-e0-9\[\]{},: é東🙂]|\\["\\n]|\\u00e9){0,8}""#;

    fn spaced(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
        (SPACE, text, SPACE).prop_map(|(before, text, after)| before + &text + &after)
    }

    fn array_of(value: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
        prop::collection::vec(spaced(value), 0..5).prop_map(|values| format!("[{}]", values.join(",")))
    }

    fn object_of(value: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
        let entry = (spaced(STRING), spaced(value)).prop_map(|(key, value)| format!("{key}:{value}"));
        prop::collection::vec(entry, 0..5).prop_map(|entries| format!("{{{}}}", entries.join(",")))
    }

    fn json() -> impl Strategy<Value = String> {
        let simple = prop_oneof!["true|false|null", r"-?(0|[1-9][0-9]{0,3})(\.[0-9]{1,3})?([eE][+-]?[0-9])?", STRING];
        simple.prop_recursive(3, 12, 4, |inner| prop_oneof![array_of(inner.clone()), object_of(inner)])
    }

    /// Half of the time, one byte is replaced, added or taken out.
    fn perhaps_damaged(text: impl Strategy<Value = String>) -> impl Strategy<Value = Vec<u8>> {
        let sign = prop::sample::select(b"[]{},:\"\\ 1e-x\n\xff".as_slice());
        let damage = (any::<prop::sample::Index>(), 0..2usize, prop::option::of(sign));
        (spaced(text), prop::option::of(damage)).prop_map(|(text, damage)| {
            let mut text = text.into_bytes();
            if let Some((at, removed, added)) = damage {
                let at = at.index(text.len());
                text.splice(at..at + removed, added);
            }
            text
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn a_list_read_in_pieces_is_what_serde_reads_whole(text in perhaps_damaged(array_of(json())), piece in 1..40usize) {
            let whole = serde_json::from_slice::<Vec<&RawValue>>(&text);
            let whole = whole.ok().map(|values| Vec::from_iter(values.iter().map(|value| value.get().to_owned())));
            prop_assert_eq!(list_in(&text, piece, u64::MAX).ok(), whole);
        }

        #[test]
        fn so_are_the_keys_of_an_object(text in perhaps_damaged(object_of(json())), piece in 1..40usize) {
            let whole = serde_json::from_slice::<std::collections::BTreeMap<String, IgnoredAny>>(&text);
            let keys = object_in(&text, piece).ok().map(std::collections::BTreeSet::from_iter);
            prop_assert_eq!(keys, whole.ok().map(|entries| entries.into_keys().collect()));
        }

        #[test]
        fn a_list_that_is_cut_anywhere_is_cut_short(text in array_of(json()), piece in 1..40usize) {
            for length in 0..text.len() {
                let fault = list_in(&text.as_bytes()[..length], piece, u64::MAX).unwrap_err();
                prop_assert!(matches!(&fault, Fault::Stream(error) if error.kind() == io::ErrorKind::UnexpectedEof), "{length}: {fault:?}");
            }
        }
    }

    #[test]
    fn a_fault_is_placed_in_the_whole_text() {
        let faults: [(&[u8], _); 6] = [
            (b"[1,2 3]", (1, 6)),
            (b"[1,\n  {\"a\":x}]", (2, 8)),
            (b"[\n1,\n {\n\"a\"\n  x}]", (5, 3)),
            (b"[1,\n\"ab\xff\"]", (2, 4)),
            (b"[1,\n\n]", (3, 1)),
            (b"[]\n x", (2, 2)),
        ];
        for (text, (line, column)) in faults {
            for piece in 1..=text.len() {
                let fault = list_in(text, piece, u64::MAX).unwrap_err();
                assert!(matches!(fault, Fault::Unexpected(at) if at == Position { line, column }), "{line}: {fault:?}");
            }
        }
    }

    #[test]
    fn each_value_has_an_allowance_of_its_own() {
        let list = |length| format!("[{}]", vec![format!("\"{}\"", "x".repeat(length)); 3].join(","));
        for piece in [1, 7, 1000] {
            assert_eq!(list_in(list(95).as_bytes(), piece, 100).unwrap().len(), 3);
            assert!(matches!(list_in(list(100).as_bytes(), piece, 100), Err(Fault::AllowanceSpent)));
            assert!(matches!(list_in(&[b' '; 200], piece, 100), Err(Fault::AllowanceSpent)));
        }
    }
}
