//! Catalogues the source, and looks at the destination. Nothing here writes to a server.

use rehome_fediverse::{Collection, Destination};
use rehome_model::Role;
use rehome_vault::StoredFile;

use super::persist::item_level;
use super::{Side, Worker};
use crate::Result;
use crate::error::blocking;
use crate::moves::Survey;
use crate::view::{Activity, Stage};

impl Worker {
    pub(super) async fn read(&self) -> Result<()> {
        self.live.begin(Activity::Reading, None);
        let read = self.read_everything().await;
        // Also after a failure, so that a plan never shows an item that has not been judged.
        let (engine, subject) = (self.engine.clone(), self.subject.clone());
        if read.is_ok() || self.subject.standing()?.stage != Stage::Reading {
            blocking(move || {
                subject.vault.recognise_threads()?;
                engine.replan(&subject)?;
                Ok(subject.vault.compact_search_index()?)
            })
            .await?;
        }
        read?;
        self.subject.update_standing(|standing| {
            standing.needs_reading = false;
            standing.stage = if standing.stage <= Stage::Planned { Stage::Planned } else { standing.working_stage() };
        })
    }

    async fn read_everything(&self) -> Result<()> {
        let (mut locked, mut collections) = (None, Vec::new());
        if let Some(old) = &self.old {
            locked = Some(self.current_account(old, Role::Source).await?.profile.locked);
            self.note_lock_early(locked)?;
            collections = self.ask(Role::Source, || old.adapter.collections()).await?;
            let mut pins = Vec::new();
            for collection in &collections {
                pins.extend(self.read_collection(old.adapter.as_ref(), collection).await?);
            }
            self.conclude_history(&collections)?;
            self.add_late_pins(&pins)?;
        }
        // A profile in a file may be years old, so a live account alone speaks for itself.
        let locked_in_files = self.read_files().await?;
        let merges_accounts = self.subject.files_read()?.is_some_and(|files| !files.other_owners.is_empty());
        locked = if merges_accounts { locked.max(locked_in_files) } else { locked.or(locked_in_files) };
        if let Some(profile) = self.vault().profile()? {
            // The plan shows the avatar. If it cannot be had now, copying tries again and says so.
            let _ = self.fetch_media(profile.id).await?;
        }
        self.subject.update_standing(|standing| standing.set_source_locked(locked.unwrap_or_default()))?;
        self.subject.close_refresh_gaps()?;
        self.ask_again_for_gone_files().await?;
        let readings = self.subject.standing()?.readings;
        collections.retain(|it| readings.get(&it.name).is_some_and(|it| it.trouble.is_some() || it.withheld.is_some()));
        self.vault().conclude_presence(&collections.iter().flat_map(Collection::kinds).collect::<Vec<_>>())?;
        self.vault().settle_contradictions()?;
        if let Some(new) = &self.new {
            self.survey(new).await?;
            if !self.others.is_empty() && self.subject.standing()?.stage <= Stage::Planned {
                self.note_earlier_posts(new).await?;
            }
        }
        Ok(())
    }

    /// A lock is stored before any post is read, since the reading may never end. That the lock has
    /// been lifted can wait until it has.
    pub(super) fn note_lock_early(&self, locked: Option<bool>) -> Result<()> {
        if locked == Some(true) {
            self.subject.update_standing(|standing| standing.set_source_locked(true))?;
        }
        Ok(())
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
