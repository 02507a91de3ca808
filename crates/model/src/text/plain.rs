//! Writes a [`Document`] as the plain text that Mastodon reads.

use unicode_segmentation::UnicodeSegmentation;
use url::Url;

use super::{Block, BlockStyle, Document, Rendered, Span, SpanKind, WORD_JOINER};

pub(super) fn write(document: &Document, url_length: usize) -> Rendered {
    let flat = flatten(document);
    let mut rendered = Rendered { text: String::new(), length: 0 };
    for (index, block) in flat.blocks.iter().enumerate() {
        let separator = (index > 0).then(|| Span::plain("\n\n"));
        for span in separator.iter().chain(&block.spans) {
            let text = match span.kind {
                SpanKind::Link(_) => span.text.clone(),
                _ => without_mentions(&span.text),
            };
            let graphemes = text.graphemes(true).count();
            rendered.length += match &span.kind {
                SpanKind::Link(url) if is_recognised(url) => url_length,
                SpanKind::Link(_) => graphemes.max(url_length),
                _ => graphemes,
            };
            rendered.text.push_str(&text);
        }
    }
    rendered
}

/// The document as paragraphs of unformatted text, in which every link shows its address.
pub(super) fn flatten(document: &Document) -> Document {
    let mut flat = Document::default();
    let mut after_list_item = false;
    for block in &document.blocks {
        let marker = match block.style {
            BlockStyle::Bullet => "• ".to_owned(),
            BlockStyle::Numbered(number) => format!("{number}. "),
            _ => String::new(),
        };
        let mut spans = vec![Span::plain(format!("{}{marker}", if block.quoted { "> " } else { "" }))];
        for (index, span) in block.spans.iter().enumerate() {
            match &span.kind {
                SpanKind::Text(_) | SpanKind::Hashtag => spans.push(Span::plain(&span.text)),
                SpanKind::Link(url) if span.shows_its_address() => {
                    // A server finds an address only where it stands apart from the words.
                    let touches = |text: &str| text.ends_with(|c: char| !c.is_whitespace() && c != '(');
                    let before = spans.iter().rfind(|it| !it.text.is_empty()).is_some_and(|it| touches(&it.text));
                    let after = block.spans.get(index + 1).is_some_and(|next| joins_an_address(&next.text));
                    let space = |needed: bool| Span::plain(if needed { " " } else { "" });
                    spans.extend([space(before), address(url), space(after)]);
                }
                SpanKind::Link(url) | SpanKind::Mention(url) => {
                    spans.extend([Span::plain(format!("{} (", span.text)), address(url), Span::plain(")")]);
                }
            }
        }
        flat.push_paragraph(spans);
        // A list is one paragraph. Pushing it again for each item would take quadratic time.
        if after_list_item
            && block.is_list_item()
            && let Some(item) = flat.blocks.pop()
            && let Some(list) = flat.blocks.last_mut()
        {
            list.spans.extend([Span::plain("\n")].into_iter().chain(item.spans));
        }
        after_list_item = block.is_list_item();
    }
    flat.blocks.iter_mut().for_each(Block::tidy);
    flat
}

fn joins_an_address(following: &str) -> bool {
    let word = following.split(char::is_whitespace).next().unwrap_or_default();
    !word.chars().all(|c| ".,;:!?)".contains(c))
}

/// A link as text. Mastodon looks for mentions inside addresses too, wherever an `@` does not
/// follow a slash, an equals sign or a letter.
fn address(url: &Url) -> Span {
    let mut text = String::new();
    for c in url.as_str().chars() {
        match c {
            '@' if !text.ends_with(|it: char| it.is_alphanumeric() || it == '/' || it == '=') => text.push_str("%40"),
            _ => text.push(c),
        }
    }
    Span { text, kind: SpanKind::Link(url.clone()) }
}

/// Mastodon counts an address at the fixed length only if it ends in a real top-level domain.
fn is_recognised(url: &Url) -> bool {
    let last_label = url.domain().and_then(|domain| domain.rsplit_once('.')).map(|(_, last)| last);
    last_label.is_some_and(|label| !["example", "test", "invalid", "localhost", "local"].contains(&label))
}

/// Breaks everything that could be read as a mention, invisibly. An `@` inside an ASCII word,
/// as in an email address, is never one.
pub(super) fn without_mentions(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let starts_a_word = !out.ends_with(|it: char| it.is_ascii_alphanumeric());
        out.push(c);
        if c == '@' && starts_a_word && chars.peek().is_none_or(|next| !next.is_whitespace()) {
            out.push(WORD_JOINER);
        }
    }
    out
}
