//! What is sent to a destination, and what it shows in return.

use jiff::Timestamp;
use rehome_messages::phrase;
use serde::{Deserialize, Serialize};

use crate::text::{self, Document};
use crate::{Focus, Handle, MediaKind, Profile, ProfileField, RemoteId, Visibility};

/// The account that a token belongs to.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RemoteAccount {
    /// Its id in its server's API.
    pub id: RemoteId,
    /// Its handle.
    pub handle: Handle,
    /// Its web page.
    pub url: String,
    /// Its profile.
    pub profile: Profile,
}

/// One post, fitted to a destination and ready to send.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// The body, in the destination's markup.
    pub text: String,
    /// The body as a reader will see it.
    pub html: String,
    /// The content warning, in the destination's markup.
    pub warning_text: String,
    /// The content warning as a reader will see it.
    pub warning: String,
    /// The date to give it; absent to post it as new.
    pub published: Option<Timestamp>,
    /// Its audience.
    pub visibility: Visibility,
    /// Whether its media is hidden until clicked.
    pub sensitive: bool,
    /// A well-formed language tag.
    pub language: Option<String>,
    /// Its files.
    pub files: Vec<DraftFile>,
}

/// A file on a draft.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct DraftFile {
    /// Its place among the original post's attachments.
    pub position: usize,
    /// The alt text to send.
    pub description: String,
    /// The point that previews keep in view.
    pub focus: Option<Focus>,
}

/// A post as the destination shows it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RemotePost {
    /// Its id.
    pub id: RemoteId,
    /// Its web page.
    pub url: String,
    /// Its date.
    pub published: Timestamp,
    /// Whether the person has edited it since.
    pub edited: bool,
    /// Its audience.
    pub visibility: Visibility,
    /// Its body, as untrusted HTML.
    pub html: String,
    /// Its content warning.
    pub warning: String,
    /// Whether its media is hidden until clicked.
    pub sensitive: bool,
    /// Its language tag.
    pub language: Option<String>,
    /// The post that it is threaded under.
    pub parent: Option<RemoteId>,
    /// How many other accounts it mentions.
    pub mentions: usize,
    /// Whether it is pinned.
    pub pinned: bool,
    /// Its files.
    pub files: Vec<RemoteFile>,
}

/// A file on a post at the destination.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RemoteFile {
    /// Its id.
    pub id: RemoteId,
    /// What sort it is.
    pub kind: MediaKind,
    /// Its alt text.
    pub description: String,
    /// A small picture of it.
    pub preview_url: Option<String>,
}

impl RemotePost {
    /// Its words, for recognising it whatever the spacing.
    pub fn words(&self) -> String {
        Document::parse(&self.html).words()
    }
}

impl Draft {
    /// Its words, for recognising it whatever the spacing.
    pub fn words(&self) -> String {
        Document::parse(&self.html).words()
    }

    /// Whether `copy` has the date that was asked for, if one was.
    pub fn has_date_of(&self, copy: &RemotePost) -> bool {
        self.published.is_none_or(|date| date.as_millisecond() == copy.published.as_millisecond())
    }

    /// The ways in which `copy` is not this draft threaded under `parent`, named for people.
    pub fn differences(&self, parent: Option<&RemoteId>, copy: &RemotePost) -> Vec<&'static str> {
        let same_descriptions = (self.files.iter().zip(&copy.files))
            .all(|(sent, shown)| text::words(&sent.description) == text::words(&shown.description));
        let checks = [
            (phrase!("text"), self.words() == copy.words()),
            (phrase!("content warning"), text::words(&self.warning) == text::words(&copy.warning)),
            (phrase!("date"), self.has_date_of(copy)),
            (phrase!("audience"), self.visibility == copy.visibility),
            (phrase!("thread"), parent == copy.parent.as_ref()),
            (phrase!("files"), self.files.len() == copy.files.len()),
            (phrase!("picture descriptions"), same_descriptions),
            (phrase!("sensitive mark"), copy.sensitive || !self.sensitive || self.files.is_empty()),
            (phrase!("mentions"), copy.mentions == 0),
        ];
        checks.into_iter().filter(|(_, holds)| !holds).map(|(what, _)| what).collect()
    }
}

/// One part of a profile other than its pictures, with a value.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", content = "value", rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum ProfileSetting {
    Name(String),
    Bio(String),
    Fields(Vec<ProfileField>),
    Locked(bool),
    Bot(bool),
    Discoverable(bool),
}

impl ProfileSetting {
    /// The part's name, for people.
    pub fn words(&self) -> &'static str {
        match self {
            Self::Name(_) => phrase!("name"),
            Self::Bio(_) => phrase!("bio"),
            Self::Fields(_) => phrase!("links and other details"),
            Self::Locked(_) => phrase!("approval of followers"),
            Self::Bot(_) => phrase!("the mark of an automated account"),
            Self::Discoverable(_) => phrase!("being suggested to others"),
        }
    }

    /// The part's stable name, which the journal knows it by.
    pub fn key(&self) -> &'static str {
        match self {
            Self::Name(_) => "name",
            Self::Bio(_) => "bio",
            Self::Fields(_) => "fields",
            Self::Locked(_) => "lock",
            Self::Bot(_) => "bot",
            Self::Discoverable(_) => "discoverable",
        }
    }

    /// Whether the two say the same, whatever a server has done to the spacing.
    pub fn says_the_same_as(&self, other: &Self) -> bool {
        let rows = |fields: &[ProfileField]| -> Vec<_> {
            let words = fields.iter().map(|field| (text::words(&field.name), text::words(&field.value)));
            // GoToSocial drops a row with an empty half.
            words.filter(|(name, value)| !name.is_empty() && !value.is_empty()).collect()
        };
        match (self, other) {
            (Self::Name(a), Self::Name(b)) | (Self::Bio(a), Self::Bio(b)) => text::words(a) == text::words(b),
            (Self::Fields(a), Self::Fields(b)) => rows(a) == rows(b),
            _ => self == other,
        }
    }

    /// Gives `profile` this value.
    pub fn apply_to(self, profile: &mut Profile) {
        match self {
            Self::Name(name) => profile.name = name,
            Self::Bio(bio) => profile.bio = bio,
            Self::Fields(fields) => profile.fields = fields,
            Self::Locked(locked) => profile.locked = locked,
            Self::Bot(bot) => profile.bot = bot,
            Self::Discoverable(discoverable) => profile.discoverable = discoverable,
        }
    }

    /// The same part, with the value that `profile` has.
    pub fn as_in(&self, profile: &Profile) -> Self {
        match self {
            Self::Name(_) => Self::Name(profile.name.clone()),
            Self::Bio(_) => Self::Bio(profile.bio.clone()),
            Self::Fields(_) => Self::Fields(profile.fields.clone()),
            Self::Locked(_) => Self::Locked(profile.locked),
            Self::Bot(_) => Self::Bot(profile.bot),
            Self::Discoverable(_) => Self::Discoverable(profile.discoverable),
        }
    }
}
