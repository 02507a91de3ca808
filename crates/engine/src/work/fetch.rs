//! Brings items' files into the vault, from the web or out of an archive.

use std::collections::{HashMap, HashSet};
use std::sync::Mutex;

use futures_util::{StreamExt, TryStreamExt, stream};
use rehome_fediverse::{LostFile, NextStep};
use rehome_messages::phrase;
use rehome_model::{ItemId, MediaLocation, Note, NoteCode, Outcome, Role, limits};
use rehome_vault::{MediaState, StoredFile, Verdict};
use tempfile::NamedTempFile;

use super::Worker;
use super::exclusion::Exclusion;
use super::persist::item_level;
use crate::error::blocking;
use crate::planner::Planner;
use crate::view::{Activity, ErrorCode};
use crate::{Error, Result, lock};

/// An item's files by position, each absent if it is gone for good; or why one may yet be had.
pub(super) type Fetched = std::result::Result<HashMap<usize, Option<StoredFile>>, Note>;

/// More than the connections, so that a request is always ready while another's file is being saved.
const AT_ONCE: usize = limits::CONNECTIONS + 2;

/// What the tasks that fetch files share.
#[derive(Default)]
pub(super) struct Downloads {
    under_way: Exclusion,
    /// Failures that were met ahead of time, and that their items have yet to learn of.
    failures: Mutex<HashMap<ItemId, Note>>,
}

impl Worker {
    /// Does `work`, and meanwhile fetches all the files that are wanted, those of `first` first.
    /// Whatever would stop the job stops only the fetching: the work meets it too, if it matters.
    pub(super) async fn downloading_ahead(
        &self,
        first: &[ItemId],
        work: impl Future<Output = Result<()>>,
    ) -> Result<()> {
        let wanting = self.vault().items_wanting_media()?;
        let mut unlisted: HashSet<ItemId> = wanting.iter().copied().collect();
        let items: Vec<ItemId> = first.iter().chain(&wanting).filter_map(|id| unlisted.take(id)).collect();
        let fetch = |id| async move {
            let Some(_alone) = self.downloads.under_way.try_lock(id) else { return Ok(()) };
            let is_wanted = self.vault().media(id)?.iter().any(|media| media.state == MediaState::Wanted);
            if is_wanted
                && self.vault().item(id)?.cause.is_none()
                && let Err(failure) = self.fetch_each(id).await?
            {
                lock(&self.downloads.failures).insert(id, failure);
            }
            Result::Ok(())
        };
        let ahead = stream::iter(items.into_iter().map(Ok)).try_for_each_concurrent(AT_ONCE, fetch);
        tokio::pin!(work);
        tokio::select! {
            done = &mut work => done,
            _ = ahead => work.await,
        }
    }

    /// Saves the files of everything that is not being copied, so that nothing is lost.
    pub(super) async fn save_remaining_media(&self, planner: &Planner) -> Result<()> {
        let items = self.vault().items_wanting_media()?;
        self.live.begin(Activity::Saving, Some(items.len() as u64));
        let save = |id| async move {
            let (fetched, item) = (self.fetch_media(id).await?, self.vault().item(id)?);
            // The plan has no more say over what was skipped, sent or found there, and a retry needs its notes.
            let is_decided = item.skipped || item.outcome == Outcome::Present || !self.vault().entries(id)?.is_empty();
            let verdict = match fetched {
                Ok(_) if is_decided => None,
                Ok(_) => planner.verdict_without_copying(&item)?,
                Err(cause) => Some(Verdict::failed(cause).and(item.notes.into_iter().filter(|_| is_decided))),
            };
            verdict.map(|verdict| self.vault().settle(id, &verdict)).transpose()?;
            self.live.advance(1);
            Ok(())
        };
        stream::iter(items.into_iter().map(Ok)).try_for_each_concurrent(AT_ONCE, save).await
    }

    /// Gets every file that is not yet in the vault, or has been damaged there.
    pub(super) async fn fetch_media(&self, item: ItemId) -> Result<Fetched> {
        let _alone = self.downloads.under_way.lock(item).await;
        let failure = lock(&self.downloads.failures).remove(&item);
        match failure {
            Some(failure) => Ok(Err(failure)),
            None => self.fetch_each(item).await,
        }
    }

    async fn fetch_each(&self, item: ItemId) -> Result<Fetched> {
        let (mut files, mut failure) = (HashMap::new(), None);
        for mut media in self.vault().media(item)? {
            if let Some(replacement) = self.vault().media_history(item, media.position)?.replacement {
                match self.fetch(item, &replacement).await? {
                    Ok(MediaState::Saved(file)) => {
                        self.vault().replace_media(item, media.position, Some(&file))?;
                        media.state = MediaState::Saved(file);
                    }
                    Ok(_) => self.vault().replace_media(item, media.position, None)?,
                    Err(reason) => failure = Some(Note::with_detail(NoteCode::DownloadFailed, reason)),
                }
            }
            let state = match media.state {
                MediaState::Gone => MediaState::Gone,
                MediaState::Saved(file) if self.is_intact(&file).await? => MediaState::Saved(file),
                _ => {
                    let state = self.fetch(item, &media.location).await?.unwrap_or_else(|reason| {
                        failure = Some(Note::with_detail(NoteCode::DownloadFailed, reason));
                        MediaState::Wanted
                    });
                    self.vault().set_media_state(item, media.position, &state)?;
                    state
                }
            };
            files.insert(media.position, if let MediaState::Saved(file) = state { Some(file) } else { None });
        }
        Ok(failure.map_or(Ok(files), Err))
    }

