//! The ways in which a server comes to know Rehome.

use reqwest::Method;
use serde::{Deserialize, Serialize};
use serde_json::json;
use url::Url;

use crate::http::{Body, Lane, Request};
use crate::{Client, Error, Result, Secret, Server};

pub(super) const NAME: &str = "Rehome";

/// Rehome's identity on one server.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct App {
    pub(super) client_id: String,
    pub(super) client_secret: Option<Secret>,
    /// Whether the secret goes in a Basic header, and not in the form.
    #[serde(default)]
    pub(super) basic_auth: bool,
    /// Whether the person registered it by hand, so that it is worth using again.
    #[serde(default)]
    pub(super) pasted: bool,
}

impl App {
    /// The identity that a hosted client document gives.
    pub fn of_document(address: &Url) -> Self {
        Self { client_id: address.to_string(), client_secret: None, basic_auth: false, pasted: false }
    }

    /// An identity that the person got from the server's own pages.
    pub fn pasted(server: &Server, id: &str, secret: &Secret) -> Self {
        let secret = Some(secret.expose().trim()).filter(|secret| !secret.is_empty()).map(Secret::new);
        let basic_auth = server.portability.as_ref().is_some_and(|lola| lola.basic_auth);
        Self { client_id: id.trim().to_owned(), client_secret: secret, basic_auth, pasted: true }
    }

    /// Registers by RFC 7591, or failing that as a Mastodon app. Each sign-in registers anew:
    /// GoToSocial and Akkoma match a loopback redirect with its port, and Mastodon may delete a
    /// registration that goes unused.
    pub(super) async fn register(client: &Client, server: &Server, redirect: &Url, scope: &str) -> Result<Self> {
        let mut outcome = Err(Error::ClientIdNeeded { host: server.host() });
        if let Some(endpoint) = server.portability.as_ref().and_then(|lola| lola.registration.as_ref()) {
            outcome = Self::register_dynamically(client, endpoint, redirect, scope).await;
        }
        match (outcome, &server.oauth) {
            (
                Err(Error::ClientIdNeeded { .. } | Error::Refused { .. } | Error::Intercepted { .. }),
                Some(endpoints),
            ) => {
                let form = Body::form([("client_name", NAME), ("redirect_uris", redirect.as_str()), ("scopes", scope)]);
                let request = Request::new(Method::POST, endpoints.register.clone(), form).lane(Lane::Registration);
                let Registered { client_id, client_secret, .. } = client.send(&request).await?.json()?;
                Ok(Self { client_id, client_secret, basic_auth: false, pasted: false })
            }
            // Registration may be open only to those with an account's token.
            (Err(Error::Refused { status: 401 | 403, .. }), None) => Err(Error::ClientIdNeeded { host: server.host() }),
            (outcome, _) => outcome,
        }
    }

    async fn register_dynamically(client: &Client, endpoint: &Url, redirect: &Url, scope: &str) -> Result<Self> {
        let description = json!({
            "client_name": NAME,
            "application_type": "native",
            "redirect_uris": [redirect],
            "grant_types": ["authorization_code", "refresh_token"],
            "response_types": ["code"],
            "token_endpoint_auth_method": "none",
            "scope": scope,
        });
        let request = Request::new(Method::POST, endpoint.clone(), Body::Json(description)).lane(Lane::Discovery);
        let Registered { client_id, client_secret, token_endpoint_auth_method } =
            client.send(&request).await?.json()?;
        let basic_auth = token_endpoint_auth_method.is_none_or(|method| method == "client_secret_basic");
        Ok(Self { client_id, client_secret, basic_auth, pasted: false })
    }

    /// A form for the server's token or revocation endpoint, with this identity on it.
    pub(super) fn request(&self, url: Url, fields: &[(&str, &str)]) -> Request {
        let secret = self.client_secret.as_ref();
        let in_form = secret.filter(|_| !self.basic_auth).map(|secret| ("client_secret", secret.expose()));
        let form = fields.iter().copied().chain([("client_id", self.client_id.as_str())]).chain(in_form);
        Request { basic_auth: self.basic_login(), ..Request::new(Method::POST, url, Body::form(form)) }
            .lane(Lane::Discovery)
    }

    /// RFC 6749 has both halves form-encoded before they go in the header.
    fn basic_login(&self) -> Option<(String, Secret)> {
        let encoded = |text: &str| url::form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>();
        let secret = self.client_secret.as_ref().filter(|_| self.basic_auth)?;
        Some((encoded(&self.client_id), Secret::new(encoded(secret.expose()))))
    }
}

#[derive(Deserialize)]
struct Registered {
    client_id: String,
    client_secret: Option<Secret>,
    token_endpoint_auth_method: Option<String>,
}
