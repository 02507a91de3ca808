//! An untrusted file, read by offset. Reading past its end is damage, never a panic.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::Path;

use super::{Fault, Result, ensure_sound, ensure_supported};

/// The most that is read at once. A day-long film's largest table is smaller.
const LARGEST_PART: u64 = 64 << 20;

pub(in crate::export) struct Input {
    reader: BufReader<File>,
    position: u64,
    len: u64,
}

impl Input {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        Ok(Self { len: file.metadata()?.len(), reader: BufReader::new(file), position: 0 })
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// The `count` bytes from `start`, if the file has them.
    pub(super) fn range(&self, start: u64, count: u64) -> Result<Range<u64>> {
        start.checked_add(count).filter(|end| *end <= self.len).map(|end| start..end).ok_or(Fault::Damaged)
    }

    pub(super) fn array<const N: usize>(&mut self, at: u64) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.copy(self.range(at, N as u64)?, &mut bytes.as_mut_slice())?;
        Ok(bytes)
    }

    pub(super) fn byte(&mut self, at: u64) -> Result<u8> {
        self.array(at).map(|[byte]| byte)
    }

    pub(super) fn bytes(&mut self, range: Range<u64>) -> Result<Vec<u8>> {
        ensure_sound(range.start <= range.end && range.end <= self.len)?;
        ensure_supported(range.end - range.start <= LARGEST_PART)?;
        let mut bytes = Vec::new();
        self.copy(range, &mut bytes)?;
        Ok(bytes)
    }

    /// Whether these bytes stand at `at`.
    pub(super) fn has(&mut self, at: u64, expected: &[u8]) -> bool {
        self.range(at, expected.len() as u64).and_then(|range| self.bytes(range)).is_ok_and(|found| found == expected)
    }

    /// Where `byte` next stands, from `at` on.
    pub(super) fn find(&mut self, at: u64, byte: u8) -> Result<u64> {
        self.seek(at)?;
        loop {
            let buffer = self.reader.fill_buf()?;
            ensure_sound(!buffer.is_empty())?;
            if let Some(offset) = memchr::memchr(byte, buffer) {
                return Ok(self.position + offset as u64);
            }
            let count = buffer.len();
            self.advance(count);
        }
    }

    pub(super) fn copy(&mut self, range: Range<u64>, to: &mut impl Write) -> io::Result<()> {
        self.stream(range, |bytes| to.write_all(bytes))
    }

    /// Shows `each` the bytes of a range, some at a time.
    pub(super) fn inspect(&mut self, range: Range<u64>, mut each: impl FnMut(&[u8])) -> io::Result<()> {
        self.stream(range, |bytes| {
            each(bytes);
            Ok(())
        })
    }

    fn stream(&mut self, range: Range<u64>, mut each: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
        self.seek(range.start)?;
        while self.position < range.end {
            let wanted = usize::try_from(range.end - self.position).unwrap_or(usize::MAX);
            let buffer = self.reader.fill_buf()?;
            let count = buffer.len().min(wanted);
            if count == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            each(&buffer[..count])?;
            self.advance(count);
        }
        Ok(())
    }

    fn advance(&mut self, count: usize) {
        self.reader.consume(count);
        self.position += count as u64;
    }

    /// Relative, since an absolute seek would throw the buffer away at every small step.
    fn seek(&mut self, to: u64) -> io::Result<()> {
        self.reader.seek_relative(to.wrapping_sub(self.position).cast_signed())?;
        self.position = to;
        Ok(())
    }
}

/// Big-endian numbers, one after another.
pub(super) struct Fields<'a>(pub &'a [u8]);

impl Fields<'_> {
    /// The next number, which is `width` bytes wide. With no width, it is zero.
    pub fn number(&mut self, width: usize) -> Result<u64> {
        ensure_sound(width <= 8)?;
        let mut bytes = [0; 8];
        self.0.read_exact(&mut bytes[8 - width..])?;
        Ok(u64::from_be_bytes(bytes))
    }
}
