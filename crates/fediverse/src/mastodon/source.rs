//! Reads an account. Every request here is a GET.

use std::collections::HashMap;
use std::path::Path;

use async_trait::async_trait;
use rehome_messages::phrase;
use rehome_model::{Follow, Item, Kind, List, Mute, PostRef, Record, RemoteId, SourceId, Tag, TagUse, ascii_host};
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use tokio::sync::OnceCell;

use super::Api;
use super::entities::{self, Account, Identified, Status};
use crate::error::if_found;
use crate::{Batch, Collection, Page, Result, Source};

/// Everything that is read, in order. Followers come early: a Move empties that list.
const COLLECTIONS: [(&str, Kind); 13] = [
    ("profile", Kind::Profile),
    ("followers", Kind::Follower),
    ("following", Kind::Follow),
    ("blocks", Kind::Block),
    ("mutes", Kind::Mute),
    ("domain_blocks", Kind::DomainBlock),
    ("lists", Kind::List),
    ("filters", Kind::Filter),
    ("featured_tags", Kind::Tag),
    ("followed_tags", Kind::Tag),
    ("statuses", Kind::Post),
    ("bookmarks", Kind::Bookmark),
    ("favourites", Kind::Favourite),
];

type RawPage = Page<Box<RawValue>>;

pub(crate) struct MastodonSource {
    api: Api,
    account: RemoteId,
    /// The account, as it was when a counter was first asked for.
    counters: OnceCell<serde_json::Value>,
}

#[async_trait]
impl Source for MastodonSource {
    async fn collections(&self) -> Result<Vec<Collection>> {
        let offered =
            COLLECTIONS.iter().filter(|(_, kind)| *kind != Kind::DomainBlock || self.api.server().has_domain_blocks());
        let also = |kind| if kind == Kind::Post { &[Kind::Boost][..] } else { &[] };
        Ok(offered.map(|&(name, kind)| Collection { also: also(kind), ..Collection::new(name, kind) }).collect())
    }

    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Batch> {
        let (name, kind) = (collection.name.as_str(), collection.kind);
        let host = &self.api.server().handle_host;
        let list = |segments: &[&str], limit| self.api.page(self.api.url(segments, &[("limit", limit)]), cursor);
        let own = ["v1", "accounts", self.account.as_str(), name];
        let person = |record: fn(_) -> Record| {
            move |account: Account| {
                let account = account.reference(host);
                (account.source_id(), record(account))
            }
        };
        let Page { entries, next } = match kind {
            Kind::Profile => Page { entries: vec![self.profile().await?], next: None },
            Kind::Post | Kind::Boost => {
                convert(self.api.own_statuses(&self.account, cursor).await?, kind, |status| self.own_status(status))
            }
            Kind::Bookmark | Kind::Favourite => convert(list(&["v1", name], "40").await?, kind, |status: Status| {
                let record = if kind == Kind::Bookmark { Record::Bookmark } else { Record::Favourite };
                (SourceId::new(&status.uri), record(PostRef { uri: status.uri, published: Some(status.created_at) }))
            }),
            Kind::Follower => convert(list(&own, "80").await?, kind, person(Record::Follower)),
            Kind::Block => convert(list(&["v1", name], "80").await?, kind, person(Record::Block)),
            Kind::Follow => self.with_relationships(list(&own, "80").await?, kind).await?,
            Kind::Mute => self.with_relationships(list(&["v1", name], "80").await?, kind).await?,
            Kind::DomainBlock => convert(list(&["v1", name], "200").await?, kind, |domain: String| {
                let domain = ascii_host(&domain).unwrap_or(domain);
                (SourceId::new(&domain), Record::DomainBlock(domain))
            }),
            Kind::List => self.with_members(list(&["v1", name], "80").await?).await?,
            Kind::Filter => convert(list(&["v2", name], "80").await?, kind, |filter: entities::Filter| {
                (SourceId::new(format!("filter:{}", filter.id)), Record::Filter(filter.into_filter()))
            }),
            Kind::Tag | Kind::Other => convert(list(&["v1", name], "200").await?, kind, |tag: entities::Tag| {
                let tag = Tag {
                    name: tag.name,
                    usage: if name == "featured_tags" { TagUse::Featured } else { TagUse::Followed },
                };
                (tag.source_id(), Record::Tag(tag))
            }),
        };
        Ok(Batch { listed: entries.len() as u64, items: entries, next, ..Batch::default() })
    }

    async fn rough_count(&self, collection: &Collection) -> Result<Option<u64>> {
        let counter = match collection.kind {
            Kind::Post => "statuses_count",
            Kind::Follow => "following_count",
            Kind::Follower => "followers_count",
            _ => return Ok(None),
        };
        let fetch = async || self.api.own_account().await?.1.json::<serde_json::Value>();
        Ok(self.counters.get_or_try_init(fetch).await?[counter].as_u64())
    }

