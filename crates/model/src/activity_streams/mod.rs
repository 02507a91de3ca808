//! Reads ActivityStreams JSON, from an archive or a LOLA server, into the model.
//!
//! Any property may be one value or a list, and a link may be a string or an object. Where the
//! audience is in doubt, a post is read as narrower rather than wider.

mod activities;
mod audience;
mod files;
mod posts;
mod values;

use rehome_messages::phrase;
use serde_json::Value;

pub use self::activities::edited_at;
pub use self::activities::object_to_fetch;
use self::files::attachment;
pub use self::files::on_the_web;
use self::values::{date, string};
pub use self::values::{each, has_type, link};
use crate::text::{self, Document};
use crate::{
    AccountRef, Attachment, Handle, Item, Kind, MediaKind, MediaLocation, PostRef, Profile, ProfileField, Record,
    SourceId,
};

const ACTOR_TYPES: [&str; 5] = ["Person", "Service", "Application", "Group", "Organization"];

/// Finds the file of this kind behind a URL, and its size.
pub type Locate<'a> = &'a (dyn Fn(&str, MediaKind) -> (MediaLocation, u64) + 'a);

/// The account whose records are being read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Actor {
    /// Its ActivityPub id.
    pub id: String,
    /// Its handle, with the id's host for a domain.
    pub handle: Handle,
    followers: String,
}

impl Actor {
    /// Reads an actor document. `None` if it has no usable id and name.
    pub fn read(actor: &Value) -> Option<Self> {
        let id = actor["id"].as_str()?;
        let url = text::web_url(id)?;
        // An actor need not have a user name, and those in the LOLA draft's examples do not.
        let from_id = || url.path().rsplit(['/', '@']).find(|part| !part.is_empty()).or(url.host_str());
        let user = actor["preferredUsername"].as_str().or_else(|| from_id().filter(|_| is_actor(actor)))?;
        let followers = link(&actor["followers"]).map_or_else(|| format!("{id}/followers"), str::to_owned);
        Some(Self { id: id.to_owned(), handle: Handle::new(user, url.authority())?, followers })
    }

    /// Whether an id is on this actor's own server, which alone can speak for it.
    pub fn is_home_of(&self, id: &str) -> bool {
        text::web_url(id).zip(text::web_url(&self.id)).is_some_and(|(it, own)| it.origin() == own.origin())
    }

    /// One entry of an archive's outbox. Whatever it holds, the result is an item.
    pub fn outbox_item(&self, raw: String, locate: Locate<'_>) -> Item {
        let activity: Value = match serde_json::from_str(&raw) {
            Ok(activity) => activity,
            Err(error) => return Item::malformed(Kind::Post, &error, raw),
        };
        if has_type(&activity, "Announce") {
            return reference_item(&activity["object"], date(&activity["published"]), raw, Record::Boost);
        }
        let object = if has_type(&activity, "Create") { &activity["object"] } else { &activity };
        item_or_malformed(self.object(object, &activity, locate), raw)
    }

    /// An object that this actor's server has just given, bare or out of `activity`. An archive may
    /// hold ids from before a change of domain, but a live server cannot vouch for another's.
    pub fn served_item(&self, object: &Value, activity: &Value, raw: String) -> Item {
        let read = self.object(object, activity, &on_the_web).and_then(|(id, record)| match record {
            Record::Post(_) if !self.is_home_of(&id) => Err(phrase!("it claims to be from another server")),
            record => Ok((id, record)),
        });
        item_or_malformed(read, raw)
    }
}

/// Whether a document describes an account.
pub fn is_actor(document: &Value) -> bool {
    ACTOR_TYPES.iter().any(|name| has_type(document, name))
}

/// The profile in an actor document.
pub fn profile(actor: &Value, locate: Locate<'_>) -> Profile {
    let typed = |html: &Value| Document::parse(html.as_str().unwrap_or_default()).typed_text();
    let fields = each(&actor["attachment"]).filter(|field| has_type(field, "PropertyValue"));
    let picture = |key: &str| {
        let locate = |url: &str, _| locate(url, MediaKind::Image);
        attachment(each(&actor[key]).next()?, &locate).map(|it| Attachment { kind: MediaKind::Image, ..it })
    };
    Profile {
        name: string(&actor["name"]).unwrap_or_default(),
        bio: typed(&actor["summary"]),
        fields: fields
            .map(|field| ProfileField {
                name: string(&field["name"]).unwrap_or_default(),
                value: typed(&field["value"]),
            })
            .collect(),
        avatar: picture("icon"),
        header: picture("image"),
        locked: actor["manuallyApprovesFollowers"] == true,
        bot: has_type(actor, "Service") || has_type(actor, "Application"),
        discoverable: actor["discoverable"] == true,
    }
}

/// The web page of an actor or an object.
pub fn web_page(document: &Value) -> Option<&str> {
    let is_page = |url: &&Value| url["mediaType"].as_str().is_none_or(|it| it.starts_with("text/html"));
    each(&document["url"]).filter(is_page).find_map(link)
}

/// An entry of a list of favourites or bookmarks, made into a record by `record`.
pub fn post_reference_item(raw: String, record: fn(PostRef) -> Record) -> Item {
    let entry: Value = serde_json::from_str(&raw).unwrap_or_default();
    reference_item(if has_type(&entry, "Like") { &entry["object"] } else { &entry }, None, raw, record)
}

/// An entry of a list of accounts, made into a record by `record`. It may be an id, an actor, or
/// the activity that put the account on the list, as in FEP-c648's list of blocks.
pub fn account_item(raw: String, record: fn(AccountRef) -> Record) -> Item {
    let entry: Value = serde_json::from_str(&raw).unwrap_or_default();
    let nobody = record(AccountRef { handle: None, url: String::new(), name: String::new() }).kind();
    let is_activity = ["Follow", "Block", "Ignore"].iter().any(|name| has_type(&entry, name));
    let named = match nobody {
        _ if !is_activity => &entry,
        Kind::Follower => &entry["actor"],
        _ => &entry["object"],
    };
    match account(named) {
        Some(account) => Item::new(account.source_id(), record(account), raw),
        None => Item::malformed(nobody, &serde::de::Error::custom(phrase!("it names no account")), raw),
    }
}

fn account(named: &Value) -> Option<AccountRef> {
    let named = each(named).next()?;
    let id = link(named)?;
    let host = text::web_url(id)?.authority().to_owned();
    Some(AccountRef {
        handle: named["preferredUsername"].as_str().and_then(|user| Handle::new(user, &host)),
        url: id.to_owned(),
        name: string(&named["name"]).unwrap_or_default(),
    })
}

fn reference_item(
    post: &Value,
    published: Option<jiff::Timestamp>,
    raw: String,
    record: fn(PostRef) -> Record,
) -> Item {
    match link(post).map(str::to_owned) {
        Some(uri) => Item::new(SourceId::new(&uri), record(PostRef { uri, published }), raw),
        None => {
            let kind = record(PostRef { uri: String::new(), published }).kind();
            Item::malformed(kind, &serde::de::Error::custom(phrase!("it names no post")), raw)
        }
    }
}

fn item_or_malformed(read: Result<(String, Record), &'static str>, raw: String) -> Item {
    match read {
        Ok((id, record)) => Item::new(SourceId::new(id), record, raw),
        Err(reason) => Item::malformed(Kind::Post, &serde::de::Error::custom(reason), raw),
    }
}
