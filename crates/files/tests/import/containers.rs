//! The ways in which an archive is packed, damaged or tampered with.

use std::fs;
use std::io::{Cursor, Write};

use proptest::prelude::*;
use rehome_files::{Container, Error};
use serde_json::json;
use tar::EntryType;
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

use crate::samples::*;

fn sample() -> Entries {
    outbox(&[create(1, json!({ "content": "<p>Grüße, 世界</p>", "attachment": [{ "url": format!("/{PICTURE}") }] }))])
}

fn zip_with(
    options: SimpleFileOptions,
    entries: &Entries,
    more: impl FnOnce(&mut zip::ZipWriter<Cursor<Vec<u8>>>),
) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(name, options).unwrap();
        zip.write_all(content).unwrap();
    }
    more(&mut zip);
    zip.finish().unwrap().into_inner()
}

fn zip_of(entries: &Entries) -> Vec<u8> {
    zip_with(SimpleFileOptions::default(), entries, |_| {})
}

fn renamed(entries: &Entries, rename: impl Fn(&str) -> String) -> Entries {
    entries.iter().map(|(name, content)| (rename(name), content.clone())).collect()
}

fn error_for(name: &str, content: &[u8]) -> Error {
    read(&file(&TempDir::new().unwrap(), name, content)).unwrap_err()
}

