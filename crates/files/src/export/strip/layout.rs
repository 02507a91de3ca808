//! A cleaned file, as the parts of the original that stay and the few bytes that are new.

use std::io::{self, Read, Write};
use std::ops::Range;

use super::{Input, Result, ensure_supported};

/// Bounds the memory that a file made of countless tiny parts can take.
pub(super) const MOST_PIECES: usize = 2_000_000;

#[derive(Default)]
pub(in crate::export) struct Layout {
    pieces: Vec<Piece>,
    len: u64,
    /// Whether it had to keep something that may be metadata.
    pub is_doubtful: bool,
}

enum Piece {
    Kept(Range<u64>),
    New(Vec<u8>),
    Zeros(u64),
}

impl Layout {
    /// A file just as it is, with whatever it holds.
    pub fn unchanged(input: &Input) -> Self {
        Self { pieces: vec![Piece::Kept(0..input.len())], len: input.len(), is_doubtful: true }
    }

    pub fn write(&self, input: &mut Input, to: &mut impl Write) -> io::Result<()> {
        self.pieces.iter().try_for_each(|piece| match piece {
            Piece::Kept(range) => input.copy(range.clone(), to),
            Piece::New(bytes) => to.write_all(bytes),
            Piece::Zeros(count) => io::copy(&mut io::repeat(0).take(*count), to).map(drop),
        })
    }

    pub(super) fn len(&self) -> u64 {
        self.len
    }

    pub(super) fn keep(&mut self, range: Range<u64>) -> Result<()> {
        let count = range.end.saturating_sub(range.start);
        match self.pieces.last_mut() {
            Some(Piece::Kept(last)) if last.end == range.start => {
                last.end += count;
                self.len += count;
                Ok(())
            }
            _ => self.push(Piece::Kept(range), count),
        }
    }

    pub(super) fn add(&mut self, bytes: &[u8]) -> Result<()> {
        self.push(Piece::New(bytes.to_vec()), bytes.len() as u64)
    }

    /// Adds zeros until it is this long, for formats in which nothing may move.
    pub(super) fn pad_to(&mut self, len: u64) -> Result<()> {
        let count = len.saturating_sub(self.len);
        self.push(Piece::Zeros(count), count)
    }

    /// Puts a header before the rest, once the size that it states is known.
    pub(super) fn prepend(&mut self, header: Vec<u8>) {
        self.len += header.len() as u64;
        self.pieces.insert(0, Piece::New(header));
    }

    pub(super) fn append(&mut self, mut other: Self) -> Result<()> {
        self.pieces.append(&mut other.pieces);
        self.len += other.len;
        ensure_supported(self.pieces.len() <= MOST_PIECES)
    }

    fn push(&mut self, piece: Piece, count: u64) -> Result<()> {
        if count > 0 {
            self.pieces.push(piece);
            self.len += count;
        }
        ensure_supported(self.pieces.len() <= MOST_PIECES)
    }
}
