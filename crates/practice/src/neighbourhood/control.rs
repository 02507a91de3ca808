//! The neighbourhood's `/_practice` routes.

use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::{Deserialize, Serialize};

use super::memory::Hosts;
use super::{follower, followers_hosts};
use crate::federation::{Courier, Failure, MoveRecord};
use crate::http::NamedActor;

pub fn router() -> Router<Hosts> {
    Router::new().route("/hosts", get(list).post(switch)).route("/records", get(records)).route("/keys", post(keep_key))
}

#[derive(Serialize, Deserialize)]
struct HostState {
    host: String,
    down: bool,
}

async fn list(State(hosts): State<Hosts>) -> Json<Vec<HostState>> {
    let state = |host: &str| HostState { host: host.to_owned(), down: hosts.read(|memory| memory.down.contains(host)) };
    Json(followers_hosts().into_iter().map(state).collect())
}

async fn switch(State(hosts): State<Hosts>, Json(wanted): Json<HostState>) -> StatusCode {
    hosts.set_down(&wanted.host, wanted.down);
    StatusCode::NO_CONTENT
}

async fn records(State(hosts): State<Hosts>) -> Json<Vec<MoveRecord>> {
    Json(hosts.read(|memory| memory.records.clone()))
}

async fn keep_key(State(hosts): State<Hosts>, Json(named): Json<NamedActor>) -> StatusCode {
    let fetched = async {
        let courier = Courier::new(follower::signer("server", "neighbourhood.example")?, Some(hosts.url.clone()))?;
        Ok::<_, Failure>(courier.actor(&named.actor).await?.public_key)
    };
    let Ok(Some(key)) = fetched.await else {
        return StatusCode::BAD_GATEWAY;
    };
    hosts.keep_key(key);
    StatusCode::NO_CONTENT
}
