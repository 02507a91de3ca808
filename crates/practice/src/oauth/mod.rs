//! OAuth's authorization code flow, with PKCE, as Mastodon, GoToSocial and LOLA servers run it.
//!
//! There is no password: whoever opens the consent page is the owner. The rest
//! is checked as a real server checks it.

pub mod clients;
pub mod consent;
pub mod documents;
pub mod tokens;

use axum::http::StatusCode;
use serde_json::json;

use crate::http::Access::Anyone;
use crate::http::{Call, Outcome, Refusal, Routes, extend, ok, with_status};
use crate::site::Site;
use crate::world::World;

const OUT_OF_BAND: &str = "urn:ietf:wg:oauth:2.0:oob";

pub fn routes(routes: Routes, site: &Site) -> Routes {
    let routes = routes
        .get("/.well-known/oauth-authorization-server", Anyone, metadata)
        .get_async("/oauth/authorize", Anyone, consent::page)
        .post("/oauth/authorize", Anyone, consent::decide)
        .post("/oauth/token", Anyone, tokens::exchange)
        .post("/oauth/revoke", Anyone, tokens::revoke);
    if site.lola().is_some_and(|lola| lola.dynamic_registration) {
        return routes.post("/oauth/register", Anyone, clients::register);
    }
    routes
}

fn metadata(world: &mut World, _: &Call) -> Outcome {
    let site = &world.site;
    if !site.lola().map_or(site.is_mastodon_since(4, 3), |lola| lola.metadata) {
        return Err(Refusal::not_found());
    }
    let origin = &site.origin;
    let mut document = json!({
        "issuer": if site.is_mastodon() { format!("{origin}/") } else { origin.clone() },
        "authorization_endpoint": site.oauth_url("authorize"),
        "token_endpoint": site.oauth_url("token"),
        "revocation_endpoint": site.oauth_url("revoke"),
        "scopes_supported": clients::known_scopes(site),
        "response_types_supported": ["code"],
        "grant_types_supported": ["authorization_code"],
        "token_endpoint_auth_methods_supported": ["client_secret_basic", "client_secret_post"],
        "code_challenge_methods_supported": ["S256"],
    });
    if site.has_mastodon_api() {
        document["app_registration_endpoint"] = format!("{origin}/api/v1/apps").into();
    }
    if let Some(lola) = site.lola() {
        let more = json!({
            "activitypub_account_portability": site.oauth_url("authorize"),
            "client_id_metadata_document_supported": lola.client_documents,
            "grant_types_supported": ["authorization_code", "refresh_token"],
            "token_endpoint_auth_methods_supported": ["client_secret_basic", "client_secret_post", "none"],
        });
        extend(&mut document, more);
        if lola.dynamic_registration {
            document["registration_endpoint"] = site.oauth_url("register").into();
        }
    }
    ok(document)
}

fn oauth_error(status: StatusCode, error: &str, description: &str) -> Outcome {
    with_status(status, json!({"error": error, "error_description": description}))
}
