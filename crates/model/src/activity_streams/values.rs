//! Absorbs the ways in which one property can be written.

use jiff::Timestamp;
use serde_json::Value;

/// A property's values, whether it has none, one or a list.
pub fn each(value: &Value) -> std::slice::Iter<'_, Value> {
    match value {
        Value::Null => [].iter(),
        Value::Array(values) => values.iter(),
        value => std::slice::from_ref(value).iter(),
    }
}

/// The first address that a property gives: as text, as a link or as an object's id.
pub fn link(value: &Value) -> Option<&str> {
    each(value).find_map(|it| it.as_str().or_else(|| it["href"].as_str()).or_else(|| it["id"].as_str()))
}

/// Whether this is among an object's types.
pub fn has_type(value: &Value, name: &str) -> bool {
    each(&value["type"]).any(|it| it == name)
}

pub(super) fn string(value: &Value) -> Option<String> {
    each(value).find_map(Value::as_str).filter(|text| !text.trim().is_empty()).map(str::to_owned)
}

pub(super) fn date(value: &Value) -> Option<Timestamp> {
    each(value).find_map(Value::as_str)?.parse().ok()
}
