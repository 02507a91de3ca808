//! The shell's errors. Like the engine's, each reaches the interface as a [`Problem`].

use rehome_engine::view::{ErrorCode, Problem};
use rehome_messages::{phrase, say};
use serde::{Serialize, Serializer};

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{}", .0.problem().message)]
    Engine(#[from] rehome_engine::Error),
    #[error("{}", say!(
        "The practice servers could not be started. Your real accounts are not affected. ({cause})",
        cause = .0
    ))]
    Practice(String),
    #[error("{}", say!(
        "The practice server did not do that. Your real accounts are not affected. ({cause})",
        cause = .0
    ))]
    PracticePage(#[from] rehome_practice::Error),
    #[error("{}", phrase!("Rehome only does this for you in a practice move."))]
    NotPractice,
    #[error("{}", phrase!("Rehome only opens links to web pages, and this is not one."))]
    NotAWebLink,
    #[error("{}", phrase!("That folder has been moved or deleted since Rehome saved it. You can save it again."))]
    ExportGone,
    #[error("{}", say!(
        "Your computer could not open that. Nothing is lost: open it yourself instead. ({cause})",
        cause = .0
    ))]
    Open(#[from] tauri_plugin_opener::Error),
    #[error("{}", say!(
        "Something went wrong in Rehome's window. Nothing is lost; please restart Rehome. ({cause})",
        cause = .0
    ))]
    Window(#[from] tauri::Error),
}

impl Error {
    /// Anything that went wrong with the practice servers, their process or their folder.
    pub fn practice(cause: impl std::fmt::Display) -> Self {
        Self::Practice(cause.to_string())
    }

    pub fn problem(&self) -> Problem {
        let code = match self {
            Self::Engine(error) => return error.problem(),
            Self::Practice(_) | Self::PracticePage(_) => ErrorCode::Server,
            Self::ExportGone => ErrorCode::NotFound,
            Self::NotPractice | Self::NotAWebLink | Self::Open(_) | Self::Window(_) => ErrorCode::NotPossible,
        };
        Problem { code, message: self.to_string(), role: None }
    }
}

impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        self.problem().serialize(serializer)
    }
}
