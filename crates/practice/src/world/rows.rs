//! What a server stores.
//!
//! A field such as `pinned: Option<Id>` holds the internal cursor that was made
//! when the mark was set. Listings sort and page by it, as real servers do by
//! the id of a join table's row.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Id, StoredFile, Withheld};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Visibility {
    #[default]
    Public,
    Unlisted,
    /// Followers only.
    Private,
    Direct,
}

impl Visibility {
    pub(crate) fn parse(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

    /// Whether someone who is not signed in may read the post.
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Public | Self::Unlisted)
    }
}

/// The one account that can sign in.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Owner {
    pub id: Id,
    pub username: String,
    pub created_at: Timestamp,
    pub display_name: String,
    pub note: String,
    pub fields: Vec<(String, String)>,
    pub avatar: Option<Id>,
    pub header: Option<Id>,
    pub locked: bool,
    pub bot: bool,
    pub discoverable: bool,
    pub indexable: bool,
    pub privacy: Visibility,
    pub sensitive: bool,
    pub language: String,
    /// As reported, which on GoToSocial is not always the truth.
    pub statuses_count: usize,
    pub last_status_at: Option<Timestamp>,
    /// The actor ids of the accounts that may move here.
    #[serde(default)]
    pub aliases: Vec<String>,
}

/// Anyone else, with their relationship to the owner.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Person {
    pub id: Id,
    pub username: String,
    /// `None` for an account on this server.
    pub domain: Option<String>,
    pub display_name: String,
    pub locked: bool,
    /// Whether this server has met them. Others are found only by resolving.
    pub known: bool,
    /// The owner's follow of this person.
    pub followed: Option<Follow>,
    /// This person's follow of the owner.
    pub follower: Option<Follow>,
    pub blocked: Option<Id>,
    pub muted: Option<Mute>,
    pub endorsed: Option<Id>,
    pub note: String,
    pub moved_to: Option<Id>,
    /// Their server is gone, so they cannot be resolved and never answer.
    pub unreachable: bool,
    /// `None` in the directory, whose addresses follow from the handle.
    pub addresses: Option<Addresses>,
    /// The actors on other servers whom this local account follows.
    pub follows_elsewhere: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Addresses {
    pub actor: String,
    pub page: String,
}

impl Person {
    /// The handle as this server writes it: local accounts have no domain.
    pub fn acct(&self) -> String {
        match &self.domain {
            Some(domain) => format!("{}@{domain}", self.username),
            None => self.username.clone(),
        }
    }

    pub fn accepted_follow(&self) -> Option<&Follow> {
        self.followed.as_ref().filter(|follow| follow.accepted)
    }

    pub fn accepted_follower(&self) -> Option<&Follow> {
        self.follower.as_ref().filter(|follow| follow.accepted)
    }

    pub fn waiting_follower(&self) -> Option<&Follow> {
        self.follower.as_ref().filter(|follow| !follow.accepted)
    }

    pub fn active_mute(&self) -> Option<&Mute> {
        self.muted.as_ref().filter(|mute| mute.expires_at.is_none_or(|end| end > Timestamp::now()))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Follow {
    pub cursor: Id,
    pub accepted: bool,
    pub reblogs: bool,
    pub notify: bool,
    pub languages: Vec<String>,
}

impl Follow {
    pub fn new(cursor: Id, accepted: bool) -> Self {
        Self { cursor, accepted, reblogs: true, notify: false, languages: Vec::new() }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mute {
    pub cursor: Id,
    pub notifications: bool,
    pub expires_at: Option<Timestamp>,
}

/// A post or a boost, by the owner or by someone in the directory.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Post {
    pub id: Id,
    pub author: Id,
    pub uri: String,
    pub url: String,
    /// False for a remote post that this server has yet to fetch.
    pub known: bool,
    pub created_at: Timestamp,
    pub edited_at: Option<Timestamp>,
    pub visibility: Visibility,
    pub local_only: bool,
    pub withheld: Option<Withheld>,
    /// Only an article has one.
    pub title: String,
    pub language: String,
    pub sensitive: bool,
    pub markdown: bool,
    /// The text and the warning as they were typed.
    pub source: String,
    pub warning_source: String,
    /// The text and the warning as they are shown.
    pub html: String,
    pub warning: String,
    pub mentions: Vec<Id>,
    pub tags: Vec<String>,
    pub media: Vec<Id>,
    pub poll: Option<Poll>,
    pub parent: Option<Id>,
    pub parent_author: Option<Id>,
    /// What a copied reply still points at: its parent's id on an earlier server.
    pub parent_uri: Option<String>,
    /// Newest first.
    pub previously: Vec<Breadcrumb>,
    pub replies: usize,
    pub boost_of: Option<Id>,
    pub quote_of: Option<Id>,
    pub application: Option<String>,
    pub pinned: Option<Id>,
    pub bookmarked: Option<Id>,
    pub favourited: Option<Id>,
    /// The id of the owner's boost of this post.
    pub boosted: Option<Id>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Poll {
    /// Each choice with its votes.
    pub options: Vec<(String, u32)>,
    pub multiple: bool,
    pub expires_at: Timestamp,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Media {
    pub id: Id,
    pub file: StoredFile,
    pub description: Option<String>,
    pub focus: Option<(f64, f64)>,
    /// Whether a post or the profile uses it.
    pub attached: bool,
    /// Mastodon is still transcoding it.
    pub processing: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct List {
    pub title: String,
    pub replies_policy: String,
    pub exclusive: bool,
    pub members: Vec<Id>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Filter {
    pub title: String,
    pub context: Vec<String>,
    pub action: String,
    pub expires_at: Option<Timestamp>,
    pub keywords: Vec<Keyword>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Keyword {
    pub keyword: String,
    pub whole_word: bool,
}

/// Where a post lived before it was copied here.
#[derive(Clone, Serialize, Deserialize)]
pub struct Breadcrumb {
    pub actor: Option<String>,
    pub id: String,
}

/// Something that the owner did, of which only the outbox keeps a trace.
#[derive(Clone, Serialize, Deserialize)]
pub enum Episode {
    /// Stored under the post's id, like `Purged`.
    Deleted(Box<Post>),
    /// Deleted, and erased even from the activity that created it.
    Purged(Box<Post>),
    Unliked(Id),
    Unboosted(Id),
    Unfollowed(Id),
    Unblocked(Id),
    Reported(Id),
}

/// A file on the stand-in for a static web host, stored under its name.
#[derive(Clone, Serialize, Deserialize)]
pub struct HostedFile {
    pub content_type: String,
    pub body: Vec<u8>,
}
