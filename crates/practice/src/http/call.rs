//! A request, read to its end, in the form that handlers want.

use std::collections::HashMap;

use axum::extract::{FromRequest, FromRequestParts, Multipart, Path, Request};
use axum::http::{HeaderMap, Method, Uri, header};
use bytes::Bytes;

use super::{Params, Refusal};
use crate::world::{Grant, Id};

pub struct Call {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    /// Empty for a multipart form.
    pub body: Bytes,
    /// The query and the body together; the body wins.
    pub params: Params,
    pub uploads: HashMap<String, Bytes>,
    /// What the request's token allows, once it has been checked.
    pub grant: Option<Grant>,
    segments: HashMap<String, String>,
}

impl Call {
    pub async fn read(request: Request) -> Result<Self, Refusal> {
        let (mut parts, body) = request.into_parts();
        let segments = Path::from_request_parts(&mut parts, &()).await;
        let mut call = Self {
            method: parts.method.clone(),
            body: Bytes::new(),
            uri: parts.uri.clone(),
            headers: parts.headers.clone(),
            params: Params::default(),
            uploads: HashMap::new(),
            grant: None,
            segments: segments.map(|Path(segments)| segments).unwrap_or_default(),
        };
        call.params.add_form(parts.uri.query().unwrap_or_default().as_bytes());

        let request = Request::from_parts(parts, body);
        if call.has_type("multipart/form-data") {
            call.read_multipart(request).await?;
            return Ok(call);
        }
        let body = Bytes::from_request(request, &()).await.map_err(malformed)?;
        if call.is_json() && !body.is_empty() {
            call.params.0.append(&mut serde_json::from_slice(&body).map_err(malformed)?);
        } else if call.has_type("application/x-www-form-urlencoded") {
            call.params.add_form(&body);
        }
        call.body = body;
        Ok(call)
    }

    async fn read_multipart(&mut self, request: Request) -> Result<(), Refusal> {
        let mut form = Multipart::from_request(request, &()).await.map_err(malformed)?;
        while let Some(field) = form.next_field().await.map_err(malformed)? {
            let name = field.name().unwrap_or_default().to_owned();
            // Real servers, too, take a part without a file name for text.
            if field.file_name().is_some() {
                self.uploads.insert(name, field.bytes().await.map_err(malformed)?);
            } else {
                self.params.add_field(&name, field.text().await.map_err(malformed)?);
            }
        }
        Ok(())
    }

    pub fn header(&self, name: impl header::AsHeaderName) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    fn has_type(&self, media_type: &str) -> bool {
        self.header(header::CONTENT_TYPE).is_some_and(|value| value.starts_with(media_type))
    }

    pub fn is_json(&self) -> bool {
        self.has_type("application/json")
    }

    pub fn wants_json(&self) -> bool {
        wants_json(&self.headers)
    }

    /// A parameter's text, which is empty when it is absent.
    pub fn param(&self, name: &str) -> String {
        self.params.text(name).unwrap_or_default()
    }

    /// The part of the path that the route calls `{name}`.
    pub fn segment(&self, name: &str) -> &str {
        self.segments.get(name).map_or("", String::as_str)
    }

    /// The `{id}` in the path.
    pub fn id(&self) -> Id {
        self.segment("id").into()
    }

    pub fn is_signed_in(&self) -> bool {
        self.grant.is_some()
    }
}

/// Whether the first choice in `Accept` is JSON of any kind.
pub fn wants_json(headers: &HeaderMap) -> bool {
    let accept = headers.get(header::ACCEPT).and_then(|value| value.to_str().ok()).unwrap_or_default();
    accept.split([',', ';']).next().is_some_and(|first| first.trim().ends_with("json"))
}

pub fn bearer_token(headers: &HeaderMap) -> Option<&str> {
    headers.get(header::AUTHORIZATION)?.to_str().ok()?.strip_prefix("Bearer ")
}

fn malformed(error: impl ToString) -> Refusal {
    Refusal::bad_request(error.to_string())
}
