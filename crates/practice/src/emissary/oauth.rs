//! Emissary's OAuth: clients by document only, and a code flow that its own form breaks.

use axum::http::StatusCode;
use jiff::{SignedDuration, Timestamp};
use serde_json::json;
use url::Url;

use crate::http::{Call, Outcome, Refusal, html_page, ok, redirect};
use crate::oauth::documents::{self, Document, Problem};
use crate::oauth::{consent, tokens};
use crate::state::Shared;
use crate::world::{App, Approval, Grant, Id, World};

/// How long the refresh token before the current one still works.
const GRACE: SignedDuration = SignedDuration::from_mins(5);

/// It says nothing of portability, and offers Basic auth that no client can have a secret for.
pub fn metadata(world: &mut World, _: &Call) -> Outcome {
    let site = &world.site;
    ok(json!({
        "issuer": site.origin,
        "authorization_endpoint": site.oauth_url("authorize"),
        "token_endpoint": site.oauth_url("token"),
        "revocation_endpoint": site.oauth_url("revoke"),
        "response_types_supported": ["code", "token"],
        "grant_types_supported": ["authorization_code", "refresh_token"],
        "code_challenge_methods_supported": ["plain", "S256"],
        "token_endpoint_auth_methods_supported": ["client_secret_basic"],
        "client_id_metadata_document_supported": true,
    }))
}

fn document_rules(document: &Document) -> Result<(), Problem> {
    let is_web = |uri: &String| Url::parse(uri).is_ok_and(|url| matches!(url.scheme(), "http" | "https"));
    if document.client_name.is_empty() {
        Err("The client document has no client_name.")
    } else if document.rest.get("client_uri").is_some_and(|uri| uri != "") {
        Err("The client document's client_uri, once cut to a host name, is not a URL.")
    } else if !document.redirect_uris.iter().all(is_web) {
        Err("One of the client document's redirect_uris is not a web address.")
    } else {
        Ok(())
    }
}

fn client(world: &World, call: &Call) -> Result<(Id, App), Refusal> {
    let id = Id::from(call.param("client_id"));
    let app = world.client(&id).ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "The client is unknown."))?;
    Ok((id, app))
}

/// Any response type but `token` is taken for `code`.
fn wants_token(call: &Call) -> bool {
    call.param("response_type") == "token"
}

fn read_request(world: &World, call: &Call, challenge: Option<String>) -> Result<(App, Approval), Refusal> {
    let ((client, app), redirect_uri) = (client(world, call)?, call.param("redirect_uri"));
    if !app.redirect_uris.contains(&redirect_uri) {
        return Err(Refusal::bad_request("The redirect_uri is not in the client document."));
    }
    if challenge.is_none() && !wants_token(call) {
        return Err(Refusal::bad_request("A code needs PKCE, and no code_challenge arrived."));
    }
    // Without S256 the challenge is the verifier itself.
    let is_hashed = call.param("code_challenge_method") == "S256";
    let challenge = challenge.map(|challenge| if is_hashed { challenge } else { tokens::challenge_of(&challenge) });
    let grant = Grant { client: Some(client), scopes: call.param("scope"), ..Grant::default() };
    Ok((app, Approval { grant, redirect_uri, challenge, given_at: Timestamp::now() }))
}

/// A document that was accepted once is never fetched again.
pub async fn consent_page(shared: Shared, call: Call) -> Outcome {
    if shared.with(|state| client(&state.world, &call).is_err()) {
        documents::learn(&shared, &call.param("client_id"), document_rules).await.map_err(Refusal::bad_request)?;
    }
    shared.with(|state| {
        let (app, approval) = read_request(&state.world, &call, call.params.filled("code_challenge"))?;
        Ok(consent::form(&state.world, &app, &approval.grant.scopes))
    })
}

pub fn decide(world: &mut World, call: &Call) -> Outcome {
    if call.param("decision") != "allow" {
        return Ok(html_page(StatusCode::OK, "Declined", "<p>You can close this window. The app is not told.</p>"));
    }
    // The real form has no field for the challenge.
    let challenge = call.params.filled("code_challenge").filter(|_| world.site.emissary.mended_sign_in);
    let (_, approval) = read_request(world, call, challenge)?;
    if wants_token(call) {
        let grant = world.add_grant(approval.grant.client, approval.grant.scopes);
        let (token, state) = (world.issue_token(&grant), call.param("state"));
        let fragment = format!("access_token={token}&state={state}&token_type=Bearer");
        return Ok(redirect(StatusCode::FOUND, format!("{}#{fragment}", approval.redirect_uri)));
    }
    let code = Id::secret();
    world.approvals.insert(code.clone(), approval);
    Ok(consent::call_back(call, &[("code", code.as_str())]))
}

pub fn exchange(world: &mut World, call: &Call) -> Outcome {
    let (client, _) = client(world, call)?;
    let grant = match call.param("grant_type").as_str() {
        "" | "authorization_code" => {
            let approval =
                tokens::redeem(world, call, &client).ok_or_else(|| Refusal::bad_request("The code is bad."))?;
            world.add_grant(approval.grant.client, approval.grant.scopes)
        }
        "refresh_token" => grant_to_refresh(world, call, &client)?,
        _ => return Err(Refusal::bad_request("That cannot be exchanged here.")),
    };
    tokens::issue(world, &grant)
}

fn grant_to_refresh(world: &mut World, call: &Call, client: &Id) -> Result<Grant, Refusal> {
    let bad_token = || Refusal::bad_request("The refresh token is bad.");
    let (grant, age) = world.grant_of_refresh(&call.param("refresh_token").into()).ok_or_else(bad_token)?;
    if grant.revoked || grant.client.as_ref() != Some(client) {
        return Err(Refusal::new(StatusCode::NOT_FOUND, "The grant is gone."));
    }
    let grant = grant.clone();
    if age > 0 {
        world.count_refresh_reuse(&grant.id);
    }
    match age {
        0 => Ok(grant),
        1 if Timestamp::now().duration_since(grant.rotated_at) <= GRACE => Ok(grant),
        1 => {
            world.revoke(&grant.id);
            Err(Refusal::forbidden("The refresh token was used before, so the grant is revoked."))
        }
        _ => Err(bad_token()),
    }
}

pub fn revoke(world: &mut World, call: &Call) -> Outcome {
    let client = Some(client(world, call)?.0);
    if let Some(grant) = world.grant_of_any(&call.param("token").into()).filter(|grant| grant.client == client) {
        world.revoke(&grant.id.clone());
    }
    ok(json!({}))
}
