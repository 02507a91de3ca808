//! Finds a track's samples in the media data, chunk by chunk.

use super::Cleaner;
use super::boxes::{IsoBox, only};
use crate::export::strip::input::Fields;
use crate::export::strip::{Fault, Result, ensure_sound, ensure_supported};

/// A track's samples are of one size, which may be a fraction of a byte, or else each is listed.
enum Sizes<'a> {
    Even { bytes: u64, samples: u64 },
    Listed(Fields<'a>),
}

impl Cleaner<'_> {
    /// `sound` is the track's description, if it is one of sound.
    pub(super) fn keep_samples(&mut self, tables: &[IsoBox], sound: Option<&IsoBox>) -> Result<()> {
        ensure_supported(!tables.iter().any(|table| table.is(b"stz2")))?;
        let (kind, width) = if tables.iter().any(|table| table.is(b"co64")) { (b"co64", 8) } else { (b"stco", 4) };
        let mut read = |kind| only(tables, kind).and_then(|table| self.input.bytes(table.body()));
        let (offsets, runs, sizes) = (read(kind)?, read(b"stsc")?, read(b"stsz")?);
        let (mut offsets, mut runs, mut sizes) = (fields(&offsets)?, fields(&runs)?, fields(&sizes)?);
        let (size, mut samples_left) = (sizes.number(4)?, sizes.number(4)?);
        let mut sizes = match (size, sound) {
            (0, _) => Sizes::Listed(sizes),
            (1, Some(description)) => self.quicktime_sizes(description)?,
            (bytes, _) => Sizes::Even { bytes, samples: 1 },
        };

        // A run is its first chunk, the samples in each of its chunks, and their description.
        let mut runs = (0..runs.number(4)?).map(|_| Ok((runs.number(4)?, runs.number(4)?, runs.number(4)?)));
        let (mut next_run, mut in_chunk): (Option<Result<_>>, _) = (runs.next(), 0);
        for chunk in 1..=offsets.number(4)? {
            while let Some((_, samples, _)) = next_run.transpose()?.filter(|(first, ..)| *first <= chunk) {
                (next_run, in_chunk) = (runs.next(), samples);
            }
            let count = in_chunk.min(samples_left);
            samples_left -= count;
            let bytes = match &mut sizes {
                Sizes::Even { bytes, samples } => count.div_ceil(*samples) * *bytes,
                Sizes::Listed(list) => (0..count).map(|_| list.number(4)).sum::<Result<_>>()?,
            };
            self.keep_data(offsets.number(width)?, bytes)?;
        }
        ensure_sound(samples_left == 0)
    }

    /// QuickTime gives the size of uncompressed sound as 1, and the truth in its description.
    fn quicktime_sizes(&mut self, description: &IsoBox) -> Result<Sizes<'static>> {
        let mut field = |at: u64, width: u8| {
            Fields(&self.input.bytes(description.part(at..at + u64::from(width))?)?).number(width.into())
        };
        let (bytes, samples) = match (field(8, 2)?, &description.kind) {
            (1, _) => (field(36, 4)?, field(28, 4)?),
            (0, b"twos" | b"sowt" | b"raw ") => (field(16, 2)? * field(18, 2)? / 8, 1),
            (0, b"ulaw" | b"alaw") => (field(16, 2)?, 1),
            _ => return Err(Fault::Unsupported),
        };
        ensure_supported(bytes > 0 && samples > 0).map(|()| Sizes::Even { bytes, samples })
    }
}

/// A table's fields, after its version and flags.
fn fields(table: &[u8]) -> Result<Fields<'_>> {
    table.get(4..).map(Fields).ok_or(Fault::Damaged)
}
