//! LOLA, the W3C draft for live account portability, as a source serves it.
//!
//! It is either a server's only API, or offered beside the Mastodon API with the same ids.

mod activities;
pub mod actor;
mod collections;
mod flaws;
mod objects;
mod paging;
mod style;

use serde_json::json;

use crate::http::Access::{Anyone, Optional};
use crate::http::{Call, Outcome, Refusal, Routes, ok};
use crate::portability::Portability;
use crate::settings::migration;
use crate::site::Site;
use crate::web::{self, pages};
use crate::world::{Grant, World};

const POST: &str = "/users/{username}/statuses/{id}";
const FINISH: &str = "/users/{username}/migration/finish";

#[rustfmt::skip]
pub fn routes(routes: Routes, site: &Site) -> Routes {
    match &site.portability {
        None => routes.get(POST, Anyone, pages::owners_post),
        Some(Portability { fep_1580: true, .. }) => routes
            .get(POST, Anyone, pages::owners_post)
            .get("/users/{username}/migration", Anyone, collections::id_map),
        Some(_) => routes
            .get(POST, Optional, objects::show)
            .get("/users/{username}/statuses/{id}/activity", Optional, activities::show)
            .get("/users/{username}/activities/{verb}/{id}", Optional, activities::show)
            .get("/users/{username}/outbox", Anyone, collections::public_outbox)
            .get("/users/{username}/featured", Optional, collections::featured)
            .get("/users/{username}/following", Optional, collections::following)
            .get("/users/{username}/followers", Optional, collections::followers)
            .get("/users/{username}/liked", Optional, collections::liked)
            .get("/users/{username}/migration/outbox", Optional, collections::migration_outbox)
            .get("/users/{username}/migration/content", Optional, collections::content)
            .get("/users/{username}/migration/following", Optional, collections::following)
            .get("/users/{username}/migration/blocked", Optional, collections::blocked)
            .get("/users/{username}/migration/recipes", Optional, collections::recipes)
            .get("/users/{username}/migration/files/{id}", Optional, private_file)
            .post("/users/{username}/migration/start", Optional, start_migration)
            .get(FINISH, Anyone, migration::page)
            .post_async(FINISH, Anyone, migration::confirm),
    }
}

/// The owner's account as one request may see it.
#[derive(Clone, Copy)]
struct View<'a> {
    world: &'a World,
    options: &'a Portability,
    call: &'a Call,
}

impl<'a> View<'a> {
    fn of(world: &'a World, call: &'a Call) -> Result<Self, Refusal> {
        pages::require_owner(world, call)?;
        Ok(Self { world, options: world.site.portability.as_ref().ok_or_else(Refusal::not_found)?, call })
    }

    /// As [`View::of`], for what only a portability token may read.
    fn private(world: &'a World, call: &'a Call) -> Result<Self, Refusal> {
        let view = Self::of(world, call)?;
        view.grant().map(|_| view)
    }

    fn grant(self) -> Result<&'a Grant, Refusal> {
        let grant = self.call.grant.as_ref().ok_or_else(Refusal::unauthorized)?;
        if !self.world.site.is_portability_scope(&grant.scopes) {
            return Err(Refusal::forbidden(format!("the token lacks the scope {}", self.options.scope.as_str())));
        }
        Ok(grant)
    }

    fn sees_everything(self) -> bool {
        self.grant().is_ok()
    }

    /// An address under the owner's actor id.
    fn url(self, path: &str) -> String {
        format!("{}/{path}", self.world.actor_id())
    }
}

fn private_file(world: &mut World, call: &Call) -> Outcome {
    View::private(world, call)?;
    web::file(world, &call.id())
}

fn start_migration(world: &mut World, call: &Call) -> Outcome {
    let grant = View::of(world, call)?.grant()?.id.clone();
    let actor = call.params.filled("actor").ok_or_else(|| Refusal::bad_request("the new actor is missing"))?;
    world.start_migration(&grant, actor, call.param("oracle"));
    ok(json!({}))
}
