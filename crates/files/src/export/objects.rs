//! The model as ActivityStreams JSON, in the shapes of Mastodon's archive.
//!
//! Each object is read back as it is written, and what that does not give exactly goes beside it
//! (see [`crate::supplement`]).

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rehome_model::activity_streams::{self, Actor, on_the_web};
use rehome_model::text::{Document, SpanKind, html_of_plain_text};
use rehome_model::{Attachment, Handle, MediaKind, MediaLocation, Post, PostRef, Profile, SourceId, Visibility};
use serde_json::{Map, Value, json};

use super::ArchiveOptions;
use crate::{Error, Result, supplement};

const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";

pub(super) static CONTEXT: LazyLock<Value> = LazyLock::new(|| {
    let terms = json!({
        "toot": "http://joinmastodon.org/ns#", "sensitive": "as:sensitive", "Hashtag": "as:Hashtag",
        "votersCount": "toot:votersCount", "focalPoint": { "@container": "@list", "@id": "toot:focalPoint" },
    });
    json!(["https://www.w3.org/ns/activitystreams", terms])
});

/// By position, the name and type of each file that is in the archive.
pub(super) type MediaUrls = BTreeMap<usize, (String, String)>;

pub(super) struct Author {
    handle: Option<Handle>,
    actor: Actor,
}

impl Author {
    pub fn of(ArchiveOptions { owner, actor }: &ArchiveOptions) -> Result<Self> {
        let usual_id = owner.as_ref().map(|owner| format!("https://{}/users/{}", owner.host(), owner.user()));
        let read = |id| {
            Actor::read(&json!({ "id": id, "type": "Person", "preferredUsername": owner.as_ref().map(Handle::user) }))
        };
        let actor =
            actor.iter().chain(&usual_id).map(String::as_str).chain([supplement::NAMELESS_ACTOR]).find_map(read);
        Ok(Self { handle: owner.clone(), actor: actor.ok_or(Error::NoActor)? })
    }

    fn followers(&self) -> String {
        format!("{}/followers", self.actor.id)
    }

    pub fn actor(&self, profile: &Profile, media: &MediaUrls) -> Value {
        let fields = profile.fields.iter().map(
            |field| json!({ "type": "PropertyValue", "name": field.name, "value": html_of_plain_text(&field.value) }),
        );
        let mut actor = json!({
            "@context": *CONTEXT, "id": self.actor.id, "type": if profile.bot { "Service" } else { "Person" },
            "preferredUsername": self.actor.handle.user(), "webfinger": self.handle.as_ref().map(Handle::to_string),
            "name": profile.name, "summary": html_of_plain_text(&profile.bio), "attachment": fields.collect::<Vec<_>>(),
            "outbox": "outbox.json", "likes": "likes.json", "bookmarks": "bookmarks.json", "followers": self.followers(),
            "manuallyApprovesFollowers": profile.locked, "discoverable": profile.discoverable,
        });
        for (position, key) in ["icon", "image"].into_iter().enumerate() {
            if let Some(picture) = profile.picture(position) {
                actor[key] = file(picture, media.get(&position), "");
            }
        }
        let difference = supplement::profile_difference(profile, &activity_streams::profile(&actor, &on_the_web));
        with_exact(actor, difference)
    }

