//! How a command ends, and the exit status for each way.

use std::io;
use std::process::ExitCode;

use rehome_engine::view::{ErrorCode, MoveStatus, Problem, Stage};
use rehome_model::Role;

use crate::output::{self, Output};

pub type Result<T> = std::result::Result<T, Failure>;

/// A command that ran to its end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Done,
    DoneWithFailedItems,
    /// The next step is on a server's own page.
    PersonsTurn,
}

impl Ending {
    pub fn of(status: &MoveStatus) -> Self {
        match status.counts.failed {
            _ if status.stage == Stage::Importing => Self::PersonsTurn,
            0 => Self::Done,
            _ => Self::DoneWithFailedItems,
        }
    }
}

impl From<Ending> for ExitCode {
    fn from(ending: Ending) -> Self {
        Self::from(match ending {
            Ending::Done => 0,
            Ending::PersonsTurn => 2,
            Ending::DoneWithFailedItems => 3,
        })
    }
}

/// A command that did not.
#[derive(Debug)]
pub enum Failure {
    Problem(Problem),
    /// Whoever was reading the output has stopped, as `head` does.
    OutputClosed,
}

impl Failure {
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self::Problem(Problem { code, message: message.into(), role: None })
    }

    pub fn report(self, output: Output) -> ExitCode {
        let Self::Problem(problem) = self else { return ExitCode::SUCCESS };
        output::note(&format!("error: {}", problem.message));
        if let Some(role) = problem.role {
            let variable = if role == Role::Source { "REHOME_SOURCE_TOKEN" } else { "REHOME_DESTINATION_TOKEN" };
            output::note(&format!("Run `rehome login ADDRESS --as {role}`, or set {variable}."));
        }
        if problem.code == ErrorCode::ClientDocument {
            output::note(crate::client_document::HOW_TO);
        }
        if output.json {
            // The error has been told; a failure to print it again changes nothing.
            let _ = output.result(&serde_json::json!({ "error": problem }), String::new);
        }
        ExitCode::from(if matches!(problem.code, ErrorCode::Question | ErrorCode::YourTurn | ErrorCode::ClientId) {
            2
        } else {
            1
        })
    }
}

impl From<rehome_engine::Error> for Failure {
    fn from(error: rehome_engine::Error) -> Self {
        Self::Problem(error.problem())
    }
}

impl From<rehome_practice::Error> for Failure {
    fn from(error: rehome_practice::Error) -> Self {
        Self::new(ErrorCode::Server, error.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::new(ErrorCode::Storage, error.to_string()),
        }
    }
}
