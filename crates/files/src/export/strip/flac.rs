//! FLAC (RFC 9639).

use crc::{CRC_16_UMTS, Crc};

use super::{Input, Layout, Result, ensure_sound, mpeg_audio};

static FRAME_CHECKSUM: Crc<u16> = Crc::<u16>::new(&CRC_16_UMTS);
const IS_LAST: u8 = 0x80;
/// The stream's description: the block that comes first, and the only one that a player needs.
const STREAM_INFO: [u8; 4] = [0, 0, 0, 34];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    let [kind, length @ ..] = input.array::<4>(4)?;
    ensure_sound(input.has(0, b"fLaC") && kind & !IS_LAST == STREAM_INFO[0] && length == STREAM_INFO[1..])?;
    let mut at = 4;
    loop {
        let [kind, high, middle, low] = input.array(at)?;
        at += 4 + u64::from(u32::from_be_bytes([0, high, middle, low]));
        if kind & IS_LAST != 0 {
            break;
        }
    }
    ensure_sound(matches!(input.array(at)?, [0xff, 0xf8 | 0xf9]))?;
    let mut layout = Layout::default();
    layout.keep(0..4)?;
    layout.add(&[IS_LAST])?;
    layout.keep(5..8 + u64::from(STREAM_INFO[3]))?;

    // Frames do not say how long they are, so a tag after them is found from the end.
    let id3v1 = input.len().checked_sub(mpeg_audio::ID3V1_LENGTH).filter(|tag| *tag > at && input.has(*tag, b"TAG"));
    let end = id3v1.unwrap_or(input.len());
    // Each frame ends with its checksum, which brings the sum back to zero. Anything else would not.
    let mut sum = FRAME_CHECKSUM.digest();
    input.inspect(at..end, |bytes| sum.update(bytes))?;
    layout.is_doubtful = sum.finalize() != 0;
    layout.keep(at..end).map(|()| layout)
}
