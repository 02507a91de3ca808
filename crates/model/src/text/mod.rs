//! Post text on its way between servers: HTML in, and Markdown, plain text or safe HTML out.
//!
//! Everything passes through [`Document`], which can hold only words, web links and simple
//! formatting. The writers escape all of it, so no input can become markup or a mention.

mod cost;
mod html;
mod import;
mod markdown;
mod parse;
mod plain;
mod split;

use std::sync::LazyLock;

use unicode_segmentation::UnicodeSegmentation;
use url::Url;

use crate::{Markup, Post};
pub use html::escape;
pub use import::{html_of_markdown, html_of_plain_text};
pub use parse::is_nested_too_deeply;

/// Invisible, and enough to stop a server from reading `@name` as a mention or `<b>` as a tag.
const WORD_JOINER: char = '\u{2060}';
/// Invisible, and a hashtag boundary to GoToSocial.
const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// A post's body.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Document {
    /// Its paragraphs and the like. None is empty.
    pub blocks: Vec<Block>,
}

/// A paragraph, or something that stands in the place of one.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Block {
    /// What sort it is.
    pub style: BlockStyle,
    /// Whether it is part of a quotation.
    pub quoted: bool,
    /// Its text.
    pub spans: Vec<Span>,
}

/// The sorts of block.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum BlockStyle {
    #[default]
    Paragraph,
    Heading,
    Bullet,
    Numbered(u32),
    Code,
}

/// A run of text of one sort. Only plain text holds line breaks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Span {
    /// What a reader sees, with its `@` or `#` if it has one.
    pub text: String,
    /// What sort it is.
    pub kind: SpanKind,
}

/// The sorts of span.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum SpanKind {
    /// Words.
    Text(Emphasis),
    /// A web link.
    Link(Url),
    /// A link to somebody's profile.
    Mention(Url),
    /// A hashtag, which each server links for itself.
    Hashtag,
}

/// How words are set off.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Emphasis {
    pub bold: bool,
    pub italic: bool,
    pub struck: bool,
    pub code: bool,
}

impl Emphasis {
    /// Writes `inner` between the HTML tags for this emphasis.
    fn wrap(self, inner: &str, out: &mut String) {
        let tags = [(self.bold, "strong"), (self.italic, "em"), (self.struck, "del"), (self.code, "code")];
        let used = tags.iter().filter(|(on, _)| *on).map(|(_, tag)| tag);
        out.extend(used.clone().map(|tag| format!("<{tag}>")));
        out.push_str(inner);
        out.extend(used.rev().map(|tag| format!("</{tag}>")));
    }
}

impl Span {
    /// Words with no emphasis.
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), kind: SpanKind::Text(Emphasis::default()) }
    }

    /// A link that shows its own address.
    pub fn address(url: Url) -> Self {
        Self { text: url.to_string(), kind: SpanKind::Link(url) }
    }

    /// Whether this is a link whose text is only its address, perhaps shortened.
    pub fn shows_its_address(&self) -> bool {
        let SpanKind::Link(url) = &self.kind else { return false };
        let shown = self.text.trim_end_matches(['…', '.']);
        let after_scheme = url.as_str().split_once("://").map_or("", |(_, rest)| rest);
        let starts = [url.as_str(), after_scheme, after_scheme.trim_start_matches("www.")];
        Url::parse(&self.text).is_ok_and(|it| it == *url)
            || (shown.contains('.') && starts.iter().any(|it| it.starts_with(shown)))
    }
}

impl Block {
    /// A block that is not quoted.
    pub fn new(style: BlockStyle, spans: Vec<Span>) -> Self {
        Self { style, quoted: false, spans }
    }

    fn text(&self) -> String {
        self.spans.iter().map(|span| span.text.as_str()).collect()
    }

    fn is_list_item(&self) -> bool {
        matches!(self.style, BlockStyle::Bullet | BlockStyle::Numbered(_))
    }

    /// Joins neighbouring spans of one emphasis, and drops white space from the block's ends
    /// and its lines' ends. The first line keeps its indent.
    fn tidy(&mut self) {
        let mut spans: Vec<Span> = Vec::new();
        for span in self.spans.drain(..) {
            match spans.last_mut() {
                Some(last) if last.kind == span.kind && matches!(span.kind, SpanKind::Text(_)) => {
                    last.text.push_str(&span.text);
                }
                _ => spans.push(span),
            }
        }
        while spans.last().is_some_and(|span| span.text.trim().is_empty()) {
            spans.pop();
        }
        let blank = spans.iter().take_while(|span| span.text.trim().is_empty()).count();
        spans.drain(..blank);
        if let Some(first) = spans.first_mut() {
            let indent = first.text.len() - first.text.trim_start().len();
            let blank_lines = first.text[..indent].rfind('\n').map_or(0, |at| at + 1);
            first.text.drain(..blank_lines);
        }
        if let Some(last) = spans.last_mut() {
            last.text.truncate(last.text.trim_end().len());
        }
        self.spans = spans;
    }
}

/// Text as one destination takes it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rendered {
    /// What to send.
    pub text: String,
    /// Its length by the destination's count.
    pub length: usize,
}

impl Document {
    /// A post's title, if it has one, and body.
    pub fn of_post(post: &Post) -> Self {
        let mut document = Self::default();
        if let Some(title) = &post.title {
            document.push(Block::new(BlockStyle::Heading, vec![Span::plain(title.replace(['\n', '\r'], " "))]));
        }
        document.blocks.extend(Self::parse(&post.html).blocks);
        document
    }

