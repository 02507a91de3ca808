//! A small client for one practice server.

use std::io::Cursor;

use rehome_practice::{Config, Dialect, Seed, Server};
use reqwest::header::HeaderMap;
use reqwest::multipart::{Form, Part};
use reqwest::{Method, RequestBuilder};
use serde_json::{Value, json};

pub const DIALECTS: [Dialect; 2] = [Dialect::Mastodon, Dialect::GoToSocial];
pub const STATUSES: &str = "/api/v1/statuses";
pub const OWN_ACCOUNT: &str = "/api/v1/accounts/verify_credentials";
pub const PAST: &str = "2021-03-04T05:06:07.123Z";

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    /// The JSON, or else the text as a string.
    pub body: Value,
}

impl Answer {
    pub fn text(&self, pointer: &str) -> &str {
        let found = self.body.pointer(pointer).and_then(Value::as_str);
        assert!(found.is_some(), "no text at {pointer} in {} {}", self.status, self.body);
        found.unwrap()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap())
    }

    pub fn items(&self) -> &[Value] {
        self.body.as_array().unwrap()
    }

    pub fn next_page(&self) -> Option<&str> {
        let link = self.header("link")?.split(", ").find(|link| link.ends_with("rel=\"next\""))?;
        link.split(['<', '>']).nth(1)
    }
}

pub async fn send(request: RequestBuilder) -> Answer {
    let response = request.send().await.unwrap();
    let (status, headers) = (response.status().as_u16(), response.headers().clone());
    let text = response.text().await.unwrap();
    Answer { status, headers, body: serde_json::from_str(&text).unwrap_or(Value::String(text)) }
}

pub struct Client {
    pub server: Server,
    pub token: String,
    pub http: reqwest::Client,
}

impl Client {
    pub async fn start(dialect: Dialect, seed: Seed) -> Self {
        Self::with(Config::new(dialect, seed)).await
    }

    pub async fn with(config: Config) -> Self {
        #[allow(deprecated, reason = "reqwest needs a provider, but these tests never speak TLS")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let server = Server::start(config).await.unwrap();
        let http = reqwest::Client::builder().no_proxy().user_agent("Tests").build().unwrap();
        Self { token: server.issue_token("read write"), server, http }
    }

    /// `path` may also be a whole URL on this server.
    pub fn anonymous(&self, method: Method, path: &str) -> RequestBuilder {
        let origin = self.server.url();
        self.http.request(method, format!("{origin}{}", path.trim_start_matches(origin)))
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        self.anonymous(method, path).bearer_auth(&self.token)
    }

    pub async fn visit(&self, path: &str) -> Answer {
        send(self.anonymous(Method::GET, path)).await
    }

    pub async fn get(&self, path: &str) -> Answer {
        send(self.request(Method::GET, path)).await
    }

    pub async fn post(&self, path: &str, body: Value) -> Answer {
        send(self.request(Method::POST, path).json(&body)).await
    }

    pub async fn delete(&self, path: &str) -> Answer {
        send(self.request(Method::DELETE, path)).await
    }

    /// Presses a button such as `pin` on the thing at `collection/id`.
    pub async fn act(&self, collection: &str, id: &str, action: &str) -> Answer {
        self.post(&format!("/api/v1/{collection}/{id}/{action}"), json!({})).await
    }

    pub async fn upload(&self, bytes: Vec<u8>, fields: &[(&str, &str)]) -> Answer {
        let mut form = Form::new().part("file", Part::bytes(bytes).file_name("upload"));
        for &(name, value) in fields {
            form = form.text(name.to_owned(), value.to_owned());
        }
        send(self.request(Method::POST, "/api/v2/media").multipart(form)).await
    }

    pub async fn all_pages(&self, path: &str) -> Vec<Value> {
        let mut page = self.get(path).await;
        let mut items = page.items().to_vec();
        while let Some(next) = page.next_page() {
            page = self.get(next).await;
            items.extend_from_slice(page.items());
        }
        items
    }

    /// The id of the account with exactly this handle.
    pub async fn resolve(&self, handle: &str) -> String {
        let found = self.get(&format!("/api/v2/search?q={handle}&resolve=true&type=accounts")).await;
        let exact = found.body["accounts"].as_array().unwrap().iter().find(|account| account["acct"] == handle);
        exact.unwrap()["id"].as_str().unwrap().to_owned()
    }

    pub fn own(&self, listing: &str) -> String {
        format!("/api/v1/accounts/{}/{listing}", self.server.snapshot().profile.id)
    }
}

pub fn png() -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    image::RgbImage::new(64, 48).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
    bytes.into_inner()
}
