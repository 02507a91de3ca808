//! Following and unfollowing people.

use axum::Json;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde_json::{Value, json};

use super::entities;
use super::relations::target;
use crate::http::{Allowance, Call, Outcome, Refusal, extend, ok};
use crate::world::{FollowOptions, Person, World};

pub fn follow(world: &mut World, call: &Call) -> Outcome {
    let (person, params) = (target(world, call)?, &call.params);
    if !world.may_follow(person) {
        return Err(world.site.dialect.pick(Refusal::forbidden("This action is not allowed"), Refusal::not_found()));
    }
    let has_languages = world.site.is_mastodon() && params.0.contains_key("languages");
    let options = FollowOptions {
        reblogs: params.flag("reblogs"),
        notify: params.flag("notify"),
        languages: has_languages.then(|| params.list("languages")),
    };
    let is_new = person.followed.is_none();
    within_daily_limit(world, is_new, |world| {
        world.follow(&call.id(), options);
        world.people.get(&call.id()).map(|person| answer(world, person, is_new)).into()
    })
}

/// Both dialects answer before the other server has: Mastodon assumes that an unlocked
/// account will accept, and GoToSocial that no remote one has yet.
fn answer(world: &World, person: &Person, is_new: bool) -> Value {
    let mut entity = entities::relationship(world, person);
    if world.site.is_mastodon() && !person.locked {
        extend(&mut entity, json!({"following": true, "requested": false}));
    } else if world.site.is_gotosocial() && is_new && person.domain.is_some() {
        let waiting = json!({"following": false, "requested": true, "showing_reblogs": false, "notifying": false});
        extend(&mut entity, waiting);
    }
    entity
}

/// Runs `follow` unless Mastodon has had enough for today. Only a new follow counts.
pub fn within_daily_limit(world: &mut World, is_new: bool, follow: impl FnOnce(&mut World) -> Value) -> Outcome {
    if !world.site.is_mastodon() {
        return ok(follow(world));
    }
    let exceeded = is_new && world.follows_left().0 == 0;
    let mut response = if exceeded {
        Refusal::new(StatusCode::TOO_MANY_REQUESTS, "Too many requests").respond(world.site.dialect)
    } else {
        if is_new {
            world.count_follow();
        }
        Json(follow(world)).into_response()
    };
    let (remaining, reset) = world.follows_left();
    let allowance = Allowance { limit: world.site.limits.follows_per_day, remaining, reset, exceeded };
    allowance.write_to(response.headers_mut(), world.site.dialect);
    Ok(response)
}

pub fn unfollow(world: &mut World, call: &Call) -> Outcome {
    world.unfollow(&call.id());
    ok(entities::relationship(world, target(world, call)?))
}
