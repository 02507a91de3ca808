//! Whose site it is: the full introduction on the front page, and a line on the others.

use maud::{Markup, html};
use rehome_model::text::{self, web_url};
use rehome_model::{Handle, Kind, MediaKind, Profile, Record};
use url::Url;

use super::index::{Index, filled};
use super::media::Media;
use super::{SiteOptions, body, names};
use crate::Result;
use crate::export::{Folder, Holdings};

/// The name is on every page.
const LONGEST_NAME: usize = 100;

pub(super) struct Owner {
    pub name: String,
    pub avatar: Option<String>,
    banner: Option<String>,
    /// With none in the vault, one that is empty and so not discoverable.
    pub profile: Profile,
    pub old_handle: Option<Handle>,
    new_account: Option<(Handle, Option<Url>)>,
}

impl Owner {
    /// Reads the profile, and copies its pictures.
    pub fn read(
        holdings: &dyn Holdings,
        options: &SiteOptions,
        media: &mut Media,
        folder: &mut Folder,
    ) -> Result<Self> {
        let (mut profile, mut avatar, mut banner) = (Profile::default(), None, None);
        for item in holdings.ids(Kind::Profile)? {
            let held = holdings.item(item)?;
            let Record::Profile(found) = held.record else { continue };
            for (at, name) in [&mut avatar, &mut banner].into_iter().enumerate() {
                if found.picture(at).is_some() {
                    let file = held.files.get(&at).filter(|file| MediaKind::of_mime(&file.mime) == MediaKind::Image);
                    media.copy(names::FRONT, std::iter::once(file), folder)?;
                    *name = file.and_then(|file| media.name(file));
                }
            }
            profile = *found;
            break;
        }
        let name = filled(Some(&profile.name)).or(options.owner.as_ref().map(Handle::user)).unwrap_or("Posts");
        Ok(Self {
            name: text::shorten(name, LONGEST_NAME),
            avatar,
            banner,
            profile,
            old_handle: options.owner.clone(),
            new_account: options.new_account.as_ref().map(|(handle, page)| (handle.clone(), web_url(page))),
        })
    }

    /// For the front page.
    pub fn introduction(&self, index: &Index) -> Markup {
        let described = |at| self.profile.picture(at).and_then(|it| it.description.as_deref()).unwrap_or_default();
        let typed = |text| body::markup(&body::of_typed(index, text), "");
        html! {
            div.introduction {
                @if let Some(banner) = &self.banner { img.banner src=(banner) alt=(described(1)); }
                @if let Some(avatar) = &self.avatar { img.avatar src=(avatar) alt=(described(0)); }
                h1 { bdi { (self.name) } }
                p.handles {
                    @if let Some(handle) = &self.old_handle { span { "@" (handle) } " " }
                    (self.now_at())
                }
                @if filled(Some(&self.profile.bio)).is_some() { div.words lang="" dir="auto" { (typed(&self.profile.bio)) } }
                @if !self.profile.fields.is_empty() {
                    dl.fields lang="" {
                        @for field in &self.profile.fields {
                            div { dt dir="auto" { (field.name) } dd dir="auto" { (typed(&field.value)) } }
                        }
                    }
                }
            }
        }
    }

    /// For every other page.
    pub fn byline(&self, root: &str) -> Markup {
        html! {
            a.byline href={ (root) (names::FRONT) } {
                @if let Some(avatar) = &self.avatar { img.avatar src={ (root) (avatar) } alt=""; }
                bdi { (self.name) }
            }
        }
    }

    pub fn now_at(&self) -> Markup {
        html! {
            @match &self.new_account {
                Some((handle, Some(page))) => a.now href=(page) rel="me" { "Now at @" (handle) },
                Some((handle, None)) => span.now { "Now at @" (handle) },
                None => {},
            }
        }
    }
}
