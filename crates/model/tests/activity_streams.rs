//! ActivityStreams as LOLA servers and archives write it.
#![allow(clippy::unwrap_used, clippy::panic)]

#[allow(dead_code, reason = "this file needs only the seed")]
mod support;

use proptest::prelude::*;
use rehome_model::activity_streams::{Actor, account_item, object_to_fetch};
use rehome_model::*;
use serde_json::{Value, json};

const ME: &str = "https://old.example/people/7";
const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";

fn actor() -> Actor {
    Actor::read(&json!({ "type": "Person", "id": ME, "followers": "https://old.example/fans/7" })).unwrap()
}

fn note(extra: Value) -> Value {
    let mut note = json!({ "type": "Note", "id": "https://old.example/n/1", "published": "2020-01-01T00:00:00Z", "content": "Hi" });
    note.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    note
}

fn record(object: &Value, activity: &Value) -> Record {
    actor().served_item(object, activity, object.to_string()).record
}

fn post(extra: Value) -> Post {
    record(&note(extra), &Value::Null).as_post().unwrap().clone()
}

#[test]
fn an_audience_is_the_narrowest_that_the_object_states() {
    use Visibility::*;
    let fans = "https://old.example/fans/7";
    for (stated, wanted) in [
        (json!({ "to": "as:Public" }), Public),
        (json!({ "to": [{ "id": "Public" }] }), Public),
        (json!({ "to": fans, "cc": PUBLIC }), Unlisted),
        (json!({ "to": [fans] }), Followers),
        (json!({ "to": "https://earlier.example/followers" }), Direct),
        (json!({ "cc": fans }), Restricted),
        (json!({ "audience": "https://old.example/groups/1" }), Restricted),
        (json!({}), Restricted),
        (json!({ "visibility": "followers-only" }), Followers),
        (json!({ "visibility": "private" }), Restricted),
        (json!({ "visibility": "circle", "to": PUBLIC }), Restricted),
        (json!({ "visibility": "public", "to": fans }), Followers),
    ] {
        assert_eq!(post(stated.clone()).visibility, wanted, "{stated}");
    }
    let public_create = json!({ "type": "Create", "to": PUBLIC });
    let within = |extra| record(&note(extra), &public_create).as_post().unwrap().visibility;
    assert_eq!(
        [json!({}), json!({ "visibility": "private" }), json!({ "bto": fans })].map(within),
        [Public, Restricted, Restricted]
    );
}

#[test]
fn nobody_elses_post_becomes_ones_own() {
    for (extra, wanted) in [
        (json!({ "attributedTo": "https://old.example/people/70" }), "another author"),
        (json!({ "actor": [{ "id": "https://other.example/people/7" }] }), "another author"),
        (json!({ "attributedTo": ME, "id": "https://old.example.other.example/n/1" }), "another server"),
        (json!({ "attributedTo": ME, "id": "https://old.example:8443/n/1" }), "another server"),
    ] {
        let read = record(&note(extra), &Value::Null);
        assert!(matches!(&read, Record::Unreadable { reason, .. } if reason.contains(wanted)), "{read:?}");
    }
}

#[test]
fn other_bodies_and_files_are_read() {
    let text = |extra| text::Document::of_post(&post(extra)).to_html();
    assert_eq!(text(json!({ "mediaType": "text/markdown", "content": "*a*" })), "<p><em>a</em></p>");
    assert!(
        text(json!({ "mediaType": "text/plain; charset=utf-8", "content": "a <b>\nc" })).contains("a &lt;b&gt;<br>c")
    );

    let links = json!([{ "href": "https://old.example/w/1", "mediaType": "text/html" }, { "href": "https://old.example/1.mp4", "mediaType": "video/mp4" }]);
    let video = post(json!({ "type": "Video", "name": "Tide", "url": links }));
    assert_eq!((video.url.as_deref(), video.title.as_deref()), (Some("https://old.example/w/1"), Some("Tide")));
    let file = (video.attachments[0].kind, &video.attachments[0].location);
    assert_eq!(file, (MediaKind::Video, &MediaLocation::Web { url: "https://old.example/1.mp4".into() }));
    assert_eq!(post(json!({ "attachment": { "type": "Link", "href": "https://news.example/" } })).attachments, []);
}

