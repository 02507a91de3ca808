//! The folder of moves: making one, and finding those that are there.

use std::path::PathBuf;
use std::sync::Arc;

use rehome_messages::say;
use rehome_model::{MoveId, Role};
use rehome_vault::Vault;

use crate::moves::{Link, Move, Outline};
use crate::view::ErrorCode;
use crate::{Engine, Error, Result};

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
        let not_found = || {
            Error::new(
                ErrorCode::NotFound,
                say!("There is no move called \"{id}\" on this computer. It may have been deleted.", id),
            )
        };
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

    /// The moves that have this account on this side, newest first.
    pub(crate) fn moves_of(&self, wanted: &Link, role: Role) -> Result<Vec<Move>> {
        let is_it = |(link, side): (&Link, Role)| {
            side == role
                && link.server.origin == wanted.server.origin
                && link.account.handle.user() == wanted.account.handle.user()
        };
        Ok(self.all_moves()?.into_iter().filter(|subject| subject.outline.links().any(is_it)).collect())
    }

    /// Every move that opens, newest first. One that does not must not hide the others.
    pub(crate) fn all_moves(&self) -> Result<Vec<Move>> {
        let mut moves = Vec::new();
        if self.moves_folder().is_dir() {
            for entry in std::fs::read_dir(self.moves_folder())? {
                match self.open_move(&MoveId::new(entry?.file_name().to_string_lossy())) {
                    Ok(found) => moves.push(found),
                    Err(error) if error.problem().code == ErrorCode::NotFound => {}
                    Err(error) => tracing::warn!(error = error.for_log(), "a move could not be opened"),
                }
            }
        }
        moves.sort_by_key(|it| std::cmp::Reverse(it.outline.created));
        Ok(moves)
    }
}
