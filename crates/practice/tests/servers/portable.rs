//! What a client of LOLA or Emissary does: JSON requests, and sign-in with a client document.

use std::collections::HashMap;

use rehome_practice::{Config, Dialect, Error, Portability, Seed, approve};
use reqwest::Method;
use serde_json::{Value, json};
use url::Url;

use crate::client::{Answer, Client, send};

pub const SCOPE: &str = "activitypub_account_portability";
pub const CALLBACK: &str = "http://127.0.0.1:4000/callback";
/// The example of RFC 7636.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

pub fn lola(options: Portability) -> Config {
    Config { portability: Some(options), ..Config::new(Dialect::Lola, Seed::LivedIn) }
}

impl Client {
    pub async fn portable(config: Config) -> Self {
        let client = Self::with(config).await;
        Self { token: client.server.issue_token(SCOPE), ..client }
    }

    pub async fn read(&self, url: &str) -> Answer {
        send(self.request(Method::GET, url).header("accept", "application/activity+json")).await
    }

    pub async fn read_anonymously(&self, url: &str) -> Answer {
        send(self.anonymous(Method::GET, url).header("accept", "application/activity+json")).await
    }

    pub async fn submit(&self, path: &str, form: &[(&str, &str)]) -> Answer {
        send(self.anonymous(Method::POST, path).header("accept", "application/json").form(form)).await
    }

    /// Hosts a good client document with `changes` made to it, and returns its URL.
    pub fn host_document(&self, name: &str, changes: Value) -> String {
        let url = format!("{}/_practice/files/{name}", self.server.url());
        let mut document = json!({"client_id": url, "client_name": "Tests", "redirect_uris": [CALLBACK]});
        document.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        self.server.host_file(name, "application/json", document.to_string())
    }

    pub fn authorize_url(&self, client_id: &str, response_type: &str, scope: &str) -> String {
        let query = [
            ("client_id", client_id),
            ("redirect_uri", CALLBACK),
            ("response_type", response_type),
            ("scope", scope),
            ("state", "s"),
            ("code_challenge", CHALLENGE),
            ("code_challenge_method", "S256"),
        ];
        Url::parse_with_params(&format!("{}/oauth/authorize", self.server.url()), query).unwrap().into()
    }

    /// The parameters of the callback, once the owner has allowed a code.
    pub async fn allow(&self, client_id: &str, scope: &str) -> Result<HashMap<String, String>, Error> {
        Ok(approve(&self.authorize_url(client_id, "code", scope)).await?.query_pairs().into_owned().collect())
    }

    pub async fn sign_in(&self, client_id: &str, secret: Option<&str>, scope: &str) -> Answer {
        let callback = self.allow(client_id, scope).await.unwrap();
        let form = [
            ("grant_type", "authorization_code"),
            ("client_id", client_id),
            ("code", &callback["code"]),
            ("code_verifier", VERIFIER),
            ("redirect_uri", CALLBACK),
        ];
        let request = self.anonymous(Method::POST, "/oauth/token").form(&form);
        send(if secret.is_some() { request.basic_auth(client_id, secret) } else { request }).await
    }

    pub async fn refresh(&self, client_id: &str, tokens: &Answer) -> Answer {
        let refresh_token = tokens.text("/refresh_token");
        let form = [("grant_type", "refresh_token"), ("client_id", client_id), ("refresh_token", refresh_token)];
        self.submit("/oauth/token", &form).await
    }
}
