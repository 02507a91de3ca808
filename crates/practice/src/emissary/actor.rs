//! The actor, which advertises the export to anyone.

use axum::http::StatusCode;
use serde_json::{Map, Value, json};

use crate::error::Error;
use crate::http::{Call, Outcome, Refusal, activity_json, extend};
use crate::web::{discovery, pages};
use crate::world::World;

const STANDARD: [&str; 4] = ["outbox", "content", "following", "blocked"];
const OWN: [&str; 15] = [
    "annotation",
    "circle",
    "conversation",
    "folder",
    "follower",
    "following",
    "merchantAccount",
    "newsItem",
    "outboxMessage",
    "privilege",
    "product",
    "response",
    "rule",
    "stream",
    "user",
];

pub fn show(world: &mut World, call: &Call) -> Outcome {
    pages::require_owner(world, call)?;
    if world.site.emissary.hidden_profile && !call.is_signed_in() {
        return Err(Refusal::not_found());
    }
    if call.wants_json() { Ok(activity_json(StatusCode::OK, document(world)?)) } else { pages::profile(world, call) }
}

fn document(world: &mut World) -> Result<Value, Error> {
    let id = world.actor_id();
    let standard = STANDARD.map(|name| (name.to_owned(), format!("{id}/export/{name}").into()));
    let own = OWN.map(|name| (format!("emissary:{name}"), format!("{id}/export/emissary-{name}").into()));
    let mut actor = discovery::person(world, &format!("{id}/pub"))?;
    let site = &world.site;
    let more = json!({
        "endpoints": {
            "oauthAuthorizationEndpoint": site.oauth_url("authorize"),
            "oauthTokenEndpoint": site.oauth_url("token"),
            "startMigration": format!("{id}/export/start"),
            "finishMigration": format!("{}/@me/settings/export", site.origin),
        },
        "migration": standard.into_iter().chain(own).collect::<Map<_, _>>(),
    });
    extend(&mut actor, more);
    Ok(actor)
}
