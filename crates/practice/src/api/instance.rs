//! What a server says about itself and its limits.

use serde_json::{Value, json};

use super::compose::POLL_OPTION_LENGTH;
use super::tags::MOST_FEATURED;
use crate::http::{Call, Outcome, extend, ok};
use crate::site::Site;
use crate::text::MASTODON_URL_LENGTH;
use crate::world::World;

const DESCRIPTION: &str = "A practice server on your own computer. Everyone here is fictional.";
const MEDIA_TYPES: [&str; 11] = [
    "image/jpeg",
    "image/png",
    "image/gif",
    "image/webp",
    "video/mp4",
    "video/webm",
    "video/quicktime",
    "audio/mpeg",
    "audio/mp4",
    "audio/ogg",
    "audio/x-flac",
];

pub fn v1(world: &mut World, _: &Call) -> Outcome {
    let site = &world.site;
    let mut entity = common(site);
    extend(
        &mut entity,
        json!({
            "uri": site.dialect.pick(&site.domain, &site.host),
            "short_description": DESCRIPTION,
            "registrations": false,
            "stats": {"user_count": 1, "status_count": world.owner.statuses_count, "domain_count": 0},
        }),
    );
    ok(entity)
}

pub fn v2(world: &mut World, _: &Call) -> Outcome {
    let site = &world.site;
    let mut entity = common(site);
    extend(
        &mut entity,
        json!({
            "domain": site.dialect.pick(&site.domain, &site.host),
            "usage": {"users": {"active_month": 1}},
            "registrations": {"enabled": false, "approval_required": true, "message": null},
            "contact": {"email": ""},
        }),
    );
    ok(entity)
}

fn common(site: &Site) -> Value {
    let mut entity = json!({
        "title": site.title(),
        "description": DESCRIPTION,
        "version": site.version,
        "languages": ["en"],
        "rules": [],
        "configuration": configuration(site),
    });
    if site.is_gotosocial() {
        entity["account_domain"] = json!(site.domain);
    }
    entity
}

fn configuration(site: &Site) -> Value {
    let (limits, dialect) = (&site.limits, site.dialect);
    let unlimited = i32::MAX;
    let mut configuration = json!({
        "accounts": {"max_featured_tags": MOST_FEATURED},
        "statuses": {
            "max_characters": limits.characters,
            "max_media_attachments": limits.files_per_post,
            // GoToSocial advertises a figure, but counts every character of a link.
            "characters_reserved_per_url": dialect.pick(MASTODON_URL_LENGTH, 25),
        },
        "media_attachments": {
            "supported_mime_types": MEDIA_TYPES,
            "description_limit": limits.alt_text,
            "image_size_limit": limits.image_bytes,
            "image_matrix_limit": dialect.pick(33_177_600, unlimited),
            "video_size_limit": limits.video_bytes,
            "video_frame_rate_limit": dialect.pick(120, unlimited),
            "video_matrix_limit": dialect.pick(8_294_400, unlimited),
        },
        "polls": {
            "max_options": limits.poll_options,
            "max_characters_per_option": POLL_OPTION_LENGTH,
            "min_expiration": 300,
            "max_expiration": 2_629_746,
        },
        "translation": {"enabled": false},
    });
    if site.is_mastodon() {
        configuration["accounts"]["max_pinned_statuses"] = limits.pins.into();
    } else {
        configuration["accounts"]["max_profile_fields"] = limits.profile_fields.into();
        configuration["statuses"]["supported_mime_types"] = json!(["text/plain", "text/markdown"]);
    }
    configuration
}
