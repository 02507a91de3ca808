//! Writes to an account, and reads it back.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use async_trait::async_trait;
use jiff::{SignedDuration, Timestamp};
use rehome_messages::phrase;
use rehome_model::text::web_url;
use rehome_model::{
    AccountRef, Capabilities, Draft, Filter, Posting, Profile, ProfileField, ProfileSetting, RemoteFile, RemoteId,
    RemotePost, Setting, SettingKind,
};
use reqwest::{Method, StatusCode};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;
use url::Url;

use super::entities::{Account, Identified, Status, or_default, visibility_name};
use super::statuses::RawStatus;
use super::{Api, Instance, settings};
use crate::error::if_found;
use crate::http::{Body, Lane, Request};
use crate::{
    Connections, Destination, Dialect, Error, ExistingSetting, FoundAccount, Page, Relationship, Result, Upload,
};

/// With pauses that grow to ten seconds, about a quarter of an hour for a video to be processed.
const PROCESSING_CHECKS: u32 = 100;

pub(crate) struct MastodonDestination {
    api: Api,
    account: RemoteId,
    /// Where each file of the posts that were shown is. No request finds that by a file's id.
    file_urls: Mutex<HashMap<RemoteId, Option<String>>>,
}

#[derive(Deserialize)]
struct SearchResults {
    #[serde(default, deserialize_with = "or_default")]
    accounts: Vec<Account>,
    #[serde(default, deserialize_with = "or_default")]
    statuses: Vec<Status>,
}

#[async_trait]
impl Destination for MastodonDestination {
    async fn capabilities(&self) -> Result<Capabilities> {
        let [newer, older] = Instance::PATHS;
        let ask = |path| self.api.send(Request::get(self.api.server().url(path)));
        let response = match if_found(self.api.session.believing_repeated_refusal(|| ask(newer)).await)? {
            Some(response) => response,
            None => ask(older).await?,
        };
        let requests = response.header("x-ratelimit-limit").and_then(|limit| limit.parse().ok());
        let (server, now) = (self.api.server(), Timestamp::now());
        let clock_lead =
            self.api.session.client.time_at(&server.host()).map_or(0, |there| there.duration_since(now).as_secs());
        Ok(response.json::<Instance>()?.capabilities(server, requests, clock_lead))
    }

    async fn connections(&self) -> Result<Connections> {
        let handles = |accounts: Vec<FoundAccount>| accounts.into_iter().filter_map(|account| account.handle).collect();
        let following = self.api.accounts(&["v1", "accounts", self.account.as_str(), "following"]).await?;
        Ok(Connections { followers: handles(self.followers().await?), following: handles(following) })
    }

    async fn find_account(&self, wanted: &AccountRef) -> Result<Option<FoundAccount>> {
        let handle_of = |account: &Account| account.handle(&self.api.server().handle_host);
        let mut found = None;
        if let Some(handle) = &wanted.handle {
            let accounts = self.search(&format!("@{handle}"), "accounts").await?.accounts;
            found = accounts.into_iter().find(|account| handle_of(account).as_ref() == Some(handle));
        }
        // A handle made from an actor id is wrong where handles have a domain of their own.
        if let Some(url) = web_url(&wanted.url).filter(|_| found.is_none()) {
            found = account_at(&url, self.search(&wanted.url, "accounts").await?.accounts);
        }
        Ok(found.map(|account| self.api.found(account)))
    }

    async fn account(&self, id: &RemoteId) -> Result<Option<FoundAccount>> {
        Ok(if_found(self.api.get(&["v1", "accounts", id.as_str()], &[]).await)?.map(|account| self.api.found(account)))
    }

    async fn relationships(&self, accounts: &[RemoteId]) -> Result<HashMap<RemoteId, Relationship>> {
        let found = self.api.relationships(accounts).await?;
        Ok(found.into_iter().map(|(id, relationship)| (id, relationship.into())).collect())
    }

    async fn members(&self, list: &RemoteId) -> Result<Vec<RemoteId>> {
        let members = if_found(self.api.accounts(&["v1", "lists", list.as_str(), "accounts"]).await)?;
        Ok(members.into_iter().flatten().map(|account| account.id).collect())
    }

    async fn followers(&self) -> Result<Vec<FoundAccount>> {
        self.api.accounts(&["v1", "accounts", self.account.as_str(), "followers"]).await
    }

    async fn follow_requests(&self) -> Result<Vec<FoundAccount>> {
        self.api.accounts(&["v1", "follow_requests"]).await
    }

    async fn accept_request(&self, account: &RemoteId) -> Result<()> {
        let request =
            self.api.write(Method::POST, &["v1", "follow_requests", account.as_str(), "authorize"], Body::Empty);
        if_found(self.api.send(request).await.and_then(|response| response.json::<IgnoredAny>())).map(drop)
    }

