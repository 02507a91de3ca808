//! Items: the units that a source yields, the vault keeps and the report accounts for.

use crate::{AccountRef, Attachment, Handle, Post, Profile, SourceId, limits, named_enum, text};
use jiff::Timestamp;
use rehome_messages::phrase;
use serde::{Deserialize, Serialize};

named_enum! {
    /// The collection that an item belongs to. Vaults store its place in this list: add at the end.
    #[allow(missing_docs)]
    pub enum Kind {
        Profile = "profile",
        Post = "post",
        Boost = "boost",
        Favourite = "favourite",
        Bookmark = "bookmark",
        Follow = "follow",
        Follower = "follower",
        Block = "block",
        Mute = "mute",
        DomainBlock = "domain_block",
        List = "list",
        Filter = "filter",
        Tag = "tag",
        Other = "other",
    }
}

named_enum! {
    /// What has become of an item. Every item has exactly one.
    pub enum Outcome {
        /// Still to be copied.
        Pending = "pending",
        /// Copied as it was.
        Copied = "copied",
        /// Copied, with notes on what differs.
        Changed = "changed",
        /// The destination already had it.
        Present = "present",
        /// In the vault only.
        Kept = "kept",
        /// Went wrong, and can be retried.
        Failed = "failed",
        /// Copied, then removed by Cancel.
        Undone = "undone",
    }
}

/// One thing read from a source.
#[derive(Debug, Clone, PartialEq)]
pub struct Item {
    /// Unique among the items of its kind.
    pub source_id: SourceId,
    /// Its parsed form.
    pub record: Record,
    /// The JSON as received, less any secrets.
    pub raw: String,
}

impl Item {
    /// Pairs a record with its origin. One past the limits on size or nesting becomes an
    /// unreadable record, so that it is reported and the rest of the source is still read.
    pub fn new(source_id: SourceId, record: Record, raw: String) -> Self {
        let kind = record.kind();
        if raw.len() as u64 > limits::RECORD_BYTES {
            let reason = phrase!("it is larger than the limit of 4 MiB for one record");
            return Self::unreadable(kind, source_id, reason, String::new());
        }
        if limits::json_is_nested_too_deeply(&raw) {
            return Self::unreadable(kind, source_id, phrase!("it is nested deeper than the limit of 128 levels"), raw);
        }
        if matches!(&record, Record::Post(post) if text::is_nested_too_deeply(&post.html)) {
            let reason = phrase!(
                "its text is nested deeper than the limit of 128 levels, or has more than 20,000 tags or attributes"
            );
            return Self::unreadable(kind, source_id, reason, raw);
        }
        Self { source_id, record, raw }
    }

    /// The owner's profile.
    pub fn profile(owner: &Handle, profile: Profile, raw: String) -> Self {
        Self::new(SourceId::new(owner.to_string()), Record::Profile(Box::new(profile)), raw)
    }

    /// A record whose JSON is not of the expected form. It goes by its own id if it has one, and
    /// otherwise by its hash, so that reading the source again finds the same item.
    pub fn malformed(kind: Kind, error: &serde_json::Error, raw: String) -> Self {
        let json: serde_json::Value = serde_json::from_str(&raw).unwrap_or_default();
        let own_id = ["/uri", "/object/id", "/id"].iter().find_map(|path| json.pointer(path)?.as_str());
        let id = own_id.map_or_else(|| SourceId::of_content(&raw), SourceId::new);
        let reason = text::shorten(&error.to_string(), 200);
        Self::new(id, Record::Unreadable { kind, reason }, raw)
    }

    /// A record that could not be understood. `reason` completes "It could not be read: …".
    pub fn unreadable(kind: Kind, source_id: SourceId, reason: impl Into<String>, raw: String) -> Self {
        Self { source_id, record: Record::Unreadable { kind, reason: reason.into() }, raw }
    }
}

/// An item's parsed form.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", content = "value", rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Record {
    Profile(Box<Profile>),
    Post(Box<Post>),
    Boost(PostRef),
    Favourite(PostRef),
    Bookmark(PostRef),
    Follow(Follow),
    Follower(AccountRef),
    Block(AccountRef),
    Mute(Mute),
    DomainBlock(String),
    List(List),
    Filter(Filter),
    Tag(Tag),
    /// Something well formed that Rehome has no use for; the text says what it is.
    Other(String),
    /// A post in the person's files that is not theirs, or is not known to be. It is only ever kept.
    OthersPost {
        /// Who wrote it, in words for people.
        author: Option<String>,
        /// Whether the person is known, and is somebody else.
        is_certain: bool,
    },
    /// Something that should have been an item of `kind`.
    Unreadable {
        kind: Kind,
        reason: String,
    },
    /// Stands for the rest of a collection of `kind` that the source failed to give, so that the
    /// gap is a problem to retry or skip like any other.
    Unread {
        kind: Kind,
        reason: String,
    },
}

