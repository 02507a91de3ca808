//! JPEG (ITU T.81). Metadata may stand between scans, and a motion photo's film or further
//! pictures after the end marker.

use super::{Fault, Input, Layout, Result, ensure_sound, exif};

const START: u8 = 0xd8;
const END: u8 = 0xd9;
const SCAN: u8 = 0xda;
const HUFFMAN_TABLES: u8 = 0xc4;
const QUANTISATION_TABLES: u8 = 0xdb;
const RESTART_INTERVAL: u8 = 0xdd;
const APP0: u8 = 0xe0;
const APP1: u8 = 0xe1;
const APP2: u8 = 0xe2;
const APP14: u8 = 0xee;
const APP15: u8 = 0xef;
const COMMENT: u8 = 0xfe;

/// JFIF's version and density, which come before its thumbnail.
const JFIF_FIELDS: usize = 12;
/// Adobe's segment says how the channels make colours.
const ADOBE_FIELDS: usize = 12;

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    ensure_sound(input.has(0, &[0xff, START]))?;
    let mut layout = Layout::default();
    layout.keep(0..2)?;
    let (mut at, mut has_exif, mut has_scan) = (2, false, false);
    loop {
        let marker = match input.array(at)? {
            // Fill, or the zeros with which some cameras pad a segment.
            [0xff, 0xff] | [0, _] => {
                at += 1;
                continue;
            }
            [0xff, END] if has_scan => return layout.keep(at..at + 2).map(|()| layout),
            [0xff, marker] => marker,
            _ => return Err(Fault::Damaged),
        };
        let length = u16::from_be_bytes(input.array(at + 2)?);
        let segment = input.range(at, 2 + u64::from(length))?;
        let body = input.bytes(at + 4..segment.end)?;
        at = segment.end;
        match marker {
            APP0 if body.starts_with(b"JFIF\0") && body.len() >= JFIF_FIELDS => {
                add_segment(&mut layout, marker, &[&body[..JFIF_FIELDS], &[0, 0]].concat())?;
            }
            APP1 if body.starts_with(exif::PREFIX) && !has_exif && !has_scan => {
                has_exif = true;
                if let Some(orientation) = exif::orientation_only(&body) {
                    add_segment(&mut layout, marker, &[exif::PREFIX, &orientation].concat())?;
                }
            }
            APP2 if body.starts_with(b"ICC_PROFILE\0") => layout.keep(segment)?,
            APP14 if body.starts_with(b"Adobe") && body.len() >= ADOBE_FIELDS => {
                add_segment(&mut layout, marker, &body[..ADOBE_FIELDS])?;
            }
            APP0..=APP15 | COMMENT => {}
            _ => {
                ensure_sound(is_exact(marker, &body)?)?;
                if marker == SCAN {
                    (at, has_scan) = (end_of_scan(input, at)?, true);
                }
                layout.keep(segment.start..at)?;
            }
        }
    }
}

fn add_segment(layout: &mut Layout, marker: u8, body: &[u8]) -> Result<()> {
    let length = u16::try_from(body.len() + 2).map_err(|_| Fault::Damaged)?;
    layout.add(&[&[0xff, marker], &length.to_be_bytes(), body].concat())
}

/// Whether a segment is as long as its content says. A wrong length could swallow the metadata after it.
fn is_exact(marker: u8, body: &[u8]) -> Result<bool> {
    let count_at = |at: usize| body.get(at).map_or(0, |count| usize::from(*count));
    let are_tables = |length_at: &dyn Fn(usize) -> usize| {
        let mut at = 0;
        while at < body.len() {
            at += length_at(at);
        }
        at == body.len()
    };
    Ok(match marker {
        // The baseline, extended and progressive frames, which are those that browsers show.
        0xc0..=0xc2 => body.len() == 6 + 3 * count_at(5),
        SCAN => body.len() == 4 + 2 * count_at(0),
        RESTART_INTERVAL => body.len() == 2,
        QUANTISATION_TABLES => are_tables(&|at| if count_at(at) < 16 { 65 } else { 129 }),
        HUFFMAN_TABLES => are_tables(&|at| 17 + (at + 1..at + 17).map(count_at).sum::<usize>()),
        // Lossless, arithmetic and hierarchical coding.
        0xc3..=0xcf | 0xdc..=0xdf | 0xf0..=0xfd => return Err(Fault::Unsupported),
        _ => false,
    })
}

/// Where the next marker stands, other than a restart. In coded data a zero follows every other 0xff.
fn end_of_scan(input: &mut Input, mut at: u64) -> Result<u64> {
    loop {
        at = input.find(at, 0xff)?;
        match input.byte(at + 1)? {
            0 | 0xd0..=0xd7 | 0xff => at += 1,
            _ => return Ok(at),
        }
    }
}
