//! The engine's errors. Each reaches the person as a [`Problem`]: a code to branch on, and a
//! message that says what happened and what to do.

use rehome_fediverse as fediverse;
use rehome_messages::say;
use rehome_model::{Role, named_enum};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

named_enum! {
    /// A stable name for what went wrong.
    pub enum ErrorCode {
        /// What was typed is not an address, or no such account or server exists.
        Address = "address",
        /// A server cannot be reached, or answered with something unusable.
        Server = "server",
        /// The account named by `role` needs signing in.
        SignInNeeded = "sign_in_needed",
        /// The person pressed Deny in the browser.
        SignInDeclined = "sign_in_declined",
        /// Rehome stopped waiting for the browser.
        SignInAbandoned = "sign_in_abandoned",
        /// The server or the browser did not complete the sign-in.
        SignInFailed = "sign_in_failed",
        /// The server needs a client document, and none that works is set.
        ClientDocument = "client_document",
        /// The server needs a client id that the person gets from it.
        ClientId = "client_id",
        /// A sign-in link arrived that Rehome was not waiting for. It changed nothing.
        UnexpectedCallback = "unexpected_callback",
        /// The sign-in is for another account than the one meant.
        WrongAccount = "wrong_account",
        /// Both sides are one account.
        SameAccount = "same_account",
        /// One of the person's files, or a forwarding map, cannot be read.
        Archive = "archive",
        /// The vault cannot be read or written.
        Storage = "storage",
        /// Another process or task is working on the move.
        Busy = "busy",
        /// There is no such move, item or file.
        NotFound = "not_found",
        /// The plan, or a file, raises a question that needs an answer first.
        Question = "question",
        /// The next step is the person's, on a server's own page.
        YourTurn = "your_turn",
        /// The request makes no sense for this move as it stands.
        NotPossible = "not_possible",
    }
}

/// An error as the front ends see it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Problem {
    /// For programs.
    pub code: ErrorCode,
    /// For people.
    pub message: String,
    /// The account to sign in to, with `sign_in_needed`.
    pub role: Option<Role>,
}

/// The result of an engine operation.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation failed, or a job stopped.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A server failed.
    #[error(transparent)]
    Server(fediverse::Error),
    /// An archive failed.
    #[error(transparent)]
    Archive(rehome_files::Error),
    /// The vault failed.
    #[error(transparent)]
    Vault(#[from] rehome_vault::Error),
    /// The engine itself will not go on.
    #[error("{}", .0.message)]
    Stopped(Problem),
}

impl Error {
    pub(crate) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self::Stopped(Problem { code, message: message.into(), role: None })
    }

    /// A file that the person asked for could not be written.
    pub(crate) fn unwritable(path: &std::path::Path, cause: &std::io::Error) -> Self {
        Self::new(
            ErrorCode::Storage,
            say!("Rehome could not write {path} ({cause}). Choose another place.", path = path.display(), cause),
        )
    }

    /// The same error, saying whose sign-in is needed if that is the trouble.
    pub(crate) fn on_side(self, role: Role) -> Self {
        match self.problem() {
            problem @ Problem { code: ErrorCode::SignInNeeded, role: None, .. } => {
                Self::Stopped(Problem { role: Some(role), ..problem })
            }
            _ => self,
        }
    }

    /// The error for a log, which must hold no token and no post. Most messages may quote a
    /// server, a file or a stored record, so of those it gives only the code.
    pub fn for_log(&self) -> String {
        use rehome_vault::Error as Vault;
        match self {
            Self::Server(error) => error.for_log(),
            Self::Vault(Vault::Database(error)) => format!("database: {:?}", error.sqlite_error_code()),
            Self::Vault(error) => error.to_string(),
            Self::Archive(_) | Self::Stopped(_) => self.problem().code.to_string(),
        }
    }

    /// The error as the front ends show it.
    pub fn problem(&self) -> Problem {
        use fediverse::Error as Server;
        use rehome_files::Error as File;
        let code = match self {
            Self::Stopped(problem) => return problem.clone(),
            Self::Server(Server::SignInNeeded { .. }) => ErrorCode::SignInNeeded,
            Self::Server(
                Server::BadAddress(_)
                | Server::NoSuchAccount { .. }
                | Server::NotAServer { .. }
                | Server::Unsupported { .. }
                | Server::NoAccountNamed { .. }
                | Server::NotHttps { .. },
            ) => ErrorCode::Address,
            Self::Server(Server::OtherAccount { .. }) => ErrorCode::WrongAccount,
            Self::Server(Server::ClientDocument { .. }) => ErrorCode::ClientDocument,
            Self::Server(Server::ClientIdNeeded { .. }) => ErrorCode::ClientId,
            Self::Server(_) => ErrorCode::Server,
            Self::Archive(
                File::NotOurs(_) | File::FolderInUse(_) | File::Export { .. } | File::NoRoom { .. } | File::Holdings(_),
            ) => ErrorCode::Storage,
            Self::Archive(File::Question(_)) => ErrorCode::Question,
            Self::Archive(_) => ErrorCode::Archive,
            Self::Vault(rehome_vault::Error::InUse) => ErrorCode::Busy,
            Self::Vault(rehome_vault::Error::NotAVault(_)) => ErrorCode::NotFound,
            Self::Vault(_) => ErrorCode::Storage,
        };
        Problem { code, message: self.to_string(), role: None }
    }
}

// A full disk is the vault's trouble, whichever crate was writing to it at the time.

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Vault(error.into())
    }
}

impl From<fediverse::Error> for Error {
    fn from(error: fediverse::Error) -> Self {
        match error {
            fediverse::Error::Io(error) => error.into(),
            error => Self::Server(error),
        }
    }
}

impl From<rehome_files::Error> for Error {
    fn from(error: rehome_files::Error) -> Self {
        match error {
            rehome_files::Error::Write(error) => error.into(),
            error => Self::Archive(error),
        }
    }
}

impl From<tokio::task::JoinError> for Error {
    fn from(error: tokio::task::JoinError) -> Self {
        let message =
            say!("Rehome met a fault of its own ({error}). Nothing is lost: please try again, and report it.", error);
        Self::new(ErrorCode::NotPossible, message)
    }
}

/// Runs disk or processor work off the async threads.
pub(crate) async fn blocking<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await?
}
