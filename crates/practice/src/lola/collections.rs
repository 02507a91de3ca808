//! What each collection holds.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::paging::{Collection, item};
use super::{View, activities, flaws, objects};
use crate::http::{Call, Outcome, Refusal, html_page};
use crate::portability::Flaw;
use crate::world::{Person, World};

const RECIPES: [(&str, &str); 3] = [
    ("Courgette chutney", "Courgettes, vinegar, sugar and a free weekend."),
    ("Bilge bread", "Flour, water, salt and yesterday's starter."),
    ("Lentil soup", "Lentils, cumin and lemon, unhurried."),
];

/// Where a stale token counts as none, a listing of posts shrinks without a word of warning.
fn listing_posts<'a>(world: &'a World, call: &'a Call) -> Result<View<'a>, Refusal> {
    let view = View::of(world, call)?;
    if view.options.expired_is_anonymous { Ok(view) } else { View::private(world, call) }
}

pub fn content(world: &mut World, call: &Call) -> Outcome {
    let view = listing_posts(world, call)?;
    if !view.options.content {
        return Err(Refusal::not_found());
    }
    let posts = world.posts.values().rev().filter(|post| post.boost_of.is_none() && objects::is_shown(view, post));
    let mut collection = posts.map(|post| item(move || objects::embedded(view, post))).collect();
    flaws::apply(view, &mut collection, |_, post| post);
    collection.serve(view)
}

pub fn migration_outbox(world: &mut World, call: &Call) -> Outcome {
    let view = listing_posts(world, call)?;
    let mut collection = outbox(view);
    flaws::apply(view, &mut collection, |view, post| {
        let name = post["id"].as_str().or(post.as_str()).and_then(|id| id.rsplit('/').next()).unwrap_or_default();
        let id = view.url(&format!("statuses/{name}/activity"));
        json!({"id": id, "type": "Create", "actor": view.world.actor_id(), "object": post})
    });
    collection.serve(view)
}

pub fn public_outbox(world: &mut World, call: &Call) -> Outcome {
    let view = View::of(world, call)?;
    outbox(view).serve(view)
}

fn outbox(view: View<'_>) -> Collection<'_> {
    let sees_everything = view.sees_everything();
    let shown = activities::all(view.world).into_iter().filter(|activity| sees_everything || activity.is_public());
    shown.map(|activity| item(move || activity.as_item(view))).collect()
}

pub fn featured(world: &mut World, call: &Call) -> Outcome {
    let view = View::of(world, call)?;
    let pins = world.marked_posts(|post| &post.pinned).into_values().rev().filter(|post| objects::is_shown(view, post));
    pins.map(|post| item(move || objects::embedded(view, post))).collect::<Collection>().serve(view)
}

pub fn liked(world: &mut World, call: &Call) -> Outcome {
    let view = View::private(world, call)?;
    values(view, world.marked_posts(|post| &post.favourited).into_values().rev().map(|post| json!(post.uri)))
}

pub fn following(world: &mut World, call: &Call) -> Outcome {
    let view = View::private(world, call)?;
    if view.options.flaws.contains(&Flaw::FollowingIs500) {
        return Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, ""));
    }
    people(view, |person| person.accepted_follow().is_some())
}

pub fn followers(world: &mut World, call: &Call) -> Outcome {
    people(View::private(world, call)?, |person| person.accepted_follower().is_some())
}

pub fn blocked(world: &mut World, call: &Call) -> Outcome {
    let view = View::private(world, call)?;
    if view.options.flaws.contains(&Flaw::HtmlInsteadOfBlocked) {
        return Ok(html_page(StatusCode::OK, "Blocked accounts", "<p>Sign in to see this page.</p>"));
    }
    people(view, |person| person.blocked.is_some())
}

/// A collection of an app that no client can know.
pub fn recipes(world: &mut World, call: &Call) -> Outcome {
    let view = View::private(world, call)?;
    let recipe = |(number, (name, content)): (u32, (&str, &str))| {
        let id = view.url(&format!("migration/recipes#{number}"));
        json!({"id": id, "type": "app:Recipe", "name": name, "content": content})
    };
    values(view, (1..).zip(RECIPES).map(recipe))
}

/// FEP-1580's `migration`: where each post that moved here came from. It holds no content.
pub fn id_map(world: &mut World, call: &Call) -> Outcome {
    let moves = world.posts.values().filter_map(|post| {
        let origin = &post.previously.first()?.id;
        Some(json!({"type": "Move", "actor": world.actor_id(), "origin": origin, "target": post.uri}))
    });
    values(View::of(world, call)?, moves)
}

fn people(view: View<'_>, wanted: fn(&Person) -> bool) -> Outcome {
    values(view, view.world.people.values().filter(|person| wanted(person)).map(|person| objects::person(view, person)))
}

fn values(view: View<'_>, values: impl Iterator<Item = Value>) -> Outcome {
    values.map(|value| item(move || value.clone())).collect::<Collection>().serve(view)
}
