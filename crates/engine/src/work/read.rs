//! Catalogues the source, and looks at the destination. Nothing here writes to a server.

use std::ops::ControlFlow;
use std::path::Path;

use rehome_fediverse::{Collection, Destination};
use rehome_files::Archive;
use rehome_model::{Item, Record, Role};
use rehome_vault::{StoredFile, StoredItem};
use tokio::sync::mpsc;

use super::persist::item_level;
use super::{Side, Worker};
use crate::Result;
use crate::error::blocking;
use crate::moves::Survey;
use crate::planner::Planner;
use crate::view::{Activity, Stage};

/// Items committed together. The memory that reading an archive takes is a few such batches.
const BATCH: usize = 250;
const BATCH_BYTES: usize = 4 << 20;

impl Worker {
    pub(super) async fn read(&self) -> Result<()> {
        self.live.begin(Activity::Reading, None);
        let read = self.read_everything().await;
        // Also after a failure, so that a plan never shows an item that has not been judged.
        let planner = Planner::of(&self.subject)?;
        let vault = self.subject.vault.clone();
        if read.is_ok() || self.subject.standing()?.stage != Stage::Reading {
            blocking(move || vault.recognise_threads().map_err(Into::into).and_then(|()| planner.replan())).await?;
        }
        read?;
        self.subject.update_standing(|standing| {
            standing.needs_reading = false;
            standing.stage = if standing.stage <= Stage::Planned { Stage::Planned } else { standing.working_stage() };
        })
    }

    async fn read_everything(&self) -> Result<()> {
        for path in &self.subject.outline.archives {
            self.read_archive(path).await?;
        }
        let (mut locked, mut collections) = (None, Vec::new());
        if let Some(old) = &self.old {
            locked = Some(self.current_account(old, Role::Source).await?.profile.locked);
            collections = self.ask(Role::Source, || old.adapter.collections()).await?;
            for collection in &collections {
                self.read_collection(old.adapter.as_ref(), collection).await?;
            }
            self.conclude_history(&collections)?;
        }
        if let Some(StoredItem { id, record: Record::Profile(profile), .. }) = self.vault().profile()? {
            locked = locked.or(Some(profile.locked));
            // The plan shows the avatar. If it cannot be had now, copying tries again and says so.
            let _ = self.fetch_media(id).await?;
        }
        self.subject.update_standing(|standing| standing.source_locked = locked.unwrap_or(true))?;
        let readings = self.subject.standing()?.readings;
        collections.retain(|it| readings.get(&it.name).is_some_and(|it| it.trouble.is_some() || it.withheld.is_some()));
        self.vault().conclude_presence(&collections.iter().flat_map(Collection::kinds).collect::<Vec<_>>())?;
        if let Some(new) = &self.new {
            self.survey(new).await?;
        }
        Ok(())
    }

    async fn read_archive(&self, path: &Path) -> Result<()> {
        let (sender, mut batches) = mpsc::channel::<Vec<Item>>(1);
        let path = path.to_owned();
        let reader = tokio::task::spawn_blocking(move || {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            let _ = Archive::open(&path)?.read(&mut |item| {
                bytes += item.raw.len();
                batch.push(item);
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
            self.vault().add_items(&batch)?;
        }
        Ok(self.vault().add_items(&reader.await??)?)
    }

    /// Looks at the destination as it is now, and stores what it sees.
    pub(super) async fn survey(&self, new: &Side<dyn Destination>) -> Result<()> {
        let account = self.current_account(new, Role::Destination).await?;
        let capabilities = self.ask(Role::Destination, || new.adapter.capabilities()).await?;
        let connections = self.ask(Role::Destination, || new.adapter.connections()).await?;
        let earlier =
            self.subject.survey()?.filter(|it| it.account.profile.picture_url(0) == account.profile.picture_url(0));
        let avatar = match (earlier, account.profile.picture_url(0)) {
            (Some(earlier), _) => earlier.avatar,
            (None, Some(url)) => item_level(self.save_from_destination(new, url).await)?.ok(),
            (None, None) => None,
        };
        self.subject.set_survey(&Survey { account, capabilities, connections, avatar })
    }

    pub(super) async fn save_from_destination(&self, new: &Side<dyn Destination>, url: &str) -> Result<StoredFile> {
        let scratch = self.vault().scratch_file()?;
        self.ask(Role::Destination, || new.session.client.download(url, scratch.path())).await?;
        self.keep_file(scratch).await
    }
}