#[test]
fn every_packing_reads_the_same() {
    let (scratch, entries) = (TempDir::new().unwrap(), sample());
    let folder = as_folder(&scratch, &entries);
    let wanted: Vec<_> = read(&folder).unwrap().iter().map(essence).collect();
    assert_eq!((wanted.len(), &wanted[1].2), (3, &vec![Some(b"picture".to_vec())]));

    let litter = renamed(&entries, |name| format!("__MACOSX/Mine/{}", name.replace("outbox", "._outbox")));
    let from_a_mac =
        [renamed(&entries, |name| format!("Mine/{name}")), litter, vec![("Mine/.DS_Store".into(), vec![0; 9])]]
            .concat();
    let from_the_server =
        renamed(
            &entries,
            |name| if name.starts_with("media") { format!("/srv/system/{name}") } else { name.to_owned() },
        );
    let utf16 = |content: &[u8]| {
        format!("\u{feff}{}", str::from_utf8(content).unwrap()).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let resaved =
        entries.iter().map(|(name, it)| (name.clone(), if name.ends_with(".json") { utf16(it) } else { it.clone() }));
    let tar = tar_of(&entries);
    let packings = [
        ("plain.zip", zip_of(&entries)),
        ("zip64.zip", zip_with(SimpleFileOptions::default().large_file(true), &entries, |_| {})),
        ("mac.zip", zip_of(&from_a_mac)),
        ("windows.zip", zip_of(&renamed(&entries, |name| format!("Mine/{name}").replace('/', "\\")))),
        ("notepad.zip", zip_of(&resaved.collect())),
        (
            "renamed.zip",
            zip_of(&renamed(&entries, |name| name.replace("outbox.json", "posts").replace("actor.json", "me.txt"))),
        ),
        ("plain.tar", tar.clone()),
        ("dotted.tar", tar_of(&renamed(&entries, |name| format!("./{name}")))),
        ("mastodon.tar.gz", gzipped(&tar_of(&from_the_server))),
        ("two members.tgz", [gzipped(&tar[..700]), gzipped(&tar[700..])].concat()),
        ("no extension", gzipped(&tar)),
        ("misnamed.csv", zip_of(&entries)),
        ("Downloads/archive.zip", zip_of(&entries)),
    ];
    let mut choices: Vec<_> = packings.iter().map(|(name, content)| vec![file(&scratch, name, content)]).collect();
    let everything_selected = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    choices.extend([vec![folder.join("outbox.json")], vec![scratch.path().join("Downloads")], everything_selected]);
    for paths in choices {
        let items = open(&paths).and_then(items_of).unwrap_or_else(|error| panic!("{paths:?}: {error}"));
        // Bookmarks that are chosen by themselves as well come twice, under one id.
        let mut items: Vec<_> = items.iter().map(essence).collect();
        items.dedup();
        assert_eq!(items, wanted, "{paths:?}");
    }
}

#[test]
fn a_download_that_was_cut_short_says_so() {
    let entries = sample();
    let tar = tar_of(&entries);
    // A tar's last block of padding can go without loss.
    for (whole, end) in [(zip_of(&entries), 1), (gzipped(&tar), 1), (tar, 513)] {
        for length in (300..whole.len() - end).step_by(37).chain([whole.len() - end]) {
            let error = error_for("archive", &whole[..length]);
            assert!(matches!(error, Error::Truncated(_)), "at {length} of {}: {error}", whole.len());
        }
    }
    for outbox in ["", "{", "{\"orderedItems\":[{"] {
        assert!(
            matches!(error_for("a.zip", &zip_of(&crate::samples::entries(outbox))), Error::Truncated(_)),
            "{outbox}"
        );
    }
    assert!(error_for("archive.zip", b"").to_string().contains("cut short"));
}

#[test]
fn what_is_no_archive_is_named_for_what_it_is() {
    let one = |name: &str, content: Vec<u8>| zip_of(&vec![(name.to_owned(), content)]);
    let mut corrupt = gzipped(&tar_of(&sample()));
    let checksum = corrupt.len() - 8;
    corrupt[checksum] ^= 1;
    for (content, words) in [
        (b"<!doctype html><title>Sign in</title>".to_vec(), "web page"),
        (one("holiday.txt", b"Dear diary, it rained.".to_vec()), "nothing that Rehome can read"),
        (one("[Content_Types].xml", b"<x/>".to_vec()), "save it as CSV"),
        (one("archive.zip", zip_of(&sample())), "holds another archive"),
        (gzipped(b"bo@b.example"), "no tar archive"),
        (corrupt, "checksum"),
        (zip_of(&entries("{\"posts\":[]}")), "outbox.json is damaged"),
    ] {
        let message = error_for("download", &content).to_string();
        assert!(message.contains(words), "{words}: {message}");
    }
    assert!(matches!(read(&TempDir::new().unwrap().path().join("absent")), Err(Error::Open { .. })));
}

#[test]
fn links_and_entries_that_point_outside_are_refused() {
    let mut tampered = Vec::new();
    for name in ["../escaped", "media_attachments/../../escaped", "/escaped", "..\\escaped", "C:\\escaped"] {
        let entries = [sample(), vec![(name.to_owned(), b"x".to_vec())]].concat();
        tampered.extend([zip_of(&entries), tar_of(&entries), gzipped(&tar_of(&entries))]);
    }
    let options = SimpleFileOptions::default();
    tampered.push(zip_with(options, &sample(), |zip| zip.add_symlink("escaped", "../private", options).unwrap()));
    for sort in [EntryType::Symlink, EntryType::Link, EntryType::Fifo] {
        tampered.push([header("escaped", 0, sort).as_bytes().to_vec(), tar_of(&sample())].concat());
    }
    for archive in tampered {
        let error = error_for("archive", &archive);
        assert!(matches!(&error, Error::UnsafeEntry { entry, .. } if entry.ends_with("escaped")), "{error}");
    }
}

#[test]
fn what_is_past_a_limit_is_refused_from_its_headers_alone() {
    let claiming =
        |bytes, sort| gzipped(&[header("big", bytes, sort).as_bytes().as_slice(), &[b'a'; 200_000]].concat());
    assert!(error_for("archive", &claiming(201 << 30, EntryType::Regular)).to_string().contains("200 GiB"));
    assert!(error_for("archive", &claiming(1 << 40, EntryType::GNULongName)).to_string().contains("goes on and on"));

    let scratch = TempDir::new().unwrap();
    let refusal =
        Container::open(&file(&scratch, "archive", claiming(9 << 30, EntryType::Regular)), 5_000_000).err().unwrap();
    assert!(matches!(refusal, Error::NoRoom { needed_mb: 9663, free_mb: 5, .. }), "{refusal}");

    let list = file(&scratch, "blocks.csv", "bo@b.example\n".repeat(50));
    fs::File::options().write(true).open(&list).unwrap().set_len(65 << 20).unwrap();
    assert!(read(&list).unwrap_err().to_string().contains("64 MiB"));

    let folder = as_folder(&scratch, &sample());
    fs::File::create(folder.join(PICTURE)).unwrap().set_len((2 << 30) + 1).unwrap();
    let refusal = Container::open(&folder, u64::MAX).unwrap().extract(PICTURE, &mut std::io::sink()).unwrap_err();
    assert!(refusal.to_string().contains("2 GiB"));
}

#[test]
fn a_zip_entry_cannot_give_more_than_it_claims() {
    let mut zip = zip_of(&vec![("bomb".to_owned(), vec![0; 1 << 20])]);
    let size = (1u32 << 20).to_le_bytes();
    while let Some(at) = zip.windows(4).position(|bytes| bytes == size) {
        zip[at..at + 4].copy_from_slice(&100u32.to_le_bytes());
    }
    let (scratch, mut written) = (TempDir::new().unwrap(), Vec::new());
    let result = Container::open(&file(&scratch, "archive", zip), u64::MAX).unwrap().extract("bomb", &mut written);
    assert!(matches!(result, Err(Error::Damaged { .. })) && written.len() <= 100, "{result:?}");
}

#[test]
fn entries_come_out_of_a_long_tar_gz_in_any_order() {
    // Enough to use up the checkpoints once, and mostly zeros to be quick.
    let content = |number: usize| [vec![0; 700_001], format!("file {number}").repeat(number).into_bytes()].concat();
    let entries: Entries = (0..110).map(|number| (format!("{number}"), content(number))).collect();
    let scratch = TempDir::new().unwrap();
    let container = Container::open(&file(&scratch, "archive", gzipped(&tar_of(&entries))), u64::MAX).unwrap();
    for number in [109, 0, 96, 95, 50, 1] {
        let mut read = Vec::new();
        container.extract(&number.to_string(), &mut read).unwrap();
        assert!(read == content(number), "{number}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Zip and gzip carry checksums, so damage to them is an error or harmless, and never other words.
    #[test]
    fn a_changed_byte_is_noticed_or_changes_nothing(is_zip: bool, at: prop::sample::Index, flip in 1..=255u8) {
        let mut bytes = if is_zip { zip_of(&sample()[..2].to_vec()) } else { gzipped(&tar_of(&sample())) };
        let at = at.index(bytes.len());
        bytes[at] ^= flip;
        let scratch = TempDir::new().unwrap();
        for item in read(&file(&scratch, "archive", bytes)).unwrap_or_default() {
            prop_assert!(["Wren\nFictional", "Grüße, 世界", "https://b.example/1"].contains(&item.record.plain_text().as_str()), "{item:?}");
        }
    }

    #[test]
    fn no_bytes_cause_a_panic(start in 0..6usize, rest in prop::collection::vec(any::<u8>(), 0..600)) {
        let tar = tar_of(&sample());
        let start = [b"".as_slice(), b"PK\x03\x04", b"\x1f\x8b\x08\0\0\0\0\0\0\0", &tar[..300], b"[{\"", b"\xff\xfe{\0\"\0"][start];
        let scratch = TempDir::new().unwrap();
        if let Err(error) = read(&file(&scratch, "download", [start, &rest].concat())) {
            prop_assert!(error.to_string().contains("download"), "{error}");
        }
    }
}
