//! Places to keep a secret.

use std::collections::HashMap;
use std::io;
use std::sync::Mutex;

use rehome_fediverse::Secret;

use crate::lock;

/// Keeps secrets by name. Its methods may block, for instance on a prompt to unlock.
pub trait SecretStore: Send + Sync {
    /// The secret of this name, if there is one.
    fn get(&self, name: &str) -> io::Result<Option<Secret>>;
    /// Saves a secret, replacing any of that name.
    fn set(&self, name: &str, secret: &Secret) -> io::Result<()>;
    /// Forgets a secret, if there is one.
    fn delete(&self, name: &str) -> io::Result<()>;
}

/// The operating system's keyring.
#[derive(Debug)]
pub struct SystemKeyring {
    service: String,
}

impl SystemKeyring {
    /// The keyring's entries under this service name.
    pub fn new(service: &str) -> Self {
        Self { service: service.to_owned() }
    }

    fn with_entry<T>(
        &self,
        name: &str,
        act: impl FnOnce(keyring::Entry) -> keyring::Result<T>,
    ) -> io::Result<Option<T>> {
        match keyring::Entry::new(&self.service, name).and_then(act) {
            Ok(value) => Ok(Some(value)),
            Err(keyring::Error::NoEntry) => Ok(None),
            Err(error) => Err(io::Error::other(error.to_string())),
        }
    }
}

impl SecretStore for SystemKeyring {
    fn get(&self, name: &str) -> io::Result<Option<Secret>> {
        self.with_entry(name, |entry| entry.get_password().map(Secret::new))
    }

    fn set(&self, name: &str, secret: &Secret) -> io::Result<()> {
        self.with_entry(name, |entry| entry.set_password(secret.expose()))?.ok_or(io::ErrorKind::NotFound.into())
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        self.with_entry(name, |entry| entry.delete_credential()).map(drop)
    }
}

/// Secrets that last as long as the process.
#[derive(Debug, Default)]
pub struct MemoryStore(Mutex<HashMap<String, Secret>>);

impl SecretStore for MemoryStore {
    fn get(&self, name: &str) -> io::Result<Option<Secret>> {
        Ok(lock(&self.0).get(name).cloned())
    }

    fn set(&self, name: &str, secret: &Secret) -> io::Result<()> {
        lock(&self.0).insert(name.to_owned(), secret.clone());
        Ok(())
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        lock(&self.0).remove(name);
        Ok(())
    }
}
