//! Finds what is on the account twice.
//!
//! Where Rehome sent a request twice, the extra is its own and is deleted. Any other double may be
//! another tool's or another computer's, so it is a problem, and goes only when the person says so.

use std::collections::HashSet;

use rehome_model::{ItemId, Kind, NoteCode, Outcome, Posting, RemotePost};
use rehome_vault::Write;

use crate::Result;
use crate::work::copy::Copier;
use crate::work::persist::item_level;

impl Copier<'_> {
    /// Deletes what requests made that landed only after they had been given up for lost. One that
    /// cannot be deleted is found as a double.
    pub(super) async fn delete_late_writes(&self, items: &[(ItemId, Kind)]) -> Result<()> {
        for entry in self.vault().doubtful_posts()? {
            let item = self.vault().item(entry.item)?;
            // With no other copy, the next try takes the late one for its own.
            let awaits_a_try = item.outcome == Outcome::Pending || item.cause == Some(NoteCode::ServerTrouble);
            if !awaits_a_try || entry.write.as_post().is_some_and(|sent| sent.copy.is_some()) {
                drop(item_level(self.worker.delete_unrecorded_copies(self.new, &entry).await)?);
            }
        }
        for &(id, _) in items.iter().filter(|(_, kind)| matches!(kind, Kind::List | Kind::Filter)) {
            for entry in self.vault().entries(id)? {
                let Write::Setting { setting, .. } = &entry.write else { continue };
                for extra in self.worker.unrecorded_settings(self.new, &entry).await? {
                    self.ask(|| self.new.adapter.remove(setting, &extra)).await?;
                }
            }
        }
        Ok(())
    }

    /// The items that one of these posts is a second copy of.
    pub(super) async fn doubled_items(&self, strays: &[RemotePost]) -> Result<HashSet<ItemId>> {
        let mut doubled = HashSet::new();
        // A post that goes out as new has no date to tell it from the person's own.
        for stray in strays.iter().filter(|_| self.capabilities.posting == Posting::Backdated) {
            // It may have been listed while it was being sent.
            if self.vault().entry_for_post(&stray.id)?.is_some() {
                continue;
            }
            for id in self.vault().posts_near(stray.published)? {
                // And it may have been deleted since.
                if self.vault().copies(id)?.iter().any(|copy| is_double(stray, copy))
                    && !matches!(self.vault().earlier_post(&stray.id)?, Some((_, Some(_))))
                    && self.ask(|| self.new.adapter.post(&stray.id)).await?.is_some()
                {
                    doubled.insert(id);
                }
            }
        }
        Ok(doubled)
    }

    /// Deletes the second copies of a post, as the person has asked.
    pub(in crate::work) async fn delete_doubles(&self, id: ItemId) -> Result<()> {
        let copies = self.vault().copies(id)?;
        for copy in copies.iter().rev() {
            for post in self.vault().earlier_posts_saying(&copy.words(), id)? {
                if is_double(&post, copy) && copies.iter().all(|it| it.id != post.id) {
                    self.worker.delete_post(self.new, &post.id).await?;
                    self.vault().forget_earlier_post(&post.id)?;
                }
            }
        }
        Ok(())
    }
}

/// Archives give dates only to the second.
fn is_double(post: &RemotePost, copy: &RemotePost) -> bool {
    post.published.as_second() == copy.published.as_second()
        && post.files.len() == copy.files.len()
        && post.words() == copy.words()
}
