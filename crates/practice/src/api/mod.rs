//! The Mastodon API. This file is the table of routes; a route that a
//! dialect lacks is simply not in its table.
//!
//! Where a refusal was recorded from a real server, its wording is kept, since
//! clients see it on the wire.

mod accounts;
pub mod after_move;
mod aliases;
mod compose;
mod entities;
mod filters;
mod follows;
mod instance;
mod lists;
mod media;
mod paging;
mod profile;
mod relations;
mod search;
mod statuses;
mod tags;

use jiff::{SignedDuration, Timestamp};

use crate::http::Access::{Anyone, OpenOnMastodon, Scope};
use crate::http::{Params, Routes};
use crate::oauth::clients;
use crate::site::Site;
use crate::state::to_millisecond;
use crate::world::{Id, World};

pub fn routes(routes: Routes, site: &Site) -> Routes {
    let common = writing(reading(public(routes, site)));
    if site.is_mastodon() { mastodon_only(common) } else { gotosocial_only(common) }
}

#[rustfmt::skip]
fn public(routes: Routes, site: &Site) -> Routes {
    routes
        .get("/api/v1/instance", Anyone, instance::v1)
        .get("/api/v2/instance", Anyone, instance::v2)
        .post("/api/v1/apps", Anyone, clients::register_app)
        .get(entities::default_picture_path(site.dialect, false), Anyone, media::default_picture)
        .get(entities::default_picture_path(site.dialect, true), Anyone, media::default_picture)
}

#[rustfmt::skip]
fn reading(routes: Routes) -> Routes {
    routes
        .get("/api/v1/accounts/verify_credentials", Scope("read:accounts"), profile::show)
        .get("/api/v1/accounts/lookup", OpenOnMastodon("read:accounts"), accounts::lookup)
        .get("/api/v1/accounts/relationships", Scope("read:follows"), accounts::relationships)
        .get("/api/v1/accounts/{id}", OpenOnMastodon("read:accounts"), accounts::show)
        .get("/api/v1/accounts/{id}/statuses", OpenOnMastodon("read:statuses"), statuses::of_account)
        .get("/api/v1/accounts/{id}/following", OpenOnMastodon("read:accounts"), accounts::following)
        .get("/api/v1/accounts/{id}/followers", OpenOnMastodon("read:accounts"), accounts::followers)
        .get("/api/v1/follow_requests", Scope("read:follows"), accounts::follow_requests)
        .get("/api/v1/blocks", Scope("read:blocks"), accounts::blocks)
        .get("/api/v1/mutes", Scope("read:mutes"), accounts::mutes)
        .get("/api/v1/statuses/{id}", OpenOnMastodon("read:statuses"), statuses::show)
        .get("/api/v1/statuses/{id}/source", Scope("read:statuses"), statuses::source)
        .get("/api/v1/bookmarks", Scope("read:bookmarks"), statuses::bookmarks)
        .get("/api/v1/favourites", Scope("read:favourites"), statuses::favourites)
        .get("/api/v1/lists", Scope("read:lists"), lists::index)
        .get("/api/v1/lists/{id}", Scope("read:lists"), lists::show)
        .get("/api/v1/lists/{id}/accounts", Scope("read:lists"), lists::members)
        .get("/api/v2/filters", Scope("read:filters"), filters::index)
        .get("/api/v2/filters/{id}", Scope("read:filters"), filters::show)
        .get("/api/v1/followed_tags", Scope("read:follows"), tags::followed)
        // GoToSocial answers this one too, always with an empty list.
        .get("/api/v1/featured_tags", Scope("read:accounts"), tags::featured)
        .get("/api/v2/search", Scope("read:search"), search::search)
}

