//! The `/_practice` routes: the methods of `Server`, for tests in other languages.
//!
//! They sit outside the gate, so they are never counted, limited or struck, and
//! answer while the server is offline. Each takes JSON or uses `DELETE`, so a
//! web page cannot call them without a preflight, which fails.

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::faults::{Fault, Switches};
use crate::records::Records;
use crate::snapshot::{PostSnapshot, Snapshot};
use crate::state::{NewPost, Shared};

pub fn router() -> Router<Shared> {
    Router::new()
        .route("/snapshot", get(snapshot))
        .route("/records", get(records).delete(clear_records))
        .route("/faults", get(pending_faults).post(inject).delete(clear_faults))
        .route("/switches", post(switch))
        .route("/tokens", get(token_count).post(issue_token).delete(revoke_tokens))
        .route("/posts", post(add_post))
}

async fn snapshot(State(shared): State<Shared>) -> Json<Snapshot> {
    Json(shared.with(|state| Snapshot::of(&state.world)))
}

async fn records(State(shared): State<Shared>) -> Json<Records> {
    Json(shared.with(|state| state.records()))
}

async fn clear_records(State(shared): State<Shared>) -> StatusCode {
    shared.with(|state| state.clear_records());
    StatusCode::NO_CONTENT
}

async fn pending_faults(State(shared): State<Shared>) -> Json<Vec<Fault>> {
    Json(shared.with(|state| state.faults.0.clone()))
}

async fn inject(State(shared): State<Shared>, Json(fault): Json<Fault>) -> StatusCode {
    shared.with(|state| state.faults.0.push(fault));
    StatusCode::NO_CONTENT
}

async fn clear_faults(State(shared): State<Shared>) -> StatusCode {
    shared.with(|state| state.faults.0.clear());
    StatusCode::NO_CONTENT
}

async fn switch(State(shared): State<Shared>, Json(switches): Json<Switches>) -> StatusCode {
    shared.with(|state| state.switch(switches));
    StatusCode::NO_CONTENT
}

async fn token_count(State(shared): State<Shared>) -> Json<Value> {
    Json(json!({ "count": shared.with(|state| state.world.tokens.len()) }))
}

#[derive(Deserialize)]
struct TokenRequest {
    scopes: String,
}

async fn issue_token(State(shared): State<Shared>, Json(request): Json<TokenRequest>) -> Json<Value> {
    Json(json!({ "access_token": shared.with(|state| state.issue_token(&request.scopes)) }))
}

async fn revoke_tokens(State(shared): State<Shared>) -> StatusCode {
    shared.with(|state| state.revoke_tokens());
    StatusCode::NO_CONTENT
}

async fn add_post(State(shared): State<Shared>, Json(post): Json<NewPost>) -> Json<PostSnapshot> {
    Json(shared.with(|state| state.add_post(post)))
}
