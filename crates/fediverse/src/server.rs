//! What is known about a server after discovery. This is stored with a move, and holds no secret.

use std::collections::BTreeSet;

use rehome_model::{Posting, Record, Role, SourceId};
use serde::{Deserialize, Serialize};
use url::Url;

use crate::emissary;
use crate::http::{authority, is_loopback};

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
    /// LOLA's standard collections, and no Mastodon API.
    Lola,
    /// Emissary's own export and import.
    Emissary,
}

/// How a server signs people in for LOLA.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Portability {
    /// The account's id, unless only the server is known.
    pub actor: Option<Url>,
    /// The consent page.
    pub authorize: Url,
    /// Where codes and refresh tokens are exchanged.
    pub token: Url,
    /// Where grants are withdrawn, if the server says.
    pub revoke: Option<Url>,
    /// The scopes to ask for, separated by spaces.
    pub scope: String,
    /// Whether a client document's address serves as a client id.
    pub client_documents: bool,
    /// Where clients register themselves (RFC 7591).
    pub registration: Option<Url>,
    /// Whether the consent page can give a token without a code.
    pub implicit: bool,
    /// Whether a client's secret goes in a Basic header.
    pub basic_auth: bool,
}

/// Where a server signs people in for the Mastodon API.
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
    /// Absent if it has no Mastodon API.
    pub oauth: Option<OAuthEndpoints>,
    /// Absent if it has no LOLA.
    pub portability: Option<Portability>,
    /// The hosts that the person typed to reach it. Only these may be private addresses.
    pub typed_hosts: BTreeSet<String>,
}

impl Server {
    /// Its host, with the port if it has one.
    pub fn host(&self) -> String {
        authority(&self.origin)
    }

    /// The server as it is used on one side of a move. The Mastodon API is all that a new account needs.
    pub fn for_role(mut self, role: Role) -> Self {
        self.portability.take_if(|_| role == Role::Destination && self.oauth.is_some());
        self
    }

    /// The same server, with LOLA pointed at this account.
    pub fn for_actor(mut self, actor: &Url) -> Self {
        if let Some(lola) = self.portability.as_mut().filter(|_| actor.origin() == self.origin.origin()) {
            lola.actor = Some(actor.clone());
        }
        self
    }

    /// The id of the account that LOLA is to read.
    pub fn actor(&self) -> Option<&Url> {
        self.portability.as_ref()?.actor.as_ref()
    }

    /// Whether it is on this computer.
    pub fn is_local(&self) -> bool {
        is_loopback(&self.origin)
    }

    /// Whether it gives a client id to any app that asks.
    pub fn registers_apps(&self) -> bool {
        self.oauth.is_some() || self.portability.as_ref().is_some_and(|lola| lola.registration.is_some())
    }

    /// How it takes old posts, if at all. This goes by version alone: trying would publish a post.
    pub fn posting(&self) -> Option<Posting> {
        match self.dialect {
            Dialect::Lola => None,
            Dialect::Emissary => Some(Posting::Pulled),
            _ if self.is_at_least(Dialect::GoToSocial, (0, 18)) => Some(Posting::Backdated),
            _ => Some(Posting::AsNew),
        }
    }

    /// Where the person runs and undoes an import, on a server that pulls by itself.
    pub fn import_page(&self) -> Option<Url> {
        (self.dialect == Dialect::Emissary).then(|| self.url(emissary::IMPORT_PAGE))
    }

    /// Whether its own import can read an account on `old`.
    pub fn pulls_from(&self, old: &Self) -> bool {
        self.dialect == Dialect::Emissary && old.dialect == Dialect::Emissary
    }

    /// Whether a Move may delete the old account, and its tokens with it.
    pub fn move_erases_account(&self) -> bool {
        matches!(self.dialect, Dialect::Emissary | Dialect::Lola)
    }

    /// Whether the account must be known before a sign-in. Emissary's callback does not name it.
    pub fn needs_named_account(&self) -> bool {
        self.dialect == Dialect::Emissary
    }

    /// Whether its code flow is likely to fail. Emissary's consent form drops the PKCE challenge that
    /// it then demands, and a mended server cannot be told from the others.
    pub fn has_doubtful_code_flow(&self) -> bool {
        self.dialect == Dialect::Emissary
    }

    /// Where the person adds an alias.
    pub fn alias_page(&self) -> Option<Url> {
        self.settings_page("/settings/aliases", Some("/settings/user/migration"))
    }

    /// Whether an app can add an alias.
    pub fn takes_alias(&self) -> bool {
        self.dialect == Dialect::GoToSocial
    }

    /// Where the person switches approval of followers on and off.
    pub fn lock_page(&self) -> Option<Url> {
        self.settings_page("/settings/privacy", Some("/settings/user/profile"))
    }

    /// Where the person imports a list of follows, past the daily limit.
    pub fn follow_import_page(&self) -> Option<Url> {
        self.settings_page("/settings/imports", None)
    }

    pub(crate) fn settings_page(&self, mastodon: &str, gotosocial: Option<&str>) -> Option<Url> {
        match self.dialect {
            Dialect::Mastodon => Some(self.url(mastodon)),
            Dialect::GoToSocial => gotosocial.map(|path| self.url(path)),
            Dialect::MastodonLike | Dialect::Lola | Dialect::Emissary => None,
        }
    }

    /// Whether its own import brings this item of an old account.
    pub fn pulls(&self, id: &SourceId, record: &Record) -> bool {
        self.dialect == Dialect::Emissary && emissary::imports(id, record)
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

    /// Whether the person's own apps count against the same general limit as Rehome. Mastodon counts
    /// it by token (`config/initializers/rack_attack.rb`), and GoToSocial by network address.
    pub fn shares_request_limit(&self) -> bool {
        self.dialect != Dialect::Mastodon
    }

    /// Whether it has posts for mutual follows only, and shows them to apps as followers-only.
    pub fn hides_mutuals_only(&self) -> bool {
        self.dialect == Dialect::GoToSocial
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
