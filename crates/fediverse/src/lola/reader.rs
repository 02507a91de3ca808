//! Requests to a LOLA server, whose answers count only if their token was alive.
//!
//! Some servers treat an expired token as none, and answer 200 with the public posts alone. So
//! each listing, and each refusal, is followed by a request with the same token to a *witness*:
//! something that the server withholds from strangers. A token that works after an answer worked
//! during it. If it does not, it is renewed, and the answer is asked for again.

use std::path::Path;

use rehome_messages::phrase;
use rehome_model::activity_streams::{self, link, on_the_web, web_page};
use rehome_model::{Handle, RemoteAccount, RemoteId};
use serde::de::IgnoredAny;
use serde_json::Value;
use tokio::sync::{OnceCell, Semaphore};
use url::Url;

use super::records::ENTRIES_AT_ONCE;
use super::secrets::without_secrets;
use super::{ACTIVITY_STREAMS, Offer};
use crate::http::{Request, Response, authority, past_caches};
use crate::{Dialect, Error, NextStep, Result, Secret, Session};

/// Tokens to try for one answer.
const TOKENS: usize = 3;

pub(crate) struct Reader {
    pub session: Session,
    witness: OnceCell<Witness>,
    offer: OnceCell<Offer>,
    /// For the entries that are being read.
    pub(super) turns: Semaphore,
}

/// What tells a live token from a dead one.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Witness {
    /// The actor names its collections only for a live one.
    Actor,
    /// This collection refuses strangers.
    Collection(Url),
    /// Nothing but the token's own expiry time, and any 401.
    Clock,
}

/// Which answers a dead token could have changed without its showing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Any,
    Refusals,
}

impl Reader {
    pub fn new(session: Session) -> Self {
        Self { session, witness: OnceCell::new(), offer: OnceCell::new(), turns: Semaphore::new(ENTRIES_AT_ONCE) }
    }

    pub fn host(&self) -> String {
        self.session.server.host()
    }

    pub fn actor_url(&self) -> Result<&Url> {
        self.session.credentials()?;
        self.session.server.actor().ok_or_else(|| Error::NoAccountNamed { host: self.host() })
    }

    /// The actor as the token sees it, less any secrets.
    pub async fn offer(&self) -> Result<&Offer> {
        let fetch = async || {
            let url = self.actor_url()?;
            let answer = self.vouched(Doubt::Any, || self.get(url.clone())).await?;
            let offer = Offer::read(without_secrets(answer.json()?)).filter(|it| it.actor.is_home_of(url.as_str()));
            let offer =
                offer.ok_or_else(|| answer.garbled(phrase!("it does not describe an account on this server")))?;
            if Offer::is_made_in(&offer.document) {
                Ok(offer)
            } else {
                Err(Error::NothingOffered { host: self.host() })
            }
        };
        self.offer.get_or_try_init(fetch).await
    }

    pub async fn account(&self) -> Result<RemoteAccount> {
        let Offer { actor, document } = self.offer().await?;
        Ok(RemoteAccount {
            id: RemoteId::new(&actor.id),
            handle: Handle::new(actor.handle.user(), &self.session.server.handle_host).unwrap_or(actor.handle.clone()),
            url: web_page(document).unwrap_or(&actor.id).to_owned(),
            profile: activity_streams::profile(document, &on_the_web),
        })
    }

    pub async fn ping(&self) -> Result<()> {
        let server = &self.session.server;
        let url = server.actor().cloned().unwrap_or_else(|| server.url("/.well-known/oauth-authorization-server"));
        let answer = match self.get_once_as(past_caches(url.clone()), None).await {
            // The server may show its own page to strangers, or to a query that it does not know.
            Err(Error::Intercepted { .. }) if self.session.credentials.is_some() => self.get(url).await,
            answer => answer,
        };
        match answer.and_then(|answer| answer.json::<IgnoredAny>()) {
            Err(error) if error.next_step() == NextStep::Retry => Err(error),
            _ => Ok(()),
        }
    }

    /// A collection, or a page of one.
    pub async fn listing(&self, address: &str) -> Result<Response> {
        let url = self.own_address(address)?;
        self.vouched(Doubt::Any, || self.get(url.clone())).await
    }

    /// One record.
    pub async fn record(&self, address: &str) -> Result<Value> {
        let url = self.own_address(address)?;
        Ok(without_secrets(self.vouched(Doubt::Refusals, || self.get(url.clone())).await?.json()?))
    }

    /// Saves a file. One on another server is asked for without the token.
    pub async fn download(&self, address: &str, to: &Path) -> Result<()> {
        let Ok(url) = self.own_address(address) else { return self.session.client.download(address, to).await };
        let download = async || {
            let request = self.with_token(Request::file(url.clone()))?;
            self.session.client.save(&request, to).await.map_err(|error| self.explain(error))
        };
        self.vouched(Doubt::Refusals, download).await
    }

    /// An address that the server gave, if the token may go there.
    pub fn own_address(&self, address: &str) -> Result<Url> {
        let origin = &self.session.server.origin;
        let url = self.session.server.actor().unwrap_or(origin).join(address);
        let url =
            url.map_err(|_| Error::Garbled { host: self.host(), reason: phrase!("a link is no address").to_owned() })?;
        if url.origin() == origin.origin() { Ok(url) } else { Err(self.elsewhere(&url)) }
    }

    pub async fn send_with_token(&self, request: Request) -> Result<Response> {
        self.send(self.with_token(request)?).await
    }

    /// A request with exactly this token, or as a stranger.
    pub(super) async fn get_as(&self, url: Url, token: Option<&Secret>) -> Result<Response> {
        Box::pin(self.session.believing_repeated_refusal(|| self.get_once_as(url.clone(), token))).await
    }

