//! Emissary as a destination: it pulls from another Emissary by itself, steered from its settings.
//!
//! There is no password: whoever opens these pages is the owner.

mod adopt;
mod pull;
mod sign_in;
mod spoil;

use axum::http::StatusCode;
use reqwest::RequestBuilder;
use reqwest::header::ACCEPT;
use serde_json::Value;

pub use self::spoil::{Spoil, spoil};
use crate::error::Error;
use crate::http::Access::Anyone;
use crate::http::{ACTIVITY_JSON, Call, Outcome, Refusal, Routes, html_page, redirect};
use crate::text::escape;
use crate::world::{Id, Import, ImportState, World};

const PAGE: &str = "/@me/settings/import";

pub fn routes(routes: Routes) -> Routes {
    routes
        .get(PAGE, Anyone, page)
        .post_async("/@me/settings/import-authenticate", Anyone, sign_in::begin)
        .post("/@me/settings/import-refused", Anyone, sign_in::refused)
        .post_async("/@me/settings/import-start", Anyone, pull::start)
        .post("/@me/settings/import-undo", Anyone, undo)
        .get("/oauth/metadata", Anyone, sign_in::client_document)
        .get_async(sign_in::CALLBACK, Anyone, sign_in::callback)
        .get("/.imported", Anyone, oracle)
}

/// What Emissary does with a Move: it ends the import from that actor, if that is up for review.
pub fn complete(world: &mut World, old_actor: &str) -> bool {
    let id = world.import.as_ref().filter(|import| import.source == old_actor).map(|import| import.id.clone());
    let import = id.and_then(|id| current(world, &id, ImportState::Reviewing));
    import.map(|import| import.state = ImportState::Done).is_some()
}

fn back_to_page() -> Outcome {
    Ok(redirect(StatusCode::SEE_OTHER, PAGE))
}

/// The import with this id, unless it has been undone or has left `state` meanwhile.
fn current<'a>(world: &'a mut World, id: &Id, state: ImportState) -> Option<&'a mut Import> {
    world.import.as_ref().filter(|import| import.id == *id && import.state == state)?;
    world.import.edit().as_mut()
}

async fn fetch_json(request: RequestBuilder) -> Result<Value, Error> {
    Ok(request.header(ACCEPT, ACTIVITY_JSON).send().await?.error_for_status()?.json().await?)
}

/// Text from the old server may name only addresses of that same server.
fn on_origin_of<'a>(actor: &str, url: &'a Value) -> Result<&'a str, Error> {
    let origin = |url| url::Url::parse(url).ok().map(|url| url.origin());
    let url = url.as_str().filter(|url| origin(url) == origin(actor));
    url.ok_or_else(|| Error::Import("the old server names no address of its own for this".to_owned()))
}

fn button(action: &str, label: &str, fields: &str) -> String {
    format!(r#"<form method="post" action="{PAGE}-{action}">{fields}<button id="{action}">{label}</button></form>"#)
}

fn page(world: &mut World, _: &Call) -> Outcome {
    let handle_field = r#"<label>Your old handle <input name="sourceId" required></label>"#;
    let begin = button("authenticate", "Import My Data...", handle_field);
    let Some(import) = world.import.as_ref() else {
        return Ok(html_page(StatusCode::OK, "Import", &begin));
    };
    let undo = button("undo", "Undo Import", "");
    let next_step = match import.state {
        ImportState::Authorizing => format!(
            r#"<p><a id="approve" href="{}">Approve this on your old server</a></p>{}"#,
            escape(&import.approval_url),
            button("refused", "My old server refused", ""),
        ),
        ImportState::AuthorizationError => begin,
        ImportState::Authorized => button("start", "Start Import", ""),
        ImportState::Importing => format!(r#"<meta http-equiv="refresh" content="1">{undo}"#),
        ImportState::ImportError => undo,
        ImportState::Reviewing => format!("<p>{} records were imported.</p>{undo}", world.imported.len()),
        ImportState::Done => "<p>Your old account has moved here.</p>".to_owned(),
    };
    let errors: String = import.errors.iter().map(|error| format!("<li>{}</li>", escape(error))).collect();
    let body = format!(r#"<p id="state">{}</p><ul id="errors">{errors}</ul>{next_step}"#, import.state.as_str());
    Ok(html_page(StatusCode::OK, "Import", &body))
}

fn undo(world: &mut World, _: &Call) -> Outcome {
    if world.import.as_ref().is_some_and(|import| import.state == ImportState::Done) {
        return Err(Refusal::bad_request("An import cannot be undone once the account has moved."));
    }
    for id in world.imported.ids_where(|_| true) {
        adopt::discard(world, &id);
        world.imported.remove(&id);
    }
    *world.import.edit() = None;
    back_to_page()
}

/// It answers from the import's own notes, without looking whether the post is still there.
fn oracle(world: &mut World, call: &Call) -> Outcome {
    let old_url = Some(call.param("url"));
    let (id, _) =
        world.imported.iter().find(|(_, record)| record.remote_url == old_url).ok_or_else(Refusal::not_found)?;
    Ok(redirect(StatusCode::PERMANENT_REDIRECT, world.site.post_url(&world.owner.username, id)))
}
