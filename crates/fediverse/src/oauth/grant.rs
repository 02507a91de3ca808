//! A grant: its tokens, their renewal, and their end.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use oauth2::basic::BasicTokenResponse;
use oauth2::{CsrfToken, TokenResponse};
use serde::{Deserialize, Serialize};
use url::Url;

use super::App;
use crate::{Client, Dialect, Error, Result, Secret, Server};

/// A token is given up this long before it expires, so that no request meets its end on the way.
const MARGIN: SignedDuration = SignedDuration::from_mins(2);

/// What an approval gave. Keep it in the keyring.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Grant {
    /// The bearer token.
    pub token: Secret,
    /// Names this approval, through all renewals. It is no secret.
    #[serde(default)]
    pub id: String,
    /// The account that it opens, on a LOLA server.
    pub actor: Option<Url>,
    /// Whether the server itself named that account.
    #[serde(default)]
    pub actor_was_named: bool,
    app: App,
    refresh_token: Option<Secret>,
    lifetime: Option<Lifetime>,
    /// Its secrets go back only to where they came from, whatever discovery finds later.
    issuer: Option<Issuer>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Issuer {
    pub token: Url,
    pub revoke: Option<Url>,
}

/// By this computer's clock, so that a wrong clock does no harm.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Lifetime {
    due: Timestamp,
    ends: Timestamp,
}

/// What asking a server to withdraw a grant came to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Revocation {
    /// It is withdrawn.
    Done,
    /// Only the person can withdraw it, in the server's settings.
    LeftToPerson,
}

/// What a server hands over, at first and at each renewal.
pub(super) struct Tokens {
    pub access: Secret,
    pub refresh: Option<Secret>,
    pub lasts: Option<Duration>,
    /// A moment no later than their issue.
    pub since: Timestamp,
}

impl Tokens {
    pub async fn request(client: &Client, app: &App, endpoint: &Url, fields: &[(&str, &str)]) -> Result<Self> {
        let since = Timestamp::now();
        let answer: BasicTokenResponse = client.send(&app.request(endpoint.clone(), fields)).await?.json()?;
        Ok(Self {
            access: Secret::new(answer.access_token().secret()),
            refresh: answer.refresh_token().map(|token| Secret::new(token.secret())),
            lasts: answer.expires_in(),
            // A wait for a rate limit may have come between the asking and the issue.
            since: since.max(Timestamp::now() - SignedDuration::from_secs(30)),
        })
    }

    fn lifetime(&self) -> Option<Lifetime> {
        let lasts = SignedDuration::try_from(self.lasts.filter(|lasts| !lasts.is_zero())?).ok()?;
        let ends = self.since.checked_add(lasts).ok()?;
        Some(Lifetime { due: ends.checked_sub(MARGIN.min(lasts / 4)).ok()?, ends })
    }
}

impl Grant {
    pub(super) fn new(app: App, issuer: Issuer, tokens: Tokens) -> Self {
        Self {
            id: CsrfToken::new_random().into_secret(),
            actor: None,
            actor_was_named: false,
            lifetime: tokens.lifetime(),
            token: tokens.access,
            refresh_token: tokens.refresh,
            issuer: Some(issuer),
            app,
        }
    }

    /// Whether its token is too near its end to be used.
    pub fn is_due(&self, now: Timestamp) -> bool {
        self.lifetime.is_some_and(|lifetime| lifetime.due <= now)
    }

    /// The identity that it was granted to, if the person registered that by hand.
    pub fn pasted_app(&self) -> Option<&App> {
        Some(&self.app).filter(|app| app.pasted)
    }

    /// The grant with new tokens, or `None` if the server will give none. The old refresh token
    /// may be dead from here on: save the result before anything else.
    pub async fn renewed(&self, client: &Client) -> Result<Option<Self>> {
        let (Some(refresh_token), Some(issuer)) = (&self.refresh_token, &self.issuer) else { return Ok(None) };
        let fields = [("grant_type", "refresh_token"), ("refresh_token", refresh_token.expose())];
        match Tokens::request(client, &self.app, &issuer.token, &fields).await {
            Ok(tokens) => Ok(Some(Self {
                lifetime: tokens.lifetime(),
                token: tokens.access,
                refresh_token: tokens.refresh.or_else(|| self.refresh_token.clone()),
                ..self.clone()
            })),
            Err(Error::Refused { .. }) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Has the server withdraw it.
    pub async fn revoke(&self, client: &Client, server: &Server) -> Result<Revocation> {
        let endpoint = match &self.issuer {
            Some(issuer) => issuer.revoke.as_ref(),
            None => server.oauth.as_ref().map(|endpoints| &endpoints.revoke),
        };
        let Some(endpoint) = endpoint else { return Ok(Revocation::LeftToPerson) };
        // A refresh token outlives the revocation of its access token, so it goes first.
        let mut is_done = false;
        for token in self.refresh_token.iter().chain([&self.token]) {
            match client.send(&self.app.request(endpoint.clone(), &[("token", token.expose())])).await {
                Ok(_) => is_done = true,
                // The Mastodon API refuses to revoke a token that it has already forgotten.
                Err(Error::Refused { .. }) => is_done |= server.portability.is_none(),
                // A proxy's page, or a server with no such route. Neither has withdrawn anything.
                Err(Error::Intercepted { .. }) => return Ok(Revocation::LeftToPerson),
                Err(error) => return Err(error),
            }
        }
        // Emissary finds the grant by reading the token. It cannot read an expired one, and then
        // answers 200 but keeps the grant (`revokeGrantID` in `handler/oauth-server.go`).
        let has_ended = self.lifetime.is_some_and(|lifetime| lifetime.ends <= Timestamp::now());
        let is_ignored = server.dialect == Dialect::Emissary && self.refresh_token.is_none() && has_ended;
        Ok(if is_done && !is_ignored { Revocation::Done } else { Revocation::LeftToPerson })
    }
}