    async fn get_once_as(&self, url: Url, token: Option<&Secret>) -> Result<Response> {
        let credentials = token.map(|token| std::sync::Arc::new(token.clone()) as _);
        self.send(Request { credentials, ..self.for_dialect(Request::get(url).accept(ACTIVITY_STREAMS)) }).await
    }

    async fn get(&self, url: Url) -> Result<Response> {
        self.send_with_token(Request::get(url).accept(ACTIVITY_STREAMS)).await
    }

    fn with_token(&self, request: Request) -> Result<Request> {
        Ok(Request { credentials: Some(self.session.credentials()?), ..self.for_dialect(request) })
    }

    /// Emissary does not hold a token to its scope, so it is taken nowhere that was not asked for.
    fn for_dialect(&self, request: Request) -> Request {
        if self.is_emissary() { request.without_redirects() } else { request }
    }

    async fn send(&self, request: Request) -> Result<Response> {
        let answer = self.session.client.send(&request).await.map_err(|error| self.explain(error))?;
        // The token was left behind at the redirect, so this is a stranger's view.
        if answer.url.origin() == request.url.origin() { Ok(answer) } else { Err(self.elsewhere(&answer.url)) }
    }

    fn explain(&self, error: Error) -> Error {
        match error {
            Error::Refused { host, status: 303, .. } if self.is_emissary() => Error::SignInNeeded { host },
            Error::Refused { host, status: 307 | 308, .. } if self.is_emissary() => Error::Moved { host },
            // Six of these would have this computer's address blocked.
            Error::Refused { host, status: 403, message } if self.is_emissary() => Error::Barred { host, message },
            Error::Intercepted { host, status: 403 } if self.is_emissary() => {
                Error::Barred { host, message: "Forbidden".to_owned() }
            }
            error => error,
        }
    }

    fn elsewhere(&self, url: &Url) -> Error {
        Error::Elsewhere { host: self.host(), other: authority(url) }
    }

    fn is_emissary(&self) -> bool {
        self.session.server.dialect == Dialect::Emissary
    }

    async fn vouched<T, Ask: Future<Output = Result<T>>>(&self, doubt: Doubt, ask: impl Fn() -> Ask) -> Result<T> {
        // Emissary answers 401 to a dead token on every export address.
        if self.is_emissary() {
            return ask().await;
        }
        let (credentials, client) = (self.session.credentials()?, &self.session.client);
        let mut token = credentials.token(client).await?;
        for _ in 0..TOKENS {
            let used = token.ok_or_else(|| self.session.sign_in_needed())?;
            let answer = ask().await;
            let is_in_doubt = match &answer {
                Ok(_) => doubt == Doubt::Any,
                // A server may also answer a stranger with its sign-in page.
                Err(error) => {
                    error.refusal_status().is_some() || matches!(error, Error::Garbled { .. } | Error::Elsewhere { .. })
                }
            };
            if !is_in_doubt || self.is_alive(&used).await? {
                return answer;
            }
            token = credentials.replace(client, &used).await?;
        }
        Err(Error::NothingOffered { host: self.host() })
    }

    async fn is_alive(&self, token: &Secret) -> Result<bool> {
        Ok(match self.witness().await? {
            Witness::Actor => self.actor_as(Some(token)).await?.is_some_and(|actor| Offer::is_made_in(&actor)),
            Witness::Collection(url) => unless_refused(self.get_as(url.clone(), Some(token)).await)?.is_some(),
            Witness::Clock => self.session.credentials()?.token(&self.session.client).await?.as_ref() == Some(token),
        })
    }

    pub(super) async fn witness(&self) -> Result<&Witness> {
        self.witness.get_or_try_init(|| self.choose_witness()).await
    }

    async fn choose_witness(&self) -> Result<Witness> {
        let public = self.actor_as(None).await?.filter(Offer::is_made_in).and_then(Offer::read);
        let Some(public) = public else { return Ok(Witness::Actor) };
        let (mut withheld, mut trouble) = (Vec::new(), None);
        let addresses =
            ["blocked", "content", "outbox"].into_iter().filter_map(|key| public.collection(key).and_then(link));
        for url in addresses.filter_map(|address| self.own_address(address).ok()) {
            match self.get_as(url.clone(), None).await {
                Err(Error::Refused { status: 401 | 403, .. }) => withheld.push(url),
                Err(error) if error.next_step() == NextStep::Retry => trouble = Some(error),
                _ => {}
            }
        }
        let (credentials, client) = (self.session.credentials()?, &self.session.client);
        let mut token = credentials.token(client).await?;
        for is_last_try in [false, true].into_iter().filter(|_| !withheld.is_empty()) {
            let used = token.take().ok_or_else(|| self.session.sign_in_needed())?;
            for url in &withheld {
                if unless_refused(self.get_as(url.clone(), Some(&used)).await)?.is_some() {
                    return Ok(Witness::Collection(url.clone()));
                }
            }
            // What refuses a fresh token too is closed to everyone, and tells nothing.
            if !is_last_try {
                token = credentials.replace(client, &used).await?;
            }
        }
        // A collection that is having trouble may be the very witness.
        trouble.map_or(Ok(Witness::Clock), Err)
    }

    async fn actor_as(&self, token: Option<&Secret>) -> Result<Option<Value>> {
        unless_refused(self.get_as(self.actor_url()?.clone(), token).await)?.map(|answer| answer.json()).transpose()
    }
}

fn unless_refused(answer: Result<Response>) -> Result<Option<Response>> {
    match answer {
        Err(Error::Refused { .. } | Error::SignInNeeded { .. }) => Ok(None),
        answer => answer.map(Some),
    }
}
