//! Writes a [`Document`] as HTML.

use super::{BlockStyle, Document, Span, SpanKind};

/// Every element that [`write`] can produce.
pub(super) const TAGS: &[&str] =
    &["p", "br", "a", "strong", "em", "del", "code", "pre", "blockquote", "ul", "ol", "li", "h3"];

pub(super) fn write(document: &Document) -> String {
    let mut out = String::new();
    for run in document.blocks.chunk_by(|a, b| a.quoted == b.quoted) {
        let quoted = run.iter().any(|block| block.quoted);
        out.push_str(if quoted { "<blockquote>" } else { "" });
        for siblings in run.chunk_by(|a, b| list_tag(a.style) == list_tag(b.style)) {
            let list = siblings.first().and_then(|block| list_tag(block.style));
            out.extend(list.map(|tag| format!("<{tag}>")));
            for block in siblings {
                let inner: String = block.spans.iter().map(span).collect();
                out.push_str(&match block.style {
                    BlockStyle::Paragraph => format!("<p>{inner}</p>"),
                    BlockStyle::Heading => format!("<h3>{inner}</h3>"),
                    BlockStyle::Bullet => format!("<li>{inner}</li>"),
                    BlockStyle::Numbered(number) => format!("<li value=\"{number}\">{inner}</li>"),
                    BlockStyle::Code => format!("<pre>{inner}</pre>"),
                });
            }
            out.extend(list.map(|tag| format!("</{tag}>")));
        }
        out.push_str(if quoted { "</blockquote>" } else { "" });
    }
    out
}

fn list_tag(style: BlockStyle) -> Option<&'static str> {
    match style {
        BlockStyle::Bullet => Some("ul"),
        BlockStyle::Numbered(_) => Some("ol"),
        _ => None,
    }
}

fn span(span: &Span) -> String {
    let text = escape(&span.text).replace('\n', "<br>");
    match &span.kind {
        SpanKind::Text(emphasis) => {
            let mut out = String::new();
            emphasis.wrap(&text, &mut out);
            out
        }
        SpanKind::Link(url) | SpanKind::Mention(url) => format!("<a href=\"{}\">{text}</a>", escape(url.as_str())),
        SpanKind::Hashtag => text,
    }
}

/// Text for an HTML element, or for an attribute in double quotes.
pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
