//! A small archive, the ways of packing it, and reading it again.

use std::fs;
use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::write::GzEncoder;
use proptest::test_runner::{Config, RngSeed};
use rehome_files::import::{Import, Owners, Twins};
use rehome_files::{Container, Error};
use rehome_model::*;
use serde_json::{Value, json};
use tempfile::TempDir;

pub const ACTOR: &str = "https://old.example/users/wren";
pub const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";
pub const PICTURE: &str = "media_attachments/files/000/009/original/ab.png";

pub type Entries = Vec<(String, Vec<u8>)>;

pub fn create(number: u32, extra: Value) -> Value {
    let mut note = json!({
        "id": format!("{ACTOR}/statuses/{number}"), "type": "Note", "attributedTo": ACTOR,
        "published": "2020-05-01T10:00:00Z", "to": [PUBLIC], "cc": [], "content": "<p>Hello</p>",
    });
    note.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    json!({ "type": "Create", "object": note })
}

pub fn entries(outbox: &str) -> Entries {
    let actor = json!({
        "id": ACTOR, "type": "Person", "preferredUsername": "wren", "name": "Wren", "summary": "<p>Fictional</p>",
        "manuallyApprovesFollowers": true, "followers": format!("{ACTOR}/followers"),
        "attachment": [{ "type": "PropertyValue", "name": "Site", "value": "<a href=\"https://wren.example/\">wren.example</a>" }],
    });
    let files = [
        ("actor.json", actor.to_string()),
        ("outbox.json", outbox.to_owned()),
        ("bookmarks.json", json!({ "orderedItems": ["https://b.example/1"] }).to_string()),
        ("avatar.png", "avatar".to_owned()),
        (PICTURE, "picture".to_owned()),
        ("media_attachments/empty.png", String::new()),
    ];
    files.map(|(name, content)| (name.to_owned(), content.into_bytes())).into()
}

pub fn outbox(activities: &[Value]) -> Entries {
    entries(&json!({ "totalItems": 1, "orderedItems": activities }).to_string())
}

pub fn as_folder(scratch: &TempDir, entries: &Entries) -> PathBuf {
    let folder = scratch.path().join("folder");
    for (name, content) in entries {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), content).unwrap();
    }
    folder
}

pub fn as_zip(scratch: &TempDir, prefix: &str, entries: &Entries) -> PathBuf {
    let path = scratch.path().join(format!("download{}", prefix.len()));
    let mut zip = zip::ZipWriter::new(fs::File::create(&path).unwrap());
    for (name, content) in entries {
        zip.start_file(format!("{prefix}{name}"), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
    path
}

/// Names are written as they are: the library's own setter would refuse the odd ones.
pub fn tar_of(entries: &Entries) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in entries {
        tar.append(&header(name, content.len() as u64, tar::EntryType::Regular), content.as_slice()).unwrap();
    }
    tar.into_inner().unwrap()
}

pub fn header(name: &str, size: u64, sort: tar::EntryType) -> tar::Header {
    let mut header = tar::Header::new_gnu();
    header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
    header.set_size(size);
    header.set_entry_type(sort);
    header.set_cksum();
    header
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn file(scratch: &TempDir, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let path = scratch.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, content).unwrap();
    path
}

pub fn open(paths: &[PathBuf]) -> Result<Import, Error> {
    Import::open(paths, &|path| Container::open(path, u64::MAX).map(Arc::new))
}

pub fn items_of(mut import: Import) -> Result<Vec<Item>, Error> {
    import.rank()?;
    let (owner, mut items) = (import.parts().iter().find_map(|part| part.owner()), Vec::new());
    let _ = import.read(Owners { owner: owner.as_ref(), home: None }, Twins::default(), &mut |item| {
        items.push(item);
        ControlFlow::Continue(())
    })?;
    Ok(items)
}

pub fn read(path: &Path) -> Result<Vec<Item>, Error> {
    items_of(open(&[path.to_owned()])?)
}

pub fn content_of(location: &MediaLocation) -> Option<Vec<u8>> {
    let MediaLocation::Archive { archive, entry } = location else { return None };
    let mut content = Vec::new();
    Container::open(archive, u64::MAX).unwrap().extract(entry, &mut content).unwrap();
    Some(content)
}

/// An item with its files' bytes in place of where they are, which differs between packings.
pub fn essence(item: &Item) -> (SourceId, Record, Vec<Option<Vec<u8>>>) {
    let contents = item.record.attachments().iter().map(|(_, file)| content_of(&file.location)).collect();
    let mut record = item.record.clone();
    let files: Vec<&mut Attachment> = match &mut record {
        Record::Post(post) => post.attachments.iter_mut().collect(),
        Record::Profile(profile) => profile.avatar.iter_mut().chain(&mut profile.header).collect(),
        _ => Vec::new(),
    };
    for file in files {
        (file.location, file.bytes) = (MediaLocation::Missing { reference: String::new() }, 0);
    }
    (item.source_id.clone(), record, contents)
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}
