//! The API's JSON, and its meaning in the model. Every field that a server may leave out or
//! send as null is optional.

use jiff::Timestamp;
use rehome_model::mastodon_api;
use rehome_model::text::Document;
use rehome_model::{
    AccountRef, Attachment, FilterKeyword, Focus, Handle, MediaKind, MediaLocation, PollOption, Post, Profile,
    ProfileField, RemoteAccount, RemoteFile, RemoteId, RemotePost, Reply, Visibility,
};
use serde::{Deserialize, Deserializer};

/// Reads null as the type's default.
pub(super) fn or_default<'de, D: Deserializer<'de>, T: Deserialize<'de> + Default>(from: D) -> Result<T, D::Error> {
    Option::deserialize(from).map(Option::unwrap_or_default)
}

/// Reads a detail that the record is still useful without, whatever form it has.
pub(super) fn if_readable<'de, D: Deserializer<'de>, T: serde::de::DeserializeOwned>(
    from: D,
) -> Result<Option<T>, D::Error> {
    serde_json::Value::deserialize(from).map(|value| serde_json::from_value(value).ok())
}

fn non_empty(text: Option<String>) -> Option<String> {
    text.filter(|text| !text.trim().is_empty())
}

#[derive(Deserialize)]
pub(super) struct Identified {
    pub id: RemoteId,
}

#[derive(Deserialize)]
pub(super) struct Account {
    pub id: RemoteId,
    acct: String,
    pub uri: Option<String>,
    pub url: Option<String>,
    display_name: Option<String>,
    note: Option<String>,
    avatar: Option<String>,
    avatar_description: Option<String>,
    header: Option<String>,
    header_description: Option<String>,
    locked: Option<bool>,
    bot: Option<bool>,
    discoverable: Option<bool>,
    source: Option<AccountSource>,
    pub mute_expires_at: Option<Timestamp>,
    #[serde(default, deserialize_with = "if_readable")]
    pub moved: Option<Box<Account>>,
}

#[derive(Deserialize)]
struct AccountSource {
    note: Option<String>,
    #[serde(default, deserialize_with = "or_default")]
    fields: Vec<ProfileField>,
}

impl Account {
    pub fn handle(&self, own_host: &str) -> Option<Handle> {
        Handle::parse_on(&self.acct, own_host)
    }

    pub fn reference(&self, own_host: &str) -> AccountRef {
        AccountRef {
            handle: self.handle(own_host),
            url: self.uri.clone().or_else(|| self.url.clone()).unwrap_or_else(|| self.acct.clone()),
            name: self.display_name.clone().unwrap_or_default(),
        }
    }

    pub fn into_own(self, own_host: &str) -> Option<RemoteAccount> {
        let (handle, profile) = (self.handle(own_host)?, self.profile());
        Some(RemoteAccount { id: self.id, handle, url: self.url.unwrap_or_default(), profile })
    }

    pub fn profile(&self) -> Profile {
        let typed_bio = self.source.as_ref().and_then(|source| source.note.clone());
        Profile {
            name: self.display_name.clone().unwrap_or_default(),
            bio: typed_bio.unwrap_or_else(|| Document::parse(self.note.as_deref().unwrap_or_default()).typed_text()),
            fields: self.source.as_ref().map(|source| source.fields.clone()).unwrap_or_default(),
            avatar: own_picture(self.avatar.as_deref(), self.avatar_description.clone()),
            header: own_picture(self.header.as_deref(), self.header_description.clone()),
            locked: self.locked.unwrap_or_default(),
            bot: self.bot.unwrap_or_default(),
            discoverable: self.discoverable.unwrap_or_default(),
        }
    }
}

/// A profile picture, unless it is the server's stand-in.
fn own_picture(url: Option<&str>, description: Option<String>) -> Option<Attachment> {
    let url = url.filter(|url| !url.is_empty() && !mastodon_api::is_stand_in_picture(url))?;
    Some(Attachment {
        location: MediaLocation::Web { url: url.to_owned() },
        kind: MediaKind::Image,
        description: non_empty(description),
        focus: None,
        bytes: MediaKind::Image.typical_bytes(),
    })
}

