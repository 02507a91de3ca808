//! Whole files: lists, archives in each packing, and the forwarding map.

use std::collections::HashSet;
use std::fs;
use std::ops::ControlFlow;
use std::sync::Arc;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use rehome_files::forwarding::Map;
use rehome_files::import::{Import, Owners, Twins};
use rehome_files::lists::{Sheet, csv_files};
use rehome_files::{Container, Result};
use rehome_model::{Item, ListKind, MediaLocation, Record};
use serde_json::Value;
use tempfile::TempDir;

use crate::fields;
use crate::records::assert_storable;

/// Less than an archive can claim, so that a small input cannot ask for minutes of unpacking.
const ROOM: u64 = 1 << 20;

/// Every row of any list is one item, and the accounts in it can be written and read again.
pub fn lists(input: &[u8]) {
    let Some(sheet) = Sheet::parse("blocks.csv", input) else { return };
    assert!(sheet.recognise().ok().is_none_or(|kind| sheet.is_empty() || sheet.options().contains(&kind)));
    assert!(sheet.first_names(3).len() <= 3);
    sheet.items(ListKind::Lists).for_each(|item| assert_storable(&item.record));
    for kind in [ListKind::Follows, ListKind::Mutes, ListKind::DomainBlocks, ListKind::Bookmarks] {
        assert_eq!(sheet.items(kind).inspect(|item| assert_storable(&item.record)).count(), sheet.len());
    }

    let blocked = |sheet: &Sheet| -> Vec<Record> {
        let records = sheet.items(ListKind::Blocks).map(|item| item.record);
        records.filter(|record| matches!(record, Record::Block(who) if who.handle.is_some())).collect()
    };
    let names = |records: &[Record]| -> HashSet<_> {
        records.iter().filter_map(|it| if let Record::Block(who) = it { who.handle.clone() } else { None }).collect()
    };
    let written = blocked(&sheet);
    for (name, text) in csv_files(&written) {
        assert!(!text.lines().any(|line| line.trim_start_matches('"').starts_with(['=', '+', '-', '@'])), "{text:?}");
        let read = Sheet::parse(name, text.as_bytes()).unwrap_or_else(|| panic!("no list: {text:?}"));
        assert_eq!(names(&blocked(&read)), names(&written), "{text:?}");
    }
}

/// Any file is read or refused. Its media come from inside it, and nothing is unpacked beside it.
pub fn container(input: &[u8]) {
    let mut bytes = input.to_vec();
    // A changed tar header would hardly ever get past its checksum.
    for block in bytes.chunks_exact_mut(512).filter(|block| block[257..].starts_with(b"ustar")) {
        let mut header = tar::Header::from_byte_slice(block).clone();
        header.set_cksum();
        block.copy_from_slice(header.as_bytes());
    }
    let _ = read(&bytes);
}

/// `outbox.json|actor.json|bookmarks.json|rehome.json`, in a sound archive: no entry of the outbox is passed over.
pub fn import(input: &[u8]) {
    let [outbox, actor, bookmarks, supplement] = fields(input);
    let picture = "picture".to_owned();
    let names = ["outbox.json", "actor.json", "bookmarks.json", "rehome.json", "media_attachments/a.png"];
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in names.into_iter().zip([&outbox, &actor, &bookmarks, &supplement, &picture]) {
        if !content.is_empty() {
            let mut header = tar::Header::new_gnu();
            header.set_size(content.len() as u64);
            tar.append_data(&mut header, name, content.as_bytes()).unwrap();
        }
    }
    let Ok(items) = read(&tar.into_inner().unwrap()) else { return };
    let parsed = |json: &str| serde_json::from_str::<Value>(json).unwrap_or_default();
    let kept: Vec<Value> = items.iter().map(|item| parsed(&item.raw)).collect();
    for entry in parsed(&outbox)["orderedItems"].as_array().into_iter().flatten() {
        assert!(kept.contains(entry), "{entry} is in no item");
    }
}

fn read(bytes: &[u8]) -> Result<Vec<Item>> {
    let scratch = TempDir::new().unwrap();
    let path = scratch.path().join("download");
    fs::write(&path, bytes).unwrap();
    let mut import = Import::open(std::slice::from_ref(&path), &|path| Container::open(path, ROOM).map(Arc::new))?;
    import.rank()?;
    let (owner, mut items) = (import.owners().pop_first(), Vec::new());
    let _ = import.read(Owners { owner: owner.as_ref(), home: None }, Twins::default(), &mut |item| {
        items.push(item);
        ControlFlow::Continue(())
    })?;
    for item in &items {
        assert_storable(&item.record);
        for (_, file) in item.record.attachments() {
            match &file.location {
                MediaLocation::Archive { archive, entry } => {
                    assert_eq!(*archive, path);
                    let mut content = Vec::new();
                    let _ = Container::open(archive, ROOM).unwrap().extract(entry, &mut content);
                    assert!(content.len() as u64 <= ROOM);
                }
                MediaLocation::Missing { .. } => {}
                MediaLocation::Web { url } => panic!("opening a file would contact {url}"),
            }
        }
    }
    assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 1);
    Ok(items)
}

/// `old address|new address|query`: what a map takes it answers, and no answer leaves the new server.
pub fn forwarding(input: &[u8]) {
    const PROFILE: &str = "https://new.example/@wren";
    let [old, new, query] = fields(input);
    let mut map = Map::new(vec!["https://old.example/@wren".to_owned()], PROFILE).unwrap();
    map.add_post([old.as_str()], &new);
    let targets: Vec<String> = map.samples().into_iter().map(|(_, target)| target).collect();
    if let Some(target) = map.answer(&query) {
        assert!(targets.iter().any(|it| it == target));
    }
    for target in &targets {
        assert!(target.starts_with("https://new.example/") && target.bytes().all(|byte| byte.is_ascii_graphic()));
    }
    if map.posts() == 1 {
        let escaped = utf8_percent_encode(&old, NON_ALPHANUMERIC);
        for query in [format!("url={old}"), format!("redirect_ap_obj={escaped}")] {
            assert_eq!(map.answer(&query), targets.last().map(String::as_str), "{query}");
        }
    }
    assert_eq!(map.answer("url=https://old.example/@wren"), Some(PROFILE));
}
