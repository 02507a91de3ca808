//! What Rehome adds to an archive in Mastodon's format, so that reading it back loses nothing.
//!
//! Other programs ignore all of it. It is as untrusted as the rest: it can never change a post's
//! audience, nor name a file.

use rehome_messages::phrase;
use rehome_model::{Item, Kind, Post, Profile, Record, SourceId};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// The document that holds every item but the profile, the posts and the boosts.
pub(crate) const FILE: &str = "rehome.json";
pub(crate) const FORMAT_KEY: &str = "rehome_archive_format";
/// It covers the JSON of [`Record`], and the properties below.
pub(crate) const FORMAT: u64 = 1;

/// On a post or the actor: the model's fields that the standard properties do not give back exactly.
pub(crate) const EXACT: &str = "rehome:exact";
const OF_POST: &[&str] = &[
    "url",
    "aliases",
    "previously",
    "title",
    "html",
    "warning",
    "language",
    "reply",
    "quote",
    "poll",
    "custom_emoji",
    "pinned",
];
const OF_PROFILE: &[&str] = &["name", "bio", "fields"];

/// The author of posts that came from files which did not say whose they were.
pub(crate) const NAMELESS_ACTOR: &str = "https://unknown.invalid/users/unknown";

pub(crate) fn nameless_actor() -> Value {
    json!({ "id": NAMELESS_ACTOR, "type": "Person" })
}

/// One entry of [`FILE`].
#[derive(Serialize, Deserialize)]
pub(crate) struct Entry {
    pub source_id: SourceId,
    pub record: Record,
    pub raw: String,
}

pub(crate) fn item(raw: String) -> Item {
    match serde_json::from_str(&raw) {
        Ok(Entry { record: Record::Post(_) | Record::Profile(_) | Record::Unread { .. }, .. }) => {
            Item::malformed(Kind::Other, &serde::de::Error::custom(phrase!("it does not belong in rehome.json")), raw)
        }
        Ok(Entry { source_id, record, raw }) => Item::new(source_id, record, raw),
        Err(error) => Item::malformed(Kind::Other, &error, raw),
    }
}

/// The value for [`EXACT`], given what a reader makes of the post without it.
pub(crate) fn post_difference(post: &Post, as_read: &Post) -> Map<String, Value> {
    difference(&json!(post), &json!(as_read), OF_POST)
}

pub(crate) fn profile_difference(profile: &Profile, as_read: &Profile) -> Map<String, Value> {
    difference(&json!(profile), &json!(as_read), OF_PROFILE)
}

/// An exported post names itself under `previously`, for the server that imports it.
pub(crate) fn without_own_breadcrumb(mut item: Item) -> Item {
    if let Record::Post(post) = &mut item.record {
        post.previously.retain(|crumb| crumb.id != item.source_id.as_str());
    }
    item
}

pub(crate) fn restore_post(item: Item) -> Item {
    let item = without_own_breadcrumb(item);
    let Some(post) = item.record.as_post().filter(|_| item.raw.contains(EXACT)) else { return item };
    let activity: Value = serde_json::from_str(&item.raw).unwrap_or_default();
    match restored(post, &activity["object"], OF_POST) {
        Some(post) => Item::new(item.source_id, Record::Post(Box::new(post)), item.raw),
        None => item,
    }
}

pub(crate) fn restore_profile(profile: Profile, actor: &Value) -> Profile {
    restored(&profile, actor, OF_PROFILE).unwrap_or(profile)
}

fn difference(wanted: &Value, as_read: &Value, keys: &[&str]) -> Map<String, Value> {
    keys.iter().filter(|key| wanted[key] != as_read[key]).map(|key| ((*key).to_owned(), wanted[key].clone())).collect()
}

fn restored<T: Serialize + for<'de> Deserialize<'de>>(read: &T, object: &Value, keys: &[&str]) -> Option<T> {
    let exact = object[EXACT].as_object()?;
    let Value::Object(mut fields) = serde_json::to_value(read).ok()? else { return None };
    for (key, value) in exact.iter().filter(|(key, _)| keys.contains(&key.as_str())) {
        // Null stands for a field that the model leaves out when it is empty.
        if value.is_null() {
            fields.remove(key)
        } else {
            fields.insert(key.clone(), value.clone())
        };
    }
    serde_json::from_value(Value::Object(fields)).ok()
}
