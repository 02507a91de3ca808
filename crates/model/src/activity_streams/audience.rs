//! Who could read an object.

use serde_json::Value;

use super::values::{each, has_type, link};
use crate::Visibility;

const PUBLIC: [&str; 3] = ["https://www.w3.org/ns/activitystreams#Public", "as:Public", "Public"];

/// The narrowest audience that the object states. The activity around it counts only when the
/// object says nothing: the Data Transfer Initiative's testbed wraps private notes in public ones.
pub(super) fn audience(object: &Value, activity: &Value, followers: &str) -> Visibility {
    // Hometown's mark, and that of Pleroma and Akkoma for a post to one of the person's lists.
    let is_marked = |value: &Value| value["localOnly"] == true || !value["listMessage"].is_null();
    if is_marked(object) || is_marked(activity) || is_from_early_pixelfed_export(object) {
        return Visibility::Restricted;
    }
    let is_message = has_type(object, "ChatMessage") || [object, activity].iter().any(|it| it["directMessage"] == true);
    let stated = |value| addressed(value, followers).max(labelled(value));
    let stated = stated(object).or_else(|| stated(activity)).unwrap_or(Visibility::Restricted);
    if is_message { stated.max(Visibility::Direct) } else { stated }
}

/// That export addresses everything to the public, even direct messages. What Pixelfed sends to
/// other servers has another context (`app/Transformer/ActivityPub/StatusTransformer.php`).
fn is_from_early_pixelfed_export(object: &Value) -> bool {
    each(&object["@context"]).any(|terms| terms["featured"].get("https://pixelfed.org/ns#featured").is_some())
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
