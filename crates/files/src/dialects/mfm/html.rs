//! Writes the HTML. Every character of a note passes through [`escape`].

use rehome_model::text::escape;
use url::Url;

/// A part of a paragraph.
pub(super) enum Piece<'a> {
    /// The author's own characters.
    Text(&'a str),
    /// Words that Misskey would show in place of the author's.
    Shown(String),
    /// A tag, or nothing for an effect that HTML lacks.
    Tag(&'static str),
    LinkStart {
        url: Url,
        is_hashtag: bool,
    },
    LinkEnd,
}

pub(super) fn write_paragraph(pieces: &[Piece<'_>], out: &mut String) {
    let mut inner = String::new();
    // An address or a mention in a link's label is only text.
    let mut links = 0_usize;
    for piece in pieces {
        match piece {
            Piece::Text(text) => inner.push_str(&escape(text)),
            Piece::Shown(text) => inner.push_str(&escape(text)),
            Piece::Tag(tag) => inner.push_str(tag),
            Piece::LinkStart { url, is_hashtag } => {
                let relation = if *is_hashtag { r#" class="hashtag" rel="tag""# } else { "" };
                inner.extend((links == 0).then(|| format!(r#"<a href="{}"{relation}>"#, escape(url.as_str()))));
                links += 1;
            }
            Piece::LinkEnd => {
                links = links.saturating_sub(1);
                inner.push_str(if links == 0 { "</a>" } else { "" });
            }
        }
    }
    if !inner.trim().is_empty() {
        out.extend(["<p>", &inner.trim_matches('\n').replace('\n', "<br>"), "</p>"]);
    }
}

pub(super) fn write_code(code: &str, out: &mut String) {
    out.extend(["<pre><code>", &escape(code), "</code></pre>"]);
}
