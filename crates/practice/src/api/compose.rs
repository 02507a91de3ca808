//! `POST /api/v1/statuses`, where the dialects differ most.
//!
//! GoToSocial stores a post with a past `scheduled_at` at that date and tells
//! nobody, but refuses one that would concern other people. Mastodon drops the
//! date and announces the post like any other.

use axum::http::StatusCode;
use jiff::{SignedDuration, Timestamp};
use serde_json::json;

use super::statuses::visible_post;
use super::{entities, expiry};
use crate::config::Backdating;
use crate::http::{Call, Outcome, Params, Refusal, ok, with_status};
use crate::site::Site;
use crate::state::to_millisecond;
use crate::text;
use crate::world::{Draft, Id, Poll, Post, Visibility, World};

const SHORTEST_SCHEDULE: SignedDuration = SignedDuration::from_mins(5);
const IDEMPOTENCY_LIFETIME: SignedDuration = SignedDuration::from_hours(1);
pub const POLL_OPTION_LENGTH: usize = 50;

enum Timing {
    Now,
    Backdated(Timestamp),
    Scheduled(Timestamp),
}

pub fn create(world: &mut World, call: &Call) -> Outcome {
    let now = to_millisecond(Timestamp::now());
    let key = call.header("idempotency-key").filter(|_| world.site.is_mastodon()).map(Id::from);
    if let Some(earlier) = key.as_ref().and_then(|key| world.posts.get(world.idempotency.get(key)?))
        && now.duration_since(earlier.created_at) < IDEMPOTENCY_LIFETIME
    {
        return replay(world, earlier);
    }

    let draft = read_draft(world, call)?;
    let timing = read_timing(&world.site, &call.params, now)?;
    check_media(world, &draft.media)?;
    let post = match timing {
        Timing::Scheduled(time) => return schedule(world, draft, time),
        Timing::Backdated(time) => {
            let post = compose(world, call, draft, Id::backdated(time), time)?;
            check_backdated(world, &post)?;
            store_backdated(world, post.clone());
            post
        }
        Timing::Now => {
            let post = compose(world, call, draft, Id::at(world.site.dialect, now), now)?;
            if let Some(unexpected) = unexpected_mentions(world, &call.params, &post) {
                return unexpected;
            }
            world.store_post(post.clone());
            world.announce(&post);
            post
        }
    };
    if let Some(key) = key {
        world.idempotency.insert(key, post.id.clone());
    }
    ok(entities::status(world, &post))
}

/// From 4.6, Mastodon fails on a replayed key although the post exists
/// (<https://github.com/mastodon/mastodon/issues/40399>).
fn replay(world: &World, earlier: &Post) -> Outcome {
    if world.site.is_mastodon_since(4, 6) {
        return Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, ""));
    }
    ok(entities::status(world, earlier))
}

fn read_draft(world: &World, call: &Call) -> Result<Draft, Refusal> {
    let (site, params) = (&world.site, &call.params);
    let visibility = match params.filled("visibility") {
        Some(name) => Visibility::parse(&name).ok_or_else(|| Refusal::unprocessable("invalid visibility"))?,
        None => world.owner.privacy,
    };
    let markdown = match params.filled("content_type").filter(|_| site.is_gotosocial()).as_deref() {
        None | Some("text/plain") => false,
        Some("text/markdown") => true,
        Some(_) => return Err(Refusal::invalid("unknown content type")),
    };
    let parent = params.filled("in_reply_to_id").map(|id| visible_post(world, call, &id.into())).transpose()?;
    let draft = Draft {
        text: params.text("status").unwrap_or_default(),
        warning: params.text("spoiler_text").unwrap_or_default(),
        markdown,
        visibility,
        language: read_language(site, params)?,
        sensitive: params.flag("sensitive").unwrap_or(site.is_mastodon() && world.owner.sensitive),
        media: params.list("media_ids").into_iter().map(Id::from).collect(),
        poll: params.group("poll").map(|poll| read_poll(site, &poll)).transpose()?,
        parent: parent.map(|parent| parent.id.clone()),
        ..Draft::default()
    };
    check_size(site, &draft)?;
    Ok(draft)
}

