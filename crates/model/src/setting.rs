//! Settings: what an account either has or has not, from a block to a follow.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::{Filter, RemoteId, named_enum};

named_enum! {
    /// The sorts of [`Setting`].
    #[allow(missing_docs)]
    pub enum SettingKind {
        Block = "block",
        Mute = "mute",
        DomainBlock = "domain_block",
        Bookmark = "bookmark",
        Filter = "filter",
        FeaturedTag = "featured_tag",
        Follow = "follow",
        Note = "note",
        Endorsement = "endorsement",
        FollowedTag = "followed_tag",
        List = "list",
        ListMember = "list_member",
        Alias = "alias",
    }
}

/// Something that an account either has or has not, and that can be listed, added and removed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "value", rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Setting {
    Block(RemoteId),
    Mute {
        account: RemoteId,
        notifications: bool,
        expires: Option<Timestamp>,
    },
    DomainBlock(String),
    Bookmark(RemoteId),
    Filter(Filter),
    FeaturedTag(String),
    Follow {
        account: RemoteId,
        boosts: bool,
        notify: bool,
        languages: Vec<String>,
    },
    /// A private note on an account.
    Note {
        account: RemoteId,
        text: String,
    },
    Endorsement(RemoteId),
    FollowedTag(String),
    List {
        title: String,
        replies_policy: Option<String>,
        exclusive: bool,
    },
    ListMember {
        list: RemoteId,
        account: RemoteId,
    },
    /// The actor id of an account that may move to this one, and the aliases that were there before.
    Alias {
        actor: String,
        others: Vec<String>,
    },
}

impl Setting {
    /// Its sort.
    pub fn kind(&self) -> SettingKind {
        match self {
            Self::Block(_) => SettingKind::Block,
            Self::Mute { .. } => SettingKind::Mute,
            Self::DomainBlock(_) => SettingKind::DomainBlock,
            Self::Bookmark(_) => SettingKind::Bookmark,
            Self::Filter(_) => SettingKind::Filter,
            Self::FeaturedTag(_) => SettingKind::FeaturedTag,
            Self::Follow { .. } => SettingKind::Follow,
            Self::Note { .. } => SettingKind::Note,
            Self::Endorsement(_) => SettingKind::Endorsement,
            Self::FollowedTag(_) => SettingKind::FollowedTag,
            Self::List { .. } => SettingKind::List,
            Self::ListMember { .. } => SettingKind::ListMember,
            Self::Alias { .. } => SettingKind::Alias,
        }
    }

    /// Two settings of one sort are the same thing when their keys are equal.
    pub fn key(&self) -> String {
        match self {
            Self::Block(id) | Self::Mute { account: id, .. } | Self::Bookmark(id) => id.to_string(),
            Self::DomainBlock(domain) => crate::ascii_host(domain).unwrap_or_else(|| domain.clone()),
            Self::FeaturedTag(name) | Self::FollowedTag(name) => name.to_lowercase(),
            Self::Follow { account, .. } | Self::Note { account, .. } | Self::Endorsement(account) => {
                account.to_string()
            }
            Self::List { title, .. } => title.trim().to_owned(),
            Self::ListMember { list, account } => format!("{list} {account}"),
            Self::Alias { actor, .. } => actor.clone(),
            Self::Filter(filter) => {
                // Mastodon allows two filters with one title.
                let mut keywords: Vec<&str> = filter.keywords.iter().map(|it| it.keyword.trim()).collect();
                keywords.sort_unstable();
                let mut contexts = filter.contexts.clone();
                contexts.sort_unstable();
                contexts.dedup();
                format!("{}\n{}\n{}", filter.title.trim(), contexts.join(" "), keywords.join("\n"))
            }
        }
    }

    /// When it ends by itself, if it does.
    pub fn expires(&self) -> Option<Timestamp> {
        match self {
            Self::Mute { expires, .. } => *expires,
            Self::Filter(filter) => filter.expires,
            _ => None,
        }
    }
}
