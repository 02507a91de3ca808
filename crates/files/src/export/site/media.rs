//! Pictures, films and sounds: copied in, and shown.

use std::collections::HashMap;

use maud::{Markup, html};
use rehome_model::{Attachment, Focus, MediaKind};

use super::index::{Shown, filled};
use crate::Result;
use crate::export::{Folder, HeldFile};

/// A focus point is one of a grid of classes, since the pages' policy allows no `style` attribute.
const FOCUS_STEPS: u8 = 20;

#[derive(Default)]
pub(super) struct Media {
    /// By name, whether the file could be copied.
    copied: HashMap<String, bool>,
    pub placed: u64,
    pub missing: u64,
}

impl Media {
    /// Copies the files of one post or profile, where `None` is one that is not on this computer.
    pub fn copy<'a>(&mut self, files: impl Iterator<Item = Option<&'a HeldFile>>, folder: &mut Folder) -> Result<()> {
        for file in files {
            if let Some((file, name)) =
                file.zip(file.and_then(name)).filter(|(_, name)| !self.copied.contains_key(name))
            {
                let is_copied = folder.copy(&name, file)?;
                self.copied.insert(name, is_copied);
            }
            match file.and_then(|file| self.name(file)) {
                Some(_) => self.placed += 1,
                None => self.missing += 1,
            }
        }
        Ok(())
    }

    /// Its name in the site, if it is there.
    pub fn name(&self, file: &HeldFile) -> Option<String> {
        name(file).filter(|name| self.copied.get(name) == Some(&true))
    }

    /// A post's files.
    pub fn gallery(&self, shown: &Shown, root: &str) -> Markup {
        let gallery = html! {
            div.gallery {
                @for (at, attachment) in shown.post.attachments.iter().enumerate() {
                    @match shown.files.get(&at).and_then(|file| Some((self.name(file)?, MediaKind::of_mime(&file.mime)))) {
                        Some((name, kind)) => (figure(attachment, kind, &format!("{root}{name}"))),
                        None => (missing(attachment)),
                    }
                }
            }
        };
        html! {
            @if shown.post.attachments.is_empty() {
            } @else if shown.post.sensitive {
                details.fold { summary { span.label lang="en" { "Sensitive media" } } (gallery) }
            } @else {
                (gallery)
            }
        }
    }
}

/// By its content, so that the name says nothing, and a file that is used twice is there once.
fn name(file: &HeldFile) -> Option<String> {
    let (folder, rest) = file.hash.as_str().split_at_checked(2)?;
    Some(format!("media/{folder}/{}.{}", rest.get(..30)?, file.extension()?))
}

fn figure(attachment: &Attachment, kind: MediaKind, address: &str) -> Markup {
    let description = filled(attachment.description.as_deref());
    html! {
        figure class=(kind.as_str()) {
            @match kind {
                MediaKind::Video => video src=(address) controls playsinline preload="metadata" aria-label=[description] {},
                MediaKind::Audio => audio src=(address) controls preload="none" aria-label=[description] {},
                MediaKind::Image | MediaKind::Other => a href=(address) {
                    img src=(address) alt=(description.unwrap_or("A picture with no description")) loading="lazy"
                        class=[attachment.focus.map(focus_classes)];
                },
            }
            @if description.is_some() || kind != MediaKind::Image {
                figcaption {
                    @if let Some(description) = description {
                        details { summary lang="en" { "Description" } p dir="auto" { (description) } }
                    }
                    // No browser plays every format.
                    @if kind != MediaKind::Image { a href=(address) lang="en" { "Open the file" } }
                }
            }
        }
    }
}

fn missing(attachment: &Attachment) -> Markup {
    let noun = match attachment.kind {
        MediaKind::Image => "picture",
        MediaKind::Video => "video",
        MediaKind::Audio => "recording",
        MediaKind::Other => "file",
    };
    html! {
        div.missing {
            p.label lang="en" { "This " (noun) " is not available" }
            @if let Some(description) = filled(attachment.description.as_deref()) { p dir="auto" { (description) } }
        }
    }
}

fn focus_classes(focus: Focus) -> String {
    let step = |along: f64| ((along.clamp(-1.0, 1.0) + 1.0) / 2.0 * f64::from(FOCUS_STEPS)).round() as u8;
    format!("x{} y{}", step(focus.x), step(-focus.y))
}

/// The rules behind [`focus_classes`].
pub(super) fn focus_styles() -> String {
    let rules = (0..=FOCUS_STEPS).map(|step| {
        let percent = step * (100 / FOCUS_STEPS);
        format!(".x{step} {{ --x: {percent}%; }} .y{step} {{ --y: {percent}%; }}\n")
    });
    rules.collect()
}
