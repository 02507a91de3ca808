//! A request's parameters as one tree, whether they came as JSON or as a form.
//!
//! Form names nest as they do in Rails: `source[privacy]`, `media_ids[]` and
//! `keywords_attributes[][keyword]`.

use serde_json::{Map, Value};

/// Deeper than any real parameter, and shallow enough for the stack.
const MAX_DEPTH: usize = 8;

#[derive(Clone, Debug, Default)]
pub struct Params(pub Map<String, Value>);

impl Params {
    pub fn add_form(&mut self, encoded: &[u8]) {
        for (name, value) in url::form_urlencoded::parse(encoded) {
            self.add_field(&name, value.into_owned());
        }
    }

    pub fn add_field(&mut self, name: &str, value: String) {
        let path: Vec<&str> = name.splitn(MAX_DEPTH, '[').map(|part| part.trim_end_matches(']')).collect();
        if let [first, rest @ ..] = path.as_slice() {
            place(self.0.entry(*first).or_insert(Value::Null), rest, value);
        }
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.0.get(name).and_then(scalar)
    }

    /// As [`Params::text`], but an empty value counts as absent.
    pub fn filled(&self, name: &str) -> Option<String> {
        self.text(name).filter(|text| !text.is_empty())
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.filled(name).map(|text| !matches!(text.as_str(), "false" | "0" | "off"))
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.text(name)?.parse().ok()
    }

    /// A list of values. A lone value is a list of one.
    pub fn list(&self, name: &str) -> Vec<String> {
        match self.0.get(name) {
            Some(Value::Array(values)) => values.iter().filter_map(scalar).collect(),
            _ => self.filled(name).into_iter().collect(),
        }
    }

    pub fn group(&self, name: &str) -> Option<Params> {
        self.0.get(name)?.as_object().cloned().map(Params)
    }

    /// A list of groups, sent either as a list or under the keys `0`, `1`, ….
    pub fn groups(&self, name: &str) -> Option<Vec<Params>> {
        let values: Vec<&Value> = match self.0.get(name)? {
            Value::Array(values) => values.iter().collect(),
            Value::Object(numbered) => {
                let mut entries: Vec<_> = numbered.iter().collect();
                entries.sort_by_key(|(key, _)| (key.len(), *key));
                entries.into_iter().map(|(_, value)| value).collect()
            }
            _ => return None,
        };
        Some(values.into_iter().filter_map(Value::as_object).cloned().map(Params).collect())
    }
}

fn scalar(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Bool(_) | Value::Number(_) => Some(value.to_string()),
        _ => None,
    }
}

fn place(slot: &mut Value, path: &[&str], value: String) {
    match (path, slot) {
        ([], slot) => *slot = value.into(),
        (["", rest @ ..], Value::Array(items)) => {
            // A repeated key starts the next group of the list.
            let continues = rest.first().zip(items.last()).is_some_and(|(key, last)| last.get(key).is_none());
            if !continues {
                items.push(Value::Null);
            }
            if let Some(last) = items.last_mut() {
                place(last, rest, value);
            }
        }
        (["", ..], slot) => {
            *slot = Value::Array(Vec::new());
            place(slot, path, value);
        }
        ([key, rest @ ..], Value::Object(group)) => place(group.entry(*key).or_insert(Value::Null), rest, value),
        (_, slot) => {
            *slot = Value::Object(Map::new());
            place(slot, path, value);
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn form_names_nest() {
        let mut params = Params::default();
        params.add_form(b"id[]=1&id[]=2&source[privacy]=private&k[][a]=1&k[][b]=2&k[][a]=3");
        assert_eq!(
            Value::Object(params.0),
            json!({
                "id": ["1", "2"],
                "source": {"privacy": "private"},
                "k": [{"a": "1", "b": "2"}, {"a": "3"}],
            })
        );
    }
}
