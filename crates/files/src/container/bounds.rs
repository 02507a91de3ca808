//! Readers that keep an untrusted file within bounds.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};

use rehome_messages::phrase;

use super::listing::Entry;

/// Gives an entry's listed size, and fails if the bytes are fewer or more.
pub(super) struct Exactly<R> {
    from: R,
    left: u64,
    /// Whether `from` must end with the entry. Reading to its end also makes a zip check its CRC.
    ends: bool,
}

impl<R> Exactly<R> {
    pub fn all_of(from: R, entry: Entry) -> Self {
        Self { from, left: entry.bytes, ends: true }
    }

    pub fn start_of(from: R, entry: Entry) -> Self {
        Self { from, left: entry.bytes, ends: false }
    }
}

impl<R: Read> Read for Exactly<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.left == 0 && self.ends && self.from.read(&mut [0])? > 0 {
            return Err(io::Error::other(phrase!("it is larger than it claims")));
        }
        if self.left == 0 || buffer.is_empty() {
            return Ok(0);
        }
        match (&mut self.from).take(self.left).read(buffer)? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            read => {
                self.left -= read as u64;
                Ok(read)
            }
        }
    }
}

/// Fails once its allowance is spent, so that one endless record cannot fill the memory. Whoever
/// parses renews the allowance after each record.
pub(super) struct Rationed<'a, R> {
    pub from: R,
    pub allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.allowance.get() == 0 {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, phrase!("one part of it goes on and on")));
        }
        let read = self.from.read(buffer)?;
        self.allowance.set(self.allowance.get().saturating_sub(read as u64));
        Ok(read)
    }
}

impl<R: Seek> Seek for Rationed<'_, R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.from.seek(to)
    }
}
