//! The owner and their posts as Emissary's Go structs: every key is capitalised and
//! always present, and an empty list or map may be `null`.

use serde_json::{Value, json};

use super::SECRET_MARK;
use crate::http::extend;
use crate::world::{Media, Person, Post, Withheld, World};

/// The id of nothing. In a list of readers it stands for everyone.
pub const ZERO_ID: &str = "000000000000000000000000";
/// The one circle that posts can be for. An import leaves this id as it is.
pub const CIRCLE_ID: &str = "56ff0b0000000000000c1c1e";
/// Too large for a JavaScript number.
pub const NEVER: i64 = i64::MAX;
const SHOWN_FOR_SECONDS: i64 = 30 * 24 * 3600;
const NO_DATE: &str = "0001-01-01T00:00:00Z";

pub fn secret(name: &str) -> String {
    format!("{name}-{SECRET_MARK}")
}

pub fn email(name: &str) -> String {
    format!("{}@mail.example", secret(name))
}

/// Its dates are milliseconds, unlike all others.
pub fn journal(created: i64, updated: i64) -> Value {
    json!({"createDate": created, "updateDate": updated, "deleteDate": 0, "note": "", "signature": 1})
}

/// Completes a record with the fields that hold Go's zero value for their type.
pub fn with_blanks(mut record: Value, blanks: &[(Value, &str)]) -> Value {
    for (blank, keys) in blanks {
        for key in keys.split_whitespace() {
            record[key] = blank.clone();
        }
    }
    record
}

fn list_or_null(items: Vec<Value>) -> Value {
    if items.is_empty() { Value::Null } else { items.into() }
}

fn person(user_id: &str, name: &str, username: &str, url: &str) -> Value {
    let person = json!({"UserID": user_id, "Name": name, "Username": username, "ProfileURL": url, "EmailAddress": email("person")});
    with_blanks(person, &[(json!(""), "InboxURL IconURL")])
}

pub fn user(world: &World) -> Value {
    let owner = &world.owner;
    let links = owner.fields.iter().map(|(name, url)| person(ZERO_ID, name, "", url));
    let [icon, image] = [&owner.avatar, &owner.header].map(|id| id.as_ref().map_or(ZERO_ID, |id| id.as_str()));
    let user = json!({
        "UserID": owner.id,
        "Username": owner.username,
        "DisplayName": owner.display_name,
        "StatusMessage": owner.note,
        "ProfileURL": world.actor_id(),
        "IconID": icon,
        "ImageID": image,
        "Links": list_or_null(links.collect()),
        "Locale": owner.language,
        "EmailAddress": email(&owner.username),
        "Password": secret("$2a$12$hash"),
        "PasswordReset": {"AuthCode": secret("code"), "createDate": 0, "expireDate": 0},
        "StateID": "LIVE",
        "InboxTemplate": "user-inbox",
        "OutboxTemplate": "user-outbox",
        "NoteTemplate": "outbox-message",
        "FollowerCount": world.people.values().filter_map(Person::accepted_follower).count(),
        "FollowingCount": world.records_in("following").count(),
        "RuleCount": world.records_in("rule").count(),
        "IsPublic": !world.site.emissary.hidden_profile,
        "IsIndexable": owner.indexable,
    });
    let blanks = [
        (json!(""), "Location SignupNote TagURL ProfileFingerprint MovedTo"),
        (Value::Null, "MapIDs GroupIDs Hashtags NotificationChannels Data"),
        (json!(false), "IsOwner IsBridgeBluesky"),
    ];
    with_blanks(user, &blanks)
}

pub fn stream(world: &World, post: &Post) -> Value {
    let owner = &world.owner;
    let (role, template) =
        if post.title.is_empty() { ("Note", "outbox-message") } else { ("Article", "article-markdown") };
    // An imported post was stored long after it was published.
    let stored_at = post.id.object_id_time().unwrap_or(post.created_at);
    let mut stream = json!({
        "StreamID": post.id,
        "Token": post.id,
        "ParentID": owner.id,
        "ParentIDs": [owner.id],
        "NavigationID": "profile",
        "TemplateID": template,
        "ParentTemplateID": "user-outbox",
        "StateID": "default",
        "SocialRole": role,
        "URL": post.url,
        "Label": post.title,
        "InReplyTo": world.replied_to(post).unwrap_or_default(),
        "AttributedTo": person(owner.id.as_str(), &owner.display_name, &owner.username, &world.actor_id()),
        "Content": {"format": if post.markdown { "MARKDOWN" } else { "HTML" }, "raw": post.source, "html": post.html},
        "Hashtags": list_or_null(post.tags.iter().map(|tag| json!(tag)).collect()),
        "IsFeatured": post.pinned.is_some(),
        "ReplyCount": post.replies,
        "journal": journal(stored_at.as_millisecond(), post.edited_at.unwrap_or(stored_at).as_millisecond()),
    });
    extend(&mut stream, readership(post));
    let blanks = [
        (json!(""), "Summary Icon IconURL Context MovedTo"),
        (json!(0), "Rank RankAlt Shuffle LikeCount DislikeCount ShareCount"),
        (json!({}), "Groups Products Data Location"),
        (Value::Null, "PrivilegeIDs Widgets"),
        (json!([]), "Syndication"),
        (json!(NO_DATE), "StartDate EndDate"),
        (json!(false), "IsSubscribable"),
    ];
    with_blanks(stream, &blanks)
}

/// Drafts and withdrawn posts still name everyone as readers: only their dates hide them.
fn readership(post: &Post) -> Value {
    let published = post.created_at.as_second();
    let mut fields =
        json!({"DefaultAllow": [ZERO_ID], "Circles": {}, "PublishDate": published, "UnPublishDate": NEVER});
    let differences = match post.withheld {
        None => json!({}),
        Some(Withheld::Draft) => json!({"PublishDate": NEVER}),
        Some(Withheld::Unpublished) => json!({"UnPublishDate": published + SHOWN_FOR_SECONDS}),
        Some(Withheld::Circle) => json!({"DefaultAllow": [post.author, CIRCLE_ID], "Circles": {"viewer": [CIRCLE_ID]}}),
    };
    extend(&mut fields, differences);
    fields
}

pub fn attachment(post: &Post, media: &Media, rank: usize) -> Value {
    let (width, height) = media.file.dimensions.unwrap_or_default();
    let attachment = json!({
        "AttachmentID": media.id,
        "ObjectID": post.id,
        "ObjectType": "Stream",
        "Original": format!("photo-{rank}.{}", media.file.extension),
        // Older uploads have none.
        "ContentType": if rank == 1 { "" } else { &media.file.mime },
        "Description": media.description.as_deref().unwrap_or_default(),
        "URL": format!("{}/attachments/{}", post.url, media.id),
        "Status": "READY",
        "Rules": {"Extensions": null, "Width": 0, "Height": 0, "Bitrate": 0},
        "Width": width,
        "Height": height,
        "Duration": 0,
        "Rank": rank,
    });
    with_blanks(attachment, &[(json!(""), "Category Label")])
}

/// A text field of a record, which is empty when it is absent.
pub fn text<'a>(record: &'a Value, key: &str) -> &'a str {
    record[key].as_str().unwrap_or_default()
}

/// The key under which a collection's records hold their own id: `FolderID` for `folder`.
pub fn id_key(collection: &str) -> String {
    let mut letters = collection.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).chain("ID".chars()).collect()
}
