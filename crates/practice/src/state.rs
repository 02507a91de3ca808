//! The state that a server's requests, and the test that drives it, share.
//!
//! One lock guards all of it and is never held across an `await`, so each
//! request is applied and saved as a whole.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use jiff::Timestamp;
use serde::Deserialize;
use tokio_util::sync::CancellationToken;

use crate::config::Config;
use crate::emissary::door::Lockout;
use crate::faults::{Faults, Interceptor, Switches};
use crate::http::RateLimiter;
use crate::records::{Records, RequestCounts, Write};
use crate::snapshot::{PostSnapshot, Snapshot};
use crate::world::{Draft, HostedFile, Id, Journal, Visibility, World};

/// A post that the owner writes on the server itself, with no app involved.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NewPost {
    pub text: String,
    pub visibility: Visibility,
    pub warning: String,
    /// The id of the post that it answers.
    pub parent: Option<String>,
    /// Now, when `None`.
    pub created_at: Option<Timestamp>,
}

impl From<&str> for NewPost {
    fn from(text: &str) -> Self {
        Self { text: text.to_owned(), ..Self::default() }
    }
}

pub struct State {
    pub world: World,
    journal: Option<Journal>,
    pub limiter: RateLimiter,
    pub lockout: Lockout,
    pub faults: Faults,
    pub interceptor: Option<Interceptor>,
    /// The account after each write, once a test has asked for that.
    pub history: Option<Vec<Snapshot>>,
    pub requests: RequestCounts,
    pub paths: Vec<String>,
    pub client_documents_fetched: usize,
    pub offline: bool,
    pub latency: Duration,
    pub write_latency: Duration,
}

impl State {
    pub fn records(&self) -> Records {
        let world = &self.world;
        Records {
            writes: world.writes.values().cloned().collect(),
            requests: self.requests.clone(),
            notifications: world.notifications.values().cloned().collect(),
            deliveries: world.deliveries.values().cloned().collect(),
            told_of_blocks: world.told_of_blocks.values().cloned().collect(),
            unattached_media: world.media.values().filter(|media| !media.attached).count(),
            migrations_started: world.migrations_started.values().cloned().collect(),
            moves_received: world.moves_received.values().cloned().collect(),
            moves_unsent: world.move_queue.len(),
            client_documents_fetched: self.client_documents_fetched,
            paths: self.paths.clone(),
        }
    }

    pub fn record_write(&mut self, write: Write) {
        self.world.writes.push(write);
        if let Some(history) = &mut self.history {
            history.push(Snapshot::of(&self.world));
        }
    }

    pub fn clear_records(&mut self) {
        self.requests = RequestCounts::default();
        self.paths.clear();
        self.client_documents_fetched = 0;
        let world = &mut self.world;
        world.migrations_started.clear();
        world.moves_received.clear();
        world.writes.clear();
        for contacts in [&mut world.notifications, &mut world.deliveries, &mut world.told_of_blocks] {
            contacts.clear();
        }
    }

    pub fn switch(&mut self, switches: Switches) {
        self.offline = switches.offline.unwrap_or(self.offline);
        self.latency = switches.latency_ms.map_or(self.latency, Duration::from_millis);
        self.write_latency = switches.write_latency_ms.map_or(self.write_latency, Duration::from_millis);
        self.world.site.backdating = switches.backdating.unwrap_or(self.world.site.backdating);
    }

    pub fn issue_token(&mut self, scopes: &str) -> String {
        let grant = self.world.add_grant(None, scopes.to_owned());
        self.world.issue_token(&grant).to_string()
    }

    /// Returns the file's URL.
    pub fn host_file(&mut self, name: &str, content_type: &str, body: Vec<u8>) -> String {
        self.world.hosted_files.insert(name.into(), HostedFile { content_type: content_type.to_owned(), body });
        format!("{}/_practice/files/{name}", self.world.site.origin)
    }

    /// Leaves no trace in the records, which are about what apps did.
    pub fn add_post(&mut self, new: NewPost) -> PostSnapshot {
        let world = &mut self.world;
        let created_at = to_millisecond(new.created_at.unwrap_or_else(Timestamp::now));
        let draft = Draft {
            text: new.text,
            warning: new.warning,
            visibility: new.visibility,
            parent: new.parent.map(Id::from),
            ..Draft::default()
        };
        let post = world.compose(draft, Id::at(world.site.dialect, created_at), created_at);
        let snapshot = PostSnapshot::of(world, &post);
        world.store_post(post);
        snapshot
    }

    fn save(&mut self) {
        match &mut self.journal {
            Some(journal) => {
                // What is in memory is still right, so the practice can go on.
                if let Err(error) = journal.save(&mut self.world) {
                    tracing::error!(%error, "a change will not survive a restart");
                }
            }
            None => self.world.forget_changes(),
        }
    }
}

/// Drops the precision that the API cannot show, so that snapshots agree with it.
pub fn to_millisecond(time: Timestamp) -> Timestamp {
    Timestamp::from_millisecond(time.as_millisecond()).unwrap_or(time)
}

#[derive(Clone)]
pub struct Shared {
    state: Arc<Mutex<State>>,
    pub stopping: CancellationToken,
}

impl Shared {
    pub fn new(config: &Config, world: World, journal: Option<Journal>) -> Self {
        let state = State {
            world,
            journal,
            limiter: RateLimiter::new(config.dialect, config.rate_limits),
            lockout: Lockout::default(),
            faults: Faults::default(),
            interceptor: None,
            history: None,
            requests: RequestCounts::default(),
            paths: Vec::new(),
            client_documents_fetched: 0,
            offline: false,
            latency: Duration::ZERO,
            write_latency: config.write_latency,
        };
        Self { state: Arc::new(Mutex::new(state)), stopping: CancellationToken::new() }
    }

    /// Runs `work` under the lock, and saves what it changed.
    pub fn with<T>(&self, work: impl FnOnce(&mut State) -> T) -> T {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let result = work(&mut state);
        state.save();
        result
    }

    /// Waits, but never keeps a stopping server alive.
    pub async fn pause(&self, duration: Duration) {
        if !duration.is_zero() {
            self.stopping.run_until_cancelled(tokio::time::sleep(duration)).await;
        }
    }
}
