//! A migration outbox's activities, as events whose outcome is the account's present state.

use rehome_messages::phrase;
use serde_json::Value;

use super::values::{date, each, has_type, link};
use super::{Actor, account_item, is_actor, item_or_malformed, post_reference_item, reference_item};
use crate::{Effect, Event, Follow, Item, Mute, Record, SourceId};

/// The address of the object that must be fetched before an activity can be read. Only a post is
/// worth a request: anything else is known well enough by its id.
pub fn object_to_fetch(activity: &Value) -> Option<&str> {
    let object = each(&activity["object"]).next().filter(|object| object["type"].is_null() || has_type(object, "Link"));
    object.and_then(link).filter(|_| writes_object(activity))
}

fn writes_object(activity: &Value) -> bool {
    ["Create", "Copy", "Update"].iter().any(|name| has_type(activity, name))
}

impl Actor {
    /// What one entry of the outbox does. `None` for those that LOLA says to pass over.
    pub fn event(&self, activity: &Value) -> Option<Event> {
        let object = each(&activity["object"]).next().unwrap_or(&Value::Null);
        let is = |name| has_type(activity, name);
        let deleted = |object| link(object).map(|id| Effect::Deletes(SourceId::new(id)));
        let effect = if self.is_absent_from(&activity["actor"]) {
            Effect::Sets(Box::new(item_or_malformed(Err(phrase!("it names another author")), activity.to_string())))
        } else if is("Delete") || (writes_object(activity) && has_type(object, "Tombstone")) {
            deleted(object)?
        } else if is("Tombstone") {
            deleted(activity)?
        } else if is("Undo") && has_type(object, "Create") {
            deleted(&object["object"])?
        } else if is("Undo") {
            match self.item(object) {
                Some(undone) if undone.record.as_post().is_some() => Effect::Deletes(undone.source_id),
                Some(Item { record: Record::Unreadable { .. } | Record::Other(_), .. }) | None => {
                    Effect::Undoes(link(object)?.to_owned())
                }
                Some(undone) => Effect::Clears(undone.record.kind(), undone.source_id),
            }
        } else {
            Effect::Sets(Box::new(self.item(activity)?))
        };
        let edited = date(&object["updated"]).filter(|_| is("Update"));
        let at = edited.or_else(|| date(&activity["published"]));
        Some(Event { activity: activity["id"].as_str().map(str::to_owned), at, revises: is("Update"), effect })
    }

    /// The item that an activity brings about.
    fn item(&self, activity: &Value) -> Option<Item> {
        let object = each(&activity["object"]).next().unwrap_or(&Value::Null);
        let (is, raw) = (|name| has_type(activity, name), activity.to_string());
        Some(if writes_object(activity) {
            // The profile is read from the actor itself.
            if is_actor(object) || link(object) == Some(&self.id) {
                return None;
            }
            self.served_item(object, activity, raw)
        } else if is("Announce") {
            reference_item(object, date(&activity["published"]), raw, Record::Boost)
        } else if is("Like") {
            post_reference_item(raw, Record::Favourite)
        } else if is("Follow") {
            account_item(raw, |account| Record::Follow(Follow::of(account)))
        } else if is("Block") {
            account_item(raw, Record::Block)
        } else if is("Ignore") && (object["type"].is_null() || is_actor(object)) {
            account_item(raw, |account| Record::Mute(Mute { account, notifications: true, expires: None }))
        } else if ["Flag", "Add", "Remove"].into_iter().any(is) {
            return None;
        } else {
            self.served_item(activity, &Value::Null, raw)
        })
    }
}

/// When the post in an activity was last edited, if it says.
pub fn edited_at(raw: &str) -> Option<jiff::Timestamp> {
    // Few posts are edited, and parsing every one again would slow a large archive.
    let activity: Value = serde_json::from_str(raw.contains("\"updated\"").then_some(raw)?).ok()?;
    date(&activity["object"]["updated"])
}
