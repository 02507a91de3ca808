//! The two faces of a server. A new dialect implements one or both.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use async_trait::async_trait;
use jiff::Timestamp;
use rehome_model::{
    AccountRef, Capabilities, Draft, Effect, Event, Filter, Focus, Handle, Item, Kind, Profile, ProfileSetting,
    RemoteFile, RemoteId, RemotePost, Setting, SettingKind, SourceId,
};

use crate::Result;

/// One of the lists that a source offers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Collection {
    /// Names it among the source's collections.
    pub name: String,
    /// The row of the plan that reports it, if it cannot be read.
    pub kind: Kind,
    /// The other kinds of item that it may hold.
    pub also: &'static [Kind],
    /// Whether it is the server's own invention, and only kept.
    pub is_unknown: bool,
    /// Whether it tells what happened, so that any entry of it may take back another.
    pub is_history: bool,
    /// Whether it gives a second account of posts, without knowing which of them are local-only.
    pub is_supplement: bool,
    /// Whether blocks are known from it alone, so that a gap in it is a gap in them.
    pub alone_has_blocks: bool,
    /// Whether it only says which posts are pinned, in one step.
    pub names_pins: bool,
}

impl Collection {
    /// A collection of one kind of item.
    pub fn new(name: impl Into<String>, kind: Kind) -> Self {
        Self {
            name: name.into(),
            kind,
            also: &[],
            is_unknown: false,
            is_history: false,
            is_supplement: false,
            alone_has_blocks: false,
            names_pins: false,
        }
    }

    /// Every kind of item that it may hold.
    pub fn kinds(&self) -> impl Iterator<Item = Kind> {
        [self.kind].into_iter().chain(self.also.iter().copied())
    }

    pub(crate) fn unknown(name: &str) -> Self {
        Self { is_unknown: true, ..Self::new(name, Kind::Other) }
    }
}

/// What one step through a source's collection gives.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Batch {
    /// Things as they stand. A record that cannot be understood is an unreadable item.
    pub items: Vec<Item>,
    /// Things that happened, whose outcome is known only at the collection's end.
    pub events: Vec<Event>,
    /// The pinned posts, from a collection that [names them](Collection::names_pins).
    pub pins: Vec<SourceId>,
    /// The cursor of the next step. It can be stored, and used after a restart.
    pub next: Option<String>,
    /// How many entries the whole collection says that it has.
    pub promised: Option<u64>,
    /// How many entries this step passed.
    pub listed: u64,
    /// For each entry whose record could not be fetched: which, and why.
    pub missed: Vec<String>,
    /// Why the collection is never given, however often it is asked for.
    pub withheld: Option<String>,
}

impl Batch {
    /// Says that something is gone for good, so that no older account of it brings it back.
    pub(crate) fn deleted(id: &str) -> Self {
        let event = Event { activity: None, at: None, revises: false, effect: Effect::Deletes(SourceId::new(id)) };
        Self { events: vec![event], ..Self::default() }
    }
    pub(crate) fn withheld(reason: String) -> Self {
        Self { withheld: Some(reason), ..Self::default() }
    }
}

impl From<Item> for Batch {
    fn from(item: Item) -> Self {
        Self { items: vec![item], ..Self::default() }
    }
}

/// A part of a list.
#[derive(Debug, Clone, PartialEq)]
pub struct Page<T> {
    /// Its entries. There may be none although more pages follow.
    pub entries: Vec<T>,
    /// The cursor of the next part. It can be stored, and used after a restart.
    pub next: Option<String>,
}

/// An account to read. Nothing here writes to it.
#[async_trait]
pub trait Source: Send + Sync {
    /// What there is to read, in the order to read it.
    async fn collections(&self) -> Result<Vec<Collection>>;

    /// The next step through a collection. A bad record does not spoil its neighbours.
    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Batch>;

    /// A step through a collection that holds its newest entries, if the source lists them at one end.
    async fn newest(&self, collection: &Collection) -> Result<Batch> {
        self.page(collection, None).await
    }

    /// How many entries the account's own counter gives for a collection. Counters drift.
    async fn rough_count(&self, _collection: &Collection) -> Result<Option<u64>> {
        Ok(None)
    }

    /// The address behind a [`rehome_model::Reply::Unlocated`], if that post still exists.
    async fn locate_post(&self, _reference: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// Saves one of the account's files.
    async fn download(&self, url: &str, to: &Path) -> Result<()>;
}

/// A file to send.
#[derive(Debug, Clone)]
pub struct Upload {
    /// Where it is.
    pub path: PathBuf,
    /// Its type.
    pub mime: String,
    /// Its alt text, which may be empty.
    pub description: String,
    /// The point that previews keep in view.
    pub focus: Option<Focus>,
}

/// A [`Setting`] that an account has.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ExistingSetting {
    /// Equal to [`Setting::key`] of the same thing.
    pub key: String,
    /// The id to remove it by.
    pub id: RemoteId,
}

