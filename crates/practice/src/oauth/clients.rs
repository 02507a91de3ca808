//! Registering clients, and recognising them afterwards.

use axum::http::{StatusCode, header};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::json;
use url::{Host, Url};

use super::{OUT_OF_BAND, oauth_error};
use crate::http::{Call, Outcome, Refusal, extend, ok, with_status};
use crate::loopback::practice_address;
use crate::records::ClientSource;
use crate::site::Site;
use crate::world::{App, Id, World};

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

pub fn known_scopes(site: &Site) -> Vec<String> {
    let narrow = ["read", "write"].into_iter().flat_map(|family| SUBJECTS.map(|subject| format!("{family}:{subject}")));
    let existing = narrow.filter(|scope| !matches!(scope.as_str(), "read:media" | "write:search"));
    let of_api = ["read", "write", "follow", "push", "profile"].map(String::from).into_iter().chain(existing);
    of_api.filter(|_| site.has_mastodon_api()).chain(site.lola().map(|lola| lola.scope.as_str().to_owned())).collect()
}

fn has_known_scopes(site: &Site, app: &App) -> bool {
    let known = known_scopes(site);
    app.scopes.split_whitespace().all(|scope| known.iter().any(|known| known == scope))
}

/// Mastodon's own way to register.
pub fn register_app(world: &mut World, call: &Call) -> Outcome {
    let params = &call.params;
    let app = App {
        name: params.filled("client_name").ok_or_else(|| Refusal::invalid("the app needs a name"))?,
        source: ClientSource::App,
        secret: Some(Id::secret()),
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
    let problem = if app.redirect_uris.is_empty() || !app.redirect_uris.iter().all(is_usable) {
        "a redirect URI is missing or unusable"
    } else if site.is_mastodon() && app.name.chars().count() > MASTODON_NAME_LENGTH {
        "the app's name is too long"
    } else if site.is_mastodon() && !has_known_scopes(site, app) {
        "a scope is unknown"
    } else {
        return Ok(());
    };
    Err(Refusal::invalid(problem))
}

/// RFC 7591.
pub fn register(world: &mut World, call: &Call) -> Outcome {
    let params = &call.params;
    let method = params.filled("token_endpoint_auth_method").unwrap_or_else(|| "client_secret_basic".to_owned());
    let app = App {
        name: params.filled("client_name").unwrap_or_else(|| "An app with no name".to_owned()),
        source: ClientSource::Registered,
        secret: (method != "none").then(Id::secret),
        redirect_uris: params.list("redirect_uris"),
        scopes: params.filled("scope").unwrap_or_else(|| world.site.offered_scopes()),
    };
    if !call.is_json() || !has_known_scopes(&world.site, &app) {
        return oauth_error(StatusCode::BAD_REQUEST, "invalid_client_metadata", "Send JSON, with known scopes.");
    }
    if app.redirect_uris.is_empty() || app.redirect_uris.iter().any(|uri| Url::parse(uri).is_err()) {
        return oauth_error(StatusCode::BAD_REQUEST, "invalid_redirect_uri", "A redirect URI is missing or unusable.");
    }
    let client_id = Id::secret();
    let mut entity = json!({
        "client_id": client_id,
        "client_name": app.name,
        "redirect_uris": app.redirect_uris,
        "scope": app.scopes,
        "token_endpoint_auth_method": method,
        "grant_types": ["authorization_code", "refresh_token"],
    });
    if let Some(secret) = &app.secret {
        extend(&mut entity, json!({"client_secret": secret, "client_secret_expires_at": 0}));
    }
    world.apps.insert(client_id, app);
    with_status(StatusCode::CREATED, entity)
}

pub fn may_return_to(site: &Site, app: &App, asked: &str) -> bool {
    match app.source {
        ClientSource::App => app.redirect_uris.iter().any(|registered| redirect_matches(site, registered, asked)),
        ClientSource::Document | ClientSource::Registered => app.redirect_uris.iter().any(|uri| uri == asked),
        ClientSource::Dashboard => practice_address(asked).is_some_and(|url| url.path() == "/callback"),
    }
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

/// The client whose id, and secret if it has one, came with the call, in a header or in the body.
pub fn authenticated(world: &World, call: &Call) -> Option<Id> {
    let basic = call.header(header::AUTHORIZATION).and_then(|value| value.strip_prefix("Basic "));
    let (id, secret) = match basic {
        Some(encoded) => basic_credentials(encoded)?,
        None => (call.param("client_id"), call.param("client_secret")),
    };
    let id = Id::from(id);
    let app = world.client(&id).filter(|app| basic.is_some() || app.source != ClientSource::Dashboard)?;
    (app.secret.unwrap_or_default().as_str() == secret).then_some(id)
}

/// OAuth form-encodes each half before it joins them (RFC 6749, section 2.3.1).
fn basic_credentials(encoded: &str) -> Option<(String, String)> {
    let pair = String::from_utf8(STANDARD.decode(encoded).ok()?).ok()?;
    let (id, secret) = pair.split_once(':')?;
    let form = format!("{id}={secret}");
    url::form_urlencoded::parse(form.as_bytes()).into_owned().next()
}
