//! Blocking, muting and endorsing people, answering their requests, and blocking domains.

use serde_json::json;

use super::paging::{PageSize, listing};
use super::{entities, expiry};
use crate::http::{Call, Outcome, Refusal, ok};
use crate::records::Cause;
use crate::world::{Follow, Mute, Person, World};

const MASTODON_NOTE_LENGTH: usize = 2000;

pub fn target<'a>(world: &'a World, call: &Call) -> Result<&'a Person, Refusal> {
    world.people.get(&call.id()).filter(|person| person.known).ok_or_else(Refusal::not_found)
}

/// Changes the person in the path, and answers with the new relationship.
fn change(world: &mut World, call: &Call, edit: impl FnOnce(&mut Person)) -> Outcome {
    target(world, call)?;
    if let Some(person) = world.people.edit(&call.id()) {
        edit(person);
    }
    ok(entities::relationship(world, target(world, call)?))
}

pub fn block(world: &mut World, call: &Call) -> Outcome {
    let person = target(world, call)?;
    let cursor = person.blocked.clone().unwrap_or_else(|| world.new_id());
    if person.blocked.is_none() && person.domain.is_some() {
        let contact = world.contact(&person.id, Cause::Block, None);
        world.told_of_blocks.push(contact);
    }
    world.sever(&call.id());
    change(world, call, |person| person.blocked = Some(cursor))
}

pub fn unblock(world: &mut World, call: &Call) -> Outcome {
    change(world, call, |person| person.blocked = None)
}

pub fn mute(world: &mut World, call: &Call) -> Outcome {
    let mute = Mute {
        cursor: world.new_id(),
        // The two dialects have opposite defaults.
        notifications: call.params.flag("notifications").unwrap_or(world.site.is_mastodon()),
        expires_at: expiry(&call.params, "duration"),
    };
    change(world, call, |person| person.muted = Some(mute))
}

pub fn unmute(world: &mut World, call: &Call) -> Outcome {
    change(world, call, |person| person.muted = None)
}

pub fn note(world: &mut World, call: &Call) -> Outcome {
    let note = call.params.text("comment").unwrap_or_default();
    if world.site.is_mastodon() && note.chars().count() > MASTODON_NOTE_LENGTH {
        return Err(Refusal::invalid("the note is too long"));
    }
    change(world, call, |person| person.note = note)
}

pub fn endorse(world: &mut World, call: &Call) -> Outcome {
    let person = target(world, call)?;
    if person.accepted_follow().is_none() {
        return Err(Refusal::invalid("only someone whom you follow can be endorsed"));
    }
    let cursor = person.endorsed.clone().unwrap_or_else(|| world.new_id());
    change(world, call, |person| person.endorsed = Some(cursor))
}

pub fn unendorse(world: &mut World, call: &Call) -> Outcome {
    change(world, call, |person| person.endorsed = None)
}

pub fn accept_follower(world: &mut World, call: &Call) -> Outcome {
    target(world, call)?.waiting_follower().ok_or_else(Refusal::not_found)?;
    let follow = Follow::new(world.new_id(), true);
    change(world, call, |person| person.follower = Some(follow))
}

pub fn reject_follower(world: &mut World, call: &Call) -> Outcome {
    target(world, call)?.waiting_follower().ok_or_else(Refusal::not_found)?;
    change(world, call, |person| person.follower = None)
}

pub fn domain_blocks(world: &mut World, call: &Call) -> Outcome {
    listing(&world.site, call, PageSize::NAMES, &world.domain_blocks, |domain| json!(domain))
}

fn domain(call: &Call) -> Result<String, Refusal> {
    let domain = call.params.text("domain").unwrap_or_default().trim().to_lowercase();
    if domain.is_empty() || domain.contains([' ', '/', '@']) {
        return Err(Refusal::invalid("that is not a domain name"));
    }
    Ok(domain)
}

pub fn block_domain(world: &mut World, call: &Call) -> Outcome {
    let domain = domain(call)?;
    for account in world.people.ids_where(|person| person.domain.as_ref() == Some(&domain)) {
        world.sever(&account);
    }
    if !world.domain_blocks.values().any(|blocked| *blocked == domain) {
        world.domain_blocks.insert(world.new_id(), domain);
    }
    ok(json!({}))
}

pub fn unblock_domain(world: &mut World, call: &Call) -> Outcome {
    let domain = domain(call)?;
    world.domain_blocks.remove_where(|blocked| *blocked == domain);
    ok(json!({}))
}
