//! The records of other servers' exports, as their own source code writes them.
#![allow(clippy::unwrap_used, clippy::panic)]

mod filters;
mod mfm;
mod misskey;
mod pixelfed;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_model::{Item, MediaKind, MediaLocation, Post};
use serde_json::Value;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() }
}

/// `record` with the fields of `extra` in place of its own.
fn with(mut record: Value, extra: Value) -> Value {
    record.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    record
}

fn post_of(item: &Item) -> Post {
    item.record.as_post().unwrap_or_else(|| panic!("not a post: {:?}", item.record)).clone()
}

fn nowhere(url: &str, _: MediaKind) -> (MediaLocation, u64) {
    (MediaLocation::Missing { reference: url.to_owned() }, 0)
}

/// Objects with these keys at any depth, holding these words and values of every other type.
fn any_fields(keys: &'static str, words: &'static str) -> impl Strategy<Value = Value> {
    let one_of = |list: &'static str| prop::sample::select(list.split_whitespace().collect::<Vec<_>>());
    let leaf = prop_oneof![
        4 => one_of(words).prop_map(Value::from),
        1 => ".{0,6}".prop_map(Value::from),
        1 => any::<i64>().prop_map(Value::from),
        1 => any::<bool>().prop_map(Value::from),
        1 => Just(Value::Null),
    ];
    let object = move |inner| prop::collection::vec((one_of(keys), inner), 0..5).prop_map(Value::from_iter);
    object(
        leaf.prop_recursive(3, 24, 4, move |inner| {
            prop_oneof![prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from), object(inner)]
        })
        .boxed(),
    )
}
