//! Who could read an object.

use serde_json::Value;

use super::values::{each, link};
use crate::Visibility;

const PUBLIC: [&str; 3] = ["https://www.w3.org/ns/activitystreams#Public", "as:Public", "Public"];

/// The narrowest audience that the object states. The activity around it counts only when the
/// object says nothing: the Data Transfer Initiative's testbed wraps private notes in public ones.
pub(super) fn audience(object: &Value, activity: &Value, followers: &str) -> Visibility {
    // Hometown's mark.
    if object["localOnly"] == true {
        return Visibility::Restricted;
    }
    let stated = |value| addressed(value, followers).max(labelled(value));
    stated(object).or_else(|| stated(activity)).unwrap_or(Visibility::Restricted)
}

fn addressed(object: &Value, followers: &str) -> Option<Visibility> {
    let names = |key: &str, wanted: &dyn Fn(&str) -> bool| each(&object[key]).filter_map(link).any(wanted);
    let is_public = |address: &str| PUBLIC.contains(&address);
    // Akkoma addresses a local-only post to its own server's public.
    let is_local = |address: &str| address.ends_with("/#Public");
    Some(if names("to", &is_local) || names("cc", &is_local) {
        Visibility::Restricted
    } else if names("to", &is_public) {
        Visibility::Public
    } else if names("cc", &is_public) {
        Visibility::Unlisted
    } else if names("to", &|address| address == followers) {
        Visibility::Followers
    } else if !object["to"].is_null() {
        Visibility::Direct
    } else if ["cc", "bto", "bcc", "audience"].iter().any(|key| !object[key].is_null()) {
        Visibility::Restricted
    } else {
        return None;
    })
}

/// The testbed's own `visibility`. Its `private` is narrower than followers-only.
fn labelled(object: &Value) -> Option<Visibility> {
    Some(match &object["visibility"] {
        Value::Null => return None,
        word if word == "public" => Visibility::Public,
        word if word == "unlisted" => Visibility::Unlisted,
        word if word == "followers-only" || word == "followers" => Visibility::Followers,
        word if word == "direct" => Visibility::Direct,
        _ => Visibility::Restricted,
    })
}
