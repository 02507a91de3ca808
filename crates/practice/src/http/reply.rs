//! Answers, and refusals in each dialect's wording.

use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::{Extension, Json};
use serde_json::{Value, json};

use crate::config::Dialect;
use crate::error::Error;
use crate::text::escape;

pub type Outcome = Result<Response, Refusal>;

pub fn ok(body: impl Into<Value>) -> Outcome {
    with_status(StatusCode::OK, body)
}

pub fn with_status(status: StatusCode, body: impl Into<Value>) -> Outcome {
    Ok((status, Json(body.into())).into_response())
}

pub const ACTIVITY_JSON: &str = "application/activity+json";

pub fn activity_json(status: StatusCode, document: Value) -> Response {
    (status, [(header::CONTENT_TYPE, ACTIVITY_JSON)], document.to_string()).into_response()
}

pub fn redirect(status: StatusCode, location: impl Into<String>) -> Response {
    (status, [(header::LOCATION, location.into())]).into_response()
}

/// Adds the members of the object `more` to the object `entity`.
pub fn extend(entity: &mut Value, more: Value) {
    if let (Some(entity), Value::Object(more)) = (entity.as_object_mut(), more) {
        entity.extend(more);
    }
}

/// A web page around `body`, which must be HTML that is safe to show.
pub fn html_page(status: StatusCode, title: &str, body: &str) -> Response {
    let (title, style) = (escape(title), include_str!("page.css"));
    let page = format!(
        "<!doctype html><html lang=\"en\"><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>{title}</title><style>{style}</style>\
         <p class=\"notice\">This is a practice server on your own computer. Everyone here is fictional.</p>\
         <main><h1>{title}</h1>{body}</main></html>"
    );
    (status, Html(page)).into_response()
}

/// An error's message, attached to its response on Emissary, which words it by the request's `Accept`.
#[derive(Clone)]
pub struct Wording(pub String);

#[derive(Debug)]
pub struct Refusal {
    /// `None` for invalid input, whose status depends on the dialect.
    status: Option<StatusCode>,
    detail: String,
}

impl Refusal {
    pub fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self { status: Some(status), detail: detail.into() }
    }

    /// A failed validation: 422 on Mastodon, 400 on GoToSocial.
    pub fn invalid(detail: impl Into<String>) -> Self {
        Self { status: None, detail: detail.into() }
    }

    pub fn bad_request(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, detail)
    }

    pub fn unauthorized() -> Self {
        Self::new(StatusCode::UNAUTHORIZED, "the access token is missing or invalid")
    }

    pub fn forbidden(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::FORBIDDEN, detail)
    }

    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, "")
    }

    pub fn unprocessable(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
    }

    pub fn respond(self, dialect: Dialect) -> Response {
        let status = self.status.unwrap_or(dialect.pick(StatusCode::UNPROCESSABLE_ENTITY, StatusCode::BAD_REQUEST));
        let reason = status.canonical_reason().unwrap_or("Error");
        let message = match dialect {
            _ if self.detail.is_empty() => reason.to_owned(),
            Dialect::Mastodon | Dialect::Lola | Dialect::Emissary => self.detail,
            Dialect::GoToSocial => format!("{reason}: {}", self.detail),
        };
        if dialect == Dialect::Emissary {
            let body = Json(json!({"statusCode": status.as_u16(), "message": message}));
            return (status, Extension(Wording(message)), body).into_response();
        }
        (status, Json(json!({ "error": message }))).into_response()
    }
}

impl From<std::io::Error> for Refusal {
    fn from(error: std::io::Error) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string())
    }
}
