//! One record of JSON, in each dialect that Rehome reads.

use rehome_files::dialects::{filters, misskey, pixelfed};
use rehome_model::activity_streams::{self as streams, Actor, on_the_web};
use rehome_model::text::Document;
use rehome_model::{Handle, Item, Record, Visibility};
use serde_json::{Value, json};

use crate::fitting::assert_fits;
use crate::readers::{assert_inert, holds_in_order};

/// Any activity gives an item that keeps its JSON, and is open to strangers only if it says so.
pub fn activity_streams(input: &[u8]) {
    let raw = String::from_utf8_lossy(input).into_owned();
    let json: Value = serde_json::from_str(&raw).unwrap_or_default();
    let actor = Actor::read(&json!({ "id": "https://old.example/wren", "preferredUsername": "wren" })).unwrap();
    let (archived, served) =
        (actor.outbox_item(raw.clone(), &on_the_web), actor.served_item(&json, &json, raw.clone()));
    for item in [&archived, &served] {
        if item.record.as_post().is_some_and(|post| post.visibility <= Visibility::Unlisted) {
            let said = json.to_string().to_lowercase();
            assert!(said.contains("public\"") || said.contains("\"unlisted\""));
        }
        assert_whole(item, &raw);
    }
    assert!(served.record.as_post().is_none() || actor.is_home_of(served.source_id.as_str()));
    assert_whole(&streams::account_item(raw.clone(), Record::Block), &raw);
    assert_whole(&streams::post_reference_item(raw.clone(), Record::Bookmark), &raw);
    assert_storable(&Record::Profile(Box::new(streams::profile(&json, &on_the_web))));
    let _ = (actor.event(&json), Actor::read(&json), streams::object_to_fetch(&json));
}

/// The same for Misskey's notes, Pixelfed's statuses and Mastodon's filters.
pub fn dialects(input: &[u8]) {
    let raw = String::from_utf8_lossy(input).into_owned();
    let json: Value = serde_json::from_str(&raw).unwrap_or_default();
    let note = misskey::item(raw.clone(), Handle::parse("wren@old.example").as_ref(), &on_the_web);
    let status = pixelfed::item(raw.clone(), &on_the_web);
    for (item, audiences, local_mark) in [
        (&note, ["public", "home", "followers"], "localOnly"),
        (&status, ["public", "unlisted", "private"], "local_only"),
    ] {
        if let Some(post) = item.record.as_post().filter(|post| post.visibility.is_publishable()) {
            let stated = audiences.iter().position(|word| json["visibility"] == *word).unwrap();
            assert!(post.visibility >= Visibility::ALL[stated] && json[local_mark] != true);
        }
        assert_whole(item, &raw);
    }
    let filters = filters::items(&json);
    assert_eq!(filters.as_ref().map(Vec::len), json["custom_filters"].as_array().map(Vec::len));
    filters.iter().flatten().for_each(|item| assert_storable(&item.record));
    let _ = (misskey::is_note(&json), pixelfed::is_status(&json), pixelfed::is_account(&json));
    let _ = (pixelfed::owner(&json), pixelfed::profile(&json, &on_the_web));
}

/// Misskey's markup gives only formatting and web links, and loses no letter that is not markup.
pub fn mfm(input: &[u8]) {
    let text = String::from_utf8_lossy(input);
    let note = json!({ "id": "1", "createdAt": "2023-09-01T10:00:00Z", "visibility": "public", "text": text });
    let item = misskey::item(note.to_string(), Handle::parse("wren@old.example").as_ref(), &on_the_web);
    let html = &item.record.as_post().unwrap_or_else(|| panic!("{:?}", item.record)).html;
    assert_inert(html);
    // Misskey itself shows neither an address that has a label nor the language of a block of code.
    if !text.contains("](") && !text.contains("```") {
        let letters: String = text.chars().filter(|c| !c.is_ascii() && c.is_alphabetic()).collect();
        assert!(holds_in_order(&Document::parse(html).plain_text(), &letters), "{html:?}");
    }
}

fn assert_whole(item: &Item, raw: &str) {
    assert_eq!(item.raw, raw);
    assert_storable(&item.record);
    item.record.as_post().into_iter().for_each(assert_fits);
}

/// The vault keeps a record as JSON, so one that does not read back would be lost there.
pub(crate) fn assert_storable(record: &Record) {
    let stored = serde_json::to_string(record).unwrap();
    let read: Record = serde_json::from_str(&stored).unwrap_or_else(|error| panic!("{error}: {stored}"));
    assert_eq!((read.kind(), read.plain_text()), (record.kind(), record.plain_text()));
}
