//! The markup in Misskey's notes.

use proptest::prelude::*;
use rehome_model::text::{Document, SpanKind, words};
use serde_json::json;

use crate::misskey::{ownerless, post};
use crate::{post_of, seeded};

fn html(text: &str) -> String {
    post(json!({ "text": text })).html
}

fn links_in(html: &str) -> Vec<String> {
    let document = Document::parse(html);
    let links = document.spans().filter_map(|span| match &span.kind {
        SpanKind::Text(_) => None,
        SpanKind::Link(url) => Some(format!("link {} {url}", span.text)),
        SpanKind::Mention(url) => Some(format!("mention {} {url}", span.text)),
        SpanKind::Hashtag => Some(format!("tag {}", span.text)),
    });
    links.collect()
}

#[test]
fn formatting_becomes_html() {
    for (text, wanted) in [
        ("a\r\nb\n\nc", "<p>a<br>b</p><p>c</p>"),
        ("**太字 <i>b</i>** __c__", "<p><strong>太字 <em>b</em></strong> <strong>c</strong></p>"),
        ("*a* _b_ ~~c~~ <s>d</s> ***e***", "<p><em>a</em> <em>b</em> <del>c</del> <del>d</del> <strong>e</strong></p>"),
        ("`**<a>** @bo`", "<p><code>**&lt;a&gt;** @bo</code></p>"),
        ("a\n```rust\n> x\n\n  y\n```\nb", "<p>a</p><pre><code>&gt; x\n\n  y</code></pre><p>b</p>"),
        ("> a\n>> b\nc", "<blockquote><p>a</p><blockquote><p>b</p></blockquote></blockquote><p>c</p>"),
        ("<center>\n$[spin.speed=2s,left $[fg.color=f00 a\nb]] <small>c</small>\n</center>", "<p>a<br>b c</p>"),
        ("<plain>**a** #b\n> c</plain>", "<p>**a** #b<br>&gt; c</p>"),
        ("$[ruby 紅茶 こうちゃ] $[ruby $[x2 茶] ちゃ]", "<p>紅茶(こうちゃ) 茶(ちゃ)</p>"),
        ("$[unixtime 1701356400]", "<p>2023-11-30 15:00:00 UTC</p>"),
        ("$[x2 [a]] **b [c** d]", "<p>[a] <strong>b [c</strong> d]</p>"),
    ] {
        assert_eq!(html(text), wanted, "{text}");
    }
}

#[test]
fn what_only_looks_like_markup_stays_as_it_was_typed() {
    for text in [
        "snake_case_name 2*3*4 *日本語* ~~~~ ****",
        "**open <b>and</i> $[x2 never closed",
        "$[5 dollars] $[] [a](javascript:alert(1)) [](b)",
        "~~one\nline~~ `no\ncode`",
        "```\nno end",
        ">",
        "wren@old.example C#x #1 #\u{fe0f}\u{20e3} 12:30:45 https://",
        "<script>alert(\"&amp;\")</script> <plain>",
        ":blob_cat_wave:",
    ] {
        assert_eq!(Document::parse(&html(text)).plain_text(), text);
        assert_eq!(links_in(&html(text)), [""; 0], "{text}");
    }
}

#[test]
fn links_mentions_and_hashtags_are_recognised() {
    for (text, wanted) in [
        (
            "(https://b.example/a_(b)?c=1&d=_e_).",
            "link https://b.example/a_(b)?c=1&d=_e_ https://b.example/a_(b)?c=1&d=_e_",
        ),
        ("見てhttps://b.example/@bo#x。", "link https://b.example/@bo#x https://b.example/@bo#x"),
        ("<https://b.example/茶>", "link https://b.example/茶 https://b.example/%E8%8C%B6"),
        ("$[x2 ?[see **@bo** #x](https://b.example/)]", "link see @bo #x https://b.example/"),
        ("[https://a.example](<https://b.example/\"x>)", "link https://a.example https://b.example/%22x"),
        ("Hi @bo.", "mention @bo https://old.example/@bo"),
        ("@Bo_b@far.example, hi", "mention @Bo_b@far.example https://far.example/@Bo_b"),
        ("「#紅茶」", "tag #紅茶"),
        ("**#tea**", "tag #tea"),
    ] {
        assert_eq!(links_in(&html(text)), [wanted], "{text}");
    }
}

