//! What Pixelfed exports (`ExportSettings.php`), and any dump of statuses from the Mastodon API.
//!
//! Pixelfed now exports statuses in its variant of that API. Earlier releases wrote them as
//! ActivityStreams notes, all addressed to the public, direct messages and drafts included. Nothing
//! tells those apart, so every such note is read as restricted.

use rehome_messages::phrase;
use rehome_model::activity_streams::{self, Actor, Locate, each, has_type, is_actor};
use rehome_model::text::{Document, web_url};
use rehome_model::{
    Attachment, Focus, Handle, Item, Kind, MediaKind, MediaLocation, Poll, PollOption, Post, PostRef, Profile,
    ProfileField, Record, Reply, Visibility, mastodon_api,
};
use serde_json::{Value, json};

use super::{Reading, date, filled, is_marked, item_of, local_id, optional_text};

/// Whether a record has the form of a status, in either of Pixelfed's exports.
pub fn is_status(record: &Value) -> bool {
    let has = |key: &str| record.get(key).is_some();
    let is_from_api = ["id", "created_at", "content"].into_iter().all(has) && (has("account") || has("pf_type"));
    (is_from_api && (has("visibility") || has("media_attachments"))) || is_early_note(record)
}

fn is_early_note(record: &Value) -> bool {
    let is_pixelfeds = record["atomUri"].as_str().and_then(web_url).is_some_and(|id| id.path().starts_with("/p/"));
    is_pixelfeds && has_type(record, "Note")
}

/// Whether a record describes an account: an actor, as in `account.json`, or an account of the API.
pub fn is_account(record: &Value) -> bool {
    (is_actor(record) || record["acct"].is_string()) && owner(record).is_some()
}

/// The account that a record describes, or the author of a status.
pub fn owner(status_or_account: &Value) -> Option<Handle> {
    let account = status_or_account.get("account").unwrap_or(status_or_account);
    match account["acct"].as_str() {
        Some(name) => Handle::parse_on(name, web_url(account["url"].as_str()?)?.authority()),
        None if is_early_note(account) => Some(author(account)?.handle),
        None if is_actor(account) => Some(Actor::read(account)?.handle),
        None => None,
    }
}

fn author(early_note: &Value) -> Option<Actor> {
    Actor::read(&json!({ "type": "Person", "id": early_note["attributedTo"] }))
}

/// The profile in `account.json`, or in a status's `account`. `None` for anything else.
pub fn profile(account: &Value, locate: Locate<'_>) -> Option<Profile> {
    if !is_account(account) {
        return None;
    }
    let typed = |html: &Value| Document::parse(&with_line_breaks(html.as_str().unwrap_or_default())).typed_text();
    let picture = |url: &Value| {
        let url = filled(url).filter(|url| !mastodon_api::is_stand_in_picture(url))?;
        let (location, bytes) = locate(url, MediaKind::Image);
        Some(Attachment { location, kind: MediaKind::Image, description: None, focus: None, bytes })
    };
    if is_actor(account) {
        let (bio, avatar) = (typed(&account["summary"]), picture(&account["icon"]["url"]));
        return Some(Profile { bio, avatar, ..activity_streams::profile(account, locate) });
    }
    let field = |name: &str, value| ProfileField { name: name.to_owned(), value };
    let fields = each(&account["fields"]).filter_map(|it| Some(field(it["name"].as_str()?, typed(&it["value"]))));
    Some(Profile {
        name: filled(&account["display_name"]).unwrap_or_default().to_owned(),
        bio: typed(&account["note"]),
        fields: fields.chain(filled(&account["website"]).map(|site| field("Website", site.to_owned()))).collect(),
        avatar: picture(&account["avatar"]),
        header: picture(&account["header"]),
        locked: is_marked(&account["locked"]),
        bot: account["bot"] == true,
        // Pixelfed, known by `note_text`, says this of every account without having asked.
        discoverable: account["discoverable"] == true && account.get("note_text").is_none(),
    })
}

/// One status. Its id is its ActivityPub id, or for a boost that of the boosted post.
pub fn item(raw: String, locate: Locate<'_>) -> Item {
    item_of(raw, |status| if is_early_note(status) { read_early_note(status, locate) } else { read(status, locate) })
}

fn read_early_note(note: &Value, locate: Locate<'_>) -> Reading {
    let author = author(note).ok_or((Kind::Post, phrase!("it names no author")))?;
    let Item { source_id, mut record, .. } = author.outbox_item(note.to_string(), locate);
    if let Record::Post(post) = &mut record {
        post.visibility = Visibility::Restricted;
        post.html = with_line_breaks(&post.html);
    }
    Ok((source_id.to_string(), record))
}

