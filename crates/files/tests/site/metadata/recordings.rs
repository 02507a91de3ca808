//! WebM, and the formats that hold only sound.

use super::pictures::riff_chunk;
use super::*;

pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    let mp3 = [b"\xff\xfb\x10\0", CONTENT, &[1; 104 - 4 - CONTENT.len()]].concat();
    let aac = [&[0xff, 0xf1, 0x50, 0x80, 4, 0x1f, 0xfc], CONTENT, &[1; 32 - 7 - CONTENT.len()]].concat();
    let tagged = |frame: &[u8]| [&id3v2(), frame, &id3v2(), frame, &id3v1()].concat();
    let comments = [b"\x84\0\0\x10", SECRET].concat();
    let frame = [b"\xff\xf8", CONTENT].concat();
    let checksum = crc::Crc::<u16>::new(&crc::CRC_16_UMTS).checksum(&frame).to_be_bytes();
    let flac = [b"fLaC\0\0\0\x22".as_slice(), &[1; 34], &comments, &frame, &checksum, &id3v1()].concat();
    let wav: [&[u8]; 4] =
        [b"WAVE", &riff_chunk(b"bext", &[SECRET]), &riff_chunk(b"data", &[CONTENT]), &riff_chunk(b"LIST", &[SECRET])];
    vec![
        ("video/webm", webm(b"V_VP9")),
        ("audio/mpeg", tagged(&mp3)),
        ("audio/aac", tagged(&aac)),
        ("audio/x-flac", flac),
        ("audio/x-wav", riff_chunk(b"RIFF", &wav)),
        ("audio/ogg", opus()),
    ]
}

fn id3v2() -> Vec<u8> {
    [b"ID3\x04\0\0\0\0\0\x10", SECRET].concat()
}

fn id3v1() -> Vec<u8> {
    [b"TAG", SECRET, &[0; 125 - SECRET.len()]].concat()
}

/// Its comments run over two pages.
fn opus() -> Vec<u8> {
    let page = |flags: u8, body: &[u8]| [b"OggS\0", &[flags][..], &[7; 20], &[1, body.len() as u8], body].concat();
    let comments = [b"OpusTags", SECRET, &[1; 255 - 8 - SECRET.len()]].concat();
    [page(2, b"OpusHead"), page(0, &comments), page(1, SECRET), page(4, CONTENT)].concat()
}

/// As a browser records it, with no length for its segment or its cluster.
fn webm(codec: &[u8]) -> Vec<u8> {
    let element = |id: &[u8], body: &[u8]| [id, &[0x80 | body.len() as u8], body].concat();
    let track = [element(b"\x86", codec), element(b"\x53\x6e", SECRET)].concat();
    [
        element(b"\x1a\x45\xdf\xa3", b"webm"),
        b"\x18\x53\x80\x67\x01\xff\xff\xff\xff\xff\xff\xff".to_vec(),
        element(b"\x15\x49\xa9\x66", &[element(b"\x7b\xa9", SECRET), element(b"\x57\x41", SECRET)].concat()),
        element(b"\x16\x54\xae\x6b", &element(b"\xae", &track)),
        b"\x1f\x43\xb6\x75\xff".to_vec(),
        element(b"\xa3", CONTENT),
        element(b"\x12\x54\xc3\x67", SECRET),
    ]
    .concat()
}

#[test]
fn a_recording_loses_its_tags_and_keeps_its_sound() {
    let times = |bytes: &[u8]| bytes.windows(CONTENT.len()).filter(|window| *window == CONTENT).count();
    for (mime, content) in samples() {
        let clean = cleaned(mime, &content);
        assert_eq!(times(&clean), times(&content), "{mime}");
        assert_eq!(clean.len() == content.len(), ["video/webm", "audio/ogg"].contains(&mime), "{mime}");
    }
}

#[test]
fn a_webm_with_subtitles_is_warned_of() {
    assert_eq!(published("video/webm", &webm(b"D_WEBVTT/METADATA")).1, Some(FileConcern::MayHoldMetadata));
}