    async fn find_post(&self, uri: &str) -> Result<Option<RemoteId>> {
        let is_exact = |found: &Status| found.uri == uri || found.url.as_deref() == Some(uri);
        Ok(self.search(uri, "statuses").await?.statuses.into_iter().find(is_exact).map(|status| status.id))
    }

    async fn settings(&self, kind: SettingKind) -> Result<Vec<ExistingSetting>> {
        settings::list(&self.api, kind).await
    }

    async fn add(&self, setting: &Setting) -> Result<RemoteId> {
        settings::add(&self.api, setting).await
    }

    async fn remove(&self, setting: &Setting, id: &RemoteId) -> Result<()> {
        settings::remove(&self.api, setting, id).await
    }

    async fn trim_filter(&self, filter: &RemoteId, sent: &Filter) -> Result<bool> {
        settings::trim_filter(&self.api, filter, sent).await
    }

    async fn is_empty_file(&self, file: &RemoteFile) -> Result<bool> {
        let url = self.file_urls().get(&file.id).cloned();
        match url {
            Some(Some(url)) => Ok(if_found(self.api.session.client.is_empty_file(&url).await)?.unwrap_or(true)),
            Some(None) => Ok(true),
            None => Ok(false),
        }
    }

    async fn upload(&self, file: &Upload) -> Result<RemoteId> {
        let mut fields = vec![("description".to_owned(), file.description.clone())];
        let focus = file.focus.map(|focus| format!("{:.2},{:.2}", focus.x.clamp(-1.0, 1.0), focus.y.clamp(-1.0, 1.0)));
        fields.extend(focus.map(|focus| ("focus".to_owned(), focus)));
        let body = Body::File { field: "file", path: file.path.clone(), mime: file.mime.clone(), fields };
        let mut response =
            self.api.send(self.api.write(Method::POST, &["v2", "media"], body).lane(Lane::Upload)).await?;
        let id = response.json::<Identified>()?.id;
        for check in 1..=PROCESSING_CHECKS {
            if ![StatusCode::ACCEPTED, StatusCode::PARTIAL_CONTENT].contains(&response.status) {
                return Ok(id);
            }
            tokio::time::sleep(Duration::from_millis(250 << check.min(6)).min(Duration::from_secs(10))).await;
            response = self.api.send(Request::get(self.api.url(&["v1", "media", id.as_str()], &[]))).await?;
        }
        Err(Error::Interrupted {
            host: self.api.server().host(),
            cause: phrase!("it never finished processing a file").to_owned(),
        })
    }

    async fn publish(&self, draft: &Draft, parent: Option<&RemoteId>, uploads: &[RemoteId]) -> Result<RemotePost> {
        let server = self.api.server();
        // Any other server would drop the date, and send the post to every follower.
        if draft.published.is_some() && server.posting() != Some(Posting::Backdated) {
            return Err(Error::BackdatingOff { host: server.host() });
        }
        // It would be scheduled, and go out to every follower later, beyond Cancel's reach.
        let now_there = self.api.session.client.time_at(&server.host()).unwrap_or_else(Timestamp::now);
        if draft.published.is_some_and(|date| date.duration_since(now_there) > SignedDuration::from_mins(1)) {
            let message = phrase!("the post's date is still in the future there").to_owned();
            return Err(Error::Refused { host: server.host(), status: 422, message });
        }
        let dialect_fields = match server.dialect {
            Dialect::GoToSocial => ("content_type", json!("text/markdown")),
            // A second guard: Mastodon refuses the post if it would mention anyone.
            Dialect::Mastodon => ("allowed_mentions", json!([])),
            _ => ("content_type", json!("text/plain")),
        };
        let fields = [
            ("status", json!(draft.text)),
            ("spoiler_text", json!(draft.warning_text)),
            ("visibility", json!(visibility_name(draft.visibility))),
            ("sensitive", json!(draft.sensitive)),
            ("language", json!(draft.language)),
            ("in_reply_to_id", json!(parent)),
            ("media_ids", json!(uploads)),
            ("scheduled_at", json!(draft.published.map(|date| format!("{date:.3}")))),
            dialect_fields,
        ];
        let body = fields.into_iter().filter(|(_, value)| !value.is_null()).collect();
        let response =
            self.api.send(self.api.write(Method::POST, &["v1", "statuses"], Body::Json(body)).lane(Lane::Post)).await?;
        Ok(self.as_copy(response.json()?))
    }

    async fn pin(&self, post: &RemoteId) -> Result<()> {
        let request = self.api.write(Method::POST, &["v1", "statuses", post.as_str(), "pin"], Body::Empty);
        match self.api.send(request).await {
            // GoToSocial refuses to pin a post twice.
            Err(Error::Refused { .. }) if self.post(post).await?.is_some_and(|post| post.pinned) => Ok(()),
            answer => answer?.json::<Identified>().map(drop),
        }
    }

    async fn delete_post(&self, post: &RemoteId) -> Result<()> {
        let request =
            self.api.write(Method::DELETE, &["v1", "statuses", post.as_str()], Body::Empty).lane(Lane::Delete);
        // A maintenance page can come with a 200, and has deleted nothing.
        if_found(self.api.send(request).await.and_then(|response| response.json::<IgnoredAny>())).map(drop)
    }

