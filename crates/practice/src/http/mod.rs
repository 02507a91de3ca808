//! The HTTP machinery that is the same in every dialect.
//!
//! A request passes the `gate` (switches, faults, rate limits, records), is
//! read into a [`Call`], and reaches a plain function from the dialect's own module.

mod call;
mod control;
mod gate;
mod params;
mod rate_limit;
mod reply;
mod routes;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::middleware::from_fn_with_state;

pub use self::call::{Call, bearer_token, wants_json};
pub use self::control::NamedActor;
pub use self::params::Params;
pub use self::rate_limit::{Allowance, RateLimiter};
pub use self::reply::{
    ACTIVITY_JSON, Outcome, Refusal, Wording, activity_json, extend, html_page, ok, redirect, with_status,
};
pub use self::routes::{Access, Routes, covers};
use crate::emissary::door;
use crate::site::Site;
use crate::state::Shared;
use crate::{api, emissary, lola, moving, oauth, settings, web};

pub fn router(site: &Site, shared: Shared) -> Router {
    let gate = from_fn_with_state(shared.clone(), gate::gate);
    let afterwards = from_fn_with_state(shared.clone(), moving::afterwards);
    let handlers = routes(site).into_router().layer(afterwards).layer(DefaultBodyLimit::disable());
    let gated = if site.is_emissary() {
        let firewall = from_fn_with_state(shared.clone(), door::firewall);
        handlers.layer(firewall).layer(gate).layer(from_fn_with_state(shared.clone(), door::errors))
    } else {
        handlers.layer(gate)
    };
    gated.nest("/_practice", control::router()).with_state(shared)
}

fn routes(site: &Site) -> Routes {
    let routes = web::routes(Routes::default());
    let routes = routes.post_async("/users/{username}/inbox", Access::Anyone, moving::inbox::receive);
    if site.is_emissary() {
        return emissary::routes(routes);
    }
    let routes = settings::routes(web::account_routes(routes, site), site);
    let routes = lola::routes(oauth::routes(routes, site), site);
    if site.has_mastodon_api() { api::routes(routes, site) } else { routes }
}