    pub fn create(&self, id: &SourceId, post: &Post, parent: Option<&str>, media: &MediaUrls) -> Value {
        let (to, cc) = match post.visibility {
            Visibility::Public => (vec![PUBLIC.to_owned()], vec![self.followers()]),
            Visibility::Unlisted => (vec![self.followers()], vec![PUBLIC.to_owned()]),
            Visibility::Followers => (vec![self.followers()], Vec::new()),
            // With nobody addressed, no importer can show or send it to anyone.
            Visibility::Direct | Visibility::Restricted => (Vec::new(), Vec::new()),
        };
        let body = Document::of_post(post);
        // Importers know no titles, so an article's goes at the top of its text.
        let content = if post.title.is_some() { body.to_html() } else { post.html.clone() };
        let hashtags = body.spans().filter(|span| matches!(span.kind, SpanKind::Hashtag));
        let files = post.attachments.iter().enumerate().map(|(position, it)| file(it, media.get(&position), "/"));
        let earlier = post.previously.iter().map(|crumb| json!({ "actor": crumb.actor, "id": crumb.id }));
        let previously = [json!({ "actor": self.actor.id, "id": id })].into_iter().chain(earlier);
        let mut object = json!({
            "id": id, "type": "Note", "url": post.url, "attributedTo": self.actor.id, "published": post.published,
            "to": to, "cc": cc, "summary": post.warning, "sensitive": post.sensitive, "content": content, "inReplyTo": parent,
            "attachment": files.collect::<Vec<_>>(), "previously": previously.collect::<Vec<_>>(),
            "tag": hashtags.map(|span| json!({ "type": "Hashtag", "name": span.text })).collect::<Vec<_>>(),
        });
        if let Some(language) = &post.language {
            object["contentMap"] = json!({ language: content });
        }
        if let Some(quote) = &post.quote {
            object["quoteUri"] = json!(quote);
        }
        if let Some(poll) = &post.poll {
            let options = poll.options.iter().map(|it| json!({ "type": "Note", "name": it.title, "replies": { "type": "Collection", "totalItems": it.votes } }));
            let votes = poll.options.iter().filter_map(|it| it.votes).fold(0, u64::saturating_add);
            object["type"] = json!("Question");
            object[if poll.voters.is_some_and(|voters| voters < votes) { "anyOf" } else { "oneOf" }] =
                options.collect();
            object["votersCount"] = json!(poll.voters);
        }
        if post.visibility == Visibility::Restricted {
            object["visibility"] = json!("restricted");
        }
        let as_read = supplement::without_own_breadcrumb(self.actor.outbox_item(object.to_string(), &on_the_web));
        let difference = as_read.record.as_post().map(|as_read| supplement::post_difference(post, as_read));
        json!({
            "id": format!("{id}/activity"), "type": "Create", "actor": self.actor.id, "published": post.published,
            "to": to, "cc": cc, "object": with_exact(object, difference.unwrap_or_default()),
        })
    }

    /// The vault does not say who could see a boost, so it is addressed to nobody.
    pub fn announce(&self, boost: &PostRef) -> Value {
        let id = format!("{}#boosts/{}", self.actor.id, SourceId::of_content(&boost.uri));
        json!({ "id": id, "type": "Announce", "actor": self.actor.id, "published": boost.published, "to": [], "cc": [], "object": boost.uri })
    }
}

/// A file that is not in the archive keeps the address at which it might still be had.
fn file(attachment: &Attachment, saved: Option<&(String, String)>, root: &str) -> Value {
    let url = match (saved, &attachment.location) {
        (Some((name, _)), _) => format!("{root}{name}"),
        (None, MediaLocation::Web { url: address } | MediaLocation::Missing { reference: address }) => address.clone(),
        (None, MediaLocation::Archive { entry, .. }) => format!("/missing/{entry}"),
    };
    let type_name = match attachment.kind {
        _ if saved.is_some_and(|(_, mime)| MediaKind::of_mime(mime) == attachment.kind) && !root.is_empty() => {
            "Document"
        }
        MediaKind::Image => "Image",
        MediaKind::Video => "Video",
        MediaKind::Audio => "Audio",
        MediaKind::Other => "Document",
    };
    let mut file = json!({ "type": type_name, "url": url, "name": attachment.description });
    if let Some((_, mime)) = saved {
        file["mediaType"] = json!(mime);
    }
    if let Some(focus) = attachment.focus {
        file["focalPoint"] = json!([focus.x, focus.y]);
    }
    file
}

fn with_exact(mut object: Value, difference: Map<String, Value>) -> Value {
    if !difference.is_empty() {
        object[supplement::EXACT] = difference.into();
    }
    object
}
