//! Turns the old server's records into this one's, changing as little as Emissary does.

use bytes::Bytes;
use jiff::Timestamp;
use serde_json::{Value, json};

use crate::emissary::structs::{NEVER, ZERO_ID, id_key, text};
use crate::error::Error;
use crate::world::{Draft, ExportRecord, Id, Imported, Media, Post, StoredFile, Visibility, Withheld, World};

/// The fields in which one record names another.
const REFERENCES: [&str; 5] = ["FolderID", "FollowingID", "MerchantAccountID", "ProductID", "CircleID"];

/// A merchant account always fails here, since the export misspells its id's key. So
/// does whatever refers to it.
pub fn record(world: &mut World, collection: &str, mut body: Value) -> Result<(), Error> {
    let (id, own_key) = (world.new_id(), id_key(collection));
    let remote_id = body[&own_key].as_str().ok_or_else(|| Error::Import(format!("a record has no {own_key}")))?;
    let origin = Imported { remote_id: remote_id.to_owned(), remote_url: None, spoiled: false };
    for key in REFERENCES.into_iter().filter(|key| *key != own_key) {
        if let Some(remote) = body[key].as_str().filter(|remote| *remote != ZERO_ID) {
            let local = world.imported.ids_where(|imported| imported.remote_id == remote).pop();
            body[key] = json!(local.ok_or_else(|| Error::Import(format!("a record's {key} was not imported")))?);
        }
    }
    body[own_key] = json!(id);
    body["UserID"] = json!(world.owner.id);
    if collection == "following" {
        body["Status"] = "IMPORT-PENDING".into();
    }
    world.export_records.insert(id.clone(), ExportRecord { collection: collection.to_owned(), body });
    world.imported.insert(id, origin);
    Ok(())
}

/// The text keeps its links to the old server, and a reply its parent's old URL.
pub fn stream(world: &mut World, stream: &Value, files: Vec<(Value, Bytes)>) -> Result<(), Error> {
    let media = files.into_iter().map(|(attachment, bytes)| file(world, &attachment, bytes));
    let draft = Draft { media: media.collect::<Result<_, _>>()?, ..Draft::default() };
    let published = stream["PublishDate"].as_i64().and_then(|seconds| Timestamp::from_second(seconds).ok());
    let (content, withheld) = (&stream["Content"], withheld(stream));
    let tags = stream["Hashtags"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let post = Post {
        title: text(stream, "Label").to_owned(),
        html: text(content, "html").to_owned(),
        source: text(content, "raw").to_owned(),
        markdown: content["format"] == "MARKDOWN",
        tags: tags.map(str::to_owned).collect(),
        parent_uri: Some(text(stream, "InReplyTo").to_owned()).filter(|uri| !uri.is_empty()),
        pinned: (stream["IsFeatured"] == true).then(|| world.new_id()),
        visibility: Visibility::given(withheld),
        withheld,
        ..world.compose(draft, world.new_id(), published.unwrap_or_else(Timestamp::now))
    };
    let (remote_id, remote_url) = (text(stream, "StreamID").to_owned(), Some(text(stream, "URL").to_owned()));
    world.imported.insert(post.id.clone(), Imported { remote_id, remote_url, spoiled: false });
    world.store_post(post);
    Ok(())
}

fn withheld(stream: &Value) -> Option<Withheld> {
    if stream["PublishDate"] == NEVER {
        Some(Withheld::Draft)
    } else if stream["UnPublishDate"] != NEVER {
        Some(Withheld::Unpublished)
    } else {
        (stream["DefaultAllow"] != json!([ZERO_ID])).then_some(Withheld::Circle)
    }
}

fn file(world: &mut World, attachment: &Value, bytes: Bytes) -> Result<Id, Error> {
    let file = StoredFile::inspect(&bytes).ok_or_else(|| Error::Import("a file is unreadable".to_owned()))?;
    let description = Some(text(attachment, "Description").to_owned()).filter(|text| !text.is_empty());
    let media = Media { description, ..world.new_media(file, bytes)? };
    let id = media.id.clone();
    world.media.insert(id.clone(), media);
    Ok(id)
}

/// Deletes an imported record, with its files if it is a post.
pub fn discard(world: &mut World, id: &Id) {
    for media in world.posts.get(id).map(|post| post.media.clone()).unwrap_or_default() {
        world.media.remove(&media);
    }
    world.delete_post(id);
    world.export_records.remove(id);
}
