//! Mastodon's `custom_filters.json`.

use proptest::prelude::*;
use rehome_files::dialects::filters::{document, items};
use rehome_model::*;
use serde_json::{Value, json};

use crate::{any_fields, seeded, with};

fn entry(extra: Value) -> Value {
    let keywords = json!([{ "keyword": "finale", "whole_word": true }, { "keyword": "結末", "whole_word": false }]);
    let entry = json!({
        "title": "Spoilers", "expires_at": "2027-01-02T03:04:05Z", "context": ["home", "public"], "action": "hide",
        "keywords_attributes": keywords, "statuses": [],
    });
    with(entry, extra)
}

fn read(entry: Value) -> Item {
    items(&json!({ "custom_filters": [entry] })).unwrap().remove(0)
}

fn filter(extra: Value) -> Filter {
    let Record::Filter(filter) = read(entry(extra)).record else { panic!("not a filter") };
    filter
}

#[test]
fn a_filter_is_written_as_mastodon_wrote_it_less_its_single_posts() {
    let read = filter(json!({ "expires_at": "2027-01-02T03:04:05.000Z", "statuses": ["https://b.example/1"] }));
    assert_eq!(read.single_posts, 1);
    assert_eq!(document(&[read]), json!({ "custom_filters": [entry(json!({}))] }));
}

#[test]
fn what_mastodon_would_refuse_is_not_written() {
    let written = |extra| document(&[filter(extra)])["custom_filters"][0].clone();
    assert_eq!(written(json!({ "action": "shout" }))["action"], "warn");
    assert_eq!(written(json!({ "context": ["tags", "home"] }))["context"], json!(["home"]));
    assert_eq!(written(json!({ "context": [] }))["context"].as_array().unwrap().len(), 5);
}

#[test]
fn an_id_tells_filters_apart_whatever_the_order_of_their_words() {
    let id = |extra| read(entry(extra)).source_id;
    let same = id(json!({}));
    assert!(same.as_str().starts_with("filter:"));
    assert_eq!(id(json!({ "keywords_attributes": [{ "keyword": "結末" }, { "keyword": "finale" }] })), same);
    for other in [json!({ "title": "Sport" }), json!({ "keywords_attributes": [] }), json!({ "context": ["thread"] })] {
        assert_ne!(id(other), same);
    }
}

#[test]
fn a_broken_filter_is_one_unreadable_item_and_another_document_is_none() {
    assert!(matches!(read(entry(json!({ "title": 7 }))).record, Record::Unreadable { kind: Kind::Filter, .. }));
    assert_eq!(items(&json!({ "custom_filters": [] })), Some(Vec::new()));
    assert_eq!(
        [json!([]), json!({ "muted": [] }), json!({ "custom_filters": "x" })].map(|it| items(&it)),
        [None, None, None]
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_entry_is_one_filter_item_that_keeps_its_json(
        noise in any_fields("title context action expires_at keywords_attributes keyword statuses", "home warn"),
    ) {
        let entry = entry(noise);
        let item = read(entry.clone());
        prop_assert_eq!((item.record.kind(), item.raw), (Kind::Filter, entry.to_string()));
    }
}
