//! A server's identity, and the addresses that it gives to things.

use std::time::Duration;

use crate::config::{Backdating, Config, Dialect, EmissaryQuirks, Limits};
use crate::portability::Portability;
use crate::world::Id;

#[derive(Clone, Debug)]
pub struct Site {
    pub dialect: Dialect,
    /// `127.0.0.1:port`.
    pub host: String,
    /// `http://127.0.0.1:port`.
    pub origin: String,
    /// What follows the `@` in local handles.
    pub domain: String,
    pub version: String,
    pub limits: Limits,
    pub backdating: Backdating,
    pub portability: Option<Portability>,
    pub emissary: EmissaryQuirks,
    pub neighbourhood: Option<String>,
    token_lifetime: Duration,
}

impl Site {
    pub fn new(config: &Config, port: u16) -> Self {
        let host = format!("127.0.0.1:{port}");
        let is_emissary = config.dialect == Dialect::Emissary;
        Self {
            dialect: config.dialect,
            origin: format!("http://{host}"),
            domain: config.handle_domain.clone().unwrap_or_else(|| host.clone()),
            host,
            version: config.version.clone(),
            limits: config.limits,
            backdating: config.backdating,
            portability: config.portability.clone().filter(|_| !is_emissary),
            emissary: if is_emissary { config.emissary } else { EmissaryQuirks::default() },
            neighbourhood: config.neighbourhood.clone(),
            token_lifetime: config.token_lifetime,
        }
    }

    pub fn title(&self) -> &'static str {
        match self.dialect {
            Dialect::Mastodon => "Practice Mastodon",
            Dialect::GoToSocial => "Practice GoToSocial",
            Dialect::Lola => "Practice LOLA server",
            Dialect::Emissary => "Practice Emissary",
        }
    }

    pub fn is_mastodon(&self) -> bool {
        self.dialect == Dialect::Mastodon
    }

    pub fn is_gotosocial(&self) -> bool {
        self.dialect == Dialect::GoToSocial
    }

    pub fn is_emissary(&self) -> bool {
        self.dialect == Dialect::Emissary
    }

    pub fn has_mastodon_api(&self) -> bool {
        self.is_mastodon() || self.is_gotosocial()
    }

    /// How the server offers LOLA, if it does.
    pub fn lola(&self) -> Option<&Portability> {
        self.portability.as_ref().filter(|options| !options.fep_1580)
    }

    pub fn is_portability_scope(&self, scopes: &str) -> bool {
        self.lola().is_some_and(|lola| scopes.split_whitespace().any(|scope| scope == lola.scope.as_str()))
    }

    /// What a client that names no scopes of its own may ask for.
    pub fn offered_scopes(&self) -> String {
        let api = self.has_mastodon_api().then_some("read write");
        api.into_iter().chain(self.lola().map(|lola| lola.scope.as_str())).collect::<Vec<_>>().join(" ")
    }

    /// `None` for tokens that never expire.
    pub fn lifetime_of_tokens(&self, scopes: &str) -> Option<Duration> {
        (!self.has_mastodon_api() || self.is_portability_scope(scopes)).then_some(self.token_lifetime)
    }

    pub fn oauth_url(&self, endpoint: &str) -> String {
        format!("{}/oauth/{endpoint}", self.origin)
    }

    pub fn is_mastodon_since(&self, major: u32, minor: u32) -> bool {
        let numbers = self.version.split('.').map_while(|part| part.parse::<u32>().ok());
        self.is_mastodon() && numbers.ge([major, minor])
    }

    pub fn is_local(&self, domain: &str) -> bool {
        domain.eq_ignore_ascii_case(&self.domain) || domain.eq_ignore_ascii_case(&self.host)
    }

    pub fn profile_url(&self, username: &str) -> String {
        format!("{}/@{username}", self.origin)
    }

    pub fn actor_uri(&self, username: &str) -> String {
        format!("{}/users/{username}", self.origin)
    }

    pub fn post_url(&self, username: &str, id: &Id) -> String {
        if self.is_emissary() {
            return format!("{}/{id}", self.origin);
        }
        let infix = self.dialect.pick("", "/statuses");
        format!("{}{infix}/{id}", self.profile_url(username))
    }

    pub fn post_uri(&self, username: &str, id: &Id) -> String {
        if self.is_emissary() {
            return self.post_url(username, id);
        }
        format!("{}/statuses/{id}", self.actor_uri(username))
    }

    pub fn tag_url(&self, name: &str) -> String {
        format!("{}/tags/{name}", self.origin)
    }

    /// The path under which media files are served.
    pub fn files_path(&self) -> &'static str {
        self.dialect.pick("/system/media_attachments", "/fileserver")
    }
}
