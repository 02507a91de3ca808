//! The importer as an OAuth client of the old server.

use serde_json::{Value, json};
use url::Url;

use super::{back_to_page, current, fetch_json, on_origin_of};
use crate::emissary::structs::text;
use crate::error::Error;
use crate::federation::{actor_link, webfinger_url};
use crate::http::{Call, Outcome, Refusal, ok};
use crate::loopback::Loopback;
use crate::oauth::tokens::challenge_of;
use crate::portability::ScopeName;
use crate::site::Site;
use crate::state::Shared;
use crate::world::{Id, Import, ImportState, World};

pub const CALLBACK: &str = "/oauth/clients/import/callback";

fn callback_url(site: &Site) -> String {
    format!("{}{CALLBACK}", site.origin)
}

/// Unmended, it has a `client_uri`, for which any other Emissary refuses it.
pub fn client_document(world: &mut World, _: &Call) -> Outcome {
    let site = &world.site;
    let mut document = json!({"client_id": site.oauth_url("metadata"), "client_name": site.title(), "redirect_uris": [callback_url(site)]});
    if !site.emissary.mended_sign_in {
        document["client_uri"] = site.origin.clone().into();
    }
    ok(document)
}

pub async fn begin(shared: Shared, call: Call) -> Outcome {
    let site = shared.with(|state| state.world.site.clone());
    let import = prepare(&site, call.param("sourceId").trim()).await.unwrap_or_else(|error| Import {
        state: ImportState::AuthorizationError,
        errors: vec![error.to_string()],
        ..Import::default()
    });
    shared.with(|state| {
        if state.world.import.as_ref().is_some_and(|earlier| earlier.token.is_some()) {
            return Err(Refusal::bad_request("Undo the earlier import first."));
        }
        *state.world.import.edit() = Some(import);
        back_to_page()
    })
}

async fn prepare(site: &Site, address: &str) -> Result<Import, Error> {
    let actor = find_actor(address).await?;
    let source = text(&actor, "id");
    let endpoint = |name| on_origin_of(source, &actor["endpoints"][name]);
    let (id, verifier) = (Id::secret(), Id::secret());
    let query = [
        ("client_id", site.oauth_url("metadata")),
        ("redirect_uri", callback_url(site)),
        ("response_type", "code".to_owned()),
        ("scope", ScopeName::Account.as_str().to_owned()),
        ("state", id.to_string()),
        ("code_challenge", challenge_of(verifier.as_str())),
        ("code_challenge_method", "S256".to_owned()),
    ];
    let approval_url = Url::parse_with_params(endpoint("oauthAuthorizationEndpoint")?, query);
    Ok(Import {
        id,
        source: source.to_owned(),
        approval_url: approval_url.map_err(|_| Error::NotLoopback)?.into(),
        token_url: endpoint("oauthTokenEndpoint")?.to_owned(),
        verifier,
        ..Import::default()
    })
}

async fn find_actor(address: &str) -> Result<Value, Error> {
    let client = Loopback::new()?;
    let Some(webfinger) = webfinger_url(address.trim_start_matches('@')) else {
        return fetch_json(client.get(address)?).await;
    };
    let found = fetch_json(client.get(&webfinger)?).await?;
    fetch_json(client.get(actor_link(&found).unwrap_or_default())?).await
}

/// An Emissary that refuses sends no callback, so only the person can tell the importer.
pub fn refused(world: &mut World, _: &Call) -> Outcome {
    let id = world.import.as_ref().map(|import| import.id.clone()).unwrap_or_default();
    conclude(world, &id, Err(Error::Import("the old server refused the sign-in".to_owned())))
}

pub async fn callback(shared: Shared, call: Call) -> Outcome {
    let id = Id::from(call.param("state"));
    let (site, import) = shared
        .with(|state| (state.world.site.clone(), current(&mut state.world, &id, ImportState::Authorizing).cloned()));
    let token = exchange(&site, &import.ok_or_else(Refusal::not_found)?, &call.param("code")).await;
    shared.with(|state| conclude(&mut state.world, &id, token))
}

async fn exchange(site: &Site, import: &Import, code: &str) -> Result<String, Error> {
    let form = [
        ("grant_type", "authorization_code"),
        ("client_id", &site.oauth_url("metadata")),
        ("redirect_uri", &callback_url(site)),
        ("code", code),
        ("code_verifier", import.verifier.as_str()),
    ];
    let tokens = fetch_json(Loopback::new()?.post(&import.token_url, &form)?).await?;
    Ok(text(&tokens, "access_token").to_owned())
}

fn conclude(world: &mut World, id: &Id, token: Result<String, Error>) -> Outcome {
    let import = current(world, id, ImportState::Authorizing).ok_or_else(Refusal::not_found)?;
    match token {
        Ok(token) => (import.state, import.token) = (ImportState::Authorized, Some(token)),
        Err(error) => (import.state, import.errors) = (ImportState::AuthorizationError, vec![error.to_string()]),
    }
    back_to_page()
}
