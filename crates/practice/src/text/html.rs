//! Escaping, sanitising and removing HTML.

use std::sync::LazyLock;

use ammonia::Builder;

static SANITIZER: LazyLock<Builder<'static>> = LazyLock::new(|| {
    let mut builder = Builder::default();
    builder.link_rel(None).rm_tags(["img"]).add_tag_attributes("a", ["class"]).add_tag_attributes("span", ["class"]);
    builder
});

static STRIPPER: LazyLock<Builder<'static>> = LazyLock::new(|| {
    let mut builder = Builder::empty();
    builder.add_clean_content_tags(["script", "style"]);
    builder
});

pub fn escape(text: &str) -> String {
    let mut html = String::with_capacity(text.len());
    text.chars().for_each(|c| push_escaped(&mut html, c));
    html
}

pub fn push_escaped(html: &mut String, c: char) {
    match c {
        '&' => html.push_str("&amp;"),
        '<' => html.push_str("&lt;"),
        '>' => html.push_str("&gt;"),
        '"' => html.push_str("&quot;"),
        _ => html.push(c),
    }
}

pub fn sanitize(html: &str) -> String {
    SANITIZER.clean(html).to_string()
}

/// The words of `html`, with line breaks kept. Anything that looks like a tag is lost.
pub fn strip_tags(html: &str) -> String {
    let lines = html.replace("<br>", "\n").replace("<br />", "\n").replace("</p><p>", "\n\n");
    let escaped = STRIPPER.clean(&lines).to_string();
    let text = escaped.replace("&lt;", "<").replace("&gt;", ">").replace("&nbsp;", "\u{a0}").replace("&amp;", "&");
    text.trim().to_owned()
}

/// Adds the attributes that GoToSocial puts on every link, whoever wrote it.
pub fn mark_links(html: &str) -> String {
    let mut marked = String::with_capacity(html.len());
    let mut rest = html;
    while let Some(start) = rest.find("<a ")
        && let Some(length) = rest[start..].find("\">")
    {
        let (head, tail) = rest.split_at(start + length + 1);
        let tag = if head.ends_with("class=\"mention hashtag\"") { "tag " } else { "" };
        marked.push_str(head);
        marked.push_str(&format!(r#" rel="{tag}nofollow noreferrer noopener" target="_blank""#));
        rest = tail;
    }
    marked + rest
}
