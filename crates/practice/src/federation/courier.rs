//! Signed requests to other servers.
//!
//! One for an `.example` host goes to the neighbourhood, with that host in its `Host` header.
//! Like every request from this crate, none leaves `127.0.0.1`.

use reqwest::header::{ACCEPT, CONTENT_TYPE};
use reqwest::{Method, Response, StatusCode};
use serde::Deserialize;
use serde_json::Value;
use url::{Position, Url};

use super::{Activity, Claim, Objection, PublishedKey, Signer};
use crate::error::Error;
use crate::http::ACTIVITY_JSON;
use crate::loopback::{Loopback, origin_of};
use crate::world::World;

/// A request to another server that came to nothing.
#[derive(Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Failure {
    reason: String,
    /// Whether the same request could succeed later.
    pub may_pass: bool,
}

impl Failure {
    fn lasting(reason: impl ToString) -> Self {
        Self { reason: reason.to_string(), may_pass: false }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::lasting(error)
    }
}

impl From<reqwest::Error> for Failure {
    fn from(_: reqwest::Error) -> Self {
        Self { reason: "its server did not answer".to_owned(), may_pass: true }
    }
}

/// An account on another server.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Actor {
    pub id: String,
    pub preferred_username: String,
    pub name: String,
    pub url: String,
    pub inbox: String,
    pub also_known_as: Vec<String>,
    pub moved_to: Option<String>,
    pub public_key: Option<PublishedKey>,
    /// What follows the `@` in the handle.
    #[serde(skip)]
    pub domain: String,
}

pub struct Courier {
    http: Loopback,
    signer: Signer,
    neighbourhood: Option<String>,
}

impl Courier {
    pub fn new(signer: Signer, neighbourhood: Option<String>) -> Result<Self, Error> {
        Ok(Self { http: Loopback::new()?, signer, neighbourhood })
    }

    pub fn of_owner(world: &mut World) -> Result<Self, Error> {
        Self::new(Signer::of_owner(world)?, world.site.neighbourhood.clone())
    }

    /// Reads an actor, which must be on the server that it was read from.
    pub async fn actor(&self, address: &str) -> Result<Actor, Failure> {
        let (url, document) = (parse(address)?, self.fetch(address).await?);
        let actor = Actor::deserialize(document).map_err(Failure::lasting)?;
        if parse(&actor.id)?.origin() != url.origin() {
            return Err(Failure::lasting("the account belongs to another server"));
        }
        Ok(Actor { domain: url.authority().to_owned(), ..actor })
    }

    /// Reads the actor behind a handle or a URL, with the domain by which its server knows it.
    pub async fn find(&self, address: &str) -> Result<Actor, Failure> {
        let actor = self.actor(&self.locate(address).await?).await?;
        let finger = self.webfinger(&format!("{}@{}", actor.preferred_username, actor.domain)).await.ok();
        let domain = finger.as_ref().and_then(|finger| Some(finger["subject"].as_str()?.rsplit_once('@')?.1));
        Ok(Actor { domain: domain.map_or(actor.domain, str::to_owned), ..actor })
    }

    async fn locate(&self, address: &str) -> Result<String, Failure> {
        if address.contains("://") {
            return Ok(address.to_owned());
        }
        let finger = self.webfinger(address.trim_start_matches('@')).await?;
        actor_link(&finger).map(str::to_owned).ok_or_else(|| Failure::lasting("its server names no account"))
    }

    async fn webfinger(&self, handle: &str) -> Result<Value, Failure> {
        self.fetch(&webfinger_url(handle).ok_or_else(|| Failure::lasting("a handle looks like name@server"))?).await
    }

    pub fn actor_id(&self) -> &str {
        self.signer.actor_id()
    }

    /// Posts an activity to the inbox of the actor with this id.
    pub async fn deliver(&self, recipient: &str, activity: &Activity) -> Result<(), Failure> {
        self.post(&self.actor(recipient).await?, activity).await
    }

    pub async fn post(&self, recipient: &Actor, activity: &Activity) -> Result<(), Failure> {
        self.send(Method::POST, &recipient.inbox, activity.document().to_string()).await.map(drop)
    }

    /// The key behind a signature: the `cached` one if that fits, or else the one published now.
    pub async fn key_of(&self, claim: &Claim, cached: Option<PublishedKey>) -> Result<PublishedKey, Objection> {
        if let Some(key) = cached.filter(|key| claim.is_made_with(key)) {
            return Ok(key);
        }
        let actor = self.actor(&claim.key_id).await;
        let actor = actor.map_err(|failure| Objection::from_failure(&failure, Objection::UnknownKey))?;
        let key = actor.public_key.filter(|key| key.id == claim.key_id && key.owner == actor.id);
        Some(key.ok_or(Objection::UnknownKey)?).filter(|key| claim.is_made_with(key)).ok_or(Objection::WrongSignature)
    }

    async fn fetch(&self, url: &str) -> Result<Value, Failure> {
        let body = self.send(Method::GET, url, String::new()).await?.bytes().await?;
        serde_json::from_slice(&body).map_err(Failure::lasting)
    }

    async fn send(&self, method: Method, url: &str, body: String) -> Result<Response, Failure> {
        let url = parse(url)?;
        let mut request = self.http.request(method.clone(), &self.route(&url))?.header(ACCEPT, ACTIVITY_JSON);
        for (name, value) in self.signer.headers(&method, &url, body.as_bytes())? {
            request = request.header(name, value);
        }
        if method == Method::POST {
            request = request.header(CONTENT_TYPE, ACTIVITY_JSON).body(body);
        }
        let response = request.send().await?;
        let status = response.status();
        let may_pass = status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS;
        let failure = || Failure { reason: format!("its server answered {status}"), may_pass };
        status.is_success().then_some(response).ok_or_else(failure)
    }

    fn route(&self, url: &Url) -> String {
        match self.neighbourhood.as_ref().filter(|_| url.domain().is_some_and(is_fictional)) {
            Some(neighbourhood) => format!("{neighbourhood}{}", &url[Position::BeforePath..]),
            None => url.to_string(),
        }
    }
}

pub fn is_fictional(host: &str) -> bool {
    host.ends_with(".example")
}

fn parse(url: &str) -> Result<Url, Failure> {
    Url::parse(url).map_err(|_| Failure::lasting("that is not an address"))
}

/// `None` for anything but a handle.
pub fn webfinger_url(handle: &str) -> Option<String> {
    let (_, domain) = handle.split_once('@').filter(|_| !handle.contains("://"))?;
    let endpoint = format!("{}/.well-known/webfinger", origin_of(domain));
    Some(Url::parse_with_params(&endpoint, [("resource", format!("acct:{handle}"))]).ok()?.into())
}

/// The actor's id in a WebFinger answer.
pub fn actor_link(finger: &Value) -> Option<&str> {
    finger["links"].as_array()?.iter().find(|link| link["rel"] == "self")?["href"].as_str()
}
