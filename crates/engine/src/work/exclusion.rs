//! Keeps two tasks of one job from working on the same item.

use std::collections::HashSet;
use std::sync::Mutex;

use rehome_model::ItemId;
use tokio::sync::Notify;

use crate::lock;

#[derive(Default)]
pub(super) struct Exclusion {
    taken: Mutex<HashSet<ItemId>>,
    freed: Notify,
}

/// The sole right to an item, until dropped.
pub(super) struct Alone<'a>(&'a Exclusion, ItemId);

impl Exclusion {
    pub fn try_lock(&self, id: ItemId) -> Option<Alone<'_>> {
        let is_free = lock(&self.taken).insert(id);
        is_free.then(|| Alone(self, id))
    }

    pub async fn lock(&self, id: ItemId) -> Alone<'_> {
        loop {
            // Made first, so that a release between the try and the wait is not missed.
            let freed = self.freed.notified();
            match self.try_lock(id) {
                Some(alone) => return alone,
                None => freed.await,
            }
        }
    }
}

impl Drop for Alone<'_> {
    fn drop(&mut self) {
        lock(&self.0.taken).remove(&self.1);
        self.0.freed.notify_waiters();
    }
}
