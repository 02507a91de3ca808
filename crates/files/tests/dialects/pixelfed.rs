//! Pixelfed's exports, and dumps from the Mastodon API.

use proptest::prelude::*;
use rehome_files::dialects::pixelfed::{is_account, is_status, item, owner, profile};
use rehome_model::activity_streams::on_the_web;
use rehome_model::*;
use serde_json::{Value, json};

use crate::{any_fields, post_of, seeded, with};

const ADDRESS: &str = "https://pix.example/p/wren/502";

fn account(extra: Value) -> Value {
    let account = json!({
        "id": "7", "username": "wren", "acct": "wren", "display_name": "Wren", "discoverable": true, "locked": false,
        "note": "Birds\n&amp; tea", "note_text": "Birds\n&amp; tea", "url": "https://pix.example/wren",
        "avatar": "https://pix.example/storage/avatars/7/a.jpg?v=2", "website": "https://wren.example",
    });
    with(account, extra)
}

fn mastodon_status(extra: Value) -> Value {
    let status = json!({
        "id": "502", "uri": ADDRESS, "url": ADDRESS, "in_reply_to_id": null, "in_reply_to_account_id": null,
        "reblog": null, "content": "Dawn", "created_at": "2024-05-01T10:00:00.000Z", "emojis": [], "sensitive": false,
        "spoiler_text": "", "visibility": "public", "media_attachments": [], "account": account(json!({})), "poll": null,
    });
    with(status, extra)
}

fn status(extra: Value) -> Value {
    with(mastodon_status(json!({ "_v": 1, "pf_type": "photo" })), extra)
}

fn read(status: Value) -> Item {
    item(status.to_string(), &on_the_web)
}

fn post(extra: Value) -> Post {
    post_of(&read(status(extra)))
}

fn actor() -> Value {
    json!({
        "id": "https://pix.example/users/wren", "type": "Person", "preferredUsername": "wren", "name": "Wren",
        "summary": "Birds\nand tea", "manuallyApprovesFollowers": true,
        "icon": { "type": "Image", "url": "https://pix.example/storage/avatars/default.jpg" },
    })
}

fn early_note() -> Value {
    json!({
        "id": ADDRESS, "atomUri": ADDRESS, "type": "Note", "content": "For your eyes only",
        "published": "2021-05-01T10:00:00+00:00", "attributedTo": "https://pix.example/users/wren",
        "to": ["https://www.w3.org/ns/activitystreams#Public"],
        "attachment": [{ "type": "Document", "mediaType": "image/jpeg", "url": "https://pix.example/a.jpg" }],
    })
}

#[test]
fn statuses_and_accounts_are_told_apart_and_name_their_owner() {
    let wren = Handle::parse("wren@pix.example");
    for (record, wanted) in [
        (status(json!({})), (true, false, wren.clone())),
        (early_note(), (true, false, wren.clone())),
        (account(json!({})), (false, true, wren.clone())),
        (actor(), (false, true, wren)),
        (with(early_note(), json!({ "atomUri": "https://old.example/users/wren/statuses/1" })), (false, false, None)),
        (json!("https://pix.example/wren"), (false, false, None)),
    ] {
        assert_eq!((is_status(&record), is_account(&record), owner(&record)), wanted, "{record}");
    }
}

#[test]
fn a_photo_keeps_its_details() {
    let url = "https://pix.example/storage/m/a.jpg";
    let centre = json!({ "focus": { "x": 0, "y": 0 } });
    let file =
        json!({ "id": "9", "type": "Image", "url": url, "description": "A heron", "is_nsfw": 1, "meta": centre });
    let extra = json!({ "media_attachments": [file], "content": "Dawn\nmist", "spoiler_text": "Fish", "pinned": true });
    let item = read(status(extra));
    let (location, bytes) = on_the_web(url, MediaKind::Image);
    let wanted = Post {
        url: Some(ADDRESS.into()),
        aliases: vec!["https://pix.example/api/v1/statuses/502".into()],
        warning: Some("Fish".into()),
        sensitive: true,
        pinned: true,
        attachments: vec![Attachment {
            location,
            kind: MediaKind::Image,
            description: Some("A heron".into()),
            focus: None,
            bytes,
        }],
        ..Post::new("2024-05-01T10:00:00Z".parse().unwrap(), Visibility::Public, "Dawn<br>mist")
    };
    assert_eq!((item.source_id.as_str(), post_of(&item)), (ADDRESS, wanted));
    assert_eq!(post(json!({ "content": "Dawn<br />\nmist" })).html, "Dawn<br />\nmist");
}

