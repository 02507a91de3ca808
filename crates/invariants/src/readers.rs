//! Reads what Rehome writes as a server or a browser would, with none of the writers' code.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use rehome_model::Markup;
use scraper::Html;

pub const PLAIN: Markup = Markup::Plain { url_length: 23 };

const INLINE_TAGS: [&str; 5] = ["br", "strong", "em", "del", "code"];
const OTHER_TAGS: [&str; 8] = ["p", "a", "pre", "blockquote", "ul", "ol", "li", "h3"];

/// Only formatting and web links: nothing that runs or loads.
pub fn assert_inert(html: &str) {
    let page = Html::parse_fragment(html);
    for element in page.root_element().descendent_elements().skip(1).map(|it| it.value()) {
        assert!(INLINE_TAGS.contains(&element.name()) || OTHER_TAGS.contains(&element.name()), "{html}");
        for (name, value) in element.attrs() {
            let allowed = match (element.name(), name) {
                ("a", "href") => value.starts_with("https://") || value.starts_with("http://"),
                ("a", "rel" | "class") | ("li", "value") => true,
                _ => false,
            };
            assert!(allowed, "{name} in {html}");
        }
    }
}

pub fn assert_no_mention(text: &str, markup: Markup) {
    match markup {
        Markup::Markdown => assert_only_escaped_words(text),
        Markup::Plain { .. } => assert_no_plain_mention(text),
    }
}

/// Mastodon finds a mention wherever `@` starts a name, unless it follows a word, `/` or `=`.
fn assert_no_plain_mention(text: &str) {
    for (at, _) in text.match_indices('@') {
        let is_inside = text[..at].ends_with(|c: char| c.is_alphanumeric() || "/=".contains(c));
        let starts_a_name = text[at + 1..].starts_with(|c: char| c.is_alphanumeric() || c == '_');
        assert!(is_inside || !starts_a_name, "a mention at {at} of {text:?}");
    }
}

/// GoToSocial looks for mentions at each bare `@` outside code, and lets raw HTML and pictures through.
fn assert_only_escaped_words(markdown: &str) {
    let mut in_code = false;
    for (event, range) in parser(markdown).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Start(Tag::Image { .. }) => panic!("a picture in {markdown:?}"),
            Event::Html(tag) | Event::InlineHtml(tag) => {
                assert!(INLINE_TAGS.contains(&tag.trim_matches(['<', '/', '>'])), "{tag:?} in {markdown:?}");
            }
            Event::Text(_) if !in_code => {
                for (at, _) in markdown[range.clone()].match_indices('@') {
                    let backslashes = markdown[..range.start + at].chars().rev().take_while(|c| *c == '\\').count();
                    assert!(backslashes % 2 == 1, "a mention in {markdown:?}");
                }
            }
            _ => {}
        }
    }
}

pub fn html_of_markdown(markdown: &str) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, parser(markdown));
    html
}

fn parser(markdown: &str) -> Parser<'_> {
    Parser::new_ext(markdown, Options::ENABLE_STRIKETHROUGH | Options::ENABLE_FOOTNOTES)
}

/// Whether `whole` holds every character of `part`, in order.
pub fn holds_in_order(whole: &str, part: &str) -> bool {
    let mut rest = whole.chars();
    part.chars().all(|wanted| rest.any(|it| it == wanted))
}