#[derive(Deserialize)]
pub(super) struct Status {
    pub id: RemoteId,
    pub uri: String,
    pub url: Option<String>,
    pub created_at: Timestamp,
    edited_at: Option<String>,
    pub account: Identified,
    pub reblog: Option<Box<Status>>,
    visibility: Option<String>,
    local_only: Option<bool>,
    content: Option<String>,
    spoiler_text: Option<String>,
    sensitive: Option<bool>,
    language: Option<String>,
    in_reply_to_id: Option<RemoteId>,
    in_reply_to_account_id: Option<RemoteId>,
    pinned: Option<bool>,
    poll: Option<Poll>,
    #[serde(default, deserialize_with = "if_readable")]
    quote: Option<Quote>,
    #[serde(default, deserialize_with = "or_default")]
    media_attachments: Vec<MediaAttachment>,
    #[serde(default, deserialize_with = "or_default")]
    mentions: Vec<Identified>,
    #[serde(default, deserialize_with = "or_default")]
    emojis: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Poll {
    options: Vec<PollAnswer>,
    voters_count: Option<u64>,
}

#[derive(Deserialize)]
struct PollAnswer {
    title: String,
    votes_count: Option<u64>,
}

/// Mastodon wraps the quoted post; Akkoma gives it bare.
#[derive(Deserialize)]
struct Quote {
    quoted_status: Option<Box<Quote>>,
    uri: Option<String>,
}

impl Status {
    fn audience(&self) -> Visibility {
        mastodon_api::audience(self.visibility.as_deref(), self.local_only == Some(true))
    }

    /// The post. Replies name their parents only by API id, so `alias` turns such an id into an
    /// address, which each post also takes as one of its own.
    pub fn into_post(self, alias: impl Fn(&RemoteId) -> String) -> Post {
        let visibility = self.audience();
        let reply = self.in_reply_to_id.map(|parent| match self.in_reply_to_account_id {
            Some(author) if author == self.account.id => Reply::Own { address: alias(&parent) },
            _ => Reply::Unlocated { reference: parent.to_string() },
        });
        let poll = self.poll.map(|poll| rehome_model::Poll {
            options: poll.options.into_iter().map(|it| PollOption { title: it.title, votes: it.votes_count }).collect(),
            voters: poll.voters_count,
        });
        Post {
            url: self.url,
            aliases: vec![alias(&self.id)],
            warning: non_empty(self.spoiler_text),
            sensitive: self.sensitive.unwrap_or_default(),
            language: self.language,
            reply,
            quote: self.quote.and_then(|quote| quote.quoted_status.and_then(|quoted| quoted.uri).or(quote.uri)),
            poll,
            attachments: self.media_attachments.into_iter().map(MediaAttachment::into_attachment).collect(),
            custom_emoji: !self.emojis.is_empty(),
            pinned: self.pinned.unwrap_or_default(),
            ..Post::new(self.created_at, visibility, self.content.unwrap_or_default())
        }
    }

    pub fn file_urls(&self) -> impl Iterator<Item = (RemoteId, Option<String>)> {
        self.media_attachments.iter().map(|file| (file.id.clone(), non_empty(file.url.clone())))
    }

    pub fn into_copy(self) -> RemotePost {
        RemotePost {
            visibility: self.audience(),
            mentions: self.mentions.iter().filter(|mention| mention.id != self.account.id).count(),
            id: self.id,
            url: self.url.unwrap_or(self.uri),
            published: self.created_at,
            edited: self.edited_at.is_some(),
            html: self.content.unwrap_or_default(),
            warning: self.spoiler_text.unwrap_or_default(),
            sensitive: self.sensitive.unwrap_or_default(),
            language: self.language,
            parent: self.in_reply_to_id,
            pinned: self.pinned.unwrap_or_default(),
            files: self.media_attachments.into_iter().map(MediaAttachment::into_file).collect(),
        }
    }
}

/// The API's word for an audience.
pub(super) fn visibility_name(visibility: Visibility) -> &'static str {
    match visibility {
        Visibility::Public => "public",
        Visibility::Unlisted => "unlisted",
        Visibility::Followers => "private",
        Visibility::Direct | Visibility::Restricted => "direct",
    }
}

