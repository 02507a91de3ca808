//! A post as the source had it.

use std::path::PathBuf;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::named_enum;

named_enum! {
    /// Who may read a post. The order runs from the widest audience to the narrowest.
    pub enum Visibility {
        /// Everyone, and listed in public timelines.
        Public = "public",
        /// Everyone who looks for it.
        Unlisted = "unlisted",
        /// The author's followers.
        Followers = "followers",
        /// The people it names.
        Direct = "direct",
        /// A draft, a local-only or circle post, or one whose audience is unclear.
        Restricted = "restricted",
    }
}

impl Visibility {
    /// Whether a post with this audience may ever be published on another server.
    pub fn is_publishable(self) -> bool {
        self <= Self::Followers
    }

    /// This audience, narrowed if need be to stay out of public timelines.
    pub fn unlisted_or_narrower(self) -> Self {
        self.max(Self::Unlisted)
    }
}

/// One of the person's own posts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Post {
    /// Its web page.
    pub url: Option<String>,
    /// Further addresses by which the source's other records refer to it.
    pub aliases: Vec<String>,
    /// Where it was before earlier moves, newest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub previously: Vec<Breadcrumb>,
    /// When it was first published.
    pub published: Timestamp,
    /// Who could read it.
    pub visibility: Visibility,
    /// An article's title.
    pub title: Option<String>,
    /// The body, as untrusted HTML.
    pub html: String,
    /// The content warning, as plain text.
    pub warning: Option<String>,
    /// Whether its media is hidden until clicked.
    pub sensitive: bool,
    /// The language tag as the source spelled it.
    pub language: Option<String>,
    /// What it replies to.
    pub reply: Option<Reply>,
    /// The address of a post that it quotes.
    pub quote: Option<String>,
    /// Its poll, with the results at the time of reading.
    pub poll: Option<Poll>,
    /// Its files, in order.
    pub attachments: Vec<Attachment>,
    /// Whether its text uses the old server's own emoji.
    pub custom_emoji: bool,
    /// Whether it is pinned to the profile.
    pub pinned: bool,
}

impl Post {
    /// A post with nothing but a body; sources fill in the rest.
    pub fn new(published: Timestamp, visibility: Visibility, html: impl Into<String>) -> Self {
        Self {
            url: None,
            aliases: Vec::new(),
            previously: Vec::new(),
            published,
            visibility,
            title: None,
            html: html.into(),
            warning: None,
            sensitive: false,
            language: None,
            reply: None,
            quote: None,
            poll: None,
            attachments: Vec::new(),
            custom_emoji: false,
            pinned: false,
        }
    }

    /// Every address that it has or had, other than its id.
    pub fn addresses(&self) -> impl Iterator<Item = &str> {
        self.url.iter().chain(&self.aliases).chain(self.previously.iter().map(|crumb| &crumb.id)).map(String::as_str)
    }

    /// Takes from another account of the same post what this one lacks, and returns whether
    /// there was any. The words, files and audience stay as they are.
    pub fn enrich(&mut self, other: &Self) -> bool {
        let takes_history = self.previously.is_empty() && !other.previously.is_empty();
        if takes_history {
            self.previously.clone_from(&other.previously);
        }
        let takes_parent = other.reply.is_some() && matches!(self.reply, Some(Reply::Unlocated { .. }));
        if takes_parent {
            self.reply.clone_from(&other.reply);
        }
        takes_history || takes_parent
    }
}

/// A post's place before an earlier move: LOLA's `previously`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Breadcrumb {
    /// Its id there.
    pub id: String,
    /// Its author's id there, where the source gives it.
    pub actor: Option<String>,
}