#[test]
fn each_activity_has_its_effect() {
    let effect = |activity: Value| match actor().event(&activity).map(|event| event.effect) {
        Some(Effect::Sets(item)) => format!("sets {} {}", item.record.kind(), item.source_id),
        Some(Effect::Clears(kind, id)) => format!("clears {kind} {id}"),
        Some(Effect::Deletes(id)) => format!("deletes {id}"),
        Some(Effect::Undoes(id)) => format!("undoes {id}"),
        None => "nothing".to_owned(),
    };
    let (bo, own) = ("https://b.example/bo", "https://old.example/n/1");
    for (activity, wanted) in [
        (json!({ "type": ["Create", "Copy"], "object": [note(json!({}))] }), format!("sets post {own}")),
        (note(json!({})), format!("sets post {own}")),
        (json!({ "type": "Ignore", "object": bo }), format!("sets mute {bo}")),
        (json!({ "type": "Delete", "object": { "type": "Tombstone", "id": own } }), format!("deletes {own}")),
        (json!({ "type": "Create", "object": { "type": "Tombstone", "id": own } }), format!("deletes {own}")),
        (json!({ "type": "Undo", "object": { "type": "Block", "object": bo } }), format!("clears block {bo}")),
        (json!({ "type": "Undo", "object": { "type": "Create", "object": own } }), format!("deletes {own}")),
        (json!({ "type": "Undo", "object": "https://old.example/a/1" }), "undoes https://old.example/a/1".to_owned()),
        (json!({ "type": "Update", "object": { "type": "Person", "id": ME } }), "nothing".to_owned()),
        (json!({ "type": "Flag", "object": bo }), "nothing".to_owned()),
        (json!({ "type": "Travel", "id": "https://old.example/a/2" }), "sets other https://old.example/a/2".to_owned()),
    ] {
        assert_eq!(effect(activity.clone()), wanted, "{activity}");
    }
    assert_eq!(object_to_fetch(&json!({ "type": "Create", "object": own })), Some(own));
    assert_eq!(object_to_fetch(&json!({ "type": "Announce", "object": own })), None);
}

#[test]
fn an_account_is_named_by_its_handle_where_the_list_gives_one() {
    let id = |entry: Value| account_item(entry.to_string(), Record::Block).source_id.to_string();
    assert_eq!(id(json!({ "id": "https://b.example/u/1", "preferredUsername": "Bo" })), "bo@b.example");
    assert_eq!(
        id(json!({ "type": "Block", "id": "https://old.example/b/1", "object": "https://b.example/u/1" })),
        "https://b.example/u/1"
    );
}

/// An outbox entry that creates a public note, but for these fields of each.
fn archived(activity: Value, object: Value) -> Record {
    let mut create = json!({ "type": "Create", "actor": ME, "to": [PUBLIC], "object": note(object) });
    create.as_object_mut().unwrap().extend(activity.as_object().unwrap().clone());
    actor().outbox_item(create.to_string(), &activity_streams::on_the_web).record
}

#[test]
fn a_backups_narrow_audiences_are_never_published() {
    use Visibility::*;
    let (fans, list) = ("https://old.example/fans/7", "https://old.example/people/7/lists/1");
    let early_pixelfed = json!([{ "featured": { "https://pixelfed.org/ns#featured": { "@type": "@id" } } }]);
    for (activity, object, wanted) in [
        (json!({ "directMessage": false }), json!({ "to": [PUBLIC] }), Public),
        (json!({}), json!({ "to": ["https://old.example/#Public"], "cc": [fans] }), Restricted),
        (json!({}), json!({ "to": [], "listMessage": list }), Restricted),
        (json!({ "listMessage": list }), json!({ "to": [fans] }), Restricted),
        (json!({ "directMessage": true }), json!({ "to": [fans] }), Direct),
        (json!({}), json!({ "type": "ChatMessage" }), Direct),
        (json!({}), json!({ "@context": early_pixelfed, "to": [PUBLIC] }), Restricted),
    ] {
        assert_eq!(archived(activity, object.clone()).as_post().unwrap().visibility, wanted, "{object}");
    }
}

