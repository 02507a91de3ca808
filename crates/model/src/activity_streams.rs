//! Reads ActivityStreams JSON, as archives hold it, into the model.
//!
//! Any property may be one value or a list, and a link may be a string or an object. Where the
//! audience is in doubt, a post is read as narrower rather than wider.

use jiff::Timestamp;
use serde_json::Value;

use crate::text::{self, Document};
use crate::{
    Attachment, Focus, Handle, Item, Kind, MediaKind, MediaLocation, Poll, PollOption, Post, PostRef, Profile,
    ProfileField, Record, Reply, SourceId, Visibility,
};

const PUBLIC: [&str; 3] = ["https://www.w3.org/ns/activitystreams#Public", "as:Public", "Public"];
const POST_TYPES: [&str; 8] = ["Note", "Question", "Article", "Page", "Image", "Video", "Audio", "Event"];

/// Finds the file behind a URL, and its size.
pub type Locate<'a> = &'a dyn Fn(&str) -> (MediaLocation, u64);

/// The account whose records are being read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Actor {
    /// Its ActivityPub id.
    pub id: String,
    /// Its handle, with the id's host for a domain.
    pub handle: Handle,
    followers: String,
}

impl Actor {
    /// Reads an actor document. `None` if it has no usable id and name.
    pub fn read(actor: &Value) -> Option<Self> {
        let id = actor["id"].as_str()?;
        let url = text::web_url(id)?;
        let handle = Handle::new(actor["preferredUsername"].as_str()?, url.authority())?;
        let followers = link(&actor["followers"]).map_or_else(|| format!("{id}/followers"), str::to_owned);
        Some(Self { id: id.to_owned(), handle, followers })
    }

    /// The profile in an actor document.
    pub fn profile(&self, actor: &Value, locate: Locate<'_>) -> Item {
        let typed = |html: &Value| Document::parse(html.as_str().unwrap_or_default()).typed_text();
        let fields = each(&actor["attachment"]).filter(|field| has_type(field, "PropertyValue"));
        let picture = |key: &str| {
            attachment(each(&actor[key]).next()?, locate).map(|it| Attachment { kind: MediaKind::Image, ..it })
        };
        let profile = Profile {
            name: string(&actor["name"]).unwrap_or_default(),
            bio: typed(&actor["summary"]),
            fields: fields
                .map(|field| ProfileField {
                    name: string(&field["name"]).unwrap_or_default(),
                    value: typed(&field["value"]),
                })
                .collect(),
            avatar: picture("icon"),
            header: picture("image"),
            locked: actor["manuallyApprovesFollowers"] == true,
            bot: has_type(actor, "Service") || has_type(actor, "Application"),
            discoverable: actor["discoverable"] == true,
        };
        Item::new(SourceId::new(self.handle.to_string()), Record::Profile(Box::new(profile)), actor.to_string())
    }

    /// One entry of the outbox. Whatever it holds, the result is an item.
    pub fn outbox_item(&self, raw: String, locate: Locate<'_>) -> Item {
        let read = serde_json::from_str(&raw)
            .and_then(|activity| self.record(&activity, locate).map_err(serde::de::Error::custom));
        match read {
            Ok((id, record)) => Item::new(SourceId::new(id), record, raw),
            Err(error) => Item::malformed(Kind::Post, &error, raw),
        }
    }

