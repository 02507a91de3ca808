//! GIF (<https://www.w3.org/Graphics/GIF/spec-gif89a.txt>).

use super::{Fault, Input, Layout, Result, ensure_sound};

const IMAGE: u8 = 0x2c;
const EXTENSION: u8 = 0x21;
const TRAILER: u8 = 0x3b;

/// How the extensions that stay begin, each with its length if that is fixed: a frame's timing and
/// transparency, the two ways to say how often it loops, and a colour profile.
const NEEDED: [(&[u8], Option<u64>); 4] = [
    (b"\x21\xf9\x04", Some(8)),
    (b"\x21\xff\x0bNETSCAPE2.0", Some(19)),
    (b"\x21\xff\x0bANIMEXTS1.0", Some(19)),
    (b"\x21\xff\x0bICCRGBG1012", None),
];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    ensure_sound(input.has(0, b"GIF87a") || input.has(0, b"GIF89a"))?;
    let (mut layout, mut has_image) = (Layout::default(), false);
    let mut at = 13 + palette_length(input.byte(10)?);
    layout.keep(0..at)?;
    // Some programs leave the trailer out, and browsers do not mind.
    while at != input.len() {
        let start = at;
        match input.byte(start)? {
            IMAGE => {
                let data = start + 11 + palette_length(input.byte(start + 9)?);
                (at, has_image) = (end_of_blocks(input, data)?, true);
                layout.keep(start..at)?;
            }
            EXTENSION => {
                at = end_of_blocks(input, start + 2)?;
                let is_it = |(head, length): (&[u8], Option<u64>)| {
                    length.is_none_or(|length| length == at - start) && input.has(start, head)
                };
                if NEEDED.into_iter().any(is_it) {
                    layout.keep(start..at)?;
                }
            }
            TRAILER => break,
            0 => at += 1,
            _ => return Err(Fault::Damaged),
        }
    }
    ensure_sound(has_image)?;
    layout.add(&[TRAILER]).map(|()| layout)
}

fn palette_length(flags: u8) -> u64 {
    if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) }
}

/// Each block begins with its length, and the last is empty.
fn end_of_blocks(input: &mut Input, mut at: u64) -> Result<u64> {
    loop {
        match input.byte(at)? {
            0 => return Ok(at + 1),
            length => at += 1 + u64::from(length),
        }
    }
}
