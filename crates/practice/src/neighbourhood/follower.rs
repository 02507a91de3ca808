//! One follower on one host: an actor, and an inbox that trusts a Move only after checking it.

use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header};
use axum::response::Response;

use super::memory::Hosts;
use crate::error::Error;
use crate::federation::{Activity, Claim, Courier, Key, MoveRecord, Objection, Signer, is_fictional};
use crate::http::{Call, activity_json};

const RUNS_GOTOSOCIAL: &str = "stargazers.example";

pub fn signer(username: &str, host: &str) -> Result<Signer, Error> {
    let actor = format!("https://{host}/users/{username}");
    Ok(Signer::new(actor.clone(), format!("{actor}#main-key"), Key::of_this_process()?))
}

/// A request to someone whose host is up.
pub struct Visit {
    hosts: Hosts,
    host: String,
    call: Call,
}

impl FromRequest<Hosts> for Visit {
    type Rejection = StatusCode;

    async fn from_request(request: Request, hosts: &Hosts) -> Result<Self, StatusCode> {
        let call = Call::read(request).await.map_err(|_| StatusCode::BAD_REQUEST)?;
        let host = call.header(header::HOST).filter(|host| is_fictional(host)).ok_or(StatusCode::NOT_FOUND)?;
        if hosts.read(|memory| memory.down.contains(host)) {
            return Err(StatusCode::SERVICE_UNAVAILABLE);
        }
        Ok(Self { hosts: hosts.clone(), host: host.to_owned(), call })
    }
}

impl Visit {
    fn username(&self) -> &str {
        self.call.segment("username")
    }

    fn record(&self, activity: &Activity, refusal: Option<Objection>) -> MoveRecord {
        MoveRecord::new(format!("{}@{}", self.username(), self.host), activity, refusal)
    }

    async fn heed(&self, activity: &Activity) -> Result<(), Objection> {
        if activity.id.is_none() && self.host == RUNS_GOTOSOCIAL {
            return Err(Objection::NoId);
        }
        let claim = Claim::of(&self.call)?;
        let courier = signer(self.username(), &self.host).and_then(|me| Courier::new(me, Some(self.hosts.url.clone())));
        let courier = courier.map_err(|_| Objection::Unreachable)?;
        let key = courier.key_of(&claim, self.hosts.read(|memory| memory.keys.get(&claim.key_id).cloned())).await?;
        activity.require_signer(&key.owner)?;
        self.hosts.keep_key(key);
        // A Move that is delivered twice must not ask again after the new account has said no.
        let is_repeat = self.hosts.read(|memory| memory.records.contains(&self.record(activity, None)));
        if is_repeat { Ok(()) } else { courier.follow_move(activity).await }
    }
}

pub async fn actor(visit: Visit) -> Result<Response, StatusCode> {
    let signer = signer(visit.username(), &visit.host).map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)?;
    let mut document = signer.actor(visit.username());
    document["url"] = format!("https://{}/@{}", visit.host, visit.username()).into();
    Ok(activity_json(StatusCode::OK, document))
}

/// It answers only once it has acted, so the sender's queue is the only one that has to retry.
pub async fn inbox(visit: Visit) -> StatusCode {
    let Ok(activity) = serde_json::from_slice::<Activity>(&visit.call.body) else {
        return StatusCode::BAD_REQUEST;
    };
    if !activity.is_move() {
        return StatusCode::ACCEPTED;
    }
    let refusal = visit.heed(&activity).await.err();
    visit.hosts.change(|memory| memory.records.push(visit.record(&activity, refusal)));
    refusal.map_or(StatusCode::ACCEPTED, Objection::status)
}
