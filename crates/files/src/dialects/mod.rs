//! Reads the records of exports that are not ActivityStreams, one record at a time.
//!
//! Nothing here does I/O. Whatever a record holds, the result is an item, and where the audience
//! is in doubt, a post is read as narrower rather than wider.

pub mod filters;
mod mfm;
pub mod misskey;
pub mod pixelfed;

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::{Item, Kind, Record, SourceId};
use serde_json::Value;

/// A record's id and parsed form, or its kind and the words that complete "It could not be read: …".
type Reading = Result<(String, Record), (Kind, &'static str)>;

fn item_of(raw: String, read: impl FnOnce(&Value) -> Reading) -> Item {
    match serde_json::from_str(&raw).map(|record| read(&record)) {
        Ok(Ok((id, record))) => Item::new(SourceId::new(id), record, raw),
        Ok(Err((kind, reason))) => Item::malformed(kind, &serde::de::Error::custom(reason), raw),
        Err(error) => Item::malformed(Kind::Post, &error, raw),
    }
}

/// Text that is not blank.
fn filled(value: &Value) -> Option<&str> {
    value.as_str().filter(|text| !text.trim().is_empty())
}

/// Text that may be absent. Anything else is an error, since passing over it would lose words.
fn optional_text(value: &Value) -> Result<Option<&str>, (Kind, &'static str)> {
    match value {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        _ => Err((Kind::Post, phrase!("its words are not stored as text"))),
    }
}

/// Whether a mark that hides or restricts is anything but plainly off.
fn is_marked(value: &Value) -> bool {
    !matches!(value, Value::Null | Value::Bool(false)) && *value != 0
}

fn date(value: &Value) -> Option<Timestamp> {
    value.as_str()?.parse().ok()
}

/// A server's own id for something, if it is fit to be part of an address.
fn local_id(value: &Value) -> Option<String> {
    let id = value.as_str().map(str::to_owned).or_else(|| value.as_u64().map(|number| number.to_string()))?;
    (!id.is_empty() && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))).then_some(id)
}
