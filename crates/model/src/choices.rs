//! What the person decides in the plan.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Posting, SourceId, UnknownName, named_enum};

named_enum! {
    /// Which posts to copy, before any are picked or left out one by one.
    pub enum PostSelection {
        /// Every post that may be published.
        All = "all",
        /// Only the pinned posts.
        Pinned = "pinned",
        /// No posts.
        None = "none",
    }
}

named_enum! {
    /// What to do with the profile.
    pub enum ProfileChoice {
        /// Fill in what is empty on the new profile.
        Fill = "fill",
        /// Replace what is there too.
        Overwrite = "overwrite",
        /// Leave the new profile alone.
        Skip = "skip",
    }
}

/// The plan's choices.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Choices {
    /// Which posts to copy.
    pub posts: PostSelection,
    /// Posts to copy although `posts` does not cover them.
    pub include: BTreeSet<SourceId>,
    /// Posts not to copy.
    pub leave_out: BTreeSet<SourceId>,
    /// Whether to copy replies to other people.
    pub replies: bool,
    /// Whether to ask the old server where the posts that those replies answer are.
    pub reply_links: bool,
    /// Whether to copy followers-only posts.
    pub followers_only: bool,
    /// What to do with the profile.
    pub profile: ProfileChoice,
    /// Whether to copy blocks and domain blocks.
    pub blocks: bool,
    /// Whether to copy mutes.
    pub mutes: bool,
    /// Whether to copy filters.
    pub filters: bool,
    /// Whether to copy bookmarks.
    pub bookmarks: bool,
    /// Whether to copy featured hashtags.
    pub tags: bool,
    /// Whether to apply blocks that end a follow of the new account. Unset until asked.
    pub cut_follows: Option<bool>,
    /// Whether to ask the old server for the media that the person's files name but do not hold.
    #[serde(default)]
    pub fetch_missing: bool,
    /// Whether to copy posts that are in the person's files, but no longer on the old account.
    #[serde(default = "yes")]
    pub only_in_files: bool,
    /// Whether to publish posts from files that end with an eye, glitch-soc's mark for local-only.
    #[serde(default)]
    pub eye_posts: bool,
}

fn yes() -> bool {
    true
}

/// A `KEY=VALUE` setting that is not one of the choices.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ChoiceError {
    /// No choice has this name.
    #[error("There is no choice called \"{0}\". The choices are: {keys}.", keys = Choices::KEYS.join(", "))]
    Key(String),
    /// The choice cannot take this value.
    #[error("The value {0}.")]
    Value(#[from] UnknownName),
}

impl Choices {
    /// The names that [`Choices::set`] takes.
    pub const KEYS: &[&str] = &[
        "posts",
        "include",
        "leave_out",
        "replies",
        "reply_links",
        "followers_only",
        "profile",
        "blocks",
        "mutes",
        "filters",
        "bookmarks",
        "tags",
        "cut_follows",
        "fetch_missing",
        "only_in_files",
        "eye_posts",
    ];

    /// The choices that disturb nobody: posts are copied only where that is silent.
    pub fn default_for(posting: Option<Posting>) -> Self {
        Self {
            posts: if posting == Some(Posting::Backdated) { PostSelection::All } else { PostSelection::None },
            include: BTreeSet::new(),
            leave_out: BTreeSet::new(),
            replies: true,
            reply_links: true,
            followers_only: true,
            profile: ProfileChoice::Fill,
            blocks: true,
            mutes: true,
            filters: true,
            bookmarks: true,
            tags: true,
            cut_follows: None,
            fetch_missing: false,
            only_in_files: true,
            eye_posts: false,
        }
    }

    /// Changes one choice by name. `include` and `leave_out` each take one post's id.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), ChoiceError> {
        match key {
            "posts" => self.posts = value.parse()?,
            "profile" => self.profile = value.parse()?,
            "include" => move_between(&mut self.leave_out, &mut self.include, value),
            "leave_out" => move_between(&mut self.include, &mut self.leave_out, value),
            "replies" => self.replies = yes_or_no(value)?,
            "reply_links" => self.reply_links = yes_or_no(value)?,
            "followers_only" => self.followers_only = yes_or_no(value)?,
            "blocks" => self.blocks = yes_or_no(value)?,
            "mutes" => self.mutes = yes_or_no(value)?,
            "filters" => self.filters = yes_or_no(value)?,
            "bookmarks" => self.bookmarks = yes_or_no(value)?,
            "tags" => self.tags = yes_or_no(value)?,
            "cut_follows" => self.cut_follows = Some(yes_or_no(value)?),
            "fetch_missing" => self.fetch_missing = yes_or_no(value)?,
            "only_in_files" => self.only_in_files = yes_or_no(value)?,
            "eye_posts" => self.eye_posts = yes_or_no(value)?,
            _ => return Err(ChoiceError::Key(key.to_owned())),
        }
        Ok(())
    }
}

fn move_between(from: &mut BTreeSet<SourceId>, to: &mut BTreeSet<SourceId>, id: &str) {
    let id = SourceId::new(id);
    from.remove(&id);
    to.insert(id);
}

fn yes_or_no(value: &str) -> Result<bool, UnknownName> {
    match value.to_ascii_lowercase().as_str() {
        "yes" | "true" | "on" => Ok(true),
        "no" | "false" | "off" => Ok(false),
        _ => Err(UnknownName { found: value.to_owned(), expected: vec!["yes", "no"] }),
    }
}
