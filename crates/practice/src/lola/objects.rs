//! Posts and people as ActivityStreams objects.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::{View, activities, style};
use crate::http::{Call, Outcome, Refusal, activity_json, extend};
use crate::portability::Items;
use crate::web::pages;
use crate::world::{Breadcrumb, Episode, Media, Person, Poll, Post, Visibility, World};

/// A post's id leads to its object for apps, and to its page for people.
pub fn show(world: &mut World, call: &Call) -> Outcome {
    if !call.wants_json() {
        return pages::owners_post(world, call);
    }
    let view = View::of(world, call)?;
    if let Some(Episode::Deleted(post) | Episode::Purged(post)) = world.episodes.get(&call.id()) {
        return Ok(activity_json(StatusCode::GONE, style::document(view, tombstone(post))));
    }
    let post = world.posts.get(&call.id()).filter(|post| is_shown(view, post)).ok_or_else(Refusal::not_found)?;
    if post.boost_of.is_some() {
        return activities::show(world, call);
    }
    Ok(activity_json(StatusCode::OK, style::document(view, note(view, post))))
}

pub(super) fn is_shown(view: View<'_>, post: &Post) -> bool {
    post.author == view.world.owner.id && (post.visibility == Visibility::Public || view.sees_everything())
}

/// A post as an item of a collection, or as the object of an activity.
pub(super) fn embedded(view: View<'_>, post: &Post) -> Value {
    match view.options.items {
        Items::Inline => note(view, post),
        Items::ByReference => post.uri.clone().into(),
    }
}

pub(super) fn note(view: View<'_>, post: &Post) -> Value {
    let world = view.world;
    let files = post.media.iter().filter_map(|id| world.media.get(id)).map(|media| {
        let private = || view.url(&format!("migration/files/{}", media.id));
        attachment(media, if post.visibility.is_open() { world.media_url(media) } else { private() })
    });
    let mentions = post.mentions.iter().map(
        |id| json!({"type": "Mention", "href": world.actor_uri_of(id), "name": format!("@{}", world.handle_of(id))}),
    );
    let hashtags = post
        .tags
        .iter()
        .map(|tag| json!({"type": "Hashtag", "href": world.site.tag_url(tag), "name": format!("#{tag}")}));
    let author_key = if view.options.home_made_visibility { "actor" } else { "attributedTo" };
    let mut note = json!({
        "id": post.uri,
        "type": "Note",
        author_key: world.actor_id(),
        "url": post.url,
        "published": post.created_at,
        "inReplyTo": world.replied_to(post),
        "summary": Some(crate::text::escape(&post.warning)).filter(|warning| !warning.is_empty()),
        "sensitive": post.sensitive,
        "content": post.html,
        "contentMap": {&post.language: post.html},
        "attachment": files.collect::<Value>(),
        "tag": mentions.chain(hashtags).collect::<Value>(),
    });
    extend(&mut note, audience(view, post));
    if let Some(edited_at) = post.edited_at {
        note["updated"] = json!(edited_at);
    }
    if !post.previously.is_empty() {
        note["previously"] = post.previously.iter().map(breadcrumb).collect();
    }
    if let Some(poll) = &post.poll {
        extend(&mut note, question(poll));
    }
    note
}

pub(super) fn audience(view: View<'_>, post: &Post) -> Value {
    if view.options.home_made_visibility {
        let name = match post.visibility {
            Visibility::Public if !post.local_only => "public",
            Visibility::Unlisted | Visibility::Private if !post.local_only => "followers-only",
            _ => "private",
        };
        return json!({"visibility": name});
    }
    let (public, followers) = (style::public(view, post).to_owned(), view.url("followers"));
    let mentioned: Vec<String> = post.mentions.iter().map(|id| view.world.actor_uri_of(id)).collect();
    let (to, cc) = match post.visibility {
        _ if post.local_only => (mentioned, Vec::new()),
        Visibility::Public => (vec![public], [vec![followers], mentioned].concat()),
        Visibility::Unlisted => (vec![followers], [vec![public], mentioned].concat()),
        Visibility::Private => (vec![followers], mentioned),
        Visibility::Direct => (mentioned, Vec::new()),
    };
    json!({"to": to, "cc": cc})
}

fn attachment(media: &Media, url: String) -> Value {
    let mut object = json!({"type": "Document", "mediaType": media.file.mime, "url": url, "name": media.description});
    if let Some((width, height)) = media.file.dimensions {
        extend(&mut object, json!({"width": width, "height": height}));
    }
    if let Some(focus) = media.focus {
        object["focalPoint"] = json!(focus);
    }
    object
}

/// The draft defines pairs, but its own examples also use bare ids.
fn breadcrumb(crumb: &Breadcrumb) -> Value {
    crumb.actor.as_ref().map_or_else(|| json!(crumb.id), |actor| json!({"actor": actor, "id": crumb.id}))
}

fn question(poll: &Poll) -> Value {
    let choice = |(name, votes): &(String, u32)| json!({"type": "Note", "name": name, "replies": {"type": "Collection", "totalItems": votes}});
    let key = if poll.multiple { "anyOf" } else { "oneOf" };
    json!({"type": "Question", key: poll.options.iter().map(choice).collect::<Value>(), "endTime": poll.expires_at})
}

pub(super) fn tombstone(post: &Post) -> Value {
    json!({"id": post.uri, "type": "Tombstone", "formerType": "Note"})
}

pub(super) fn person(view: View<'_>, person: &Person) -> Value {
    let id = view.world.actor_uri_of(&person.id);
    match view.options.items {
        Items::ByReference => id.into(),
        Items::Inline => json!({
            "id": id,
            "type": "Person",
            "preferredUsername": person.username,
            "name": person.display_name,
            "url": view.world.profile_url_of(&person.id),
        }),
    }
}
