//! Text conversion: exact examples, then properties that hold for any input.
#![allow(clippy::unwrap_used)]

mod support;

use proptest::prelude::*;
use rehome_model::Markup;
use rehome_model::text::{self, Document, SpanKind};
use support::{any_html, seeded};

const PLAIN: Markup = Markup::Plain { url_length: 23 };

fn markdown(html: &str) -> String {
    Document::parse(html).render(Markup::Markdown).text
}

/// Reads Markdown with a parser that we did not write.
fn read_markdown(markdown: &str) -> Document {
    let options = pulldown_cmark::Options::ENABLE_STRIKETHROUGH | pulldown_cmark::Options::ENABLE_FOOTNOTES;
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, pulldown_cmark::Parser::new_ext(markdown, options));
    Document::parse(&html)
}

#[test]
fn a_mention_becomes_a_link_that_is_not_one() {
    let html = r#"<p><span class="h-card"><a href="https://b.example/@bo" class="u-url mention">@<span>bo</span></a></span> hi</p>"#;
    assert_eq!(markdown(html), r"[\@bo](<https://b.example/@bo>) hi");
    assert_eq!(Document::parse(html).render(PLAIN).text, "@\u{2060}bo (https://b.example/@bo) hi");
    assert_eq!(Document::parse(html).typed_text(), "@bo@b.example hi");
}

#[test]
fn a_link_split_over_spans_keeps_its_whole_address() {
    let html = r#"<a href="https://www.tea.org/a_b"><span class="invisible">https://www.</span><span class="ellipsis">tea.org/a</span><span class="invisible">_b</span></a>."#;
    let rendered = Document::parse(html).render(PLAIN);
    assert_eq!((rendered.text.as_str(), rendered.length), ("https://www.tea.org/a_b.", 24));
}

#[test]
fn indents_space_runs_and_blank_lines_survive_markdown() {
    assert_eq!(markdown("<p>a  b<br><br>    c</p><p>d</p>"), "a &nbsp;b <br>\n&nbsp;&nbsp;&nbsp;&nbsp;c\n\nd");
}

