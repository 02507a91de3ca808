//! Follows in both directions, and Mastodon's daily count of new ones.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Follow, Id, Person, World};
use crate::records::Cause;

const DAY_SECONDS: i64 = 24 * 3600;

/// `None` leaves an option as it is.
pub struct FollowOptions {
    pub reblogs: Option<bool>,
    pub notify: Option<bool>,
    pub languages: Option<Vec<String>>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct FollowsToday {
    day_ends_at: Timestamp,
    count: u32,
}

impl World {
    /// GoToSocial sends a request even to an account that has moved.
    pub fn may_follow(&self, person: &Person) -> bool {
        !self.shuns(person) && (person.moved_to.is_none() || !self.site.is_mastodon())
    }

    fn shuns(&self, person: &Person) -> bool {
        person.blocked.is_some() || self.blocks_domain_of(person)
    }

    /// Follows someone or asks to, or changes the options of a follow.
    pub fn follow(&mut self, account: &Id, options: FollowOptions) {
        let cursor = self.new_id();
        let Some(person) = self.people.edit(account) else {
            return;
        };
        let is_there = !person.unreachable && person.moved_to.is_none();
        let is_noticed = is_there && person.followed.is_none();
        let follow = person.followed.get_or_insert(Follow::new(cursor, is_there && !person.locked));
        follow.reblogs = options.reblogs.unwrap_or(follow.reblogs);
        follow.notify = options.notify.unwrap_or(follow.notify);
        if let Some(languages) = options.languages {
            follow.languages = languages;
        }
        if is_noticed {
            self.notify(account, Cause::Follow, None);
        }
    }

    /// Has someone accept the owner's request. False means that none was waiting.
    pub fn accept_follow(&mut self, handle: &str) -> bool {
        let person = self.find_account(handle).and_then(|id| self.people.edit(&id));
        let follow = person.and_then(|person| person.followed.as_mut());
        follow.is_some_and(|follow| !std::mem::replace(&mut follow.accepted, true))
    }

    pub fn request_follow(&mut self, handle: &str) -> bool {
        self.find_or_add_account(handle).is_some_and(|account| self.admit_follower(&account))
    }

    /// Adds a follower, or a request if the owner's account is locked. False means that they were turned away.
    pub fn admit_follower(&mut self, account: &Id) -> bool {
        if self.departure.is_some() || self.people.get(account).is_none_or(|person| self.shuns(person)) {
            return false;
        }
        self.meet(account);
        let follow = Follow::new(self.new_id(), !self.owner.locked);
        if let Some(person) = self.people.edit(account) {
            person.follower.get_or_insert(follow);
        }
        true
    }

    pub fn remove_follower(&mut self, account: &Id) {
        if let Some(person) = self.people.edit(account) {
            person.follower = None;
        }
    }

    pub fn add_local_follower_of(&mut self, actor: &str) {
        let local = self.people.ids_where(|person| person.domain.is_none());
        if let Some(person) = local.first().and_then(|id| self.people.edit(id)) {
            person.follows_elsewhere.push(actor.to_owned());
        }
    }

    /// Marks an account as having moved here, and has its local followers follow the owner instead.
    pub fn take_over_local_followers(&mut self, old_actor: &str) {
        let owner = self.owner.id.clone();
        if let Some(person) = self.account_at(old_actor).and_then(|old| self.people.edit(&old)) {
            person.moved_to = Some(owner);
        }
        for account in self.people.ids_where(|person| person.follows_elsewhere.iter().any(|actor| actor == old_actor)) {
            self.admit_follower(&account);
            if let Some(person) = self.people.edit(&account) {
                person.follows_elsewhere.retain(|actor| actor != old_actor);
            }
        }
    }

    /// Ends the owner's follow of someone, and what depends on it.
    pub fn unfollow(&mut self, account: &Id) {
        if let Some(person) = self.people.edit(account) {
            person.followed = None;
            person.endorsed = None;
        }
        for id in self.lists.ids_where(|list| list.members.contains(account)) {
            if let Some(list) = self.lists.edit(&id) {
                list.members.retain(|member| member != account);
            }
        }
    }

    /// Ends the follows in both directions, as a block does.
    pub fn sever(&mut self, account: &Id) {
        self.unfollow(account);
        self.remove_follower(account);
    }

    /// How many more follows Mastodon takes today, and when that day ends.
    pub fn follows_left(&self) -> (u32, Timestamp) {
        let (count, day_ends_at) = self.count_of_today();
        (self.site.limits.follows_per_day.saturating_sub(count), day_ends_at)
    }

    pub fn count_follow(&mut self) {
        let (count, day_ends_at) = self.count_of_today();
        *self.follows_today.edit() = FollowsToday { day_ends_at, count: count + 1 };
    }

    pub fn refill_follows(&mut self) {
        *self.follows_today.edit() = FollowsToday::default();
    }

    fn count_of_today(&self) -> (u32, Timestamp) {
        let midnight = (Timestamp::now().as_second() / DAY_SECONDS + 1) * DAY_SECONDS;
        let midnight = Timestamp::from_second(midnight).unwrap_or(Timestamp::MAX);
        (if self.follows_today.day_ends_at == midnight { self.follows_today.count } else { 0 }, midnight)
    }
}
