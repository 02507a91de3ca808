//! What Emissary does around every request: its firewall, and its two ways to word an error.

use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use jiff::{SignedDuration, Timestamp};

use crate::http::{Wording, redirect, wants_json};
use crate::state::Shared;

/// Two of the many words that the real firewall takes for the mark of a scraper.
const SUSPECT_WORDS: [&str; 2] = ["Copier", "Extractor"];
const REFUSALS_TOLERATED: i64 = 5;
const LONGEST_LOCKOUT_MINUTES: i64 = 120;

/// Every client is on loopback, so to lock out one address is to lock out all.
#[derive(Default)]
pub struct Lockout {
    refusals: i64,
    until: Timestamp,
}

impl Lockout {
    /// Each 403 past the tolerated ones adds a minute, those of the lock-out itself included.
    fn count_refusal(&mut self) {
        self.refusals += 1;
        let minutes = (self.refusals - REFUSALS_TOLERATED).clamp(0, LONGEST_LOCKOUT_MINUTES);
        self.until = Timestamp::now() + SignedDuration::from_mins(minutes);
    }

    fn is_active(&self) -> bool {
        self.refusals > REFUSALS_TOLERATED && Timestamp::now() < self.until
    }
}

/// Runs inside the gate, so that what it turns away is still in the records.
pub async fn firewall(State(shared): State<Shared>, request: Request, next: Next) -> Response {
    let agent = request.headers().get(header::USER_AGENT).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let is_suspect = agent.is_empty() || SUSPECT_WORDS.iter().any(|word| agent.contains(word));
    if is_suspect || shared.with(|state| state.lockout.is_active()) {
        return (StatusCode::FORBIDDEN, [("x-dome-blocked", "true")], "Forbidden").into_response();
    }
    next.run(request).await
}

/// Runs outside the gate, so that injected faults are counted and worded like any error.
pub async fn errors(State(shared): State<Shared>, request: Request, next: Next) -> Response {
    let (wants_json, uri) = (wants_json(request.headers()), request.uri().to_string());
    let mut response = next.run(request).await;
    if response.status() == StatusCode::FORBIDDEN {
        shared.with(|state| {
            state.requests.forbidden += 1;
            state.lockout.count_refusal();
        });
    }
    let Some(Wording(message)) = response.extensions_mut().remove().filter(|_| !wants_json) else {
        return response;
    };
    if response.status() == StatusCode::UNAUTHORIZED {
        let next_page: String = url::form_urlencoded::byte_serialize(uri.as_bytes()).collect();
        return redirect(StatusCode::SEE_OTHER, format!("/signin?next={next_page}"));
    }
    let (mut parts, _) = response.into_parts();
    parts.headers.remove(header::CONTENT_TYPE);
    parts.headers.remove(header::CONTENT_LENGTH);
    (parts, message).into_response()
}
