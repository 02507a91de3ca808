//! Lists of followed accounts.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::accounts::people;
use super::paging::PageSize;
use crate::http::{Call, Outcome, Refusal, ok};
use crate::world::{Id, List, World};

const MASTODON_LISTS: usize = 50;

fn entity(id: &Id, list: &List) -> Value {
    json!({"id": id, "title": list.title, "replies_policy": list.replies_policy, "exclusive": list.exclusive})
}

fn target<'a>(world: &'a World, call: &Call) -> Result<&'a List, Refusal> {
    world.lists.get(&call.id()).ok_or_else(Refusal::not_found)
}

pub fn index(world: &mut World, _: &Call) -> Outcome {
    ok(world.lists.iter().map(|(id, list)| entity(id, list)).collect::<Value>())
}

pub fn show(world: &mut World, call: &Call) -> Outcome {
    ok(entity(&call.id(), target(world, call)?))
}

pub fn create(world: &mut World, call: &Call) -> Outcome {
    let (site, params) = (&world.site, &call.params);
    let list = List {
        title: params.filled("title").ok_or_else(|| Refusal::invalid("a list needs a title"))?,
        replies_policy: params
            .filled("replies_policy")
            .unwrap_or_else(|| site.dialect.pick("list", "followed").to_owned()),
        exclusive: params.flag("exclusive").unwrap_or(false),
        members: Vec::new(),
    };
    if !matches!(list.replies_policy.as_str(), "followed" | "list" | "none") {
        return Err(Refusal::invalid("unknown replies policy"));
    }
    if site.is_gotosocial() && world.lists.values().any(|other| other.title == list.title) {
        return Err(Refusal::new(StatusCode::CONFLICT, "you already have a list with this title"));
    }
    if site.is_mastodon() && world.lists.len() >= MASTODON_LISTS {
        return Err(Refusal::invalid(format!("an account takes at most {MASTODON_LISTS} lists")));
    }
    let id = world.new_id();
    let created = entity(&id, &list);
    world.lists.insert(id, list);
    ok(created)
}

pub fn rename(world: &mut World, call: &Call) -> Outcome {
    let title = call.params.filled("title").ok_or_else(|| Refusal::invalid("a list needs a title"))?;
    world.lists.edit(&call.id()).ok_or_else(Refusal::not_found)?.title = title;
    show(world, call)
}

pub fn delete(world: &mut World, call: &Call) -> Outcome {
    world.lists.remove(&call.id()).ok_or_else(Refusal::not_found)?;
    ok(json!({}))
}

pub fn members(world: &mut World, call: &Call) -> Outcome {
    let members = &target(world, call)?.members;
    people(world, call, PageSize::ACCOUNTS_OR_ALL, |person| members.contains(&person.id).then_some(&person.id))
}

/// One bad account fails the whole batch.
pub fn add_members(world: &mut World, call: &Call) -> Outcome {
    let mut list = target(world, call)?.clone();
    for id in call.params.list("account_ids").into_iter().map(Id::from) {
        let follow = world.people.get(&id).and_then(|person| person.followed.as_ref());
        // Mastodon accepts a follow that is still pending; GoToSocial does not.
        if !follow.is_some_and(|follow| follow.accepted || world.site.is_mastodon()) {
            let is_validated = world.site.is_mastodon_since(4, 4) && world.knows(&id);
            let status = if is_validated { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::NOT_FOUND };
            return Err(Refusal::new(status, format!("account {id} not currently followed")));
        }
        if list.members.contains(&id) {
            return Err(Refusal::unprocessable(format!("account {id} is on the list already")));
        }
        list.members.push(id);
    }
    world.lists.insert(call.id(), list);
    ok(json!({}))
}

pub fn remove_members(world: &mut World, call: &Call) -> Outcome {
    let leaving = call.params.list("account_ids");
    let list = world.lists.edit(&call.id()).ok_or_else(Refusal::not_found)?;
    list.members.retain(|member| !leaving.iter().any(|id| id == member.as_str()));
    ok(json!({}))
}
