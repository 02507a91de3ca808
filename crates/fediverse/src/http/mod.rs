//! The one HTTP client.
//!
//! Every request is vetted before each hop, paced by the server's rate limits, limited to four
//! connections a host, and capped as its answer streams in. A token goes only to the origin of
//! the request's first address. A refusal counts as the server's only if it plainly is. No proxy is used, since one would hide the address dialled.

mod failure;
mod guard;
mod origin;
mod pacer;
mod request;
mod response;
mod wait;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::{Allowance, Pace, limits};
use reqwest::{StatusCode, header};
use tokio::io::AsyncWriteExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use url::Url;

use crate::{Error, Result};
use failure::{explain, transport_error};
use guard::Resolver;
pub(crate) use guard::{authority, is_loopback, is_secure};
pub(crate) use origin::past_caches;
pub(crate) use pacer::Lane;
use pacer::{Pacer, Share};
pub(crate) use request::{Body, Request};
use response::Incoming;
pub(crate) use response::Response;
pub use wait::{Wait, WaitCause};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(15);

/// A sort of request that a server may limit by itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Limit {
    Posts,
    Uploads,
    Downloads,
}

impl Limit {
    fn lane(self) -> Lane {
        match self {
            Self::Posts => Lane::Post,
            Self::Uploads => Lane::Upload,
            Self::Downloads => Lane::Files,
        }
    }
}

/// The HTTP client. Clones share connections and rate limits.
#[derive(Debug, Clone)]
pub struct Client {
    shared: Arc<Shared>,
    typed_hosts: Arc<BTreeSet<String>>,
    waits: Option<watch::Sender<Option<Wait>>>,
    share: Share,
}

#[derive(Debug)]
struct Shared {
    /// For hosts that the person typed, which may be private.
    trusting: reqwest::Client,
    /// For all others. Its resolver refuses private addresses, so that the address checked is
    /// the very address dialled.
    guarded: reqwest::Client,
    pacer: Pacer,
    connections: Mutex<HashMap<String, Arc<Semaphore>>>,
    stall: Duration,
}

