//! host-meta, WebFinger, NodeInfo and the actor document.

use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde_json::json;

use super::pages;
use crate::http::{ACTIVITY_JSON, Call, Outcome, Refusal, ok};
use crate::world::World;
use crate::{lola, text};

fn typed(content_type: &'static str, body: impl ToString) -> Outcome {
    Ok(([(header::CONTENT_TYPE, content_type)], body.to_string()).into_response())
}

pub fn host_meta(world: &mut World, _: &Call) -> Outcome {
    let origin = &world.site.origin;
    let document = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0">
  <Link rel="lrdd" template="{origin}/.well-known/webfinger?resource={{uri}}"/>
</XRD>
"#
    );
    typed("application/xrd+xml", document)
}

pub fn webfinger(world: &mut World, call: &Call) -> Outcome {
    let resource = call.params.filled("resource").ok_or_else(|| Refusal::bad_request("the resource is missing"))?;
    let id = &world.owner.id;
    let (page, actor) = (world.profile_url_of(id), world.actor_uri_of(id));
    let named = world.find_account(resource.trim_start_matches("acct:"));
    if named.as_ref() != Some(id) && resource != page && resource != actor {
        return Err(Refusal::not_found());
    }
    let document = json!({
        "subject": format!("acct:{}", world.owner_handle()),
        "aliases": [page, actor],
        "links": [
            {"rel": "http://webfinger.net/rel/profile-page", "type": "text/html", "href": page},
            {"rel": "self", "type": ACTIVITY_JSON, "href": actor},
        ],
    });
    typed("application/jrd+json", document)
}

pub fn nodeinfo_links(world: &mut World, _: &Call) -> Outcome {
    let href = format!("{}/nodeinfo/2.0", world.site.origin);
    ok(json!({"links": [{"rel": "http://nodeinfo.diaspora.software/ns/schema/2.0", "href": href}]}))
}

pub fn nodeinfo(world: &mut World, _: &Call) -> Outcome {
    ok(json!({
        "version": "2.0",
        "software": {"name": world.site.dialect.software(), "version": world.site.version},
        "protocols": ["activitypub"],
        "services": {"inbound": [], "outbound": []},
        "openRegistrations": false,
        "usage": {"users": {"total": 1}, "localPosts": world.owner.statuses_count},
        "metadata": {},
    }))
}

pub fn actor(world: &mut World, call: &Call) -> Outcome {
    if call.header(header::ACCEPT).is_some_and(|accept| accept.contains("text/html")) {
        return pages::profile(world, call);
    }
    actor_document(world, call)
}

/// The profile's address gives the page unless the actor is asked for.
pub fn profile(world: &mut World, call: &Call) -> Outcome {
    if call.wants_json() { actor_document(world, call) } else { pages::profile(world, call) }
}

fn actor_document(world: &World, call: &Call) -> Outcome {
    if world.site.is_gotosocial() && world.site.portability.is_none() {
        return Err(Refusal::new(StatusCode::UNAUTHORIZED, "the request is not signed"));
    }
    pages::require_owner(world, call)?;
    let owner = &world.owner;
    let uri = world.actor_id();
    let mut document = json!({
        "@context": "https://www.w3.org/ns/activitystreams",
        "id": uri,
        "type": "Person",
        "preferredUsername": owner.username,
        "name": owner.display_name,
        "summary": text::render(world, &owner.note, false).html,
        "url": world.profile_url_of(&owner.id),
        "manuallyApprovesFollowers": owner.locked,
        "inbox": format!("{uri}/inbox"),
        "outbox": format!("{uri}/outbox"),
        "followers": format!("{uri}/followers"),
        "following": format!("{uri}/following"),
    });
    lola::actor::advertise(world, call, &mut document);
    typed(ACTIVITY_JSON, document)
}
