//! Mastodon archives, made up here in the shapes that real ones have.
#![allow(clippy::unwrap_used)]

use std::fs;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_files::{Archive, Error};
use rehome_model::*;
use serde_json::{Value, json};
use tempfile::TempDir;

const ACTOR: &str = "https://old.example/users/wren";
const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";
const PICTURE: &str = "media_attachments/files/000/009/original/ab.png";

type Entries = Vec<(String, Vec<u8>)>;

fn create(number: u32, extra: Value) -> Value {
    let mut note = json!({
        "id": format!("{ACTOR}/statuses/{number}"), "type": "Note", "attributedTo": ACTOR,
        "published": "2020-05-01T10:00:00Z", "to": [PUBLIC], "cc": [], "content": "<p>Hello</p>",
    });
    note.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    json!({ "type": "Create", "object": note })
}

fn entries(outbox: &str) -> Entries {
    let actor = json!({
        "id": ACTOR, "type": "Person", "preferredUsername": "wren", "name": "Wren", "summary": "<p>Fictional</p>",
        "manuallyApprovesFollowers": true, "followers": format!("{ACTOR}/followers"),
        "attachment": [{ "type": "PropertyValue", "name": "Site", "value": "<a href=\"https://wren.example/\">wren.example</a>" }],
    });
    let files = [
        ("actor.json", actor.to_string()),
        ("outbox.json", outbox.to_owned()),
        ("bookmarks.json", json!({ "orderedItems": ["https://b.example/1"] }).to_string()),
        ("avatar.png", "avatar".to_owned()),
        (PICTURE, "picture".to_owned()),
        ("media_attachments/empty.png", String::new()),
    ];
    files.map(|(name, content)| (name.to_owned(), content.into_bytes())).into()
}

fn outbox(activities: &[Value]) -> Entries {
    entries(&json!({ "totalItems": 1, "orderedItems": activities }).to_string())
}

fn as_folder(scratch: &TempDir, entries: &Entries) -> PathBuf {
    let folder = scratch.path().join("folder");
    for (name, content) in entries {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), content).unwrap();
    }
    folder
}

