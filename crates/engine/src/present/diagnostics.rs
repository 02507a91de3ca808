//! What someone who helps with a fault needs to know about the moves: servers, stages, counts and
//! codes. It holds no token, no post, no account's name and no message, which could quote a server.

use std::env::consts::{ARCH, OS};
use std::path::Path;

use rehome_model::Kind;
use rehome_vault::FORMAT_VERSION;
use serde::Serialize;
use serde_json::json;

use crate::moves::{Link, Move};
use crate::view::{Activity, Counts, ErrorCode, FileCounts, Stage, Verification};
use crate::{Engine, Error, Result};

#[derive(Serialize)]
struct Diagnosis {
    id: String,
    practice: bool,
    old_server: Option<String>,
    files_given: usize,
    new_server: Option<String>,
    stage: Stage,
    activity: Option<Activity>,
    waiting: bool,
    halt: Option<ErrorCode>,
    moved: bool,
    collections: Vec<(Kind, Counts)>,
    unread_collections: Vec<Kind>,
    failures: Vec<String>,
    files: FileCounts,
    verification: Option<Verification>,
}

impl Engine {
    /// Writes a text file with Rehome's version, a line of JSON for each move, and the front end's log.
    pub fn save_diagnostics(&self, log: &str, file: &Path) -> Result<()> {
        let line = |subject: &Move| match self.diagnose(subject) {
            Ok(diagnosis) => format!("{}\n", json!(diagnosis)),
            Err(error) => format!("{}\n", json!({ "id": subject.id, "error": error.for_log() })),
        };
        let moves: String = self.all_moves()?.iter().map(line).collect();
        let version = env!("CARGO_PKG_VERSION");
        let text =
            format!("Rehome {version} on {OS} {ARCH}, vault format {FORMAT_VERSION}\n\nMoves\n{moves}\nLog\n{log}");
        std::fs::write(file, text).map_err(|error| Error::unwritable(file, &error))
    }

    fn diagnose(&self, subject: &Move) -> Result<Diagnosis> {
        let (status, outline) = (self.status(&subject.id)?, &subject.outline);
        let server = |link: &Link| format!("{} ({} {})", link.server.host(), link.server.software, link.server.version);
        let readings = subject.standing()?.readings.into_values();
        let failures = subject.vault.failure_counts()?.into_iter();
        Ok(Diagnosis {
            id: subject.id.to_string(),
            practice: outline.practice,
            old_server: outline.source.as_ref().map(server),
            files_given: outline.files.len(),
            new_server: outline.destination.as_ref().map(server),
            stage: status.stage,
            activity: status.activity,
            waiting: status.wait.is_some(),
            halt: status.halt.map(|halt| halt.code),
            moved: status.moved_at.is_some(),
            collections: status.collections.into_iter().map(|it| (it.kind, it.counts)).collect(),
            unread_collections: readings.filter(|it| it.trouble.is_some()).map(|it| it.kind).collect(),
            failures: failures.map(|(cause, count)| format!("{cause}: {count}")).collect(),
            files: status.files,
            verification: status.verification,
        })
    }
}
