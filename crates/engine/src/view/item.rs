//! The report: items, their copies and their problems.

use jiff::Timestamp;
use rehome_model::{ItemId, Kind, MediaHash, MediaKind, Note, NoteCode, Outcome, SourceId, Visibility};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

/// Which items to list. They come by collection, and within it newest first.
#[derive(Debug, Clone, Default, Deserialize, TS)]
pub struct ItemQuery {
    /// Only this collection.
    pub kind: Option<Kind>,
    /// Only this outcome.
    pub outcome: Option<Outcome>,
    /// Only failed items with this cause.
    pub cause: Option<NoteCode>,
    /// Only posts with this audience.
    pub visibility: Option<Visibility>,
    /// Only items whose text holds all these words or their beginnings, in any letter case or width.
    pub search: Option<String>,
    /// How many to pass over.
    pub offset: u64,
    /// How many to give at most.
    pub limit: u64,
}

/// A page of the report.
#[derive(Debug, Clone, Serialize, TS)]
pub struct ItemPage {
    /// How many items match, on all pages.
    pub total: u64,
    /// Whether more may match: a search stops counting 1,000 matches past the page.
    pub or_more: bool,
    /// This page's items.
    pub items: Vec<ItemView>,
}

/// One item, and what became of it.
#[derive(Debug, Clone, Serialize, TS)]
pub struct ItemView {
    /// Its row in the vault.
    pub id: ItemId,
    /// Its collection.
    pub kind: Kind,
    /// Its id at the source.
    pub source_id: SourceId,
    /// What became of it.
    pub outcome: Outcome,
    /// Why. For a pending item, the changes that are planned.
    pub notes: Vec<Note>,
    /// The copy's web page.
    pub new_url: Option<String>,
    /// Plain text: a post's body, an account's name, a filter's title.
    pub text: String,
    /// The post as it was, if the item is one.
    pub old: Option<PostView>,
    /// The copy as the destination last showed it: several posts, if it became a thread.
    pub new: Vec<PostView>,
    /// Whether the copy went without a file that a Retry of this item would try again.
    pub completable: bool,
}

/// A post, ready to show.
#[derive(Debug, Clone, Serialize, TS)]
pub struct PostView {
    /// Its date; absent in a preview of a post that will be dated when it is sent.
    #[ts(type = "string | null")]
    pub published: Option<Timestamp>,
    /// Its audience.
    pub visibility: Visibility,
    /// Its body, sanitised: text, links and simple formatting only.
    pub html: String,
    /// Its content warning, as plain text.
    pub warning: Option<String>,
    /// Whether its media should stay folded.
    pub sensitive: bool,
    /// Its language tag.
    pub language: Option<String>,
    /// Whether it is threaded under another post.
    pub is_reply: bool,
    /// Whether it is pinned.
    pub pinned: bool,
    /// Its files.
    pub files: Vec<FileView>,
}

/// A post's file.
#[derive(Debug, Clone, Serialize, TS)]
pub struct FileView {
    /// What sort it is.
    pub kind: MediaKind,
    /// Its alt text.
    pub description: Option<String>,
    /// The original's hash, once it is in the vault.
    pub sha256: Option<MediaHash>,
    /// The media key of a picture to show for it, if there is one. Safe in a URL's path.
    pub picture: Option<String>,
}

/// Failed items that share a cause.
#[derive(Debug, Clone, Serialize, TS)]
pub struct ProblemGroup {
    /// The cause.
    pub cause: NoteCode,
    /// The cause and what to do, in plain words.
    pub message: String,
    /// How many items it stopped.
    pub count: u64,
}

/// Which failed items to retry or skip.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, TS)]
#[serde(tag = "by", content = "value", rename_all = "snake_case")]
pub enum Selection {
    /// All of them.
    All,
    /// Those with one cause.
    Cause(NoteCode),
    /// One.
    Item(ItemId),
}
