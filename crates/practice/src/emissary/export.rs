//! The export: unpaged lists of URLs, and a Go struct behind each.

use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde_json::{Value, json};

use super::structs;
use crate::http::{Call, Outcome, Refusal, activity_json, extend};
use crate::web;
use crate::world::{Grant, Id, Post, World};

/// Collections that answer with the stored records of their name. The actor omits the
/// last three, and `follower` and `outboxMessage` never find anything.
const STORED: [&str; 14] = [
    "annotation",
    "circle",
    "folder",
    "follower",
    "following",
    "merchantAccount",
    "outboxMessage",
    "privilege",
    "product",
    "response",
    "rule",
    "newsFeed",
    "collection",
    "collection-item",
];

/// Any scope will do. Only these routes notice that a grant was revoked.
fn grant<'a>(world: &World, call: &'a Call) -> Result<&'a Grant, Refusal> {
    let grant = call.grant.as_ref().filter(|grant| !grant.revoked).ok_or_else(Refusal::unauthorized)?;
    (call.segment("username") == world.owner.id.as_str()).then_some(grant).ok_or_else(Refusal::not_found)
}

fn name(call: &Call) -> &str {
    call.segment("collection").strip_prefix("emissary-").unwrap_or_default()
}

/// Item URLs are the request's own with an id added, so a query string ends up inside them.
fn listing<'a>(world: &World, call: &Call, status: StatusCode, ids: impl IntoIterator<Item = &'a Id>) -> Outcome {
    let url = format!("{}{}", world.site.origin, call.uri);
    let items: Vec<String> = ids.into_iter().map(|id| format!("{url}/{id}")).collect();
    let mut document =
        json!({"@context": "https://www.w3.org/ns/activitystreams", "id": url, "type": "OrderedCollection"});
    if !items.is_empty() {
        extend(&mut document, json!({"totalItems": items.len(), "orderedItems": items}));
    }
    Ok(activity_json(status, document))
}

pub fn always_empty(world: &mut World, call: &Call) -> Outcome {
    listing(world, call, StatusCode::OK, [])
}

pub fn collection(world: &mut World, call: &Call) -> Outcome {
    grant(world, call)?;
    let ids: Vec<&Id> = match name(call) {
        "user" => vec![&world.owner.id],
        "stream" => world.posts.values().filter(|post| post.author == world.owner.id).map(|post| &post.id).collect(),
        name if STORED.contains(&name) => world.records_in(name).map(|(id, _)| id).collect(),
        _ => return listing(world, call, StatusCode::NOT_FOUND, []),
    };
    listing(world, call, StatusCode::OK, ids)
}

fn found(record: Value) -> Outcome {
    Ok(activity_json(StatusCode::OK, record))
}

pub fn record(world: &mut World, call: &Call) -> Outcome {
    grant(world, call)?;
    found(match name(call) {
        "user" => structs::user(world),
        "stream" => structs::stream(world, stream(world, call)?),
        name => {
            let record = world.export_records.get(&call.id()).filter(|record| record.collection == name);
            record.ok_or_else(Refusal::not_found)?.body.clone()
        }
    })
}

fn stream<'a>(world: &'a World, call: &Call) -> Result<&'a Post, Refusal> {
    grant(world, call)?;
    let post = world.posts.get(&call.id()).filter(|post| name(call) == "stream" && post.author == world.owner.id);
    post.ok_or_else(Refusal::not_found)
}

pub fn attachments(world: &mut World, call: &Call) -> Outcome {
    listing(world, call, StatusCode::OK, &stream(world, call)?.media)
}

/// The post, and the place among its files of the one that the call names.
fn attached<'a>(world: &'a World, call: &Call) -> Result<(&'a Post, usize), Refusal> {
    let post = stream(world, call)?;
    let rank = post.media.iter().position(|id| id.as_str() == call.segment("file"));
    Ok((post, rank.ok_or_else(Refusal::not_found)?))
}

pub fn attachment(world: &mut World, call: &Call) -> Outcome {
    let (post, rank) = attached(world, call)?;
    let media = world.media.get(&post.media[rank]).ok_or_else(Refusal::not_found)?;
    found(structs::attachment(post, media, rank))
}

pub fn original(world: &mut World, call: &Call) -> Outcome {
    let (post, rank) = attached(world, call)?;
    web::file(world, &post.media[rank])
}

/// Neither field is checked.
pub fn start(world: &mut World, call: &Call) -> Outcome {
    let grant = grant(world, call)?;
    world.start_migration(&grant.id, call.param("actor"), call.param("oracle"));
    Ok(StatusCode::OK.into_response())
}
