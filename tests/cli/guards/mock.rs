//! A Mastodon server with an empty account, but for the routes that a test gives it.

use std::convert::Infallible;
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::http::{StatusCode, Uri};
use axum::middleware::map_request;
use futures_util::{StreamExt, stream};
use serde_json::json;

pub const STATUSES: &str = "/api/v1/accounts/1/statuses";

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Mock {
    /// `routes` is given the server's own address.
    pub async fn start(routes: impl FnOnce(&str) -> Router) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let mock = Self { url: format!("http://{}", listener.local_addr().unwrap()), requests: Arc::default() };
        let (url, requests) = (mock.url.clone(), mock.requests.clone());
        let note = move |request: Request| {
            let headers = request.headers().values().map(|value| value.to_str().unwrap());
            requests.lock().unwrap().push(format!("{} {:?}", request.uri(), headers.collect::<Vec<_>>()));
            async { request }
        };
        let routes = routes(&url).fallback(move |uri: Uri| std::future::ready(ordinary(&url, uri.path())));
        tokio::spawn(axum::serve(listener, routes.layer(map_request(note))).into_future());
        mock
    }

    /// The address and headers of each request so far.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }

    pub fn backup(&self) -> String {
        format!("new --from {}", self.url)
    }
}

fn ordinary(url: &str, path: &str) -> Result<String, StatusCode> {
    let answer = match path {
        "/.well-known/nodeinfo" => {
            json!({ "links": [{ "rel": "http://nodeinfo.diaspora.software/ns/schema/2.0", "href": format!("{url}/info") }] })
        }
        "/info" => json!({ "software": { "name": "mastodon", "version": "4.5.0" } }),
        "/api/v1/instance" | "/api/v2/instance" => json!({ "version": "4.5.0" }),
        "/api/v1/accounts/verify_credentials" => json!({ "id": "1", "acct": "wren", "url": format!("{url}/@wren") }),
        _ if path.starts_with("/api/") => json!([]),
        _ => return Err(StatusCode::NOT_FOUND),
    };
    Ok(answer.to_string())
}

/// `start`, and then `again` for as long as anybody reads.
pub fn endless(start: impl Into<Bytes>, again: impl Into<Bytes>) -> Body {
    Body::from_stream(stream::iter([start.into()]).chain(stream::repeat(again.into())).map(Ok::<_, Infallible>))
}

/// A body that never comes, so that only its headers can be the reason to refuse it.
pub fn withheld() -> Body {
    Body::from_stream(stream::pending::<Result<Bytes, Infallible>>())
}