    async fn fetch(&self, item: ItemId, location: &MediaLocation) -> Result<std::result::Result<MediaState, String>> {
        let scratch = self.vault().scratch_file()?;
        match (location, &self.old) {
            (MediaLocation::Web { url }, Some(old)) => {
                match item_level(self.ask(Role::Source, || old.adapter.download(url, scratch.path())).await) {
                    Ok(Ok(())) => {}
                    Ok(Err(error)) if error.is_not_found() => return Ok(Ok(MediaState::Gone)),
                    Ok(Err(error)) => return Ok(Err(error.to_string())),
                    Err(Error::Stopped(problem)) if problem.code == ErrorCode::SignInNeeded && !self.needs_source => {
                        return Ok(Err(problem.message));
                    }
                    Err(error) => return Err(error),
                }
            }
            (MediaLocation::Archive { archive, entry }, _) => {
                let (engine, archive, entry, mut file) =
                    (self.engine.clone(), archive.clone(), entry.clone(), scratch.reopen()?);
                if let Err(error) = blocking(move || Ok(engine.0.shelf.extract(&archive, &entry, &mut file)?)).await? {
                    return Ok(Err(error.to_string()));
                }
            }
            (MediaLocation::Missing { reference }, _) if self.subject.choices()?.fetch_missing => {
                let Some(file) = LostFile::of(reference, self.vault().item(item)?.source_id.as_str()) else {
                    return Ok(Ok(MediaState::Gone));
                };
                // Asked only once: this server is not waited for, since it may well be gone for good.
                match self.salvage.download(&file, scratch.path()).await {
                    Ok(()) => {}
                    Err(error) if error.is_not_found() => return Ok(Ok(MediaState::Gone)),
                    Err(rehome_fediverse::Error::Io(error)) => return Err(error.into()),
                    Err(error) => return Ok(Err(error.to_string())),
                }
            }
            _ => return Ok(Ok(MediaState::Gone)),
        }
        Ok(match (scratch.as_file().metadata()?.len(), location) {
            (0, MediaLocation::Web { .. }) => Err(phrase!("the old server sent an empty file").to_owned()),
            (0, _) => Ok(MediaState::Gone),
            _ => Ok(MediaState::Saved(self.keep_file(scratch).await?)),
        })
    }

    /// Asks once more for every file that is marked as gone, and returns whether any came.
    pub(super) async fn ask_again_for_gone_files(&self) -> Result<bool> {
        let items = stream::iter(self.vault().items_with_gone_media()?);
        let mut answers = items.map(|id| self.ask_again_for_files_of(id)).buffer_unordered(limits::CONNECTIONS);
        let mut any_came = false;
        // A server that does not answer would take its whole time-out for each.
        while let Some(Some(came)) = answers.try_next().await? {
            any_came |= came;
        }
        Ok(any_came)
    }

    /// Whether any of an item's gone files came, or `None` if there is no use in asking for more.
    /// Whatever the answer, nothing fails: the file was gone before.
    pub(super) async fn ask_again_for_files_of(&self, item: ItemId) -> Result<Option<bool>> {
        use rehome_fediverse::Error::{Io, RateLimited, Unreachable};
        let Some(old) = &self.old else { return Ok(None) };
        let mut any_came = false;
        for media in self.vault().media(item)?.into_iter().filter(|media| media.state == MediaState::Gone) {
            let MediaLocation::Web { url } = &media.location else { continue };
            let scratch = self.vault().scratch_file()?;
            match old.adapter.download(url, scratch.path()).await {
                Ok(()) if scratch.as_file().metadata()?.len() > 0 => {
                    let state = MediaState::Saved(self.keep_file(scratch).await?);
                    self.vault().set_media_state(item, media.position, &state)?;
                    any_came = true;
                }
                Err(Io(error)) => return Err(error.into()),
                Err(Unreachable { .. } | RateLimited { .. }) => return Ok(None),
                Err(error) if matches!(error.next_step(), NextStep::SignIn | NextStep::Stop) => return Ok(None),
                Ok(()) | Err(_) => {}
            }
        }
        Ok(Some(any_came))
    }

    pub(super) async fn keep_file(&self, scratch: NamedTempFile) -> Result<StoredFile> {
        let vault = self.subject.vault.clone();
        blocking(move || Ok(vault.keep_file(scratch)?)).await
    }

    async fn is_intact(&self, file: &StoredFile) -> Result<bool> {
        let (vault, file) = (self.subject.vault.clone(), file.clone());
        blocking(move || Ok(vault.is_intact(&file))).await
    }
}