    async fn locate_post(&self, reference: &str) -> Result<Option<String>> {
        let status: Option<Status> = if_found(self.api.get(&["v1", "statuses", reference], &[]).await)?;
        Ok(status.map(|status| status.url.filter(|url| !url.is_empty()).unwrap_or(status.uri)))
    }

    async fn download(&self, url: &str, to: &Path) -> Result<()> {
        // Files are often on another host, and need no token anywhere.
        self.api.session.client.download(url, to).await
    }
}

impl MastodonSource {
    pub fn new(api: Api, account: RemoteId) -> Self {
        Self { api, account, counters: OnceCell::new() }
    }

    async fn profile(&self) -> Result<Item> {
        let (account, response) = self.api.own_account().await?;
        let mut raw: serde_json::Value = response.json()?;
        // Pleroma and Akkoma put a second token, and the email address, in the profile.
        if let Some(extras) = raw.get_mut("pleroma").and_then(serde_json::Value::as_object_mut) {
            extras.retain(|key, _| key != "chat_token" && key != "email");
        }
        Ok(Item::profile(&account.handle, account.profile, raw.to_string()))
    }

    fn own_status(&self, status: Status) -> (SourceId, Record) {
        if let Some(boosted) = status.reblog {
            let post = PostRef { uri: boosted.uri, published: Some(status.created_at) };
            return (SourceId::new(&post.uri), Record::Boost(post));
        }
        let id = SourceId::new(&status.uri);
        if status.account.id != self.account {
            return (
                id,
                Record::Unreadable { kind: Kind::Post, reason: phrase!("it names another author").to_owned() },
            );
        }
        let alias = |id: &RemoteId| self.api.url(&["v1", "statuses", id.as_str()], &[]).into();
        (id, Record::Post(Box::new(status.into_post(alias))))
    }

    /// Follows or mutes, whose options take a second request.
    async fn with_relationships(&self, page: RawPage, kind: Kind) -> Result<Page<Item>> {
        let ids = page.entries.iter().filter_map(|raw| serde_json::from_str::<Identified>(raw.get()).ok());
        let mut relationships = self.api.relationships(&ids.map(|account| account.id).collect::<Vec<_>>()).await?;
        Ok(convert(page, kind, |entity: Account| {
            let options = relationships.remove(&entity.id).unwrap_or_default();
            let account = entity.reference(&self.api.server().handle_host);
            let id = account.source_id();
            if kind == Kind::Mute {
                let notifications = options.muting_notifications.unwrap_or(true);
                return (id, Record::Mute(Mute { account, notifications, expires: entity.mute_expires_at }));
            }
            let follow = Follow {
                account,
                boosts: options.showing_reblogs.unwrap_or(true),
                notify: options.notifying.unwrap_or_default(),
                languages: options.languages.unwrap_or_default(),
                note: options.note.unwrap_or_default(),
                endorsed: options.endorsed.unwrap_or_default(),
                moved_to: entity.moved.map(|moved| moved.reference(&self.api.server().handle_host)),
            };
            (id, Record::Follow(follow))
        }))
    }

    async fn with_members(&self, page: RawPage) -> Result<Page<Item>> {
        let mut members = HashMap::new();
        for list in page.entries.iter().filter_map(|raw| serde_json::from_str::<Identified>(raw.get()).ok()) {
            let url = self.api.url(&["v1", "lists", list.id.as_str(), "accounts"], &[("limit", "80")]);
            members.insert(list.id, self.api.all::<Account>(url).await?);
        }
        Ok(convert(page, Kind::List, |list: entities::List| {
            let accounts = members.remove(&list.id).unwrap_or_default();
            let record = List {
                title: list.title,
                replies_policy: list.replies_policy,
                exclusive: list.exclusive.unwrap_or_default(),
                members: accounts.iter().map(|account| account.reference(&self.api.server().handle_host)).collect(),
            };
            (SourceId::new(format!("list:{}", list.id)), Record::List(record))
        }))
    }
}

/// Reads each record by itself, so that a broken one costs only itself.
fn convert<T: DeserializeOwned>(
    page: RawPage,
    kind: Kind,
    mut read: impl FnMut(T) -> (SourceId, Record),
) -> Page<Item> {
    let item = |raw: Box<RawValue>| match serde_json::from_str(raw.get()) {
        Ok(entity) => {
            let (id, record) = read(entity);
            Item::new(id, record, raw.get().to_owned())
        }
        Err(error) => Item::malformed(kind, &error, raw.get().to_owned()),
    };
    Page { entries: page.entries.into_iter().map(item).collect(), next: page.next }
}
