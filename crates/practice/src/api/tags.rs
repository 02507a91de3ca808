//! Followed and featured hashtags.

use serde_json::{Value, json};

use super::entities;
use super::follows::within_daily_limit;
use super::paging::{PageSize, listing};
use crate::http::{Call, Outcome, Refusal, extend, ok};
use crate::world::{Id, World};

pub const MOST_FEATURED: usize = 10;

fn valid_name(typed: &str) -> Result<String, Refusal> {
    let name = typed.trim_start_matches('#');
    if !name.contains(char::is_alphabetic)
        || name.contains(|c: char| c.is_whitespace() || (c.is_ascii_punctuation() && c != '_'))
    {
        return Err(Refusal::invalid("that is not a hashtag"));
    }
    Ok(name.to_owned())
}

fn followed_entity(world: &World, name: &str, following: bool) -> Value {
    let mut entity = entities::tag(world, name);
    extend(&mut entity, json!({"history": [], "following": following}));
    entity
}

pub fn followed(world: &mut World, call: &Call) -> Outcome {
    listing(&world.site, call, PageSize::NAMES, &world.followed_tags, |name| followed_entity(world, name, true))
}

pub fn follow(world: &mut World, call: &Call) -> Outcome {
    let name = valid_name(call.segment("name"))?.to_lowercase();
    let is_new = !world.followed_tags.values().any(|followed| *followed == name);
    within_daily_limit(world, is_new, |world| {
        if is_new {
            world.followed_tags.insert(world.new_id(), name.clone());
        }
        followed_entity(world, &name, true)
    })
}

pub fn unfollow(world: &mut World, call: &Call) -> Outcome {
    let name = valid_name(call.segment("name"))?.to_lowercase();
    world.followed_tags.remove_where(|followed| *followed == name);
    ok(followed_entity(world, &name, false))
}

fn featured_entity(world: &World, id: &Id, name: &str) -> Value {
    let tag = name.to_lowercase();
    let tagged = || world.posts.values().filter(|post| post.author == world.owner.id && post.tags.contains(&tag));
    json!({
        "id": id,
        "name": name,
        "url": world.site.tag_url(name),
        "statuses_count": tagged().count().to_string(),
        "last_status_at": tagged().next_back().map(|post| post.created_at.strftime("%F").to_string()),
    })
}

pub fn featured(world: &mut World, _: &Call) -> Outcome {
    ok(world.featured_tags.iter().map(|(id, name)| featured_entity(world, id, name)).collect::<Value>())
}

pub fn feature(world: &mut World, call: &Call) -> Outcome {
    let name = valid_name(&call.params.text("name").unwrap_or_default())?;
    let existing = world.featured_tags.ids_where(|featured| featured.to_lowercase() == name.to_lowercase()).pop();
    if existing.is_none() && world.featured_tags.len() >= MOST_FEATURED {
        return Err(Refusal::invalid(format!("no more than {MOST_FEATURED} tags can be featured")));
    }
    let id = existing.unwrap_or_else(|| world.new_id());
    let entity = featured_entity(world, &id, &name);
    world.featured_tags.insert(id, name);
    ok(entity)
}

pub fn unfeature(world: &mut World, call: &Call) -> Outcome {
    world.featured_tags.remove(&call.id()).ok_or_else(Refusal::not_found)?;
    ok(json!({}))
}
