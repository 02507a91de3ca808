//! Stands in for the person's browser on a practice server's pages.

use std::time::Duration;

use reqwest::header::{CONTENT_TYPE, LOCATION};
use reqwest::{Method, Response};
use url::Url;

use crate::error::Error;
use crate::federation::{actor_link, webfinger_url};
use crate::loopback::Loopback;
use crate::text::strip_tags;
use crate::world::ImportState;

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

/// Puts a page on the stand-in for a static web host beside `account_url`, and returns its address.
pub async fn host_page(account_url: &str, html: Vec<u8>) -> Result<String, Error> {
    let address = Url::parse(account_url)
        .and_then(|url| url.join("/_practice/files/index.html"))
        .map_err(|_| Error::NotLoopback)?;
    let upload = Loopback::new()?.request(Method::PUT, address.as_str())?.header(CONTENT_TYPE, "text/html").body(html);
    upload.send().await?.error_for_status()?;
    Ok(address.into())
}

fn callback(response: &Response) -> Result<Url, Error> {
    let location = response.headers().get(LOCATION).and_then(|value| value.to_str().ok());
    location.and_then(|location| Url::parse(location).ok()).ok_or(Error::NoCallback(response.status().as_u16()))
}

/// Clicks through Emissary's `/@me/settings/import`, approving on the old server on the
/// way, and returns once the result is up for review.
pub async fn import_on_emissary(import_page: &str, old_handle: &str) -> Result<(), Error> {
    let page = ImportPage { browser: Loopback::new()?, url: import_page };
    page.press("authenticate", &[("sourceId", old_handle)]).await?;
    let html = page.reach(ImportState::Authorizing).await?;
    match approve(&strip_tags(between(&html, r#"id="approve" href=""#, "\""))).await {
        Ok(callback) => drop(page.browser.get(callback.as_str())?.send().await?),
        Err(Error::NoCallback(_)) => page.press("refused", &[]).await?,
        Err(error) => return Err(error),
    }
    page.reach(ImportState::Authorized).await?;
    page.press("start", &[]).await?;
    page.reach(ImportState::Reviewing).await.map(drop)
}

/// Presses Undo Import on Emissary's `/@me/settings/import`.
pub async fn undo_import_on_emissary(import_page: &str) -> Result<(), Error> {
    ImportPage { browser: Loopback::new()?, url: import_page }.press("undo", &[]).await
}

/// Takes the irreversible step on an old server's page: `finishMigration`, Mastodon's
/// `/settings/migration` or GoToSocial's `/settings/user/migration`.
///
/// It confirms the latest card for that account, or else types the handle where the page has a
/// field for it. Followers are told in the background. An actor's id serves as a handle too.
pub async fn confirm_move(page_url: &str, new_handle: &str) -> Result<(), Error> {
    let browser = Loopback::new()?;
    let page = browser.get(page_url)?.send().await?.error_for_status()?;
    let (base, html) = (page.url().clone(), page.text().await?);
    let new_actor = actor_of(&browser, new_handle).await;
    let forms = || html.split("<form ").skip(1);
    let attribute = |form, name| strip_tags(between(form, &format!("{name}=\""), "\""));
    let card = forms().filter(|form| attribute(form, "data-target") == new_actor).last();
    let form = card.or_else(|| forms().find(|form| form.contains(r#"name="acct""#)));
    let form = form.ok_or_else(|| Error::Move(format!("its page offers no move to {new_handle}")))?;
    let action = base.join(&attribute(form, "action")).map_err(|_| Error::NotLoopback)?;
    let answer = browser.post(action.as_str(), &[("acct", new_handle)])?.send().await?;
    let (status, html) = (answer.status(), answer.text().await?);
    match strip_tags(between(&html, r#"role="alert">"#, "</p>")) {
        _ if status.is_success() => Ok(()),
        problem if problem.is_empty() => Err(Error::Move(format!("it answered {status}"))),
        problem => Err(Error::Move(problem)),
    }
}

/// Falls back on the address itself, which may be an actor's id already.
async fn actor_of(browser: &Loopback, address: &str) -> String {
    let found = async {
        let answer = browser.get(&webfinger_url(address.trim_start_matches('@'))?).ok()?.send().await.ok()?;
        actor_link(&answer.json().await.ok()?).map(str::to_owned)
    };
    found.await.unwrap_or_else(|| address.to_owned())
}

struct ImportPage<'a> {
    browser: Loopback,
    url: &'a str,
}

impl ImportPage<'_> {
    async fn press(&self, button: &str, fields: &[(&str, &str)]) -> Result<(), Error> {
        self.browser.post(&format!("{}-{button}", self.url), fields)?.send().await?.error_for_status()?;
        Ok(())
    }

    /// Waits out any copying, and returns the page if it then shows `wanted`.
    async fn reach(&self, wanted: ImportState) -> Result<String, Error> {
        loop {
            let html = self.browser.get(self.url)?.send().await?.error_for_status()?.text().await?;
            let state = between(&html, r#"id="state">"#, "<");
            if state == wanted.as_str() {
                return Ok(html);
            }
            if state != ImportState::Importing.as_str() {
                let errors = strip_tags(between(&html, r#"id="errors">"#, "</ul>"));
                return Err(Error::Import(format!("its page shows {state} ({errors})")));
            }
            tokio::time::sleep(Duration::from_millis(25)).await;
        }
    }
}

fn between<'a>(html: &'a str, before: &str, after: &str) -> &'a str {
    html.split_once(before).and_then(|(_, rest)| rest.split_once(after)).unwrap_or_default().0
}