impl Record {
    /// The collection that it belongs to.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Profile(_) => Kind::Profile,
            Self::Post(_) => Kind::Post,
            Self::Boost(_) => Kind::Boost,
            Self::Favourite(_) => Kind::Favourite,
            Self::Bookmark(_) => Kind::Bookmark,
            Self::Follow(_) => Kind::Follow,
            Self::Follower(_) => Kind::Follower,
            Self::Block(_) => Kind::Block,
            Self::Mute(_) => Kind::Mute,
            Self::DomainBlock(_) => Kind::DomainBlock,
            Self::List(_) => Kind::List,
            Self::Filter(_) => Kind::Filter,
            Self::Tag(_) => Kind::Tag,
            Self::Other(_) | Self::OthersPost { .. } | Self::Unread { .. } => Kind::Other,
            Self::Unreadable { kind, .. } => *kind,
        }
    }

    /// The post, if it is one.
    pub fn as_post(&self) -> Option<&Post> {
        match self {
            Self::Post(post) => Some(post),
            _ => None,
        }
    }

    /// Its date, where it has one.
    pub fn published(&self) -> Option<Timestamp> {
        match self {
            Self::Post(post) => Some(post.published),
            Self::Boost(post) | Self::Favourite(post) | Self::Bookmark(post) => post.published,
            _ => None,
        }
    }

    /// Its files, each with its position. A profile's avatar is 0 and its header 1.
    pub fn attachments(&self) -> Vec<(usize, &Attachment)> {
        match self {
            Self::Post(post) => post.attachments.iter().enumerate().collect(),
            Self::Profile(profile) => (0..2).filter_map(|at| Some((at, profile.picture(at)?))).collect(),
            _ => Vec::new(),
        }
    }

    /// The plain text by which a person would recognise it, and search for it.
    pub fn plain_text(&self) -> String {
        let account = |account: &AccountRef| format!("{} @{}", account.name, account.source_id());
        let text = match self {
            Self::Profile(profile) => format!("{}\n{}", profile.name, profile.bio),
            Self::Post(post) => text::Document::of_post(post).plain_text(),
            Self::Boost(post) | Self::Favourite(post) | Self::Bookmark(post) => post.uri.clone(),
            Self::Follow(follow) => account(&follow.account),
            Self::Follower(who) | Self::Block(who) => account(who),
            Self::Mute(mute) => account(&mute.account),
            Self::DomainBlock(text) | Self::Other(text) => text.clone(),
            Self::List(list) => list.title.clone(),
            Self::Filter(filter) => filter.title.clone(),
            Self::Tag(tag) => format!("#{}", tag.name),
            Self::OthersPost { author: Some(author), .. } => format!("A post by {author}"),
            Self::OthersPost { author: None, .. } => "A post that names no author".to_owned(),
            Self::Unreadable { .. } => String::new(),
            Self::Unread { kind: Kind::Other, .. } => "The rest of the other records".to_owned(),
            Self::Unread { kind, .. } => format!("The rest of the {} list", kind.as_str().replace('_', " ")),
        };
        text.trim().to_owned()
    }
}

/// A post that was boosted, favourited or bookmarked.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PostRef {
    /// Its ActivityPub id.
    pub uri: String,
    /// The date of the boost, or otherwise of the post, where the source gives one.
    pub published: Option<Timestamp>,
}

/// An account that the person follows, and how.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Follow {
    /// Who is followed.
    pub account: AccountRef,
    /// Whether their boosts are shown.
    pub boosts: bool,
    /// Whether each of their posts brings a notification.
    pub notify: bool,
    /// The only languages shown; empty for all.
    pub languages: Vec<String>,
    /// The person's private note on them.
    pub note: String,
    /// Whether they are featured on the person's profile.
    pub endorsed: bool,
    /// Where they have moved to, if the source knows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub moved_to: Option<AccountRef>,
}

impl Follow {
    /// A follow with the usual options.
    pub fn of(account: AccountRef) -> Self {
        Self {
            account,
            boosts: true,
            notify: false,
            languages: Vec::new(),
            note: String::new(),
            endorsed: false,
            moved_to: None,
        }
    }
}

/// An account that the person has muted.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mute {
    /// Who is muted.
    pub account: AccountRef,
    /// Whether their notifications are hidden too.
    pub notifications: bool,
    /// When a timed mute ends.
    pub expires: Option<Timestamp>,
}

/// A named group of followed accounts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct List {
    /// Its name.
    pub title: String,
    /// Whose replies it shows, in the Mastodon API's words.
    pub replies_policy: Option<String>,
    /// Whether its members are left out of the home timeline.
    pub exclusive: bool,
    /// Who is on it.
    pub members: Vec<AccountRef>,
}

/// A rule that hides posts by their words.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Filter {
    /// Its name.
    pub title: String,
    /// Where it applies, in the Mastodon API's words.
    pub contexts: Vec<String>,
    /// `warn`, `hide` or `blur`.
    pub action: String,
    /// When a timed filter ends.
    pub expires: Option<Timestamp>,
    /// What it looks for.
    pub keywords: Vec<FilterKeyword>,
    /// How many single posts it also hides. Their ids mean nothing on another server.
    pub single_posts: usize,
}

/// A word or phrase in a filter.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct FilterKeyword {
    /// The word or phrase.
    pub keyword: String,
    /// Whether it must stand alone to match.
    pub whole_word: bool,
}

named_enum! {
    /// What the person does with a hashtag.
    pub enum TagUse {
        /// Shows it on their profile.
        Featured = "featured",
        /// Reads it in their home timeline.
        Followed = "followed",
    }
}

/// A hashtag that the person features or follows.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tag {
    /// The name, without `#`.
    pub name: String,
    /// What they do with it.
    pub usage: TagUse,
}

impl Tag {
    /// One tag may be both featured and followed, so the id holds both name and use.
    pub fn source_id(&self) -> SourceId {
        SourceId::new(format!("{}:{}", self.usage, self.name.to_lowercase()))
    }
}
