//! What every page has around its content.

use maud::{DOCTYPE, Markup, html};

use super::{Site, media, names, site_mark};
use crate::Result;
use crate::export::Folder;
use crate::export::wording::grouped;

/// Browsers differ on whether `'self'` covers the files beside a page that is opened from a
/// folder. On a host `file:` allows nothing, since no page from the web may load such a file.
const OWN_FILES: &str = "'self' file:";

const STYLE: &str = "assets/style.css";
const ICON: &str = "assets/icon.svg";

#[derive(Default)]
pub(super) struct Page<'a> {
    pub name: &'a str,
    /// Empty on the front page.
    pub title: &'a str,
    pub description: Option<&'a str>,
    /// Whether search engines are asked to leave it out, whatever the profile allows.
    pub is_unlisted: bool,
    /// A page without one may run none.
    pub script: Option<&'a str>,
}

impl Page<'_> {
    pub fn write(&self, site: &Site, content: Markup, folder: &mut Folder) -> Result<()> {
        let (root, owner) = (names::root_of(self.name), &site.owner);
        let has_tags = !site.index.tags.is_empty();
        let sections =
            [(names::FRONT, "Posts"), (names::ARCHIVE, "Archive"), (names::TAGS, "Tags"), (names::SEARCH, "Search")];
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head { (self.head(site, &root)) }
                body {
                    a.skip href="#content" { "Skip to the content" }
                    header.front[self.name == names::FRONT] {
                        @if self.name == names::FRONT { (owner.introduction(&site.index)) } @else { (owner.byline(&root)) }
                        nav aria-label="Site" {
                            @for (name, label) in sections.into_iter().filter(|(name, _)| has_tags || *name != names::TAGS) {
                                a href={ (root) (name) } aria-current=[(name == self.name).then_some("page")] { (label) }
                            }
                        }
                    }
                    main #content { (content) }
                    footer { span { "Kept with Rehome. Dates are in UTC." } " " (owner.now_at()) }
                }
            }
        };
        folder.write(self.name, page.into_string())
    }

    fn head(&self, site: &Site, root: &str) -> Markup {
        let scripts = if self.script.is_some() { OWN_FILES } else { "'none'" };
        let policy = format!(
            "default-src 'none'; base-uri 'none'; form-action 'none'; \
             img-src {OWN_FILES}; media-src {OWN_FILES}; style-src {OWN_FILES}; script-src {scripts}"
        );
        let forwards_for =
            site.owner.old_handle.as_ref().filter(|_| [names::FRONT, names::FORWARD].contains(&self.name));
        html! {
            meta charset="utf-8";
            meta http-equiv="Content-Security-Policy" content=(policy);
            meta http-equiv="X-DNS-Prefetch-Control" content="off";
            meta name="referrer" content="no-referrer";
            meta name="viewport" content="width=device-width, initial-scale=1";
            @if self.is_unlisted || !site.owner.profile.discoverable { meta name="robots" content="noindex"; }
            @if let Some(description) = self.description { meta name="description" content=(description); }
            @if let Some(owner) = forwards_for { meta name="rehome-site" content=(site_mark(owner)); }
            title { @if !self.title.is_empty() { (self.title) " · " } (site.owner.name) }
            // Without one, a browser asks the host for `/favicon.ico`, which is outside the site.
            link rel="icon" href={ (root) (site.owner.avatar.as_deref().unwrap_or(ICON)) };
            link rel="stylesheet" href={ (root) (STYLE) };
            @if let Some(script) = self.script { script defer src={ (root) (script) } {} }
        }
    }
}

pub(super) fn write_assets(folder: &mut Folder) -> Result<()> {
    let styles = [
        include_str!("assets/page.css"),
        include_str!("assets/posts.css"),
        include_str!("assets/contents.css"),
        &media::focus_styles(),
    ];
    folder.write(STYLE, styles.join("\n"))?;
    folder.write(ICON, include_str!("assets/icon.svg"))
}

/// "1 post" or "12,345 posts".
pub(super) fn posts(count: usize) -> String {
    format!("{} {}", grouped(count), if count == 1 { "post" } else { "posts" })
}

/// The links to the pages before and after this one, each as its address and its label.
pub(super) fn pager(before: Option<(String, &str)>, place: &str, after: Option<(String, &str)>) -> Markup {
    html! {
        @if before.is_some() || after.is_some() {
            nav.pager aria-label="Pages" {
                @if let Some((address, label)) = before { a href=(address) rel="prev" { (label) } }
                span { (place) }
                @if let Some((address, label)) = after { a href=(address) rel="next" { (label) } }
            }
        }
    }
}
