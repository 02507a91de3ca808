//! What the token of an account that has moved may no longer do.

use axum::Json;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::site::Site;

/// `None` for a call that still works.
pub fn refusal(site: &Site, method: &Method, path: &[&str]) -> Option<Response> {
    let ["api", _version, resource @ ..] = path else {
        return None;
    };
    site.dialect.pick(on_mastodon(method, resource), on_gotosocial(method, resource))
}

fn forbidden(message: &str) -> Option<Response> {
    Some((StatusCode::FORBIDDEN, Json(json!({ "error": message }))).into_response())
}

/// Mastodon keeps only the calls that do not need a working login.
fn on_mastodon(method: &Method, resource: &[&str]) -> Option<Response> {
    let still_works = match resource {
        ["instance" | "apps"] => true,
        ["accounts", "verify_credentials" | "relationships"] => false,
        ["accounts" | "statuses", ..] | ["search"] => method == Method::GET,
        _ => false,
    };
    if still_works { None } else { forbidden("Your login is currently disabled") }
}

/// GoToSocial still lets the owner read, undo, block, and edit the profile.
fn on_gotosocial(method: &Method, resource: &[&str]) -> Option<Response> {
    const MOVED: &str = "your account has Moved or is currently Moving";
    match (method.as_str(), resource) {
        ("GET", ["search"]) => Some(Json(json!({"accounts": [], "statuses": [], "hashtags": []})).into_response()),
        ("GET", ["accounts", "lookup"]) => forbidden(&format!("{MOVED}; you cannot use this endpoint")),
        ("POST" | "PUT", ["statuses"] | ["media" | "lists" | "filters" | "tags", ..])
        | ("POST", [_, _, "follow" | "mute" | "note" | "authorize" | "bookmark" | "reblog" | "favourite" | "pin"]) => {
            forbidden(&format!("{MOVED}; you cannot take create or update type actions"))
        }
        _ => None,
    }
}
