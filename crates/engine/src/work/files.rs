//! Catalogues the person's files, after their live account if they have one.

use std::ops::ControlFlow;

use rehome_files::import::{Import, Owners, TWIN_KINDS, Twins, is_same_account};
use rehome_model::{Item, Record, Visibility};
use rehome_vault::FileItem;
use tokio::sync::mpsc;

use super::Worker;
use crate::files::{FilesRead, passed_over, rows_of};
use crate::{Error, Result};

/// Items committed together. The memory that reading takes is a few such batches.
const BATCH: usize = 1000;
const BATCH_BYTES: usize = 2 << 20;

impl Worker {
    /// Returns whether an account that the files are from was locked. Where they hold
    /// followers-only posts and do not tell, those get the protection that they may have had.
    pub(super) async fn read_files(&self) -> Result<Option<bool>> {
        let outline = &self.subject.outline;
        if outline.files.is_empty() {
            return Ok(None);
        }
        let mut import = match self.engine.open_files(outline.files.clone(), &outline.answers, None).await {
            // Picking up what is new on the account must not hang on files that have been tidied away.
            Err(Error::Archive(_)) if self.old.is_some() && self.subject.files_read()?.is_some() => {
                self.vault().confirm_file_items()?;
                return Ok(self.subject.standing()?.source_locked.then_some(true));
            }
            import => import?,
        };
        import.forget_outdated_answers(&outline.appearances);
        outline.source.iter().try_for_each(|link| import.attribute_to(&link.account.handle))?;
        let is_locked = |(_, item): (_, Item)| matches!(item.record, Record::Profile(profile) if profile.locked);
        let (locked, lacks_a_profile) = (import.profiles().map(is_locked).max(), import.has_posts_without_profile());
        let mut other_owners = import.owners();
        other_owners.retain(|other| !outline.owner.as_ref().is_some_and(|owner| is_same_account(owner, other)));
        let read = FilesRead {
            rows: rows_of(&import),
            other_owners: other_owners.into_iter().collect(),
            has_archive: import.has_archive(),
            parts_with_posts: import.parts_with_posts(),
            passed_over: passed_over(&import),
            some_are_unusable: import.passed_over().iter().any(|file| file.trouble.is_some()),
        };
        self.note_lock_early(locked.filter(|_| self.old.is_none() || !read.other_owners.is_empty()))?;
        self.catalogue_files(import).await?;
        self.subject.set_files_read(&read)?;
        self.subject.apply_choice_to_fetch()?;
        Ok(if lacks_a_profile && self.subject.has_posts_for(Visibility::Followers)? { Some(true) } else { locked })
    }

    async fn catalogue_files(&self, mut import: Import) -> Result<()> {
        let mut twins = Twins::default();
        for kind in TWIN_KINDS {
            for item in self.vault().items_of(kind)?.iter().filter(|item| !item.from_file) {
                twins.meet(&item.source_id, &item.record);
            }
        }
        let outline = self.subject.outline.clone();
        let home = outline.answers.typed_owner()?.or(outline.source.as_ref().map(|link| link.account.handle.clone()));
        let (sender, mut batches) = mpsc::channel::<Vec<FileItem>>(2);
        let reader = tokio::task::spawn_blocking(move || {
            import.rank()?;
            let (mut batch, mut bytes) = (Vec::new(), 0);
            let _ = import.read(Owners { owner: outline.owner.as_ref(), home: home.as_ref() }, twins, &mut |item| {
                bytes += item.raw.len();
                batch.push(item.into());
                if batch.len() < BATCH && bytes < BATCH_BYTES {
                    return ControlFlow::Continue(());
                }
                bytes = 0;
                // The receiver is gone when the job has been stopped.
                if sender.blocking_send(std::mem::take(&mut batch)).is_ok() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })?;
            Result::Ok(batch)
        });
        while let Some(batch) = batches.recv().await {
            self.vault().add_file_items(&batch)?;
        }
        Ok(self.vault().add_file_items(&reader.await??)?)
    }
}
