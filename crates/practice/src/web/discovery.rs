//! host-meta, WebFinger, NodeInfo and the actor document.

use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use serde_json::{Value, json};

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
    let is_owner = named.as_ref() == Some(id) || resource == page || resource == actor;
    if !is_owner || world.site.emissary.hidden_profile {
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
    let mut document = person(world, &world.actor_id());
    document["manuallyApprovesFollowers"] = world.owner.locked.into();
    lola::actor::advertise(world, call, &mut document);
    typed(ACTIVITY_JSON, document)
}

/// What every dialect's actor holds. Its collections are under `base`.
pub fn person(world: &World, base: &str) -> Value {
    let owner = &world.owner;
    let field = |(name, value): &(String, String)| json!({"type": "PropertyValue", "name": name, "value": text::render_line(world, value)});
    let mut document = json!({
        "@context": "https://www.w3.org/ns/activitystreams",
        "id": world.actor_id(),
        "type": "Person",
        "preferredUsername": owner.username,
        "name": owner.display_name,
        "summary": text::render(world, &owner.note, false).html,
        "url": world.profile_url_of(&owner.id),
        "discoverable": owner.discoverable,
        "indexable": owner.indexable,
        "attachment": owner.fields.iter().map(field).collect::<Value>(),
    });
    for name in ["inbox", "outbox", "followers", "following"] {
        document[name] = format!("{base}/{name}").into();
    }
    for (key, picture) in [("icon", &owner.avatar), ("image", &owner.header)] {
        if let Some(media) = picture.as_ref().and_then(|id| world.media.get(id)) {
            document[key] = json!({"type": "Image", "mediaType": media.file.mime, "url": world.media_url(media)});
        }
    }
    document
}