#[test]
fn without_an_owner_only_a_local_mention_loses_its_link() {
    let post = post_of(&ownerless(json!({ "text": "@bo @cy@far.example #tea" })));
    assert_eq!(links_in(&post.html), ["mention @cy@far.example https://far.example/@cy", "tag #tea"]);
}

#[test]
fn an_emoji_is_noticed_but_not_in_code_or_a_time() {
    let has_emoji = |text| post(json!({ "text": text })).custom_emoji;
    assert_eq!(["お茶:cup:", "`:cup:`", "12:30:45", "a :: b"].map(has_emoji), [true, false, false, false]);
}

/// At this length, a reader that searched again from each mark would not finish.
#[test]
fn endless_opening_marks_are_read_and_nest_within_bounds() {
    for mark in ["$[x2 ", "<plain>", "<b>", "[a](http://a", "http://(", "<http://", "```javascript\n", ">", "@-", "_a"]
    {
        let item = ownerless(json!({ "text": mark.repeat(200_000 / mark.len()) }));
        assert!(item.record.as_post().is_some_and(|post| post.html.len() > 150_000), "{mark}");
    }
    let deep = html(&format!("{}tea{}", "<b>".repeat(500), "</b>".repeat(500)));
    assert_eq!(deep.matches("<strong>").count(), 20);
    assert!(Document::parse(&deep).plain_text().contains("tea"));
}

fn markup() -> impl Strategy<Value = String> {
    let marks = "**|***|*|_|__|~~|`|\n```\n|\n|\n\n|\n> | |<b>|</b>|<i>|</i>|<small>|</small>|<center>|</center>|\
                 <plain>|</plain>|$[x2 |$[ruby |$[blur |$[no |]|[|?[|](https://b.example/)|(|)|<|>|&|\"|#|@|@bo|:|\
                 :cup:|https://b.example/|<img src=x onerror=y>|&lt;";
    let part = prop_oneof![3 => prop::sample::select(marks.split('|').collect::<Vec<_>>()).prop_map(str::to_owned), 1 => "[茶水湯é]{1,2}"];
    prop::collection::vec(part, 0..30).prop_map(|parts| parts.concat())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_word_is_lost_or_moved(text in markup()) {
        // Misskey does not show an address that has a label, whatever is written in it.
        prop_assume!(!text.contains("](<") && !text.replace("](https://b.example/)", "").contains("](h"));
        let letters = |text: &str| text.chars().filter(|c| !c.is_ascii()).collect::<String>();
        prop_assert_eq!(letters(&Document::parse(&html(&text)).plain_text()), letters(&text));
    }

    #[test]
    fn the_only_tags_are_the_converters_own_and_they_nest(text in markup()) {
        let (html, mut open) = (html(&text), Vec::new());
        for (tag, _) in html.split('<').skip(1).map(|part| part.split_once('>').unwrap()) {
            match tag.split(' ').next().unwrap() {
                "br" => {}
                name if name.starts_with('/') => prop_assert_eq!(open.pop(), Some(&name[1..])),
                "a" => {
                    let rest = tag.strip_prefix("a href=\"http").and_then(|it| it.split_once('"')).unwrap().1;
                    prop_assert!(["", r#" class="hashtag" rel="tag""#].contains(&rest) && !open.contains(&"a"), "{}", html);
                    open.push("a");
                }
                _ => {
                    prop_assert!(["p", "strong", "em", "del", "code", "pre", "blockquote"].contains(&tag), "{}", html);
                    open.push(tag);
                }
            }
        }
        prop_assert!(open.is_empty());
    }

    #[test]
    fn any_text_in_a_plain_tag_comes_back_whole(text in prop_oneof![markup(), "\\PC{0,40}"]) {
        let text = text.replace("</plain>", "");
        prop_assert_eq!(Document::parse(&html(&format!("<plain>{text}</plain>"))).words(), words(&text));
    }
}
