//! Reads untrusted HTML into a [`Document`].

use scraper::{ElementRef, Html, Node};
use url::Url;

use super::one_line;
use super::{Block, BlockStyle, Document, Emphasis, Span, SpanKind, web_url};
use crate::limits;

/// Whether the HTML nests elements past the limit, or is otherwise too much to parse.
///
/// This counts tags instead of building the tree, because an HTML parser needs quadratic time
/// for deep nesting, which is what the limit is there to prevent. Closing tags that the parser
/// would ignore can fool the count, so the number of tags is capped as well.
pub fn is_nested_too_deeply(html: &str) -> bool {
    // These never hold other elements, or close themselves at their next sibling.
    const FLAT: &[&str] = &["br", "hr", "img", "wbr", "input", "source", "p", "li", "td", "th", "tr", "dd", "dt"];
    const MOST_TAGS: usize = 20_000;
    let tags = html.matches('<').count();
    if tags > MOST_TAGS {
        return true;
    }
    let mut open: Vec<&str> = Vec::new();
    for tag in html.split('<').skip(1) {
        let (closes, tag) = tag.strip_prefix('/').map_or((false, tag), |rest| (true, rest));
        let name = tag.split(|c: char| c.is_ascii_whitespace() || c == '/' || c == '>').next().unwrap_or_default();
        if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || FLAT.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            continue;
        }
        if !closes {
            open.push(name);
        } else if let Some(at) = open.iter().rposition(|it| it.eq_ignore_ascii_case(name)) {
            open.remove(at);
        }
        if open.len() > limits::NESTING {
            return true;
        }
    }
    super::cost::is_too_costly(html, tags)
}

impl Document {
    /// Reads HTML, keeping its words, web links and simple formatting. HTML that
    /// [`is_nested_too_deeply`] gives an empty document.
    pub fn parse(html: &str) -> Self {
        let mut reader = Reader::default();
        if !is_nested_too_deeply(html) {
            reader.children(Html::parse_fragment(html).root_element(), Context::default());
            reader.end_block();
        }
        reader.document
    }
}

/// What the enclosing elements say about a piece of text.
#[derive(Clone, Copy, Default)]
struct Context {
    emphasis: Emphasis,
    quoted: bool,
    style: BlockStyle,
    depth: usize,
}

#[derive(Default)]
struct Reader {
    document: Document,
    block: Block,
    /// A list item's marker, until the item's first block takes it.
    marker: Option<BlockStyle>,
}

impl Reader {
    fn children(&mut self, parent: ElementRef<'_>, context: Context) {
        let mut number = parent.attr("start").and_then(|start| start.parse::<u16>().ok()).map_or(1, u32::from);
        for child in parent.children() {
            if let Node::Text(text) = child.value() {
                self.text(text, context);
            } else if let Some(element) = ElementRef::wrap(child) {
                if element.value().name() == "li" {
                    self.end_block();
                    number =
                        element.attr("value").and_then(|value| value.parse::<u16>().ok()).map_or(number, u32::from);
                    let ordered = parent.value().name() == "ol";
                    self.marker = Some(if ordered { BlockStyle::Numbered(number) } else { BlockStyle::Bullet });
                    number += 1;
                }
                self.element(element, context);
            }
        }
    }

    fn element(&mut self, element: ElementRef<'_>, mut context: Context) {
        // The parser repairs misnested tags by adding elements, so the tree can be deeper than
        // the tags were. Past twice the limit, only the words are kept, without recursion.
        context.depth += 1;
        if context.depth > 2 * limits::NESTING {
            return self.text(&element.text().collect::<String>(), context);
        }
        let name = element.value().name();
        match name {
            "script" | "style" | "template" | "head" | "title" | "iframe" | "object" => return,
            "br" => return self.add(Span::plain("\n"), context),
            "img" => return self.image(element, context),
            "a" if context.style == BlockStyle::Code => return self.link_in_code(element, context),
            "a" => {
                if let Some(spans) = link(element) {
                    return spans.into_iter().for_each(|span| self.add(span, context));
                }
            }
            "b" | "strong" => context.emphasis.bold = true,
            "i" | "em" => context.emphasis.italic = true,
            "s" | "del" | "strike" => context.emphasis.struck = true,
            "code" => context.emphasis.code = true,
            "td" | "th" if !self.block.spans.is_empty() => self.add(Span::plain(" "), context),
            "blockquote" => context.quoted = true,
            "pre" => context.style = BlockStyle::Code,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => context.style = BlockStyle::Heading,
            _ => {}
        }
        let is_block = matches!(
            name,
            "p" | "div"
                | "blockquote"
                | "pre"
                | "ul"
                | "ol"
                | "li"
                | "h1"
                | "h2"
                | "h3"
                | "h4"
                | "h5"
                | "h6"
                | "hr"
                | "tr"
                | "dt"
                | "dd"
                | "section"
                | "article"
                | "figure"
                | "figcaption"
                | "details"
                | "summary"
        );
        if is_block {
            self.end_block();
        }
        self.children(element, context);
        if is_block {
            self.end_block();
        }
        if name == "li" {
            self.marker = None;
        }
    }

