//! Exchanging codes, refreshing and revoking.

use axum::http::StatusCode;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use jiff::{SignedDuration, Timestamp};
use serde_json::json;
use sha2::{Digest, Sha256};

use super::{clients, oauth_error};
use crate::http::{Call, Outcome, ok};
use crate::world::{Approval, Grant, Id, World};

const CODE_LIFETIME: SignedDuration = SignedDuration::from_mins(10);

/// The PKCE challenge that a verifier answers.
pub fn challenge_of(verifier: &str) -> String {
    URL_SAFE_NO_PAD.encode(Sha256::digest(verifier))
}

/// Uses up the call's code, and returns its approval if this client may have it.
pub fn redeem(world: &mut World, call: &Call, client: &Id) -> Option<Approval> {
    let proof = challenge_of(&call.param("code_verifier"));
    world.approvals.remove(&call.param("code").into()).filter(|approval| {
        approval.grant.client.as_ref() == Some(client)
            && approval.challenge.as_ref().is_none_or(|challenge| *challenge == proof)
            && Timestamp::now().duration_since(approval.given_at) < CODE_LIFETIME
    })
}

/// Answers with a new access token and, if that will expire, a new refresh token.
pub fn issue(world: &mut World, grant: &Grant) -> Outcome {
    let mut answer = json!({
        "access_token": world.issue_token(grant),
        "token_type": "Bearer",
        "scope": grant.scopes,
        "created_at": Timestamp::now().as_second(),
    });
    if let Some(lifetime) = world.site.lifetime_of_tokens(&grant.scopes) {
        answer["expires_in"] = lifetime.as_secs().into();
        answer["refresh_token"] = json!(world.rotate_refresh_token(&grant.id));
    }
    ok(answer)
}

pub fn exchange(world: &mut World, call: &Call) -> Outcome {
    let Some(client) = clients::authenticated(world, call) else {
        return oauth_error(StatusCode::UNAUTHORIZED, "invalid_client", "The client's id or secret is wrong.");
    };
    match call.param("grant_type").as_str() {
        "authorization_code" => exchange_code(world, call, &client),
        "refresh_token" if world.site.lola().is_some() => refresh(world, call, &client),
        _ => oauth_error(StatusCode::BAD_REQUEST, "unsupported_grant_type", "That cannot be exchanged here."),
    }
}

fn invalid_grant(description: &str) -> Outcome {
    oauth_error(StatusCode::BAD_REQUEST, "invalid_grant", description)
}

fn exchange_code(world: &mut World, call: &Call, client: &Id) -> Outcome {
    let approval = redeem(world, call, client).filter(|approval| approval.redirect_uri == call.param("redirect_uri"));
    let Some(Approval { grant, .. }) = approval else {
        return invalid_grant("The code is used, stale or someone else's.");
    };
    let grant = world.add_grant(grant.client, grant.scopes);
    issue(world, &grant)
}

fn refresh(world: &mut World, call: &Call, client: &Id) -> Outcome {
    let found = world.grant_of_refresh(&call.param("refresh_token").into());
    let Some((grant, age)) = found.filter(|(grant, _)| grant.client.as_ref() == Some(client)) else {
        return invalid_grant("The refresh token is unknown.");
    };
    let grant = grant.clone();
    // A retired token may have been stolen, so RFC 9700 has the whole grant end.
    if age > 0 {
        world.count_refresh_reuse(&grant.id);
        world.revoke(&grant.id);
        return invalid_grant("The refresh token was used before, so the grant is revoked.");
    }
    if grant.revoked {
        return invalid_grant("The grant is revoked.");
    }
    issue(world, &grant)
}

/// Revoking a token that does not exist succeeds, as RFC 7009 asks.
pub fn revoke(world: &mut World, call: &Call) -> Outcome {
    let client = clients::authenticated(world, call);
    let grant = world.grant_of_any(&call.param("token").into()).cloned();
    if client.is_none() || grant.as_ref().is_some_and(|grant| grant.client != client) {
        return oauth_error(StatusCode::FORBIDDEN, "unauthorized_client", "This client may not revoke the token.");
    }
    if let Some(grant) = grant {
        world.revoke(&grant.id);
    }
    ok(json!({}))
}
