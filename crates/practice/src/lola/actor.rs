//! What an actor advertises for LOLA, in either draft's spelling.

use serde_json::{Value, json};

use super::View;
use crate::http::{Call, extend};
use crate::portability::Spelling;
use crate::world::World;

/// Adds to a plain actor document, on a server that offers portability.
pub fn advertise(world: &World, call: &Call, actor: &mut Value) {
    let Ok(view) = View::of(world, call) else {
        return;
    };
    actor["published"] = json!(world.owner.created_at);
    if view.options.fep_1580 {
        actor["migration"] = view.url("migration").into();
        return;
    }
    if world.is_erased() {
        return;
    }
    extend(actor, json!({"liked": view.url("liked"), "featured": view.url("featured")}));
    endpoints(view, actor);
    if view.sees_everything() {
        collections(view, actor);
    }
}

fn endpoints(view: View<'_>, actor: &mut Value) {
    let site = &view.world.site;
    let start = if view.options.begin_migration { "beginMigration" } else { "startMigration" };
    actor["endpoints"] = json!({start: view.url("migration/start"), "finishMigration": view.url("migration/finish")});
    let (authorize, token) = match view.options.spelling {
        Spelling::February2026 => (&mut actor["endpoints"]["oauthMigrationEndpoint"], "oauthMigrationTokenEndpoint"),
        Spelling::July2025 => (&mut actor["accountPortabilityOauth"], "oauthTokenEndpoint"),
    };
    *authorize = site.oauth_url("authorize").into();
    if !view.options.metadata {
        actor["endpoints"][token] = site.oauth_url("token").into();
    }
}

fn collections(view: View<'_>, actor: &mut Value) {
    let url = |name| view.url(&format!("migration/{name}"));
    let mut in_both = json!({});
    if !view.options.flaws.contains(&crate::Flaw::NoBlocked) {
        in_both["blocked"] = url("blocked").into();
    }
    if view.options.content {
        in_both["content"] = url("content").into();
    }
    match view.options.spelling {
        Spelling::February2026 => {
            actor["migration"] =
                json!({"outbox": url("outbox"), "following": url("following"), "app:recipes": url("recipes")});
            extend(&mut actor["migration"], in_both);
        }
        Spelling::July2025 => {
            actor["migration"] = url("outbox").into();
            extend(actor, in_both);
        }
    }
}
