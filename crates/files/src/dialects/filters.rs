//! Mastodon's `custom_filters.json`, which its settings pages export and import from 4.6 on.

use jiff::Timestamp;
use rehome_model::{Filter, FilterKeyword, Item, Kind, Record, SourceId};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

const CONTEXTS: [&str; 5] = ["home", "notifications", "public", "thread", "account"];
const ACTIONS: [&str; 3] = ["warn", "hide", "blur"];

#[derive(Deserialize)]
struct Entry {
    title: String,
    context: Vec<String>,
    action: Option<String>,
    expires_at: Option<Timestamp>,
    keywords_attributes: Option<Vec<Keyword>>,
    statuses: Option<Vec<IgnoredAny>>,
}

#[derive(Deserialize)]
struct Keyword {
    keyword: String,
    whole_word: Option<bool>,
}

/// The name that Mastodon gives the document.
pub const FILE: &str = "custom_filters.json";

/// An item for each filter, or `None` if the document is not a file of filters.
pub fn items(document: &Value) -> Option<Vec<Item>> {
    let item = |entry: &Value| match Entry::deserialize(entry).map(Entry::into_filter) {
        Ok(filter) => Item::new(source_id(&filter), Record::Filter(filter), entry.to_string()),
        Err(error) => Item::malformed(Kind::Filter, &error, entry.to_string()),
    };
    Some(document["custom_filters"].as_array()?.iter().map(item).collect())
}

/// The file that Mastodon imports. Single posts are left out: a filter holds only their number.
pub fn document(filters: &[Filter]) -> Value {
    json!({ "custom_filters": filters.iter().map(entry).collect::<Vec<_>>() })
}

impl Entry {
    /// What is absent takes Mastodon's own defaults.
    fn into_filter(self) -> Filter {
        let keyword = |it: Keyword| FilterKeyword { keyword: it.keyword, whole_word: it.whole_word.unwrap_or(true) };
        Filter {
            title: self.title,
            contexts: self.context,
            action: self.action.unwrap_or_else(|| "warn".to_owned()),
            expires: self.expires_at,
            keywords: self.keywords_attributes.into_iter().flatten().map(keyword).collect(),
            single_posts: self.statuses.map_or(0, |posts| posts.len()),
        }
    }
}

/// The file gives no ids, and two filters may share a title, or even their words when one warns at
/// home and the other hides in public. Lists are sorted, since exports give them in no set order.
fn source_id(filter: &Filter) -> SourceId {
    let mut keywords: Vec<_> = filter.keywords.iter().map(|it| &it.keyword).collect();
    let mut contexts: Vec<_> = filter.contexts.iter().collect();
    keywords.sort_unstable();
    contexts.sort_unstable();
    let digest = Sha256::digest(json!([filter.title, keywords, contexts]).to_string());
    SourceId::new(format!("filter:{digest:.32x}"))
}

/// Mastodon refuses a whole filter for an unknown action, an unknown context or no context at all.
fn entry(filter: &Filter) -> Value {
    let known: Vec<_> = filter.contexts.iter().map(String::as_str).filter(|it| CONTEXTS.contains(it)).collect();
    json!({
        "title": filter.title,
        "expires_at": filter.expires,
        "context": if known.is_empty() { CONTEXTS.to_vec() } else { known },
        "action": ACTIONS.into_iter().find(|it| *it == filter.action).unwrap_or("warn"),
        "keywords_attributes": filter.keywords,
        "statuses": [],
    })
}
