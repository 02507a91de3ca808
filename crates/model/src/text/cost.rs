//! HTML that is shallow and short enough, and would still take a parser minutes or gigabytes.

use html5ever::tendril::TendrilSink;
use html5ever::{QualName, local_name, ns};
use scraper::{Html, HtmlTreeSink};

/// The parser compares each attribute of a tag with all the earlier ones.
const MOST_ATTRIBUTES: usize = 20_000;
/// About what a node or an attribute takes in memory, beside its text.
const NODE_BYTES: usize = 100;
/// Twice what the most tags and attributes take, with the longest text.
const MOST_TREE_BYTES: usize = 20 << 20;

/// `tags` is the number of `<` in `html`.
pub(super) fn is_too_costly(html: &str, tags: usize) -> bool {
    // An ordinary post is too small for either, and is not parsed twice.
    let may_swell = tags.saturating_mul(html.len()) > MOST_TREE_BYTES / NODE_BYTES;
    (html.len() > MOST_ATTRIBUTES && attributes(html) > MOST_ATTRIBUTES) || (may_swell && swells(html))
}

/// The parser repeats an unclosed link or emphasis in every later paragraph. Only it knows which
/// are closed, so it is given one tag at a time, and watched.
fn swells(html: &str) -> bool {
    let (sink, body) = (HtmlTreeSink::new(Html::new_fragment()), QualName::new(None, ns!(html), local_name!("body")));
    let mut parser = html5ever::parse_fragment(sink, Default::default(), body, Vec::new(), false);
    let (mut seen, mut bytes) = (0, 0);
    html.split_inclusive('<').any(|piece| {
        parser.process(piece.into());
        let page = parser.tokenizer.sink.sink.0.borrow();
        let nodes = page.tree.values();
        let added = nodes.len() - std::mem::replace(&mut seen, nodes.len());
        for node in nodes.rev().take(added) {
            let attributes = node.as_element().into_iter().flat_map(|element| element.attrs());
            bytes += NODE_BYTES + attributes.map(|(_, value)| NODE_BYTES + value.len()).sum::<usize>();
        }
        bytes > MOST_TREE_BYTES
    })
}

/// Where the HTML standard's tokeniser can be inside a tag.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    TagName,
    BeforeName,
    Name,
    AfterName,
    BeforeValue,
    Unquoted,
    Quoted(u8),
}

/// Never fewer than the parser will find. What looks like a tag may be in a comment and hide a real
/// one behind its quotation mark, so every reading is followed at once.
fn attributes(html: &str) -> usize {
    let (mut places, mut count) = (Vec::new(), 0);
    for (at, byte) in html.bytes().enumerate() {
        let mut starts_a_name = false;
        places.retain_mut(|place| {
            let Some(next) = after(*place, byte) else { return false };
            starts_a_name |= next == Place::Name && *place != Place::Name;
            *place = next;
            true
        });
        count += usize::from(starts_a_name);
        if byte.is_ascii_alphabetic() && matches!(html.as_bytes().get(..at), Some([.., b'<'] | [.., b'<', b'/'])) {
            places.push(Place::TagName);
            places.sort_unstable();
            places.dedup();
        }
    }
    count
}

/// `None` at the tag's end.
fn after(place: Place, byte: u8) -> Option<Place> {
    use Place::*;
    Some(match (place, if byte.is_ascii_whitespace() { b' ' } else { byte }) {
        (Quoted(mark), _) if byte == mark => BeforeName,
        (Quoted(_), _) => place,
        (_, b'>') => return None,
        (BeforeValue, b' ') | (Name | AfterName, b'=') => BeforeValue,
        (BeforeValue, b'"' | b'\'') => Quoted(byte),
        (TagName | BeforeName | Unquoted, b' ') => BeforeName,
        (BeforeValue | Unquoted, _) => Unquoted,
        (Name | AfterName, b' ') => AfterName,
        (_, b'/') => BeforeName,
        (TagName, _) => TagName,
        (BeforeName | Name | AfterName, _) => Name,
    })
}
