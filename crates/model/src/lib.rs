//! The words of a move, and the pure rules that fit them to a destination.
//!
//! Nothing here does I/O or reads a clock, so every rule can be tested with plain values.
//! Types that derive `Serialize` are stored in vaults: change them only in ways that still
//! read what earlier releases wrote.

#![warn(missing_docs)]

mod account;
pub mod activity_streams;
mod capabilities;
mod choices;
mod event;
pub mod fit;
pub mod glitch;
mod id;
mod item;
mod language;
pub mod limits;
mod list_kind;
pub mod mastodon_api;
mod names;
mod note;
mod pace;
mod post;
mod remote;
mod setting;
pub mod text;

pub use account::{AccountRef, Handle, Profile, ProfileField, Role, ascii_host};
pub use capabilities::{
    Allowance, Allowances, Capabilities, FollowAbilities, Markup, MediaLimits, Posting, ProfileLimits,
};
pub use choices::{ChoiceError, Choices, PostSelection, ProfileChoice};
pub use event::{Effect, Event};
pub use id::{ItemId, MediaHash, MoveId, RemoteId, SourceId};
pub use item::{Filter, FilterKeyword, Follow, Item, Kind, List, Mute, Outcome, PostRef, Record, Tag, TagUse};
pub use language::normalise_language;
pub use list_kind::ListKind;
pub use names::UnknownName;
pub use note::{Note, NoteCode};
pub use pace::Pace;
pub use post::{
    Attachment, Breadcrumb, Focus, MediaKind, MediaLocation, Poll, PollOption, Post, Reply, Visibility, names_one_file,
};
pub use remote::{Draft, DraftFile, ProfileSetting, RemoteAccount, RemoteFile, RemotePost};
pub use setting::{Setting, SettingKind};
