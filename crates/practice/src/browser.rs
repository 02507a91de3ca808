//! Stands in for the person's browser on a practice server's consent page.
//!
//! It talks to `127.0.0.1` only and follows no redirect, so it cannot be turned
//! on a real server.

use std::net::Ipv4Addr;
use std::time::Duration;

use reqwest::header::LOCATION;
use reqwest::{Client, Response, redirect};
use url::{Host, Url};

use crate::error::Error;

/// Opens `authorize_url`, presses Allow, and returns the callback URL.
pub async fn approve(authorize_url: &str) -> Result<Url, Error> {
    decide(authorize_url, "allow").await
}

/// Opens `authorize_url`, presses Deny, and returns the callback URL.
pub async fn decline(authorize_url: &str) -> Result<Url, Error> {
    decide(authorize_url, "deny").await
}

async fn decide(authorize_url: &str, decision: &str) -> Result<Url, Error> {
    let url = Url::parse(authorize_url).ok().filter(is_practice_address).ok_or(Error::NotLoopback)?;
    // This fails only when a provider is installed already, which serves as well.
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but this client never speaks TLS")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let client =
        Client::builder().no_proxy().redirect(redirect::Policy::none()).timeout(Duration::from_secs(30)).build()?;

    let page = client.get(url.clone()).send().await?;
    if !page.status().is_success() {
        return callback(&page);
    }
    callback(&client.post(url).form(&[("decision", decision)]).send().await?)
}

fn is_practice_address(url: &Url) -> bool {
    url.scheme() == "http" && url.host() == Some(Host::Ipv4(Ipv4Addr::LOCALHOST))
}

fn callback(response: &Response) -> Result<Url, Error> {
    let location = response.headers().get(LOCATION).and_then(|value| value.to_str().ok());
    location.and_then(|location| Url::parse(location).ok()).ok_or(Error::NoCallback(response.status().as_u16()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_http_on_loopback_is_a_practice_address() {
        let accepts = |url| is_practice_address(&Url::parse(url).unwrap());
        assert!(accepts("http://127.0.0.1:4000/oauth/authorize"));
        assert!(!accepts("https://127.0.0.1/oauth/authorize"));
        assert!(!accepts("http://social.example/oauth/authorize"));
        assert!(!accepts("http://127.0.0.1.social.example/"));
        assert!(!accepts("http://127.0.0.1@social.example/"));
    }
}
