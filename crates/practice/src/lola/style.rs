//! The other ways in which ActivityStreams lets a server write the same thing.

use serde_json::Value;

use super::View;
use crate::federation::CONTEXT;
use crate::world::Post;

/// The public audience. Its short spellings take turns, by the post's date.
pub fn public(view: View<'_>, post: &Post) -> &'static str {
    match (view.options.single_values, post.created_at.as_second() % 2) {
        (false, _) => "https://www.w3.org/ns/activitystreams#Public",
        (true, 0) => "as:Public",
        (true, _) => "Public",
    }
}

/// Makes an object ready to be served on its own.
pub fn document(view: View<'_>, mut object: Value) -> Value {
    if view.options.single_values {
        invert_lists(&mut object);
    }
    object["@context"] = CONTEXT.into();
    object
}

/// Writes `type` as a list, and every other list of one as its value.
fn invert_lists(value: &mut Value) {
    match value {
        Value::Array(items) => {
            items.iter_mut().for_each(invert_lists);
            if let [only] = items.as_mut_slice() {
                *value = only.take();
            }
        }
        Value::Object(members) => {
            members.values_mut().for_each(invert_lists);
            if let Some(kind) = members.get_mut("type").filter(|kind| kind.is_string()) {
                *kind = Value::Array(vec![kind.take()]);
            }
        }
        _ => {}
    }
}
