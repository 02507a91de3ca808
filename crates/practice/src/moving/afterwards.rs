//! What a server answers in place of its usual handlers once the account has moved.

use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::middleware::Next;
use axum::response::Response;
use url::Url;

use crate::api::after_move;
use crate::http::{Refusal, bearer_token, html_page, redirect};
use crate::state::Shared;
use crate::world::{Departure, World};

pub async fn afterwards(State(shared): State<Shared>, request: Request, next: Next) -> Response {
    match shared.with(|state| answer(&state.world, &request)) {
        Some(response) => response,
        None => next.run(request).await,
    }
}

fn answer(world: &World, request: &Request) -> Option<Response> {
    let departure = world.departure.as_ref()?;
    let segments: Vec<&str> = request.uri().path().split('/').skip(1).collect();
    let token = bearer_token(request.headers());
    if !world.is_erased() {
        world.grant_of_access(&token?.into()).filter(|grant| !grant.revoked)?;
        return after_move::refusal(&world.site, request.method(), &segments);
    }
    match segments.as_slice() {
        ["oauth", "authorize"] => {
            Some(html_page(StatusCode::GONE, "This account has moved", "<p>Nobody can sign in to it any more.</p>"))
        }
        _ if world.site.is_emissary() => on_emissary(world, departure, &segments, token.is_some()),
        ["users", _, "statuses", id] => on_lola(world, departure, id),
        [profile, id] if profile.starts_with('@') => on_lola(world, departure, id),
        _ => None,
    }
}

/// Without an oracle, the draft has the new actor play that part.
fn on_lola(world: &World, departure: &Departure, id: &str) -> Option<Response> {
    let old_id = world.stubs.get(&id.into())?;
    let mut oracle = Url::parse(&departure.oracle).ok().or_else(|| Url::parse(world.moved_to()?).ok())?;
    oracle.query_pairs_mut().append_pair("redirect_ap_obj", old_id);
    Some(redirect(StatusCode::MOVED_PERMANENTLY, oracle))
}

fn on_emissary(world: &World, departure: &Departure, segments: &[&str], has_token: bool) -> Option<Response> {
    let is_owner = |segment: &str| {
        segment.strip_prefix('@').is_some_and(|name| name == world.owner.username || name == world.owner.id.as_str())
    };
    match segments {
        ["@me", "settings", "export"] if !has_token => None,
        ["@me", ..] => Some(redirect(StatusCode::TEMPORARY_REDIRECT, "/signout")),
        [_, "export", ..] if has_token => Some(redirect(StatusCode::TEMPORARY_REDIRECT, "/signout")),
        [_, "export", ..] => Some(Refusal::unauthorized().respond(world.site.dialect)),
        [profile, ..] if is_owner(profile) => Some(redirect(StatusCode::PERMANENT_REDIRECT, world.moved_to()?)),
        [post] | [post, "attachments", _] if !departure.oracle.is_empty() => {
            // Emissary escapes nothing, and adds its `?` even to an oracle that has a query.
            let location = format!("{}?url={}", departure.oracle, world.stubs.get(&(*post).into())?);
            Some(redirect(StatusCode::PERMANENT_REDIRECT, location))
        }
        _ => None,
    }
}