#[test]
fn a_vote_and_a_bare_address_are_not_posts() {
    let vote = json!({ "content": null, "name": "Tea", "inReplyTo": "https://b.example/poll", "to": [] });
    assert_eq!(archived(json!({}), vote), Record::Other("Answer".into()));
    let bare = archived(json!({ "object": "https://old.example/n/1" }), json!({}));
    assert!(matches!(&bare, Record::Unreadable { reason, .. } if reason.contains("not the post itself")), "{bare:?}");
}

#[test]
fn a_thread_from_the_days_of_ostatus_is_joined_by_its_tag_ids() {
    let tag = "tag:old.example,2017-04-01:objectId=5:objectType=Status";
    assert_eq!(post(json!({ "atomUri": tag })).aliases, [tag]);
    assert_eq!(post(json!({ "atomUri": "https://old.example/n/1" })).aliases, [""; 0]);
    let reply = |parent: Value| post(json!({ "inReplyTo": parent, "inReplyToAtomUri": tag })).reply;
    assert_eq!(reply(Value::Null), Some(Reply::Other { url: tag.into() }));
    assert_eq!(reply(json!("https://b.example/1")), Some(Reply::Other { url: "https://b.example/1".into() }));
}

#[test]
fn other_servers_quotes_and_voters_are_read() {
    for key in ["quote", "quoteUri", "quoteUrl", "_misskey_quote"] {
        assert_eq!(post(json!({ key: "https://b.example/1" })).quote.as_deref(), Some("https://b.example/1"));
    }
    let poll = json!({ "type": "Question", "anyOf": [{ "name": "Tea" }], "voters": ["https://b.example/bo", ME] });
    assert_eq!(post(poll).poll.unwrap().voters, Some(2));
}

fn any_json() -> impl Strategy<Value = Value> {
    let words = prop::sample::select(vec![
        "Note",
        "Create",
        "Undo",
        "Update",
        "Like",
        "Image",
        "Link",
        ME,
        PUBLIC,
        "https://old.example/n/1",
        "2020-01-01T00:00:00Z",
        "",
        "x",
    ]);
    let keys = prop::sample::select(vec![
        "type",
        "id",
        "object",
        "actor",
        "to",
        "cc",
        "published",
        "content",
        "url",
        "href",
        "attachment",
        "previously",
        "oneOf",
        "visibility",
    ]);
    let leaf =
        prop_oneof![8 => words.prop_map(Value::from), 1 => any::<i64>().prop_map(Value::from), 1 => Just(Value::Null)];
    leaf.prop_recursive(4, 60, 9, move |inner| {
        prop_oneof![
            1 => prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
            4 => prop::collection::vec((keys.clone(), inner), 0..9).prop_map(Value::from_iter),
        ]
    })
}

/// The same document with each single value in a list of its own.
fn in_lists(document: &Value) -> Value {
    let listed = |(key, value): (&String, &Value)| match value {
        Value::Array(_) | Value::Null => (key.clone(), value.clone()),
        _ if ["id", "content", "visibility"].contains(&key.as_str()) => (key.clone(), value.clone()),
        _ => (key.clone(), json!([value])),
    };
    document.as_object().unwrap().iter().map(listed).collect()
}

proptest! {
    #![proptest_config(support::seeded(256))]

    #[test]
    fn anything_reads_without_panic_and_is_public_only_if_it_says_so(noise in any_json(), wrapper in any_json()) {
        let _ = (actor().event(&noise), account_item(noise.to_string(), Record::Follower));
        let object = note(if noise.is_object() { noise } else { json!({}) });
        if record(&object, &wrapper).as_post().is_some_and(|post| post.visibility <= Visibility::Unlisted) {
            prop_assert!(object.to_string().contains(PUBLIC) || wrapper.to_string().contains(PUBLIC));
        }
    }

    #[test]
    fn one_value_reads_as_a_list_of_one(noise in any_json().prop_filter("an object", Value::is_object)) {
        let object = note(noise);
        prop_assert_eq!(record(&object, &Value::Null), record(&in_lists(&object), &Value::Null));
    }
}
