//! What a server saw and did, so that tests can check promises from its side.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Records {
    /// Every request that asked to change the account, in order, refused ones
    /// included. Signing in and out is not among them.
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
