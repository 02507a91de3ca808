//! The notes that Misskey and its forks (Sharkey, Firefish and others) export.
//!
//! The file is a list of notes that names neither their author nor their server, and refers to
//! other notes by id alone (`ExportNotesProcessorService.ts`).

use std::collections::HashSet;

use rehome_messages::phrase;
use rehome_model::activity_streams::{Locate, each};
use rehome_model::text::Document;
use rehome_model::{
    Attachment, Handle, Item, Kind, MediaKind, MediaLocation, Poll, PollOption, Post, PostRef, Record, Reply,
    Visibility,
};
use serde_json::Value;

use super::{Reading, date, filled, is_marked, item_of, local_id, mfm, optional_text};

/// The warning over words that the person hid without giving one. Other servers can neither blur
/// words nor fold a post under a blank warning, and would show a spoiler openly.
const HIDDEN_TEXT: &str = "Hidden text";

/// Whether a record has the form of a note.
pub fn is_note(record: &Value) -> bool {
    let has = |key: &str| record.get(key).is_some();
    has("id")
        && has("createdAt")
        && has("visibility")
        && ["fileIds", "renoteId", "localOnly", "cw"].into_iter().any(has)
}

/// One note. With an owner its id is its address on their server, and without one a `urn:`.
pub fn item(raw: String, owner: Option<&Handle>, locate: Locate<'_>) -> Item {
    item_of(raw, |note| read(note, owner.map(Handle::host), locate))
}

fn urn(id: &str) -> String {
    format!("urn:misskey:note:{id}")
}

fn read(note: &Value, host: Option<&str>, locate: Locate<'_>) -> Reading {
    let address = |id: String| host.map_or_else(|| urn(&id), |host| format!("https://{host}/notes/{id}"));
    let id = local_id(&note["id"]).ok_or((Kind::Post, phrase!("it has no id")))?;
    let published = date(&note["createdAt"]).ok_or((Kind::Post, phrase!("it has no date")))?;
    let (text, warning) = (optional_text(&note["text"])?.unwrap_or_default(), optional_text(&note["cw"])?);
    let (attachments, poll) = (attachments(note, locate), poll(&note["poll"]));
    let reply = is_marked(&note["replyId"])
        .then(|| local_id(&note["replyId"]).map_or(Reply::Gone, |parent| Reply::Other { url: address(parent) }));
    let quote = local_id(&note["renoteId"]).map(address);

    let adds_nothing = text.is_empty() && warning.is_none() && attachments.is_empty() && poll.is_none();
    if let Some(uri) = quote.as_ref().filter(|_| adds_nothing && reply.is_none()) {
        return Ok((uri.clone(), Record::Boost(PostRef { uri: uri.clone(), published: Some(published) })));
    }
    let mut post = Post {
        url: host.map(|_| address(id.clone())),
        aliases: vec![urn(&id)],
        // Misskey tells other servers the same: a warning covers the files too.
        sensitive: warning.is_some() || each(&note["files"]).any(|file| is_marked(&file["isSensitive"])),
        language: filled(&note["lang"]).map(str::to_owned),
        reply,
        quote,
        poll,
        attachments,
        ..Post::new(published, audience(note), "")
    };
    write_words(&mut post, text, warning, host);
    Ok((address(id), Record::Post(Box::new(post))))
}

/// An export does not name channels, but Misskey makes every note in one local-only.
fn audience(note: &Value) -> Visibility {
    match note["visibility"].as_str() {
        Some("specified") => Visibility::Direct,
        _ if ["localOnly", "channelId", "channel"].iter().any(|key| is_marked(&note[key])) => Visibility::Restricted,
        Some("public") => Visibility::Public,
        Some("home") => Visibility::Unlisted,
        Some("followers") => Visibility::Followers,
        _ => Visibility::Restricted,
    }
}

/// Sets the body and the warning. Both are MFM, but a post's warning is plain text.
fn write_words(post: &mut Post, text: &str, warning: Option<&str>, host: Option<&str>) {
    let (body, heading) = (mfm::convert(text, host), mfm::convert(warning.unwrap_or_default(), host));
    let plain = Document::parse(&heading.html).typed_text();
    post.custom_emoji = body.has_emoji || heading.has_emoji;
    if heading.has_blur || plain.is_empty() {
        post.warning = (warning.is_some() || body.has_blur).then(|| HIDDEN_TEXT.to_owned());
        post.html = heading.html + &body.html;
    } else {
        post.warning = Some(plain);
        post.html = body.html;
    }
}

/// Older exports give only `fileIds`, and `files` lacks those that were deleted from the drive.
fn attachments(note: &Value, locate: Locate<'_>) -> Vec<Attachment> {
    let described: HashSet<_> = each(&note["files"]).filter_map(|file| file["id"].as_str()).collect();
    let gone = each(&note["fileIds"]).filter_map(Value::as_str).filter(|id| !described.contains(id)).map(|id| {
        let location = MediaLocation::Missing { reference: id.to_owned() };
        Attachment { location, kind: MediaKind::Other, description: None, focus: None, bytes: 0 }
    });
    each(&note["files"]).map(|file| attachment(file, locate)).chain(gone).collect()
}

fn attachment(file: &Value, locate: Locate<'_>) -> Attachment {
    let kind = MediaKind::of_mime(file["type"].as_str().unwrap_or_default());
    let (location, bytes) = match filled(&file["url"]).map(|url| locate(url, kind)) {
        Some((web @ MediaLocation::Web { .. }, guess)) => (web, file["size"].as_u64().unwrap_or(guess)),
        Some(found) => found,
        None => (MediaLocation::Missing { reference: local_id(&file["id"]).unwrap_or_default() }, 0),
    };
    Attachment { location, kind, description: filled(&file["comment"]).map(str::to_owned), focus: None, bytes }
}

/// An export lists the choices and their votes apart; the API pairs them. Neither counts voters.
fn poll(poll: &Value) -> Option<Poll> {
    let options = each(&poll["choices"]).enumerate().map(|(at, choice)| PollOption {
        title: choice.as_str().or(choice["text"].as_str()).unwrap_or_default().to_owned(),
        votes: poll["votes"][at].as_u64().or(choice["votes"].as_u64()),
    });
    Some(Poll { options: options.collect(), voters: None }).filter(|poll| !poll.options.is_empty())
}