    async fn post(&self, post: &RemoteId) -> Result<Option<RemotePost>> {
        Ok(if_found(self.api.get(&["v1", "statuses", post.as_str()], &[]).await)?.map(|status| self.as_copy(status)))
    }

    async fn posts(&self, cursor: Option<&str>) -> Result<Page<RemotePost>> {
        let page = self.api.own_statuses(&self.account, cursor).await?;
        Ok(Page { entries: self.own_posts(&page.entries)?, next: page.next })
    }

    async fn posts_near(&self, date: Option<Timestamp>) -> Result<Vec<RemotePost>> {
        let mut posts = self.own_posts(&self.api.own_statuses_near(&self.account, date).await?)?;
        posts.retain(|post| date.is_none_or(|date| date.as_millisecond() == post.published.as_millisecond()));
        Ok(posts)
    }

    async fn set_profile(&self, setting: &ProfileSetting) -> Result<Profile> {
        let one = |name: &str, value: &dyn ToString| vec![(name.to_owned(), value.to_string())];
        let form = match setting {
            ProfileSetting::Name(name) => one("display_name", name),
            ProfileSetting::Bio(bio) => one("note", bio),
            ProfileSetting::Locked(locked) => one("locked", locked),
            ProfileSetting::Bot(bot) => one("bot", bot),
            ProfileSetting::Discoverable(discoverable) => one("discoverable", discoverable),
            ProfileSetting::Fields(fields) => fields_form(fields),
        };
        self.update_credentials(Body::form(form)).await
    }

    async fn set_picture(&self, position: usize, file: Option<&Upload>) -> Result<Profile> {
        let field = if position == 0 { "avatar" } else { "header" };
        let Some(file) = file else {
            let request = self.api.write(Method::DELETE, &["v1", "profile", field], Body::Empty);
            return Ok(self.api.send(request).await?.json::<Account>()?.profile());
        };
        let fields = vec![(format!("{field}_description"), file.description.clone())];
        self.update_credentials(Body::File { field, path: file.path.clone(), mime: file.mime.clone(), fields }).await
    }
}

impl MastodonDestination {
    pub fn new(api: Api, account: RemoteId) -> Self {
        Self { api, account, file_urls: Mutex::default() }
    }

    fn as_copy(&self, status: Status) -> RemotePost {
        self.file_urls().extend(status.file_urls());
        status.into_copy()
    }

    fn file_urls(&self) -> MutexGuard<'_, HashMap<RemoteId, Option<String>>> {
        self.file_urls.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A post that cannot be read spoils its page: passing over it could hide a copy.
    fn own_posts(&self, raw: &[RawStatus]) -> Result<Vec<RemotePost>> {
        let statuses: serde_json::Result<Vec<Status>> = raw.iter().map(|raw| serde_json::from_str(raw.get())).collect();
        let reason = phrase!("a post is not in the usual form").to_owned();
        let statuses = statuses.map_err(|_| Error::Garbled { host: self.api.server().host(), reason })?;
        Ok(statuses.into_iter().filter(|status| status.reblog.is_none()).map(|status| self.as_copy(status)).collect())
    }

    async fn search(&self, query: &str, kind: &str) -> Result<SearchResults> {
        self.api.get(&["v2", "search"], &[("q", query), ("type", kind), ("resolve", "true")]).await
    }

    async fn update_credentials(&self, body: Body) -> Result<Profile> {
        let request = self.api.write(Method::PATCH, &["v1", "accounts", "update_credentials"], body);
        Ok(self.api.send(request).await?.json::<Account>()?.profile())
    }
}

/// The account at an address, among the results of a search for it. GoToSocial does not show
/// actor ids, but answers an address only with the account that is there (`byURI` in
/// `internal/processing/search/get.go`), so a lone result from that server is the one.
fn account_at(address: &Url, results: Vec<Account>) -> Option<Account> {
    let is_alone = results.len() == 1;
    results.into_iter().find(|account| {
        let page = account.url.as_deref().and_then(web_url);
        match account.uri.as_deref().and_then(web_url) {
            _ if page.as_ref() == Some(address) => true,
            Some(id) => id == *address,
            None => is_alone && page.is_some_and(|page| page.origin() == address.origin()),
        }
    })
}

/// The list replaces all rows. Servers ignore an empty list, and drop an empty row.
fn fields_form(fields: &[ProfileField]) -> Vec<(String, String)> {
    let empty = [ProfileField { name: String::new(), value: String::new() }];
    let rows = if fields.is_empty() { &empty } else { fields };
    let pairs = rows.iter().enumerate().flat_map(|(row, field)| {
        [("name", &field.name), ("value", &field.value)]
            .map(|(key, text)| (format!("fields_attributes[{row}][{key}]"), text.clone()))
    });
    pairs.collect()
}
