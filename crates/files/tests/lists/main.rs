//! Lists of accounts, servers and posts in files.
#![allow(clippy::unwrap_used)]

mod addresses;
mod bad_rows;
mod properties;
mod recognise;
mod spreadsheets;
mod write;

use rehome_files::lists::Sheet;
use rehome_model::{AccountRef, Handle, Item, List, ListKind, Record};

const FOLLOWS_HEADER: &str = "Account address,Show boosts,Notify on new posts,Languages";

fn sheet(name: &str, content: impl AsRef<[u8]>) -> Sheet {
    let content = content.as_ref();
    Sheet::parse(name, content).ok_or_else(|| format!("no list: {:?}", String::from_utf8_lossy(content))).unwrap()
}

/// The items of a file that needs no question.
fn items(name: &str, content: impl AsRef<[u8]>) -> Vec<Item> {
    let sheet = sheet(name, &content);
    let kind =
        sheet.recognise().map_err(|question| format!("{question} {:?}", String::from_utf8_lossy(content.as_ref())));
    sheet.items(kind.unwrap()).collect()
}

fn records(name: &str, content: impl AsRef<[u8]>) -> Vec<Record> {
    items(name, content).into_iter().map(|item| item.record).collect()
}

/// Each item's id, or the reason why it is unreadable.
fn outline(sheet: &Sheet, kind: ListKind) -> Vec<String> {
    let line = |item: Item| match item.record {
        Record::Unreadable { reason, .. } => reason,
        _ => item.source_id.to_string(),
    };
    sheet.items(kind).map(line).collect()
}

fn person(handle: &str) -> AccountRef {
    AccountRef { handle: Some(Handle::parse(handle).unwrap()), url: String::new(), name: String::new() }
}

fn list(title: &str, members: &[&str]) -> Record {
    let members = members.iter().map(|handle| person(handle)).collect();
    Record::List(List { title: title.into(), replies_policy: None, exclusive: false, members })
}
