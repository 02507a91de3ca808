//! The documents by which a server describes itself and its accounts to strangers.

use std::sync::atomic::{AtomicU16, Ordering};

use rehome_model::Handle;
use rehome_model::activity_streams::{Actor, is_actor};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use url::Url;

use crate::http::{Lane, Request, Response, authority};
use crate::lola::ACTIVITY_STREAMS;
use crate::mastodon::Instance;
use crate::server::at;
use crate::{Client, Error, NextStep, Result};

#[derive(Deserialize)]
struct Links {
    links: Vec<Link>,
}

#[derive(Deserialize)]
struct Link {
    rel: String,
    href: Option<String>,
}

impl Links {
    fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Option<Url> {
        self.links.iter().filter(|link| is_wanted(&link.rel)).find_map(|link| link.href.as_ref()?.parse().ok())
    }
}

#[derive(Deserialize)]
pub(super) struct WebFinger {
    subject: Option<String>,
    #[serde(flatten)]
    links: Links,
}

impl WebFinger {
    pub fn link(&self, rel: &str) -> Option<Url> {
        self.links.find(|it| it == rel)
    }

    pub fn handle(&self) -> Option<Handle> {
        Handle::parse(self.subject.as_ref()?.strip_prefix("acct:")?)
    }
}

#[derive(Deserialize)]
pub(super) struct Software {
    pub name: String,
    #[serde(default)]
    pub version: String,
}

pub(super) fn origin_of(url: &Url) -> Option<Url> {
    url.origin().ascii_serialization().parse().ok()
}

pub(crate) struct Finder<'a> {
    client: &'a Client,
    /// The status of the last page that was taken for an absence, but may have been a proxy's.
    doubtful_status: AtomicU16,
}

impl<'a> Finder<'a> {
    pub fn new(client: &'a Client) -> Self {
        Self { client, doubtful_status: AtomicU16::new(0) }
    }

    pub(super) fn doubtful_status(&self) -> Option<u16> {
        Some(self.doubtful_status.load(Ordering::Relaxed)).filter(|status| *status != 0)
    }

    /// WebFinger's answer. `None` when the domain will not say, which sign-in can make up for.
    pub(super) async fn account(&self, domain: &Url, handle: &Handle) -> Result<Option<WebFinger>> {
        let ask = |origin: &Url| web_finger(origin, handle);
        let mut answer = self.client.send(&ask(domain)).await.and_then(|response| response.json());
        if self.is_absent(&answer)
            && let Some(server) = self.delegate(domain).await?.filter(|server| server != domain)
        {
            answer = self.client.send(&ask(&server)).await.and_then(|response| response.json());
        }
        match answer {
            Err(error)
                if matches!(error.refusal_status(), Some(404 | 410)) && self.software(domain).await?.is_some() =>
            {
                Err(Error::NoSuchAccount { host: authority(domain), handle: handle.to_string() })
            }
            answer if self.is_absent(&answer) => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// WebFinger's answer from a server that is known to hold the account, if it gives one.
    pub(super) async fn account_here(&self, server: &Url, handle: &Handle) -> Result<Option<WebFinger>> {
        Ok(self.optional(web_finger(server, handle)).await?.and_then(|response| response.json().ok()))
    }

    /// The server that a domain's host-meta hands its accounts to.
    pub(super) async fn delegate(&self, domain: &Url) -> Result<Option<Url>> {
        let request = Request::get(at(domain, "/.well-known/host-meta")).accept("application/xrd+xml");
        let Some(response) = self.optional(request).await? else { return Ok(None) };
        let document = String::from_utf8_lossy(&response.body);
        let template = document.split_once("template=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        Ok(template.and_then(|template| origin_of(&template.parse().ok()?)))
    }

    /// The software, and the origin that really runs it.
    pub(super) async fn software(&self, origin: &Url) -> Result<Option<(Url, Software)>> {
        #[derive(Deserialize)]
        struct NodeInfo {
            software: Software,
        }
        let index: Option<Links> = self.json(at(origin, "/.well-known/nodeinfo")).await?;
        let link = index.and_then(|index| index.find(|rel| rel.contains("nodeinfo.diaspora.software/ns/schema/")));
        let Some(link) = link else { return Ok(None) };
        let info: Option<NodeInfo> = self.json(link.clone()).await?;
        Ok(origin_of(&link).zip(info.map(|info| info.software)))
    }

    pub(super) async fn instance(&self, origin: &Url) -> Result<Option<Instance>> {
        for path in Instance::PATHS {
            if let Some(instance) = self.json(at(origin, path)).await? {
                return Ok(Some(instance));
            }
        }
        Ok(None)
    }

    /// The server's OAuth metadata (RFC 8414), or null.
    pub async fn metadata(&self, origin: &Url) -> Result<Value> {
        Ok(self.json(at(origin, "/.well-known/oauth-authorization-server")).await?.unwrap_or_default())
    }

    /// The actor at an address, if it shows strangers one, and that lives on the same server.
    pub async fn actor(&self, url: &Url) -> Result<Option<Value>> {
        let answer = match self.optional(Request::get(url.clone()).accept(ACTIVITY_STREAMS)).await {
            // An account that has moved may redirect anywhere.
            Err(error) if error.next_step() == NextStep::GiveUp => None,
            answer => answer?.filter(|answer| answer.url.origin() == url.origin()),
        };
        let is_own = |actor: &Value| Actor::read(actor).is_some_and(|actor| actor.is_home_of(url.as_str()));
        Ok(answer.and_then(|answer| answer.json().ok()).filter(is_actor).filter(is_own))
    }

    async fn json<T: DeserializeOwned>(&self, url: Url) -> Result<Option<T>> {
        Ok(self.optional(Request::get(url)).await?.and_then(|response| response.json().ok()))
    }

    /// A document that a server need not have. Trouble is still an error: taking an outage for
    /// an absence would misjudge the server for the whole move.
    async fn optional(&self, request: Request) -> Result<Option<Response>> {
        let lane = if request.url.path().starts_with("/api/") { Lane::General } else { Lane::Discovery };
        let answer = self.client.send(&request.lane(lane)).await;
        if self.is_absent(&answer) { Ok(None) } else { answer.map(Some) }
    }

    /// Web sites and LOLA servers say "not here" with a page, so that counts, but is remembered.
    fn is_absent<T>(&self, answer: &Result<T>) -> bool {
        if let Err(Error::Intercepted { status, .. }) = answer {
            self.doubtful_status.store(*status, Ordering::Relaxed);
        }
        matches!(answer, Err(Error::Refused { .. } | Error::Intercepted { .. } | Error::Garbled { .. }))
    }
}

fn web_finger(origin: &Url, handle: &Handle) -> Request {
    let mut url = at(origin, "/.well-known/webfinger");
    url.query_pairs_mut().append_pair("resource", &format!("acct:{handle}"));
    Request::get(url).lane(Lane::Discovery).accept("application/jrd+json, application/json")
}
