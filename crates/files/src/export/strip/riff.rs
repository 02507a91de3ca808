//! WebP (RFC 9649) and WAV, which are both lists of RIFF chunks.

use std::ops::Range;

use super::{Fault, Input, Layout, Result, ensure_sound, exif};

/// In a WebP's `VP8X` chunk.
const HAS_EXIF: u8 = 0x08;
const HAS_XMP: u8 = 0x04;
const VP8X_LENGTH: u64 = 10;
/// A frame's place, size and timing, which come before its own chunks.
const FRAME_FIELDS: u64 = 16;

pub(super) fn webp_layout(input: &mut Input) -> Result<Layout> {
    let (mut chunks, mut header, mut orientation, mut has_pixels) = (Layout::default(), None, None, false);
    let mut rest = form(input, b"WEBP")?;
    while let Some((kind, body)) = next_chunk(input, &mut rest)? {
        has_pixels |= [b"VP8 ", b"VP8L", b"ANMF"].contains(&&kind);
        match &kind {
            b"VP8X" if body.end - body.start == VP8X_LENGTH => header = Some(input.bytes(body)?),
            b"VP8X" => return Err(Fault::Damaged),
            b"VP8 " | b"VP8L" | b"ALPH" | b"ANIM" | b"ICCP" => keep_chunk(&mut chunks, body)?,
            b"ANMF" => chunks.append(frame(input, body)?)?,
            b"EXIF" if orientation.is_none() => orientation = exif::orientation_only(&input.bytes(body)?),
            _ => {}
        }
    }
    ensure_sound(has_pixels)?;
    // Only the extended form can have EXIF.
    if let Some(mut header) = header {
        header[0] &= !(HAS_EXIF | HAS_XMP);
        if let Some(orientation) = orientation {
            header[0] |= HAS_EXIF;
            chunks.add(&[chunk_header(b"EXIF", orientation.len() as u64)?, orientation].concat())?;
        }
        chunks.prepend([chunk_header(b"VP8X", VP8X_LENGTH)?, header].concat());
    }
    in_form(chunks, b"WEBP")
}

fn frame(input: &mut Input, body: Range<u64>) -> Result<Layout> {
    let (mut frame, mut rest) = (Layout::default(), body.start + FRAME_FIELDS..body.end);
    ensure_sound(rest.start <= rest.end)?;
    frame.keep(body.start..rest.start)?;
    while let Some((kind, body)) = next_chunk(input, &mut rest)? {
        if [b"VP8 ", b"VP8L", b"ALPH"].contains(&&kind) {
            keep_chunk(&mut frame, body)?;
        }
    }
    frame.prepend(chunk_header(b"ANMF", frame.len())?);
    Ok(frame)
}

pub(super) fn wav_layout(input: &mut Input) -> Result<Layout> {
    let (mut chunks, mut rest, mut has_sound) = (Layout::default(), form(input, b"WAVE")?, false);
    while let Some((kind, body)) = next_chunk(input, &mut rest)? {
        has_sound |= &kind == b"data" && !body.is_empty();
        if [b"fmt ", b"fact", b"data"].contains(&&kind) {
            keep_chunk(&mut chunks, body)?;
        }
    }
    ensure_sound(has_sound)?;
    in_form(chunks, b"WAVE")
}

/// Where the file's chunks are. Whatever follows them is no part of it.
fn form(input: &mut Input, kind: &[u8; 4]) -> Result<Range<u64>> {
    ensure_sound(input.has(0, b"RIFF") && input.has(8, kind))?;
    let length = u32::from_le_bytes(input.array(4)?);
    Ok(12..input.range(8, length.into())?.end)
}

fn in_form(mut chunks: Layout, kind: &[u8; 4]) -> Result<Layout> {
    chunks.prepend([chunk_header(b"RIFF", chunks.len() + 4)?, kind.to_vec()].concat());
    Ok(chunks)
}

/// Takes a chunk off the front of `rest`, and gives its kind and its body.
fn next_chunk(input: &mut Input, rest: &mut Range<u64>) -> Result<Option<([u8; 4], Range<u64>)>> {
    if rest.is_empty() {
        return Ok(None);
    }
    let (kind, length) = (input.array(rest.start)?, u64::from(u32::from_le_bytes(input.array(rest.start + 4)?)));
    let body = input.range(rest.start + 8, length)?;
    ensure_sound(body.end <= rest.end)?;
    rest.start = body.end + length % 2;
    Ok(Some((kind, body)))
}

fn keep_chunk(layout: &mut Layout, body: Range<u64>) -> Result<()> {
    layout.keep(body.start - 8..body.end)?;
    layout.pad_to(layout.len().next_multiple_of(2))
}

fn chunk_header(kind: &[u8; 4], length: u64) -> Result<Vec<u8>> {
    Ok([*kind, u32::try_from(length).map_err(|_| Fault::Unsupported)?.to_le_bytes()].concat())
}
