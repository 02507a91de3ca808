//! A move as it is stored: a vault, and four documents in it that describe the whole.
//!
//! These types are part of the vault's format. Only the holder of the work lock changes them.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use rehome_fediverse::{Connections, Server};
use rehome_model::{Capabilities, Choices, Handle, Kind, MoveId, RemoteAccount};
use rehome_vault::{StoredFile, Vault};
use serde::{Deserialize, Serialize};

use crate::view::{ErrorCode, Problem, Stage, Verification};
use crate::{Engine, Error, Result};

/// An open move.
#[derive(Clone)]
pub(crate) struct Move {
    pub id: MoveId,
    pub vault: Arc<Vault>,
    pub outline: Arc<Outline>,
}

/// What the move is between. It never changes.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub created: Timestamp,
    pub practice: bool,
    /// Whose account is moving.
    pub owner: Handle,
    pub source: Option<Link>,
    pub archives: Vec<PathBuf>,
    pub destination: Option<Link>,
}

/// An account on its server, as it was when the move was made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Link {
    pub server: Server,
    pub account: RemoteAccount,
}

/// The destination as it was last seen.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Survey {
    pub account: RemoteAccount,
    pub capabilities: Capabilities,
    pub connections: Connections,
    pub avatar: Option<StoredFile>,
}

/// How far the move has come.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Standing {
    pub stage: Stage,
    /// True from a job's start until it ends or is paused, so still true after a quit or a crash.
    pub running: bool,
    pub halt: Option<Problem>,
    /// Whether the source is to be read, or read again, before anything else. Reading again leaves
    /// the stage as it is until it is done, so that it can be given up.
    pub needs_reading: bool,
    /// How far each of the source's collections has been read, by name.
    pub readings: BTreeMap<String, Reading>,
    /// Whether the old account was locked when it was last read. Its profile item is not updated
    /// once it has been copied.
    pub source_locked: bool,
    /// Set once the destination has refused or ignored a date, until the person retries.
    pub backdating_off: bool,
    pub verification: Option<Verification>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub kind: Kind,
    pub cursor: Option<String>,
    pub finished: bool,
    /// Why it could not be read to its end.
    pub trouble: Option<String>,
}

impl Default for Standing {
    fn default() -> Self {
        Self {
            stage: Stage::Reading,
            running: false,
            halt: None,
            needs_reading: true,
            readings: BTreeMap::new(),
            source_locked: true,
            backdating_off: false,
            verification: None,
        }
    }
}

impl Move {
    pub fn standing(&self) -> Result<Standing> {
        Ok(self.vault.state("standing")?.unwrap_or_default())
    }

    pub fn update_standing(&self, change: impl FnOnce(&mut Standing)) -> Result<()> {
        let mut standing = self.standing()?;
        change(&mut standing);
        Ok(self.vault.set_state("standing", &standing)?)
    }

    pub fn choices(&self) -> Result<Choices> {
        let posting = self.outline.destination.as_ref().map(|link| link.server.posting());
        Ok(self.vault.state("choices")?.unwrap_or_else(|| Choices::default_for(posting)))
    }

    pub fn set_choices(&self, choices: &Choices) -> Result<()> {
        Ok(self.vault.set_state("choices", choices)?)
    }

    /// Absent for a backup, and until the source has been read.
    pub fn survey(&self) -> Result<Option<Survey>> {
        Ok(self.vault.state("survey")?)
    }

    pub fn set_survey(&self, survey: &Survey) -> Result<()> {
        Ok(self.vault.set_state("survey", survey)?)
    }
}

impl Engine {
    fn moves_folder(&self) -> PathBuf {
        self.home().join("moves")
    }

    /// Makes a move, named by the time.
    pub(crate) fn save_new_move(&self, outline: Outline) -> Result<Move> {
        let time = outline.created.strftime("%Y%m%d-%H%M%S").to_string();
        rehome_vault::create_private_folder(&self.moves_folder())?;
        let mut name = time.clone();
        for attempt in 2.. {
            // Making the folder claims the name, also against another process.
            match Vault::create(&self.moves_folder().join(&name)) {
                Err(rehome_vault::Error::Io(error)) if error.kind() == std::io::ErrorKind::AlreadyExists => {
                    name = format!("{time}-{attempt}");
                }
                vault => {
                    vault?.set_state("outline", &outline)?;
                    break;
                }
            }
        }
        self.open_move(&MoveId::new(name))
    }

    pub(crate) fn open_move(&self, id: &MoveId) -> Result<Move> {
        let not_found = || Error::new(ErrorCode::NotFound, format!("There is no move called \"{id}\"."));
        let folder = self.moves_folder().join(id.as_str());
        if !id.as_str().chars().all(|c| c.is_ascii_alphanumeric() || c == '-') || !Vault::exists(&folder) {
            return Err(not_found());
        }
        let vault = Vault::open(&folder)?;
        let outline = vault.state("outline")?.ok_or_else(not_found)?;
        Ok(Move { id: id.clone(), vault: Arc::new(vault), outline: Arc::new(outline) })
    }

    /// The move that was made last.
    pub fn newest_move(&self) -> Result<Option<MoveId>> {
        Ok(self.all_moves()?.into_iter().next().map(|newest| newest.id))
    }

    /// Every move that opens, newest first. One that does not must not hide the others.
    pub(crate) fn all_moves(&self) -> Result<Vec<Move>> {
        let mut moves = Vec::new();
        if self.moves_folder().is_dir() {
            for entry in std::fs::read_dir(self.moves_folder())? {
                match self.open_move(&MoveId::new(entry?.file_name().to_string_lossy())) {
                    Ok(found) => moves.push(found),
                    Err(error) if error.problem().code == ErrorCode::NotFound => {}
                    Err(error) => tracing::warn!(%error, "a move could not be opened"),
                }
            }
        }
        moves.sort_by_key(|it| std::cmp::Reverse(it.outline.created));
        Ok(moves)
    }
}
