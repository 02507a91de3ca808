//! The servers of a practice move: an old one in each dialect, and a new one in each that can take an account in.

use std::path::PathBuf;
use std::time::Duration;

use futures_util::future::{join_all, try_join_all};
use serde::{Deserialize, Serialize};

use crate::config::{Config, Dialect, EmissaryQuirks, RateLimits, Seed};
use crate::error::Error;
use crate::neighbourhood::Neighbourhood;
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

/// The servers besides the LOLA one, in the order in which they are listed.
const OTHERS: [(Role, Dialect); 6] = [
    (Role::Old, Dialect::Mastodon),
    (Role::Old, Dialect::GoToSocial),
    (Role::Old, Dialect::Emissary),
    (Role::New, Dialect::Mastodon),
    (Role::New, Dialect::GoToSocial),
    (Role::New, Dialect::Emissary),
];

/// Dropping it stops the servers.
pub struct Playground {
    lola: Server,
    others: Vec<Server>,
    neighbourhood: Neighbourhood,
}

impl Playground {
    pub async fn start(options: PlaygroundOptions) -> Result<Self, Error> {
        let folder = options.state_dir.as_ref().map(|directory| directory.join("neighbourhood"));
        let neighbourhood = Neighbourhood::start(folder).await?;
        let start = |(role, dialect)| Server::start(config(&options, &neighbourhood, role, dialect));
        let (lola, others) = tokio::try_join!(start((Role::Old, Dialect::Lola)), try_join_all(OTHERS.map(start)))?;
        Ok(Self { lola, others, neighbourhood })
    }

    /// The followers' servers.
    pub fn neighbourhood(&self) -> &Neighbourhood {
        &self.neighbourhood
    }

    /// A LOLA server can only be read, so the old one stands for both roles.
    pub fn server(&self, role: Role, dialect: Dialect) -> &Server {
        let found = OTHERS.iter().zip(&self.others).find(|(kind, _)| **kind == (role, dialect));
        found.map_or(&self.lola, |(_, server)| server)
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

    /// All of them: the LOLA server, the other old ones, then the new ones.
    pub fn addresses(&self) -> Vec<Address> {
        let all = [(Role::Old, Dialect::Lola)].into_iter().chain(OTHERS);
        all.map(|(role, dialect)| self.address(role, dialect)).collect()
    }

    /// Stops the servers and waits until their ports are free.
    pub async fn stop(self) {
        join_all(self.others.into_iter().chain([self.lola]).map(Server::stop)).await;
        self.neighbourhood.stop().await;
    }
}

fn config(options: &PlaygroundOptions, neighbourhood: &Neighbourhood, role: Role, dialect: Dialect) -> Config {
    let (age, seed, extra_posts) = match role {
        Role::Old => ("old", Seed::LivedIn, options.extra_posts),
        Role::New => ("new", Seed::Empty, 0),
    };
    let folder = format!("{age}-{}", dialect.software().to_lowercase());
    Config {
        extra_posts,
        rate_limits: RATE_LIMITS,
        state_dir: options.state_dir.as_ref().map(|directory| directory.join(folder)),
        write_latency: options.write_latency,
        // Two unmended servers cannot sign in to each other, so there would be no import to rehearse.
        emissary: EmissaryQuirks { mended_sign_in: true, ..EmissaryQuirks::default() },
        neighbourhood: Some(neighbourhood.url().to_owned()),
        ..Config::new(dialect, seed)
    }
}
