//! Continues a document that is too long as several, without losing a word.

use unicode_segmentation::UnicodeSegmentation;

use super::{Block, Document, Span, SpanKind};
use crate::Markup;

/// The smallest piece that is never divided: a link, a hashtag or a grapheme.
struct Atom<'a> {
    block: usize,
    kind: &'a SpanKind,
    text: &'a str,
}

/// More code points than any real grapheme has. Longer ones are divided, so that all atoms fit.
const LONGEST_GRAPHEME: usize = 16;

impl Document {
    /// Divides the document into as many as it takes for each to render within `limit`. Breaks
    /// fall between paragraphs, sentences or words where that wastes little room.
    pub fn split(&self, markup: Markup, limit: usize) -> Vec<Self> {
        let fits = |document: &Self| document.render(markup).length <= limit;
        if fits(self) {
            return vec![self.clone()];
        }
        let document = self.with_oversized_links_as_text(&fits);
        let atoms = document.atoms();
        let mut parts = Vec::new();
        let mut rest = atoms.as_slice();
        while !rest.is_empty() {
            // No atom but white space renders shorter than one character.
            let window = &rest[..rest.len().min(limit.max(1))];
            let lengths: Vec<usize> = (1..=window.len()).collect();
            let most = lengths.partition_point(|&length| fits(&document.assemble(&window[..length]))).max(1);
            let natural = if most == rest.len() { most } else { natural_break(rest, most) };
            // Length is not quite monotonic: an address counts differently once it stands apart.
            let taken = if fits(&document.assemble(&rest[..natural])) { natural } else { most };
            parts.push(document.assemble(&rest[..taken]));
            rest = &rest[taken..];
            rest = &rest[rest.iter().take_while(|atom| atom.text.trim().is_empty()).count()..];
        }
        parts.retain(|part| !part.blocks.is_empty());
        parts
    }

    /// A link that would not fit in a post of its own can only be spelled out.
    fn with_oversized_links_as_text(&self, fits: &impl Fn(&Self) -> bool) -> Self {
        let mut document = self.clone();
        for block in &mut document.blocks {
            let (style, quoted) = (block.style, block.quoted);
            for span in block.spans.iter_mut().filter(|span| !matches!(span.kind, SpanKind::Text(_))) {
                if !fits(&Self { blocks: vec![Block { style, quoted, spans: vec![span.clone()] }] }) {
                    *span = match &span.kind {
                        SpanKind::Link(url) if !span.shows_its_address() => {
                            Span::plain(format!("{} ({url})", span.text))
                        }
                        _ => Span::plain(&span.text),
                    };
                }
            }
        }
        document
    }

    fn atoms(&self) -> Vec<Atom<'_>> {
        let mut atoms = Vec::new();
        for (block, spans) in self.blocks.iter().map(|it| &it.spans).enumerate() {
            for Span { text, kind } in spans {
                let atom = |text| Atom { block, kind, text };
                if !matches!(kind, SpanKind::Text(_)) {
                    atoms.push(atom(text.as_str()));
                    continue;
                }
                for grapheme in text.graphemes(true) {
                    if grapheme.chars().count() <= LONGEST_GRAPHEME {
                        atoms.push(atom(grapheme));
                    } else {
                        atoms.extend(grapheme.split_inclusive(|_| true).map(atom));
                    }
                }
            }
        }
        atoms
    }

    fn assemble(&self, atoms: &[Atom<'_>]) -> Self {
        let mut part = Self::default();
        for run in atoms.chunk_by(|a, b| a.block == b.block) {
            let Some(original) = run.first().and_then(|atom| self.blocks.get(atom.block)) else { continue };
            let spans = run
                .chunk_by(|a, b| std::ptr::eq(a.kind, b.kind))
                .map(|same| Span { text: same.iter().map(|atom| atom.text).collect(), kind: same[0].kind.clone() })
                .collect();
            part.push(Block { style: original.style, quoted: original.quoted, spans });
        }
        part
    }
}

/// The best place to break in the last third of the `most` atoms that fit.
fn natural_break(atoms: &[Atom<'_>], most: usize) -> usize {
    let quality = |taken: usize| {
        let (last, next) = (&atoms[taken - 1], &atoms[taken]);
        let before_space = next.text.trim().is_empty();
        if last.block != next.block || next.text == "\n" {
            3
        } else if (before_space && last.text.ends_with(['.', '!', '?'])) || last.text.ends_with(['。', '！', '？']) {
            2
        } else {
            u8::from(before_space)
        }
    };
    ((most * 2 / 3).max(1)..=most).max_by_key(|&taken| quality(taken)).unwrap_or(most)
}
