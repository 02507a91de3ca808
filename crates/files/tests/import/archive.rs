//! The records in a Mastodon archive.

use std::fs;

use proptest::prelude::*;
use rehome_model::*;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::samples::*;

fn posts(activities: &[Value]) -> Vec<Post> {
    let items = read(&as_folder(&TempDir::new().unwrap(), &outbox(activities))).unwrap();
    items.iter().filter_map(|item| item.record.as_post().cloned()).collect()
}

#[test]
fn each_kind_of_item_is_read_with_its_file() {
    let picture = json!({ "url": format!("/bucket/{PICTURE}"), "mediaType": "image/png", "name": "A heron", "focalPoint": [0, 0.5] });
    let boost = json!({ "type": "Announce", "object": "https://b.example/2", "published": "2021-01-01T00:00:00Z" });
    let post = create(1, json!({ "attachment": [picture, { "type": "Link", "href": "https://b.example" }] }));
    let scratch = TempDir::new().unwrap();
    let items = read(&as_folder(&scratch, &outbox(&[post, boost]))).unwrap();
    let kinds: Vec<Kind> = items.iter().map(|item| item.record.kind()).collect();
    assert_eq!(kinds, [Kind::Profile, Kind::Post, Kind::Boost, Kind::Bookmark]);
    let [(0, file)] = items[1].record.attachments()[..] else { panic!("one file") };
    assert_eq!(
        (file.description.as_deref(), file.focus, file.bytes),
        (Some("A heron"), Some(Focus { x: 0.0, y: 0.5 }), 7)
    );
    assert_eq!(content_of(&file.location).unwrap(), b"picture");
}

#[test]
fn a_file_is_found_whatever_its_prefix_and_extension() {
    let path = "media_attachments/files/000/009/original/ab";
    for entry in [format!("{path}.png"), format!("live/public/system/{path}.png"), path.to_owned(), format!("{path}.")]
    {
        let urls = [
            format!("{path}.png"),
            format!("/{path}.png?1"),
            format!("https://cdn.example/b/{path}.png"),
            format!("/{path}"),
        ];
        let mut entries = outbox(&[create(1, json!({ "attachment": urls.clone().map(|url| json!({ "url": url })) }))]);
        entries.iter_mut().filter(|(name, _)| name == PICTURE).for_each(|(name, _)| name.clone_from(&entry));
        let scratch = TempDir::new().unwrap();
        let items = read(&as_zip(&scratch, "", &entries)).unwrap();
        assert_eq!(essence(&items[1]).2, urls.map(|_| Some(b"picture".to_vec())), "{entry}");
    }
}

#[test]
fn without_its_actor_an_outbox_still_says_whose_it_is_and_who_could_read_it() {
    let numbered = "https://old.example/ap/users/115";
    let post = |number, to: &str| {
        create(number, json!({ "attributedTo": numbered, "url": "https://old.example/@wren/1", "to": [to] }))
    };
    let posts = [post(1, &format!("{numbered}/followers")), post(2, "https://b.example/users/bo/followers")];
    let scratch = TempDir::new().unwrap();
    let import = open(&[as_zip(&scratch, "", &outbox(&posts)[1..2].to_vec())]).unwrap();
    assert_eq!(Vec::from_iter(import.owners()), [Handle::parse("wren@old.example").unwrap()]);
    assert!(import.parts()[0].remarks()[0].contains("no actor.json"));
    let audiences: Vec<_> =
        items_of(import).unwrap().iter().map(|it| it.record.as_post().unwrap().visibility).collect();
    assert_eq!(audiences, [Visibility::Followers, Visibility::Direct]);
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
    #![proptest_config(seeded(100))]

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
