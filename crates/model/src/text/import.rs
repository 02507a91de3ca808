//! Bodies that a server gives in another form than HTML.

use pulldown_cmark::{Parser, html};

/// Markdown as untrusted HTML.
pub fn html_of_markdown(markdown: &str) -> String {
    let mut converted = String::new();
    html::push_html(&mut converted, Parser::new(markdown));
    converted
}

/// Plain text as HTML, with its lines and paragraphs.
pub fn html_of_plain_text(text: &str) -> String {
    let escaped = text.replace("\r\n", "\n").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    escaped.split("\n\n").map(|paragraph| format!("<p>{}</p>", paragraph.replace('\n', "<br>"))).collect()
}