fn as_zip(scratch: &TempDir, prefix: &str, entries: &Entries) -> PathBuf {
    let path = scratch.path().join(format!("download{}", prefix.len()));
    let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
    for (name, content) in entries {
        zip.start_file(format!("{prefix}{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
    path
}

fn read(path: &Path) -> Result<Vec<Item>, Error> {
    let mut items = Vec::new();
    let _ = Archive::open(path)?.read(&mut |item| {
        items.push(item);
        ControlFlow::Continue(())
    })?;
    Ok(items)
}

fn posts(activities: &[Value]) -> Vec<Post> {
    let items = read(&as_folder(&TempDir::new().unwrap(), &outbox(activities))).unwrap();
    items.iter().filter_map(|item| item.record.as_post().cloned()).collect()
}

#[test]
fn a_zip_a_folder_and_a_repacked_zip_give_the_same_items_and_files() {
    let picture = json!({ "url": format!("/bucket/{PICTURE}"), "mediaType": "image/png", "name": "A heron", "focalPoint": [0, 0.5] });
    let boost = json!({ "type": "Announce", "object": "https://b.example/2", "published": "2021-01-01T00:00:00Z" });
    let entries = outbox(&[
        create(1, json!({ "attachment": [picture, { "type": "Link", "href": "https://b.example" }] })),
        boost,
    ]);
    let scratch = TempDir::new().unwrap();
    let folder = as_folder(&scratch, &entries);
    for path in
        [folder.join("outbox.json"), folder, as_zip(&scratch, "", &entries), as_zip(&scratch, "My archive/", &entries)]
    {
        let items = read(&path).unwrap();
        let kinds: Vec<Kind> = items.iter().map(|item| item.record.kind()).collect();
        assert_eq!(kinds, [Kind::Profile, Kind::Post, Kind::Boost, Kind::Bookmark]);
        let [(0, file)] = items[1].record.attachments()[..] else { panic!("one file") };
        assert_eq!(
            (file.description.as_deref(), file.focus, file.bytes),
            (Some("A heron"), Some(Focus { x: 0.0, y: 0.5 }), 7)
        );
        let MediaLocation::Archive { archive, entry } = &file.location else { panic!("{file:?}") };
        let mut content = Vec::new();
        Archive::open(archive).unwrap().extract(entry, &mut content).unwrap();
        assert_eq!(content, b"picture");
    }
}

#[test]
fn the_profile_is_read_as_typed_with_a_picture_that_the_actor_does_not_mention() {
    let items = read(&as_folder(&TempDir::new().unwrap(), &outbox(&[]))).unwrap();
    let Record::Profile(profile) = &items[0].record else { panic!("a profile") };
    assert_eq!(items[0].source_id.as_str(), "wren@old.example");
    assert_eq!((profile.bio.as_str(), profile.fields[0].value.as_str()), ("Fictional", "https://wren.example/"));
    assert!(profile.locked && profile.avatar.is_some() && profile.header.is_none());
}

#[test]
fn the_audience_is_never_read_wider_than_it_was() {
    let followers = format!("{ACTOR}/followers");
    let cases = [
        (json!({ "to": "as:Public" }), Visibility::Public),
        (json!({ "to": [followers], "cc": [PUBLIC] }), Visibility::Unlisted),
        (json!({ "to": [followers] }), Visibility::Followers),
        (json!({ "to": ["https://b.example/users/bo/followers"] }), Visibility::Direct),
        (json!({ "to": [], "cc": [followers] }), Visibility::Direct),
        (json!({ "to": null }), Visibility::Restricted),
        (json!({ "localOnly": true }), Visibility::Restricted),
        (json!({ "to": ["https://old.example/#Public", followers] }), Visibility::Restricted),
    ];
    for (addressing, wanted) in cases {
        assert_eq!(posts(&[create(1, addressing.clone())])[0].visibility, wanted, "{addressing}");
    }
}

#[test]
fn replies_polls_and_languages_are_read() {
    let read = posts(&[
        create(1, json!({ "inReplyTo": format!("{ACTOR}/statuses/0"), "contentMap": { "zhCn": "x" } })),
        create(2, json!({ "inReplyTo": format!("{ACTOR}ette/statuses/0") })),
        create(
            3,
            json!({ "type": "Question", "anyOf": [{ "name": "Tea", "replies": { "totalItems": 2 } }], "votersCount": 2 }),
        ),
    ]);
    assert!(matches!((&read[0].reply, &read[1].reply), (Some(Reply::Own { .. }), Some(Reply::Other { .. }))));
    assert_eq!(read[0].language.as_deref(), Some("zhCn"));
    assert_eq!(
        read[2].poll,
        Some(Poll { options: vec![PollOption { title: "Tea".into(), votes: Some(2) }], voters: Some(2) })
    );
}

#[test]
fn files_that_are_empty_absent_or_outside_the_archive_are_missing() {
    let scratch = TempDir::new().unwrap();
    let outside = scratch.path().join("outside.png");
    fs::write(&outside, "private").unwrap();
    let urls = [
        "/media_attachments/empty.png",
        "/media_attachments/no.png",
        "../outside.png",
        outside.to_str().unwrap(),
        "link.png",
    ];
    let folder =
        as_folder(&scratch, &outbox(&[create(1, json!({ "attachment": urls.map(|url| json!({ "url": url })) }))]));
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, folder.join("link.png")).unwrap();
    let items = read(&folder).unwrap();
    let missing = items[1]
        .record
        .attachments()
        .into_iter()
        .filter(|(_, file)| matches!(file.location, MediaLocation::Missing { .. }));
    assert_eq!(missing.count(), urls.len());
}

#[test]
fn repeated_keys_and_a_byte_order_mark_are_read() {
    let text = format!(
        "\u{feff}{{\"@context\":1,\"@context\":2,\"orderedItems\":[],\"orderedItems\":[{}]}}",
        create(1, json!({}))
    );
    let items = read(&as_folder(&TempDir::new().unwrap(), &entries(&text))).unwrap();
    assert_eq!(items[1].record.plain_text(), "Hello");
}

#[test]
fn a_broken_record_costs_only_itself() {
    let broken = [
        create(1, json!({ "published": "yesterday" })),
        create(2, json!({ "attributedTo": "https://b.example/users/bo" })),
        create(3, json!({ "content": "<div>".repeat(200) })),
        create(4, json!({ "content": "x".repeat(5 << 20) })),
        json!(7),
        create(5, json!({})),
    ];
    let items = read(&as_folder(&TempDir::new().unwrap(), &outbox(&broken))).unwrap();
    let reasons: Vec<&str> = (items.iter())
        .filter_map(
            |item| if let Record::Unreadable { reason, .. } = &item.record { Some(reason.as_str()) } else { None },
        )
        .collect();
    for (reason, wanted) in reasons.iter().zip(["no date", "another author", "128 levels", "4 MiB", "no id"]) {
        assert!(reason.contains(wanted), "{reason}");
    }
    assert_eq!((reasons.len(), items[6].record.plain_text().as_str()), (5, "Hello"));
}

#[test]
fn what_is_not_a_whole_archive_is_named_for_what_it_is() {
    let scratch = TempDir::new().unwrap();
    let zip = as_zip(&scratch, "", &outbox(&[]));
    let whole = fs::read(&zip).unwrap();
    let with_content = |content: &[u8]| {
        fs::write(&zip, content).unwrap();
        read(&zip).unwrap_err()
    };
    assert!(matches!(with_content(&whole[..whole.len() / 2]), Error::DamagedZip(_)));
    assert!(matches!(with_content(b"\x1f\x8b\x08"), Error::Tar(_)));
    assert!(matches!(with_content(b"A shopping list"), Error::NotAnArchive(_)));
    assert!(matches!(read(&scratch.path().join("absent")), Err(Error::Open { .. })));
    assert!(matches!(read(&as_zip(&scratch, "", &entries("{\"orderedItems\":[{"))), Err(Error::Truncated { .. })));
    assert!(matches!(read(&as_zip(&scratch, "", &entries("{\"posts\":[]}"))), Err(Error::Damaged { .. })));
    assert!(matches!(read(&as_zip(&scratch, "", &outbox(&[])[1..].to_vec())), Err(Error::NoActor)));
}

fn any_json() -> impl Strategy<Value = Value> {
    let keys = [
        "id",
        "type",
        "object",
        "to",
        "published",
        "url",
        "attachment",
        "oneOf",
        "content",
        "contentMap",
        "inReplyTo",
        "focalPoint",
    ];
    let words =
        prop::sample::select(vec!["Create", "Note", "Announce", "2020-01-01T00:00:00Z", PUBLIC, ACTOR, "", "<p>"]);
    let leaf = prop_oneof![Just(Value::Null), any::<i64>().prop_map(Value::from), words.prop_map(Value::from)];
    leaf.prop_recursive(4, 40, 8, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            prop::collection::vec((prop::sample::select(keys.to_vec()), inner), 0..8).prop_map(Value::from_iter),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn every_entry_becomes_one_item_that_keeps_its_json(values in prop::collection::vec(any_json(), 0..8)) {
        // Objects also go into a sound post, to reach the code behind its checks.
        let mixed = values.iter().filter(|value| value.is_object()).map(|fields| create(1, fields.clone()));
        let activities: Vec<Value> = values.iter().cloned().chain(mixed).collect();
        let items = read(&as_folder(&TempDir::new().unwrap(), &outbox(&activities))).unwrap();
        let kept: Vec<Value> = items[1..items.len() - 1].iter().map(|item| serde_json::from_str(&item.raw).unwrap()).collect();
        prop_assert_eq!(kept, activities);
    }
}
