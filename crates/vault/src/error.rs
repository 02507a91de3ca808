//! What can go wrong with a vault, in words for the person.

use std::io;
use std::path::PathBuf;

use rehome_model::limits;

/// The result of a vault operation.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to read or write a vault. None of them loses what was already saved.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("There is no move in {}.", .0.display())]
    NotAVault(PathBuf),
    #[error("Another Rehome window or command is working on this move. Wait for it, or stop it first.")]
    InUse,
    #[error("This move was saved by a newer Rehome (format {0}). Update Rehome to open it.")]
    TooNew(usize),
    #[error("This account has more than {} items, which is the limit for one move.", limits::ITEMS)]
    TooManyItems,
    #[error("The disk is full. Nothing is lost: free some space, then resume.")]
    DiskFull,
    #[error(
        "Rehome could not use its files on this computer: {0}. Check the disk and the folder's permissions, then resume."
    )]
    Io(#[source] io::Error),
    #[error("Rehome could not use its database on this computer: {0}. Check the disk, then resume.")]
    Database(#[source] rusqlite::Error),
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
