//! One post as a server lists it and as an archive holds it.

use serde_json::{Value, json};

use super::Capped;

pub const MIB: usize = 1 << 20;
/// The server of files whose posts nothing will fetch from.
pub const OLD: &str = "https://old.example";

pub fn status(number: usize, extra: Value) -> Value {
    let status = json!({
        "id": number.to_string(), "uri": format!("{OLD}/users/wren/statuses/{number}"), "account": { "id": "1" },
        "created_at": "2020-05-01T10:00:00Z", "visibility": "public", "content": "<p>Tea</p>",
    });
    with(status, extra)
}

pub fn note(server: &str, number: usize, extra: Value) -> Value {
    let note = json!({
        "id": format!("{server}/users/wren/statuses/{number}"), "type": "Note", "published": "2020-05-01T10:00:00Z",
        "attributedTo": format!("{server}/users/wren"), "to": ["as:Public"], "content": "<p>Tea</p>",
    });
    with(note, extra)
}

fn with(mut record: Value, extra: Value) -> Value {
    record.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    record
}

impl Capped {
    /// Writes the folder `archive`.
    pub fn write_archive(&self, server: &str, notes: impl IntoIterator<Item = Value>) {
        let actor = json!({ "id": format!("{server}/users/wren"), "type": "Person", "preferredUsername": "wren" });
        self.write("archive/actor.json", actor.to_string());
        self.write("archive/outbox.json", json!({ "orderedItems": Value::from_iter(notes) }).to_string());
    }
}
