//! Mastodon's page on which a new account names the old ones that may move to it.

use axum::http::StatusCode;

use super::{form_page, handle_field};
use crate::federation;
use crate::http::{Call, Outcome, redirect};
use crate::state::Shared;
use crate::text::escape;
use crate::world::World;

pub const PAGE: &str = "/settings/aliases";

pub fn page(world: &mut World, _: &Call) -> Outcome {
    render(world, None)
}

fn render(world: &World, problem: Option<&str>) -> Outcome {
    let card = |alias: &String| {
        let name = escape(&world.name_of_actor(alias));
        format!(
            r#"<article><form method="post" action="{PAGE}/remove"><strong>{name}</strong> may move here.<br>
<button name="actor" value="{}">Remove this alias</button></form></article>"#,
            escape(alias),
        )
    };
    let forms = format!(
        r#"<p>An alias tells other servers that your old account is yours too, so that its followers may come here.
It moves nothing by itself, and you can remove it again.</p>
<form method="post" action="{PAGE}">{}<p><button id="add-alias">Create alias</button></p></form>{}"#,
        handle_field("The handle of your old account"),
        world.owner.aliases.iter().map(card).collect::<String>(),
    );
    form_page("Account aliases", problem, &forms)
}

pub async fn add(shared: Shared, call: Call) -> Outcome {
    let found = federation::look_up(&shared, &call.param("acct")).await;
    shared.with(|state| match found {
        Err(failure) => render(&state.world, Some(&format!("That account could not be found: {failure}."))),
        Ok(account) if account == state.world.owner.id => render(&state.world, Some("That is this account.")),
        Ok(account) => {
            state.world.add_alias(&state.world.actor_uri_of(&account));
            Ok(redirect(StatusCode::SEE_OTHER, PAGE))
        }
    })
}

pub fn remove(world: &mut World, call: &Call) -> Outcome {
    world.owner.edit().aliases.retain(|alias| *alias != call.param("actor"));
    Ok(redirect(StatusCode::SEE_OTHER, PAGE))
}
