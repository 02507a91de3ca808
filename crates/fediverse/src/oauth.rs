//! Sign-in by OAuth's authorization code flow, with PKCE and `state`. Rehome never sees a password.

use std::pin::Pin;

use oauth2::basic::BasicClient;
use oauth2::{
    AsyncHttpClient, AuthType, AuthUrl, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointNotSet,
    EndpointSet, HttpRequest, HttpResponse, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, RequestTokenError, Scope,
    TokenResponse, TokenUrl,
};
use rehome_model::Role;
use reqwest::Method;
use serde::{Deserialize, Serialize};
use url::Url;

use crate::http::{Body, Lane, Request};
use crate::{Client, Error, Result, Secret, Server};

/// A token, with what it takes to revoke it. Keep it in the keyring.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Grant {
    /// The bearer token.
    pub token: Secret,
    app: App,
}

/// Rehome's registration with one server. Each sign-in makes its own: GoToSocial and Akkoma match
/// a loopback redirect with its port, and Mastodon may delete a registration that goes unused.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct App {
    client_id: String,
    client_secret: Secret,
}

/// A sign-in that waits for the person's approval.
#[derive(Debug)]
pub struct Authorization {
    /// The page on which they give it.
    pub url: Url,
    /// What the callback must carry to belong to this sign-in.
    pub state: Secret,
    server: Server,
    app: App,
    redirect: Url,
    verifier: Secret,
}

/// What the browser brings back.
#[derive(Debug)]
pub struct Callback {
    /// Names the sign-in that it answers.
    pub state: Secret,
    /// The server's answer.
    pub answer: Answer,
}

/// A server's answer to a request for sign-in.
#[derive(Debug)]
pub enum Answer {
    /// Approved, with the code to exchange for a token.
    Approved(Secret),
    /// The person said no.
    Declined,
    /// The server could not do it, for this reason.
    Failed(String),
}

impl Callback {
    /// Reads a callback's query. `None` if it has no `state`, and so belongs to no sign-in.
    pub fn parse(url: &Url) -> Option<Self> {
        let value = |name: &str| url.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned());
        let answer = match (value("error"), value("code")) {
            (Some(error), _) if error == "access_denied" => Answer::Declined,
            (Some(error), _) => {
                Answer::Failed(rehome_model::text::shorten(&value("error_description").unwrap_or(error), 200))
            }
            (None, Some(code)) => Answer::Approved(Secret::new(code)),
            (None, None) => Answer::Failed("it sent no code".to_owned()),
        };
        Some(Self { state: Secret::new(value("state")?), answer })
    }
}

/// The old account is only read, so its token can do nothing else.
fn scopes(role: Role) -> &'static [&'static str] {
    match role {
        Role::Source => &["read"],
        Role::Destination => &["read", "write"],
    }
}

/// Registers with the server, and prepares the page for the person's browser.
pub async fn begin(client: &Client, server: &Server, role: Role, redirect: Url) -> Result<Authorization> {
    let registration = Body::form([
        ("client_name", "Rehome"),
        ("redirect_uris", redirect.as_str()),
        ("scopes", &scopes(role).join(" ")),
    ]);
    let app: App =
        client.send(&Request::new(Method::POST, server.oauth.register.clone(), registration)).await?.json()?;
    let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
    let (url, state) = oauth_client(server, &app, &redirect)
        .authorize_url(CsrfToken::new_random)
        .add_scopes(scopes(role).iter().map(|scope| Scope::new((*scope).to_owned())))
        .set_pkce_challenge(challenge)
        .url();
    let (state, verifier) = (Secret::new(state.into_secret()), Secret::new(verifier.into_secret()));
    Ok(Authorization { url, state, server: server.clone(), app, redirect, verifier })
}

impl Authorization {
    /// Exchanges the callback's code for a token.
    pub async fn finish(self, client: &Client, code: &Secret) -> Result<Grant> {
        let host = self.server.host();
        let answer = oauth_client(&self.server, &self.app, &self.redirect)
            .exchange_code(AuthorizationCode::new(code.expose().to_owned()))
            .set_pkce_verifier(PkceCodeVerifier::new(self.verifier.expose().to_owned()))
            .request_async(&Transport { client: client.clone(), url: self.server.oauth.token.clone() })
            .await
            .map_err(|error| match error {
                RequestTokenError::Request(error) => error,
                RequestTokenError::ServerResponse(answer) => {
                    Error::Refused { host, status: 400, message: answer.error().to_string() }
                }
                _ => Error::Garbled { host, reason: "it holds no token".to_owned() },
            })?;
        Ok(Grant { token: Secret::new(answer.access_token().secret()), app: self.app })
    }
}

impl Grant {
    /// Has the server forget the token.
    pub async fn revoke(&self, client: &Client, server: &Server) -> Result<()> {
        let App { client_id, client_secret } = &self.app;
        let form =
            [("token", self.token.expose()), ("client_id", client_id), ("client_secret", client_secret.expose())];
        let request = Request::new(Method::POST, server.oauth.revoke.clone(), Body::form(form)).lane(Lane::Discovery);
        client.send(&request).await.map(drop)
    }
}

fn oauth_client(
    server: &Server,
    app: &App,
    redirect: &Url,
) -> BasicClient<EndpointSet, EndpointNotSet, EndpointNotSet, EndpointNotSet, EndpointSet> {
    BasicClient::new(ClientId::new(app.client_id.clone()))
        .set_client_secret(ClientSecret::new(app.client_secret.expose().to_owned()))
        .set_auth_type(AuthType::RequestBody)
        .set_auth_uri(AuthUrl::from_url(server.oauth.authorize.clone()))
        .set_token_uri(TokenUrl::from_url(server.oauth.token.clone()))
        .set_redirect_uri(RedirectUrl::from_url(redirect.clone()))
}

/// Sends the oauth2 crate's token requests through the one client.
struct Transport {
    client: Client,
    url: Url,
}

impl<'c> AsyncHttpClient<'c> for Transport {
    type Error = Error;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse>> + Send + 'c>>;

    fn call(&'c self, request: HttpRequest) -> Self::Future {
        Box::pin(async move {
            let form = Body::Form(String::from_utf8_lossy(request.body()).into_owned());
            let answer =
                self.client.exchange(&Request::new(Method::POST, self.url.clone(), form).lane(Lane::Discovery)).await?;
            let mut response = HttpResponse::new(answer.body);
            *response.status_mut() = answer.status;
            *response.headers_mut() = answer.headers;
            Ok(response)
        })
    }
}
