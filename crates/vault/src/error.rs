//! What can go wrong with a vault, in words for the person.

use std::io;
use std::path::PathBuf;

use rehome_messages::{number, phrase, say};
use rehome_model::limits;

/// The result of a vault operation.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to read or write a vault. None of them loses what was already saved.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{}", say!("There is no move in {path}. It may have been deleted.", path = .0.display()))]
    NotAVault(PathBuf),
    #[error("{}", phrase!("Another Rehome window or command is working on this move. Wait for it, or stop it first."))]
    InUse,
    #[error("{}", say!(
        "This move was saved by a newer Rehome (format {format}). Update Rehome to open it.",
        format = .0
    ))]
    TooNew(usize),
    #[error("{}", say!(
        "This account has more than {limit} items, which is the limit for one move. Your old account is untouched: download its archive from the server instead.",
        limit = number(limits::ITEMS)
    ))]
    TooManyItems,
    #[error("{}", phrase!("The disk is full. Nothing is lost: free some space, then resume."))]
    DiskFull,
    #[error("{}", phrase!("Its database is missing or damaged. Put its folder back from a backup, or delete the move."))]
    Damaged,
    #[error("{}", say!(
        "Rehome could not use its files on this computer: {cause}. Check the disk and the folder's permissions, then resume.",
        cause = .0
    ))]
    Io(#[source] io::Error),
    #[error("{}", say!(
        "Rehome could not use its database on this computer: {cause}. Check the disk, then resume.",
        cause = .0
    ))]
    Database(#[source] rusqlite::Error),
}

impl Error {
    /// Whether the database file is not one, or no longer a sound one.
    pub fn is_damage(&self) -> bool {
        use rusqlite::ErrorCode::{DatabaseCorrupt, NotADatabase};
        matches!(self, Self::Database(error) if matches!(error.sqlite_error_code(), Some(DatabaseCorrupt | NotADatabase)))
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Io(error),
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::DiskFull) => Self::DiskFull,
            _ => Self::Database(error),
        }
    }
}
