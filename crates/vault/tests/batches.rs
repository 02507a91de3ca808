//! Items from files are stored many at a time, which must change nothing but the speed.
#![allow(clippy::unwrap_used)]

mod support;

use jiff::Timestamp;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rehome_model::*;
use rehome_vault::*;
use support::new_vault;

const NAMES: usize = 8;

/// Each address has two spellings.
fn address() -> impl Strategy<Value = String> {
    ("old|OLD", 0..NAMES).prop_map(|(host, name)| format!("https://{host}.example/{name}"))
}

/// Few enough names that items often share one, as an id, a page or an alias.
fn item() -> impl Strategy<Value = Item> {
    let audience = prop::sample::select(Visibility::ALL);
    let others = (prop::option::weighted(0.3, address()), prop::option::weighted(0.3, address()));
    (address(), 0..6i64, "one|two", audience, others).prop_map(|(id, sort, words, audience, (url, alias))| {
        let record = match sort {
            0 => Record::Boost(PostRef { uri: id.clone(), published: None }),
            1 => Record::Unreadable { kind: Kind::Post, reason: words.clone() },
            _ => {
                let post = Post::new(Timestamp::from_second(sort).unwrap(), audience, words.clone());
                Record::Post(Box::new(Post { url, aliases: Vec::from_iter(alias), pinned: sort == 2, ..post }))
            }
        };
        Item::new(SourceId::new(id), record, words)
    })
}

fn add(vault: &Vault, items: &[Item]) {
    vault.add_file_items(&Vec::from_iter(items.iter().cloned().map(FileItem::from))).unwrap();
}

fn contents(vault: &Vault) -> impl PartialEq + std::fmt::Debug {
    let listed = |search: Option<&str>| {
        let filter = ReportFilter { search: search.map(str::to_owned), ..ReportFilter::default() };
        vault.list_items(&filter, 0, u64::MAX).unwrap()
    };
    let records = Vec::from_iter(listed(None).iter().map(|item| vault.raw_records(item.id).unwrap()));
    let posts = Vec::from_iter((0..NAMES).map(|name| vault.post_at(&format!("https://old.example/{name}")).unwrap()));
    ([None, Some("one"), Some("two")].map(listed), records, posts, vault.tallies().unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_batch_gives_what_its_items_give_one_by_one(
        live in prop::collection::vec(item(), 0..3),
        files in prop::collection::vec(item(), 0..14),
    ) {
        let ((_first, together), (_second, singly)) = (new_vault(), new_vault());
        together.add_items(&live).unwrap();
        singly.add_items(&live).unwrap();
        add(&together, &files);
        files.chunks(1).for_each(|item| add(&singly, item));
        prop_assert_eq!(contents(&together), contents(&singly));
    }
}

#[test]
fn any_id_and_any_date_are_stored_exactly() {
    let (_folder, vault) = new_vault();
    let ids = ["", "12", "null", "[1]", "a\0b", "a\0c", "\"\\u0041\"", "\u{1f}\n\u{7f}é🙂\u{ffff}"];
    let dates = [Timestamp::MIN, Timestamp::UNIX_EPOCH, Timestamp::MAX].into_iter().cycle();
    let items = Vec::from_iter(ids.iter().zip(dates).map(|(id, date)| {
        let post = Post { pinned: *id == "12", ..Post::new(date, Visibility::Public, String::new()) };
        Item::new(SourceId::new(*id), Record::Post(Box::new(post)), String::new())
    }));
    add(&vault, &items);
    add(&vault, &items);
    let order = vault.item_ids(Kind::Post, Outcome::Pending, Order::PinnedThenNewest).unwrap();
    let stored = Vec::from_iter(order.into_iter().map(|id| vault.item(id).unwrap().source_id.to_string()));
    assert_eq!(stored, [1, 2, 5, 4, 7, 0, 3, 6].map(|at| ids[at]));
}

#[test]
fn the_log_does_not_grow_with_the_archive() {
    let (_folder, vault) = new_vault();
    let mut longest = 0;
    for number in 0..30 {
        let raw = " ".repeat(2 << 20);
        add(&vault, &[Item::new(SourceId::new(number.to_string()), Record::Other(String::new()), raw)]);
        longest = longest.max(vault.folder().join("vault.sqlite-wal").metadata().unwrap().len());
    }
    assert!(longest < 24 << 20, "{longest}");
}
