//! A move's state machine, and the one API that both front ends call.
//!
//! All of a move's state is in its vault. A job is only the process working on that state, and
//! may be dropped or killed between any two steps: the next one carries on from the vault.
//!
//! | Module | Job |
//! |---|---|
//! | `accounts` | Discovery cards, sign-in and tokens |
//! | `library`, `moves`, `old_identity` | Finding moves, and a move's stored state |
//! | `history` | Several moves into one account |
//! | `creation`, `deletion`, `commands`, `problems`, `refresh` | The person's commands on a move |
//! | `stages`, `readiness` | When a command is allowed |
//! | `files` | Files that the person brings, and exports |
//! | `announce` | LOLA's `startMigration` |
//! | `planner` | Decides each item's fate from the choices |
//! | `jobs`, `work` | Background work: read, copy, follow, verify, undo |
//! | `following`, `finish` | The second stage's plan; the Move, the followers and old links |
//! | `present`, [`view`] | What the front ends see |

#![warn(missing_docs)]

mod accounts;
mod announce;
mod commands;
mod config;
mod creation;
mod deletion;
mod error;
mod files;
mod finish;
mod following;
mod history;
mod jobs;
mod library;
mod moves;
mod old_identity;
mod planner;
mod present;
mod problems;
mod readiness;
mod refresh;
mod settings;
mod stages;
pub mod view;
mod work;

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rehome_fediverse::Client;

pub use accounts::{DEEP_LINK_REDIRECT, Keep, MemoryStore, SecretStore, SystemKeyring};
pub use commands::Task;
pub use config::{Config, Timing};
pub use error::{Error, Result};
pub use files::is_path;
pub use finish::OracleServer;
pub use present::Picture;
pub use rehome_fediverse::{Examination, Feature, Secret};

/// The engine. Clones share its jobs and sign-ins. Its async methods need a tokio runtime; the
/// others read SQLite, and block.
#[derive(Clone)]
pub struct Engine(Arc<Shared>);

struct Shared {
    config: Config,
    client: Client,
    grants: accounts::Grants,
    sign_ins: accounts::SignIns,
    jobs: jobs::Jobs,
    intact_files: finish::IntactFiles,
    shelf: files::Shelf,
    /// Held while the checklist compares, which is no job, so that a command waits and is not refused.
    comparing: tokio::sync::Mutex<()>,
}

impl Engine {
    /// Opens the engine on its home folder, making that if need be.
    pub fn open(config: Config) -> Result<Self> {
        rehome_vault::create_private_folder(&config.home)?;
        Ok(Self(Arc::new(Shared {
            client: Client::new(config.timing.stall)?,
            grants: accounts::Grants::new(config.secrets.clone(), config.home.join("locks")),
            sign_ins: accounts::SignIns::default(),
            jobs: jobs::Jobs::default(),
            intact_files: finish::IntactFiles::default(),
            shelf: files::Shelf::default(),
            comparing: tokio::sync::Mutex::default(),
            config,
        })))
    }

    /// The folder that holds all moves.
    pub fn home(&self) -> &Path {
        &self.0.config.home
    }
}

/// Locks a mutex whose content stays sound even if a holder panicked.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
