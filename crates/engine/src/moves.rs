//! A move as it is stored: a vault, and the documents in it that describe the whole.
//!
//! These types are part of the vault's format. Only the holder of the work lock changes a part of
//! one; a document that is replaced whole needs no lock.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use rehome_fediverse::{Connections, Server};
use rehome_model::{
    Allowance, Allowances, Capabilities, Choices, Handle, Kind, ListKind, MoveId, NoteCode, Pace, Posting,
    RemoteAccount, Role,
};
use rehome_vault::{StoredFile, Vault};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::stages::{REVIEWED, STARTED};
use crate::view::{FileAnswers, Problem, Stage, Verification};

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
    /// Whose account is moving; absent when there are only files that do not say.
    pub owner: Option<Handle>,
    pub source: Option<Link>,
    #[serde(alias = "archives")]
    pub files: Vec<PathBuf>,
    #[serde(default)]
    pub answers: FileAnswers,
    /// What each list seemed to be when it was answered for, by which a replaced one is known.
    #[serde(default)]
    pub appearances: BTreeMap<String, Option<ListKind>>,
    pub destination: Option<Link>,
}

impl Outline {
    /// The sides that are on servers.
    pub fn links(&self) -> impl Iterator<Item = (&Link, Role)> {
        let sides = [(&self.source, Role::Source), (&self.destination, Role::Destination)];
        sides.into_iter().filter_map(|(link, role)| Some((link.as_ref()?, role)))
    }

    /// How the destination takes posts; absent for a backup.
    pub fn posting(&self) -> Option<Posting> {
        self.destination.as_ref()?.server.posting()
    }
}

/// An account on its server, as it was when the move was made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Link {
    pub server: Server,
    pub account: RemoteAccount,
}

impl Link {
    pub fn is_same_account(&self, other: &Self) -> bool {
        self.server.origin == other.server.origin && self.account.handle.user() == other.account.handle.user()
    }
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
    /// What is owed to that.
    #[serde(default)]
    pub lock: LockState,
    /// Set once the destination has refused a date or exposed a copy, until the person retries. It
    /// is the cause that the remaining posts fail with.
    pub posting_stopped: Option<NoteCode>,
    pub verification: Option<Verification>,
    /// Whether the last job was to confirm the copies, and found a new problem instead.
    #[serde(default)]
    pub confirm_refused: bool,
    /// Whether a destination that pulls has been seen before its import.
    #[serde(default)]
    pub import_awaited: bool,
    /// Whether the person has confirmed the second stage.
    #[serde(default)]
    pub follows_wanted: bool,
    /// The old server's limit on fetching its files, if it has shown one.
    #[serde(default)]
    pub source_downloads: Option<Allowance>,
}

/// Whether the new account is to be locked, as the old one is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LockState {
    /// With the profile, and before any followers-only post.
    #[default]
    AsNeeded,
    /// At once: the old account has become locked, or the person has asked.
    Due,
    /// The person has chosen to leave it open.
    Waived,
}

impl Standing {
    /// Whether the source is being read again, or that was interrupted.
    pub fn is_refreshing(&self) -> bool {
        self.needs_reading && self.stage != Stage::Reading
    }

    /// Takes in whether the old account is locked.
    pub fn set_source_locked(&mut self, locked: bool) {
        if locked && !self.source_locked && STARTED.contains(&self.stage) {
            self.lock = LockState::Due;
        }
        self.source_locked = locked;
    }

    /// The stage in which to do more copying. Past the second stage, it must lead back there.
    pub fn working_stage(&self) -> Stage {
        if matches!(self.stage, Stage::Following | Stage::Followed) { Stage::Following } else { Stage::Copying }
    }

    /// Whether all that was asked for has been copied and checked.
    pub fn is_at_rest(&self) -> bool {
        REVIEWED.contains(&self.stage) && !self.needs_reading
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub kind: Kind,
    pub cursor: Option<String>,
    pub finished: bool,
    /// Why it could not be read to its end.
    pub trouble: Option<String>,
    /// Why the source never gives it, so that there is nothing to retry.
    #[serde(default)]
    pub withheld: Option<String>,
    /// Whether it is the server's own invention, and only kept.
    #[serde(default)]
    pub is_unknown: bool,
    #[serde(default)]
    pub count: Count,
}

/// What a collection has given so far, against what it promised.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Count {
    pub promised: Option<u64>,
    pub listed: u64,

    /// Entries whose records could not be fetched.
    pub missed: u64,
    pub first_miss: Option<String>,
}

impl Reading {
    pub fn new(kind: Kind, is_unknown: bool) -> Self {
        Self { kind, cursor: None, finished: false, trouble: None, withheld: None, is_unknown, count: Count::default() }
    }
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
            lock: LockState::default(),
            posting_stopped: None,
            verification: None,
            confirm_refused: false,
            import_awaited: false,
            follows_wanted: false,
            source_downloads: None,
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
        Ok(self.vault.state("choices")?.unwrap_or_else(|| Choices::default_for(self.outline.posting())))
    }

    pub fn set_choices(&self, choices: &Choices) -> Result<()> {
        Ok(self.vault.set_state("choices", choices)?)
    }

    pub fn pace(&self) -> Result<Pace> {
        Ok(self.vault.state("pace")?.unwrap_or_default())
    }

    /// What Rehome may use, at this pace, of the destination's limits and of the source's on downloads.
    pub fn allowances(&self, pace: Pace) -> Result<(Allowances, Option<Allowance>)> {
        let all = self.survey()?.map(|survey| survey.capabilities.allowances).unwrap_or_default();
        let is_shared = self.outline.destination.as_ref().is_none_or(|link| link.server.shares_request_limit());
        Ok((pace.share_of_all(all, is_shared), self.standing()?.source_downloads.map(|it| pace.share_of(it))))
    }

    /// Absent for a backup, and until the source has been read.
    pub fn survey(&self) -> Result<Option<Survey>> {
        Ok(self.vault.state("survey")?)
    }

    pub fn set_survey(&self, survey: &Survey) -> Result<()> {
        Ok(self.vault.set_state("survey", survey)?)
    }

    /// Whether that side's server may still hold a grant that Rehome has given up.
    pub fn has_grant_left_behind(&self, role: Role) -> Result<bool> {
        Ok(self.vault.state(&format!("{role}_grant_left_behind"))?.unwrap_or_default())
    }

    pub fn note_grant_left_behind(&self, role: Role) -> Result<()> {
        Ok(self.vault.set_state(&format!("{role}_grant_left_behind"), &true)?)
    }
}
