//! Vorbis and Opus in Ogg (RFC 3533). The comments are a stream's second packet. It is emptied at
//! its own length, so that no page has to be numbered or laced again.

use crc::{Algorithm, CRC_32_CKSUM, Crc};

use super::input::Fields;
use super::{Fault, Input, Layout, Result, ensure_sound, ensure_supported};

static PAGE_CHECKSUM: Crc<u32> = Crc::<u32>::new(&Algorithm { xorout: 0, ..CRC_32_CKSUM });
const HEADER: usize = 27;
const SERIAL: std::ops::Range<usize> = 14..18;
const CHECKSUM: std::ops::Range<usize> = 22..26;
const BEGINS_STREAM: u8 = 0x02;
/// A segment shorter than this ends its packet.
const FULL_SEGMENT: u8 = 255;
/// The emptied pages are held in memory. A cover picture may fill many.
const MOST_EMPTIED: usize = 64 << 20;

/// How a codec's first packet begins, and its comments with no vendor and no entry.
const CODECS: [(&[u8], &[u8]); 2] =
    [(b"\x01vorbis", b"\x03vorbis\0\0\0\0\0\0\0\0\x01"), (b"OpusHead", b"OpusTags\0\0\0\0\0\0\0\0")];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    let (mut layout, mut at, mut emptied) = (Layout::default(), 0, 0);
    // `comments` is what is still to be written of the empty ones, while the packet lasts.
    let (mut serial, mut comments) = (None, None);
    while input.has(at, b"OggS") {
        let header = input.array::<HEADER>(at)?;
        let segments = input.bytes(input.range(at + HEADER as u64, header[HEADER - 1].into())?)?;
        let body = HEADER + segments.len();
        let page = input.range(at, body as u64 + segments.iter().map(|it| u64::from(*it)).sum::<u64>())?;
        let stream = Some(Fields(&header[SERIAL]).number(4)?);
        at = page.end;
        if header[5] & BEGINS_STREAM != 0 {
            // One stream may follow another, but streams side by side are a film.
            ensure_supported(comments.is_none() && segments.len() == 1)?;
            let codec = CODECS.iter().find(|(head, _)| input.has(page.start + body as u64, head));
            (serial, comments) = (stream, Some(codec.ok_or(Fault::Unsupported)?.1));
            layout.keep(page)?;
        } else if stream != serial {
            return Err(Fault::Damaged);
        } else if let Some(empty) = comments {
            let mut page = input.bytes(page)?;
            emptied += page.len();
            ensure_supported(emptied <= MOST_EMPTIED)?;
            comments = empty_comments(&mut page[body..], &segments, empty)?;
            page[CHECKSUM].fill(0);
            let checksum = PAGE_CHECKSUM.checksum(&page);
            page[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
            layout.add(&page)?;
        } else {
            layout.keep(page)?;
        }
    }
    // Other than one tag, what follows the pages may be more of the sound, after damage.
    ensure_sound(serial.is_some() && comments.is_none() && (at == input.len() || input.has(at, b"TAG")))?;
    Ok(layout)
}

/// Overwrites a page's share of the packet. If that goes on, returns the rest of `empty`.
fn empty_comments<'a>(body: &mut [u8], segments: &[u8], empty: &'a [u8]) -> Result<Option<&'a [u8]>> {
    let last = segments.iter().position(|length| *length < FULL_SEGMENT);
    let length: usize = segments.iter().take(last.map_or(usize::MAX, |at| at + 1)).map(|it| usize::from(*it)).sum();
    let (now, later) = empty.split_at(empty.len().min(length));
    body[..length].fill(0);
    body[..now.len()].copy_from_slice(now);
    ensure_sound(last.is_none() || later.is_empty())?;
    Ok(last.is_none().then_some(later))
}
