//! A vault written by any release opens, whole, in this one. Each format has a frozen sample.

use std::sync::Arc;

use rehome_engine::view::{ItemQuery, Stage};
use rehome_engine::{Engine, MemoryStore};
use rehome_model::{Kind, MoveId, Outcome};
use rehome_vault::{FORMAT_VERSION, Vault};

use crate::bench::engine_config;

const SAMPLES: [&str; FORMAT_VERSION] = [include_str!("../formats/1.sql"), include_str!("../formats/1.sql")];

#[test]
fn every_released_format_opens_whole() {
    for sample in SAMPLES {
        let home = tempfile::tempdir().unwrap();
        let (id, folder) = (MoveId::new("sample"), home.path().join("moves/sample"));
        std::fs::create_dir_all(&folder).unwrap();
        rusqlite::Connection::open(folder.join("vault.sqlite")).unwrap().execute_batch(sample).unwrap();

        let engine = Engine::open(engine_config(home.path(), Arc::new(MemoryStore::default()))).unwrap();
        let status = engine.status(&id).unwrap();
        assert_eq!((status.stage, status.counts.total, status.files.saved), (Stage::Review, 20, 3));
        assert_eq!(engine.plan(&id).unwrap().rows.len(), 13);
        let items = engine.items(&id, &ItemQuery { limit: 100, ..ItemQuery::default() }).unwrap().items;
        let copied = items.iter().filter(|it| it.kind == Kind::Post && it.outcome != Outcome::Kept);
        assert_eq!(copied.map(|it| it.new.len()).sum::<usize>(), 7);
        // Cancel needs every entry of the journal.
        let vault = Vault::open(&folder).unwrap();
        assert_eq!(items.iter().map(|item| vault.entries(item.id).unwrap().len()).sum::<usize>(), 18);
    }
}
