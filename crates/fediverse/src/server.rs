//! What is known about a server after discovery. This is stored with a move, and holds no secret.

use std::collections::BTreeSet;

use rehome_model::Posting;
use serde::{Deserialize, Serialize};
use url::Url;

use crate::http::authority;

/// The API that a server speaks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dialect {
    /// Mastodon and its forks.
    Mastodon,
    /// The Mastodon API with GoToSocial's additions and gaps.
    GoToSocial,
    /// Another server that offers the Mastodon API, such as Akkoma.
    MastodonLike,
}

/// Where a server signs people in.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs)]
pub struct OAuthEndpoints {
    pub register: Url,
    pub authorize: Url,
    pub token: Url,
    pub revoke: Url,
}

/// A server that Rehome can work with.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Server {
    /// Where its API is. Tokens go nowhere else.
    pub origin: Url,
    /// The domain in its accounts' handles, which may differ from the origin's.
    pub handle_host: String,
    /// The API that it speaks.
    pub dialect: Dialect,
    /// Its software's name, spelled for people.
    pub software: String,
    /// Its software's version, which may be empty.
    pub version: String,
    /// Where it signs people in.
    pub oauth: OAuthEndpoints,
    /// The hosts that the person typed to reach it. Only these may be private addresses.
    pub typed_hosts: BTreeSet<String>,
}

impl Server {
    /// Its host, with the port if it has one.
    pub fn host(&self) -> String {
        authority(&self.origin)
    }

    /// How it takes old posts. This goes by version alone: trying would publish a post.
    pub fn posting(&self) -> Posting {
        if self.is_at_least(Dialect::GoToSocial, (0, 18)) { Posting::Backdated } else { Posting::AsNew }
    }

    /// Whether a person can block a whole domain there.
    pub fn has_domain_blocks(&self) -> bool {
        self.dialect != Dialect::GoToSocial
    }

    /// Whether a profile can feature hashtags there. GoToSocial advertises a limit for them and
    /// lists them, always as empty, but has no way to add one (`internal/api/client/featuredtags`).
    pub fn has_featured_tags(&self) -> bool {
        self.dialect == Dialect::Mastodon
    }

    /// Whether it speaks `dialect` at this major and minor version, or a later one.
    pub(crate) fn is_at_least(&self, dialect: Dialect, wanted: (u32, u32)) -> bool {
        let mut numbers = self.version.trim_start_matches('v').split(['.', '-', '+', ' ']).map(str::parse::<u32>);
        let version = numbers.next().and_then(Result::ok).zip(numbers.next().and_then(Result::ok));
        self.dialect == dialect && version.is_some_and(|version| version >= wanted)
    }

    /// An address on the server.
    pub(crate) fn url(&self, path: &str) -> Url {
        at(&self.origin, path)
    }
}

/// `path` on the same origin as `url`, whatever `path` holds.
pub(crate) fn at(url: &Url, path: &str) -> Url {
    let mut url = url.clone();
    url.set_path(path);
    url.set_query(None);
    url.set_fragment(None);
    url
}
