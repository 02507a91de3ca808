//! Why a file cannot be read or written, and what to do about it.

use std::io;
use std::path::PathBuf;

/// The result of reading or writing a file.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to read or write a file. A file that is being read is never changed.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("Rehome cannot open {}: {source}. If it was moved, or is on a drive that is unplugged, put it back and try again.", path.display())]
    Open { path: PathBuf, source: io::Error },
    #[error("{} is not a Mastodon archive. Choose the zip file from your old server's export page, or the folder that it unpacks to.", .0.display())]
    NotAnArchive(PathBuf),
    #[error("{} is a tar archive, which Rehome cannot read yet. Unpack it, and choose the folder instead.", .0.display())]
    Tar(PathBuf),
    #[error("{} is damaged or incomplete, as happens when a download is cut short. Download it again, or use another copy.", .0.display())]
    DamagedZip(PathBuf),
    #[error(
        "The archive has no usable actor.json, so Rehome cannot tell whose posts these are or who could read them. Use the whole archive, as it was downloaded."
    )]
    NoActor,
    #[error(
        "{name} in the archive ends too early, as happens when a download is cut short. Download the archive again, or use another copy."
    )]
    Truncated { name: String },
    #[error("{name} in the archive is damaged ({reason}). Use another copy of the archive.")]
    Damaged { name: String, reason: String },
    #[error("{what} is larger than the limit of {limit}.")]
    TooLarge { what: String, limit: &'static str },
    #[error("Old links cannot be forwarded, because the {which} profile has no usable web address.")]
    NoProfileAddress { which: &'static str },
    #[error("{} is not a forwarding map, or is damaged ({reason}). Export the forwarding files again.", path.display())]
    DamagedMap { path: PathBuf, reason: String },
    #[error("{} was written by a newer Rehome (format {format}). Update Rehome to use it.", path.display())]
    NewerMap { path: PathBuf, format: u64 },
    #[error("{} is already there and Rehome did not write it, so nothing was changed. Choose an empty folder.", .0.display())]
    NotOurs(PathBuf),
    #[error("{} already holds other files, so nothing was changed. Choose a new or empty folder.", .0.display())]
    FolderInUse(PathBuf),
    /// What was to be exported could not be read.
    #[error(transparent)]
    Holdings(Box<dyn std::error::Error + Send + Sync>),
    #[error("Rehome cannot write {}: {source}. Choose another folder, or free some space.", path.display())]
    Export { path: PathBuf, source: io::Error },
    /// Not the archive's fault.
    #[error(transparent)]
    Write(io::Error),
}
