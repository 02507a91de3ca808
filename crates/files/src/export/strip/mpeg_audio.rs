//! MP3 and AAC: a run of frames that each say how long they are, with tags around them.

use super::{Fault, Input, Layout, Result, ensure_sound};

pub(super) const ID3V1_LENGTH: u64 = 128;
/// How the tags begin that are only ever at the end.
const FINAL_TAGS: [&[u8]; 3] = [b"TAG", b"APETAGEX", b"LYRICSBEGIN"];

/// In kilobits a second, from index 1.
const MPEG1_RATES: [u64; 14] = [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_RATES: [u64; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_FREQUENCIES: [u64; 3] = [44_100, 48_000, 32_000];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    let (mut layout, mut at) = (Layout::default(), 0);
    // Too little for a header is too little for a tag.
    while let Ok(header) = input.array::<10>(at) {
        match header {
            [0, ..] => at += 1,
            [b'I', b'D', b'3', _, _, flags, size @ ..] => {
                let footer = if flags & 0x10 == 0 { 0 } else { 10 };
                at += 10 + size.iter().fold(0, |size, byte| size << 7 | u64::from(byte & 0x7f)) + footer;
            }
            _ if FINAL_TAGS.iter().any(|tag| input.has(at, tag)) => break,
            _ => {
                let end = at + frame_length(header).ok_or(Fault::Unsupported)?;
                // A last frame that was cut short may have a tag in the place of its end.
                let id3v1 = input.len().saturating_sub(ID3V1_LENGTH);
                if end > input.len() || ((at..end).contains(&id3v1) && input.has(id3v1, b"TAG")) {
                    break;
                }
                layout.keep(at..end)?;
                at = end;
            }
        }
    }
    ensure_sound(layout.len() > 0).map(|()| layout)
}

fn frame_length(header: [u8; 10]) -> Option<u64> {
    let [sync, kind, rates, high, middle, low, ..] = header.map(u64::from);
    let (version, layer) = (kind >> 3 & 3, kind >> 1 & 3);
    if sync != 0xff || kind < 0xe0 {
        return None;
    }
    // AAC's ADTS header has no layer.
    if layer == 0 {
        return Some((high & 3) << 11 | middle << 3 | low >> 5).filter(|length| kind >= 0xf0 && *length >= 7);
    }
    // The layer is written as 4 less its number, and the versions are 2.5, none, 2 and 1.
    let (bit_rates, bytes, divisor) = match (layer, version) {
        (1, 3) => (MPEG1_RATES, 144_000, 1),
        (1, 2) => (MPEG2_RATES, 72_000, 2),
        (1, 0) => (MPEG2_RATES, 72_000, 4),
        _ => return None,
    };
    let bit_rate = bit_rates.get(usize::try_from(rates >> 4).ok()?.checked_sub(1)?)?;
    let frequency = MPEG1_FREQUENCIES.get(usize::try_from(rates >> 2 & 3).ok()?)? / divisor;
    Some(bytes * bit_rate / frequency + (rates >> 1 & 1))
}
