//! Lists, adds and removes blocks, mutes, domain blocks, bookmarks, filters and featured tags.

use jiff::Timestamp;
use rehome_model::{RemoteId, Setting, SettingKind};
use reqwest::Method;
use serde_json::json;

use super::Api;
use super::entities::{Filter, Identified, Tag};
use crate::error::if_found;
use crate::http::Body;
use crate::{ExistingSetting, Result};

pub(super) async fn list(api: &Api, kind: SettingKind) -> Result<Vec<ExistingSetting>> {
    let url = |version, name, limit| api.url(&[version, name], &[("limit", limit)]);
    let existing = |setting: Setting, id| ExistingSetting { key: setting.key(), id };
    let by_id =
        |entries: Vec<Identified>| entries.into_iter().map(|it| ExistingSetting { key: it.id.to_string(), id: it.id });
    Ok(match kind {
        SettingKind::Block => by_id(api.all(url("v1", "blocks", "80")).await?).collect(),
        SettingKind::Mute => by_id(api.all(url("v1", "mutes", "80")).await?).collect(),
        SettingKind::Bookmark => by_id(api.all(url("v1", "bookmarks", "40")).await?).collect(),
        SettingKind::DomainBlock => {
            let domains: Vec<String> = api.all(url("v1", "domain_blocks", "200")).await?;
            domains
                .into_iter()
                .map(|domain| existing(Setting::DomainBlock(domain.clone()), RemoteId::new(domain)))
                .collect()
        }
        SettingKind::Filter => {
            let filters: Vec<Filter> = api.get(&["v2", "filters"], &[]).await?;
            filters
                .into_iter()
                .map(|it| (it.id.clone(), it))
                .map(|(id, it)| existing(Setting::Filter(it.into_filter()), id))
                .collect()
        }
        SettingKind::FeaturedTag => {
            let tags: Vec<Tag> = api.get(&["v1", "featured_tags"], &[]).await?;
            tags.into_iter().filter_map(|tag| Some(existing(Setting::FeaturedTag(tag.name), tag.id?))).collect()
        }
    })
}

pub(super) async fn add(api: &Api, setting: &Setting) -> Result<RemoteId> {
    let post = |segments: &[&str], body| api.send(api.write(Method::POST, segments, Body::Json(body)));
    // Zero would mean "for ever".
    let seconds_left = setting.expires().map(|at| at.duration_since(Timestamp::now()).as_secs().max(1));
    let response = match setting {
        Setting::Block(account) => post(&["v1", "accounts", account.as_str(), "block"], json!({})).await?,
        Setting::Mute { account, notifications, .. } => {
            let options = json!({ "notifications": notifications, "duration": seconds_left.unwrap_or(0) });
            post(&["v1", "accounts", account.as_str(), "mute"], options).await?
        }
        Setting::Bookmark(status) => post(&["v1", "statuses", status.as_str(), "bookmark"], json!({})).await?,
        Setting::DomainBlock(domain) => {
            post(&["v1", "domain_blocks"], json!({ "domain": domain })).await?.json::<serde::de::IgnoredAny>()?;
            return Ok(RemoteId::new(domain));
        }
        Setting::Filter(filter) => {
            let body = json!({
                "title": filter.title,
                "context": filter.contexts,
                "filter_action": filter.action,
                "expires_in": seconds_left,
                "keywords_attributes": filter.keywords,
            });
            post(&["v2", "filters"], body).await?
        }
        Setting::FeaturedTag(name) => post(&["v1", "featured_tags"], json!({ "name": name })).await?,
    };
    Ok(response.json::<Identified>()?.id)
}

pub(super) async fn remove(api: &Api, kind: SettingKind, id: &RemoteId) -> Result<()> {
    let id = id.as_str();
    let request = match kind {
        SettingKind::Block => api.write(Method::POST, &["v1", "accounts", id, "unblock"], Body::Empty),
        SettingKind::Mute => api.write(Method::POST, &["v1", "accounts", id, "unmute"], Body::Empty),
        SettingKind::Bookmark => api.write(Method::POST, &["v1", "statuses", id, "unbookmark"], Body::Empty),
        SettingKind::DomainBlock => api.write(Method::DELETE, &["v1", "domain_blocks"], Body::form([("domain", id)])),
        SettingKind::Filter => api.write(Method::DELETE, &["v2", "filters", id], Body::Empty),
        SettingKind::FeaturedTag => api.write(Method::DELETE, &["v1", "featured_tags", id], Body::Empty),
    };
    if_found(api.send(request).await.and_then(|response| response.json::<serde::de::IgnoredAny>())).map(drop)
}
