//! Turns MFM, the markup of Misskey's notes, into HTML.
//!
//! The syntax is that of mfm.js. What is not well-formed markup stays as the text it was, and so do
//! formulas and searches. Each level of quotation is read in one pass: an opening mark is written
//! as text, and becomes a tag only when its closing mark turns up.

mod html;
mod marks;
mod tokens;

use self::html::Piece;
use self::marks::Opening;

/// How deep marks, quotations and the brackets in an address may nest, as in mfm.js.
const NESTING: usize = 20;

/// A text as HTML, and what it used that HTML cannot hold.
#[derive(Default)]
pub(super) struct Converted {
    pub html: String,
    pub has_emoji: bool,
    pub has_blur: bool,
}

/// `host` is the author's server, where it is known.
pub(super) fn convert(text: &str, host: Option<&str>) -> Converted {
    let mut converted = Converted::default();
    Reader::new(&text.replace("\r\n", "\n").replace('\r', "\n"), host, 0, &mut converted).read();
    converted
}

struct Reader<'a> {
    source: &'a str,
    host: Option<&'a str>,
    /// How many quotations the source is inside.
    depth: usize,
    out: &'a mut Converted,
    /// How far the source has been read.
    at: usize,
    /// Where the text begins that has been read but is not yet in a piece.
    text_from: usize,
    /// The paragraph so far.
    pieces: Vec<Piece<'a>>,
    open: Vec<Opening>,
    /// Cleared when a search for the closing mark fails, so that it is never repeated.
    may_close_fence: bool,
    may_close_plain: bool,
}

impl<'a> Reader<'a> {
    fn new(source: &'a str, host: Option<&'a str>, depth: usize, out: &'a mut Converted) -> Self {
        let (pieces, open) = (Vec::new(), Vec::new());
        Self {
            source,
            host,
            depth,
            out,
            at: 0,
            text_from: 0,
            pieces,
            open,
            may_close_fence: true,
            may_close_plain: true,
        }
    }

    fn read(mut self) {
        while let Some(next) = self.rest().chars().next() {
            if next == '\n' {
                self.open.retain(Opening::spans_lines);
            }
            let may_be_block = self.open.is_empty() && self.previous().is_none_or(|it| it == '\n');
            let block = if may_be_block { self.block() } else { None };
            if block.or_else(|| self.mark()).or_else(|| self.token()).is_none() {
                self.at += next.len_utf8();
            }
        }
        self.end_paragraph(0);
    }

    fn rest(&self) -> &'a str {
        self.source.get(self.at..).unwrap_or_default()
    }

    fn previous(&self) -> Option<char> {
        self.source.get(..self.at)?.chars().next_back()
    }

    /// Puts `pieces` in the place of the next `length` bytes.
    fn replace(&mut self, length: usize, pieces: impl IntoIterator<Item = Piece<'a>>) {
        self.pieces.extend(self.source.get(self.text_from..self.at).filter(|it| !it.is_empty()).map(Piece::Text));
        self.pieces.extend(pieces);
        self.at += length;
        self.text_from = self.at;
    }

    /// Writes the paragraph so far, and passes over the next `length` bytes.
    fn end_paragraph(&mut self, length: usize) {
        self.replace(length, []);
        html::write_paragraph(&std::mem::take(&mut self.pieces), &mut self.out.html);
    }

    /// Like the readers of marks and tokens, this gives `None` if there is none here to read.
    fn block(&mut self) -> Option<()> {
        if self.rest().starts_with('\n') {
            self.end_paragraph(1);
            return Some(());
        }
        self.quotation().or_else(|| self.code_block())
    }

    fn quotation(&mut self) -> Option<()> {
        let rest = Some(self.rest()).filter(|rest| rest.starts_with('>') && self.depth < NESTING)?;
        let (mut length, mut quoted) = (0, String::new());
        for line in rest.split_inclusive('\n').map_while(|line| line.strip_prefix('>')) {
            length += 1 + line.len();
            quoted.push_str(line.strip_prefix(tokens::is_space).unwrap_or(line));
        }
        if matches!(quoted.as_str(), "" | "\n") {
            return None;
        }
        self.end_paragraph(length);
        self.out.html.push_str("<blockquote>");
        Reader::new(&quoted, self.host, self.depth + 1, self.out).read();
        self.out.html.push_str("</blockquote>");
        Some(())
    }

    fn code_block(&mut self) -> Option<()> {
        const CLOSE: &str = "\n```";
        let rest = Some(self.rest()).filter(|rest| rest.starts_with("```") && self.may_close_fence)?;
        let (opening, inside) = rest.split_once('\n')?;
        let ends_line = |at: &usize| matches!(inside.as_bytes().get(at + CLOSE.len()), None | Some(b'\n'));
        let end = inside.match_indices(CLOSE).map(|(at, _)| at).find(ends_line);
        self.may_close_fence = end.is_some();
        let code = inside.get(..end?)?;
        self.end_paragraph(opening.len() + 1 + code.len() + CLOSE.len());
        // One word there names the language. More are a sentence that began on the fence's line.
        let remark = opening.strip_prefix("```").filter(|it| !it.trim().chars().all(|c| c.is_ascii_graphic()));
        html::write_paragraph(remark.map(Piece::Text).as_slice(), &mut self.out.html);
        html::write_code(code, &mut self.out.html);
        Some(())
    }
}
