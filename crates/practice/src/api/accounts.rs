//! Reading accounts, and the lists of people around the owner.

use std::collections::BTreeMap;

use serde_json::Value;

use super::entities;
use super::paging::{PageSize, listing};
use crate::http::{Call, Outcome, Refusal, ok};
use crate::world::{Id, Person, World};

/// The id in the path, if it names an account that this server has met.
pub fn known_account(world: &World, call: &Call) -> Result<Id, Refusal> {
    Some(call.id()).filter(|id| world.knows(id)).ok_or_else(Refusal::not_found)
}

pub fn show(world: &mut World, call: &Call) -> Outcome {
    ok(entities::account(world, &known_account(world, call)?))
}

pub fn lookup(world: &mut World, call: &Call) -> Outcome {
    let found = world.find_account(&call.params.text("acct").unwrap_or_default());
    let id = found.filter(|id| world.knows(id)).ok_or_else(Refusal::not_found)?;
    ok(entities::account(world, &id))
}

pub fn relationships(world: &mut World, call: &Call) -> Outcome {
    let ids = call.params.list("id");
    if ids.is_empty() && world.site.is_gotosocial() {
        return Err(Refusal::bad_request("no account was named"));
    }
    let people = ids.into_iter().filter_map(|id| world.people.get(&id.into()));
    ok(people.map(|person| entities::relationship(world, person)).collect::<Value>())
}

pub fn following(world: &mut World, call: &Call) -> Outcome {
    let of_owner = known_account(world, call)? == world.owner.id;
    people(world, call, PageSize::ACCOUNTS, |person| {
        person.accepted_follow().filter(|_| of_owner).map(|follow| &follow.cursor)
    })
}

pub fn followers(world: &mut World, call: &Call) -> Outcome {
    let of_owner = known_account(world, call)? == world.owner.id;
    people(world, call, PageSize::ACCOUNTS, |person| {
        person.accepted_follower().filter(|_| of_owner).map(|follow| &follow.cursor)
    })
}

pub fn follow_requests(world: &mut World, call: &Call) -> Outcome {
    people(world, call, PageSize::ACCOUNTS, |person| person.waiting_follower().map(|follow| &follow.cursor))
}

pub fn outgoing_requests(world: &mut World, call: &Call) -> Outcome {
    people(world, call, PageSize::ACCOUNTS, |person| {
        person.followed.as_ref().filter(|follow| !follow.accepted).map(|follow| &follow.cursor)
    })
}

pub fn blocks(world: &mut World, call: &Call) -> Outcome {
    people(world, call, PageSize::ACCOUNTS, |person| person.blocked.as_ref())
}

pub fn endorsements(world: &mut World, call: &Call) -> Outcome {
    people(world, call, PageSize::ACCOUNTS_OR_ALL, |person| person.endorsed.as_ref())
}

pub fn mutes(world: &mut World, call: &Call) -> Outcome {
    let muted = by_cursor(world, |person| person.active_mute().map(|mute| &mute.cursor));
    listing(&world.site, call, PageSize::ACCOUNTS, &muted, |person| {
        let expires_at = person.active_mute().and_then(|mute| mute.expires_at);
        let mut entity = entities::account(world, &person.id);
        entity["mute_expires_at"] = expires_at.map(entities::timestamp).into();
        entity
    })
}

/// A page of the people for whom `cursor` gives a place in the listing.
pub fn people(world: &World, call: &Call, size: PageSize, cursor: impl Fn(&Person) -> Option<&Id>) -> Outcome {
    listing(&world.site, call, size, &by_cursor(world, cursor), |person| entities::account(world, &person.id))
}

fn by_cursor(world: &World, cursor: impl Fn(&Person) -> Option<&Id>) -> BTreeMap<Id, &Person> {
    world.people.values().filter_map(|person| Some((cursor(person)?.clone(), person))).collect()
}
