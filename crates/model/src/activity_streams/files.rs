//! An object's files.

use serde_json::Value;

use super::Locate;
use super::values::{each, has_type, link, string};
use crate::{Attachment, Focus, MediaKind, MediaLocation};

/// A [`Locate`] for a live server, where sizes are unknown until a download.
pub fn on_the_web(url: &str, kind: MediaKind) -> (MediaLocation, u64) {
    (MediaLocation::Web { url: url.to_owned() }, kind.typical_bytes())
}

/// A post's attachments, or the file that an Image, Video or Audio object itself stands for.
pub(super) fn files_of(object: &Value, locate: Locate<'_>) -> Vec<Attachment> {
    let attached: Vec<_> = each(&object["attachment"]).filter_map(|file| attachment(file, locate)).collect();
    if attached.is_empty() && kind_by_type(object).is_some() {
        attachment(object, locate).into_iter().collect()
    } else {
        attached
    }
}

/// `None` for an attachment that is no file, such as the link preview that Mastodon 4.7 adds.
pub(super) fn attachment(file: &Value, locate: Locate<'_>) -> Option<Attachment> {
    let chosen = match file {
        Value::String(_) => file,
        _ if file["href"].is_string() => Some(file).filter(|link| kind_by_mime(link).is_some())?,
        _ => {
            let untyped = || each(&file["url"]).find(|url| url["mediaType"] != "text/html");
            each(&file["url"]).find(|url| kind_by_mime(url).is_some()).or_else(untyped)?
        }
    };
    let kind = kind_by_mime(chosen).or(kind_by_mime(file)).or(kind_by_type(file)).unwrap_or(MediaKind::Other);
    let (location, bytes) = locate(link(chosen)?, kind);
    let focus = file["focalPoint"][0].as_f64().zip(file["focalPoint"][1].as_f64()).map(|(x, y)| Focus { x, y });
    let description = string(&file["name"]).or_else(|| string(&file["summary"]));
    Some(Attachment { location, kind, description, focus, bytes })
}

fn kind_by_mime(value: &Value) -> Option<MediaKind> {
    Some(MediaKind::of_mime(value["mediaType"].as_str()?)).filter(|kind| *kind != MediaKind::Other)
}

pub(super) fn kind_by_type(value: &Value) -> Option<MediaKind> {
    let kinds = [("Image", MediaKind::Image), ("Video", MediaKind::Video), ("Audio", MediaKind::Audio)];
    kinds.into_iter().find(|(name, _)| has_type(value, name)).map(|(_, kind)| kind)
}
