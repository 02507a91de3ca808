//! Sign-in by OAuth, with PKCE and `state`. Rehome never sees a password.
//!
//! A server with LOLA is asked for the portability scope, and any other for the Mastodon API's.

mod app;
mod callback;
mod document;
mod grant;

use std::time::Duration;

use jiff::Timestamp;
use oauth2::basic::BasicClient;
use oauth2::{AuthUrl, ClientId, CsrfToken, PkceCodeChallenge, RedirectUrl, Scope};
use rehome_messages::phrase;
use rehome_model::Role;
use url::Url;

pub use self::app::App;
pub use self::callback::{Answer, Approval, Callback};
pub use self::document::ClientDocument;
pub use self::grant::{Grant, Revocation};
use self::grant::{Issuer, Tokens};
use crate::{Client, Error, Result, Secret, Server, discover_actor};

/// How long Emissary's token lasts when it comes straight from the consent page, which does not say.
const ONE_HOUR: u64 = 3600;

/// How to sign in.
#[derive(Debug)]
pub struct Terms {
    /// The side that it is for.
    pub role: Role,
    /// Where the browser is to come back to.
    pub redirect: Url,
    /// Absent to register with the server.
    pub app: Option<App>,
    /// Whether the consent page is to give the token itself, which then cannot be renewed.
    pub implicit: bool,
}

/// A sign-in that waits for the person's approval.
#[derive(Debug)]
pub struct Authorization {
    /// The page on which they give it.
    pub url: Url,
    /// What the callback must carry to belong to this sign-in.
    pub state: Secret,
    server: Server,
    issuer: Issuer,
    app: App,
    redirect: Url,
    /// Absent when the token is to come without a code.
    verifier: Option<Secret>,
}

/// Registers with the server if need be, and prepares the page for the person's browser.
pub async fn begin(client: &Client, server: &Server, terms: Terms) -> Result<Authorization> {
    let Terms { role, redirect, app, implicit } = terms;
    let (page, issuer, scope) = match (&server.portability, &server.oauth) {
        (Some(lola), _) => {
            (&lola.authorize, Issuer { token: lola.token.clone(), revoke: lola.revoke.clone() }, lola.scope.as_str())
        }
        // The old account is only read, so its token can do nothing else.
        (None, Some(api)) => {
            let scope = if role == Role::Source { "read" } else { "read write" };
            (&api.authorize, Issuer { token: api.token.clone(), revoke: Some(api.revoke.clone()) }, scope)
        }
        (None, None) => return Err(Error::Unsupported { host: server.host(), software: server.software.clone() }),
    };
    let app = match app {
        Some(app) => app,
        None => App::register(client, server, &redirect, scope).await?,
    };
    let oauth = BasicClient::new(ClientId::new(app.client_id.clone()))
        .set_auth_uri(AuthUrl::from_url(page.clone()))
        .set_redirect_uri(RedirectUrl::from_url(redirect.clone()));
    let request = oauth.authorize_url(CsrfToken::new_random).add_scope(Scope::new(scope.to_owned()));
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let (url, state) = if implicit { request.use_implicit_flow() } else { request.set_pkce_challenge(challenge) }.url();
    let verifier = (!implicit).then(|| Secret::new(verifier.into_secret()));
    Ok(Authorization {
        url,
        state: Secret::new(state.into_secret()),
        server: server.clone(),
        issuer,
        app,
        redirect,
        verifier,
    })
}

impl Authorization {
    /// A server can pass the browser on to another's consent page, in the hope of being sent the
    /// code that comes of it.
    async fn is_from_expected_server(
        &self,
        client: &Client,
        issuer: Option<&str>,
        actor: Option<&Url>,
    ) -> Result<bool> {
        let expected = self.issuer.token.origin();
        if issuer
            .filter(|_| self.server.portability.is_some())
            .is_some_and(|it| !Url::parse(it).is_ok_and(|it| it.origin() == expected))
        {
            return Ok(false);
        }
        let Some(actor) = actor.filter(|actor| actor.origin() != expected) else { return Ok(true) };
        let home = discover_actor(client, &self.server, actor).await?.server;
        Ok(home.portability.is_some_and(|lola| lola.token == self.issuer.token))
    }
    /// Turns an approval into a grant.
    pub async fn finish(self, client: &Client, approval: Approval) -> Result<Grant> {
        let garbled = |reason: &str| Error::Garbled { host: self.server.host(), reason: reason.to_owned() };
        let named = match approval.actor.filter(|_| self.server.portability.is_some()) {
            Some(actor) => Some(
                rehome_model::text::web_url(&actor)
                    .ok_or_else(|| garbled(phrase!("the account that it names is no address")))?,
            ),
            None => None,
        };
        // Any server can send the browser to another's consent page. Only that other can say
        // whom its token is for, or the first would be handed the keys to an account there.
        if named.is_none() && self.url.origin() != self.server.origin.origin() {
            return Err(garbled(phrase!("its sign-in page is on another server, which did not name the account")));
        }
        if !self.is_from_expected_server(client, approval.issuer.as_deref(), named.as_ref()).await? {
            return Err(garbled(phrase!("it was approved on another server than the one that Rehome asked")));
        }
        let tokens = match (&self.verifier, approval.code, approval.token) {
            (Some(verifier), Some(code), _) => {
                let fields = [
                    ("grant_type", "authorization_code"),
                    ("code", code.expose()),
                    ("code_verifier", verifier.expose()),
                    ("redirect_uri", self.redirect.as_str()),
                ];
                Tokens::request(client, &self.app, &self.issuer.token, &fields).await?
            }
            (None, _, Some(access)) => {
                let lasts = Some(Duration::from_secs(approval.expires_in.unwrap_or(ONE_HOUR)));
                Tokens { access, refresh: None, lasts, since: Timestamp::now() }
            }
            _ => return Err(garbled(phrase!("it is for another sort of sign-in"))),
        };
        let mut grant = Grant::new(self.app, self.issuer, tokens);
        grant.actor_was_named = named.is_some();
        grant.actor = named.or_else(|| self.server.actor().cloned());
        Ok(grant)
    }
}
