//! The saved sign-ins: in the keyring, or in memory where that is missing or locked.
//!
//! A grant is filed by role, server and user, so a token that can write is never picked up for
//! an old account. A second entry for each role and server names the user last signed in there.

use std::sync::Arc;

use rehome_fediverse::oauth::Grant;
use rehome_fediverse::{Secret, Server};
use rehome_model::{Handle, Role};

use super::{MemoryStore, SecretStore};

#[derive(Clone)]
pub(crate) struct Grants {
    keyring: Arc<dyn SecretStore>,
    memory: Arc<MemoryStore>,
}

/// How long to keep a sign-in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Until sign-out, where there is a keyring.
    InKeyring,
    /// Until the process ends, so that a practice move leaves nothing in the person's keyring.
    InMemory,
}

pub(crate) struct Saved {
    pub grant: Grant,
    /// Whether it is lost when the process ends.
    pub temporary: bool,
    name: String,
}

impl Grants {
    pub fn new(keyring: Arc<dyn SecretStore>) -> Self {
        Self { keyring, memory: Arc::default() }
    }

    pub async fn find(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Option<Saved> {
        let user = match handle {
            Some(handle) => handle.user().to_owned(),
            None => self.get(entry_name(server, role, "")).await?.0.expose().to_owned(),
        };
        let name = entry_name(server, role, &user);
        let (secret, temporary) = self.get(name.clone()).await?;
        Some(Saved { grant: serde_json::from_str(secret.expose()).ok()?, temporary, name })
    }

    pub async fn save(&self, server: &Server, handle: &Handle, role: Role, grant: &Grant, keep: Keep) {
        let grant = Secret::new(serde_json::json!(grant).to_string());
        self.set(entry_name(server, role, handle.user()), grant, keep).await;
        self.set(entry_name(server, role, ""), Secret::new(handle.user()), keep).await;
    }

    pub async fn forget(&self, saved: Saved) {
        self.off_thread(move |grants| {
            grants.memory.delete(&saved.name).and_then(|()| grants.keyring.delete(&saved.name))
        })
        .await;
    }

    async fn get(&self, name: String) -> Option<(Secret, bool)> {
        let read = move |grants: Self| match grants.memory.get(&name)? {
            Some(secret) => Ok(Some((secret, true))),
            None => Ok(grants.keyring.get(&name)?.map(|secret| (secret, false))),
        };
        self.off_thread(read).await.flatten()
    }

    async fn set(&self, name: String, secret: Secret, keep: Keep) {
        let write = move |grants: Self| {
            // Memory comes first in lookups, so it keeps only what the keyring would not take.
            grants.memory.set(&name, &secret)?;
            if keep == Keep::InKeyring {
                grants.keyring.set(&name, &secret)?;
                grants.memory.delete(&name)?;
            }
            Ok(())
        };
        self.off_thread(write).await;
    }

    /// A keyring that fails is treated as empty: the person can still sign in for this run.
    async fn off_thread<T: Send + 'static>(
        &self,
        work: impl FnOnce(Self) -> std::io::Result<T> + Send + 'static,
    ) -> Option<T> {
        let grants = self.clone();
        let result = tokio::task::spawn_blocking(move || work(grants)).await.ok()?;
        result.inspect_err(|error| tracing::info!(%error, "the keyring is not available")).ok()
    }
}

fn entry_name(server: &Server, role: Role, user: &str) -> String {
    format!("{role} {}@{user}", server.origin)
}
