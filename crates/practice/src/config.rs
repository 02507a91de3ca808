//! What a practice server pretends to be.

use std::path::PathBuf;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::portability::Portability;

const MIB: usize = 1024 * 1024;

/// The server software whose behaviour is reproduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dialect {
    Mastodon,
    GoToSocial,
    /// A server that follows the LOLA draft, and has no other API.
    Lola,
    Emissary,
}

impl Dialect {
    /// The name that NodeInfo reports.
    pub fn software(self) -> &'static str {
        match self {
            Self::Mastodon => "mastodon",
            Self::GoToSocial => "gotosocial",
            Self::Lola => "LOLA",
            Self::Emissary => "Emissary",
        }
    }

    fn usual_version(self) -> &'static str {
        match self {
            Self::Mastodon => "4.5.2",
            Self::GoToSocial => "0.20.0",
            Self::Lola => "1.0.0",
            Self::Emissary => "0.9.0",
        }
    }

    /// Chooses between two values that differ by dialect. Where the other
    /// dialects have no way of their own, they take Mastodon's.
    pub(crate) fn pick<T>(self, mastodon: T, gotosocial: T) -> T {
        if self == Self::GoToSocial { gotosocial } else { mastodon }
    }
}

/// What the owner's account holds when the server first starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seed {
    /// Ten years of a fictional person's posts, pictures and relationships.
    LivedIn,
    /// One or two of each thing that [`Seed::LivedIn`] has, for tests that make many moves.
    /// Each post's text has a `Day N:` of its own.
    Small,
    /// An account that was registered a moment ago.
    Empty,
    /// As [`Seed::Empty`], with one local follower to see whatever is announced.
    EmptyWithFollower,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RateLimits {
    /// No limit on requests, and no headers but those for [`Limits::follows_per_day`].
    Off,
    /// The buckets of a default installation.
    Real,
    /// One bucket for all API calls. The Mastodon API announces it in the dialect's
    /// headers; portability collections only answer 429, with `Retry-After`.
    Custom { limit: u32, window: Duration },
}

/// What GoToSocial does with a `scheduled_at` in the past. Mastodon always ignores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Backdating {
    On,
    /// Answers 403, as when an admin has switched it off.
    Off,
    /// Publishes the post now and tells the followers, as versions before 0.18 do.
    Ignored,
}

/// The limits that the server both advertises and enforces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub characters: usize,
    pub files_per_post: usize,
    pub image_bytes: usize,
    pub video_bytes: usize,
    pub alt_text: usize,
    pub profile_fields: usize,
    pub pins: usize,
    pub poll_options: usize,
    /// New follows of accounts and tags together, from one midnight (UTC) to the next.
    /// Only Mastodon counts them, and it does so whatever the [`RateLimits`].
    pub follows_per_day: u32,
}

impl Limits {
    /// The limits of a default installation.
    pub fn of(dialect: Dialect) -> Self {
        Self {
            characters: dialect.pick(500, 5000),
            files_per_post: dialect.pick(4, 6),
            image_bytes: dialect.pick(16, 40) * MIB,
            video_bytes: dialect.pick(99, 40) * MIB,
            alt_text: 1500,
            profile_fields: dialect.pick(4, 6),
            pins: dialect.pick(5, 10),
            poll_options: dialect.pick(4, 6),
            follows_per_day: 400,
        }
    }
}

/// Where a practice Emissary departs from a default installation of version 0.9.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EmissaryQuirks {
    /// The code flow finishes, refresh tokens rotate, and the importer can sign in.
    pub mended_sign_in: bool,
    /// The actor lists its aliases, and an imported account, in `alsoKnownAs`.
    pub publishes_alias: bool,
    /// WebFinger and the actor answer 404, the actor only to those without a token.
    pub hidden_profile: bool,
}

/// Start from [`Config::new`] and override fields with struct update syntax.
#[derive(Clone, Debug)]
pub struct Config {
    pub dialect: Dialect,
    pub seed: Seed,
    /// Generated public text posts, added to those of the seed.
    pub extra_posts: usize,
    pub username: String,
    pub rate_limits: RateLimits,
    /// The version to report. Mastodon also acts on it: PKCE and OAuth metadata
    /// need 4.3, and from 4.6 a replayed idempotency key answers 500.
    pub version: String,
    pub backdating: Backdating,
    pub limits: Limits,
    /// The domain in the owner's handle, when it is not the server's own.
    pub handle_domain: Option<String>,
    /// Where state and port are kept across restarts. The seed, the extra posts
    /// and the username apply only while this holds no state yet.
    pub state_dir: Option<PathBuf>,
    /// A pause before each write to the account.
    pub write_latency: Duration,
    /// How LOLA is offered. On Mastodon and GoToSocial this adds it beside their own API.
    /// Emissary ignores it.
    pub portability: Option<Portability>,
    /// How long an access token for portability lasts. Those for the Mastodon API alone never expire.
    pub token_lifetime: Duration,
    pub emissary: EmissaryQuirks,
    /// The URL of the [`Neighbourhood`](crate::Neighbourhood) through which the server reaches the `.example` hosts.
    pub neighbourhood: Option<String>,
}

impl Config {
    /// A default installation, without rate limits, that keeps its state in memory.
    pub fn new(dialect: Dialect, seed: Seed) -> Self {
        Self {
            dialect,
            seed,
            extra_posts: 0,
            username: "wren".to_owned(),
            rate_limits: RateLimits::Off,
            version: dialect.usual_version().to_owned(),
            backdating: Backdating::On,
            limits: Limits::of(dialect),
            handle_domain: None,
            state_dir: None,
            write_latency: Duration::ZERO,
            portability: (dialect == Dialect::Lola).then(Portability::default),
            token_lifetime: Duration::from_secs(3600),
            emissary: EmissaryQuirks::default(),
            neighbourhood: None,
        }
    }
}
