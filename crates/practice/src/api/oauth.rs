//! OAuth's authorization code flow, with PKCE.
//!
//! There is no password: whoever opens the consent page is the owner. The rest
//! is checked as a real server checks it.

use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use jiff::{SignedDuration, Timestamp};
use serde_json::json;
use sha2::{Digest, Sha256};
use url::{Host, Url};

use crate::http::{Call, Outcome, Refusal, covers, html_page, ok, with_status};
use crate::site::Site;
use crate::text::escape;
use crate::world::{App, Approval, Grant, Id, World};

const OUT_OF_BAND: &str = "urn:ietf:wg:oauth:2.0:oob";
const CODE_LIFETIME: SignedDuration = SignedDuration::from_mins(10);
const MASTODON_NAME_LENGTH: usize = 60;
const SUBJECTS: [&str; 12] = [
    "accounts",
    "blocks",
    "bookmarks",
    "favourites",
    "filters",
    "follows",
    "lists",
    "media",
    "mutes",
    "notifications",
    "search",
    "statuses",
];

fn known_scopes() -> Vec<String> {
    let narrow = ["read", "write"].into_iter().flat_map(|family| SUBJECTS.map(|subject| format!("{family}:{subject}")));
    let existing = narrow.filter(|scope| !matches!(scope.as_str(), "read:media" | "write:search"));
    ["read", "write", "follow", "push", "profile"].map(String::from).into_iter().chain(existing).collect()
}

pub fn metadata(world: &mut World, _: &Call) -> Outcome {
    if !world.site.is_mastodon_since(4, 3) {
        return Err(Refusal::not_found());
    }
    let origin = &world.site.origin;
    ok(json!({
        "issuer": format!("{origin}/"),
        "authorization_endpoint": format!("{origin}/oauth/authorize"),
        "token_endpoint": format!("{origin}/oauth/token"),
        "revocation_endpoint": format!("{origin}/oauth/revoke"),
        "app_registration_endpoint": format!("{origin}/api/v1/apps"),
        "scopes_supported": known_scopes(),
        "response_types_supported": ["code"],
        "grant_types_supported": ["authorization_code"],
        "token_endpoint_auth_methods_supported": ["client_secret_basic", "client_secret_post"],
        "code_challenge_methods_supported": ["S256"],
    }))
}

pub fn register(world: &mut World, call: &Call) -> Outcome {
    let params = &call.params;
    let app = App {
        name: params.filled("client_name").ok_or_else(|| Refusal::invalid("the app needs a name"))?,
        secret: Id::secret(),
        redirect_uris: params.list("redirect_uris").join(" ").split_whitespace().map(String::from).collect(),
        scopes: params.filled("scopes").unwrap_or_else(|| "read".to_owned()),
    };
    check_app(&world.site, &app)?;
    let client_id = Id::secret();
    let entity = json!({
        "id": world.new_id(),
        "name": app.name,
        "website": params.filled("website"),
        "redirect_uri": app.redirect_uris.join("\n"),
        "redirect_uris": app.redirect_uris,
        "scopes": app.scopes.split_whitespace().collect::<Vec<_>>(),
        "client_id": client_id,
        "client_secret": app.secret,
    });
    world.apps.insert(client_id, app);
    ok(entity)
}

fn check_app(site: &Site, app: &App) -> Result<(), Refusal> {
    let is_usable = |uri: &String| {
        uri == OUT_OF_BAND
            || Url::parse(uri)
                .is_ok_and(|url| site.is_gotosocial() || (!url.cannot_be_a_base() && url.fragment().is_none()))
    };
    let known = known_scopes();
    let problem = if app.redirect_uris.is_empty() || !app.redirect_uris.iter().all(is_usable) {
        "a redirect URI is missing or unusable"
    } else if site.is_mastodon() && app.name.chars().count() > MASTODON_NAME_LENGTH {
        "the app's name is too long"
    } else if site.is_mastodon() && !app.scopes.split_whitespace().all(|scope| known.iter().any(|known| known == scope))
    {
        "a scope is unknown"
    } else {
        return Ok(());
    };
    Err(Refusal::invalid(problem))
}

/// Mastodon ignores the port of a loopback IP address. GoToSocial ignores nothing.
fn redirect_matches(site: &Site, registered: &str, asked: &str) -> bool {
    let without_port = |uri| {
        let mut url = Url::parse(uri).ok()?;
        let is_loopback = match url.host()? {
            Host::Ipv4(address) => address.is_loopback(),
            Host::Ipv6(address) => address.is_loopback(),
            Host::Domain(_) => false,
        };
        url.set_port(None).ok()?;
        is_loopback.then_some(url)
    };
    registered == asked
        || (site.is_mastodon() && without_port(asked).is_some_and(|asked| without_port(registered) == Some(asked)))
}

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
            Self::Callback(error) => call_back(call, "error", error),
        }
    }
}

