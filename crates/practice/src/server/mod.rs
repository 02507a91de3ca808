//! Starting, steering and stopping one practice server.

mod people;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use crate::config::{Backdating, Config, Dialect};
use crate::emissary::import::{self, Spoil};
use crate::error::Error;
use crate::faults::{Alteration, Arrival, Effect, Fault};
use crate::listener::{Serving, listen};
use crate::records::{GrantSnapshot, Records};
use crate::site::Site;
use crate::snapshot::{PostSnapshot, Snapshot};
use crate::state::{NewPost, Shared};
use crate::world::{Files, Journal, World};
use crate::{http, moving, seed};

/// A running server on `127.0.0.1`. Dropping it stops it.
pub struct Server {
    shared: Shared,
    dialect: Dialect,
    url: String,
    serving: Serving,
}

impl Server {
    pub async fn start(config: Config) -> Result<Self, Error> {
        Ok(Self::start_as(config, None).await?.0)
    }

    /// Starts a server whose addresses name a proxy's port on `127.0.0.1`, and returns it with the
    /// port that the proxy should pass requests to.
    pub async fn start_behind(config: Config, proxy_port: u16) -> Result<(Self, u16), Error> {
        Self::start_as(config, Some(proxy_port)).await
    }

    async fn start_as(config: Config, public_port: Option<u16>) -> Result<(Self, u16), Error> {
        let listener = listen(config.state_dir.as_deref()).await?;
        let port = listener.local_addr()?.port();
        let site = Site::new(&config, public_port.unwrap_or(port));
        let shared = {
            let site = site.clone();
            tokio::task::spawn_blocking(move || open(&config, site)).await??
        };
        let serving = Serving::start(listener, http::router(&site, shared.clone()), shared.stopping.clone());
        moving::deliver_in_background(&shared);
        Ok((Self { shared, dialect: site.dialect, url: site.origin, serving }, port))
    }

    /// Stops the server and waits until its port is free.
    pub async fn stop(self) {
        self.serving.stop().await;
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

    /// Takes a snapshot after each write from now on, for promises that must hold at every moment.
    pub fn keep_history(&self) {
        self.shared.with(|state| state.history = Some(Vec::new()));
    }

    /// The snapshots since [`Server::keep_history`], oldest first.
    pub fn history(&self) -> Vec<Snapshot> {
        self.shared.with(|state| state.history.clone().unwrap_or_default())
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

    /// Edits a post as the owner, outside the records.
    pub fn edit_post(&self, id: &str, text: &str) {
        self.shared.with(|state| state.world.edit_post(&id.into(), text));
    }

    /// Deletes a post as the owner, outside the records.
    pub fn delete_post(&self, id: &str) {
        self.shared.with(|state| state.world.delete_post(&id.into()));
    }

    /// Changes a post as only a faulty server would.
    pub fn alter_post(&self, id: &str, how: Alteration) {
        self.shared.with(|state| state.world.alter_post(&id.into(), how));
    }

    /// Sets the account's own count of its posts, which on real servers drifts.
    pub fn set_post_count(&self, count: usize) {
        self.shared.with(|state| state.world.owner.edit().statuses_count = count);
    }

    /// Damages one imported post on Emissary, another each time, and returns the URL that it had
    /// on the old server. `None` means that no post was left that could be damaged in this way.
    pub fn spoil_import(&self, how: Spoil) -> Option<String> {
        self.shared.with(|state| import::spoil(&mut state.world, how))
    }

    pub fn inject(&self, fault: Fault) {
        self.shared.with(|state| state.faults.0.push(fault));
    }

    /// Shows `decide` every request outside `/_practice`, before the server acts on it. An effect
    /// that it returns strikes that request.
    pub fn intercept(&self, decide: impl Fn(Arrival<'_>) -> Option<Effect> + Send + Sync + 'static) {
        self.shared.with(|state| state.interceptor = Some(Arc::new(decide)));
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

    pub fn set_backdating(&self, backdating: Backdating) {
        self.shared.with(|state| state.world.site.backdating = backdating);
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
