//! Accounts, posts and media as the API's JSON.

use jiff::Timestamp;
use serde_json::{Value, json};

use crate::config::Dialect;
use crate::http::extend;
use crate::text;
use crate::world::{Id, Media, Person, Poll, Post, Visibility, World};

/// A valid BlurHash of one flat grey, the same for every picture.
const BLURHASH: &str = "00K_Ek";

pub fn timestamp(time: Timestamp) -> String {
    format!("{time:.3}")
}

/// Clients recognise an unset picture by these paths, so they follow the real ones.
pub fn default_picture_path(dialect: Dialect, is_header: bool) -> &'static str {
    if is_header {
        dialect.pick("/headers/original/missing.png", "/assets/default_header.webp")
    } else {
        dialect.pick("/avatars/original/missing.png", "/assets/default_avatars/GoToSocial_icon1.webp")
    }
}

/// The owner, or anyone else.
pub fn account(world: &World, id: &Id) -> Value {
    let mut entity = account_alone(world, id);
    // Neither dialect nests `moved`: a second move shows only on the successor's own entity.
    if let Some(successor) = world.successor_of(id) {
        entity["moved"] = account_alone(world, &successor);
    }
    entity
}

fn account_alone(world: &World, id: &Id) -> Value {
    let mut entity = match world.people.get(id) {
        Some(person) => other_account(world, person),
        None => owner_account(world),
    };
    let common = json!({"id": id, "url": world.profile_url_of(id), "emojis": [], "group": false});
    extend(&mut entity, common);
    if world.site.is_mastodon() {
        entity["uri"] = world.actor_uri_of(id).into();
        entity["indexable"] = (*id == world.owner.id && world.owner.indexable).into();
    }
    entity
}

fn owner_account(world: &World) -> Value {
    let owner = &world.owner;
    let fields = owner.fields.iter().map(|(name, value)| field(name, &text::render_line(world, value)));
    let people = || world.people.values();
    let mut entity = json!({
        "username": owner.username,
        "acct": owner.username,
        "display_name": owner.display_name,
        "locked": owner.locked,
        "bot": owner.bot,
        "discoverable": owner.discoverable,
        "created_at": timestamp(owner.created_at),
        "note": text::render(world, &owner.note, false).html,
        "fields": fields.collect::<Value>(),
        "followers_count": people().filter_map(Person::accepted_follower).count(),
        "following_count": people().filter_map(Person::accepted_follow).count(),
        "statuses_count": owner.statuses_count,
        "last_status_at": owner.last_status_at.map(|time| time.strftime("%F").to_string()),
    });
    add_picture(world, &mut entity, "avatar", owner.avatar.as_ref());
    add_picture(world, &mut entity, "header", owner.header.as_ref());
    entity
}

fn other_account(world: &World, person: &Person) -> Value {
    let mut entity = json!({
        "username": person.username,
        "acct": person.acct(),
        "display_name": person.display_name,
        "locked": person.locked,
        "bot": false,
        "discoverable": true,
        "created_at": "2016-01-01T00:00:00.000Z",
        "note": "<p>A fictional person.</p>",
        "fields": [],
        "followers_count": usize::from(person.accepted_follow().is_some()),
        "following_count": usize::from(person.accepted_follower().is_some()),
        "statuses_count": 0,
        "last_status_at": null,
    });
    add_picture(world, &mut entity, "avatar", None);
    add_picture(world, &mut entity, "header", None);
    entity
}

pub fn field(name: &str, value: &str) -> Value {
    json!({"name": name, "value": value, "verified_at": null})
}

fn add_picture(world: &World, entity: &mut Value, slot: &str, id: Option<&Id>) {
    let site = &world.site;
    let media = id.and_then(|id| world.media.get(id));
    let url = match media {
        Some(media) => world.media_url(media),
        None => format!("{}{}", site.origin, default_picture_path(site.dialect, slot == "header")),
    };
    entity[format!("{slot}_static")] = url.clone().into();
    entity[slot] = url.into();
    if site.is_gotosocial() {
        let description = media.map_or(Some(format!("The default {slot}.")), |media| media.description.clone());
        if let Some(description) = description {
            entity[format!("{slot}_description")] = description.into();
        }
        if let Some(media) = media {
            entity[format!("{slot}_media_id")] = json!(media.id);
        }
    }
}

pub fn relationship(world: &World, person: &Person) -> Value {
    let (accepted, mute) = (person.accepted_follow(), person.active_mute());
    // GoToSocial shows a follow's options only once it has been accepted.
    let options = world.site.dialect.pick(person.followed.as_ref(), accepted);
    let mut entity = json!({
        "id": person.id,
        "following": accepted.is_some(),
        "requested": person.followed.is_some() && accepted.is_none(),
        "showing_reblogs": options.is_some_and(|follow| follow.reblogs),
        "notifying": options.is_some_and(|follow| follow.notify),
        "followed_by": person.accepted_follower().is_some(),
        "requested_by": person.waiting_follower().is_some(),
        "blocking": person.blocked.is_some(),
        "blocked_by": false,
        "muting": mute.is_some(),
        "muting_notifications": mute.is_some_and(|mute| mute.notifications),
        "domain_blocking": world.blocks_domain_of(person),
        "endorsed": person.endorsed.is_some(),
        "note": person.note,
    });
    if world.site.is_mastodon() {
        entity["languages"] = json!(options.map(|follow| &follow.languages).filter(|languages| !languages.is_empty()));
    }
    entity
}

