//! Walks a collection, paged or not, a few entries at a time.
//!
//! An unpaged collection may list thousands of addresses, each a request of its own. So a cursor
//! can point into the middle of a page, and reading resumes there after a stop or a new sign-in.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, PoisonError};

use rehome_messages::phrase;
use rehome_model::activity_streams::{each, link};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;

use super::Reader;
use crate::{Error, Result};

const ENTRIES_AT_ONCE: usize = 50;

/// Some of a collection's entries, each as it was received.
#[derive(Debug, Default)]
pub(crate) struct Part {
    pub entries: Vec<String>,
    pub next: Option<String>,
    /// The collection's `totalItems`, with its first part.
    pub total: Option<u64>,
}

/// Holds the page that is being worked through, so that it is fetched once.
#[derive(Default)]
pub(crate) struct Lister(Mutex<Option<(String, Arc<Sheet>)>>);

#[derive(Default, Serialize, Deserialize)]
struct Cursor {
    /// Absent for the collection itself.
    page: Option<String>,
    /// The entries of that page that are done, and a hash of the last: if another has taken its
    /// place, the list has shifted, and the page is begun again.
    done: Option<(usize, u64)>,
}

/// One answer: a collection, or a page.
#[derive(Debug, Default)]
pub(super) struct Sheet {
    pub entries: Vec<String>,
    /// The next page's address.
    pub next: Option<String>,
    pub total: Option<u64>,
}

impl Lister {
    /// The next part of a collection, which is given by its address or whole.
    pub async fn part(&self, reader: &Reader, collection: &Value, cursor: Option<&str>) -> Result<Part> {
        let cursor: Cursor = cursor.and_then(|cursor| serde_json::from_str(cursor).ok()).unwrap_or_default();
        let sheet = match cursor.page.as_deref().or_else(|| link(collection)) {
            Some(address) => self.sheet(reader, address, &cursor).await?,
            None => Arc::new(Sheet::read(&collection.to_string(), true).ok_or_else(|| not_a_list(reader))?),
        };
        let is_in_place =
            |&(done, last): &(usize, u64)| sheet.entries.get(done.wrapping_sub(1)).map(hash) == Some(last);
        let start = cursor.done.filter(is_in_place).map_or(0, |(done, _)| done);
        let entries: Vec<String> = sheet.entries.iter().skip(start).take(ENTRIES_AT_ONCE).cloned().collect();
        let total = sheet.total.filter(|_| cursor.page.is_none());
        let done = start + entries.len();
        let next = match entries.last().filter(|_| done < sheet.entries.len()) {
            Some(last) => Some(Cursor { page: cursor.page, done: Some((done, hash(last))) }),
            None => sheet.next.clone().map(|page| Cursor { page: Some(page), done: None }),
        };
        Ok(Part { entries, total, next: next.map(|cursor| serde_json::json!(cursor).to_string()) })
    }

    /// Every entry of a collection, for when the entries are small.
    pub async fn all(reader: &Reader, collection: &Value) -> Result<Vec<String>> {
        let (lister, mut entries, mut cursors) = (Self::default(), Vec::new(), Vec::<String>::new());
        loop {
            let mut part = lister.part(reader, collection, cursors.last().map(String::as_str)).await?;
            entries.append(&mut part.entries);
            match part.next {
                None => return Ok(entries),
                Some(next) if cursors.contains(&next) || cursors.len() > 10_000 => {
                    return Err(Error::Garbled {
                        host: reader.host(),
                        reason: phrase!("its pages never end").to_owned(),
                    });
                }
                Some(next) => cursors.push(next),
            }
        }
    }

    async fn sheet(&self, reader: &Reader, address: &str, cursor: &Cursor) -> Result<Arc<Sheet>> {
        let held = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, sheet)) = held().as_ref().filter(|(of, _)| of == address && cursor.done.is_some()) {
            return Ok(sheet.clone());
        }
        let sheet = Arc::new(Sheet::fetch(reader, address, cursor.page.is_none()).await?);
        *held() = Some((address.to_owned(), sheet.clone()));
        Ok(sheet)
    }
}

