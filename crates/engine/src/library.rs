//! The folder of moves: making one, and finding those that are there.
//!
//! A move that will not open is still a move. It is listed with its cause, and no other stands in for it.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::Timestamp;
use rehome_messages::say;
use rehome_model::{MoveId, Role};
use rehome_vault::Vault;

use crate::moves::{Link, Move, Outline};
use crate::view::ErrorCode;
use crate::{Engine, Error, Result};

/// A move is named by the time at which it was made.
const NAME_FORMAT: &str = "%Y%m%d-%H%M%S";

impl Engine {
    fn moves_folder(&self) -> PathBuf {
        self.home().join("moves")
    }

    /// Makes a move. It gets its name only once it is whole, so a crash leaves nothing that looks damaged.
    pub(crate) fn save_new_move(&self, outline: Outline) -> Result<Move> {
        rehome_vault::create_private_folder(&self.moves_folder())?;
        let scratch = tempfile::Builder::new().prefix(".new-").tempdir_in(self.moves_folder())?;
        let made = scratch.path().join("vault");
        Vault::create(&made)?.set_state("outline", &outline)?;

        let time = outline.created.strftime(NAME_FORMAT).to_string();
        let mut name = time.clone();
        for attempt in 2.. {
            // A folder with anything in it is never replaced, so this claims the name against another process too.
            match std::fs::rename(&made, self.moves_folder().join(&name)) {
                Ok(()) => break,
                Err(_) if self.moves_folder().join(&name).exists() => name = format!("{time}-{attempt}"),
                Err(error) => return Err(error.into()),
            }
        }
        self.open_move(&MoveId::new(name))
    }

    /// The folder of a move that is there, whether or not it opens.
    pub fn folder_of(&self, id: &MoveId) -> Result<PathBuf> {
        let folder = self.moves_folder().join(id.as_str());
        let is_name = !id.as_str().is_empty() && id.as_str().chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        let is_there = || match std::fs::read_dir(&folder) {
            Ok(mut entries) => entries.next().is_some(),
            Err(error) => !matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
        };
        if is_name && is_there() {
            return Ok(folder);
        }
        let message = say!("There is no move called \"{id}\" on this computer. It may have been deleted.", id);
        Err(Error::new(ErrorCode::NotFound, message))
    }

    pub(crate) fn open_move(&self, id: &MoveId) -> Result<Move> {
        let folder = self.folder_of(id)?;
        let open = || {
            let vault = Vault::open(&folder)?;
            let outline = vault.state("outline")?.ok_or(rehome_vault::Error::Damaged)?;
            Ok(Move { id: id.clone(), vault: Arc::new(vault), outline: Arc::new(outline) })
        };
        open().map_err(|error| {
            let cause = match error {
                rehome_vault::Error::NotAVault(_) => rehome_vault::Error::Damaged,
                error if error.is_damage() => rehome_vault::Error::Damaged,
                error => error,
            };
            Error::new(ErrorCode::Storage, say!("The move {id} cannot be opened. {cause}", id, cause))
        })
    }

    /// The move that was made last, even if it does not open.
    pub fn newest_move(&self) -> Result<Option<MoveId>> {
        let age = |id: &MoveId| match self.open_move(id) {
            Ok(subject) => subject.outline.created,
            Err(_) => latest_time_named(id).unwrap_or(Timestamp::MAX),
        };
        Ok(self.move_ids()?.into_iter().max_by_key(age))
    }

    /// The moves that have this account on this side, newest first.
    pub(crate) fn moves_of(&self, wanted: &Link, role: Role) -> Result<Vec<Move>> {
        let is_it = |(link, side): (&Link, Role)| side == role && link.is_same_account(wanted);
        Ok(self.all_moves()?.into_iter().filter(|subject| subject.outline.links().any(is_it)).collect())
    }

    /// Every move that opens, newest first. One that does not must not hide the others.
    pub(crate) fn all_moves(&self) -> Result<Vec<Move>> {
        let mut moves: Vec<Move> = self.move_ids()?.iter().filter_map(|id| self.open_move(id).ok()).collect();
        moves.sort_by_key(|it| std::cmp::Reverse(it.outline.created));
        Ok(moves)
    }

    /// Every move, in the order of their names.
    pub(crate) fn move_ids(&self) -> Result<Vec<MoveId>> {
        let mut ids = Vec::new();
        if self.moves_folder().is_dir() {
            for entry in std::fs::read_dir(self.moves_folder())? {
                ids.push(MoveId::new(entry?.file_name().to_string_lossy()));
            }
        }
        ids.retain(|id| self.folder_of(id).is_ok());
        ids.sort();
        Ok(ids)
    }
}

/// The end of the second in a move's name: in doubt, one that does not open is the newer.
fn latest_time_named(id: &MoveId) -> Option<Timestamp> {
    let time = jiff::civil::DateTime::strptime(NAME_FORMAT, id.as_str().get(..15)?).ok()?;
    jiff::tz::Offset::UTC.to_timestamp(time).ok()?.checked_add(jiff::SignedDuration::from_secs(1)).ok()
}