pub fn attachment(world: &World, media: &Media) -> Value {
    let url = world.media_url(media);
    let mut meta = json!({});
    if let Some((width, height)) = media.file.dimensions {
        let aspect = f64::from(width) / f64::from(height.max(1));
        let size = json!({"width": width, "height": height, "size": format!("{width}x{height}"), "aspect": aspect});
        meta = json!({"original": size, "small": size});
    }
    // GoToSocial cannot tell an unset focus from the centre.
    if let Some((x, y)) = media.focus.or(world.site.is_gotosocial().then_some((0.0, 0.0))) {
        meta["focus"] = json!({"x": x, "y": y});
    }
    json!({
        "id": media.id,
        "type": media.file.kind(),
        "url": (!media.processing).then_some(&url),
        "preview_url": url,
        "text_url": world.site.is_gotosocial().then_some(&url),
        "remote_url": null,
        "preview_remote_url": null,
        "meta": meta,
        "description": media.description,
        "blurhash": BLURHASH,
    })
}

pub fn tag(world: &World, name: &str) -> Value {
    json!({"name": name, "url": world.site.tag_url(name)})
}

pub fn status(world: &World, post: &Post) -> Value {
    let embedded = |id: &Option<Id>| id.as_ref().and_then(|id| world.posts.get(id)).map(|post| status(world, post));
    let media = post.media.iter().filter_map(|id| world.media.get(id));
    let mut entity = json!({
        "id": post.id,
        "uri": post.uri,
        "url": post.url,
        "created_at": timestamp(post.created_at),
        "edited_at": post.edited_at.map(timestamp),
        "in_reply_to_id": post.parent,
        "in_reply_to_account_id": post.parent_author,
        "account": account(world, &post.author),
        "visibility": post.visibility,
        "language": post.language,
        "sensitive": post.sensitive,
        "spoiler_text": post.warning,
        "content": post.html,
        "media_attachments": media.map(|media| attachment(world, media)).collect::<Value>(),
        "mentions": post.mentions.iter().map(|id| mention(world, id)).collect::<Value>(),
        "tags": post.tags.iter().map(|name| tag(world, name)).collect::<Value>(),
        "poll": post.poll.as_ref().map(|found| poll(&post.id, found)),
        "reblog": embedded(&post.boost_of),
        "application": post.application.as_ref().map(|name| json!({"name": name})),
        "emojis": [],
        "card": null,
    });
    extend(&mut entity, reactions(post));
    if world.site.is_gotosocial() {
        entity["text"] = post.source.clone().into();
        entity["content_type"] = content_type(post).into();
        entity["interaction_policy"] = interaction_policy(post.visibility);
        if post.local_only {
            entity["local_only"] = true.into();
        }
    } else {
        let quoted = embedded(&post.quote_of);
        entity["quote"] = quoted.map(|quoted| json!({"state": "accepted", "quoted_status": quoted})).into();
    }
    entity
}

pub fn content_type(post: &Post) -> &'static str {
    if post.markdown { "text/markdown" } else { "text/plain" }
}

fn reactions(post: &Post) -> Value {
    json!({
        "replies_count": post.replies,
        "reblogs_count": usize::from(post.boosted.is_some()),
        "favourites_count": usize::from(post.favourited.is_some()),
        "reblogged": post.boosted.is_some(),
        "favourited": post.favourited.is_some(),
        "bookmarked": post.bookmarked.is_some(),
        "pinned": post.pinned.is_some(),
        "muted": false,
    })
}

fn mention(world: &World, id: &Id) -> Value {
    let (username, acct) = match world.people.get(id) {
        Some(person) => (&person.username, person.acct()),
        None => (&world.owner.username, world.owner.username.clone()),
    };
    json!({"id": id, "username": username, "acct": acct, "url": world.profile_url_of(id)})
}

fn poll(id: &Id, poll: &Poll) -> Value {
    let votes = || poll.options.iter().map(|(_, votes)| *votes);
    let options = poll.options.iter().map(|(title, votes)| json!({"title": title, "votes_count": votes}));
    json!({
        "id": id,
        "expires_at": timestamp(poll.expires_at),
        "expired": poll.expires_at <= Timestamp::now(),
        "multiple": poll.multiple,
        "votes_count": votes().sum::<u32>(),
        "voters_count": if poll.multiple { votes().max().unwrap_or(0) } else { votes().sum() },
        "voted": true,
        "own_votes": [],
        "options": options.collect::<Value>(),
        "emojis": [],
    })
}

fn interaction_policy(visibility: Visibility) -> Value {
    let (responders, boosters): (&[&str], &[&str]) = match visibility {
        Visibility::Public | Visibility::Unlisted => (&["public", "me"], &["public", "me"]),
        Visibility::Private => (&["author", "followers", "mentioned", "me"], &["author", "me"]),
        Visibility::Direct => (&["author", "mentioned", "me"], &["author"]),
    };
    let rule = |who| json!({"automatic_approval": who, "manual_approval": [], "always": who, "with_approval": []});
    json!({"can_favourite": rule(responders), "can_reply": rule(responders), "can_reblog": rule(boosters)})
}
