//! Uploading and serving files. Unlike a real server's, these are never re-encoded.

use axum::http::{StatusCode, header};
use axum::response::IntoResponse;
use bytes::Bytes;

use super::entities;
use crate::http::{Call, Outcome, Params, Refusal, ok, with_status};
use crate::site::Site;
use crate::world::{Media, StoredFile, World};
use crate::{seed, text};

/// Checks that an upload is a picture, video or sound, within the size limits.
pub fn inspect(site: &Site, bytes: &Bytes) -> Result<StoredFile, Refusal> {
    let file = StoredFile::inspect(bytes).ok_or_else(|| Refusal::unprocessable("error processing media"))?;
    let most = if file.is_image() { site.limits.image_bytes } else { site.limits.video_bytes };
    if bytes.len() > most {
        return Err(Refusal::invalid(format!("the file is larger than {most} bytes")));
    }
    Ok(file)
}

fn read_description(site: &Site, params: &Params) -> Result<Option<String>, Refusal> {
    let description = params.text("description").unwrap_or_default();
    let most = site.limits.alt_text;
    if description.chars().count() > most {
        return Err(Refusal::invalid(format!("the description is longer than {most} characters")));
    }
    Ok(Some(text::label(site.dialect, &description)).filter(|stored| !stored.is_empty()))
}

fn read_focus(params: &Params) -> Result<Option<(f64, f64)>, Refusal> {
    let Some(focus) = params.filled("focus") else {
        return Ok(None);
    };
    let coordinate = |text: &str| text.trim().parse().ok().filter(|value| (-1.0..=1.0).contains(value));
    let point = focus.split_once(',').and_then(|(x, y)| coordinate(x).zip(coordinate(y)));
    point.map(Some).ok_or_else(|| Refusal::invalid("the focus must be two numbers from -1 to 1"))
}

pub fn upload(world: &mut World, call: &Call) -> Outcome {
    let bytes = call.uploads.get("file").ok_or_else(|| Refusal::invalid("no file was sent"))?;
    let description = read_description(&world.site, &call.params)?;
    let focus = read_focus(&call.params)?;
    let file = inspect(&world.site, bytes)?;
    let processing = world.site.is_mastodon() && !file.is_image();
    let media = Media { description, focus, processing, ..world.new_media(file, bytes.clone())? };
    let entity = entities::attachment(world, &media);
    world.media.insert(media.id.clone(), media);
    with_status(if processing { StatusCode::ACCEPTED } else { StatusCode::OK }, entity)
}

/// Mastodon shows an upload only until a post uses it.
fn target(world: &World, call: &Call) -> Result<Media, Refusal> {
    let media = world.media.get(&call.id()).filter(|media| !media.attached || world.site.is_gotosocial());
    media.cloned().ok_or_else(Refusal::not_found)
}

/// Processing takes one look rather than some time, so that tests need no clock.
pub fn show(world: &mut World, call: &Call) -> Outcome {
    let media = target(world, call)?;
    let entity = entities::attachment(world, &media);
    if !media.processing {
        return ok(entity);
    }
    world.media.insert(call.id(), Media { processing: false, ..media });
    with_status(StatusCode::PARTIAL_CONTENT, entity)
}

pub fn update(world: &mut World, call: &Call) -> Outcome {
    let mut media = target(world, call)?;
    if call.params.text("description").is_some() {
        media.description = read_description(&world.site, &call.params)?;
    }
    media.focus = read_focus(&call.params)?.or(media.focus);
    let entity = entities::attachment(world, &media);
    world.media.insert(call.id(), media);
    ok(entity)
}

pub fn default_picture(_: &mut World, _: &Call) -> Outcome {
    let png = seed::blank_picture().map_err(std::io::Error::other)?;
    Ok(([(header::CONTENT_TYPE, "image/png")], png).into_response())
}