fn read_request<'a>(world: &'a World, call: &Call) -> Result<(&'a App, Approval), Rejection> {
    let site = &world.site;
    let param = |name| call.params.text(name).unwrap_or_default();
    let (client, redirect_uri) = (Id::from(param("client_id")), param("redirect_uri"));
    let app = world.apps.get(&client).ok_or(Rejection::Page("The app is not registered here."))?;
    if !app.redirect_uris.iter().any(|registered| redirect_matches(site, registered, &redirect_uri)) {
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
    let has_pkce = site.is_mastodon_since(4, 3);
    let challenge = call.params.filled("code_challenge").filter(|_| has_pkce);
    if challenge.is_some() && param("code_challenge_method") != "S256" {
        return Err(Rejection::Callback("invalid_request"));
    }
    let grant = Grant { client: Some(client), scopes };
    Ok((app, Approval { grant, redirect_uri, challenge, given_at: Timestamp::now() }))
}

/// Sends the browser back to the app with one parameter, and the app's `state`.
fn call_back(call: &Call, name: &str, value: &str) -> Response {
    let uri = call.params.text("redirect_uri").filter(|uri| uri != OUT_OF_BAND);
    let Some(mut url) = uri.and_then(|uri| Url::parse(&uri).ok()) else {
        let body = format!("<p>Give the app this {name}: <code>{value}</code></p>");
        return html_page(StatusCode::OK, "Return to the app", &body);
    };
    url.query_pairs_mut()
        .append_pair(name, value)
        .extend_pairs(call.params.text("state").map(|state| ("state", state)));
    (StatusCode::FOUND, [(header::LOCATION, String::from(url))]).into_response()
}

pub fn consent_page(world: &mut World, call: &Call) -> Outcome {
    let (app, approval) = match read_request(world, call) {
        Ok(request) => request,
        Err(rejection) => return Ok(rejection.respond(call)),
    };
    let can_write = approval.grant.scopes.contains("write");
    let powers = if can_write { "read and change" } else { "read, but not change," };
    // A form without an action posts to the page's own address, query included.
    let body = format!(
        r#"<p><strong>{}</strong> would like to {powers} the practice account <strong>@{}</strong>.</p>
<p>A real server would ask for your password first, on its own page. The app never sees it.</p>
<form method="post"><button id="allow" name="decision" value="allow">Allow</button><button id="deny" name="decision" value="deny">Deny</button></form>"#,
        escape(&app.name),
        escape(&world.owner_handle()),
    );
    Ok(html_page(StatusCode::OK, &format!("Allow {}?", app.name), &body))
}

pub fn decide(world: &mut World, call: &Call) -> Outcome {
    Ok(match read_request(world, call) {
        Err(rejection) => rejection.respond(call),
        Ok((_, approval)) if call.params.text("decision").as_deref() == Some("allow") => {
            let code = Id::secret();
            world.approvals.insert(code.clone(), approval);
            call_back(call, "code", code.as_str())
        }
        Ok(_) => call_back(call, "error", "access_denied"),
    })
}

/// The client whose id and secret came with the call, in a header or in the body.
fn authenticated_client(world: &World, call: &Call) -> Option<Id> {
    let (id, secret) = match call.header(header::AUTHORIZATION).and_then(|value| value.strip_prefix("Basic ")) {
        Some(encoded) => {
            let pair = String::from_utf8(STANDARD.decode(encoded).ok()?).ok()?;
            pair.split_once(':').map(|(id, secret)| (id.to_owned(), secret.to_owned()))?
        }
        None => call.params.text("client_id").zip(call.params.text("client_secret"))?,
    };
    let id = Id::from(id);
    (world.apps.get(&id)?.secret.as_str() == secret).then_some(id)
}

fn oauth_error(status: StatusCode, error: &str, description: &str) -> Outcome {
    with_status(status, json!({"error": error, "error_description": description}))
}

pub fn exchange(world: &mut World, call: &Call) -> Outcome {
    let param = |name| call.params.text(name).unwrap_or_default();
    let Some(client) = authenticated_client(world, call) else {
        return oauth_error(StatusCode::UNAUTHORIZED, "invalid_client", "The client's id or secret is wrong.");
    };
    if param("grant_type") != "authorization_code" {
        return oauth_error(StatusCode::BAD_REQUEST, "unsupported_grant_type", "Only codes can be exchanged.");
    }
    let proof = URL_SAFE_NO_PAD.encode(Sha256::digest(param("code_verifier")));
    let approval = world.approvals.remove(&param("code").into()).filter(|approval| {
        approval.grant.client.as_ref() == Some(&client)
            && approval.redirect_uri == param("redirect_uri")
            && approval.challenge.as_ref().is_none_or(|challenge| *challenge == proof)
            && Timestamp::now().duration_since(approval.given_at) < CODE_LIFETIME
    });
    let Some(Approval { grant, .. }) = approval else {
        return oauth_error(StatusCode::BAD_REQUEST, "invalid_grant", "The code is used, stale or someone else's.");
    };
    let scope = grant.scopes.clone();
    ok(json!({
        "access_token": world.issue_token(grant),
        "token_type": "Bearer",
        "scope": scope,
        "created_at": Timestamp::now().as_second(),
    }))
}

/// Revoking a token that does not exist succeeds, as RFC 7009 asks.
pub fn revoke(world: &mut World, call: &Call) -> Outcome {
    let token = Id::from(call.params.text("token").unwrap_or_default());
    let client = authenticated_client(world, call);
    if client.is_none() || world.tokens.get(&token).is_some_and(|grant| grant.client != client) {
        return oauth_error(StatusCode::FORBIDDEN, "unauthorized_client", "This client may not revoke the token.");
    }
    world.tokens.remove(&token);
    ok(json!({}))
}
