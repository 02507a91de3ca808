//! A vault or an archive written by any release opens, whole, in this one. Each format has a frozen sample.

use std::sync::Arc;

use rehome_engine::view::{ItemQuery, Stage};
use rehome_engine::{Engine, MemoryStore, Task};
use rehome_model::{Kind, MoveId, Outcome, Visibility};
use rehome_vault::{FORMAT_VERSION, Vault};

use crate::bench::{Bench, engine_config, gotosocial};

/// A vault, and what it holds.
struct Sample {
    sql: &'static str,
    stage: Stage,
    has_moved: bool,
    items: u64,
    files: u64,
    follows: u64,
    rows: usize,
    copies: usize,
    entries: usize,
}

const SAMPLES: [Sample; FORMAT_VERSION] = [
    Sample {
        sql: include_str!("../formats/1.sql"),
        stage: Stage::Review,
        has_moved: false,
        items: 20,
        files: 3,
        follows: 1,
        rows: 13,
        copies: 7,
        entries: 18,
    },
    Sample {
        sql: include_str!("../formats/2.sql"),
        stage: Stage::Followed,
        has_moved: true,
        items: 14,
        files: 3,
        follows: 0,
        rows: 9,
        copies: 3,
        entries: 15,
    },
    Sample {
        sql: include_str!("../formats/3.sql"),
        stage: Stage::Review,
        has_moved: false,
        items: 12,
        files: 2,
        follows: 1,
        rows: 8,
        copies: 2,
        entries: 7,
    },
    Sample {
        sql: include_str!("../formats/4.sql"),
        stage: Stage::Review,
        has_moved: false,
        items: 19,
        files: 5,
        follows: 3,
        rows: 11,
        copies: 5,
        entries: 16,
    },
];

#[test]
fn every_released_format_opens_whole() {
    for sample in SAMPLES {
        let home = tempfile::tempdir().unwrap();
        let (id, folder) = (MoveId::new("sample"), home.path().join("moves/sample"));
        std::fs::create_dir_all(&folder).unwrap();
        rusqlite::Connection::open(folder.join("vault.sqlite")).unwrap().execute_batch(sample.sql).unwrap();

        let engine = Engine::open(engine_config(home.path(), Arc::new(MemoryStore::default()))).unwrap();
        let status = engine.status(&id).unwrap();
        assert_eq!((status.stage, status.moved_at.is_some()), (sample.stage, sample.has_moved));
        assert_eq!((status.counts.total, status.files.saved), (sample.items, sample.files));
        assert_eq!(engine.plan(&id).unwrap().rows.len(), sample.rows);
        let items = engine.items(&id, &ItemQuery { limit: 100, ..ItemQuery::default() }).unwrap().items;
        let copied = items.iter().filter(|it| it.kind == Kind::Post && it.outcome != Outcome::Kept);
        assert_eq!(copied.map(|it| it.new.len()).sum::<usize>(), sample.copies);
        for item in &items {
            let query = ItemQuery { search: Some(item.text.clone()), limit: 100, ..ItemQuery::default() };
            assert!(engine.items(&id, &query).unwrap().items.iter().any(|found| found.id == item.id), "{}", item.text);
        }
        // Cancel needs every entry of the journal.
        let vault = Vault::open(&folder).unwrap();
        assert_eq!(items.iter().map(|item| vault.entries(item.id).unwrap().len()).sum::<usize>(), sample.entries);
        assert_eq!(engine.follow_plan(&id).unwrap().follows, sample.follows);
        assert!(engine.forwarding(&id).unwrap().posts > 0);
    }
}

#[tokio::test]
async fn an_archive_of_the_first_format_opens_whole() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan_from(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/archive-1"), None).await;
    let status = bench.run(&id, Task::Copy).await;
    assert_eq!((status.counts.total, status.counts.failed, status.files.saved, status.files.gone), (12, 1, 2, 1));
    let posts = bench.items(&id, Some(Kind::Post), None).into_iter().map(|it| (it.text, it.old.unwrap().visibility));
    let expected = [
        ("The key is under the pot", Visibility::Direct),
        ("For friends", Visibility::Followers),
        ("運河の桜", Visibility::Public),
        ("A new mooring", Visibility::Public),
    ];
    assert_eq!(Vec::from_iter(posts), expected.map(|(text, audience)| (text.to_owned(), audience)));
    for (kind, name) in
        [(Kind::Follow, "ruben@newquay.example"), (Kind::List, "list:Neighbours"), (Kind::DomainBlock, "loud.example")]
    {
        assert_eq!(bench.ids(&id, kind), [name]);
    }
}
