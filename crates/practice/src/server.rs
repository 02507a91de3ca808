//! Starting, steering and stopping one practice server.

use std::collections::HashMap;
use std::net::Ipv4Addr;
use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

use crate::config::{Backdating, Config, Dialect};
use crate::emissary::import::{self, Spoil};
use crate::error::Error;
use crate::faults::Fault;
use crate::records::{GrantSnapshot, Records};
use crate::site::Site;
use crate::snapshot::{PostSnapshot, Snapshot};
use crate::state::{NewPost, Shared};
use crate::world::{Files, Journal, World};
use crate::{http, seed};

const PORT_FILE: &str = "port";

/// A running server on `127.0.0.1`. Dropping it stops it.
pub struct Server {
    shared: Shared,
    dialect: Dialect,
    url: String,
    task: JoinHandle<io::Result<()>>,
}

impl Server {
    pub async fn start(config: Config) -> Result<Self, Error> {
        let listener = listen(config.state_dir.as_deref()).await?;
        let site = Site::new(&config, listener.local_addr()?.port());
        let shared = {
            let site = site.clone();
            tokio::task::spawn_blocking(move || open(&config, site)).await??
        };
        let listener = listener.tap_io(|connection| {
            if let Err(error) = connection.set_nodelay(true) {
                tracing::debug!(%error, "small replies may be delayed");
            }
        });
        let serving = axum::serve(listener, http::router(&site, shared.clone()))
            .with_graceful_shutdown(shared.stopping.clone().cancelled_owned());
        Ok(Self { shared, dialect: site.dialect, url: site.origin, task: tokio::spawn(serving.into_future()) })
    }

    /// Stops the server and waits until its port is free.
    pub async fn stop(mut self) {
        self.shared.stopping.cancel();
        // The port is closed at once; only a client that is still sending can make this last.
        if tokio::time::timeout(Duration::from_secs(2), &mut self.task).await.is_err() {
            self.task.abort();
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// `http://127.0.0.1:port`, with no slash at the end.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// The owner's `user@host`.
    pub fn handle(&self) -> String {
        self.shared.with(|state| state.world.owner_handle())
    }

    pub fn profile_url(&self) -> String {
        self.shared.with(|state| state.world.profile_url_of(&state.world.owner.id))
    }

    /// The owner's ActivityPub id.
    pub fn actor_id(&self) -> String {
        self.shared.with(|state| state.world.actor_id())
    }

    pub fn snapshot(&self) -> Snapshot {
        self.shared.with(|state| Snapshot::of(&state.world))
    }

    pub fn records(&self) -> Records {
        self.shared.with(|state| state.records())
    }

    /// Forgets a test's own set-up, so that the records show only what follows.
    pub fn clear_records(&self) {
        self.shared.with(|state| state.clear_records());
    }

    /// An access token for the owner. `scopes` is separated by spaces, as in `read write`.
    pub fn issue_token(&self, scopes: &str) -> String {
        self.shared.with(|state| state.issue_token(scopes))
    }

    /// How many access tokens are valid.
    pub fn token_count(&self) -> usize {
        self.shared.with(|state| state.world.valid_token_count())
    }

    /// Revokes every token, as a change of password does.
    pub fn revoke_tokens(&self) {
        self.shared.with(|state| state.world.revoke_all());
    }

    /// Expires every access token now. Refresh tokens stay good.
    pub fn expire_tokens(&self) {
        self.expire_tokens_after(0);
    }

    /// Expires every access token once, after this many more requests with a valid one.
    pub fn expire_tokens_after(&self, requests: usize) {
        self.shared.with(|state| state.world.expire_tokens_after(requests));
    }

    /// What the owner has approved, oldest first. [`Server::issue_token`] adds nothing here.
    pub fn grants(&self) -> Vec<GrantSnapshot> {
        self.shared.with(|state| state.world.grant_snapshots())
    }

    /// Serves a file as a static web host would, such as a client document, and returns
    /// its URL: `/_practice/files/{name}` on this server.
    pub fn host_file(&self, name: &str, content_type: &str, body: impl Into<Vec<u8>>) -> String {
        self.shared.with(|state| state.host_file(name, content_type, body.into()))
    }

    /// Adds a post as the owner, past all limits and outside the records.
    pub fn add_post(&self, post: impl Into<NewPost>) -> PostSnapshot {
        self.shared.with(|state| state.add_post(post.into()))
    }

    /// Damages one imported post on Emissary, another each time, and returns the URL that it had
    /// on the old server. `None` means that no post was left that could be damaged in this way.
    pub fn spoil_import(&self, how: Spoil) -> Option<String> {
        self.shared.with(|state| import::spoil(&mut state.world, how))
    }

    pub fn inject(&self, fault: Fault) {
        self.shared.with(|state| state.faults.0.push(fault));
    }

    /// The faults that have strikes left. Empty means that all of them fired.
    pub fn pending_faults(&self) -> Vec<Fault> {
        self.shared.with(|state| state.faults.0.clone())
    }

    pub fn clear_faults(&self) {
        self.shared.with(|state| state.faults.0.clear());
    }

    /// While offline, the server hangs up on every request outside `/_practice`.
    pub fn set_offline(&self, offline: bool) {
        self.shared.with(|state| state.offline = offline);
    }

    /// Sets a pause before every request.
    pub fn set_latency(&self, latency: Duration) {
        self.shared.with(|state| state.latency = latency);
    }

    /// Sets a further pause before each write to the account.
    pub fn set_write_latency(&self, latency: Duration) {
        self.shared.with(|state| state.write_latency = latency);
    }

    pub fn set_backdating(&self, backdating: Backdating) {
        self.shared.with(|state| state.world.site.backdating = backdating);
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.shared.stopping.cancel();
    }
}

/// Listens on the saved port, or on a free one, which is then saved. Holding
/// that port is also what keeps a second server out of the directory.
async fn listen(state_dir: Option<&Path>) -> Result<TcpListener, Error> {
    let Some(directory) = state_dir else {
        return bind(0).await;
    };
    fs::create_dir_all(directory)?;
    let path = directory.join(PORT_FILE);
    match fs::read_to_string(&path) {
        Ok(saved) if !saved.is_empty() => bind(serde_json::from_str(&saved)?).await,
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error.into()),
        _ => {
            let listener = bind(0).await?;
            fs::write(path, listener.local_addr()?.port().to_string())?;
            Ok(listener)
        }
    }
}

/// Tries for a few seconds, since the previous process may still be exiting.
async fn bind(port: u16) -> Result<TcpListener, Error> {
    let mut attempts_left = 30;
    loop {
        match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && attempts_left > 0 => {
                attempts_left -= 1;
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
            result => return result.map_err(|source| Error::Listen { port, source }),
        }
    }
}

fn open(config: &Config, site: Site) -> Result<Shared, Error> {
    let directory = config.state_dir.as_deref();
    let files = match directory {
        Some(directory) => Files::Directory(directory.join("files")),
        None => Files::Memory(HashMap::new()),
    };
    let mut world = World::new(site, files);
    let mut journal = directory.map(|directory| Journal::open(directory, &mut world)).transpose()?;
    if !world.is_seeded() {
        seed::plant(&mut world, config)?;
    }
    if let Some(journal) = &mut journal {
        journal.save(&mut world)?;
    }
    Ok(Shared::new(config, world, journal))
}
