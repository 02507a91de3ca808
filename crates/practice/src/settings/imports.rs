//! Mastodon's import of a following list, which the daily limit on follows does not count.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::form_page;
use crate::error::Error;
use crate::http::{Call, Outcome};
use crate::text::escape;
use crate::world::{FollowOptions, World};

pub const PAGE: &str = "/settings/imports";

const TITLE: &str = "Import a following list";
const FORM: &str = r#"<p>Everyone in the file will be followed, in addition to those whom you follow already.</p>
<form method="post" enctype="multipart/form-data">
<label>A CSV file from another server <input type="file" name="data" accept=".csv" required></label>
<button id="upload">Upload</button></form>"#;
const ADDRESS_COLUMN: &str = "Account address";
const MOST_BYTES: usize = 20 << 20;
const MOST_ROWS: usize = 20_000;

pub fn page(_: &mut World, _: &Call) -> Outcome {
    form_page(TITLE, None, FORM)
}

pub fn upload(world: &mut World, call: &Call) -> Outcome {
    match follow_all(world, call.uploads.get("data").map_or(&[], |file| file)) {
        Err(error) => form_page(TITLE, Some(&error.to_string()), FORM),
        Ok(failed) => {
            let item = |handle: &String| format!("<li>{} could not be followed.</li>", escape(handle));
            let items: String = failed.iter().map(item).collect();
            form_page(TITLE, None, &format!(r#"<p>The import has finished.</p><ul id="failed">{items}</ul>"#))
        }
    }
}

/// Returns the handles that could not be followed. An account that has moved is among them.
pub fn follow_all(world: &mut World, file: &[u8]) -> Result<Vec<String>, Error> {
    let mut failed = Vec::new();
    for (handle, options) in read(file)? {
        let is_allowed = |world: &World, id: &_| world.people.get(id).is_some_and(|person| world.may_follow(person));
        match world.resolve(&handle).filter(|id| is_allowed(world, id)) {
            Some(account) => world.follow(&account, options),
            None => failed.push(handle),
        }
    }
    Ok(failed)
}

fn read(file: &[u8]) -> Result<Vec<(String, FollowOptions)>, Error> {
    let refuse = |reason: &str| Err(Error::Import(reason.to_owned()));
    if file.len() > MOST_BYTES {
        return refuse("the file is larger than 20 MiB");
    }
    let reader = ReaderBuilder::new().has_headers(false).flexible(true).trim(Trim::All).from_reader(file);
    let rows: Result<Vec<_>, _> = reader.into_records().collect();
    let mut rows = rows.map_err(|error| Error::Import(error.to_string()))?;
    // A file with no header is a bare list of addresses.
    let has_header = rows.first().is_some_and(|row| row.get(0) == Some(ADDRESS_COLUMN));
    let header = if has_header { rows.remove(0) } else { StringRecord::new() };
    match rows.len() {
        0 => refuse("the file names nobody"),
        1..=MOST_ROWS => Ok(rows.iter().map(|row| entry(&header, row)).collect()),
        _ => refuse("the file has more than 20,000 rows"),
    }
}

fn entry(header: &StringRecord, row: &StringRecord) -> (String, FollowOptions) {
    let cell = |name| row.get(header.iter().position(|column| column == name)?).filter(|cell| !cell.is_empty());
    let flag = |name| cell(name).map(|cell| !matches!(cell, "false" | "FALSE" | "f" | "0" | "off"));
    let options = FollowOptions {
        reblogs: flag("Show boosts"),
        notify: flag("Notify on new posts"),
        languages: cell("Languages").map(|list| list.split(',').map(|tag| tag.trim().to_owned()).collect()),
    };
    (row.get(0).unwrap_or_default().to_owned(), options)
}