impl Client {
    /// A client that gives up on a connection after `stall` without progress.
    pub fn new(stall: Duration) -> Result<Self> {
        // This fails only if a provider is already installed, which serves as well.
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds without CMake or NASM")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let build = |resolver: Resolver| {
            reqwest::Client::builder()
                .user_agent(concat!("Rehome/", env!("CARGO_PKG_VERSION")))
                .redirect(reqwest::redirect::Policy::none())
                .retry(reqwest::retry::never())
                .no_proxy()
                .connect_timeout(CONNECT_TIMEOUT)
                .pool_max_idle_per_host(limits::CONNECTIONS)
                .dns_resolver(resolver)
                .build()
                .map_err(|error| Error::Setup(explain(&error)))
        };
        let shared = Shared {
            trusting: build(Resolver::AnyAddress)?,
            guarded: build(Resolver::PublicOnly)?,
            pacer: Pacer::default(),
            connections: Mutex::default(),
            stall,
        };
        Ok(Self { shared: Arc::new(shared), typed_hosts: Arc::default(), waits: None, share: Share::ALL })
    }

    /// The same client, but allowing these hosts (and no others) to be private.
    pub fn trusting(&self, typed_hosts: &BTreeSet<String>) -> Self {
        Self { typed_hosts: Arc::new(typed_hosts.clone()), ..self.clone() }
    }

    /// The same client, for an address that the person typed but that others must reach. It may
    /// be on this computer, for practice, and is otherwise public.
    pub(crate) fn for_public_address(&self, url: &Url) -> Self {
        self.trusting(&url.host_str().filter(|_| is_loopback(url)).map(str::to_owned).into_iter().collect())
    }

    /// The same client, but waiting out rate limits however long they are, and reporting each
    /// wait. Otherwise a long wait is an error, since somebody is watching a spinner.
    pub fn patient(&self, waits: watch::Sender<Option<Wait>>) -> Self {
        Self { waits: Some(waits), ..self.clone() }
    }

    /// The same client, but leaving the person room in each allowance that their own apps count
    /// against too. On some servers the general one is Rehome's alone.
    pub fn paced(&self, pace: Pace, requests_are_shared: bool) -> Self {
        Self { share: Share { pace, requests_are_shared }, ..self.clone() }
    }

    /// The time on a host's own clock, once it has answered.
    pub(crate) fn time_at(&self, host: &str) -> Option<Timestamp> {
        self.shared.pacer.time_at(host, Timestamp::now())
    }

    /// Whether a host's allowance for one sort of request is used up just now.
    pub fn has_used_up(&self, host: &str, limit: Limit) -> bool {
        self.shared.pacer.refill_of(host, limit.lane(), self.share, Timestamp::now()).is_some()
    }

    /// A host's allowance for one sort of request, if its answers have shown one.
    pub fn allowance(&self, host: &str, limit: Limit) -> Option<Allowance> {
        self.shared.pacer.allowance_of(host, limit.lane())
    }

    /// Saves a file that needs no token.
    pub async fn download(&self, url: &str, to: &Path) -> Result<()> {
        self.save(&file_request(url)?, to).await
    }

    pub(crate) async fn save(&self, request: &Request, to: &Path) -> Result<()> {
        let mut incoming = self.open_file(request).await?;
        let mut file = tokio::fs::File::create(to).await?;
        incoming.limit(limits::MEDIA_BYTES, phrase!("2 GiB for one file"))?;
        while let Some(chunk) = incoming.chunk().await? {
            file.write_all(&chunk).await?;
        }
        Ok(file.flush().await?)
    }

    /// Reads a picture of up to 4 MiB that needs no token.
    pub async fn small_file(&self, url: &str) -> Result<Vec<u8>> {
        Ok(self
            .open_file(&file_request(url)?)
            .await?
            .collect(limits::RECORD_BYTES, phrase!("4 MiB for a preview"))
            .await?
            .body)
    }

    /// Whether a file that needs no token has no content. Only its beginning is fetched.
    pub(crate) async fn is_empty_file(&self, url: &str) -> Result<bool> {
        // For a file that is empty on its disk, GoToSocial announces the old length and then hangs up.
        // A network may do that once.
        for _ in 0..2 {
            let mut incoming = self.open_file(&file_request(url)?).await?;
            incoming.limit(limits::MEDIA_BYTES, phrase!("2 GiB for one file"))?;
            match incoming.chunk().await {
                Ok(chunk) => return Ok(chunk.is_none()),
                Err(Error::Interrupted { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(true)
    }

    async fn open_file(&self, request: &Request) -> Result<Incoming> {
        let incoming = self.open(request).await?.successful().await?;
        if incoming.is_web_page() {
            return Err(Error::Garbled {
                host: incoming.host(),
                reason: phrase!("a web page in place of a file").to_owned(),
            });
        }
        Ok(incoming)
    }

    /// Sends a request. Any answer but a success is an error.
    pub(crate) async fn send(&self, request: &Request) -> Result<Response> {
        self.open(request).await?.successful().await?.collect_answer().await
    }

    /// Sends a request, and returns the answer whatever its status.
    pub(crate) async fn exchange(&self, request: &Request) -> Result<Response> {
        self.open(request).await?.collect_answer().await
    }

    async fn open(&self, request: &Request) -> Result<Incoming> {
        let mut url = request.url.clone();
        for _ in 0..=limits::REDIRECTS {
            let incoming = self.hop(request, &url).await?;
            match incoming.redirect().filter(|_| request.follows_redirects) {
                Some(next) => url = next,
                None => return Ok(incoming),
            }
        }
        Err(Error::TooManyRedirects { host: authority(&request.url) })
    }

    /// One request to one address, repeated only after a 429 or a 401, which say that it had no effect.
    async fn hop(&self, request: &Request, url: &Url) -> Result<Incoming> {
        let typed = guard::vet(url, &self.typed_hosts)?;
        let client = if typed { &self.shared.trusting } else { &self.shared.guarded };
        let host = authority(url);
        let credentials = request.credentials.as_ref().filter(|_| url.origin() == request.url.origin());
        let mut may_renew = true;
        loop {
            let turn = self.shared.pacer.wait_for_turn(&host, request.lane, self.share, self.waits.as_ref()).await?;
            let token = match credentials {
                Some(credentials) => {
                    Some(credentials.token(self).await?.ok_or_else(|| Error::SignInNeeded { host: host.clone() })?)
                }
                None => None,
            };
            let connection = self.connection(&host).await?;
            let builder = client.request(request.method.clone(), url.clone()).header(header::ACCEPT, request.accept);
            let builder = token.iter().fold(builder, |builder, token| builder.bearer_auth(token.expose()));
            let builder = (request.basic_auth.iter())
                .fold(builder, |builder, (id, secret)| builder.basic_auth(id, Some(secret.expose())));
            let (builder, upload_time) = request.body.attach(builder).await?;
            let response = tokio::time::timeout(self.shared.stall + upload_time, builder.send())
                .await
                .map_err(|_| Error::Interrupted { host: host.clone(), cause: phrase!("no answer in time").to_owned() })?
                .map_err(|error| transport_error(&host, &error))?;
            let status = response.status();
            tracing::debug!(method = %request.method, host, path = url.path(), status = status.as_u16(), "request");
            turn.finish(status, response.headers(), Timestamp::now());
            if let Some((credentials, stale)) = credentials.zip(token.as_ref())
                && status == StatusCode::UNAUTHORIZED
            {
                // Renewing takes a connection of its own.
                drop((response, connection));
                if std::mem::take(&mut may_renew) && credentials.replace(self, stale).await?.is_some() {
                    continue;
                }
                return Err(Error::SignInNeeded { host });
            }
            if status != StatusCode::TOO_MANY_REQUESTS {
                return Ok(Incoming::new(response, self.shared.stall, token, connection));
            }
            if self.waits.is_none() {
                return Err(Error::RateLimited { host });
            }
        }
    }

    async fn connection(&self, host: &str) -> Result<OwnedSemaphorePermit> {
        let slots = {
            let mut hosts = self.shared.connections.lock().unwrap_or_else(PoisonError::into_inner);
            hosts.entry(host.to_owned()).or_insert_with(|| Arc::new(Semaphore::new(limits::CONNECTIONS))).clone()
        };
        slots.acquire_owned().await.map_err(|closed| Error::Setup(closed.to_string()))
    }
}

fn file_request(url: &str) -> Result<Request> {
    let url =
        Url::parse(url).map_err(|_| Error::BadAddress(phrase!("A file's address is not a web address.").to_owned()))?;
    Ok(Request::file(url))
}
