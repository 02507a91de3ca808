//! Emissary 0.9: its own export for a source, and its importer for a destination.
//!
//! Posts live in the world as they do in every dialect. Its other records have no
//! counterpart elsewhere, so they are stored as the JSON that the export serves.

mod actor;
pub mod door;
mod export;
pub mod import;
mod oauth;
pub mod snapshot;
pub mod structs;

use axum::http::StatusCode;
use axum::response::IntoResponse;

use crate::http::Access::{Anyone, Optional};
use crate::http::{Call, Outcome, Routes, html_page};
use crate::moving::inbox;
use crate::settings::migration;
use crate::text::escape;
use crate::web::{self, discovery, pages};
use crate::world::World;

/// Part of every secret and personal value in the export, so that a test can search a disk for leaks.
pub const SECRET_MARK: &str = "practice-secret-5ec7e7";

#[rustfmt::skip]
pub fn routes(routes: Routes) -> Routes {
    import::routes(routes)
        .get("/api/{*rest}", Anyone, |_, _| Ok(StatusCode::NO_CONTENT.into_response()))
        .get("/signin", Anyone, sign_in_page)
        .get("/signout", Anyone, signed_out_page)
        .get("/users/{username}", Anyone, discovery::brief_actor)
        .post_async("/@{username}/pub/inbox", Anyone, inbox::receive)
        .get("/.well-known/oauth-authorization-server", Anyone, oauth::metadata)
        .get_async("/oauth/authorize", Anyone, oauth::consent_page)
        .post("/oauth/authorize", Anyone, oauth::decide)
        .post("/oauth/token", Anyone, oauth::exchange)
        .post("/oauth/revoke", Anyone, oauth::revoke)
        .get("/{id}", Anyone, pages::post)
        .get("/{stream}/attachments/{id}", Anyone, web::public_file)
        .get("/@me/settings/export", Anyone, migration::page)
        .get("/@me/settings/followers", Anyone, followers_page)
        .get("/@{username}", Optional, actor::show)
        .get("/@{username}/attachments/{id}", Anyone, web::public_file)
        .get("/@{username}/pub/followers", Anyone, export::always_empty)
        .get("/@{username}/pub/following", Anyone, export::always_empty)
        .post("/@{username}/export/start", Optional, export::start)
        .post_async("/@{username}/export/finish", Anyone, migration::confirm)
        .get("/@{username}/export/{collection}", Optional, export::collection)
        .get("/@{username}/export/{collection}/{id}", Optional, export::record)
        .get("/@{username}/export/{collection}/{id}/attachments", Optional, export::attachments)
        .get("/@{username}/export/{collection}/{id}/attachments/{file}", Optional, export::attachment)
        .get("/@{username}/export/{collection}/{id}/attachments/{file}/original", Optional, export::original)
}

fn sign_in_page(_: &mut World, _: &Call) -> Outcome {
    Ok(html_page(StatusCode::OK, "Sign in", "<p>A real server would ask for your password here.</p>"))
}

fn signed_out_page(_: &mut World, _: &Call) -> Outcome {
    Ok(html_page(StatusCode::OK, "Signed out", "<p>You can close this window.</p>"))
}

/// The only place where Emissary names the followers.
fn followers_page(world: &mut World, _: &Call) -> Outcome {
    let followers = world.people.values().filter(|person| person.accepted_follower().is_some());
    let items: String = followers.map(|person| format!("<li>{}</li>", escape(&world.handle_of(&person.id)))).collect();
    Ok(html_page(StatusCode::OK, "Followers", &format!("<ul>{items}</ul>")))
}
