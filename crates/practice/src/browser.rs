//! Stands in for the person's browser on a practice server's pages.

use reqwest::Response;
use reqwest::header::LOCATION;
use url::Url;

use crate::error::Error;
use crate::loopback::Loopback;

/// Opens `authorize_url`, presses Allow, and returns the callback URL, with any fragment.
pub async fn approve(authorize_url: &str) -> Result<Url, Error> {
    decide(authorize_url, "allow").await
}

/// Opens `authorize_url`, presses Deny, and returns the callback URL.
pub async fn decline(authorize_url: &str) -> Result<Url, Error> {
    decide(authorize_url, "deny").await
}

async fn decide(authorize_url: &str, decision: &str) -> Result<Url, Error> {
    let browser = Loopback::new()?;
    let page = browser.get(authorize_url)?.send().await?;
    if !page.status().is_success() {
        return callback(&page);
    }
    callback(&browser.post(authorize_url, &[("decision", decision)])?.send().await?)
}

fn callback(response: &Response) -> Result<Url, Error> {
    let location = response.headers().get(LOCATION).and_then(|value| value.to_str().ok());
    location.and_then(|location| Url::parse(location).ok()).ok_or(Error::NoCallback(response.status().as_u16()))
}
