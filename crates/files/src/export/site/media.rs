//! Pictures, films and sounds: copied in without their metadata, and shown.

use std::collections::{BTreeMap, HashMap};

use maud::{Markup, html};
use rehome_model::{Attachment, Focus, MediaKind};

use super::FileConcern;
use super::index::{Shown, filled};
use crate::Result;
use crate::export::strip::{self, Fault, Input, Layout};
use crate::export::{Folder, HeldFile};

/// A focus point is one of a grid of classes, since the pages' policy allows no `style` attribute.
const FOCUS_STEPS: u8 = 20;

#[derive(Default)]
pub(super) struct Media {
    /// By name.
    fates: HashMap<String, Fate>,
    pub placed: u64,
    pub missing: u64,
    /// The page of each file that has the concern.
    pub concerns: BTreeMap<FileConcern, Vec<String>>,
}

#[derive(Clone, Copy)]
enum Fate {
    Clean,
    Gone,
    Concern(FileConcern),
}

impl Fate {
    fn is_placed(self) -> bool {
        match self {
            Self::Clean => true,
            Self::Gone => false,
            Self::Concern(concern) => !concern.is_withheld(),
        }
    }
}

impl Media {
    /// Copies the files of one page's post or profile, where `None` is one that is not on this computer.
    pub fn copy<'a>(
        &mut self,
        page: &str,
        files: impl Iterator<Item = Option<&'a HeldFile>>,
        folder: &mut Folder,
    ) -> Result<()> {
        for file in files {
            let fate = file.map_or(Ok(Fate::Gone), |file| self.copy_once(file, folder))?;
            *if fate.is_placed() { &mut self.placed } else { &mut self.missing } += 1;
            if let Fate::Concern(concern) = fate {
                self.concerns.entry(concern).or_default().push(page.to_owned());
            }
        }
        Ok(())
    }

    fn copy_once(&mut self, file: &HeldFile, folder: &mut Folder) -> Result<Fate> {
        let Some((name, extension)) = name(file).zip(file.extension()) else {
            return Ok(Fate::Concern(FileConcern::OtherType));
        };
        if let Some(fate) = self.fates.get(&name) {
            return Ok(*fate);
        }
        let fate = copy_stripped(file, &name, extension, folder)?;
        self.fates.insert(name, fate);
        Ok(fate)
    }

    /// Its name in the site, if it is there.
    pub fn name(&self, file: &HeldFile) -> Option<String> {
        name(file).filter(|name| self.fates.get(name).is_some_and(|fate| fate.is_placed()))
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

/// In doubt a picture is left out. A film or a sound has far more forms that cannot be vouched for,
/// and seldom says where it was made, so it goes in as clean as it can be, and the person is told.
fn copy_stripped(file: &HeldFile, name: &str, extension: &str, folder: &mut Folder) -> Result<Fate> {
    let Some(mut input) = Input::open(&file.path).ok().filter(|_| file.is_intact()) else { return Ok(Fate::Gone) };
    let is_picture = MediaKind::of_mime(&file.mime) == MediaKind::Image;
    let layout = match strip::layout(&mut input, extension) {
        Ok(layout) if !(is_picture && layout.is_doubtful) => layout,
        Err(_) if !is_picture => Layout::unchanged(&input),
        Err(Fault::Damaged) => return Ok(Fate::Concern(FileConcern::DamagedPicture)),
        Ok(_) | Err(Fault::Unsupported) => return Ok(Fate::Concern(FileConcern::UnusualPicture)),
    };
    folder.write_with(name, |to| layout.write(&mut input, to))?;
    Ok(if layout.is_doubtful { Fate::Concern(FileConcern::MayHoldMetadata) } else { Fate::Clean })
}

/// By the original's content, so that the name says nothing, and a file that is used twice is there
/// once. It also makes an upload overwrite the copy that an earlier release published with its metadata.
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
