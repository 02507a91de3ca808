//! JPEG, PNG, WebP and GIF, which a decoder must show the same before and after.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbImage};

use super::*;

const COLOUR_PROFILE: &[u8] = b"a colour profile";

pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("image/jpeg", jpeg(6, &[])),
        ("image/png", png(6, &[])),
        ("image/webp", webp(6, &[])),
        ("image/gif", gif(&[])),
    ]
}

/// The chunks of a PNG around any bytes.
pub fn png_of(pixels: &[u8]) -> Vec<u8> {
    [&encoded(ImageFormat::Png)[..33], &png_chunk(b"IDAT", pixels), &png_chunk(b"IEND", b"")].concat()
}

fn encoded(format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    RgbImage::from_fn(6, 4, |x, y| [x as u8 * 40, y as u8 * 60, 7].into()).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

/// Little-endian, with a camera's make and an orientation.
fn exif(orientation: u8) -> Vec<u8> {
    let make = [0x0f, 0x01, 2, 0, SECRET.len() as u8, 0, 0, 0, 38, 0, 0, 0];
    let orientation = [0x12, 0x01, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0];
    [b"II\x2a\0\x08\0\0\0\x02\0".as_slice(), &make, &orientation, &[0; 4], SECRET].concat()
}

fn segment(marker: u8, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&[0xff, marker], &(body.len() as u16 + 2).to_be_bytes(), body.as_slice()].concat()
}

/// `more` is further metadata, as in the other formats.
fn jpeg(orientation: u8, more: &[u8]) -> Vec<u8> {
    let plain = encoded(ImageFormat::Jpeg);
    let thumbnail = [b"\xff\xd8", SECRET, b"\xff\xd9"].concat();
    [
        &plain[..2],
        &segment(0xe0, &[b"JFIF\0\x01\x02\0\0\x01\0\x01\x03\x02", SECRET, b"  "]),
        &segment(0xe1, &[b"Exif\0\0", &exif(orientation), &thumbnail]),
        &segment(0xe1, &[b"http://ns.adobe.com/xap/1.0/\0", SECRET]),
        &segment(0xe2, &[b"ICC_PROFILE\0\x01\x01", COLOUR_PROFILE]),
        &segment(0xe2, &[b"MPF\0", SECRET]),
        &segment(0xed, &[b"Photoshop 3.0\0", SECRET, more]),
        &plain[20..plain.len() - 2],
        &segment(0xfe, &[SECRET]),
        b"\xff\xd9",
        &thumbnail,
        more,
    ]
    .concat()
}

fn png_chunk(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let named = [kind, body].concat();
    [&(body.len() as u32).to_be_bytes(), named.as_slice(), &crc32fast::hash(&named).to_be_bytes()].concat()
}

fn png(orientation: u8, more: &[u8]) -> Vec<u8> {
    let plain = encoded(ImageFormat::Png);
    let (head, rest) = plain.split_at(33);
    let (pixels, end) = rest.split_at(rest.len() - 12);
    let profile = [b"p\0\0", miniz_oxide::deflate::compress_to_vec_zlib(COLOUR_PROFILE, 6).as_slice()].concat();
    let text = [b"Location\0", SECRET].concat();
    let before = [(b"gAMA", vec![0, 0, 0xb1, 0x8f]), (b"iCCP", profile), (b"eXIf", exif(orientation)), (b"tEXt", text)];
    let after = [(b"caBX", [SECRET, more].concat())];
    let chunks =
        |chunks: &[(&[u8; 4], Vec<u8>)]| Vec::from_iter(chunks.iter().flat_map(|(kind, it)| png_chunk(kind, it)));
    [head, &chunks(&before), pixels, &chunks(&after), end, SECRET, more].concat()
}

pub fn riff_chunk(kind: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [kind, &(body.len() as u32).to_le_bytes(), body.as_slice(), &[0][..body.len() % 2]].concat()
}

