//! The followers' servers: one listener that answers for every `.example` host, by the `Host` header.
//!
//! Any name on such a host is an actor with an inbox, so a test may invent followers.

mod control;
mod follower;
mod memory;

use std::collections::BTreeSet;
use std::path::PathBuf;

use axum::Router;
use axum::routing::{get, post};
use tokio_util::sync::CancellationToken;

use self::memory::Hosts;
use crate::error::Error;
use crate::federation::MoveRecord;
use crate::listener::{Serving, listen};
use crate::seed::FOLLOWERS;

/// Stands in for the servers of the lived-in account's followers. Dropping it stops it.
///
/// `stargazers.example` behaves like GoToSocial, and drops a Move that has no `id`.
pub struct Neighbourhood {
    hosts: Hosts,
    serving: Serving,
}

impl Neighbourhood {
    /// With a `state_dir`, the port, the records and which hosts are down outlive a restart.
    pub async fn start(state_dir: Option<PathBuf>) -> Result<Self, Error> {
        let listener = listen(state_dir.as_deref()).await?;
        let hosts = Hosts::open(format!("http://{}", listener.local_addr()?), state_dir)?;
        let router = Router::new()
            .route("/users/{username}", get(follower::actor))
            .route("/users/{username}/inbox", post(follower::inbox))
            .nest("/_practice", control::router())
            .with_state(hosts.clone());
        Ok(Self { hosts, serving: Serving::start(listener, router, CancellationToken::new()) })
    }

    /// Stops it and waits until its port is free.
    pub async fn stop(self) {
        self.serving.stop().await;
    }

    /// `http://127.0.0.1:port`, for [`Config::neighbourhood`](crate::Config::neighbourhood).
    pub fn url(&self) -> &str {
        &self.hosts.url
    }

    /// The hosts of the lived-in account's followers, in alphabetical order.
    pub fn hosts(&self) -> Vec<String> {
        followers_hosts().into_iter().map(str::to_owned).collect()
    }

    /// A host that is down answers 503 to everything.
    pub fn set_down(&self, host: &str, down: bool) {
        self.hosts.set_down(host, down);
    }

    /// Every Move that reached a follower, oldest first.
    pub fn records(&self) -> Vec<MoveRecord> {
        self.hosts.read(|memory| memory.records.clone())
    }
}

fn followers_hosts() -> BTreeSet<&'static str> {
    FOLLOWERS.into_iter().filter_map(|handle| Some(handle.split_once('@')?.1)).collect()
}
