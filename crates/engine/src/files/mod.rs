//! The person's files: those that they bring, and those that they take away.

mod cards;
mod export;
mod eye;
mod missing;
mod report;
mod shelf;

use std::path::{Path, PathBuf};

use rehome_files::import::Import;
use rehome_messages::say;
use rehome_model::Handle;
use serde::{Deserialize, Serialize};

pub(crate) use self::cards::{passed_over, rows_of};
pub(crate) use self::shelf::Shelf;
use crate::error::blocking;
use crate::moves::Move;
use crate::view::{ErrorCode, FileAnswers, FileRow};
use crate::{Engine, Error, Result};

/// What a move's files were found to be when they were last read. Part of the vault's format.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct FilesRead {
    pub rows: Vec<FileRow>,
    /// The accounts other than the move's own that some of them are from.
    pub other_owners: Vec<Handle>,
    pub has_archive: bool,
    pub parts_with_posts: usize,
    /// The first few files that were not read, those that may have been meant first.
    pub passed_over: Vec<String>,
    pub some_are_unusable: bool,
}

impl Move {
    /// Absent until the files have been read, and for a move that has none.
    pub fn files_read(&self) -> Result<Option<FilesRead>> {
        Ok(self.vault.state("files")?)
    }

    pub fn set_files_read(&self, files: &FilesRead) -> Result<()> {
        Ok(self.vault.set_state("files", files)?)
    }

    /// Whether some posts come from an archive, and no server has said which of them are local-only.
    pub fn has_unvouched_posts(&self) -> Result<bool> {
        // Before format 3, files were always one archive.
        let has_archive = self.files_read()?.map_or(!self.outline.files.is_empty(), |files| files.has_archive);
        Ok(has_archive && self.vault.posts_only_in_files()? > 0)
    }
}

impl Engine {
    /// Finds what some files hold. With `room`, what would not fit in that many bytes is refused.
    pub(crate) async fn open_files(
        &self,
        paths: Vec<PathBuf>,
        answers: &FileAnswers,
        room: Option<u64>,
    ) -> Result<Import> {
        let (engine, kinds, room) = (self.clone(), answers.kinds.clone(), room.unwrap_or(u64::MAX));
        let owner = answers.typed_owner()?;
        blocking(move || {
            let mut import = Import::open(&paths, &|path| engine.0.shelf.list(path, room))?;
            import.ensure_room(room)?;
            import.answer(&kinds)?;
            owner.iter().try_for_each(|owner| import.attribute_to(owner))?;
            Ok(import)
        })
        .await
    }

    /// The same for files that are new to Rehome, with the one that speaks for the account first.
    pub(crate) async fn open_new_files(&self, paths: &[String], answers: &FileAnswers) -> Result<Import> {
        let room = rehome_vault::free_bytes(self.home())?;
        let mut import = self.open_files(paths.iter().map(PathBuf::from).collect(), answers, Some(room)).await?;
        if import.owners().len() < 2 {
            return Ok(import);
        }
        blocking(move || Ok(import.rank().map(|()| import)?)).await
    }
}

impl FileAnswers {
    /// The handle that the person typed, if they did.
    pub(crate) fn typed_owner(&self) -> Result<Option<Handle>> {
        let Some(typed) = self.owner.as_deref().filter(|typed| !typed.trim().is_empty()) else { return Ok(None) };
        let message = || say!("\"{typed}\" is not an account's address. Write it like @you@old.example.", typed);
        let handle = rehome_files::lists::account(typed).and_then(|account| account.handle);
        handle.map(Some).ok_or_else(|| Error::new(ErrorCode::Address, message()))
    }
}

/// Whether the person meant a file or folder, and not an account. One that is not there should be
/// reported as a missing file, not looked up as a server.
pub fn is_path(text: &str) -> bool {
    let endings = [".zip", ".gz", ".tgz", ".tar", ".json", ".csv", ".tsv", ".txt"];
    let looks_like_one =
        text.starts_with(['/', '.', '~', '\\']) || endings.iter().any(|it| text.to_lowercase().ends_with(it));
    Path::new(text).exists()
        || Path::new(text).is_absolute()
        || (looks_like_one && !text.contains("://") && !text.contains('@'))
}
