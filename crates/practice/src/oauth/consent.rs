//! The page on which the owner allows or denies a client.

use axum::http::StatusCode;
use axum::response::Response;
use jiff::Timestamp;
use url::Url;

use super::{OUT_OF_BAND, clients, documents};
use crate::http::{Call, Outcome, covers, html_page, redirect};
use crate::state::Shared;
use crate::text::escape;
use crate::world::{App, Approval, Grant, Id, World};

/// Why a request for approval cannot be put to the person.
enum Rejection {
    /// Shown in the browser, since the callback cannot be trusted.
    Page(&'static str),
    /// An OAuth error code for the callback.
    Callback(&'static str),
}

impl Rejection {
    fn respond(self, call: &Call) -> Response {
        match self {
            Self::Page(reason) => {
                html_page(StatusCode::BAD_REQUEST, "This sign-in cannot go on", &format!("<p>{reason}</p>"))
            }
            Self::Callback(error) => call_back(call, &[("error", error)]),
        }
    }
}

fn read_request(world: &World, call: &Call) -> Result<(App, Approval), Rejection> {
    let site = &world.site;
    let param = |name| call.param(name);
    let (client, redirect_uri) = (Id::from(param("client_id")), param("redirect_uri"));
    let app = world.client(&client).ok_or(Rejection::Page("The app is not registered here."))?;
    if !clients::may_return_to(site, &app, &redirect_uri) {
        let on_mastodon = Rejection::Page("The app asked to return to an address that it has not registered.");
        return Err(site.dialect.pick(on_mastodon, Rejection::Callback("server_error")));
    }
    if param("response_type") != "code" {
        return Err(Rejection::Callback("unsupported_response_type"));
    }
    let scopes = call.params.filled("scope").unwrap_or_else(|| "read".to_owned());
    if !scopes.split_whitespace().all(|scope| covers(&app.scopes, scope)) {
        return Err(Rejection::Callback("invalid_scope"));
    }
    // GoToSocial 0.20 takes a challenge, but gives a token for any verifier.
    let has_pkce = site.is_mastodon_since(4, 3) || site.lola().is_some();
    let challenge = call.params.filled("code_challenge").filter(|_| has_pkce);
    let is_provable = if challenge.is_some() { param("code_challenge_method") == "S256" } else { app.secret.is_some() };
    if !is_provable {
        return Err(Rejection::Callback("invalid_request"));
    }
    let grant = Grant { client: Some(client), scopes, ..Grant::default() };
    Ok((app, Approval { grant, redirect_uri, challenge, given_at: Timestamp::now() }))
}

/// Sends the browser back to the app with `answer`, and the app's `state`.
pub fn call_back(call: &Call, answer: &[(&str, &str)]) -> Response {
    let uri = call.params.text("redirect_uri").filter(|uri| uri != OUT_OF_BAND);
    let Some(mut url) = uri.and_then(|uri| Url::parse(&uri).ok()) else {
        let line =
            |(name, value): &(&str, &str)| format!("<p>Give the app this {name}: <code>{}</code></p>", escape(value));
        return html_page(StatusCode::OK, "Return to the app", &answer.iter().map(line).collect::<String>());
    };
    url.query_pairs_mut().extend_pairs(answer).extend_pairs(call.params.text("state").map(|state| ("state", state)));
    redirect(StatusCode::FOUND, url)
}

/// A client document is fetched afresh for each sign-in, so that a correction takes effect.
pub async fn page(shared: Shared, call: Call) -> Outcome {
    let client = call.param("client_id");
    let takes_documents = shared.with(|state| state.world.site.lola().is_some_and(|lola| lola.client_documents));
    if takes_documents
        && client.contains("://")
        && let Err(problem) = documents::learn(&shared, &client, documents::draft_rules).await
    {
        return Ok(Rejection::Page(problem).respond(&call));
    }
    Ok(shared.with(|state| match read_request(&state.world, &call) {
        Ok((app, approval)) => form(&state.world, &app, &approval.grant.scopes),
        Err(rejection) => rejection.respond(&call),
    }))
}

pub fn form(world: &World, app: &App, scopes: &str) -> Response {
    let powers = if scopes.contains("write") { "read and change" } else { "read, but not change," };
    // A form without an action posts to the page's own address, query included.
    let body = format!(
        r#"<p><strong>{}</strong> would like to {powers} the practice account <strong>@{}</strong>.</p>
<p>A real server would ask for your password first, on its own page. The app never sees it.</p>
<form method="post"><button id="allow" name="decision" value="allow">Allow</button><button id="deny" name="decision" value="deny">Deny</button></form>"#,
        escape(&app.name),
        escape(&world.owner_handle()),
    );
    html_page(StatusCode::OK, &format!("Allow {}?", app.name), &body)
}

pub fn decide(world: &mut World, call: &Call) -> Outcome {
    Ok(match read_request(world, call) {
        Err(rejection) => rejection.respond(call),
        Ok((_, approval)) if call.param("decision") == "allow" => {
            let lola = world.site.lola().filter(|_| world.site.is_portability_scope(&approval.grant.scopes));
            let actor = lola.map(|_| world.actor_id());
            let code = Id::secret();
            world.approvals.insert(code.clone(), approval);
            let mut answer = vec![("code", code.as_str())];
            answer.extend(actor.as_deref().map(|actor| ("activitypub_actor", actor)));
            call_back(call, &answer)
        }
        Ok(_) => call_back(call, &[("error", "access_denied")]),
    })
}