fn address(status: &Value) -> Option<&str> {
    filled(&status["uri"]).or_else(|| filled(&status["url"]))
}

fn read(status: &Value, locate: Locate<'_>) -> Reading {
    let published = date(&status["created_at"]);
    if !status["reblog"].is_null() || status["pf_type"] == "share" {
        let uri =
            address(&status["reblog"]).ok_or((Kind::Boost, phrase!("the post that it shared is gone or private")))?;
        return Ok((uri.to_owned(), Record::Boost(PostRef { uri: uri.to_owned(), published })));
    }
    let id = address(status).ok_or((Kind::Post, phrase!("it has no address")))?;
    let published = published.ok_or((Kind::Post, phrase!("it has no date")))?;
    let content = optional_text(&status["content"])?.unwrap_or_default();
    let html = if is_from_pixelfed(status) { with_line_breaks(content) } else { content.to_owned() };
    // Replies name their parents only by API id. This is the alias that a live account's posts get.
    let server = [id, status["url"].as_str().unwrap_or_default()].into_iter().find_map(web_url);
    let origin = server.map_or_else(|| "urn:mastodon:".to_owned(), |url| url.origin().ascii_serialization());
    let alias = |id: String| format!("{origin}/api/v1/statuses/{id}");
    let reply = local_id(&status["in_reply_to_id"]).map(|parent| match local_id(&status["in_reply_to_account_id"]) {
        author @ Some(_) if author == local_id(&status["account"]["id"]) => Reply::Own { address: alias(parent) },
        _ => Reply::Unlocated { reference: parent },
    });
    let files = || each(&status["media_attachments"]);
    let post = Post {
        url: filled(&status["url"]).map(str::to_owned),
        aliases: local_id(&status["id"]).map(alias).into_iter().collect(),
        warning: optional_text(&status["spoiler_text"])?.filter(|it| !it.trim().is_empty()).map(str::to_owned),
        sensitive: is_marked(&status["sensitive"]) || files().any(|file| is_marked(&file["is_nsfw"])),
        language: filled(&status["language"]).map(str::to_owned),
        reply,
        // Mastodon wraps the quoted post; Akkoma gives it bare.
        quote: address(&status["quote"]["quoted_status"]).or(address(&status["quote"])).map(str::to_owned),
        poll: poll(&status["poll"]),
        attachments: files().map(|file| attachment(file, locate)).collect(),
        custom_emoji: each(&status["emojis"]).len() > 0,
        pinned: status["pinned"] == true,
        ..Post::new(published, audience(status), html)
    };
    Ok((id.to_owned(), Record::Post(Box::new(post))))
}

fn is_from_pixelfed(status: &Value) -> bool {
    status.get("pf_type").is_some()
}

fn audience(status: &Value) -> Visibility {
    let stated = mastodon_api::audience(status["visibility"].as_str(), is_marked(&status["local_only"]));
    // Pixelfed shows a private account's posts only to its followers, whatever each post says.
    let is_private = is_from_pixelfed(status) && is_marked(&status["account"]["locked"]);
    if is_private { stated.max(Visibility::Followers) } else { stated }
}

/// Pixelfed leaves line ends bare in biographies, and used to in captions.
fn with_line_breaks(html: &str) -> String {
    if html.contains("<br") || html.contains("<p>") { html.to_owned() } else { html.replace('\n', "<br>") }
}

fn attachment(file: &Value, locate: Locate<'_>) -> Attachment {
    let kind = match file["type"].as_str().map(str::to_ascii_lowercase).as_deref() {
        Some("image") => MediaKind::Image,
        Some("video" | "gifv") => MediaKind::Video,
        Some("audio") => MediaKind::Audio,
        _ => MediaKind::of_mime(file["mime"].as_str().unwrap_or_default()),
    };
    let (location, bytes) = match filled(&file["url"]) {
        Some(url) => locate(url, kind),
        None => (MediaLocation::Missing { reference: local_id(&file["id"]).unwrap_or_default() }, 0),
    };
    let focus = &file["meta"]["focus"];
    // Pixelfed gives the centre for every picture.
    let focus = focus["x"].as_f64().zip(focus["y"].as_f64()).filter(|point| *point != (0.0, 0.0));
    let description = filled(&file["description"]).map(str::to_owned);
    Attachment { location, kind, description, focus: focus.map(|(x, y)| Focus { x, y }), bytes }
}

fn poll(poll: &Value) -> Option<Poll> {
    let options = each(&poll["options"]).map(|option| PollOption {
        title: option["title"].as_str().unwrap_or_default().to_owned(),
        votes: option["votes_count"].as_u64(),
    });
    Some(Poll { options: options.collect(), voters: poll["voters_count"].as_u64() })
        .filter(|poll| !poll.options.is_empty())
}
