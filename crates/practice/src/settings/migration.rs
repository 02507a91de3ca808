//! The page on which the owner takes the irreversible step, in each dialect's terms.

use super::{form_page, handle_field};
use crate::config::Dialect;
use crate::http::{Call, Outcome, Refusal};
use crate::moving;
use crate::portability::ScopeName;
use crate::state::Shared;
use crate::text::escape;
use crate::web::pages;
use crate::world::{Grant, World};

/// Emissary's name for the parameter that says which card was confirmed.
const GRANT: &str = "oauthUserTokenId";

pub fn page(world: &mut World, call: &Call) -> Outcome {
    require_own_page(world, call)?;
    render(world, None)
}

pub async fn confirm(shared: Shared, call: Call) -> Outcome {
    let (address, oracle) = shared.with(|state| chosen(&state.world, &call))?;
    let obstacle = moving::depart(&shared, address.trim(), oracle).await.err();
    shared.with(|state| render(&state.world, obstacle.map(|obstacle| obstacle.to_string()).as_deref()))
}

fn require_own_page(world: &World, call: &Call) -> Result<(), Refusal> {
    if call.segment("username").is_empty() { Ok(()) } else { pages::require_owner(world, call) }
}

/// The new account and the oracle, from a card or from the field for a handle.
fn chosen(world: &World, call: &Call) -> Result<(String, String), Refusal> {
    require_own_page(world, call)?;
    let grant = offers(world).find(|grant| grant.id.as_str() == call.param(GRANT));
    match grant.and_then(|grant| grant.migration.clone()) {
        Some(start) if !start.actor.is_empty() => Ok((start.actor, start.oracle)),
        _ if world.site.is_emissary() => Err(Refusal::bad_request("No app has named a new account.")),
        _ => Ok((call.param("acct"), String::new())),
    }
}

/// Emissary shows a card even for a grant whose holder never named a new account.
fn offers(world: &World) -> impl Iterator<Item = &Grant> {
    world.grants.values().filter(|grant| {
        let is_for_export = world.site.is_emissary() && grant.scopes.contains(ScopeName::Account.as_str());
        !grant.revoked && (is_for_export || grant.migration.is_some())
    })
}

fn render(world: &World, problem: Option<&str>) -> Outcome {
    let handle = escape(&world.owner_handle());
    if let Some(target) = world.moved_to() {
        let closed = if world.is_erased() { "You have been signed out for good. " } else { "" };
        let body = format!(
            r#"<p id="moved"><strong>@{handle}</strong> has moved to <strong>{}</strong>.</p>
<p>Your followers' servers are being told. {closed}You can close this window.</p>"#,
            escape(&world.name_of_actor(target)),
        );
        return form_page("Your account has moved", problem, &body);
    }
    let mut forms: String = offers(world).map(|grant| card(world, grant)).collect();
    if world.site.is_emissary() && forms.is_empty() {
        forms += "<p>No app has been allowed to copy this account, so there is nowhere to move to yet.</p>";
    } else if forms.is_empty() {
        forms = form(world, "", "", &handle_field("The handle of your new account"));
    }
    let body = format!(
        "<p>This is the last step of moving <strong>@{handle}</strong>. \
         A real server would have you sign in first.</p>{forms}"
    );
    form_page("Move to another server", problem, &body)
}

fn card(world: &World, grant: &Grant) -> String {
    let app =
        grant.client.as_ref().and_then(|id| world.client(id)).map_or("An app".to_owned(), |app| escape(&app.name));
    let target = escape(grant.migration.as_ref().map_or("", |start| &start.actor));
    let news = match target.as_str() {
        "" => "may copy this account, but has named no new one".to_owned(),
        _ => format!("has begun a move to <strong>{target}</strong>"),
    };
    let endpoint = if world.site.is_emissary() { format!("/@{}/export/finish", world.owner.id) } else { String::new() };
    let mut form = form(world, &format!("{endpoint}?{GRANT}={}", grant.id), &target, "");
    if world.site.is_emissary() {
        form = format!("<details><summary>Move Permanently</summary>{form}</details>");
    }
    format!("<article><p>{app} {news}.</p>{form}</article>")
}

/// The browser insists on the boxes. Like Emissary itself, the server never sees them.
fn form(world: &World, action: &str, target: &str, fields: &str) -> String {
    let tick = |line: &&str| format!(r#"<label><input type="checkbox" required>{line}</label>"#);
    let boxes: String = consequences(world.site.dialect).iter().map(tick).collect();
    format!(
        r#"<form method="post" action="{action}" data-target="{target}">{fields}<p>Tick each line to go on.</p>{boxes}
<button class="irreversible">Move my account</button></form>"#
    )
}

fn consequences(dialect: Dialect) -> &'static [&'static str] {
    const FOLLOWERS: &str = "My followers' servers will be asked to follow my new account.";
    match dialect {
        Dialect::Mastodon => &[
            FOLLOWERS,
            "My posts stay here, but I can no longer use this account.",
            "I cannot move again for 30 days, and my followers will not come back.",
        ],
        Dialect::GoToSocial => &[
            FOLLOWERS,
            "My posts stay here and I can read them, but I can no longer post or follow.",
            "This cannot be undone.",
        ],
        Dialect::Lola | Dialect::Emissary => &[
            FOLLOWERS,
            "My posts and everything else here will be deleted, and I will be signed out for good.",
            "Links to my posts will be sent on to wherever my app has asked.",
            "This cannot be undone.",
        ],
    }
}
