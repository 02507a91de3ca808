//! Where one box lies in a file.

use std::ops::Range;

use crate::export::strip::{Fault, Input, Result, ensure_sound};

/// The four letters that name a box, a codec or a sort of track.
pub(super) type Kind = [u8; 4];

#[derive(Clone, Copy)]
pub(super) struct IsoBox {
    pub kind: Kind,
    pub start: u64,
    body: u64,
    pub end: u64,
}

impl IsoBox {
    /// The box at the start of `room`, which it must fit in.
    pub fn read(input: &mut Input, room: Range<u64>) -> Result<Self> {
        let start = room.start;
        let (size, body) = match u32::from_be_bytes(input.array(start)?) {
            0 => (room.end.saturating_sub(start), start + 8),
            1 => (u64::from_be_bytes(input.array(start + 8)?), start + 16),
            size => (size.into(), start + 8),
        };
        let end = input.range(start, size)?.end;
        ensure_sound(body <= end && end <= room.end)?;
        Ok(Self { kind: input.array(start + 4)?, start, body, end })
    }

    pub fn is(&self, kind: &Kind) -> bool {
        self.kind == *kind
    }

    pub fn whole(&self) -> Range<u64> {
        self.start..self.end
    }

    pub fn header(&self) -> Range<u64> {
        self.start..self.body
    }

    pub fn body(&self) -> Range<u64> {
        self.body..self.end
    }

    /// Some of its body, counted from the body's start.
    pub fn part(&self, part: Range<u64>) -> Result<Range<u64>> {
        ensure_sound(part.start <= part.end && part.end <= self.end - self.body)?;
        Ok(self.body + part.start..self.body + part.end)
    }

    /// The first byte of a box that has versions.
    pub fn version(&self, input: &mut Input) -> Result<u8> {
        input.byte(self.part(0..4)?.start)
    }
}

/// The box of this kind. Of two, a player might believe the one that was not looked at.
pub(super) fn only(boxes: &[IsoBox], kind: &Kind) -> Result<IsoBox> {
    let mut found = boxes.iter().filter(|it| it.is(kind));
    found.next().filter(|_| found.next().is_none()).copied().ok_or(Fault::Damaged)
}
