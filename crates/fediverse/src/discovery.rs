//! Finds the server, and the account on it, behind an address.
//!
//! Only WebFinger, NodeInfo, the instance description and OAuth metadata are used. The actor
//! document is not: GoToSocial, and Mastodon in secure mode, refuse an unsigned request for it.

use std::collections::BTreeSet;

use rehome_model::{Handle, ascii_host};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use url::Url;

use crate::http::{Lane, Request, Response, authority};
use crate::mastodon::{Api, Instance};
use crate::server::at;
use crate::{Address, Client, Dialect, Error, OAuthEndpoints, Result, Server, Session};

/// What discovery found.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Found {
    /// The server.
    pub server: Server,
    /// The account's handle as its server spells it, unless only a server was asked for.
    pub handle: Option<Handle>,
    /// Its display name, where the server tells strangers.
    pub name: Option<String>,
    /// Its avatar's address, where the server tells strangers.
    pub avatar_url: Option<String>,
}

/// Finds what is behind an address. Sends no token, and writes nothing.
pub async fn discover(client: &Client, address: &Address) -> Result<Found> {
    let typed_hosts: BTreeSet<String> = address.origin.host_str().map(str::to_owned).into_iter().collect();
    let client = client.trusting(&typed_hosts);
    let finder = Finder(&client);
    let account = match &address.handle {
        Some(handle) => finder.account(&address.origin, handle).await?,
        None => None,
    };
    let start = account.as_ref().and_then(WebFinger::server).unwrap_or_else(|| address.origin.clone());
    let (origin, software) = match finder.software(&start).await? {
        Some((origin, software)) => (origin, Some(software)),
        None => {
            let origin = finder.delegate(&start).await?.unwrap_or(start);
            let software = finder.software(&origin).await?.map(|(_, software)| software);
            (origin, software)
        }
    };
    let instance = finder.instance(&origin).await?;
    let (dialect, software) = identify(&authority(&origin), software, instance.as_ref())?;
    let subject = account.as_ref().and_then(WebFinger::handle);
    let handle_host = (instance.as_ref().and_then(Instance::handle_host))
        .or_else(|| subject.as_ref().map(|handle| handle.host().to_owned()))
        .or_else(|| ascii_host(&authority(&origin)))
        .unwrap_or_default();
    let handle =
        subject.as_ref().or(address.handle.as_ref()).and_then(|handle| Handle::new(handle.user(), &handle_host));
    let oauth = finder.oauth_endpoints(&origin).await?;
    let server =
        Server { origin, handle_host, dialect, software: software.name, version: software.version, oauth, typed_hosts };

    let profile = match &handle {
        Some(handle) => Api::new(Session { client, server: server.clone(), token: None }).public_profile(handle).await,
        None => None,
    };
    let avatar_url = (profile.as_ref().and_then(|profile| profile.picture_url(0)).map(str::to_owned))
        .or_else(|| account.as_ref()?.link("http://webfinger.net/rel/avatar").map(String::from));
    Ok(Found { server, handle, name: profile.map(|profile| profile.name), avatar_url })
}

fn identify(host: &str, software: Option<Software>, instance: Option<&Instance>) -> Result<(Dialect, Software)> {
    let Some(Software { name, version }) = software else {
        let version =
            instance.map(|it| it.version.clone()).ok_or_else(|| Error::NotAServer { host: host.to_owned() })?;
        return Ok((Dialect::MastodonLike, Software { name: "A Mastodon-like server".to_owned(), version }));
    };
    let mut letters = name.chars().take(40);
    let capitalised: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
    let (dialect, name) = match name.to_lowercase().as_str() {
        "gotosocial" => (Dialect::GoToSocial, "GoToSocial".to_owned()),
        "mastodon" | "hometown" => (Dialect::Mastodon, capitalised),
        _ if instance.is_some() => (Dialect::MastodonLike, capitalised),
        _ => return Err(Error::Unsupported { host: host.to_owned(), software: capitalised }),
    };
    Ok((dialect, Software { name, version }))
}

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
struct WebFinger {
    subject: Option<String>,
    #[serde(flatten)]
    links: Links,
}

impl WebFinger {
    fn link(&self, rel: &str) -> Option<Url> {
        self.links.find(|it| it == rel)
    }

