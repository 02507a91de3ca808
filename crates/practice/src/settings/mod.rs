//! The settings pages for what no app may do in the owner's name.
//!
//! There is no password: whoever opens these pages is the owner.

mod aliases;
pub mod imports;
pub mod migration;

use axum::http::StatusCode;

use crate::http::Access::Anyone;
use crate::http::{Outcome, Routes, html_page};
use crate::site::Site;
use crate::text::escape;

pub fn routes(routes: Routes, site: &Site) -> Routes {
    if !site.has_mastodon_api() {
        return routes;
    }
    let page = site.dialect.pick("/settings/migration", "/settings/user/migration");
    let routes = routes.get(page, Anyone, migration::page).post_async(page, Anyone, migration::confirm);
    if !site.is_mastodon() {
        return routes;
    }
    routes
        .get(aliases::PAGE, Anyone, aliases::page)
        .post_async(aliases::PAGE, Anyone, aliases::add)
        .post("/settings/aliases/remove", Anyone, aliases::remove)
        .get(imports::PAGE, Anyone, imports::page)
        .post(imports::PAGE, Anyone, imports::upload)
}

/// A page of forms, headed by what was wrong with the last one sent.
fn form_page(title: &str, problem: Option<&str>, forms: &str) -> Outcome {
    let Some(problem) = problem else {
        return Ok(html_page(StatusCode::OK, title, forms));
    };
    let body = format!(r#"<p id="problem" role="alert">{}</p>{forms}"#, escape(problem));
    Ok(html_page(StatusCode::UNPROCESSABLE_ENTITY, title, &body))
}

fn handle_field(label: &str) -> String {
    format!(r#"<label>{label}<input type="text" name="acct" placeholder="name@server" required></label>"#)
}
