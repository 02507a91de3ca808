//! The only way in which this crate sends a request: to `127.0.0.1`, following
//! no redirect, so that it cannot be turned on a real server.

use std::net::Ipv4Addr;
use std::time::Duration;

use reqwest::{Client, Method, RequestBuilder, redirect};
use url::{Host, Url};

use crate::error::Error;

pub struct Loopback(Client);

impl Loopback {
    pub fn new() -> Result<Self, Error> {
        // This fails only when a provider is installed already, which serves as well.
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but this client never speaks TLS")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let builder = Client::builder().no_proxy().redirect(redirect::Policy::none()).tls_certs_only([]);
        Ok(Self(builder.user_agent("Practice").timeout(Duration::from_secs(30)).build()?))
    }

    pub fn get(&self, url: &str) -> Result<RequestBuilder, Error> {
        self.request(Method::GET, url)
    }

    pub fn post(&self, url: &str, form: &[(&str, &str)]) -> Result<RequestBuilder, Error> {
        Ok(self.request(Method::POST, url)?.form(form))
    }

    pub fn request(&self, method: Method, url: &str) -> Result<RequestBuilder, Error> {
        Ok(self.0.request(method, practice_address(url).ok_or(Error::NotLoopback)?))
    }
}

pub fn practice_address(url: &str) -> Option<Url> {
    Url::parse(url).ok().filter(|url| url.scheme() == "http" && url.host() == Some(Host::Ipv4(Ipv4Addr::LOCALHOST)))
}

/// Where the server behind a handle's domain is: practice servers have no TLS.
pub fn origin_of(domain: &str) -> String {
    let plain = format!("http://{domain}");
    if practice_address(&plain).is_some() { plain } else { format!("https://{domain}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_plain_http_on_loopback_is_a_practice_address() {
        let accepts = |url| practice_address(url).is_some();
        assert!(accepts("http://127.0.0.1:4000/oauth/authorize"));
        assert!(!accepts("https://127.0.0.1/oauth/authorize"));
        assert!(!accepts("http://social.example/oauth/authorize"));
        assert!(!accepts("http://127.0.0.1.social.example/"));
        assert!(!accepts("http://127.0.0.1@social.example/"));
    }
}