/// Somebody's account, as a destination knows it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FoundAccount {
    /// The destination's id for it.
    pub id: RemoteId,
    /// Its handle, which the source may not have known.
    pub handle: Option<Handle>,
    /// Its web page.
    pub page: Option<String>,
    /// Its actor id, where the destination shows that.
    pub actor: Option<String>,
    /// The destination's id for the account that it has moved to.
    pub moved_to: Option<RemoteId>,
}

/// How an account stands towards another.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Relationship {
    /// It follows the other.
    pub following: bool,
    /// It has asked to, and awaits approval.
    pub requested: bool,
    /// Its private note on the other.
    pub note: String,
    /// It features the other on its profile.
    pub endorsed: bool,
}

/// Whom an account is connected with.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Connections {
    /// Those who follow it.
    pub followers: Vec<Handle>,
    /// Those whom it follows.
    pub following: Vec<Handle>,
}

/// An account to write to, and to read back.
///
/// No method repeats a write by itself unless the server has said that it ignored the first.
/// Removing what is already gone succeeds.
#[async_trait]
pub trait Destination: Send + Sync {
    /// What it can do.
    async fn capabilities(&self) -> Result<Capabilities>;

    /// Its followers and follows.
    async fn connections(&self) -> Result<Connections>;

    /// Exactly this account: never a near match.
    async fn find_account(&self, account: &AccountRef) -> Result<Option<FoundAccount>>;

    /// An account by the destination's id for it.
    async fn account(&self, id: &RemoteId) -> Result<Option<FoundAccount>>;

    /// How it stands towards each of these accounts that exists.
    async fn relationships(&self, accounts: &[RemoteId]) -> Result<HashMap<RemoteId, Relationship>>;

    /// The accounts on one of its lists; none if the list is gone.
    async fn members(&self, list: &RemoteId) -> Result<Vec<RemoteId>>;

    /// Its followers.
    async fn followers(&self) -> Result<Vec<FoundAccount>>;

    /// Those who have asked to follow it.
    async fn follow_requests(&self) -> Result<Vec<FoundAccount>>;

    /// Lets one of those follow it.
    async fn accept_request(&self, account: &RemoteId) -> Result<()>;

    /// The destination's id for exactly this post.
    async fn find_post(&self, uri: &str) -> Result<Option<RemoteId>>;

    /// All its settings of one sort. Those that a relationship or a list's members show are not listed here.
    async fn settings(&self, kind: SettingKind) -> Result<Vec<ExistingSetting>>;

    /// Adds a setting, and returns the id to remove it by.
    async fn add(&self, setting: &Setting) -> Result<RemoteId>;

    /// Removes a setting, by the id that adding it gave.
    async fn remove(&self, setting: &Setting, id: &RemoteId) -> Result<()>;

    /// Takes the keywords of `sent` out of a filter that the person has added to, and returns
    /// whether they have. Any other filter is left as it is.
    async fn trim_filter(&self, _filter: &RemoteId, _sent: &Filter) -> Result<bool> {
        Ok(false)
    }

    /// Whether a file of a post that this adapter has shown has no content, or is gone.
    async fn is_empty_file(&self, _file: &RemoteFile) -> Result<bool> {
        Ok(false)
    }

    /// Sends a file for a post, and waits until it is ready to attach.
    async fn upload(&self, file: &Upload) -> Result<RemoteId>;

    /// Posts a draft.
    async fn publish(&self, draft: &Draft, parent: Option<&RemoteId>, uploads: &[RemoteId]) -> Result<RemotePost>;

    /// Pins one of its posts.
    async fn pin(&self, post: &RemoteId) -> Result<()>;

    /// Deletes one of its posts.
    async fn delete_post(&self, post: &RemoteId) -> Result<()>;

    /// One of its posts.
    async fn post(&self, post: &RemoteId) -> Result<Option<RemotePost>>;

    /// A page of its posts, newest first, with any that the account's own filters would hide.
    async fn posts(&self, cursor: Option<&str>) -> Result<Page<RemotePost>>;

    /// Its posts of exactly this date, or with none its newest.
    async fn posts_near(&self, date: Option<Timestamp>) -> Result<Vec<RemotePost>>;

    /// Sets one part of its profile, and returns the profile.
    async fn set_profile(&self, setting: &ProfileSetting) -> Result<Profile>;

    /// Sets its avatar (0) or header (1), or with no file restores the server's default.
    async fn set_picture(&self, position: usize, file: Option<&Upload>) -> Result<Profile>;
}
