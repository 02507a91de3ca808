//! The owner's move to another server, and what it leaves behind.

use serde::{Deserialize, Serialize};

use super::{Id, Person, World};
use crate::federation::Activity;

#[derive(Clone, Serialize, Deserialize)]
pub struct Departure {
    /// Sent again, unchanged, until every recipient has it.
    pub activity: Activity,
    /// Where requests for old posts go. Empty when none was given.
    pub oracle: String,
}

impl World {
    pub fn moved_to(&self) -> Option<&str> {
        self.departure.as_ref()?.activity.target.as_deref()
    }

    pub fn successor_of(&self, account: &Id) -> Option<Id> {
        match self.people.get(account) {
            Some(person) => person.moved_to.clone(),
            None => self.account_at(self.moved_to()?),
        }
    }

    /// Servers with the Mastodon API keep what a moved account held.
    pub fn is_erased(&self) -> bool {
        self.departure.is_some() && !self.site.has_mastodon_api()
    }

    /// Closes the account and queues its Move for every follower.
    pub fn depart(&mut self, departure: Departure) {
        *self.departure.edit() = Some(departure);
        for follower in self.people.ids_where(|person| person.accepted_follower().is_some()) {
            self.queue_move(self.actor_uri_of(&follower));
        }
        if self.is_erased() {
            self.revoke_all();
            self.approvals.clear();
            self.erase_posts();
            self.erase_relationships();
        }
    }

    pub fn queue_move(&mut self, recipient: String) {
        self.move_queue.insert(self.new_id(), recipient);
    }

    fn erase_posts(&mut self) {
        for id in self.posts.ids_where(|post| post.author == self.owner.id) {
            if let Some(post) = self.posts.get(&id).filter(|post| post.boost_of.is_none()) {
                self.stubs.insert(id.clone(), post.uri.clone());
            }
            self.delete_post(&id);
        }
        self.media.remove_where(|media| !media.attached);
        for id in self.posts.ids_where(|post| post.favourited.is_some()) {
            if let Some(post) = self.posts.edit(&id) {
                post.favourited = None;
            }
        }
        self.episodes.clear();
    }

    fn erase_relationships(&mut self) {
        for id in self.people.ids_where(|_| true) {
            if let Some(person) = self.people.edit(&id) {
                *person = Person { followed: None, follower: None, blocked: None, muted: None, ..person.clone() };
            }
        }
        self.export_records.clear();
    }
}