    fn text(&mut self, text: &str, context: Context) {
        if context.style == BlockStyle::Code {
            return self.add(Span::plain(text), context);
        }
        // Fediverse apps show runs of spaces, so those stay. A line end in the source is only
        // layout, and so is the indent after it.
        let at_line_start = self.block.spans.last().is_none_or(|span| span.text.ends_with('\n'));
        let mut flowed = String::with_capacity(text.len());
        for (index, line) in text.split('\n').enumerate() {
            if index == 0 {
                flowed.push_str(line);
                continue;
            }
            flowed.truncate(flowed.trim_end_matches([' ', '\t']).len());
            if !(at_line_start && flowed.is_empty()) {
                flowed.push(' ');
            }
            flowed.push_str(line.trim_start_matches([' ', '\t']));
        }
        self.add(Span { text: flowed.replace('\t', " "), kind: SpanKind::Text(context.emphasis) }, context);
    }

    /// A block of code can hold no link, so an address that the text does not give is written after it.
    fn link_in_code(&mut self, anchor: ElementRef<'_>, context: Context) {
        self.children(anchor, context);
        for span in link(anchor).unwrap_or_default() {
            if let SpanKind::Link(url) = &span.kind
                && !gives_whole_address(&span.text, url)
            {
                self.add(Span::plain(format!(" ({url})")), context);
            }
        }
    }

    /// A custom emoji keeps its short code; any other picture in the text becomes a link.
    fn image(&mut self, element: ElementRef<'_>, context: Context) {
        let alt = one_line(&without_controls(element.attr("alt")));
        let span = match element.attr("src").and_then(web_url) {
            // A block of code can hold no link, so the address is written out.
            Some(url) if context.style == BlockStyle::Code && !alt.starts_with(':') => {
                Span::plain(if alt.is_empty() { url.into() } else { format!("{alt} ({url})") })
            }
            Some(url) if alt.is_empty() => Span::address(url),
            Some(url) if !alt.starts_with(':') => Span { text: alt, kind: SpanKind::Link(url) },
            _ => Span::plain(alt),
        };
        self.add(span, context);
    }

    fn add(&mut self, span: Span, context: Context) {
        if span.text.is_empty() {
            return;
        }
        if self.block.spans.is_empty() {
            (self.block.style, self.block.quoted) = (context.style, context.quoted);
        }
        self.block.spans.push(span);
    }

    fn end_block(&mut self) {
        let mut block = std::mem::take(&mut self.block);
        if block.spans.iter().all(|span| span.text.trim().is_empty()) {
            return;
        }
        if let Some(marker) = self.marker.take().filter(|_| block.style == BlockStyle::Paragraph) {
            block.style = marker;
        }
        self.document.push(block);
    }
}

/// The link that an anchor stands for, with any spaces around its text outside it.
fn link(anchor: ElementRef<'_>) -> Option<Vec<Span>> {
    let url = web_url(anchor.attr("href")?)?;
    let written = without_controls(anchor.text());
    let text = one_line(&written);
    if text.is_empty() {
        return None;
    }
    let has = |attribute: &str, word: &str| {
        anchor.attr(attribute).is_some_and(|value| value.split_whitespace().any(|it| it == word))
    };
    let one_word = !text.contains(' ');
    let is_tag = has("class", "hashtag") || has("rel", "tag") || url.path().contains("/tags/");
    let kind = match text.chars().next() {
        Some('#') if one_word && is_tag => SpanKind::Hashtag,
        Some('@') if one_word => SpanKind::Mention(url),
        _ => SpanKind::Link(url),
    };
    let space = |present: bool| Span::plain(if present { " " } else { "" });
    let (before, after) = (written.starts_with(char::is_whitespace), written.ends_with(char::is_whitespace));
    Some(vec![space(before), Span { text, kind }, space(after)])
}

/// Whether the text is the address, with or without its scheme.
fn gives_whole_address(text: &str, url: &Url) -> bool {
    [text.to_owned(), format!("{}://{text}", url.scheme())].iter().any(|it| Url::parse(it).is_ok_and(|it| it == *url))
}

/// The document drops them, so they must not decide whether a text is empty, a hashtag or a mention.
fn without_controls<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    texts.into_iter().flat_map(str::chars).filter(|c| c.is_whitespace() || !c.is_control()).collect()
}
