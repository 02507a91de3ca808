//! Misskey's notes.

use proptest::prelude::*;
use rehome_files::dialects::misskey::{is_note, item};
use rehome_model::activity_streams::on_the_web;
use rehome_model::*;
use serde_json::{Value, json};

use crate::{any_fields, nowhere, post_of, seeded, with};

fn note(extra: Value) -> Value {
    let note = json!({
        "id": "9k2a", "text": "Tea", "createdAt": "2023-09-01T10:00:00.123Z", "fileIds": [], "files": [],
        "replyId": null, "renoteId": null, "poll": null, "cw": null, "visibility": "public",
        "visibleUserIds": [], "localOnly": false, "reactionAcceptance": null,
    });
    with(note, extra)
}

fn read(extra: Value) -> Item {
    item(note(extra).to_string(), Handle::parse("wren@old.example").as_ref(), &on_the_web)
}

pub fn post(extra: Value) -> Post {
    post_of(&read(extra))
}

pub fn ownerless(extra: Value) -> Item {
    item(note(extra).to_string(), None, &nowhere)
}

#[test]
fn a_note_is_told_from_other_records() {
    assert!(is_note(&note(json!({}))));
    let favourite = json!({ "id": "9f", "createdAt": "2023-09-01T10:00:00Z", "note": note(json!({})) });
    let status = json!({ "id": "1", "created_at": "2023-09-01T10:00:00Z", "visibility": "public", "content": "" });
    assert_eq!([favourite, status, json!("9k2a")].map(|it| is_note(&it)), [false; 3]);
}

#[test]
fn notes_are_named_by_address_where_the_owner_is_known() {
    let links = json!({ "replyId": "9k1p", "renoteId": "9k0q" });
    for (item, start) in [(read(links.clone()), "https://old.example/notes/"), (ownerless(links), "urn:misskey:note:")]
    {
        let post = post_of(&item);
        assert_eq!(item.source_id.as_str(), format!("{start}9k2a"));
        assert_eq!(post.url.is_some(), start.starts_with("https"));
        assert_eq!(post.aliases, ["urn:misskey:note:9k2a"]);
        assert_eq!(post.reply, Some(Reply::Other { url: format!("{start}9k1p") }));
        assert_eq!(post.quote, Some(format!("{start}9k0q")));
        assert_eq!(post.published.to_string(), "2023-09-01T10:00:00.123Z");
    }
}

#[test]
fn an_audience_is_never_wider_than_the_notes() {
    use Visibility::*;
    for (stated, wanted) in [
        (json!({}), Public),
        (json!({ "visibility": "home" }), Unlisted),
        (json!({ "visibility": "followers" }), Followers),
        (json!({ "visibility": "specified", "localOnly": true }), Direct),
        (json!({ "localOnly": true }), Restricted),
        (json!({ "localOnly": "yes" }), Restricted),
        (json!({ "channelId": "9c" }), Restricted),
        (json!({ "visibility": "hidden" }), Restricted),
        (json!({ "visibility": null }), Restricted),
    ] {
        assert_eq!(post(stated.clone()).visibility, wanted, "{stated}");
    }
}

#[test]
fn a_renote_is_a_boost_unless_it_adds_something() {
    let renote = |extra| read(with(json!({ "text": null, "renoteId": "9k0q" }), extra));
    let (boost, uri) = (renote(json!({})), "https://old.example/notes/9k0q".to_owned());
    assert_eq!(boost.source_id.as_str(), uri);
    assert_eq!(boost.record, Record::Boost(PostRef { uri, published: "2023-09-01T10:00:00.123Z".parse().ok() }));
    for added in [
        json!({ "text": "Look" }),
        json!({ "cw": "" }),
        json!({ "fileIds": ["9f"] }),
        json!({ "poll": { "choices": ["a", "b"] } }),
        json!({ "replyId": "9k1p" }),
    ] {
        assert!(post_of(&renote(added)).quote.is_some());
    }
}

#[test]
fn every_file_is_accounted_for() {
    let url = "https://files.old.example/a.webp";
    let file =
        json!({ "id": "9a", "type": "image/webp", "url": url, "size": 1234, "comment": "A cup", "isSensitive": true });
    let files = json!({ "fileIds": ["9a", "9gone"], "files": [file] });
    let post = post(files.clone());
    let (location, description) = (MediaLocation::Web { url: url.into() }, Some("A cup".into()));
    assert_eq!(
        post.attachments[0],
        Attachment { location, kind: MediaKind::Image, description, focus: None, bytes: 1234 }
    );
    assert_eq!(post.attachments[1].location, MediaLocation::Missing { reference: "9gone".into() });
    assert_eq!((post.attachments.len(), post.sensitive), (2, true));
    assert_eq!(post_of(&ownerless(files)).attachments[0].location, MediaLocation::Missing { reference: url.into() });
}

#[test]
fn a_poll_reads_the_same_from_an_export_and_from_the_api() {
    let options =
        [("Green", 3), ("Black", 0)].map(|(title, votes)| PollOption { title: title.into(), votes: Some(votes) });
    for poll in [
        json!({ "choices": ["Green", "Black"], "votes": [3, 0], "multiple": false }),
        json!({ "choices": [{ "text": "Green", "votes": 3 }, { "text": "Black", "votes": 0 }] }),
    ] {
        assert_eq!(post(json!({ "poll": poll })).poll, Some(Poll { options: options.to_vec(), voters: None }));
    }
}

#[test]
fn what_was_hidden_stays_behind_a_warning() {
    for (cw, text, warning, html) in [
        (json!(null), "Tea", None, "<p>Tea</p>"),
        (json!("$[x2 Food] & <drink>"), "Tea", Some("Food & <drink>"), "<p>Tea</p>"),
        (json!(""), "Tea", Some("Hidden text"), "<p>Tea</p>"),
        (json!(null), "It was $[blur the cook]", Some("Hidden text"), "<p>It was the cook</p>"),
        (json!(null), "$[blur the cook", Some("Hidden text"), "<p>$[blur the cook</p>"),
        (json!("Ending"), "$[blur the cook]", Some("Ending"), "<p>the cook</p>"),
        (json!("$[blur The cook]"), "Tea", Some("Hidden text"), "<p>The cook</p><p>Tea</p>"),
    ] {
        let post = post(json!({ "cw": cw, "text": text }));
        assert_eq!((post.warning.as_deref(), post.html.as_str()), (warning, html));
    }
}

#[test]
fn a_broken_note_says_what_it_lacks() {
    for (item, wanted) in [
        (read(json!({ "id": "../x" })), "no id"),
        (read(json!({ "createdAt": "yesterday" })), "no date"),
        (read(json!({ "text": ["Tea"] })), "not stored as text"),
        (item("{\"id\":".to_owned(), None, &nowhere), "EOF"),
    ] {
        assert!(
            matches!(&item.record, Record::Unreadable { kind: Kind::Post, reason } if reason.contains(wanted)),
            "{item:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_note_keeps_its_json_and_is_publishable_only_if_it_says_so(noise in any_fields(
        "id text cw visibility localOnly files fileIds url type size poll choices votes replyId renoteId",
        "public home followers specified 9a image/png https://old.example/a",
    )) {
        let (note, item) = (note(noise.clone()), read(noise));
        prop_assert_eq!(&item.raw, &note.to_string());
        if item.record.as_post().is_some_and(|post| post.visibility.is_publishable()) {
            prop_assert!(["public", "home", "followers"].iter().any(|it| note["visibility"] == *it));
            prop_assert!([json!(false), json!(0), Value::Null].contains(&note["localOnly"]));
        }
    }
}
