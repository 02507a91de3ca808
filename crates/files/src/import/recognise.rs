//! Tells what one file is, by its content. Its name counts only where the content cannot tell.

use rehome_messages::phrase;
use rehome_model::activity_streams::{Actor, has_type, is_actor, link};
use rehome_model::{Item, ListKind, limits};
use serde_json::Value;

use super::archive::author;
use super::authors::{Authors, Dialect};
use super::part::Content;
use super::{Document, json};
use crate::container::{HEAD_BYTES, Packing};
use crate::dialects::{filters, misskey, pixelfed};
use crate::lists::Sheet;
use crate::{Error, Result, supplement};

/// A file of one of these names is damaged if it holds anything else.
const ARCHIVE_NAMES: [&str; 5] = ["outbox.json", "actor.json", "likes.json", "bookmarks.json", supplement::FILE];

pub(super) enum Found {
    Actor(Value),
    /// With the first activity that names an author.
    Outbox(Value),
    Supplement,
    /// A list of addresses, and what it says that it is.
    Addresses(Option<ListKind>),
    /// Several lists, each with its label.
    Lists(Vec<(&'static str, Sheet)>),
    Whole(Content),
    Packed,
    Nothing,
}

pub(super) fn recognise(document: &Document) -> Result<Found> {
    let head = document.container.start_of(&document.name, HEAD_BYTES)?;
    let is_named_as_list = [".csv", ".tsv", ".txt"].iter().any(|it| document.name.to_lowercase().ends_with(it));
    if Packing::of(&head).is_some() {
        Ok(Found::Packed)
    } else if json::begins(&head) {
        recognise_json(document)
    } else if ARCHIVE_NAMES.contains(&document.file_name()) && head.is_empty() {
        Err(Error::Truncated(document.path()))
    } else if ARCHIVE_NAMES.contains(&document.file_name()) {
        Err(Error::Damaged { path: document.path(), reason: phrase!("it is not JSON").to_owned() })
    } else if infer::get(&head).is_some_and(|kind| kind.matcher_type() != infer::MatcherType::Text) && !is_named_as_list
    {
        Ok(Found::Nothing)
    } else if head.is_empty() && !is_named_as_list {
        if document.container.is_lone_file() { Err(Error::Truncated(document.path())) } else { Ok(Found::Nothing) }
    } else if document.bytes() > limits::ANSWER_BYTES {
        Err(too_long(document))
    } else {
        let sheet =
            Sheet::parse(document.file_name(), &document.container.start_of(&document.name, limits::ANSWER_BYTES)?);
        Ok(sheet.map_or(Found::Nothing, |sheet| Found::Whole(Content::List { sheet, has_options: true })))
    }
}

fn recognise_json(document: &Document) -> Result<Found> {
    let sample = document.sample()?;
    let first = |is_it: fn(&Value) -> bool| sample.records.iter().find(|record| is_it(record));
    // Mastodon and Pleroma give each collection its file's name for an id, which outlives renaming.
    let own_name = sample.id.as_deref().and_then(|id| id.rsplit('/').next()).unwrap_or(document.file_name());
    let own_name = own_name.trim_end_matches(".json");
    Ok(match sample.rehome_format {
        Some(format) if format > supplement::FORMAT => {
            return Err(Error::NewerFormat { path: document.path(), format });
        }
        Some(_) => Found::Supplement,
        None if !sample.is_list => recognise_object(document)?,
        None if first(misskey::is_note).is_some() => Found::Whole(Content::Notes {
            document: document.clone(),
            authors: Box::new(Authors::of(document, Dialect::Notes)),
        }),
        None => match (first(pixelfed::is_status), first(|it| is_activity(it) && author(it).is_some())) {
            (Some(status), _) => Found::Whole(Content::Statuses {
                document: document.clone(),
                first: status.clone(),
                authors: Box::new(Authors::of(document, Dialect::Statuses)),
            }),
            (None, Some(activity)) => Found::Outbox(activity.clone()),
            _ if own_name == "outbox" || document.file_name() == "outbox.json" || first(is_activity).is_some() => {
                Found::Outbox(Value::Null)
            }
            _ => match says(own_name) {
                None if !sample
                    .records
                    .iter()
                    .all(|it| link(it).is_some_and(|it| it.contains("://") || it.contains('@'))) =>
                {
                    Found::Nothing
                }
                says => Found::Addresses(says),
            },
        },
    })
}

fn is_activity(record: &Value) -> bool {
    ["Create", "Announce", "Note"].iter().any(|name| has_type(record, name))
}

fn says(own_name: &str) -> Option<ListKind> {
    match own_name {
        "likes" | "liked" => Some(ListKind::Favourites),
        "bookmarks" => Some(ListKind::Bookmarks),
        "following" => Some(ListKind::Follows),
        "followers" => Some(ListKind::Followers),
        _ => None,
    }
}

fn recognise_object(document: &Document) -> Result<Found> {
    let object = document.json(limits::RECORD_BYTES, "4 MiB")?;
    let list = |label: &'static str, kind| {
        let entries = object[label].as_array().or(object[label]["accounts"].as_array())?;
        Some((label, Sheet::of_addresses(label, Some(kind), entries.iter().map(address).collect())))
    };
    let lists: Vec<_> = list("muted", ListKind::Mutes).into_iter().chain(list("blocked", ListKind::Blocks)).collect();
    let items = |items: Vec<Item>| Found::Whole(Content::Filters(items));
    Ok(
        if (is_actor(&object) || object["inbox"].is_string() || document.file_name() == "actor.json")
            && Actor::read(&object).is_some()
            && document.file_name() != "account.json"
        {
            Found::Actor(object)
        } else if pixelfed::is_account(&object) {
            Found::Whole(Content::Account { document: document.clone(), account: object })
        } else if !lists.is_empty() {
            Found::Lists(lists)
        } else if ARCHIVE_NAMES.contains(&document.file_name()) {
            return Err(Error::Damaged {
                path: document.path(),
                reason: phrase!("it does not hold what its name says").to_owned(),
            });
        } else {
            filters::items(&object).map_or(Found::Nothing, items)
        },
    )
}

pub(super) fn address_list(document: &Document, says: Option<ListKind>) -> Result<Sheet> {
    if document.bytes() > limits::ANSWER_BYTES {
        return Err(too_long(document));
    }
    let mut addresses = Vec::new();
    let _ = document.records(&mut |raw| {
        addresses.push(serde_json::from_str(&raw).map_or(raw, |entry| address(&entry)));
        std::ops::ControlFlow::Continue(())
    })?;
    Ok(Sheet::of_addresses(document.file_name(), says, addresses))
}

fn address(entry: &Value) -> String {
    link(entry).map_or_else(|| entry.to_string(), str::to_owned)
}

fn too_long(document: &Document) -> Error {
    Error::TooLarge { what: document.path().display().to_string(), limit: phrase!("64 MiB for a list") }
}
