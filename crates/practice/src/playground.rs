//! The four servers of a practice move: an old and a new one in each dialect.

use std::path::PathBuf;
use std::time::Duration;

use futures_util::future::join_all;
use serde::{Deserialize, Serialize};

use crate::config::{Config, Dialect, RateLimits, Seed};
use crate::error::Error;
use crate::server::Server;

/// Real headers, but an allowance that a practice move does not use up.
const RATE_LIMITS: RateLimits = RateLimits::Custom { limit: 3000, window: Duration::from_secs(10) };

#[derive(Clone, Debug, Default)]
pub struct PlaygroundOptions {
    /// Each server keeps its state and port in a folder of this directory.
    pub state_dir: Option<PathBuf>,
    /// A pause before each write, so that a person can watch the move happen.
    pub write_latency: Duration,
    /// Generated posts to add to each old account.
    pub extra_posts: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Holds a lived-in account.
    Old,
    /// Holds an empty account.
    New,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Address {
    pub role: Role,
    pub dialect: Dialect,
    pub url: String,
    pub handle: String,
    pub profile_url: String,
}

/// Dropping it stops the servers.
pub struct Playground {
    old_mastodon: Server,
    old_gotosocial: Server,
    new_mastodon: Server,
    new_gotosocial: Server,
}

impl Playground {
    pub async fn start(options: PlaygroundOptions) -> Result<Self, Error> {
        let start = |role, dialect| Server::start(config(&options, role, dialect));
        let (old_mastodon, old_gotosocial, new_mastodon, new_gotosocial) = tokio::try_join!(
            start(Role::Old, Dialect::Mastodon),
            start(Role::Old, Dialect::GoToSocial),
            start(Role::New, Dialect::Mastodon),
            start(Role::New, Dialect::GoToSocial),
        )?;
        Ok(Self { old_mastodon, old_gotosocial, new_mastodon, new_gotosocial })
    }

    pub fn server(&self, role: Role, dialect: Dialect) -> &Server {
        match role {
            Role::Old => dialect.pick(&self.old_mastodon, &self.old_gotosocial),
            Role::New => dialect.pick(&self.new_mastodon, &self.new_gotosocial),
        }
    }

    pub fn address(&self, role: Role, dialect: Dialect) -> Address {
        let server = self.server(role, dialect);
        Address {
            role,
            dialect,
            url: server.url().to_owned(),
            handle: server.handle(),
            profile_url: server.profile_url(),
        }
    }

    /// All four, the old ones first.
    pub fn addresses(&self) -> Vec<Address> {
        let in_role = |role| [Dialect::Mastodon, Dialect::GoToSocial].map(|dialect| self.address(role, dialect));
        [Role::Old, Role::New].into_iter().flat_map(in_role).collect()
    }

    /// Stops the servers and waits until their ports are free.
    pub async fn stop(self) {
        let servers = [self.old_mastodon, self.old_gotosocial, self.new_mastodon, self.new_gotosocial];
        join_all(servers.map(Server::stop)).await;
    }
}

fn config(options: &PlaygroundOptions, role: Role, dialect: Dialect) -> Config {
    let (age, seed, extra_posts) = match role {
        Role::Old => ("old", Seed::LivedIn, options.extra_posts),
        Role::New => ("new", Seed::Empty, 0),
    };
    let folder = format!("{age}-{}", dialect.software());
    Config {
        extra_posts,
        rate_limits: RATE_LIMITS,
        state_dir: options.state_dir.as_ref().map(|directory| directory.join(folder)),
        write_latency: options.write_latency,
        ..Config::new(dialect, seed)
    }
}
