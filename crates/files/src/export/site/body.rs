//! A post's words, with its hashtags and its links to the person's own posts leading inside the site.

use maud::{Markup, PreEscaped};
use rehome_model::Post;
use rehome_model::text::{self, Document, Span, SpanKind};
use url::Url;

use super::addresses::Target;
use super::index::Index;
use super::names::{self, List};

/// Stands for the top of the site until the sanitiser, which passes only whole addresses, has run.
const INSIDE: &str = "https://inside.invalid/";

const NOT_SHOWN: &str = "[a post that is not on this site]";

pub(super) fn of_post(index: &Index, post: &Post) -> Document {
    relinked(index, Document::parse(&post.html))
}

/// Text as a person typed it, with the web addresses in it as links.
pub(super) fn of_typed(index: &Index, typed: &str) -> Document {
    let mut document = Document::default();
    for paragraph in typed.split("\n\n") {
        document.push_paragraph(paragraph.split_inclusive(char::is_whitespace).flat_map(typed_word).collect());
    }
    relinked(index, document)
}

/// A word as what comes before the web address in it, that address, and the punctuation after it.
fn around_address(word: &str) -> (&str, &str, &str) {
    let start = word.find("https://").or_else(|| word.find("http://")).unwrap_or(word.len());
    let (before, rest) = word.split_at(start);
    let is_in_brackets = !rest.contains('(');
    let is_after = |c: char| c.is_whitespace() || ".,;:!?\"'。、，）".contains(c) || (c == ')' && is_in_brackets);
    let (address, after) = rest.split_at(rest.trim_end_matches(is_after).len());
    (before, address, after)
}

fn typed_word(word: &str) -> Vec<Span> {
    let (before, address, after) = around_address(word);
    let Some(url) = text::web_url(address) else { return vec![Span::plain(word)] };
    let text = address.trim_start_matches("https://").trim_end_matches('/').to_owned();
    vec![Span::plain(before), Span { text, kind: SpanKind::Link(url) }, Span::plain(after)]
}

/// `root` is the way from the page to the top of the site.
pub(super) fn markup(document: &Document, root: &str) -> Markup {
    // Only a link can match: in text, the sanitiser has escaped `<`.
    PreEscaped(text::sanitise(document).replace(&format!("<a href=\"{INSIDE}"), &format!("<a href=\"{root}")))
}

fn relinked(index: &Index, mut document: Document) -> Document {
    for span in document.blocks.iter_mut().flat_map(|block| &mut block.spans) {
        let page = match &span.kind {
            SpanKind::Text(_) => {
                span.text = without_hidden_addresses(index, &span.text);
                continue;
            }
            SpanKind::Hashtag => {
                let folded = names::folded_tag(&span.text);
                index.tags.contains_key(&folded).then(|| List::Tag(&folded).page(1))
            }
            SpanKind::Link(url) | SpanKind::Mention(url) => match index.addresses.find(url.as_str()) {
                Some(Target::Post(number)) => Some(index.entry(number).page.clone()),
                Some(Target::Profile) => Some(names::FRONT.to_owned()),
                Some(Target::Hidden) => {
                    let text = if span.shows_its_address() { NOT_SHOWN } else { &span.text };
                    span.text = without_hidden_addresses(index, text);
                    None
                }
                None if url.as_str().starts_with(INSIDE) => None,
                None => continue,
            },
        };
        let link = page.and_then(|page| Url::parse(&format!("{INSIDE}{page}")).ok());
        span.kind = link.map_or(SpanKind::Text(text::Emphasis::default()), SpanKind::Link);
    }
    document
}

/// Some servers leave an address as it was typed, and make no link of it.
fn without_hidden_addresses(index: &Index, text: &str) -> String {
    if !text.contains("://") {
        return text.to_owned();
    }
    let words = text.split_inclusive(char::is_whitespace).map(around_address);
    let is_hidden = |address| index.addresses.find(address) == Some(Target::Hidden);
    words
        .flat_map(|(before, address, after)| [before, if is_hidden(address) { NOT_SHOWN } else { address }, after])
        .collect()
}
