//! Emissary's small records in the model's terms. They are Go structs: keys are capitalised and
//! always present, an empty list may be null, and an id of all zeros means none.

use rehome_messages::phrase;
use rehome_model::text::{shorten, web_url};
use rehome_model::{AccountRef, Follow, Handle, Item, Kind, List, PostRef, Profile, ProfileField, Record, SourceId};
use serde_json::Value;

pub(super) const NO_ID: &str = "000000000000000000000000";

/// A field's text, unless it is empty.
pub(super) fn text<'a>(record: &'a Value, field: &str) -> Option<&'a str> {
    record[field].as_str().map(str::trim).filter(|text| !text.is_empty())
}

pub(super) fn id<'a>(record: &'a Value, field: &str) -> Option<&'a str> {
    text(record, field).filter(|id| *id != NO_ID)
}

/// The second in which an id was made.
pub(super) fn made_at(id: &str) -> Option<jiff::Timestamp> {
    jiff::Timestamp::from_second(i64::from_str_radix(id.get(..8)?, 16).ok()?).ok()
}

/// One record, with what names it if nothing else does.
pub(super) struct Exported<'a> {
    /// Its collection's key.
    pub key: &'a str,
    pub address: &'a str,
    pub record: &'a Value,
}

impl Exported<'_> {
    pub fn item(&self, id: SourceId, record: Record) -> Item {
        Item::new(id, record, self.record.to_string())
    }

    pub fn unreadable(&self, kind: Kind, reason: &str) -> Item {
        Item::unreadable(kind, self.own_id(), reason, self.record.to_string())
    }

    /// A record that has no counterpart on other servers, named for people.
    pub fn other(&self, what: &str, name: Option<&str>) -> Item {
        let text = name.map_or_else(|| what.to_owned(), |name| format!("{what}: {name}"));
        self.item(self.own_id(), Record::Other(shorten(&text, 200)))
    }

    pub fn own_id(&self) -> SourceId {
        SourceId::new(format!("{}:{}", self.key, self.address.rsplit('/').next().unwrap_or_default()))
    }

    pub fn text(&self, field: &str) -> Option<&str> {
        text(self.record, field)
    }

    /// `shown` is the profile as the actor gives it. This record has the biography as it was typed.
    pub fn user(&self, owner: &Handle, shown: Profile) -> Item {
        let location =
            self.text("Location").map(|place| ProfileField { name: "Location".to_owned(), value: place.to_owned() });
        let profile = Profile {
            bio: self.text("StatusMessage").map_or(shown.bio, str::to_owned),
            fields: location.into_iter().chain(shown.fields).collect(),
            // The actor says yes for everyone.
            discoverable: self.record["IsPublic"] == true && self.record["IsIndexable"] == true,
            ..shown
        };
        Item::profile(owner, profile, self.record.to_string())
    }

    pub fn following(&self) -> Item {
        match followed_account(self.record) {
            Some(account) => {
                let note = self.text("Notes").unwrap_or_default().to_owned();
                self.item(account.source_id(), Record::Follow(Follow { note, ..Follow::of(account) }))
            }
            None if self.text("URL").is_some() => self.other("Feed", self.text("URL")),
            None => self.unreadable(Kind::Follow, phrase!("it names no account or feed")),
        }
    }

    pub fn follower(&self) -> Item {
        match account(&self.record["Actor"], "Name") {
            Some(account) => self.item(account.source_id(), Record::Follower(account)),
            None => self.other("Follower by email", None),
        }
    }

    /// A folder, as a list of the accounts among `following` that are filed in it.
    pub fn folder(&self, following: &[Value]) -> Item {
        let (Some(folder), Some(title)) = (id(self.record, "FolderID"), self.text("Label")) else {
            return self.unreadable(Kind::List, phrase!("it has no id or no name"));
        };
        let members = following.iter().filter(|it| it["FolderID"] == folder).filter_map(followed_account).collect();
        self.item(
            self.own_id(),
            Record::List(List { title: title.to_owned(), replies_policy: None, exclusive: false, members }),
        )
    }

    pub fn response(&self) -> Item {
        let Some(uri) = self.text("Object") else {
            return self.unreadable(Kind::Favourite, phrase!("it names no post"));
        };
        let post = |published| PostRef { uri: uri.to_owned(), published };
        let record = match self.text("Type") {
            Some("Like") => Record::Favourite(post(None)),
            Some("Bookmark") => Record::Bookmark(post(None)),
            Some("Announce") => Record::Boost(post(self.text("ResponseID").and_then(made_at))),
            other => return self.other(other.unwrap_or("Response"), Some(uri)),
        };
        self.item(SourceId::new(uri), record)
    }
}

/// `None` for an RSS feed, which is followed by polling and has no handle.
fn followed_account(following: &Value) -> Option<AccountRef> {
    account(following, "Label").filter(|account| following["Method"] == "ACTIVITYPUB" || account.handle.is_some())
}

fn account(record: &Value, name_field: &str) -> Option<AccountRef> {
    let url =
        ["ProfileURL", "URL"].into_iter().filter_map(|field| text(record, field)).find(|url| web_url(url).is_some());
    let handle = text(record, "Username").and_then(Handle::parse);
    let url = url.map(str::to_owned).or_else(|| handle.as_ref().map(Handle::to_string))?;
    Some(AccountRef { handle, url, name: text(record, name_field).unwrap_or_default().to_owned() })
}
