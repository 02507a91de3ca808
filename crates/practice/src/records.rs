//! What a server saw and did, so that tests can check promises from its side.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::federation::MoveRecord;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Records {
    /// Every request that asked to change the account, in order, refused ones
    /// included. Signing in and out is not among them, nor is `startMigration`,
    /// nor what other servers deliver.
    /// Any use of the settings pages is among them only if it came with a token.
    pub writes: Vec<Write>,
    /// Requests since this process started the server.
    pub requests: RequestCounts,
    /// Who would have seen a notification.
    pub notifications: Vec<Contact>,
    /// Whose timeline would have received a post.
    pub deliveries: Vec<Contact>,
    /// Whose server would have been told that they are blocked.
    pub told_of_blocks: Vec<Contact>,
    /// Uploads that no post uses. Real servers purge them after a while.
    pub unattached_media: usize,
    pub migrations_started: Vec<MigrationStart>,
    pub moves_received: Vec<MoveRecord>,
    /// How many recipients the queue has yet to bring the owner's Move to.
    pub moves_unsent: usize,
    /// How often the server went to fetch a client document, since this process started it.
    pub client_documents_fetched: usize,
    /// Every request as `METHOD path?query`, in order, since this process started the server.
    pub paths: Vec<String>,
}

/// One accepted call of `startMigration`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MigrationStart {
    pub actor: String,
    /// Empty when none was sent.
    pub oracle: String,
    pub at: Timestamp,
}

/// One approval that the owner gave to a client, and what has become of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct GrantSnapshot {
    pub client_id: String,
    pub client: ClientSource,
    pub scope: String,
    pub revoked: bool,
    pub refreshes: usize,
    /// How often a refresh token came back after it had been rotated out.
    pub refresh_reuses: usize,
    /// What the last `startMigration` under this grant sent, like `oracle`.
    pub actor: Option<String>,
    pub oracle: Option<String>,
}

/// How a client came by its id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ClientSource {
    /// It is the address of a client document.
    Document,
    /// By dynamic registration.
    Registered,
    /// From the Mastodon API.
    #[default]
    App,
    Dashboard,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Write {
    pub method: String,
    pub path: String,
    /// The query and body as one JSON object, without files. Null when the
    /// request was turned away before it was read.
    pub params: serde_json::Value,
    /// The status that the server meant to send. A fault that strikes after
    /// the write does not change it.
    pub status: u16,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RequestCounts {
    pub total: usize,
    /// By method and route, such as `DELETE /api/v1/statuses/{id}`.
    pub by_route: BTreeMap<String, usize>,
    /// Requests that overran a rate limit. Injected 429s do not count.
    pub rate_limited: usize,
    /// Requests that an injected fault struck.
    pub faulted: usize,
    /// On Emissary, answers of 403. From the sixth on, they lock every client out.
    pub forbidden: usize,
}

/// One person hearing of one thing that the owner did.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contact {
    /// `user@host`.
    pub account: String,
    pub cause: Cause,
    /// The id of the post concerned.
    pub post: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    Post,
    Mention,
    Quote,
    Boost,
    Favourite,
    Follow,
    Block,
}