    fn record(&self, activity: &Value, locate: Locate<'_>) -> Result<(String, Record), &'static str> {
        if has_type(activity, "Announce") {
            let uri = link(&activity["object"]).ok_or("the boost names no post")?.to_owned();
            return Ok((uri.clone(), Record::Boost(PostRef { uri, published: date(&activity["published"]) })));
        }
        let object = if has_type(activity, "Create") { &activity["object"] } else { activity };
        let id = object["id"].as_str().ok_or("it has no id")?.to_owned();
        if !POST_TYPES.iter().any(|name| has_type(object, name)) {
            let name = each(&object["type"]).find_map(Value::as_str).ok_or("it has no type")?;
            return Ok((id, Record::Other(text::shorten(name, 100))));
        }
        let mut authors = each(&object["attributedTo"]).filter_map(link).peekable();
        if authors.peek().is_some() && authors.all(|author| author != self.id) {
            return Err("it names another author");
        }
        let published = date(&object["published"]).or_else(|| date(&activity["published"])).ok_or("it has no date")?;
        Ok((id, Record::Post(Box::new(self.post(object, published, locate)))))
    }

    fn post(&self, object: &Value, published: Timestamp, locate: Locate<'_>) -> Post {
        let translation = object["contentMap"].as_object().and_then(|map| map.iter().next());
        let html = object["content"].as_str().or_else(|| translation?.1.as_str()).unwrap_or_default();
        let is_article = has_type(object, "Article") || has_type(object, "Page");
        let sensitive = object["sensitive"] == true;
        let reply = link(&object["inReplyTo"]).map(|parent| match parent.strip_prefix(&self.id) {
            Some(rest) if rest.starts_with('/') => Reply::Own { address: parent.to_owned() },
            _ => Reply::Other { url: parent.to_owned() },
        });
        Post {
            url: link(&object["url"]).map(str::to_owned),
            title: string(&object["name"]).filter(|_| is_article),
            // An article's summary is an abstract, unless the article is marked sensitive.
            warning: string(&object["summary"]).filter(|_| !is_article || sensitive),
            sensitive,
            language: translation.map(|(language, _)| language.clone()),
            reply,
            quote: ["quote", "quoteUri", "quoteUrl"].iter().find_map(|key| link(&object[key])).map(str::to_owned),
            poll: poll(object),
            attachments: each(&object["attachment"]).filter_map(|file| attachment(file, locate)).collect(),
            custom_emoji: each(&object["tag"]).any(|tag| has_type(tag, "Emoji")),
            ..Post::new(published, self.audience(object), html)
        }
    }

    fn audience(&self, object: &Value) -> Visibility {
        let names = |key: &str, wanted: &dyn Fn(&str) -> bool| each(&object[key]).filter_map(link).any(wanted);
        let is_public = |address: &str| PUBLIC.contains(&address);
        // Hometown marks a local-only post; Akkoma addresses it to its own server's public.
        let is_local = |address: &str| address.ends_with("/#Public");
        if object["localOnly"] == true || names("to", &is_local) || names("cc", &is_local) || object["to"].is_null() {
            Visibility::Restricted
        } else if names("to", &is_public) {
            Visibility::Public
        } else if names("cc", &is_public) {
            Visibility::Unlisted
        } else if names("to", &|address| address == self.followers) {
            Visibility::Followers
        } else {
            Visibility::Direct
        }
    }
}

/// An entry of a list of favourites or bookmarks, made into a record by `record`.
pub fn post_reference_item(raw: String, record: fn(PostRef) -> Record) -> Item {
    let uri = serde_json::from_str::<Value>(&raw).ok().and_then(|entry| link(&entry).map(str::to_owned));
    match uri {
        Some(uri) => Item::new(SourceId::new(&uri), record(PostRef { uri, published: None }), raw),
        None => {
            let kind = record(PostRef { uri: String::new(), published: None }).kind();
            Item::malformed(kind, &serde::de::Error::custom("it names no post"), raw)
        }
    }
}

fn poll(object: &Value) -> Option<Poll> {
    let options = each(&object["oneOf"]).chain(each(&object["anyOf"])).map(|option| PollOption {
        title: string(&option["name"]).unwrap_or_default(),
        votes: option["replies"]["totalItems"].as_u64(),
    });
    Some(Poll { options: options.collect(), voters: object["votersCount"].as_u64() })
        .filter(|poll| !poll.options.is_empty())
}

/// `None` for an attachment that is no file, such as the link preview that Mastodon 4.7 adds.
fn attachment(file: &Value, locate: Locate<'_>) -> Option<Attachment> {
    let (location, bytes) = locate(link(&file["url"])?);
    let focus = file["focalPoint"][0].as_f64().zip(file["focalPoint"][1].as_f64()).map(|(x, y)| Focus { x, y });
    let kind = MediaKind::of_mime(file["mediaType"].as_str().unwrap_or_default());
    Some(Attachment { location, kind, description: string(&file["name"]), focus, bytes })
}

fn each(value: &Value) -> std::slice::Iter<'_, Value> {
    match value {
        Value::Null => [].iter(),
        Value::Array(values) => values.iter(),
        value => std::slice::from_ref(value).iter(),
    }
}

fn link(value: &Value) -> Option<&str> {
    each(value).find_map(|it| it.as_str().or_else(|| it["href"].as_str()).or_else(|| it["id"].as_str()))
}

fn has_type(value: &Value, name: &str) -> bool {
    each(&value["type"]).any(|it| it == name)
}

fn string(value: &Value) -> Option<String> {
    value.as_str().filter(|text| !text.trim().is_empty()).map(str::to_owned)
}

fn date(value: &Value) -> Option<Timestamp> {
    value.as_str()?.parse().ok()
}
