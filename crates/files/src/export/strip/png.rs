//! PNG, animated or not (<https://www.w3.org/TR/png-3/>).

use super::{Input, Layout, Result, ensure_sound, ensure_supported, exif};

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const PIXELS: [&[u8; 4]; 9] = [b"IHDR", b"PLTE", b"IDAT", b"IEND", b"tRNS", b"pHYs", b"acTL", b"fcTL", b"fdAT"];
const COLOURS: [&[u8; 4]; 9] = [b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP", b"mDCV", b"cLLI", b"sBIT", b"bKGD"];

pub(super) fn layout(input: &mut Input) -> Result<Layout> {
    ensure_sound(input.has(0, SIGNATURE))?;
    let (mut layout, mut at, mut has_exif) = (Layout::default(), SIGNATURE.len() as u64, false);
    layout.keep(0..at)?;
    loop {
        let (length, kind) = (u32::from_be_bytes(input.array(at)?), input.array::<4>(at + 4)?);
        let chunk = input.range(at, u64::from(length) + 12)?;
        let checksum_at = chunk.end - 4;
        if PIXELS.contains(&&kind) || COLOURS.contains(&&kind) {
            // A wrong length could swallow the metadata after it.
            let mut checksum = crc32fast::Hasher::new();
            input.inspect(at + 4..checksum_at, |bytes| checksum.update(bytes))?;
            ensure_sound(checksum.finalize().to_be_bytes() == input.array(checksum_at)?)?;
            layout.keep(chunk.clone())?;
        } else if &kind == b"eXIf" && !has_exif {
            has_exif = true;
            if let Some(orientation) = exif::orientation_only(&input.bytes(at + 8..checksum_at)?) {
                let (length, named) = (orientation.len() as u32, [&kind, orientation.as_slice()].concat());
                layout
                    .add(&[&length.to_be_bytes(), named.as_slice(), &crc32fast::hash(&named).to_be_bytes()].concat())?;
            }
        } else {
            ensure_sound(kind.iter().all(u8::is_ascii_alphabetic))?;
            // A capital says that the picture cannot be shown without this chunk.
            ensure_supported(kind[0].is_ascii_lowercase())?;
        }
        if &kind == b"IEND" {
            return ensure_sound(length == 0).map(|()| layout);
        }
        at = chunk.end;
    }
}
