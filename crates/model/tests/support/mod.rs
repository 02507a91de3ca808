//! Generators shared by the property tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() }
}

/// Post HTML that is dense in everything that Markdown or a server could misread.
pub fn any_html() -> impl Strategy<Value = String> {
    let awkward = prop::sample::select(vec![
        "    ",
        "1. ",
        "- ",
        "# ",
        "> ",
        "```",
        "***",
        "__",
        "~~",
        "\\",
        "[^1]",
        "![a](b)",
        "&amp;",
        "&#64;bo",
        "<b>",
        "@bo",
        " @bo@b.example",
        "(@_x",
        "===",
        "---",
        "https://tea.example/a_b_c",
        ":cup:",
        "茶。",
        "شاي",
        "👩‍👩‍👧",
        "\n",
    ]);
    let words = prop_oneof![awkward.prop_map(str::to_owned), "[ -~]{1,12}", "[a-z ]{1,30}"]
        .prop_map(|text| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
    let inline = prop_oneof![
        6 => words.clone(),
        1 => Just("<br>".to_owned()),
        1 => (prop::sample::select(vec!["b", "em", "code", "del"]), words.clone())
            .prop_map(|(tag, text)| format!("<{tag}>{text}</{tag}>")),
        1 => ("[a-z(@)_*]{0,8}", words).prop_map(|(path, text)| format!(r#"<a href="https://tea.org/{path}">{text}</a>"#)),
        1 => Just(r#"<a href="https://b.example/@bo" class="mention">@<span>bo</span></a>"#.to_owned()),
        1 => "[a-z茶_]{1,5}".prop_map(|name| format!(r#"<a href="https://a.example/tags/x">#{name}</a>"#)),
    ];
    let wrappers = vec![
        ("<p>", "</p>"),
        ("<p>", "</p>"),
        ("<h1>", "</h1>"),
        ("<pre>", "</pre>"),
        ("<ul><li>", "</li></ul>"),
        ("<ol><li>", "</li></ol>"),
        ("<blockquote>", "</blockquote>"),
        ("<blockquote><pre>", "</pre></blockquote>"),
    ];
    let block = (prop::sample::select(wrappers), prop::collection::vec(inline, 1..8))
        .prop_map(|((open, close), spans)| format!("{open}{}{close}", spans.concat()));
    prop::collection::vec(block, 1..5).prop_map(|blocks| blocks.concat())
}