fn check_size(site: &Site, draft: &Draft) -> Result<(), Refusal> {
    let limits = &site.limits;
    let length = text::counted_length(site.dialect, &draft.text) + text::counted_length(site.dialect, &draft.warning);
    let problem = if length == 0 && draft.media.is_empty() && draft.poll.is_none() {
        "the post is empty".to_owned()
    } else if length > limits.characters {
        format!("text with spoiler exceed max chars ({})", limits.characters)
    } else if draft.media.len() > limits.files_per_post {
        format!("a post takes at most {} files", limits.files_per_post)
    } else if draft.poll.is_some() && !draft.media.is_empty() && site.is_mastodon() && !site.is_mastodon_since(4, 6) {
        "a post cannot have both files and a poll".to_owned()
    } else {
        return Ok(());
    };
    Err(Refusal::invalid(problem))
}

/// GoToSocial refuses a malformed tag; Mastodon falls back to the account's language.
fn read_language(site: &Site, params: &Params) -> Result<Option<String>, Refusal> {
    let Some(tag) = params.filled("language") else {
        return Ok(None);
    };
    let mut subtags = tag.split(['-', '_']);
    let is_primary = |subtag: &str| matches!(subtag.len(), 2 | 3) && subtag.chars().all(|c| c.is_ascii_alphabetic());
    let is_further = |subtag: &str| matches!(subtag.len(), 1..=8) && subtag.chars().all(|c| c.is_ascii_alphanumeric());
    if subtags.next().is_some_and(is_primary) && subtags.all(is_further) {
        Ok(Some(canonical_case(&tag)))
    } else if site.is_mastodon() {
        Ok(None)
    } else {
        Err(Refusal::invalid("invalid language tag: language: tag is not well-formed"))
    }
}

/// `ZH_hant_tw` becomes `zh-Hant-TW`.
fn canonical_case(ascii_tag: &str) -> String {
    let subtags = ascii_tag.split(['-', '_']).enumerate().map(|(index, subtag)| {
        let capitals = match (index, subtag.len()) {
            (1.., 2) => 2,
            (1.., 4) => 1,
            _ => 0,
        };
        subtag[..capitals].to_ascii_uppercase() + &subtag[capitals..].to_ascii_lowercase()
    });
    subtags.collect::<Vec<_>>().join("-")
}

fn read_poll(site: &Site, poll: &Params) -> Result<Poll, Refusal> {
    let options = poll.list("options");
    let fits = |option: &String| (1..=POLL_OPTION_LENGTH).contains(&option.chars().count());
    if !(2..=site.limits.poll_options).contains(&options.len()) || !options.iter().all(fits) {
        return Err(Refusal::invalid("the poll's choices are too few, too many or too long"));
    }
    Ok(Poll {
        options: options.into_iter().map(|option| (option, 0)).collect(),
        multiple: poll.flag("multiple").unwrap_or(false),
        expires_at: expiry(poll, "expires_in").ok_or_else(|| Refusal::invalid("the poll needs an end"))?,
    })
}

fn read_timing(site: &Site, params: &Params, now: Timestamp) -> Result<Timing, Refusal> {
    let Some(asked) = params.filled("scheduled_at") else {
        return Ok(Timing::Now);
    };
    let time = asked.parse().map(to_millisecond).map_err(|_| Refusal::invalid("scheduled_at is not a time"))?;
    if time.duration_since(now) >= SHORTEST_SCHEDULE {
        return Ok(Timing::Scheduled(time));
    }
    if time > now {
        return Err(Refusal::unprocessable("scheduled_at is less than 5 minutes ahead"));
    }
    match site.dialect.pick(Backdating::Ignored, site.backdating) {
        Backdating::Ignored => Ok(Timing::Now),
        Backdating::Off => Err(Refusal::forbidden("backdating statuses has been disabled on this instance")),
        Backdating::On if time <= Timestamp::UNIX_EPOCH => {
            Err(Refusal::new(StatusCode::NOT_ACCEPTABLE, "the date must be after the start of 1970"))
        }
        Backdating::On => Ok(Timing::Backdated(time)),
    }
}

