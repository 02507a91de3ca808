//! The `/_practice` routes: the methods of `Server`, for tests in other languages.
//!
//! They sit outside the gate, so they are never counted, limited or struck, and
//! answer while the server is offline. Each takes JSON or uses `PUT` or `DELETE`, so
//! a web page cannot change anything without a preflight, which fails.

use axum::extract::{Path, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::{get, post};
use axum::{Json, Router};
use bytes::Bytes;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::emissary::import::{self, Spoil};
use crate::faults::{Fault, Switches};
use crate::records::{GrantSnapshot, Records};
use crate::settings::imports;
use crate::snapshot::{PostSnapshot, Snapshot};
use crate::state::{NewPost, Shared};

pub fn router() -> Router<Shared> {
    Router::new()
        .route("/snapshot", get(snapshot))
        .route("/records", get(records).delete(clear_records))
        .route("/faults", get(pending_faults).post(inject).delete(clear_faults))
        .route("/switches", post(switch))
        .route("/tokens", get(token_count).post(issue_token).delete(revoke_tokens))
        .route("/tokens/expire", post(expire_tokens))
        .route("/grants", get(grants))
        .route("/files/{name}", get(hosted_file).put(host_file))
        .route("/spoil", post(spoil_import))
        .route("/posts", post(add_post))
        .route("/follows/accept", post(accept_follow))
        .route("/follows/import", post(import_follows))
        .route("/follows/refill", post(refill_follows))
        .route("/followers", post(request_follow))
        .route("/aliases", post(add_alias))
        .route("/local-follower", post(add_local_follower))
        .route("/neighbourhood", get(neighbourhood))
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
    Json(json!({ "count": shared.with(|state| state.world.valid_token_count()) }))
}

#[derive(Deserialize)]
struct TokenRequest {
    scopes: String,
}

async fn issue_token(State(shared): State<Shared>, Json(request): Json<TokenRequest>) -> Json<Value> {
    Json(json!({ "access_token": shared.with(|state| state.issue_token(&request.scopes)) }))
}

async fn revoke_tokens(State(shared): State<Shared>) -> StatusCode {
    shared.with(|state| state.world.revoke_all());
    StatusCode::NO_CONTENT
}

async fn add_post(State(shared): State<Shared>, Json(post): Json<NewPost>) -> Json<PostSnapshot> {
    Json(shared.with(|state| state.add_post(post)))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expiry {
    #[serde(default)]
    after: usize,
}

async fn expire_tokens(State(shared): State<Shared>, Json(expiry): Json<Expiry>) -> StatusCode {
    shared.with(|state| state.world.expire_tokens_after(expiry.after));
    StatusCode::NO_CONTENT
}

async fn grants(State(shared): State<Shared>) -> Json<Vec<GrantSnapshot>> {
    Json(shared.with(|state| state.world.grant_snapshots()))
}

async fn host_file(
    State(shared): State<Shared>,
    Path(name): Path<String>,
    headers: HeaderMap,
    body: Bytes,
) -> Json<Value> {
    let content_type = headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let content_type = content_type.unwrap_or("application/octet-stream");
    Json(json!({ "url": shared.with(|state| state.host_file(&name, content_type, body.into())) }))
}

async fn hosted_file(State(shared): State<Shared>, Path(name): Path<String>) -> impl IntoResponse {
    let file = shared.with(|state| state.world.hosted_files.get(&name.into()).cloned());
    file.map(|file| ([(header::CONTENT_TYPE, file.content_type)], file.body)).ok_or(StatusCode::NOT_FOUND)
}

#[derive(Deserialize)]
struct Damage {
    how: Spoil,
}

async fn spoil_import(State(shared): State<Shared>, Json(damage): Json<Damage>) -> Json<Value> {
    Json(json!({ "old_url": shared.with(|state| import::spoil(&mut state.world, damage.how)) }))
}

#[derive(Deserialize)]
struct Someone {
    handle: String,
}

fn done_if(happened: bool) -> StatusCode {
    if happened { StatusCode::NO_CONTENT } else { StatusCode::CONFLICT }
}

async fn accept_follow(State(shared): State<Shared>, Json(someone): Json<Someone>) -> StatusCode {
    done_if(shared.with(|state| state.world.accept_follow(&someone.handle)))
}

async fn request_follow(State(shared): State<Shared>, Json(someone): Json<Someone>) -> StatusCode {
    done_if(shared.with(|state| state.world.request_follow(&someone.handle)))
}

#[derive(Deserialize)]
struct FollowsFile {
    csv: String,
}

async fn import_follows(State(shared): State<Shared>, Json(file): Json<FollowsFile>) -> impl IntoResponse {
    let failed = shared.with(|state| imports::follow_all(&mut state.world, file.csv.as_bytes()));
    failed.map(|failed| Json(json!({ "failed": failed }))).map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))
}

async fn refill_follows(State(shared): State<Shared>, _: Json<Value>) -> StatusCode {
    shared.with(|state| state.world.refill_follows());
    StatusCode::NO_CONTENT
}

#[derive(Deserialize)]
pub struct NamedActor {
    pub actor: String,
}

async fn add_alias(State(shared): State<Shared>, Json(alias): Json<NamedActor>) -> StatusCode {
    shared.with(|state| state.world.add_alias(&alias.actor));
    StatusCode::NO_CONTENT
}

async fn add_local_follower(State(shared): State<Shared>, Json(followed): Json<NamedActor>) -> StatusCode {
    shared.with(|state| state.world.add_local_follower_of(&followed.actor));
    StatusCode::NO_CONTENT
}

async fn neighbourhood(State(shared): State<Shared>) -> Json<Value> {
    Json(json!({ "url": shared.with(|state| state.world.site.neighbourhood.clone()) }))
}
