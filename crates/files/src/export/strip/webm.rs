//! WebM (RFC 9559). Its index holds offsets, so what goes becomes a Void element of the same length.
//!
//! An element's id means the same at any depth, so the file is read as one flat run. That also
//! serves the recordings of browsers, whose segment and clusters have no stated length.

use super::input::Fields;
use super::{Input, Layout, Result, ensure_sound};

const HEADER: u64 = 0x1a45_dfa3;
const SEGMENT: u64 = 0x1853_8067;
const CLUSTER: u64 = 0x1f43_b675;
const TRACK_TYPE: u64 = 0x83;
const CODEC: u64 = 0x86;
const VOID: u8 = 0xec;

/// Segment, Cluster, Info, Tracks and TrackEntry, whose children are judged one by one.
const ENTERED: [u64; 5] = [SEGMENT, CLUSTER, 0x1549_a966, 0x1654_ae6b, 0xae];
/// MuxingApp and WritingApp, which must be there but may be empty.
const EMPTIED: [u64; 2] = [0x4d80, 0x5741];
const KEPT: [&[u64]; 5] = [
    // The header, SeekHead, Cues, TimestampScale and Duration.
    &[HEADER, 0x114d_9b74, 0x1c53_bb6b, 0x2a_d7b1, 0x4489],
    // A cluster's Timestamp, Position, PrevSize, SimpleBlock and BlockGroup.
    &[0xe7, 0xa7, 0xab, 0xa3, 0xa0],
    // A track's number, id, type, four flags and two forms of language.
    &[0xd7, 0x73c5, TRACK_TYPE, 0xb9, 0x88, 0x55aa, 0x9c, 0x22_b59c, 0x22_b59d],
    // Its codec, with private data, delay, pre-roll, encodings and two elements for block additions.
    &[CODEC, 0x63a2, 0x56aa, 0x56bb, 0x6d80, 0x55ee, 0x41e4],
    // Its frame duration and time scale, and its Video (with colours and rotation) or Audio.
    &[0x23_e383, 0x23_314f, 0xe0, 0xe1],
];
/// Any other track may be a log of positions, or hold pictures with EXIF of their own.
const CODECS: [&[u8]; 6] = [b"V_VP8", b"V_VP9", b"V_AV1", b"V_MPEG4/", b"V_MPEGH/", b"A_"];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    ensure_sound(input.has(0, &HEADER.to_be_bytes()[4..]))?;
    let (mut layout, mut end, mut has_cluster) = (Layout::default(), input.len(), false);
    while layout.len() < end {
        let at = layout.len();
        let (id, id_width) = number(input, at)?;
        let (marked_size, size_width) = number(input, at + id_width)?;
        let (start, unknown) = (at + id_width + size_width, (1 << (7 * size_width)) - 1);
        let size = marked_size & unknown;
        if ENTERED.contains(&id) {
            has_cluster |= id == CLUSTER;
            if id == SEGMENT && size != unknown {
                end = input.range(start, size)?.end;
            }
            layout.keep(at..start)?;
            continue;
        }
        let element = at..input.range(start, size)?.end;
        if KEPT.iter().any(|ids| ids.contains(&id)) {
            layout.is_doubtful |= id == CODEC && !CODECS.iter().any(|codec| input.has(start, codec));
            layout.keep(element.clone())?;
        } else if EMPTIED.contains(&id) {
            layout.keep(at..start)?;
        } else {
            let width = (start - at - 1).min(8);
            let size = (element.end - at - 1 - width) | 1 << (7 * width);
            layout.add(&[&[VOID], &size.to_be_bytes()[8 - width as usize..]].concat())?;
        }
        layout.pad_to(element.end)?;
    }
    ensure_sound(has_cluster).map(|()| layout)
}

/// A number with its width, which the zeros before its first one tell.
fn number(input: &mut Input, at: u64) -> Result<(u64, u64)> {
    let width = input.byte(at)?.leading_zeros() + 1;
    let bytes = input.bytes(input.range(at, width.into())?)?;
    Ok((Fields(&bytes).number(bytes.len())?, width.into()))
}
