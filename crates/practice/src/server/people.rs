//! What other people do, and what the owner does on the settings pages, for tests that have no browser.

use super::Server;
use crate::error::Error;
use crate::settings::imports;

impl Server {
    /// Has a locked account accept the owner's request. False means that none was waiting.
    pub fn accept_follow(&self, handle: &str) -> bool {
        self.shared.with(|state| state.world.accept_follow(handle))
    }

    /// Has somebody follow the owner, or ask to if the account is locked. Any `user@host`
    /// will do. False means that they were turned away.
    pub fn request_follow(&self, handle: &str) -> bool {
        self.shared.with(|state| state.world.request_follow(handle))
    }

    /// Sets whether the owner approves each follower.
    pub fn set_locked(&self, locked: bool) {
        self.shared.with(|state| state.world.owner.edit().locked = locked);
    }

    /// Adds an alias without looking it up. Emissary shows it only with `publishes_alias`.
    pub fn add_alias(&self, actor_id: &str) {
        self.shared.with(|state| state.world.add_alias(actor_id));
    }

    /// Has `juniper`, the other account on this server, follow an account elsewhere.
    /// They follow the owner once that account's Move has come here and been accepted.
    pub fn add_local_follower_of(&self, actor_id: &str) {
        self.shared.with(|state| state.world.add_local_follower_of(actor_id));
    }

    /// Imports a following CSV as Mastodon's page does, and returns the handles that could not be followed.
    pub fn import_follows(&self, csv: &str) -> Result<Vec<String>, Error> {
        self.shared.with(|state| imports::follow_all(&mut state.world, csv.as_bytes()))
    }

    /// Starts a new day for Mastodon's limit on follows.
    pub fn refill_follows(&self) {
        self.shared.with(|state| state.world.refill_follows());
    }
}