#[test]
fn an_audience_is_never_wider_than_the_server_showed_it() {
    use Visibility::*;
    let words = ["public", "unlisted", "private", "direct", "draft", "archived", "group", "local"];
    let wanted = [Public, Unlisted, Followers, Direct, Restricted, Restricted, Restricted, Restricted];
    assert_eq!(words.map(|word| post(json!({ "visibility": word })).visibility), wanted);
    assert_eq!(post(json!({ "local_only": true })).visibility, Restricted);

    let locked = json!({ "account": account(json!({ "locked": true })) });
    assert_eq!(post(locked.clone()).visibility, Followers);
    assert_eq!(post_of(&read(mastodon_status(locked))).visibility, Public);
}

#[test]
fn the_early_export_is_kept_but_its_claim_to_be_public_is_not_believed() {
    let item = read(early_note());
    let post = post_of(&item);
    assert_eq!((item.source_id.as_str(), post.visibility), (ADDRESS, Visibility::Restricted));
    assert_eq!((post.html.as_str(), post.attachments.len()), ("For your eyes only", 1));
}

#[test]
fn a_reply_to_oneself_names_an_alias_of_its_parent() {
    let reply = |parent, author| post(json!({ "in_reply_to_id": parent, "in_reply_to_account_id": author })).reply;
    let own = Some(Reply::Own { address: post(json!({ "id": "501" })).aliases.remove(0) });
    assert_eq!(reply(json!("501"), json!("7")), own);
    assert_eq!(reply(json!(501), json!(7)), own);
    assert_eq!(reply(json!("501"), json!("8")), Some(Reply::Unlocated { reference: "501".into() }));
    assert_eq!(reply(json!(""), json!("")), None);
}

#[test]
fn boosts_quotes_and_polls_are_read() {
    let theirs = json!({ "uri": "https://b.example/1", "url": "https://b.example/@bo/1" });
    let boost = read(mastodon_status(json!({ "reblog": theirs })));
    assert_eq!((boost.record.kind(), boost.source_id.as_str()), (Kind::Boost, "https://b.example/1"));
    let gone = read(status(json!({ "pf_type": "share" })));
    assert!(matches!(gone.record, Record::Unreadable { kind: Kind::Boost, .. }), "{gone:?}");

    for quote in [json!({ "state": "accepted", "quoted_status": theirs }), theirs] {
        assert_eq!(post(json!({ "quote": quote })).quote.as_deref(), Some("https://b.example/1"));
    }
    let poll = post(json!({ "poll": { "voters_count": 2, "options": [{ "title": "Heron", "votes_count": 1 }] } })).poll;
    assert_eq!(
        poll,
        Some(Poll { options: vec![PollOption { title: "Heron".into(), votes: Some(1) }], voters: Some(2) })
    );
}

#[test]
fn a_profile_is_read_from_either_form() {
    let exported = Profile { name: "Wren".into(), bio: "Birds\nand tea".into(), locked: true, ..Profile::default() };
    assert_eq!(profile(&actor(), &on_the_web), Some(exported));

    let embedded = profile(&account(json!({})), &on_the_web).unwrap();
    assert_eq!((embedded.bio.as_str(), embedded.discoverable), ("Birds\n& tea", false));
    assert_eq!(embedded.picture_url(0), Some("https://pix.example/storage/avatars/7/a.jpg?v=2"));
    assert_eq!(embedded.fields, [ProfileField { name: "Website".into(), value: "https://wren.example".into() }]);
    assert_eq!(profile(&status(json!({})), &on_the_web), None);
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_status_keeps_its_json_and_is_publishable_only_if_it_says_so(noise in any_fields(
        "id uri url content visibility local_only account acct reblog media_attachments meta poll options type atomUri",
        "public unlisted private direct Note Person wren https://pix.example/p/wren/1",
    )) {
        prop_assert_eq!(profile(&noise, &on_the_web).is_some(), is_account(&noise));
        let status = status(noise);
        let item = read(status.clone());
        prop_assert_eq!(&item.raw, &status.to_string());
        if item.record.as_post().is_some_and(|post| post.visibility.is_publishable()) {
            prop_assert!(["public", "unlisted", "private"].iter().any(|it| status["visibility"] == *it));
            prop_assert!([json!(false), json!(0), Value::Null].contains(&status["local_only"]));
        }
    }
}
