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

/// Writes text as GoToSocial's minifier does: nothing is escaped that a parser
/// can read without it.
pub fn minify(html: &str) -> String {
    let shorten = |chunk: &str| match chunk.split_once('>') {
        Some((tag, text)) => {
            let text = text.replace("&gt;", ">").replace("&quot;", "\"").replace("&nbsp;", "\u{a0}");
            format!("{tag}>{}", text.replace("&amp; ", "& "))
        }
        None => chunk.to_owned(),
    };
    html.split('<').map(shorten).collect::<Vec<_>>().join("<")
}

/// Puts each ordinary link's address after its text, in angle brackets.
pub fn spell_out_links(html: &str) -> String {
    let spell_out = |chunk: &str| {
        let link = chunk.rsplit_once("<a href=\"").and_then(|(_, link)| link.split_once('"'));
        match link {
            Some((address, rest)) if rest.starts_with('>') => format!("{chunk} &lt;{address}&gt;"),
            _ => chunk.to_owned(),
        }
    };
    html.split_inclusive("</a>").map(spell_out).collect()
}
