//! The two faces of a server. A new dialect implements these, and the engine needs no change.

use std::path::{Path, PathBuf};

use async_trait::async_trait;
use jiff::Timestamp;
use rehome_model::{
    AccountRef, Capabilities, Draft, Focus, Handle, Item, Kind, Profile, ProfileSetting, RemoteAccount, RemoteId,
    RemotePost, Setting, SettingKind,
};

use crate::mastodon::{Api, MastodonDestination, MastodonSource};
use crate::{Client, Result, Secret, Server};

/// What it takes to act on a server.
#[derive(Debug, Clone)]
pub struct Session {
    /// The client to use.
    pub client: Client,
    /// The server.
    pub server: Server,
    /// Without one, whatever needs it fails with [`crate::Error::SignInNeeded`].
    pub token: Option<Secret>,
}

impl Session {
    /// The account that the token belongs to.
    pub async fn account(&self) -> Result<RemoteAccount> {
        Api::new(self.clone()).own_account().await.map(|(account, _)| account)
    }

    /// Succeeds if the server is up, whatever it thinks of the token.
    pub async fn ping(&self) -> Result<()> {
        Api::new(self.clone()).ping().await
    }

    /// The server as the source of `account`.
    pub fn source(&self, account: RemoteId) -> Box<dyn Source> {
        Box::new(MastodonSource::new(Api::new(self.clone()), account))
    }

    /// The server as a destination for `account`.
    pub fn destination(&self, account: RemoteId) -> Box<dyn Destination> {
        Box::new(MastodonDestination::new(Api::new(self.clone()), account))
    }
}

/// One of the lists that a source offers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Collection {
    /// Names it among the source's collections.
    pub name: String,
    /// The row of the plan that reports it, if it cannot be read.
    pub kind: Kind,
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
    /// What there is to read.
    fn collections(&self) -> Vec<Collection>;

    /// A page of a collection. A record that cannot be understood is an unreadable item, and
    /// does not spoil its page.
    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Page<Item>>;

    /// The address behind a [`rehome_model::Reply::Unlocated`], if that post still exists.
    async fn locate_post(&self, reference: &str) -> Result<Option<String>>;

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

    /// The destination's id for exactly this account: never a near match.
    async fn find_account(&self, account: &AccountRef) -> Result<Option<RemoteId>>;

    /// The destination's id for exactly this post.
    async fn find_post(&self, uri: &str) -> Result<Option<RemoteId>>;

    /// All its settings of one sort.
    async fn settings(&self, kind: SettingKind) -> Result<Vec<ExistingSetting>>;

    /// Adds a setting, and returns the id to remove it by.
    async fn add(&self, setting: &Setting) -> Result<RemoteId>;

    /// Removes a setting.
    async fn remove(&self, kind: SettingKind, id: &RemoteId) -> Result<()>;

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
