//! Turns what a person typed into the HTML that each dialect shows.

mod html;
mod markdown;
mod scan;

use unicode_segmentation::UnicodeSegmentation;

pub use self::html::{escape, strip_tags};
use self::scan::{Piece, Scanner};
use crate::config::Dialect;
use crate::world::{Id, World};

/// What any link counts for towards Mastodon's length limit.
pub const MASTODON_URL_LENGTH: usize = 23;

pub struct Rendered {
    pub html: String,
    pub mentions: Vec<Id>,
    pub tags: Vec<String>,
}

pub fn render(world: &World, source: &str, is_markdown: bool) -> Rendered {
    let mut renderer = Renderer::new(world);
    let mut html = if is_markdown { markdown::render(&mut renderer, source) } else { renderer.paragraphs(source) };
    if world.site.is_gotosocial() {
        html = html::minify(&html::mark_links(&html));
    }
    Rendered { html, mentions: renderer.mentions, tags: renderer.tags }
}

/// One line of plain text as HTML, without a paragraph around it.
pub fn render_line(world: &World, source: &str) -> String {
    let html = render(world, source, false).html;
    html.trim_start_matches("<p>").trim_end_matches("</p>").to_owned()
}

/// A content warning as it is shown.
///
/// GoToSocial takes it to HTML and back. On the way it honours backslash escapes,
/// even in plain text, repeats each link's address, and loses every `>`.
pub fn warning(world: &World, source: &str, is_markdown: bool) -> String {
    if source.is_empty() || !world.site.is_gotosocial() {
        return source.trim().to_owned();
    }
    let mut renderer = Renderer::new(world);
    let html = if is_markdown {
        markdown::render(&mut renderer, source)
    } else {
        renderer.inline(Scanner { markdown: true, ..Scanner::plain(source, world.site.dialect) }, false)
    };
    let text = strip_tags(&html::spell_out_links(&html.replace("&gt;", "")));
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Alt text or a name as it is stored.
pub fn label(dialect: Dialect, source: &str) -> String {
    if dialect == Dialect::GoToSocial { strip_tags(source) } else { source.trim().to_owned() }
}

/// The length that counts towards the limit on a post.
pub fn counted_length(dialect: Dialect, text: &str) -> usize {
    if dialect == Dialect::GoToSocial {
        return text.chars().count();
    }
    let mut counted = String::new();
    for piece in Scanner::plain(text, dialect) {
        match piece {
            Piece::Char(c) => counted.push(c),
            Piece::Entity(entity) => counted.push_str(entity),
            Piece::Url(_) => counted.push_str(&"x".repeat(MASTODON_URL_LENGTH)),
            Piece::Hashtag(name) => counted.extend(["#", name]),
            Piece::Mention(handle) => counted.extend(["@", username(handle)]),
        }
    }
    counted.graphemes(true).count()
}

fn username(handle: &str) -> &str {
    handle.split_once('@').map_or(handle, |(username, _)| username)
}

struct Renderer<'a> {
    world: &'a World,
    mentions: Vec<Id>,
    tags: Vec<String>,
}

impl<'a> Renderer<'a> {
    fn new(world: &'a World) -> Self {
        Self { world, mentions: Vec::new(), tags: Vec::new() }
    }

    fn paragraphs(&mut self, source: &str) -> String {
        let dialect = self.world.site.dialect;
        let source = source.trim().replace("\r\n", "\n");
        if source.is_empty() {
            return source;
        }
        let html = self.inline(Scanner::plain(&source, dialect), false);
        let lines = if dialect == Dialect::GoToSocial {
            html.replace('\n', "<br>")
        } else {
            let paragraphs = html.split("\n\n").map(|part| part.trim_matches('\n')).filter(|part| !part.is_empty());
            paragraphs.collect::<Vec<_>>().join("</p><p>").replace('\n', "<br />")
        };
        format!("<p>{lines}</p>")
    }

    fn inline(&mut self, pieces: Scanner<'_>, in_link: bool) -> String {
        let minifies = self.world.site.is_gotosocial();
        let mut html = String::new();
        for piece in pieces {
            match piece {
                Piece::Char(' ' | '\t') if minifies && html.ends_with(' ') => {}
                Piece::Char('\t') if minifies => html.push(' '),
                Piece::Char(c) => html::push_escaped(&mut html, c),
                Piece::Entity(entity) => html.push_str(entity),
                Piece::Url(url) if in_link => html.push_str(&escape(url)),
                Piece::Url(url) => html.push_str(&self.link(url)),
                Piece::Hashtag(name) => html.push_str(&self.hashtag(name)),
                Piece::Mention(handle) => html.push_str(&self.mention(handle)),
            }
        }
        html
    }

    fn link(&self, url: &str) -> String {
        let href = escape(url);
        if self.world.site.is_gotosocial() {
            return format!(r#"<a href="{href}">{href}</a>"#);
        }
        // Mastodon spreads a link over three spans, and shows only the middle one.
        let (scheme, address) = url.split_at(url.find("//").map_or(0, |slashes| slashes + 2));
        let cut = address.char_indices().nth(30).map_or(address.len(), |(index, _)| index);
        let (shown, hidden) = (escape(&address[..cut]), escape(&address[cut..]));
        let class = if hidden.is_empty() { "" } else { "ellipsis" };
        format!(
            r#"<a href="{href}" target="_blank" rel="nofollow noopener" translate="no"><span class="invisible">{scheme}</span><span class="{class}">{shown}</span><span class="invisible">{hidden}</span></a>"#
        )
    }

    fn hashtag(&mut self, name: &str) -> String {
        let site = &self.world.site;
        let tag = name.to_lowercase();
        let href = site.tag_url(site.dialect.pick(name, &tag));
        let rel = site.dialect.pick(r#" rel="tag""#, "");
        if !self.tags.contains(&tag) {
            self.tags.push(tag);
        }
        format!(r#"<a href="{href}" class="mention hashtag"{rel}>#<span>{name}</span></a>"#)
    }

    fn mention(&mut self, handle: &str) -> String {
        // On Emissary a mention is only text.
        let Some(account) = self.world.find_account(handle).filter(|_| !self.world.site.is_emissary()) else {
            return format!("@{handle}");
        };
        let href = self.world.profile_url_of(&account);
        if !self.mentions.contains(&account) {
            self.mentions.push(account);
        }
        let name = username(handle);
        format!(r#"<span class="h-card"><a href="{href}" class="u-url mention">@<span>{name}</span></a></span>"#)
    }
}
