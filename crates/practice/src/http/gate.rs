//! What every request passes before and after its handler: the switches, the
//! injected faults, the rate limits and the records.

use std::io;
use std::time::Duration;

use axum::Json;
use axum::body::{Body, to_bytes};
use axum::extract::{MatchedPath, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use bytes::Bytes;
use futures_util::{StreamExt, stream};
use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use super::call::bearer_token;
use super::rate_limit::{self, Allowance};
use super::{Params, Refusal, html_page};
use crate::api;
use crate::config::Dialect;
use crate::faults::{Alteration, Arrival, Effect};
use crate::records::Write;
use crate::state::{self, Shared};

const MAX_BODY_BYTES: usize = 2 << 30;

/// How one request is to be treated.
struct Verdict {
    dialect: Dialect,
    delay: Duration,
    effect: Option<Effect>,
    allowance: Option<Allowance>,
    /// LOLA announces no allowance: it only says when to come back.
    only_retry_after: bool,
    retry_after_as_date: bool,
}

impl Verdict {
    fn ask_to_wait(&self, response: &mut Response, until: Timestamp) {
        let value = rate_limit::retry_after(until, self.retry_after_as_date);
        response.headers_mut().extend(value.map(|value| (header::RETRY_AFTER, value)));
    }
}

pub async fn gate(State(shared): State<Shared>, request: Request, next: Next) -> Response {
    // Reading the body first lets a refusal reach a client that is still uploading.
    let (parts, body) = request.into_parts();
    let Ok(body) = to_bytes(body, MAX_BODY_BYTES).await else {
        return hang_up();
    };
    let intercepted = intercept(&shared, &parts);
    let Some(verdict) = shared.with(|state| judge(state, &parts, intercepted)) else {
        return hang_up();
    };
    shared.pause(verdict.delay).await;
    if shared.stopping.is_cancelled() {
        return hang_up();
    }

    let cache_control = cache_control(&parts, verdict.dialect);
    let request = Request::from_parts(parts, body.into());
    if let Some(Effect::LateWrite { millis }) = verdict.effect {
        tokio::spawn(async move {
            shared.pause(Duration::from_millis(millis)).await;
            apply(&shared, &verdict, request, next).await
        });
        return proxy_page(StatusCode::GATEWAY_TIMEOUT);
    }
    let mut response = apply(&shared, &verdict, request, next).await;
    response.headers_mut().extend(cache_control.map(|value| (header::CACHE_CONTROL, value)));

    match verdict.effect {
        Some(Effect::LostReply) => hang_up(),
        Some(Effect::ErrorAfterWrite) => bare_refusal(StatusCode::INTERNAL_SERVER_ERROR, verdict.dialect),
        Some(Effect::CutOff) => cut_off(response).await,
        Some(Effect::StallAfter { millis }) => {
            shared.pause(Duration::from_millis(millis)).await;
            response
        }
        _ => response,
    }
}

/// Answers a request, and records it if it is a write.
async fn apply(shared: &Shared, verdict: &Verdict, request: Request, next: Next) -> Response {
    let (parts, body) = request.into_parts();
    let write = is_write(&parts).then(|| (parts.method.to_string(), parts.uri.path().to_owned()));
    let mut response = match injected_refusal(verdict) {
        Some(response) => response,
        None => admit(verdict, Request::from_parts(parts, body), next).await,
    };
    let Some((method, path)) = write else { return response };
    let params = response.extensions_mut().remove::<Params>().map(|params| params.0).into();
    let status = response.status().as_u16();
    if let Some(Effect::Alter { how }) = verdict.effect.filter(|_| path == "/api/v1/statuses" && status == 200) {
        response = altered(shared, response, how).await;
    }
    shared.with(|state| state.record_write(Write { method, path, params, status }));
    response
}

async fn altered(shared: &Shared, response: Response, how: Alteration) -> Response {
    let body = to_bytes(response.into_body(), MAX_BODY_BYTES).await.unwrap_or_default();
    let status: Value = serde_json::from_slice(&body).unwrap_or_default();
    let id = status["id"].as_str().unwrap_or_default().into();
    shared.with(|state| {
        state.world.alter_post(&id, how);
        Json(api::status_entity(&state.world, &id).unwrap_or(status)).into_response()
    })
}

/// Mastodon lets any cache keep its description, and serve that for a day of errors.
fn cache_control(request: &Parts, dialect: Dialect) -> Option<HeaderValue> {
    let path = request.uri.path();
    let is_description = dialect == Dialect::Mastodon && path.ends_with("/instance");
    let value = if is_description { "public, max-age=300, stale-if-error=86400" } else { "no-store" };
    path.starts_with("/api/").then(|| HeaderValue::from_static(value))
}

/// The interceptor runs outside the lock, so that it can steer the server.
fn intercept(shared: &Shared, request: &Parts) -> Option<Effect> {
    shared.with(|state| state.interceptor.clone())?(Arrival {
        method: request.method.as_str(),
        path: request.uri.path(),
        is_write: is_write(request),
        has_token: bearer_token(&request.headers).is_some(),
    })
}

/// Whether a request asks to change the account. Signing in does not, nor does announcing
/// a migration, nor what another server delivers.
fn is_write(request: &Parts) -> bool {
    let path = request.uri.path();
    // The settings are the owner's own business, unless an app is driving them.
    if path.starts_with("/@me/settings") || path.starts_with("/settings/") || path.ends_with("/finish") {
        return bearer_token(&request.headers).is_some();
    }
    let starts_migration = path.ends_with("/migration/start") || path.ends_with("/export/start");
    let is_exempt =
        path.starts_with("/oauth/") || path == "/api/v1/apps" || path.ends_with("/inbox") || starts_migration;
    !request.method.is_safe() && !is_exempt
}

/// Counts the request and decides its fate. `None` means that the server is offline.
fn judge(state: &mut state::State, request: &Parts, intercepted: Option<Effect>) -> Option<Verdict> {
    if state.offline {
        return None;
    }
    let (method, path) = (&request.method, request.uri.path());
    let route = request.extensions.get::<MatchedPath>().map(MatchedPath::as_str);
    let effect = intercepted.or_else(|| state.faults.strike(method.as_str(), path));
    let token = bearer_token(&request.headers);
    // Both dialects count only what reaches a route.
    let allowance = route.and_then(|_| state.limiter.admit(method, &request.uri, token, Timestamp::now()));

    state.paths.push(format!("{method} {}", request.uri.path_and_query().map_or(path, |it| it.as_str())));
    let counts = &mut state.requests;
    counts.total += 1;
    *counts.by_route.entry(format!("{method} {}", route.unwrap_or(path))).or_default() += 1;
    counts.faulted += usize::from(effect.is_some());
    counts.rate_limited += usize::from(allowance.is_some_and(|allowance| allowance.exceeded));

    let mut delay = state.latency;
    if is_write(request) {
        delay = delay.saturating_add(state.write_latency);
    }
    if let Some(Effect::StallBefore { millis }) = effect {
        delay = delay.saturating_add(Duration::from_millis(millis));
    }
    let site = &state.world.site;
    Some(Verdict {
        dialect: site.dialect,
        delay,
        effect,
        allowance,
        only_retry_after: !site.has_mastodon_api() || (site.lola().is_some() && rate_limit::is_portability_path(path)),
        retry_after_as_date: site.lola().is_some_and(|lola| lola.retry_after_as_date),
    })
}

async fn admit(verdict: &Verdict, request: Request, next: Next) -> Response {
    let Some(allowance) = verdict.allowance else {
        return next.run(request).await;
    };
    let mut response = if allowance.exceeded {
        bare_refusal(StatusCode::TOO_MANY_REQUESTS, verdict.dialect)
    } else {
        next.run(request).await
    };
    if !verdict.only_retry_after {
        allowance.write_to(response.headers_mut(), verdict.dialect);
    } else if allowance.exceeded {
        verdict.ask_to_wait(&mut response, allowance.reset);
    }
    response
}

/// The answer of a fault that strikes in place of the handler.
fn injected_refusal(verdict: &Verdict) -> Option<Response> {
    let code = |status| StatusCode::from_u16(status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
    match verdict.effect? {
        Effect::Maintenance { status } => {
            Some(html_page(code(status), "Back soon", "<p>This server is down for maintenance.</p>"))
        }
        Effect::ProxyPage { status } => Some(proxy_page(code(status))),
        Effect::Dropped => Some(Json(json!({ "id": "0" })).into_response()),
        Effect::Status { status, retry_after, rate_limit_headers } => {
            let mut response = bare_refusal(code(status), verdict.dialect);
            match retry_after {
                Some(seconds) if verdict.retry_after_as_date => {
                    verdict.ask_to_wait(&mut response, Timestamp::now() + SignedDuration::from_secs(seconds.into()));
                }
                Some(seconds) => drop(response.headers_mut().insert(header::RETRY_AFTER, seconds.into())),
                None => {}
            }
            if rate_limit_headers {
                let wait = SignedDuration::from_secs(retry_after.unwrap_or(1).into());
                let limit = verdict.allowance.map_or(300, |allowance| allowance.limit);
                let empty = Allowance { limit, remaining: 0, reset: Timestamp::now() + wait, exceeded: true };
                empty.write_to(response.headers_mut(), verdict.dialect);
            }
            Some(response)
        }
        _ => None,
    }
}

fn proxy_page(status: StatusCode) -> Response {
    match status {
        StatusCode::NOT_FOUND => (status, "404 page not found").into_response(),
        StatusCode::FORBIDDEN => (status, [("cf-mitigated", "challenge")], Html("<p>One moment…</p>")).into_response(),
        _ => (status, Html(format!("<h1>{status}</h1>"))).into_response(),
    }
}

fn bare_refusal(status: StatusCode, dialect: Dialect) -> Response {
    Refusal::new(status, "").respond(dialect)
}

fn broken_connection() -> io::Result<Bytes> {
    Err(io::ErrorKind::ConnectionAborted.into())
}

/// A body that fails at once makes hyper close the connection before it has
/// flushed the status line.
fn hang_up() -> Response {
    Response::new(Body::from_stream(stream::iter([broken_connection()])))
}

async fn cut_off(response: Response) -> Response {
    let (mut parts, body) = response.into_parts();
    let Ok(whole) = to_bytes(body, MAX_BODY_BYTES).await else {
        return hang_up();
    };
    parts.headers.insert(header::CONTENT_LENGTH, whole.len().into());
    let half = stream::iter([Ok(whole.slice(..whole.len() / 2))]);
    let failure = stream::once(async {
        // hyper flushes the first half only while the body keeps it waiting.
        tokio::time::sleep(Duration::from_millis(20)).await;
        broken_connection()
    });
    Response::from_parts(parts, Body::from_stream(half.chain(failure)))
}