    fn server(&self) -> Option<Url> {
        self.link("self").as_ref().and_then(origin_of)
    }

    fn handle(&self) -> Option<Handle> {
        Handle::parse(self.subject.as_ref()?.strip_prefix("acct:")?)
    }
}

#[derive(Deserialize)]
struct Software {
    name: String,
    #[serde(default)]
    version: String,
}

fn origin_of(url: &Url) -> Option<Url> {
    url.origin().ascii_serialization().parse().ok()
}

struct Finder<'a>(&'a Client);

impl Finder<'_> {
    /// WebFinger's answer. `None` when the domain will not say, which sign-in can make up for.
    async fn account(&self, domain: &Url, handle: &Handle) -> Result<Option<WebFinger>> {
        let ask = |origin: &Url| {
            let mut url = at(origin, "/.well-known/webfinger");
            url.query_pairs_mut().append_pair("resource", &format!("acct:{handle}"));
            Request::get(url).lane(Lane::Discovery).accept("application/jrd+json, application/json")
        };
        let mut answer = self.0.send(&ask(domain)).await.and_then(|response| response.json());
        if is_absent(&answer)
            && let Some(server) = self.delegate(domain).await?.filter(|server| server != domain)
        {
            answer = self.0.send(&ask(&server)).await.and_then(|response| response.json());
        }
        match answer {
            Err(error) if error.is_not_found() && self.software(domain).await?.is_some() => {
                Err(Error::NoSuchAccount { host: authority(domain), handle: handle.to_string() })
            }
            answer if is_absent(&answer) => Ok(None),
            answer => answer.map(Some),
        }
    }

    /// The server that a domain's host-meta hands its accounts to.
    async fn delegate(&self, domain: &Url) -> Result<Option<Url>> {
        let request = Request::get(at(domain, "/.well-known/host-meta")).accept("application/xrd+xml");
        let Some(response) = self.optional(request).await? else { return Ok(None) };
        let document = String::from_utf8_lossy(&response.body);
        let template = document.split_once("template=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        Ok(template.and_then(|template| origin_of(&template.parse().ok()?)))
    }

    /// The software, and the origin that really runs it.
    async fn software(&self, origin: &Url) -> Result<Option<(Url, Software)>> {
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

    async fn instance(&self, origin: &Url) -> Result<Option<Instance>> {
        for path in Instance::PATHS {
            if let Some(instance) = self.json(at(origin, path)).await? {
                return Ok(Some(instance));
            }
        }
        Ok(None)
    }

    async fn oauth_endpoints(&self, origin: &Url) -> Result<OAuthEndpoints> {
        let metadata: Option<serde_json::Value> =
            self.json(at(origin, "/.well-known/oauth-authorization-server")).await?;
        // A code or token goes only to the origin that it is for, whatever the metadata says.
        let endpoint = |key: &str, usual: &str| {
            let listed = metadata.as_ref().and_then(|metadata| metadata.get(key)?.as_str()?.parse::<Url>().ok());
            listed.filter(|url| url.origin() == origin.origin()).unwrap_or_else(|| at(origin, usual))
        };
        Ok(OAuthEndpoints {
            register: endpoint("app_registration_endpoint", "/api/v1/apps"),
            authorize: endpoint("authorization_endpoint", "/oauth/authorize"),
            token: endpoint("token_endpoint", "/oauth/token"),
            revoke: endpoint("revocation_endpoint", "/oauth/revoke"),
        })
    }

    async fn json<T: DeserializeOwned>(&self, url: Url) -> Result<Option<T>> {
        Ok(self.optional(Request::get(url)).await?.and_then(|response| response.json().ok()))
    }

    /// A document that a server need not have. Trouble is still an error: taking an outage for
    /// an absence would misjudge the server for the whole move.
    async fn optional(&self, request: Request) -> Result<Option<Response>> {
        let lane = if request.url.path().starts_with("/api/") { Lane::General } else { Lane::Discovery };
        let answer = self.0.send(&request.lane(lane)).await;
        if is_absent(&answer) { Ok(None) } else { answer.map(Some) }
    }
}

fn is_absent<T>(answer: &Result<T>) -> bool {
    matches!(answer, Err(Error::Refused { .. } | Error::Garbled { .. }))
}
