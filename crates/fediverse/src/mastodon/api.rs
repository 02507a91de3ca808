//! Requests, paging and errors, shared by the source and the destination.

use std::collections::HashSet;

use rehome_messages::phrase;
use rehome_model::{Handle, Profile, RemoteAccount, limits};
use reqwest::Method;
use serde::de::DeserializeOwned;
use url::Url;

use super::entities::Account;
use crate::http::{Body, Lane, Request, Response, past_caches};
use crate::{Error, NextStep, Page, Result, Server, Session};

#[derive(Debug)]
pub(crate) struct Api {
    pub(super) session: Session,
}

impl Api {
    pub fn new(session: Session) -> Self {
        Self { session }
    }

    pub(super) fn server(&self) -> &Server {
        &self.session.server
    }

    /// An address under `/api`. Each segment is escaped, so an id cannot lead anywhere else.
    pub(super) fn url(&self, segments: &[&str], query: &[(&str, &str)]) -> Url {
        let mut url = self.server().url("/api");
        if let Ok(mut path) = url.path_segments_mut() {
            path.extend(segments);
        }
        if !query.is_empty() {
            url.query_pairs_mut().extend_pairs(query);
        }
        url
    }

    pub(super) async fn send(&self, mut request: Request) -> Result<Response> {
        request.credentials = Some(self.session.credentials()?);
        let response = self.session.client.send(&request).await.map_err(explain_refusal)?;
        if request.method != Method::GET || !response.is_cached() {
            return Ok(response);
        }
        // What a cache remembers of an account says nothing of how it is now.
        request.url = past_caches(request.url);
        self.session.client.send(&request).await.map_err(explain_refusal)
    }

    pub(super) async fn get<T: DeserializeOwned>(&self, segments: &[&str], query: &[(&str, &str)]) -> Result<T> {
        self.send(Request::get(self.url(segments, query))).await?.json()
    }

    pub(super) fn write(&self, method: Method, segments: &[&str], body: Body) -> Request {
        Request::new(method, self.url(segments, &[]), body)
    }

    /// One page of a list. A cursor is the query of the `next` link, used on our own address:
    /// whatever origin the link names, the token stays where it belongs.
    pub(super) async fn page<T: DeserializeOwned>(&self, mut url: Url, cursor: Option<&str>) -> Result<Page<T>> {
        if cursor.is_some() {
            url.set_query(cursor);
        }
        let is_paged = url.query_pairs().any(|(key, _)| matches!(&*key, "max_id" | "min_id" | "since_id" | "page"));
        let response =
            self.send(Request::get(url.clone()).lane(if is_paged { Lane::Paging } else { Lane::General })).await?;
        let next = match response.header("link").map(parse_link_header::parse_with_rel) {
            Some(Ok(links)) => links.get("next").and_then(|link| link.uri.query().map(str::to_owned)),
            Some(Err(_)) => return Err(response.garbled(phrase!("its link to the next page is malformed"))),
            None => None,
        };
        if next.is_some() && next.as_deref() == url.query() {
            return Err(response.garbled(phrase!("a page links to itself")));
        }
        Ok(Page { entries: response.json()?, next })
    }

    /// Every page of a list.
    pub(super) async fn all<T: DeserializeOwned>(&self, url: Url) -> Result<Vec<T>> {
        let mut page = self.page(url.clone(), None).await?;
        let mut entries = std::mem::take(&mut page.entries);
        let mut cursors = HashSet::new();
        while let Some(cursor) = page.next {
            if (entries.len() + cursors.len()) as u64 > limits::ITEMS {
                return Err(Error::TooLarge { host: self.server().host(), limit: "2,000,000 items" });
            }
            page = self.page(url.clone(), Some(&cursor)).await?;
            if !cursors.insert(cursor) {
                return Err(Error::Garbled {
                    host: self.server().host(),
                    reason: phrase!("its pages go in a circle").to_owned(),
                });
            }
            entries.append(&mut page.entries);
        }
        Ok(entries)
    }

    /// The token's account, and the answer that described it.
    pub async fn own_account(&self) -> Result<(RemoteAccount, Response)> {
        let response = self.send(Request::get(self.url(&["v1", "accounts", "verify_credentials"], &[]))).await?;
        let account = response.json::<Account>()?.into_own(&self.server().handle_host);
        Ok((account.ok_or_else(|| response.garbled(phrase!("the account has no usable name")))?, response))
    }

    /// A profile as strangers see it, where the server allows that.
    pub async fn public_profile(&self, handle: &Handle) -> Option<Profile> {
        let request = Request::get(self.url(&["v1", "accounts", "lookup"], &[("acct", handle.user())]));
        Some(self.session.client.send(&request).await.ok()?.json::<Account>().ok()?.profile())
    }

    /// The server's description would not do: Mastodon's stock nginx serves it stale for a day of errors.
    pub async fn ping(&self) -> Result<()> {
        let request = || Request::get(past_caches(self.url(&["v1", "accounts", "verify_credentials"], &[])));
        let answer = match self.send(request()).await {
            // Perhaps nothing was sent, for want of a token.
            Err(Error::SignInNeeded { .. }) => self.session.client.send(&request()).await.map_err(explain_refusal),
            answer => answer,
        };
        match answer.and_then(|response| response.json::<serde::de::IgnoredAny>()) {
            Err(error) if error.next_step() == NextStep::Retry => Err(error),
            _ => Ok(()),
        }
    }
}

/// These servers answer 403 for things that call for quite different steps, and give no code to
/// tell them apart. A wording that is not recognised fails only the item in hand.
fn explain_refusal(error: Error) -> Error {
    let (host, message) = match error {
        Error::Refused { host, status: 403, message } => (host, message),
        // The API redirects no write, but a proxy may send everything to a status page.
        Error::Refused { host, status: status @ 300..400, .. } => return Error::Intercepted { host, status },
        error => return error,
    };
    let says = |phrase: &str| message.to_lowercase().contains(phrase);
    if says(" scope") {
        Error::SignInNeeded { host }
    } else if says("backdating") {
        Error::BackdatingOff { host }
    } else if says("your login is") || says("your account has moved") {
        Error::Frozen { host, message }
    } else {
        Error::Refused { host, status: 403, message }
    }
}
