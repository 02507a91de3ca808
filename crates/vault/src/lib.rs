//! The local store of one move: a SQLite database, and media files named by their hash.
//!
//! Every method commits before it returns, so whatever it recorded survives a crash. Any number
//! of processes may read a vault; the one that works on it holds its [`WorkLock`].

#![warn(missing_docs)]

mod attachments;
mod catalogue;
mod earlier;
mod error;
mod events;
mod files;
mod journal;
mod media;
mod merge;
mod outcomes;
mod people;
mod prepared;
mod removals;
mod report;
mod schema;
mod search;
mod sql;
mod store;
mod tallies;
mod terms;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags, OptionalExtension, Transaction, TransactionBehavior};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub use catalogue::{Order, StoredItem};
pub use error::{Error, Result};
pub use events::Coverage;
pub use files::{StoredFile, create_private_folder, free_bytes, hash_of, sniff_mime};
pub use journal::{EarlierPicture, Entry, PostWrite, Write};
pub use media::{Media, MediaHistory, MediaState, MediaTotals, UploadResult};
pub use merge::MissingMedia;
pub use outcomes::{Failures, Verdict};
pub use prepared::FileItem;
pub use report::{Page, ReportFilter};
pub use schema::FORMAT_VERSION;
use sql::Json;
pub use tallies::Tally;

const DATABASE: &str = "vault.sqlite";

/// An open vault.
#[derive(Debug)]
pub struct Vault {
    folder: PathBuf,
    // One connection is enough: every statement is short, and none is held across an await.
    connection: Mutex<Connection>,
}

/// The sole right to work on a move, until dropped. The system releases it if the process dies.
#[derive(Debug)]
pub struct WorkLock(#[expect(dead_code, reason = "held for the lock on it")] File);

impl WorkLock {
    /// Takes the lock that a file stands for, or fails at once with [`Error::InUse`].
    pub fn take(path: &Path) -> Result<Self> {
        let file = fs::OpenOptions::new().create(true).truncate(false).write(true).open(path)?;
        match file.try_lock() {
            Ok(()) => Ok(Self(file)),
            Err(TryLockError::WouldBlock) => Err(Error::InUse),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

impl Vault {
    /// Makes a vault in a folder that does not exist yet, and that only its owner can read.
    pub fn create(folder: &Path) -> Result<Self> {
        files::private_folder_builder().create(folder)?;
        Self::connect(folder)
    }

    /// Opens a vault, bringing its schema up to date.
    pub fn open(folder: &Path) -> Result<Self> {
        if !Self::exists(folder) {
            return Err(Error::NotAVault(folder.to_owned()));
        }
        // SQLite would take it for a new database, and throw away the log beside it.
        if fs::metadata(folder.join(DATABASE))?.len() == 0 {
            return Err(Error::Damaged);
        }
        Self::connect(folder)
    }

    /// Whether the folder holds a vault.
    pub fn exists(folder: &Path) -> bool {
        folder.join(DATABASE).is_file()
    }

    fn connect(folder: &Path) -> Result<Self> {
        let mut connection = Connection::open(folder.join(DATABASE))?;
        connection.busy_timeout(Duration::from_secs(30))?;
        // A record is a few kilobytes, so the usual pages would be half empty. The size counts only in a new vault.
        connection.execute_batch("PRAGMA page_size = 16384; PRAGMA cache_size = -8192; PRAGMA temp_store = MEMORY;")?;
        // With anything less than FULL, a power cut could forget an intent whose write arrived.
        connection.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;")?;
        connection.set_prepared_statement_cache_capacity(64);
        schema::migrate(&mut connection)?;
        Ok(Self { folder: folder.to_owned(), connection: Mutex::new(connection) })
    }

    /// The vault's folder.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Takes the right to work on the move, or fails at once with [`Error::InUse`].
    pub fn lock(&self) -> Result<WorkLock> {
        lock(&self.folder)
    }

    /// Removes a vault that cannot be opened, unless a process is working on it.
    pub fn destroy_unopened(folder: &Path) -> Result<()> {
        drop(lock(folder)?);
        Ok(fs::remove_dir_all(folder)?)
    }

    /// Removes the vault from the disk. Its database goes last, so that a vault which could be
    /// removed only in part is still found, and can be destroyed again.
    pub fn destroy(self: Arc<Self>, work_lock: WorkLock) -> Result<()> {
        let folder = self.folder.clone();
        for entry in fs::read_dir(&folder)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() {
                fs::remove_dir_all(entry.path())?;
            }
        }
        // Windows removes no file that is open.
        drop((self, work_lock));
        Ok(fs::remove_dir_all(folder)?)
    }

    /// One of the documents that describe the move as a whole.
    pub fn state<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let connection = self.connection();
        let mut select = connection.prepare_cached("SELECT value FROM state WHERE key = ?")?;
        Ok(select.query_row([key], |row| row.get::<_, Json<T>>(0)).optional()?.map(|json| json.0))
    }

    /// Replaces one of the documents that describe the move as a whole.
    pub fn set_state<T: Serialize>(&self, key: &str, value: &T) -> Result<()> {
        self.execute("INSERT OR REPLACE INTO state (key, value) VALUES (?, ?)", (key, Json(value))).map(drop)
    }

    fn connection(&self) -> MutexGuard<'_, Connection> {
        // A panic elsewhere rolls its transaction back, which leaves the connection sound.
        self.connection.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn transaction<T>(&self, work: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
        commit(&mut self.connection(), work)
    }

    /// A transaction that survives a crash, but reaches the disk for certain only with the next
    /// ordinary one. It is for what can be worked out again: a power cut then looks like a lost reply.
    fn unhurried_transaction<T>(&self, work: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
        let mut connection = self.connection();
        connection.execute_batch("PRAGMA synchronous = NORMAL")?;
        let value = commit(&mut connection, work);
        connection.execute_batch("PRAGMA synchronous = FULL")?;
        value
    }

    /// An unhurried transaction that is one of many large ones. Meanwhile, another thread takes the
    /// earlier ones from SQLite's log into the database, which is mostly waiting for the disk.
    fn bulk_transaction<T>(&self, work: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
        let checkpoint = || {
            Connection::open_with_flags(self.folder.join(DATABASE), OpenFlags::SQLITE_OPEN_READ_WRITE)?
                .execute_batch("PRAGMA synchronous = FULL; PRAGMA wal_checkpoint(PASSIVE);")
        };
        self.unhurried_transaction(|transaction| {
            // Both end before the commit, so SQLite's own checkpoint is free to run and to keep the log short.
            thread::scope(|scope| {
                // Should this fail, that one does its work too.
                let _ = thread::Builder::new().spawn_scoped(scope, checkpoint);
                work(transaction)
            })
        })
    }

    /// Runs a query and converts every row.
    fn rows<T>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
        convert: impl FnMut(&rusqlite::Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let connection = self.connection();
        let mut statement = connection.prepare_cached(sql)?;
        Ok(statement.query_map(parameters, convert)?.collect::<rusqlite::Result<_>>()?)
    }

    fn execute(&self, sql: &str, parameters: impl rusqlite::Params) -> Result<usize> {
        Ok(self.connection().prepare_cached(sql)?.execute(parameters)?)
    }
}

fn lock(folder: &Path) -> Result<WorkLock> {
    WorkLock::take(&folder.join("lock"))
}

fn commit<T>(connection: &mut Connection, work: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    let value = work(&transaction)?;
    search::catch_up(&transaction)?;
    transaction.commit()?;
    Ok(value)
}
