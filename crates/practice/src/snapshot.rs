//! The owner's account as plain data.
//!
//! A snapshot holds only what the person could see, and no counters or cursors,
//! so one taken before a move equals one taken after a perfect cancel.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::emissary::snapshot::{self as emissary, RuleSnapshot};
use crate::text;
use crate::world::{Filter, Id, Person, Post, Visibility, Withheld, World};

/// People are named `user@host`; other people's posts by their ActivityPub id.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub profile: ProfileSnapshot,
    /// Oldest first, without boosts.
    pub posts: Vec<PostSnapshot>,
    /// The text of posts that were scheduled for the future.
    pub scheduled: Vec<String>,
    /// Post ids, the latest pin first, as the profile shows them.
    pub pins: Vec<String>,
    /// ActivityPub ids, like `favourites` and `bookmarks`, the latest first.
    pub boosts: Vec<String>,
    pub favourites: Vec<String>,
    pub bookmarks: Vec<String>,
    pub follows: Vec<FollowSnapshot>,
    pub followers: Vec<String>,
    pub follow_requests: Vec<String>,
    pub blocks: Vec<String>,
    pub mutes: Vec<MuteSnapshot>,
    /// Private notes, as pairs of account and note.
    pub notes: Vec<(String, String)>,
    pub endorsements: Vec<String>,
    pub domain_blocks: Vec<String>,
    pub lists: Vec<ListSnapshot>,
    pub filters: Vec<Filter>,
    pub featured_tags: Vec<String>,
    pub followed_tags: Vec<String>,
    /// The RSS feeds that are followed. Only Emissary has them, like `rules`.
    pub feeds: Vec<String>,
    pub rules: Vec<RuleSnapshot>,
    /// The actor ids that the actor lists in `alsoKnownAs`.
    pub aliases: Vec<String>,
    /// The id of the actor that the account has moved to.
    pub moved_to: Option<String>,
    /// Whether moving deleted what the account held, as it does on LOLA and Emissary.
    pub is_erased: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProfileSnapshot {
    pub id: String,
    pub handle: String,
    pub display_name: String,
    /// As typed, like the fields.
    pub note: String,
    pub fields: Vec<(String, String)>,
    /// `None` while the default picture shows.
    pub avatar: Option<MediaSnapshot>,
    pub header: Option<MediaSnapshot>,
    pub locked: bool,
    pub bot: bool,
    pub discoverable: bool,
    pub indexable: bool,
    pub default_visibility: Visibility,
    pub default_sensitive: bool,
    pub default_language: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PostSnapshot {
    pub id: String,
    pub uri: String,
    pub url: String,
    pub created_at: Timestamp,
    pub visibility: Visibility,
    pub local_only: bool,
    pub withheld: Option<Withheld>,
    /// Empty but for an article.
    pub title: String,
    /// The id, on this server, of the post that this one answers.
    pub parent: Option<String>,
    /// What a reader sees, without markup.
    pub text: String,
    pub html: String,
    /// What was sent.
    pub source: String,
    pub warning: String,
    pub sensitive: bool,
    pub language: String,
    pub mentions: Vec<String>,
    pub tags: Vec<String>,
    pub media: Vec<MediaSnapshot>,
    /// Each choice with its votes; empty without a poll.
    pub poll: Vec<(String, u32)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MediaSnapshot {
    pub sha256: String,
    pub mime: String,
    pub dimensions: Option<(u32, u32)>,
    pub description: Option<String>,
    pub focus: Option<(f64, f64)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FollowSnapshot {
    pub account: String,
    pub accepted: bool,
    pub reblogs: bool,
    pub notify: bool,
    pub languages: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MuteSnapshot {
    pub account: String,
    pub notifications: bool,
    pub expires_at: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ListSnapshot {
    pub title: String,
    pub replies_policy: String,
    pub exclusive: bool,
    pub members: Vec<String>,
}

impl Snapshot {
    pub(crate) fn of(world: &World) -> Self {
        let people = || world.people.values();
        let handle = |person: &Person| world.handle_of(&person.id);
        let handles = |wanted: fn(&Person) -> bool| people().filter(|person| wanted(person)).map(handle).collect();
        let uris = |mark| marked(world, mark).map(|post| post.uri.clone()).collect();
        let own_posts = world.posts.values().filter(|post| post.author == world.owner.id && post.boost_of.is_none());
        let follows = people().filter_map(|person| {
            person.followed.as_ref().map(|follow| FollowSnapshot {
                account: handle(person),
                accepted: follow.accepted,
                reblogs: follow.reblogs,
                notify: follow.notify,
                languages: follow.languages.clone(),
            })
        });
        let mutes = people().filter_map(|person| {
            person.active_mute().map(|mute| MuteSnapshot {
                account: handle(person),
                notifications: mute.notifications,
                expires_at: mute.expires_at,
            })
        });
        let notes = people().filter(|person| !person.note.is_empty());
        let lists = world.lists.values().map(|list| ListSnapshot {
            title: list.title.clone(),
            replies_policy: list.replies_policy.clone(),
            exclusive: list.exclusive,
            members: list.members.iter().map(|id| world.handle_of(id)).collect(),
        });
        let mut snapshot = Self {
            profile: ProfileSnapshot::of(world),
            posts: own_posts.map(|post| PostSnapshot::of(world, post)).collect(),
            scheduled: world.scheduled.values().cloned().collect(),
            pins: marked(world, |post| &post.pinned).map(|post| post.id.to_string()).collect(),
            boosts: uris(|post| &post.boosted),
            favourites: uris(|post| &post.favourited),
            bookmarks: uris(|post| &post.bookmarked),
            follows: follows.collect(),
            followers: handles(|person| person.accepted_follower().is_some()),
            follow_requests: handles(|person| person.waiting_follower().is_some()),
            blocks: handles(|person| person.blocked.is_some()),
            mutes: mutes.collect(),
            notes: notes.map(|person| (handle(person), person.note.clone())).collect(),
            endorsements: handles(|person| person.endorsed.is_some()),
            domain_blocks: world.domain_blocks.values().cloned().collect(),
            lists: lists.collect(),
            filters: world.filters.values().cloned().collect(),
            featured_tags: world.featured_tags.values().cloned().collect(),
            followed_tags: world.followed_tags.values().cloned().collect(),
            feeds: Vec::new(),
            rules: Vec::new(),
            aliases: world.published_aliases(),
            moved_to: world.moved_to().map(str::to_owned),
            is_erased: world.is_erased(),
        };
        if world.site.is_emissary() {
            emissary::complete(world, &mut snapshot);
        }
        snapshot
    }
}

fn marked(world: &World, mark: fn(&Post) -> &Option<Id>) -> impl Iterator<Item = &Post> {
    world.marked_posts(mark).into_values().rev()
}

impl ProfileSnapshot {
    fn of(world: &World) -> Self {
        let owner = &world.owner;
        Self {
            id: owner.id.to_string(),
            handle: world.owner_handle(),
            display_name: owner.display_name.clone(),
            note: owner.note.clone(),
            fields: owner.fields.clone(),
            avatar: owner.avatar.as_ref().and_then(|id| MediaSnapshot::of(world, id)),
            header: owner.header.as_ref().and_then(|id| MediaSnapshot::of(world, id)),
            locked: owner.locked,
            bot: owner.bot,
            discoverable: owner.discoverable,
            indexable: owner.indexable,
            default_visibility: owner.privacy,
            default_sensitive: owner.sensitive,
            default_language: owner.language.clone(),
        }
    }
}

impl PostSnapshot {
    pub(crate) fn of(world: &World, post: &Post) -> Self {
        Self {
            id: post.id.to_string(),
            uri: post.uri.clone(),
            url: post.url.clone(),
            created_at: post.created_at,
            visibility: post.visibility,
            local_only: post.local_only,
            withheld: post.withheld,
            title: post.title.clone(),
            parent: post.parent.as_ref().map(Id::to_string),
            text: text::strip_tags(&post.html),
            html: post.html.clone(),
            source: post.source.clone(),
            warning: post.warning.clone(),
            sensitive: post.sensitive,
            language: post.language.clone(),
            mentions: post.mentions.iter().map(|id| world.handle_of(id)).collect(),
            tags: post.tags.clone(),
            media: post.media.iter().filter_map(|id| MediaSnapshot::of(world, id)).collect(),
            poll: post.poll.as_ref().map(|poll| poll.options.clone()).unwrap_or_default(),
        }
    }
}

impl MediaSnapshot {
    fn of(world: &World, id: &Id) -> Option<Self> {
        let media = world.media.get(id)?;
        Some(Self {
            sha256: media.file.sha256.clone(),
            mime: media.file.mime.clone(),
            dimensions: media.file.dimensions,
            description: media.description.clone(),
            focus: media.focus,
        })
    }
}
