//! GoToSocial's Markdown.
//!
//! pulldown-cmark finds the structure, but each run of text is scanned from the
//! source: only there can `\@name` be told from `@name`.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::scan::Scanner;
use super::{Renderer, html};

pub fn render(renderer: &mut Renderer<'_>, source: &str) -> String {
    // GoToSocial ends even the last line of a code block with a newline.
    let source = &format!("{source}\n");
    let mut events = Vec::new();
    let mut run: Option<Range<usize>> = None;
    let (mut in_code, mut in_link) = (false, false);
    for (event, range) in Parser::new_ext(source, Options::ENABLE_STRIKETHROUGH).into_offset_iter() {
        if matches!(event, Event::Text(_)) && !in_code {
            run = Some(run.map_or(range.start, |run| run.start)..range.end);
            continue;
        }
        if let Some(run) = run.take() {
            let html = renderer.inline(scanner(renderer, source, run), in_link);
            events.push(Event::InlineHtml(html.into()));
        }
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Start(Tag::Link { .. }) => in_link = true,
            Event::End(TagEnd::Link) => in_link = false,
            _ => {}
        }
        events.push(match event {
            Event::SoftBreak | Event::HardBreak => Event::InlineHtml("<br>".into()),
            other => other,
        });
    }
    let mut raw = String::new();
    pulldown_cmark::html::push_html(&mut raw, events.into_iter());
    // The newlines between blocks go; the one that ends a code block follows no tag, and stays.
    html::sanitize(raw.replace(">\n<", "><").trim_end())
}

fn scanner<'a>(renderer: &Renderer<'_>, source: &'a str, run: Range<usize>) -> Scanner<'a> {
    // The parser leaves the backslash of an opening escape out of the range.
    let before = &source[..run.start];
    let before = before.strip_suffix('\\').unwrap_or(before);
    Scanner {
        rest: &source[before.len()..run.end],
        previous: before.chars().next_back().unwrap_or(' '),
        dialect: renderer.world.site.dialect,
        markdown: true,
    }
}