#[rustfmt::skip]
fn writing(routes: Routes) -> Routes {
    routes
        .patch("/api/v1/accounts/update_credentials", Scope("write:accounts"), profile::update)
        .delete("/api/v1/profile/avatar", Scope("write:accounts"), profile::delete_avatar)
        .delete("/api/v1/profile/header", Scope("write:accounts"), profile::delete_header)
        .post("/api/v2/media", Scope("write:media"), media::upload)
        .get("/api/v1/media/{id}", Scope("write:media"), media::show)
        .put("/api/v1/media/{id}", Scope("write:media"), media::update)
        .post("/api/v1/statuses", Scope("write:statuses"), compose::create)
        .delete("/api/v1/statuses/{id}", Scope("write:statuses"), statuses::delete)
        .post("/api/v1/statuses/{id}/pin", Scope("write:accounts"), statuses::pin)
        .post("/api/v1/statuses/{id}/unpin", Scope("write:accounts"), statuses::unpin)
        .post("/api/v1/statuses/{id}/bookmark", Scope("write:bookmarks"), statuses::bookmark)
        .post("/api/v1/statuses/{id}/unbookmark", Scope("write:bookmarks"), statuses::unbookmark)
        .post("/api/v1/statuses/{id}/favourite", Scope("write:favourites"), statuses::favourite)
        .post("/api/v1/statuses/{id}/unfavourite", Scope("write:favourites"), statuses::unfavourite)
        .post("/api/v1/statuses/{id}/reblog", Scope("write:statuses"), statuses::boost)
        .post("/api/v1/statuses/{id}/unreblog", Scope("write:statuses"), statuses::unboost)
        .post("/api/v1/accounts/{id}/follow", Scope("write:follows"), follows::follow)
        .post("/api/v1/accounts/{id}/unfollow", Scope("write:follows"), follows::unfollow)
        .post("/api/v1/accounts/{id}/block", Scope("write:blocks"), relations::block)
        .post("/api/v1/accounts/{id}/unblock", Scope("write:blocks"), relations::unblock)
        .post("/api/v1/accounts/{id}/mute", Scope("write:mutes"), relations::mute)
        .post("/api/v1/accounts/{id}/unmute", Scope("write:mutes"), relations::unmute)
        .post("/api/v1/accounts/{id}/note", Scope("write:accounts"), relations::note)
        .post("/api/v1/follow_requests/{id}/authorize", Scope("write:follows"), relations::accept_follower)
        .post("/api/v1/follow_requests/{id}/reject", Scope("write:follows"), relations::reject_follower)
        .post("/api/v1/lists", Scope("write:lists"), lists::create)
        .put("/api/v1/lists/{id}", Scope("write:lists"), lists::rename)
.delete("/api/v1/lists/{id}", Scope("write:lists"), lists::delete)
        .post("/api/v1/lists/{id}/accounts", Scope("write:lists"), lists::add_members)
        .delete("/api/v1/lists/{id}/accounts", Scope("write:lists"), lists::remove_members)
        .post("/api/v2/filters", Scope("write:filters"), filters::create)
        .post("/api/v2/filters/{id}/keywords", Scope("write:filters"), filters::add_keyword)
        .delete("/api/v2/filters/keywords/{id}", Scope("write:filters"), filters::delete_keyword)
        .delete("/api/v2/filters/{id}", Scope("write:filters"), filters::delete)
        .post("/api/v1/tags/{name}/follow", Scope("write:follows"), tags::follow)
        .post("/api/v1/tags/{name}/unfollow", Scope("write:follows"), tags::unfollow)
}

#[rustfmt::skip]
fn mastodon_only(routes: Routes) -> Routes {
    routes
        .get("/api/v1/domain_blocks", Scope("read:blocks"), relations::domain_blocks)
        .post("/api/v1/domain_blocks", Scope("write:blocks"), relations::block_domain)
        .delete("/api/v1/domain_blocks", Scope("write:blocks"), relations::unblock_domain)
        .get("/api/v1/endorsements", Scope("read:accounts"), accounts::endorsements)
        .post("/api/v1/accounts/{id}/pin", Scope("write:accounts"), relations::endorse)
        .post("/api/v1/accounts/{id}/unpin", Scope("write:accounts"), relations::unendorse)
        .post("/api/v1/featured_tags", Scope("write:accounts"), tags::feature)
        .delete("/api/v1/featured_tags/{id}", Scope("write:accounts"), tags::unfeature)
}

#[rustfmt::skip]
fn gotosocial_only(routes: Routes) -> Routes {
    routes
        .get("/api/v1/follow_requests/outgoing", Scope("read:follows"), accounts::outgoing_requests)
        .post_async("/api/v1/accounts/alias", Scope("write:accounts"), aliases::set)
}

/// The moment that a parameter in seconds points to. Zero means never.
fn expiry(params: &Params, name: &str) -> Option<Timestamp> {
    let seconds = params.number(name).filter(|&seconds| seconds > 0)?;
    Some(to_millisecond(Timestamp::now()) + SignedDuration::from_secs(seconds.into()))
}

/// A post as the API shows it.
pub fn status_entity(world: &World, id: &Id) -> Option<serde_json::Value> {
    world.posts.get(id).map(|post| entities::status(world, post))
}