fn webp(orientation: u8, more: &[u8]) -> Vec<u8> {
    let chunks: [&[u8]; 7] = [
        b"WEBP",
        &riff_chunk(b"VP8X", &[&[0x2c, 0, 0, 0, 5, 0, 0, 3, 0, 0]]),
        &riff_chunk(b"ICCP", &[COLOUR_PROFILE]),
        &encoded(ImageFormat::WebP)[12..],
        &riff_chunk(b"EXIF", &[&exif(orientation)]),
        &riff_chunk(b"XMP ", &[SECRET, b" "]),
        &riff_chunk(b"C2PA", &[SECRET, more]),
    ];
    [&riff_chunk(b"RIFF", &chunks), SECRET, more].concat()
}

fn gif(more: &[u8]) -> Vec<u8> {
    let plain = encoded(ImageFormat::Gif);
    let block = [&[(SECRET.len() + more.len()) as u8], SECRET, more, b"\0"].concat();
    let looping = b"\x21\xff\x0bNETSCAPE2.0\x03\x01\0\0\0";
    [&plain[..plain.len() - 1], looping, b"\x21\xfe", &block, b"\x21\xff\x0bXMP DataXMP", &block, b";", SECRET].concat()
}

fn shown(bytes: &[u8]) -> (Orientation, Option<Vec<u8>>, DynamicImage) {
    let mut decoder = ImageReader::new(Cursor::new(bytes)).with_guessed_format().unwrap().into_decoder().unwrap();
    (decoder.orientation().unwrap(), decoder.icc_profile().unwrap(), DynamicImage::from_decoder(decoder).unwrap())
}

#[test]
fn a_picture_keeps_its_pixels_orientation_and_colours() {
    for (mime, content) in samples() {
        let clean = cleaned(mime, &content);
        assert_eq!(shown(&clean), shown(&content), "{mime}");
        match mime {
            "image/gif" => assert!(has(&clean, b"NETSCAPE2.0")),
            _ => {
                assert_eq!((shown(&clean).0, shown(&clean).1.unwrap()), (Orientation::Rotate90, COLOUR_PROFILE.into()))
            }
        }
        assert_eq!(has(&clean, b"gAMA"), mime == "image/png");
    }
}

#[test]
fn a_frame_of_an_animated_webp_is_cleaned_too() {
    let frame = |extra: &[u8]| riff_chunk(b"ANMF", &[&[0; 16], &riff_chunk(b"VP8L", &[CONTENT]), extra]);
    let header = riff_chunk(b"VP8X", &[&[2, 0, 0, 0, 5, 0, 0, 3, 0, 0]]);
    let file = |extra: &[u8]| riff_chunk(b"RIFF", &[b"WEBP", &header, &frame(extra), &frame(b"")]);
    assert_eq!(cleaned("image/webp", &file(&riff_chunk(b"note", &[SECRET]))), file(b""));
}

#[test]
fn metadata_that_a_wrong_length_would_hide_is_not_published() {
    let (plain, comment) = (encoded(ImageFormat::Jpeg), segment(0xfe, &[SECRET]));
    let jpeg = [&plain[..2], &segment(0xdb, &[&[0; 65], &comment]), &plain[2..]].concat();
    let mut png = png_of(&png_chunk(b"tEXt", SECRET));
    png[41] ^= 1;
    for (mime, content) in [("image/jpeg", jpeg), ("image/png", png)] {
        assert_eq!(published(mime, &content), (None, Some(FileConcern::DamagedPicture)));
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn nothing_of_the_metadata_but_the_orientation_shows_in_the_result(
        orientation in 1..=8_u8,
        more in prop::collection::vec(prop_oneof![Just(0xff), Just(0xd9), Just(0), any::<u8>()], 1..200),
    ) {
        let all = |more| [jpeg(orientation, more), png(orientation, more), webp(orientation, more), gif(more)];
        for (((mime, _), with), without) in samples().into_iter().zip(all(&more)).zip(all(&[])) {
            let clean = published(mime, &with).0.unwrap();
            prop_assert_eq!(shown(&clean), shown(&without));
            prop_assert_eq!(Some(clean), published(mime, &without).0);
        }
    }
}
