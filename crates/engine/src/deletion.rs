//! Deleting a move from this computer. Neither account is changed.

use std::sync::Arc;

use rehome_model::MoveId;
use rehome_vault::Vault;

use crate::error::blocking;
use crate::view::Deletion;
use crate::{Engine, Result};

impl Engine {
    /// Stops a move, ends the sign-ins that no other move uses, and removes its vault. What it
    /// copied stays on the new account, and can no longer be cancelled.
    pub async fn delete_move(&self, id: &MoveId) -> Result<Deletion> {
        self.stop_job(id).await;
        self.wait_for_checklist().await;
        if self.open_move(id).is_err() {
            // Nothing tells whose it was, so no sign-in is ended.
            let folder = self.folder_of(id)?;
            blocking(move || Ok(Vault::destroy_unopened(&folder)?)).await?;
            self.signal_change(id);
            return Ok(Deletion { sign_ins_left: Vec::new() });
        }
        let (subject, work_lock) = self.lock_move(id)?;
        // If the deletion is cut short, what is left of the move must not start again by itself.
        // On a full disk this fails, and deleting is how the person makes room.
        let _ = subject.update_standing(|standing| standing.running = false);

        let mut sign_ins_left = Vec::new();
        for (link, role) in subject.outline.links() {
            let is_shared = self.moves_of(link, role)?.iter().any(|other| other.id != subject.id);
            if !is_shared && !self.give_up_sign_in(link, role).await {
                sign_ins_left.push(link.account.handle.to_string());
            }
        }
        let vault = Arc::clone(&subject.vault);
        drop(subject);
        blocking(move || Ok(vault.destroy(work_lock)?)).await?;
        self.signal_change(id);
        Ok(Deletion { sign_ins_left })
    }
}
