//! Lists, adds and removes an account's settings: blocks, filters, follows, lists and the like.

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::{RemoteId, Setting, SettingKind};
use reqwest::Method;
use serde_json::json;

use super::Api;
use super::entities::{Filter, Identified, Keyword, List, Tag};
use crate::error::if_found;
use crate::http::{Body, Lane};
use crate::{Error, ExistingSetting, Result};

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
        SettingKind::FollowedTag => {
            let tags: Vec<Tag> = api.all(url("v1", "followed_tags", "200")).await?;
            tags.into_iter()
                .map(|tag| existing(Setting::FollowedTag(tag.name.clone()), RemoteId::new(tag.name)))
                .collect()
        }
        SettingKind::List => {
            let lists: Vec<List> = api.get(&["v1", "lists"], &[]).await?;
            let setting = |title| Setting::List { title, replies_policy: None, exclusive: false };
            lists.into_iter().map(|list| existing(setting(list.title), list.id)).collect()
        }
        SettingKind::Alias => api
            .aliases()
            .await?
            .into_iter()
            .map(|actor| ExistingSetting { id: RemoteId::new(&actor), key: actor })
            .collect(),
        SettingKind::Follow | SettingKind::Note | SettingKind::Endorsement | SettingKind::ListMember => Vec::new(),
        SettingKind::FeaturedTag => {
            let tags: Vec<Tag> = api.get(&["v1", "featured_tags"], &[]).await?;
            tags.into_iter().filter_map(|tag| Some(existing(Setting::FeaturedTag(tag.name), tag.id?))).collect()
        }
    })
}

pub(super) async fn add(api: &Api, setting: &Setting) -> Result<RemoteId> {
    let post = |segments: &[&str], body| api.send(api.write(Method::POST, segments, Body::Json(body)));
    let follow =
        |segments: &[&str], body| api.send(api.write(Method::POST, segments, Body::Json(body)).lane(Lane::Follow));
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
        Setting::Follow { account, boosts, notify, languages } => {
            let mut options = json!({ "reblogs": boosts, "notify": notify });
            if !languages.is_empty() {
                options["languages"] = json!(languages);
            }
            follow(&["v1", "accounts", account.as_str(), "follow"], options).await?
        }
        Setting::Note { account, text } => {
            post(&["v1", "accounts", account.as_str(), "note"], json!({ "comment": text })).await?
        }
        Setting::Endorsement(account) => post(&["v1", "accounts", account.as_str(), "pin"], json!({})).await?,
        Setting::FollowedTag(name) => {
            return follow(&["v1", "tags", name, "follow"], json!({}))
                .await?
                .json::<Tag>()
                .map(|tag| RemoteId::new(tag.name));
        }
        Setting::List { title, replies_policy, exclusive } => {
            let replies_policy = replies_policy.as_deref().unwrap_or("list");
            post(
                &["v1", "lists"],
                json!({ "title": title.trim(), "replies_policy": replies_policy, "exclusive": exclusive }),
            )
            .await?
        }
        // One at a time, since one bad id fails a whole batch.
        Setting::ListMember { list, account } => {
            post(&["v1", "lists", list.as_str(), "accounts"], json!({ "account_ids": [account] }))
                .await?
                .json::<serde::de::IgnoredAny>()?;
            return Ok(account.clone());
        }
        Setting::Alias { actor, .. } => return api.add_alias(actor).await.map(|()| RemoteId::new(actor)),
    };
    Ok(response.json::<Identified>()?.id)
}

pub(super) async fn remove(api: &Api, setting: &Setting, id: &RemoteId) -> Result<()> {
    let id = id.as_str();
    let post = |segments: &[&str]| api.write(Method::POST, segments, Body::Empty);
    let delete = |segments: &[&str], body| api.write(Method::DELETE, segments, body);
    let request = match setting {
        Setting::Block(_) => post(&["v1", "accounts", id, "unblock"]),
        Setting::Mute { .. } => post(&["v1", "accounts", id, "unmute"]),
        Setting::Bookmark(_) => post(&["v1", "statuses", id, "unbookmark"]),
        Setting::DomainBlock(_) => delete(&["v1", "domain_blocks"], Body::form([("domain", id)])),
        Setting::Filter(_) => delete(&["v2", "filters", id], Body::Empty),
        Setting::FeaturedTag(_) => delete(&["v1", "featured_tags", id], Body::Empty),
        Setting::Follow { .. } => post(&["v1", "accounts", id, "unfollow"]),
        Setting::Note { .. } => {
            api.write(Method::POST, &["v1", "accounts", id, "note"], Body::Json(json!({ "comment": "" })))
        }
        Setting::Endorsement(_) => post(&["v1", "accounts", id, "unpin"]),
        Setting::FollowedTag(_) => post(&["v1", "tags", id, "unfollow"]),
        Setting::List { .. } => delete(&["v1", "lists", id], Body::Empty),
        Setting::ListMember { list, .. } => {
            delete(&["v1", "lists", list.as_str(), "accounts"], Body::Json(json!({ "account_ids": [id] })))
        }
        Setting::Alias { actor, others } => return api.remove_alias(actor, others).await,
    };
    if_found(api.send(request).await.and_then(|response| response.json::<serde::de::IgnoredAny>())).map(drop)
}

pub(super) async fn trim_filter(api: &Api, id: &RemoteId, sent: &rehome_model::Filter) -> Result<bool> {
    let fetch = async || if_found(api.get::<Filter>(&["v2", "filters", id.as_str()], &[]).await);
    let Some(filter) = fetch().await? else { return Ok(false) };
    let was_sent = |found: &Keyword| sent.keywords.iter().any(|it| it.keyword.trim() == found.rule.keyword.trim());
    let (ours, added): (Vec<_>, Vec<_>) = filter.keywords.into_iter().partition(was_sent);
    if added.is_empty() && filter.statuses.is_empty() {
        return Ok(false);
    }
    for keyword in ours.into_iter().filter_map(|keyword| keyword.id) {
        let request = api.write(Method::DELETE, &["v2", "filters", "keywords", keyword.as_str()], Body::Empty);
        if_found(api.send(request).await.and_then(|response| response.json::<serde::de::IgnoredAny>()))?;
    }
    if fetch().await?.is_some_and(|filter| filter.keywords.iter().any(was_sent)) {
        let cause = phrase!("a deleted keyword is still there").to_owned();
        return Err(Error::Interrupted { host: api.server().host(), cause });
    }
    Ok(true)
}
