//! Why a file cannot be read or written, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use rehome_messages::{number, phrase, say};

/// The result of reading or writing a file.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure to read or write a file. A file that is being read is never changed.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs)]
pub enum Error {
    #[error("{}", say!(
        "Rehome cannot open {path}: {source}. If it was moved, or is on a drive that is unplugged, put it back and try again.",
        path = path.display(), source
    ))]
    Open { path: PathBuf, source: io::Error },
    #[error("{}", say!(
        "{path} holds nothing that Rehome can read. Choose what you downloaded from your old server: an archive or its folder, exported posts, or a CSV list. A download that needed a sign-in may have saved a web page instead.",
        path = .0.display()
    ))]
    NotAnExport(PathBuf),
    #[error("{}", say!(
        "{path} is a spreadsheet's or word processor's own file. Open it, save it as CSV, and choose that instead.",
        path = .0.display()
    ))]
    Workbook(PathBuf),
    #[error("{}", say!(
        "Rehome cannot read {path} as it is: {why}. Unpack it, and choose what comes out instead.",
        path = path.display(), why
    ))]
    UnpackFirst { path: PathBuf, why: &'static str },
    #[error("{}", say!(
        "{path} ends too early, as happens when a download is cut short. Download it again, or use another copy.",
        path = .0.display()
    ))]
    Truncated(PathBuf),
    #[error("{}", say!(
        "{path} is damaged ({reason}). Download it again, or use another copy.",
        path = path.display(), reason
    ))]
    Damaged { path: PathBuf, reason: String },
    #[error("{}", say!(
        "Rehome will not read {path}, because of its entry \"{entry}\": {why}. No server writes that, so use the archive as you downloaded it.",
        path = path.display(), entry, why
    ))]
    UnsafeEntry { path: PathBuf, entry: String, why: &'static str },
    #[error("{}", say!(
        "{path} unpacks to {needed} MB or more, but the disk that Rehome saves to has {free} MB free. Free some space first.",
        path = path.display(), needed = number(*needed_mb), free = number(*free_mb)
    ))]
    NoRoom { path: PathBuf, needed_mb: u64, free_mb: u64 },
    #[error("{}", phrase!(
        "The account's address is not usable, so Rehome cannot tell whose posts these are. Use the whole archive, as it was downloaded."
    ))]
    NoActor,
    /// Only the person can say what a list is.
    #[error("{0}")]
    Question(String),
    #[error("{}", say!(
        "{what} is larger than the limit of {limit}. Nothing was changed. Go on without it, or use a smaller export.",
        what, limit
    ))]
    TooLarge { what: String, limit: &'static str },
    #[error("{}", phrase!(
        "Old links cannot be forwarded, because the old profile has no usable web address. The rest of the move is not affected."
    ))]
    NoOldProfileAddress,
    #[error("{}", phrase!(
        "Old links cannot be forwarded, because the new profile has no usable web address. The rest of the move is not affected."
    ))]
    NoNewProfileAddress,
    #[error("{}", say!(
        "{path} is not a forwarding map, or is damaged ({reason}). Export the forwarding files again.",
        path = path.display(), reason
    ))]
    DamagedMap { path: PathBuf, reason: String },
    #[error("{}", say!(
        "{path} was written by a newer Rehome (format {format}). Update Rehome to use it.",
        path = path.display(), format
    ))]
    NewerFormat { path: PathBuf, format: u64 },
    #[error("{}", say!(
        "{path} is already there and Rehome did not write it, so nothing was changed. Choose an empty folder.",
        path = .0.display()
    ))]
    NotOurs(PathBuf),
    #[error("{}", say!(
        "{path} already holds other files, so nothing was changed. Choose a new or empty folder.",
        path = .0.display()
    ))]
    FolderInUse(PathBuf),
    /// What was to be exported could not be read.
    #[error(transparent)]
    Holdings(Box<dyn std::error::Error + Send + Sync>),
    #[error("{}", say!(
        "Rehome cannot write {path}: {source}. Choose another folder, or free some space.",
        path = path.display(), source
    ))]
    Export { path: PathBuf, source: io::Error },
    /// Not the archive's fault.
    #[error(transparent)]
    Write(io::Error),
}

impl Error {
    /// The bytes of a file, or of an entry in one, could not be had.
    pub(crate) fn reading(path: PathBuf, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated(path),
            kind @ (io::ErrorKind::NotFound | io::ErrorKind::PermissionDenied) => {
                Self::Open { path, source: kind.into() }
            }
            io::ErrorKind::Unsupported => {
                Self::UnpackFirst { path, why: phrase!("it is in a zip that is compressed in an unusual way") }
            }
            _ => Self::Damaged { path, reason: printable(&error.to_string()) },
        }
    }

    pub(crate) fn unsafe_entry(archive: &Path, entry: &str, why: &'static str) -> Self {
        Self::UnsafeEntry { path: archive.to_owned(), entry: printable(entry), why }
    }
}

/// Text from a file, short and with nothing that a terminal would obey.
fn printable(text: &str) -> String {
    rehome_model::text::shorten(text, 200).replace(char::is_control, " ")
}
