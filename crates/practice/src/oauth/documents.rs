//! Client ID Metadata Documents: a client whose id is the address of its own description.

use reqwest::StatusCode;
use reqwest::header::{ACCEPT, CONTENT_TYPE};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::loopback::{Loopback, practice_address};
use crate::records::ClientSource;
use crate::state::Shared;
use crate::world::App;

/// The size that the IETF draft recommends as a limit.
const MAX_BYTES: usize = 5 * 1024;

/// Why a document cannot be used, in words for the person.
pub type Problem = &'static str;

#[derive(Deserialize)]
pub struct Document {
    client_id: String,
    #[serde(default)]
    pub client_name: String,
    pub redirect_uris: Vec<String>,
    #[serde(flatten)]
    pub rest: Map<String, Value>,
}

/// Fetches a document and, if it also meets the dialect's own `rules`, stores it as a client.
pub async fn learn(shared: &Shared, url: &str, rules: fn(&Document) -> Result<(), Problem>) -> Result<(), Problem> {
    practice_address(url).ok_or("A practice server fetches client documents from http://127.0.0.1 only.")?;
    shared.with(|state| state.client_documents_fetched += 1);
    let document = fetch(url).await?;
    rules(&document)?;
    shared.with(|state| {
        let app = App {
            name: if document.client_name.is_empty() { document.client_id } else { document.client_name },
            source: ClientSource::Document,
            secret: None,
            redirect_uris: document.redirect_uris,
            scopes: state.world.site.offered_scopes(),
        };
        state.world.apps.insert(url.into(), app);
    });
    Ok(())
}

async fn fetch(url: &str) -> Result<Document, Problem> {
    const UNREACHABLE: Problem = "The client document could not be fetched.";
    let request = Loopback::new().and_then(|client| client.get(url)).map_err(|_| UNREACHABLE)?;
    let mut response = request.header(ACCEPT, "application/json").send().await.map_err(|_| UNREACHABLE)?;
    if response.status() != StatusCode::OK {
        return Err("The client document must answer with status 200, and no redirect.");
    }
    let content_type = response.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
    if !content_type.is_some_and(|value| value.starts_with("application/") && value.contains("json")) {
        return Err("The client document must be served as JSON.");
    }
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(|_| UNREACHABLE)? {
        body.extend(chunk);
        if body.len() > MAX_BYTES {
            return Err("The client document is larger than 5 KiB.");
        }
    }
    let document: Document =
        serde_json::from_slice(&body).map_err(|_| "The client document needs a client_id and redirect_uris.")?;
    if document.client_id != url {
        return Err("The client document's client_id is not its own address.");
    }
    Ok(document)
}

/// What the IETF draft asks beyond that.
pub fn draft_rules(document: &Document) -> Result<(), Problem> {
    let is_plain = practice_address(&document.client_id).is_some_and(|url| {
        // Parsing removes dot segments, so an address that had any comes out changed.
        url.as_str() == document.client_id && url.path() != "/" && url.fragment().is_none() && url.username().is_empty()
    });
    if !is_plain {
        return Err("A client id needs a path, and may hold no fragment, user name or dot segment.");
    }
    let method = document.rest.get("token_endpoint_auth_method").and_then(Value::as_str);
    if document.rest.keys().map(String::as_str).chain(method).any(|name| name.starts_with("client_secret")) {
        return Err("A client document is public, so it may neither hold nor rely on a secret.");
    }
    Ok(())
}