fn check_media(world: &World, ids: &[Id]) -> Result<(), Refusal> {
    for id in ids {
        let problem = match world.media.get(id) {
            None => "media not found",
            Some(media) if media.attached => "media already attached to status",
            Some(media) if media.processing => "media is still being processed",
            Some(media) if world.site.is_mastodon() && ids.len() > 1 && !media.file.is_image() => {
                "video or audio must be the post's only file"
            }
            Some(_) => continue,
        };
        // The id is the upload's, although the wording suggests the post's.
        return Err(Refusal::invalid(format!("{problem}: {id}")));
    }
    Ok(())
}

fn compose(world: &World, call: &Call, draft: Draft, id: Id, time: Timestamp) -> Result<Post, Refusal> {
    let mut post = world.compose(draft, id, time);
    let client = call.grant.as_ref().and_then(|grant| world.apps.get(grant.client.as_ref()?));
    post.application = Some(client.map_or("Practice", |app| &app.name).to_owned());
    post.local_only = world.site.is_gotosocial() && call.params.flag("local_only").unwrap_or(false);
    if let Some(quoted) = call.params.filled("quoted_status_id").filter(|_| world.site.is_mastodon_since(4, 5)) {
        post.quote_of = Some(visible_post(world, call, &quoted.into())?.id.clone());
    }
    Ok(post)
}

fn check_backdated(world: &World, post: &Post) -> Result<(), Refusal> {
    let is_other = |account: &Id| *account != world.owner.id;
    let kind = if post.mentions.iter().any(is_other) {
        "statuses mentioning others"
    } else if post.parent_author.iter().any(is_other) {
        "replies to others"
    } else if post.poll.is_some() {
        "statuses with polls"
    } else {
        return Ok(());
    };
    Err(Refusal::forbidden(format!("{kind} can't be backfilled")))
}

/// GoToSocial's `statuses_count` falls behind during an import. Here it misses
/// every third post, so that a client that trusts it is caught every time.
fn store_backdated(world: &mut World, post: Post) {
    let count_before = world.owner.statuses_count;
    world.store_post(post);
    if world.posts.len().is_multiple_of(3) {
        world.owner.edit().statuses_count = count_before;
    }
}

/// Mastodon's refusal of a post that would mention someone outside `allowed_mentions`.
fn unexpected_mentions(world: &World, params: &Params, post: &Post) -> Option<Outcome> {
    if !world.site.is_mastodon() || !params.0.contains_key("allowed_mentions") {
        return None;
    }
    let allowed: Vec<Id> = params.list("allowed_mentions").into_iter().map(Id::from).collect();
    let unexpected = post.mentions.iter().filter(|id| !allowed.contains(id));
    let accounts: Vec<_> = unexpected.map(|id| entities::account(world, id)).collect();
    (!accounts.is_empty()).then(|| {
        let body = json!({"error": "the post would mention other people", "unexpected_accounts": accounts});
        with_status(StatusCode::UNPROCESSABLE_ENTITY, body)
    })
}

fn schedule(world: &mut World, draft: Draft, time: Timestamp) -> Outcome {
    let id = world.new_id();
    let entity = json!({
        "id": id,
        "scheduled_at": entities::timestamp(time),
        "params": {"text": draft.text, "visibility": draft.visibility, "media_ids": draft.media},
        "media_attachments": [],
    });
    world.scheduled.insert(id, draft.text);
    ok(entity)
}
