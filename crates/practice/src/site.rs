//! A server's identity, and the addresses that it gives to things.

use crate::config::{Backdating, Config, Dialect, Limits};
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
}

impl Site {
    pub fn new(config: &Config, port: u16) -> Self {
        let host = format!("127.0.0.1:{port}");
        Self {
            dialect: config.dialect,
            origin: format!("http://{host}"),
            domain: config.handle_domain.clone().unwrap_or_else(|| host.clone()),
            host,
            version: config.version.clone(),
            limits: config.limits,
            backdating: config.backdating,
        }
    }

    pub fn is_mastodon(&self) -> bool {
        self.dialect == Dialect::Mastodon
    }

    pub fn is_gotosocial(&self) -> bool {
        self.dialect == Dialect::GoToSocial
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
        let infix = self.dialect.pick("", "/statuses");
        format!("{}{infix}/{id}", self.profile_url(username))
    }

    pub fn post_uri(&self, username: &str, id: &Id) -> String {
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
