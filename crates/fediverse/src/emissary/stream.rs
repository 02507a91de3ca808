//! A stream, Emissary's unit of content, as a post.

use jiff::Timestamp;
use rehome_messages::phrase;
use rehome_model::activity_streams::{Actor, each, on_the_web};
use rehome_model::{Attachment, Item, Kind, MediaKind, Post, Record, Reply, SourceId, Visibility};
use serde_json::{Value, json};

use super::records::{Exported, NO_ID, id, made_at, text};

/// An attachment's record, which is null if it could not be had, and that record's address.
pub(super) type File = (String, Value);

impl Exported<'_> {
    /// A post's id is its address. A draft may have none yet.
    pub fn stream_id(&self) -> SourceId {
        SourceId::new(self.text("URL").unwrap_or(self.address))
    }

    pub fn stream(&self, owner: &Actor, mut files: Vec<File>, now: Timestamp) -> Item {
        files.sort_by_key(|(_, file)| file["Rank"].as_i64());
        let mut raw = self.record.clone();
        if let Some(fields) = raw.as_object_mut().filter(|_| !files.is_empty()) {
            fields.insert("Attachments".to_owned(), json!(files.iter().map(|(_, file)| file).collect::<Vec<_>>()));
        }
        let record = self.post(owner, &files, now).map(|post| Record::Post(Box::new(post)));
        let unreadable = |reason: &str| Record::Unreadable { kind: Kind::Post, reason: reason.to_owned() };
        Item::new(self.stream_id(), record.unwrap_or_else(unreadable), raw.to_string())
    }

    fn post(&self, owner: &Actor, files: &[File], now: Timestamp) -> Result<Post, &'static str> {
        let stream = self.record;
        let stream_id = id(stream, "StreamID").ok_or(phrase!("it has no id"))?;
        if id(&stream["AttributedTo"], "UserID").is_some_and(|author| !owner.id.ends_with(author)) {
            return Err(phrase!("it names another author"));
        }
        if !owner.is_home_of(self.stream_id().as_str()) {
            return Err(phrase!("it claims to be from another server"));
        }
        // "Never" is the largest number there is, and `StateID` does not tell a draft from a post.
        let is_past = |seconds: &i64| (1..=now.as_second()).contains(seconds);
        let published = stream["PublishDate"].as_i64().filter(is_past).and_then(|at| Timestamp::from_second(at).ok());
        let is_showing = published.is_some()
            && stream["UnPublishDate"].as_i64().is_some_and(|until| until > now.as_second())
            && stream["journal"]["deleteDate"].as_i64().is_none_or(|at| at == 0);
        // Here the id of all zeros means everyone. Built-in notes have it even as drafts.
        let is_for_everyone = each(&stream["DefaultAllow"]).any(|reader| reader == NO_ID);
        let visibility = if is_showing && is_for_everyone { Visibility::Public } else { Visibility::Restricted };
        let created = stream["journal"]["createDate"]
            .as_i64()
            .filter(|at| *at > 0)
            .and_then(|at| Timestamp::from_millisecond(at).ok());
        let date = published.or(created).or_else(|| made_at(stream_id)).ok_or(phrase!("it has no date"))?;
        let html = stream["Content"]["html"].as_str().ok_or(phrase!("it has no text"))?;
        let by_id = url::Url::parse(&owner.id).and_then(|actor| actor.join(&format!("/{stream_id}")));
        Ok(Post {
            url: self.text("URL").map(str::to_owned),
            aliases: by_id.into_iter().map(String::from).collect(),
            title: self.text("Label").filter(|_| stream["SocialRole"] != "Note" || html.is_empty()).map(str::to_owned),
            // The vault tells later which parents are the person's own.
            reply: self.text("InReplyTo").map(|url| Reply::Other { url: url.to_owned() }),
            attachments: files.iter().map(attachment).collect(),
            pinned: stream["IsFeatured"] == true,
            ..Post::new(date, visibility, html)
        })
    }
}

fn attachment((address, file): &File) -> Attachment {
    // Old records have no type. Most files are pictures, and a download tells for certain.
    let kind = text(file, "ContentType").map_or(MediaKind::Image, MediaKind::of_mime);
    let (location, bytes) = on_the_web(&format!("{address}/original"), kind);
    let description = text(file, "Description").or_else(|| text(file, "Label")).map(str::to_owned);
    Attachment { location, kind, description, focus: None, bytes }
}
