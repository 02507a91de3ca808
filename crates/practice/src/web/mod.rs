//! What a server shows to anyone: discovery documents, web pages and public files.

pub mod discovery;
pub mod pages;

use axum::http::header;
use axum::response::IntoResponse;

use crate::http::Access::{Anyone, Optional};
use crate::http::{Call, Outcome, Refusal, Routes};
use crate::site::Site;
use crate::world::{Id, World};

pub fn routes(routes: Routes) -> Routes {
    routes
        .get("/.well-known/host-meta", Anyone, discovery::host_meta)
        .get("/.well-known/webfinger", Anyone, discovery::webfinger)
        .get("/.well-known/nodeinfo", Anyone, discovery::nodeinfo_links)
        .get("/nodeinfo/2.0", Anyone, discovery::nodeinfo)
        .get("/", Anyone, pages::home)
        .get("/tags/{name}", Anyone, pages::tag)
}

/// The account, at the addresses that Mastodon and its like give it.
pub fn account_routes(routes: Routes, site: &Site) -> Routes {
    routes
        .get_async("/users/{username}", Optional, discovery::actor)
        .get("/users/{username}/main-key", Anyone, discovery::brief_actor)
        .get_async("/@{username}", Optional, discovery::profile)
        .get(site.dialect.pick("/@{username}/{id}", "/@{username}/statuses/{id}"), Anyone, pages::owners_post)
        .get(&format!("{}/{{id}}/{{name}}", site.files_path()), Anyone, public_file)
}

/// Servers with the Mastodon API rely on a file's address being hard to guess.
/// The others keep the files of private posts from visitors.
pub fn public_file(world: &mut World, call: &Call) -> Outcome {
    let id = call.id();
    let is_private = || world.posts.values().any(|post| !post.visibility.is_open() && post.media.contains(&id));
    if !world.site.has_mastodon_api() && is_private() {
        return Err(Refusal::not_found());
    }
    file(world, &id)
}

pub fn file(world: &World, media: &Id) -> Outcome {
    let file = &world.media.get(media).ok_or_else(Refusal::not_found)?.file;
    Ok(([(header::CONTENT_TYPE, file.mime.clone())], world.files.get(file)?).into_response())
}
