//! Asks a hosted oracle where an old link leads, as a visitor's browser would.

use rehome_messages::phrase;
use url::Url;

use crate::http::{Lane, Request, is_loopback, is_secure};
use crate::{Client, Error, Result};

/// The address of an oracle that the person hosts.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Oracle(Url);

/// What an oracle answers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum OracleAnswer {
    /// It leads on to this address.
    Redirect(String),
    /// It gives this page, which may forward in the browser.
    Page(String),
    /// It fails with this status.
    Failure(u16),
}

impl Oracle {
    /// Reads an address. Servers add `?url=…` to it as it stands, so it may have no query.
    pub fn at(address: &str) -> Result<Self> {
        let url = Url::parse(address.trim()).ok().filter(is_secure);
        let is_plain = |url: &Url| url.query().is_none() && url.fragment().is_none() && url.username().is_empty();
        url.filter(is_plain).map(Self).ok_or_else(|| {
            Error::BadAddress(
                phrase!("That cannot forward old links. Give a full https:// address, with no ? or # in it.")
                    .to_owned(),
            )
        })
    }

    /// Its address.
    pub fn address(&self) -> &str {
        self.0.as_str()
    }

    /// Whether it is on this computer, where only a practice move's visitors could reach it.
    pub fn is_local(&self) -> bool {
        is_loopback(&self.0)
    }

    /// Asks where `old` leads, under the query parameter `key`.
    pub async fn ask(&self, client: &Client, key: &str, old: &str) -> Result<OracleAnswer> {
        let mut url = self.0.clone();
        url.query_pairs_mut().append_pair(key, old);
        self.get(client, url).await
    }

    /// Asks for its own page.
    pub async fn visit(&self, client: &Client) -> Result<OracleAnswer> {
        self.get(client, self.0.clone()).await
    }

    async fn get(&self, client: &Client, url: Url) -> Result<OracleAnswer> {
        let request = Request::get(url).accept("text/html").lane(Lane::Discovery).without_redirects();
        let answer = client.for_public_address(&self.0).exchange(&request).await?;
        Ok(match answer.header("location").and_then(|location| answer.url.join(location).ok()) {
            Some(target) if answer.status.is_redirection() => OracleAnswer::Redirect(target.into()),
            _ if answer.status.is_success() => OracleAnswer::Page(String::from_utf8_lossy(&answer.body).into_owned()),
            _ => OracleAnswer::Failure(answer.status.as_u16()),
        })
    }
}
