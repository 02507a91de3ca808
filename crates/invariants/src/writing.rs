//! A post's HTML, written again as HTML, Markdown and plain text, whole and in parts.

use rehome_model::Markup;
use rehome_model::text::{Document, SpanKind, sanitise, words};

use crate::readers::{PLAIN, assert_inert, assert_no_mention, holds_in_order, html_of_markdown};

/// Any HTML keeps its words and links in each form, and gains no markup and no mention.
pub fn text(input: &[u8]) {
    let document = Document::parse(&String::from_utf8_lossy(input));
    // The writer must be safe by itself, without the sanitiser that follows it.
    for html in [document.to_html(), sanitise(&document)] {
        assert_inert(&html);
        assert_eq!(Document::parse(&html).words(), document.words(), "{html:?}");
    }

    let markdown = document.render(Markup::Markdown).text;
    let read = Document::parse(&html_of_markdown(&markdown));
    assert_eq!((read.words(), links(&read)), (document.words(), links(&document)), "{markdown:?}");
    assert_eq!(words(&document.render(PLAIN).text), document.as_shown(PLAIN).words());

    // The input's length picks the limit, so that a break can fall anywhere.
    let limit = 100 + input.len() % 100;
    for markup in [Markup::Markdown, PLAIN] {
        assert_no_mention(&document.render(markup).text, markup);
        let parts = document.split(markup, limit);
        assert!(holds_in_order(&parts.iter().map(Document::words).collect::<String>(), &document.words()));
        for written in parts.iter().map(|part| part.render(markup)) {
            assert!(written.length <= limit, "over {limit}: {written:?}");
            assert_no_mention(&written.text, markup);
        }
    }
}

/// The addresses linked to. A Markdown reader escapes more of their signs than a URL must.
fn links(document: &Document) -> Vec<Vec<u8>> {
    let links = document.spans().filter_map(|span| match &span.kind {
        SpanKind::Link(url) | SpanKind::Mention(url) => Some(url.as_str()),
        _ => None,
    });
    links.map(|url| percent_encoding::percent_decode_str(url).collect()).collect()
}