#[test]
fn hashtags_stay_bare_and_get_a_boundary_where_they_have_none() {
    let tag = |name: &str| format!(r#"<a href="https://a.example/tags/x" rel="tag">#<span>{name}</span></a>"#);
    assert_eq!(markdown(&format!("I like {}.", tag("green_tea"))), r"I like #green_tea\.");
    assert_eq!(markdown(&format!("{}<br><br>b", tag("tea"))), "#tea <br>\nb");
    assert_eq!(markdown(&format!("<h1>{0}<br>{0}</h1>", tag("tea"))), "### #tea <br> #tea");
    assert_eq!(markdown(&format!("我喜欢{}🍵", tag("茶"))), "我喜欢\u{200b}#茶\u{200b}🍵");
}

#[test]
fn formatting_survives_markdown() {
    let html = "<blockquote><p>so <b>bold</b></p></blockquote><ol start=3><li>x</li><li><p>y</p></li></ol><pre><code>a ``` *b*\n</code></pre>";
    assert_eq!(markdown(html), "> so <strong>bold</strong>\n\n3. x\n4. y\n\n````\na ``` *b*\n````");
}

#[test]
fn hostile_html_is_reduced_to_text() {
    let html = r#"<p onclick="x()">a<script>x()</script> <a href="javascript:x()">b</a> &lt;i&gt;<img src="x" onerror="x()"></p>"#;
    assert_eq!(text::sanitise(&Document::parse(html)), "<p>a b &lt;i&gt;</p>");
}

#[test]
fn nesting_is_limited_but_long_flat_text_is_not() {
    assert!(!text::is_nested_too_deeply(&"<span>".repeat(128)));
    assert!(text::is_nested_too_deeply(&"<span>".repeat(129)));
    assert!(text::is_nested_too_deeply(&"<div></b>".repeat(129)));
    assert!(text::is_nested_too_deeply(&"<li><dd>".repeat(100_000)));
    assert!(!text::is_nested_too_deeply(&"<p><b>a</b><br>".repeat(1000)));
}

#[test]
fn html_that_would_swell_or_stall_the_parser_is_refused_but_a_long_article_is_not() {
    let attributes: String = (0..20_001).map(|number| format!(" a{number}")).collect();
    for start in ["<a", "</a", "<a b='>'", "<!-- <a b=\" --><a", "</a=\""] {
        assert!(text::is_nested_too_deeply(&format!("{start}{attributes}>")), "{start}");
    }
    let link = format!("<a href='https://a.example/{}'>", "a".repeat(100_000));
    assert!(text::is_nested_too_deeply(&format!("<p>{link}<!--</a>-->{}", "<p>a".repeat(300))));

    let paragraph = format!("<p>{}<a href='https://a.example/' rel='a b'>c</a></p>", "a b ".repeat(20));
    assert!(!text::is_nested_too_deeply(&format!("<img alt='{attributes}'>{link}a</a>{}", paragraph.repeat(1000))));
}

#[test]
fn a_long_list_is_one_plain_paragraph() {
    let mut document = Document::default();
    for _ in 0..50_000 {
        document.push(text::Block::new(text::BlockStyle::Bullet, vec![text::Span::plain("tea ")]));
    }
    assert!(document.render(PLAIN).text == ["• tea"; 50_000].join("\n"));
}

#[test]
fn a_long_text_breaks_between_sentences() {
    let parts = Document::parse("The kettle is on the stove. The tea is in the pot.").split(PLAIN, 35);
    let parts: Vec<String> = parts.iter().map(Document::plain_text).collect();
    assert_eq!(parts, ["The kettle is on the stove.", "The tea is in the pot."]);
}

#[test]
fn shortening_keeps_graphemes_whole() {
    assert_eq!(text::shorten("ab👩‍👩‍👧cd", 5), "ab…");
    assert_eq!(text::shorten("abc", 3), "abc");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn folding_is_the_same_with_or_without_its_short_cut(text in "([aeΣ東か ]|[\u{301}\u{323}\u{3099}ｶＡ①]|\\PC){0,6}") {
        use unicode_normalization::UnicodeNormalization;
        prop_assert_eq!(text::folded(&text), text.nfkc().collect::<String>().to_lowercase().replace('ς', "σ"));
    }

    #[test]
    fn markdown_gives_back_the_same_words_and_links(html in any_html()) {
        let document = Document::parse(&html);
        let read = read_markdown(&document.render(Markup::Markdown).text);
        prop_assert_eq!(read.words(), document.words());
        let links = |document: &Document| -> Vec<String> {
            document.spans().filter_map(|span| match &span.kind {
                SpanKind::Link(url) | SpanKind::Mention(url) => Some(url.to_string()),
                _ => None,
            }).collect()
        };
        prop_assert_eq!(links(&read), links(&document));
    }

    #[test]
    fn our_own_html_gives_back_the_same_words(html in any_html()) {
        let document = Document::parse(&html);
        prop_assert_eq!(Document::parse(&text::sanitise(&document)).words(), document.words());
    }

    #[test]
    fn plain_text_never_holds_a_mention(html in any_html()) {
        let text: Vec<char> = format!(" {}", Document::parse(&html).render(PLAIN).text).chars().collect();
        for window in text.windows(3) {
            let follows_a_word = window[0].is_ascii_alphanumeric() || "/=".contains(window[0]);
            let starts_a_name = window[2].is_alphanumeric() || window[2] == '_';
            prop_assert!(window[1] != '@' || follows_a_word || !starts_a_name, "{:?}", window);
        }
    }

    #[test]
    fn splitting_loses_nothing_and_every_part_fits(html in any_html(), limit in 120_usize..300, plain: bool) {
        let markup = if plain { PLAIN } else { Markup::Markdown };
        let document = Document::parse(&html.repeat(4));
        let parts = document.split(markup, limit);
        prop_assert_eq!(parts.iter().map(Document::words).collect::<String>(), document.words());
        for part in parts {
            prop_assert!(part.render(markup).length <= limit);
        }
    }

    #[test]
    fn any_text_at_all_sanitises_to_known_tags(html in "(\\PC|[<>&\"/ ]|<script>|<a href=|<img )*") {
        let safe = text::sanitise(&Document::parse(&html));
        for forbidden in ["<script", "<img", "href=\"javascript"] {
            prop_assert!(!safe.contains(forbidden));
        }
    }
}

#[test]
fn a_picture_in_a_block_of_code_keeps_its_address() {
    let document =
        Document::parse(r#"<pre><img src="https://a.example/i" alt="cup"> <img src="https://a.example/j"></pre>"#);
    assert_eq!(document.render(Markup::Markdown).text, "```\ncup (https://a.example/i) https://a.example/j\n```");
}

#[test]
fn a_link_in_a_block_of_code_keeps_its_address() {
    for (shown, wanted) in [
        ("the  manual", "the  manual (https://a.example/long)"),
        ("a.example/lo…", "a.example/lo… (https://a.example/long)"),
        ("https://a.example/long", "https://a.example/long"),
        ("a.example/long", "a.example/long"),
    ] {
        let html = format!(r#"<pre>see <a href="https://a.example/long">{shown}</a></pre>"#);
        assert_eq!(markdown(&html), format!("```\nsee {wanted}\n```"));
    }
}

#[test]
fn a_control_character_does_not_decide_what_a_link_is() {
    let read = |text: &str| Document::parse(&format!(r#"<a href="https://a.example/tags/x">{text}</a>."#));
    for (with, without) in [("#tea \u{1}", "#tea "), ("\u{1}@al", "@al"), ("\u{1}", "")] {
        assert_eq!(read(with), read(without));
    }
}