#[derive(Deserialize)]
struct MediaAttachment {
    id: RemoteId,
    #[serde(rename = "type")]
    kind: Option<String>,
    url: Option<String>,
    preview_url: Option<String>,
    description: Option<String>,
    #[serde(default, deserialize_with = "if_readable")]
    meta: Option<MediaMeta>,
}

#[derive(Default, Deserialize)]
struct MediaMeta {
    #[serde(default, deserialize_with = "if_readable")]
    focus: Option<Focus>,
    #[serde(default, deserialize_with = "if_readable")]
    original: Option<Measures>,
}

#[derive(Default, Deserialize)]
struct Measures {
    width: Option<f64>,
    height: Option<f64>,
    duration: Option<f64>,
    bitrate: Option<f64>,
}

impl MediaAttachment {
    fn kind(&self) -> MediaKind {
        match self.kind.as_deref() {
            Some("image") => MediaKind::Image,
            Some("video" | "gifv") => MediaKind::Video,
            Some("audio") => MediaKind::Audio,
            _ => MediaKind::Other,
        }
    }

    fn into_attachment(self) -> Attachment {
        let kind = self.kind();
        let MediaMeta { focus, original } = self.meta.unwrap_or_default();
        // GoToSocial gives the centre for a picture whose focus was never set.
        let focus = focus.filter(|focus| (focus.x, focus.y) != (0.0, 0.0));
        let Measures { width, height, duration, bitrate } = original.unwrap_or_default();
        // The API gives no size. A photograph takes about two bits a pixel.
        let bits = match kind {
            MediaKind::Image => width.zip(height).map(|(width, height)| width * height * 2.0),
            _ => duration.zip(bitrate).map(|(seconds, rate)| seconds * rate),
        };
        let location = match non_empty(self.url) {
            Some(url) => MediaLocation::Web { url },
            None => MediaLocation::Missing { reference: self.id.to_string() },
        };
        let bytes = bits.map_or(kind.typical_bytes(), |bits| (bits / 8.0) as u64);
        Attachment { location, kind, description: non_empty(self.description), focus, bytes }
    }

    fn into_file(self) -> RemoteFile {
        let kind = self.kind();
        RemoteFile {
            id: self.id,
            kind,
            description: self.description.unwrap_or_default(),
            preview_url: self.preview_url,
        }
    }
}

#[derive(Default, Deserialize)]
pub(super) struct Relationship {
    pub id: Option<RemoteId>,
    pub following: Option<bool>,
    pub requested: Option<bool>,
    pub showing_reblogs: Option<bool>,
    pub notifying: Option<bool>,
    pub languages: Option<Vec<String>>,
    pub note: Option<String>,
    pub endorsed: Option<bool>,
    pub muting_notifications: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct List {
    pub id: RemoteId,
    pub title: String,
    pub replies_policy: Option<String>,
    pub exclusive: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct Filter {
    pub id: RemoteId,
    title: String,
    context: Vec<String>,
    filter_action: String,
    expires_at: Option<Timestamp>,
    #[serde(default, deserialize_with = "or_default")]
    pub keywords: Vec<Keyword>,
    #[serde(default, deserialize_with = "or_default")]
    pub statuses: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
pub(super) struct Keyword {
    pub id: Option<RemoteId>,
    #[serde(flatten)]
    pub rule: FilterKeyword,
}

impl Filter {
    pub fn into_filter(self) -> rehome_model::Filter {
        rehome_model::Filter {
            title: self.title,
            contexts: self.context,
            action: self.filter_action,
            expires: self.expires_at,
            keywords: self.keywords.into_iter().map(|keyword| keyword.rule).collect(),
            single_posts: self.statuses.len(),
        }
    }

    pub fn hides_on_profiles(&self) -> bool {
        self.filter_action == "hide" && self.context.iter().any(|context| context == "account")
    }
}

#[derive(Deserialize)]
pub(super) struct Tag {
    pub id: Option<RemoteId>,
    pub name: String,
}
