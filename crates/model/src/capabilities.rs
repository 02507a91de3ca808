//! What a destination can do. The engine plans from this, never from a server's name.

use serde::{Deserialize, Serialize};

use crate::{MediaKind, named_enum};

named_enum! {
    /// How a destination takes old posts.
    pub enum Posting {
        /// With their original dates, and without telling anyone.
        Backdated = "backdated",
        /// Only as new posts, which followers see.
        AsNew = "as_new",
        /// By fetching them from the old server itself. Rehome backs up first, and checks afterwards.
        Pulled = "pulled",
    }
}

/// How a destination reads a post's text, and counts its length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "name", rename_all = "snake_case")]
pub enum Markup {
    /// Markdown with hard line breaks, counted in code points as sent.
    Markdown,
    /// Plain text, counted in graphemes.
    Plain {
        /// What any web address counts as.
        url_length: usize,
    },
}

/// A destination's abilities and limits.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Capabilities {
    /// How it takes old posts.
    pub posting: Posting,
    /// How it reads their text.
    pub markup: Markup,
    /// The length of a post, content warning included.
    pub max_characters: usize,
    /// Whether it drops anything like an HTML tag from warnings, alt text and the profile.
    pub strips_tags: bool,
    /// The files that it takes.
    pub media: MediaLimits,
    /// The profile that it takes.
    pub profile: ProfileLimits,
    /// Whether a person can block a whole domain.
    pub domain_blocks: bool,
    /// Whether a profile can feature hashtags.
    pub featured_tags: bool,
    /// The actions that a filter can have; empty if there are no filters.
    pub filter_actions: Vec<String>,
    /// The length of a filter's keyword, if limited.
    pub max_keyword_characters: Option<usize>,
    /// What it can do in the second stage.
    #[serde(default)]
    pub following: FollowAbilities,
    /// Its rate limits, for estimates. Pacing follows the server's own answers.
    pub allowances: Allowances,
}

/// What a destination can do beyond following accounts and making lists.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FollowAbilities {
    /// Whether hashtags can be followed.
    pub tags: bool,
    /// Whether a profile can feature accounts.
    pub endorsements: bool,
    /// Whether a follow can be limited to some languages.
    pub languages: bool,
    /// Whether a list takes an account whose approval is still awaited.
    pub lists_take_requests: bool,
}

/// The files that a destination takes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MediaLimits {
    /// Files on one post.
    pub per_post: usize,
    /// Whether a video or sound must be the only file on its post.
    pub video_stands_alone: bool,
    /// MIME types; empty if the server does not say.
    pub types: Vec<String>,
    /// The size of a picture.
    pub image_bytes: u64,
    /// Width times height of a picture.
    pub image_pixels: u64,
    /// The size of a video or sound.
    pub video_bytes: u64,
    /// The length of alt text.
    pub description_characters: usize,
}

impl MediaLimits {
    /// The largest file of this kind.
    pub fn max_bytes(&self, kind: MediaKind) -> u64 {
        if kind == MediaKind::Image { self.image_bytes } else { self.video_bytes }
    }
}

/// The profile that a destination takes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ProfileLimits {
    /// The length of the display name.
    pub name_characters: usize,
    /// The length of the biography.
    pub bio_characters: usize,
    /// Rows in the table of links and facts.
    pub fields: usize,
    /// The length of a row's label or content.
    pub field_characters: usize,
    /// The size of the avatar or header.
    pub image_bytes: u64,
}

/// So many requests in each window of time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allowance {
    /// Requests allowed.
    pub requests: u64,
    /// The window's length.
    pub seconds: u64,
    /// For windows that go by the server's clock, and not from the first request: the seconds by
    /// which that clock is ahead of this computer's.
    #[serde(default)]
    pub offset: Option<i64>,
}

impl Allowance {
    /// The seconds spent waiting for new windows while making this many requests from `now` on.
    pub fn seconds_waiting(self, requests: u64, now: jiff::Timestamp) -> u64 {
        let windows = requests.saturating_sub(1) / self.requests.max(1);
        let time_there = self.offset.map(|offset| now.as_second().saturating_add(offset).unsigned_abs());
        let gone_of_first = time_there.map_or(0, |time| time % self.seconds.max(1));
        windows.saturating_mul(self.seconds).saturating_sub(gone_of_first)
    }
}

/// A server's rate limits. Each is absent where there is none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Allowances {
    /// On all requests together.
    pub requests: Option<Allowance>,
    /// On uploads.
    pub uploads: Option<Allowance>,
    /// On new posts.
    pub posts: Option<Allowance>,
    /// On deleting posts.
    pub deletions: Option<Allowance>,
    /// On following accounts and hashtags.
    pub follows: Option<Allowance>,
    /// How many posts one request reads back.
    #[serde(default)]
    pub posts_in_a_page: Option<u64>,
}
