//! host-meta, WebFinger, NodeInfo and the actor document.

use axum::http::header;
use axum::response::IntoResponse;
use serde_json::{Value, json};

use super::pages;
use crate::error::Error;
use crate::federation::{self, Signer};
use crate::http::{ACTIVITY_JSON, Call, Outcome, Refusal, extend, ok};
use crate::state::Shared;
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
    let named = world.account_at(&resource).or_else(|| world.find_account(resource.trim_start_matches("acct:")));
    let id = named.filter(|id| world.is_local(id) && !world.site.emissary.hidden_profile);
    let id = id.ok_or_else(Refusal::not_found)?;
    let (page, actor) = (world.profile_url_of(&id), world.actor_uri_of(&id));
    let document = json!({
        "subject": format!("acct:{}", world.handle_of(&id)),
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

/// The actor's id gives the document unless a page is asked for.
pub async fn actor(shared: Shared, call: Call) -> Outcome {
    let wants_page = call.header(header::ACCEPT).is_some_and(|accept| accept.contains("text/html"));
    actor_or_page(&shared, &call, wants_page).await
}

/// The profile's address gives the page unless the actor is asked for.
pub async fn profile(shared: Shared, call: Call) -> Outcome {
    actor_or_page(&shared, &call, !call.wants_json()).await
}

async fn actor_or_page(shared: &Shared, call: &Call, wants_page: bool) -> Outcome {
    if wants_page {
        return shared.with(|state| pages::profile(&mut state.world, call));
    }
    if shared.with(|state| state.world.site.is_gotosocial() && state.world.site.portability.is_none()) {
        federation::signer_of(shared, call).await?;
    }
    shared.with(|state| actor_document(&mut state.world, call))
}

fn actor_document(world: &mut World, call: &Call) -> Outcome {
    if pages::require_owner(world, call).is_err() {
        return brief_actor(world, call);
    }
    let mut document = person(world, &world.actor_id())?;
    document["manuallyApprovesFollowers"] = world.owner.locked.into();
    lola::actor::advertise(world, call, &mut document);
    typed(ACTIVITY_JSON, document)
}

/// Enough of any local account to check its signatures. GoToSocial shows this much to anyone.
pub fn brief_actor(world: &mut World, call: &Call) -> Outcome {
    let account = world.find_account(call.segment("username")).filter(|id| world.is_local(id));
    let account = account.ok_or_else(Refusal::not_found)?;
    let mut document = Signer::of(world, &account)?.actor(call.segment("username"));
    document["url"] = world.profile_url_of(&account).into();
    typed(ACTIVITY_JSON, document)
}

/// What every dialect's actor holds. Its collections are under `base`.
pub fn person(world: &mut World, base: &str) -> Result<Value, Error> {
    let mut document = Signer::of_owner(world)?.actor(&world.owner.username);
    let owner = &world.owner;
    let field = |(name, value): &(String, String)| json!({"type": "PropertyValue", "name": name, "value": text::render_line(world, value)});
    let profile = json!({
        "name": owner.display_name,
        "summary": text::render(world, &owner.note, false).html,
        "url": world.profile_url_of(&owner.id),
        "discoverable": owner.discoverable,
        "indexable": owner.indexable,
        "attachment": owner.fields.iter().map(field).collect::<Value>(),
    });
    extend(&mut document, profile);
    let aliases = world.published_aliases();
    if !aliases.is_empty() {
        document["alsoKnownAs"] = aliases.into();
    }
    if let Some(target) = world.moved_to() {
        document["movedTo"] = target.into();
    }
    for name in ["inbox", "outbox", "followers", "following"] {
        document[name] = format!("{base}/{name}").into();
    }
    for (key, picture) in [("icon", &owner.avatar), ("image", &owner.header)] {
        if let Some(media) = picture.as_ref().and_then(|id| world.media.get(id)) {
            document[key] = json!({"type": "Image", "mediaType": media.file.mime, "url": world.media_url(media)});
        }
    }
    Ok(document)
}