impl Sheet {
    pub async fn fetch(reader: &Reader, address: &str, is_root: bool) -> Result<Self> {
        let answer = reader.listing(address).await?;
        let sheet = Self::read(answer.json::<&RawValue>()?.get(), is_root).ok_or_else(|| not_a_list(reader))?;
        let absolute = |next: String| answer.url.join(&next).map_or(next, String::from);
        Ok(Self { next: sheet.next.map(absolute), ..sheet })
    }

    /// Entries are cut out unparsed, so that a broken one cannot spoil its page.
    fn read(json: &str, is_root: bool) -> Option<Self> {
        let fields: HashMap<String, &RawValue> = serde_json::from_str(json).ok()?;
        let raw = |key: &str| fields.get(key).map(|value| value.get()).filter(|json| *json != "null");
        let value = |key: &str| raw(key).and_then(|json| serde_json::from_str::<Value>(json).ok()).unwrap_or_default();
        let is_a = |suffix: &str| each(&value("type")).filter_map(Value::as_str).any(|name| name.ends_with(suffix));
        let items = raw("orderedItems").or_else(|| raw("items"));
        if !is_a("Collection") && !is_a("CollectionPage") && items.is_none() && raw("first").is_none() {
            return None;
        }
        let total = value("totalItems").as_u64();
        if let Some(first) = raw("first").filter(|_| is_root && !is_a("CollectionPage")) {
            let inline = Self::read(first, false).filter(|page| !page.entries.is_empty() || page.next.is_some());
            let linked = || Self { next: link(&value("first")).map(str::to_owned), ..Self::default() };
            return Some(Self { total, ..inline.unwrap_or_else(linked) });
        }
        let entries = match items.map(|json| (json, serde_json::from_str::<Vec<&RawValue>>(json))) {
            Some((_, Ok(list))) => list.into_iter().map(|entry| entry.get().to_owned()).collect(),
            Some((single, Err(_))) => vec![single.to_owned()],
            None => Vec::new(),
        };
        Some(Self { entries, next: link(&value("next")).map(str::to_owned), total })
    }
}

fn not_a_list(reader: &Reader) -> Error {
    Error::Garbled { host: reader.host(), reason: phrase!("something else in place of a list").to_owned() }
}

fn hash(entry: &String) -> u64 {
    let mut hasher = DefaultHasher::new();
    entry.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use serde_json::json;

    use super::*;

    fn read(sheet: &Value) -> Option<(Vec<String>, Option<String>, Option<u64>)> {
        Sheet::read(&sheet.to_string(), true).map(|sheet| (sheet.entries, sheet.next, sheet.total))
    }

    #[test]
    fn every_shape_of_collection_gives_its_entries() {
        let (one, next) = (vec!["\"a\"".to_owned()], Some("p2".to_owned()));
        let page =
            json!({ "type": "OrderedCollectionPage", "first": "p1", "orderedItems": ["a"], "next": { "href": "p2" } });
        assert_eq!(read(&json!({ "type": "OrderedCollection" })), Some((vec![], None, None)));
        assert_eq!(read(&json!({ "items": "a", "totalItems": 1 })), Some((one.clone(), None, Some(1))));
        assert_eq!(read(&json!({ "first": { "id": "p2" }, "totalItems": 9 })), Some((vec![], next.clone(), Some(9))));
        assert_eq!(read(&json!({ "first": page, "totalItems": 9 })), Some((one.clone(), next.clone(), Some(9))));
        assert_eq!(read(&page), Some((one, next, None)));
    }

    #[test]
    fn what_is_no_collection_is_not_an_empty_one() {
        for answer in [json!({}), json!({ "error": "later" }), json!([]), json!({ "type": "Person" }), json!(null)] {
            assert_eq!(read(&answer), None, "{answer}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn entries_survive_whatever_their_neighbours_hold(texts in prop::collection::vec(".{0,12}", 0..6), depth in 0..400_usize) {
            let nested = format!("{}0{}", "[".repeat(depth), "]".repeat(depth));
            let entries: Vec<String> = texts.iter().map(|text| json!({ "content": text }).to_string()).chain([nested]).collect();
            let sheet = Sheet::read(&format!(r#"{{"orderedItems":[{}]}}"#, entries.join(",")), true).unwrap();
            prop_assert_eq!(sheet.entries, entries);
        }
    }
}
