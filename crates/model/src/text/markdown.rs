//! Writes a [`Document`] as the Markdown that GoToSocial reads.
//!
//! The aim is that the server shows exactly the document's words and finds no mention in them.
//! Punctuation is escaped with backslashes, since GoToSocial does not decode numeric entities.

use super::{Block, BlockStyle, Document, SpanKind, ZERO_WIDTH_SPACE};

/// The space ends a hashtag that comes before it; GoToSocial would not link one that ran into `<`.
const LINE_BREAK: &str = " <br>";

pub(super) fn write(document: &Document) -> String {
    let mut out = String::new();
    let mut previous: Option<&Block> = None;
    for block in &document.blocks {
        out.push_str(previous.map_or("", |previous| separator(previous, block)));
        for (index, line) in lines(block).iter().enumerate() {
            out.push_str(if index > 0 { "\n" } else { "" });
            out.push_str(if block.quoted { "> " } else { "" });
            out.push_str(line);
        }
        previous = Some(block);
    }
    out
}

fn separator(previous: &Block, next: &Block) -> &'static str {
    if previous.quoted == next.quoted && previous.is_list_item() && next.is_list_item() {
        let same_list = (previous.style == BlockStyle::Bullet) == (next.style == BlockStyle::Bullet);
        if same_list {
            return "\n";
        }
    }
    if previous.quoted && next.quoted { "\n>\n" } else { "\n\n" }
}

fn lines(block: &Block) -> Vec<String> {
    let marker = match block.style {
        BlockStyle::Code => return fenced(&block.text()),
        BlockStyle::Heading => return vec![format!("### {}", inline(block).join(&format!("{LINE_BREAK} ")))],
        BlockStyle::Paragraph => String::new(),
        BlockStyle::Bullet => "- ".to_owned(),
        BlockStyle::Numbered(number) => format!("{number}. "),
    };
    let mut lines: Vec<String> = Vec::new();
    for line in inline(block) {
        match lines.last_mut() {
            // An empty line would end the paragraph.
            Some(last) if line.is_empty() => last.push_str(LINE_BREAK),
            Some(_) => lines.push(format!("{}{line}", " ".repeat(marker.len()))),
            None => lines.push(format!("{marker}{line}")),
        }
    }
    lines
}

fn fenced(code: &str) -> Vec<String> {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest_run + 1));
    [fence.as_str()].into_iter().chain(code.split('\n')).chain([fence.as_str()]).map(str::to_owned).collect()
}

/// The block's lines, escaped.
fn inline(block: &Block) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = Line::default();
    for span in &block.spans {
        match &span.kind {
            SpanKind::Text(emphasis) => {
                for (index, text) in span.text.split('\n').enumerate() {
                    if index > 0 {
                        lines.push(std::mem::take(&mut line).text);
                    }
                    let words = text.trim_matches([' ', '\t']);
                    let indent = text.len() - text.trim_start_matches([' ', '\t']).len();
                    line.spaces += indent;
                    if !words.is_empty() {
                        let mut wrapped = String::new();
                        emphasis.wrap(&keep_space_runs(&escape(words)), &mut wrapped);
                        line.push(&wrapped);
                        line.spaces = text.len() - indent - words.len();
                    }
                }
            }
            SpanKind::Link(url) | SpanKind::Mention(url) => {
                let target = url.as_str().replace('\\', "%5C").replace('<', "%3C").replace('>', "%3E");
                line.push(&format!("[{}](<{target}>)", escape(&span.text)));
            }
            SpanKind::Hashtag if is_safe_bare(&span.text) => line.push_hashtag(&span.text),
            SpanKind::Hashtag => line.push(&escape(&span.text)),
        }
    }
    lines.push(line.text);
    lines
}

/// One line in the making. Spaces are held back, so that none is left at its end.
#[derive(Default)]
struct Line {
    text: String,
    spaces: usize,
    after_hashtag: bool,
}

impl Line {
    fn push(&mut self, markdown: &str) {
        if self.spaces > 0 {
            // Markdown drops an indent, or at four spaces starts a code block.
            let first = if self.text.is_empty() { "&nbsp;" } else { " " };
            self.text.push_str(first);
            self.text.push_str(&"&nbsp;".repeat(self.spaces - 1));
        } else if self.after_hashtag && !markdown.starts_with(is_hashtag_boundary) {
            self.text.push(ZERO_WIDTH_SPACE);
        }
        self.text.push_str(markdown);
        (self.spaces, self.after_hashtag) = (0, false);
    }

    /// GoToSocial links a hashtag only between spaces or punctuation, which Chinese and
    /// Japanese writers do not put there.
    fn push_hashtag(&mut self, hashtag: &str) {
        if self.spaces == 0 && self.text.ends_with(|c| !is_hashtag_boundary(c)) {
            self.push(&ZERO_WIDTH_SPACE.to_string());
        }
        self.push(hashtag);
        self.after_hashtag = true;
    }
}

/// The common part of what GoToSocial takes for a boundary: white space, and Unicode punctuation.
fn is_hashtag_boundary(c: char) -> bool {
    c.is_whitespace()
        || c == ZERO_WIDTH_SPACE
        || "!\"#%&'()*,-./:;?@[\\]{}…·・‘’“”«»–—、。，！？：；（）「」".contains(c)
}

/// Whether a hashtag can go unescaped: nothing in it is Markdown, even where the server does
/// not take it for a hashtag.
fn is_safe_bare(hashtag: &str) -> bool {
    let name = hashtag.strip_prefix('#').unwrap_or_default();
    let is_word = |part: &str| !part.is_empty() && part.chars().all(char::is_alphanumeric);
    if name.contains('_') {
        name.split('_').all(is_word)
    } else {
        !name.is_empty() && !name.contains(|c: char| c.is_ascii_punctuation() || c.is_whitespace())
    }
}

/// Escapes all ASCII punctuation but the few marks that never mean anything on their own.
/// Leaving those bare keeps the text shorter, and readable when the person edits it.
pub(super) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii_punctuation() && !",'\"?;%".contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

fn keep_space_runs(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut after_space = false;
    for c in text.chars() {
        match c {
            ' ' if after_space => out.push_str("&nbsp;"),
            _ => out.push(c),
        }
        after_space = c == ' ';
    }
    out
}