/// The post that a reply answers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "to", rename_all = "snake_case")]
pub enum Reply {
    /// One of the person's own posts.
    Own {
        /// The parent's id, web page or alias.
        address: String,
    },
    /// Somebody else's post, at a known address.
    Other {
        /// Where anyone can find the parent.
        url: String,
    },
    /// Somebody else's post, whose address takes a further request to the source to learn.
    Unlocated {
        /// What to ask the source for.
        reference: String,
    },
    /// Somebody else's post, which the source no longer has.
    Gone,
}

/// A poll and its results.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Poll {
    /// The answers, in order.
    pub options: Vec<PollOption>,
    /// How many people voted. With multiple choice, fewer than the votes.
    pub voters: Option<u64>,
}

/// One answer in a poll.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PollOption {
    /// The answer.
    pub title: String,
    /// Absent while the server hides the totals.
    pub votes: Option<u64>,
}

named_enum! {
    /// What sort of file an attachment is.
    pub enum MediaKind {
        /// A still or animated picture.
        Image = "image",
        /// A film, with or without sound.
        Video = "video",
        /// Sound.
        Audio = "audio",
        /// Anything else.
        Other = "other",
    }
}

impl MediaKind {
    /// The kind that a MIME type belongs to.
    pub fn of_mime(mime: &str) -> Self {
        match mime.split('/').next() {
            Some("image") => Self::Image,
            Some("video") => Self::Video,
            Some("audio") => Self::Audio,
            _ => Self::Other,
        }
    }

    /// A guess at a file's size, for the plan, where a server gives nothing to go by.
    pub fn typical_bytes(self) -> u64 {
        if self == Self::Image { 300_000 } else { 5_000_000 }
    }
}

/// Where a file's bytes can be had.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "in", rename_all = "snake_case")]
pub enum MediaLocation {
    /// On a server.
    Web {
        /// Its address, as the source gave it.
        url: String,
    },
    /// In an archive on this computer.
    Archive {
        /// The archive's file or folder.
        archive: PathBuf,
        /// The entry's name in it.
        entry: String,
    },
    /// Nowhere that Rehome may look: the source names the file but does not hold it.
    Missing {
        /// How the source referred to it.
        reference: String,
    },
}

impl MediaLocation {
    /// Whether both have one file name. Servers name each upload at random, so that means one file.
    pub fn is_same_file(&self, other: &Self) -> bool {
        names_one_file(self.file_name(), other.file_name())
    }

    fn file_name(&self) -> &str {
        let (Self::Web { url: address } | Self::Archive { entry: address, .. } | Self::Missing { reference: address }) =
            self;
        address.split(['?', '#']).next().and_then(|path| path.rsplit('/').next()).unwrap_or_default()
    }
}

/// Mastodon's names for uploads, which are the shortest of any server's, have this many digits.
const RANDOM_STEM: usize = 16;

/// Whether two file names can stand for one file. Either may lack the extension. Two extensions mean
/// two files, as with `IMG_1.PNG` and `IMG_1.gif`, unless a server made the name up and converted the file.
pub fn names_one_file(one: &str, other: &str) -> bool {
    let [(stem, extension), (other_stem, other_extension)] =
        [one, other].map(|it| it.rsplit_once('.').unwrap_or((it, "")));
    let is_random = stem.len() >= RANDOM_STEM && stem.chars().all(|c| c.is_ascii_hexdigit() || c == '-');
    let extensions_agree = extension == other_extension || extension.is_empty() || other_extension.is_empty();
    !stem.is_empty() && stem == other_stem && (extensions_agree || is_random)
}

/// The point of a picture that previews keep in view, each axis from -1 to 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    /// From left to right.
    pub x: f64,
    /// From bottom to top.
    pub y: f64,
}

/// A file that belongs to a post or a profile.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Attachment {
    /// Where to get it.
    pub location: MediaLocation,
    /// What the source says that it is.
    pub kind: MediaKind,
    /// The alt text.
    pub description: Option<String>,
    /// The point that previews keep in view.
    pub focus: Option<Focus>,
    /// Its size: exact in an archive, an estimate on the web.
    pub bytes: u64,
}
