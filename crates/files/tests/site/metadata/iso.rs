//! MP4 and MOV, HEIC and AVIF, in which nothing may move.

use super::*;

const ROTATION: &[u8] = b"a rotation";
const COLOURS: &[u8] = b"nclx colours";
/// Where the media data begins, after `ftyp` and the header of `mdat`.
const DATA: u32 = 24;

pub fn samples() -> Vec<(&'static str, Vec<u8>)> {
    vec![("video/mp4", film(b"avc1", DATA)), ("image/heif", picture(b"hvc1", 0))]
}

fn boxed(kind: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&(body.len() as u32 + 8).to_be_bytes(), kind, body.as_slice()].concat()
}

fn numbers(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

fn handler(kind: &[u8; 4]) -> Vec<u8> {
    boxed(b"hdlr", &[&[0; 8], kind, &[0; 12], SECRET])
}

/// A track of one chunk. With no list of sizes, it has QuickTime's 1 for each of four samples.
fn track(kind: &[u8; 4], description: &[u8], offset: u32, sizes: &[u32]) -> Vec<u8> {
    let (size, count) = if sizes.is_empty() { (1, 4) } else { (0, sizes.len() as u32) };
    let tables: [&[u8]; 4] = [
        &boxed(b"stsd", &[&numbers(&[0, 1]), description]),
        &boxed(b"stsc", &[&numbers(&[0, 1, 1, count, 1])]),
        &boxed(b"stsz", &[&numbers(&[0, size, count]), &numbers(sizes)]),
        &boxed(b"stco", &[&numbers(&[0, 1, offset])]),
    ];
    let media = boxed(b"mdia", &[&handler(kind), &boxed(b"minf", &[&boxed(b"stbl", &tables)])]);
    boxed(b"trak", &[&boxed(b"tkhd", &[&[1, 0, 0, 0], SECRET, ROTATION]), &media, &boxed(b"udta", &[SECRET])])
}

/// Its data is frames, sound, a log of positions, and more that no track points to.
fn film(codec: &[u8; 4], frames_at: u32) -> Vec<u8> {
    let settings = [boxed(b"colr", &[COLOURS]), boxed(b"lnsd", &[SECRET])].concat();
    let (frames, sound) = (CONTENT.len() as u32, b"sixteen of sound");
    let stereo = boxed(b"sowt", &[&[0; 16], &[0, 2, 0, 16], &[0; 8]]);
    let movie: [&[u8]; 5] = [
        &track(b"vide", &boxed(codec, &[&[0; 42], SECRET, &[0; 20], &settings]), frames_at, &[2, frames - 2]),
        &track(b"soun", &stereo, DATA + frames, &[]),
        &track(b"meta", &boxed(b"gpmd", &[]), DATA + frames + 16, &[SECRET.len() as u32]),
        &boxed(b"udta", &[&boxed(b"\xa9xyz", &[SECRET])]),
        &boxed(b"meta", &[&handler(b"mdta")]),
    ];
    let data = boxed(b"mdat", &[CONTENT, sound, SECRET, SECRET]);
    [&boxed(b"ftyp", &[b"isom\0\0\0\0"]), &data, &boxed(b"uuid", &[SECRET]), &boxed(b"moov", &movie), SECRET].concat()
}

/// A grid of one tile with its transparency, then EXIF, XMP and a thumbnail.
fn picture(tile: &[u8; 4], description_flag: u8) -> Vec<u8> {
    let (content, secret) = (CONTENT.len() as u32, SECRET.len() as u32);
    let items = [
        (b"grid", 1, 0, 4),
        (tile, 0, DATA, 4),
        (b"hvc1", 0, DATA + 4, content - 4),
        (b"Exif", 0, DATA + content, secret),
        (b"mime", 1, 4, secret),
        (b"hvc1", 0, DATA + content + secret, secret),
    ];
    let (mut entries, mut places) = (Vec::new(), Vec::new());
    for (id, (kind, method, start, length)) in (1..).zip(items) {
        entries.extend(boxed(b"infe", &[&[2, 0, 0, 0, 0, id, 0, 0], kind, SECRET, b"\0"]));
        places.extend([&[0, id, 0, method, 0, 0, 0, 1], numbers(&[start, length]).as_slice()].concat());
    }
    let references = [(b"dimg", 1, 2), (b"auxl", 3, 1), (b"cdsc", 4, 1), (b"thmb", 6, 1)]
        .map(|(kind, from, to)| boxed(kind, &[&[0, from, 0, 1, 0, to]]));
    let properties =
        boxed(b"ipco", &[&boxed(b"irot", &[ROTATION]), &boxed(b"udes", &[SECRET]), &boxed(b"colr", &[COLOURS])]);
    let associations = boxed(b"ipma", &[&numbers(&[0, 1]), &[0, 1, 3, 0x81, 2 | description_flag, 3]]);
    let meta: [&[u8]; 8] = [
        &[0; 4],
        &handler(b"pict"),
        &boxed(b"pitm", &[&[0, 0, 0, 0, 0, 1]]),
        &boxed(b"iinf", &[&[0, 0, 0, 0, 0, 6], &entries]),
        &boxed(b"iloc", &[&[1, 0, 0, 0, 0x44, 0, 0, 6], &places]),
        &boxed(b"iref", &[&[0; 4], &references.concat()]),
        &boxed(b"iprp", &[&properties, &associations]),
        &boxed(b"idat", &[b"size", SECRET]),
    ];
    let data = boxed(b"mdat", &[CONTENT, SECRET, SECRET]);
    [boxed(b"ftyp", &[b"heic\0\0\0\0"]), data, boxed(b"meta", &meta), boxed(b"mpvd", &[SECRET])].concat()
}

#[test]
fn what_is_seen_and_heard_stays_in_its_place_with_its_rotation_and_colours() {
    for ((mime, content), more) in samples().into_iter().zip([b"sixteen of sound".as_slice(), b"idatsize"]) {
        let clean = cleaned(mime, &content);
        assert!(clean[DATA as usize..].starts_with(CONTENT), "{mime}");
        assert!([ROTATION, COLOURS, more].iter().all(|part| has(&clean, part)), "{mime}");
        assert!([b"udta", b"gpmd", b"Exif", b"mime", b"mpvd"].iter().all(|name| !has(&clean, *name)), "{mime}");
    }
}

#[test]
fn a_film_whose_frames_may_have_exif_is_cleaned_as_far_as_can_be_and_warned_of() {
    let (file, concern) = published("video/quicktime", &film(b"jpeg", DATA));
    assert_eq!((concern, has(&file.unwrap(), b"udta")), (Some(FileConcern::MayHoldMetadata), false));
}

#[test]
fn samples_outside_the_media_data_are_not_believed() {
    assert_eq!(published("video/mp4", &film(b"avc1", 100)).1, Some(FileConcern::MayHoldMetadata));
}

#[test]
fn a_picture_that_cannot_be_shown_without_what_may_be_metadata_is_left_out() {
    for content in [picture(b"jpeg", 0), picture(b"hvc1", 0x80)] {
        assert_eq!(published("image/heif", &content), (None, Some(FileConcern::UnusualPicture)));
    }
}