    /// Adds a block at the end, unless it has nothing to show.
    pub fn push(&mut self, mut block: Block) {
        for span in &mut block.spans {
            span.text.retain(|c| c == '\n' || c == '\t' || !c.is_control());
        }
        block.tidy();
        if !block.spans.is_empty() {
            self.blocks.push(block);
        }
    }

    /// Adds a paragraph at the end.
    pub fn push_paragraph(&mut self, spans: Vec<Span>) {
        self.push(Block::new(BlockStyle::Paragraph, spans));
    }

    /// Every span, in reading order.
    pub fn spans(&self) -> impl Iterator<Item = &Span> {
        self.blocks.iter().flat_map(|block| &block.spans)
    }

    /// What a reader sees, without formatting or the addresses behind links.
    pub fn plain_text(&self) -> String {
        self.blocks.iter().map(Block::text).collect::<Vec<_>>().join("\n\n")
    }

    /// See [`words`].
    pub fn words(&self) -> String {
        words(&self.plain_text())
    }

    /// The text to send to a destination with this markup.
    pub fn render(&self, markup: Markup) -> Rendered {
        match markup {
            Markup::Markdown => {
                let text = markdown::write(self);
                Rendered { length: text.chars().count(), text }
            }
            Markup::Plain { url_length } => plain::write(self, url_length),
        }
    }

    /// What a destination with this markup will show for [`Document::render`]'s text.
    pub fn as_shown(&self, markup: Markup) -> Self {
        match markup {
            Markup::Markdown => self.clone(),
            Markup::Plain { .. } => plain::flatten(self),
        }
    }

    /// The text as a person would type it into a profile: links as addresses, mentions in full.
    pub fn typed_text(&self) -> String {
        let mut document = self.clone();
        for span in document.blocks.iter_mut().flat_map(|block| &mut block.spans) {
            if let SpanKind::Mention(url) = &span.kind {
                let has_domain = span.text.matches('@').count() > 1;
                let domain = url.host_str().filter(|_| !has_domain).map(|host| format!("@{host}"));
                *span = Span::plain(format!("{}{}", span.text, domain.unwrap_or_default()));
            }
        }
        plain::flatten(&document).plain_text()
    }

    /// HTML that is safe to show in the window.
    pub fn to_html(&self) -> String {
        html::write(self)
    }
}

/// Untrusted HTML, reduced to text, web links and simple formatting.
///
/// [`Document::to_html`] alone would do; the sanitiser is a second, independent guard.
pub fn sanitise(document: &Document) -> String {
    static SANITISER: LazyLock<ammonia::Builder<'static>> = LazyLock::new(|| {
        let mut builder = ammonia::Builder::default();
        builder.tags(html::TAGS.iter().copied().collect()).url_schemes(["http", "https"].into());
        builder.add_tag_attributes("li", ["value"]).url_relative(ammonia::UrlRelative::Deny);
        builder
    });
    SANITISER.clean(&document.to_html()).to_string()
}

/// The visible characters of a text. Servers differ in white space, and in nothing else that a
/// faithful copy may change.
pub fn words(text: &str) -> String {
    let invisible = |c: char| c.is_whitespace() || c.is_control() || [WORD_JOINER, ZERO_WIDTH_SPACE].contains(&c);
    text.chars().filter(|c| !invisible(*c)).collect()
}

/// A content warning as a destination with this markup takes it.
pub fn render_warning(warning: &str, markup: Markup) -> Rendered {
    match markup {
        Markup::Markdown => {
            let text = markdown::escape(warning);
            Rendered { length: text.chars().count(), text }
        }
        Markup::Plain { .. } => {
            let text = plain::without_mentions(warning);
            Rendered { length: text.graphemes(true).count(), text }
        }
    }
}

/// Keeps `<b>` and `&amp;` readable in text that a server will strip of HTML.
pub fn guard_against_tag_stripping(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        out.push(c);
        let rest = &text[at + c.len_utf8()..];
        let opens_tag = c == '<' && rest.starts_with(|next: char| next.is_ascii_alphabetic() || "/!?".contains(next));
        let opens_entity = c == '&' && rest.starts_with(|next: char| next.is_ascii_alphabetic() || next == '#');
        if opens_tag || (opens_entity && rest.chars().take(10).any(|next| next == ';')) {
            out.push(WORD_JOINER);
        }
    }
    out
}

/// `text` if it has at most `limit` code points, or else as many whole graphemes as fit before "…".
pub fn shorten(text: &str, limit: usize) -> String {
    if text.chars().count() <= limit {
        return text.to_owned();
    }
    let mut room = limit.saturating_sub(1);
    let fitting = text.graphemes(true).take_while(|grapheme| {
        let left = room.checked_sub(grapheme.chars().count());
        room = left.unwrap_or(0);
        left.is_some()
    });
    fitting.chain((limit > 0).then_some("…")).collect()
}

/// Text as it is compared in a search: in lower case, and with full-width letters, half-width kana
/// and split accents in their usual forms.
pub fn folded(text: &str) -> String {
    use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfkc_quick};
    let is_usual = is_nfkc_quick(text.chars()) == IsNormalized::Yes;
    let lowered = if is_usual { text.to_lowercase() } else { text.nfkc().collect::<String>().to_lowercase() };
    // Only a word's last sigma is lowered to ς, and a search may stop in the middle of a word.
    lowered.replace('ς', "σ")
}

/// "1 vote" or "2 votes", for a noun with a regular plural.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` as a web address, or `None` for any other scheme.
pub fn web_url(text: &str) -> Option<Url> {
    Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}

/// The text with each run of spaces and line ends as one space, and none around it.
pub fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Zero-width characters and direction marks, which come along when an address is copied.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}
