//! The saved sign-ins: in the keyring, or in memory where that is missing or locked.
//!
//! A grant is filed by role, server and user, so a token that can write is never picked up for
//! an old account. A second entry for each role and server names the user last signed in there.

use std::fs::{File, OpenOptions};
use std::path::PathBuf;
use std::sync::Arc;

use rehome_fediverse::oauth::Grant;
use rehome_fediverse::{Secret, Server};
use rehome_model::{Handle, Role};
use sha2::{Digest, Sha256};

use super::{MemoryStore, SecretStore};
use crate::moves::Link;

#[derive(Clone)]
pub(crate) struct Grants {
    keyring: Arc<dyn SecretStore>,
    memory: Arc<MemoryStore>,
    locks: PathBuf,
}

/// Where one account's grant is filed.
#[derive(Clone)]
pub(super) struct Slot {
    /// The entry that names the user last signed in with this role on this server.
    last_user_entry: String,
    user: String,
}

impl Slot {
    fn entry(&self) -> String {
        format!("{}{}", self.last_user_entry, self.user)
    }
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
    pub(super) slot: Slot,
}

impl Grants {
    pub fn new(keyring: Arc<dyn SecretStore>, locks: PathBuf) -> Self {
        Self { keyring, memory: Arc::default(), locks }
    }

    pub(super) async fn find(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Option<Saved> {
        self.load(self.slot(server, handle, role).await?).await
    }

    /// With no handle, the slot of the account last signed in on the server.
    pub(super) async fn slot(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Option<Slot> {
        let last_user_entry = last_user_entry(server, role);
        let user = match handle {
            Some(handle) => handle.user().to_owned(),
            None => self.get(last_user_entry.clone()).await?.0.expose().to_owned(),
        };
        Some(Slot { last_user_entry, user })
    }

    pub(super) async fn load(&self, slot: Slot) -> Option<Saved> {
        let (secret, temporary) = self.get(slot.entry()).await?;
        Some(Saved { grant: serde_json::from_str(secret.expose()).ok()?, temporary, slot })
    }

    /// The sole right to change a grant, against other processes too, until the file is dropped.
    pub(super) async fn lock(&self, slot: &Slot) -> std::io::Result<File> {
        let (folder, name) = (self.locks.clone(), hex::encode(Sha256::digest(slot.entry())));
        let wait = move || {
            rehome_vault::create_private_folder(&folder)?;
            let file = OpenOptions::new().create(true).truncate(false).write(true).open(folder.join(name))?;
            file.lock().map(|()| file)
        };
        tokio::task::spawn_blocking(wait).await?
    }

    /// Saves a new grant, and returns the one that it takes the place of.
    pub(super) async fn replace(
        &self,
        link: &Link,
        role: Role,
        grant: &Grant,
        keep: Keep,
    ) -> std::io::Result<Option<Grant>> {
        let slot =
            Slot { last_user_entry: last_user_entry(&link.server, role), user: link.account.handle.user().to_owned() };
        let _sole_use = self.lock(&slot).await?;
        let replaced = self.load(slot.clone()).await;
        self.set(slot.entry(), encode(grant), keep).await;
        self.set(slot.last_user_entry, Secret::new(slot.user), keep).await;
        Ok(replaced.map(|saved| saved.grant))
    }

    /// Saves a grant's new tokens where the old ones were.
    pub(super) async fn update(&self, saved: &Saved, grant: &Grant) {
        self.set(saved.slot.entry(), encode(grant), if saved.temporary { Keep::InMemory } else { Keep::InKeyring })
            .await;
    }

    /// Leaves nothing that names the account.
    pub(super) async fn forget(&self, Saved { slot, .. }: Saved) {
        self.delete(slot.entry()).await;
        if self.get(slot.last_user_entry.clone()).await.is_some_and(|(user, _)| user.expose() == slot.user) {
            self.delete(slot.last_user_entry).await;
        }
    }

    async fn delete(&self, name: String) {
        self.off_thread(move |grants| grants.memory.delete(&name).and_then(|()| grants.keyring.delete(&name))).await;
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
                // A spent refresh token that stayed there would be sent again by the next process.
                grants.keyring.set(&name, &secret).inspect_err(|_| drop(grants.keyring.delete(&name)))?;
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

fn encode(grant: &Grant) -> Secret {
    Secret::new(serde_json::json!(grant).to_string())
}

fn last_user_entry(server: &Server, role: Role) -> String {
    format!("{role} {}@", server.origin)
}
