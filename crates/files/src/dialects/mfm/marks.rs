//! The marks that come in pairs, and may hold other markup.

use jiff::Timestamp;

use super::html::Piece;
use super::tokens::{address, leading};
use super::{NESTING, Reader};

/// Misskey's functions, and from `crop` on those of its forks. It shows any other as it was typed.
const FUNCTIONS: &str = "tada jelly twitch shake spin jump bounce flip x2 x3 x4 font blur rainbow sparkle rotate \
                         position scale fg bg border ruby unixtime clickable crop fade followmouse center small";

/// The opening and closing marks, and the tags that they become.
const PAIRS: [[&str; 4]; 8] = [
    ["***", "***", "<strong>", "</strong>"],
    ["**", "**", "<strong>", "</strong>"],
    ["~~", "~~", "<del>", "</del>"],
    ["<b>", "</b>", "<strong>", "</strong>"],
    ["<i>", "</i>", "<em>", "</em>"],
    ["<s>", "</s>", "<del>", "</del>"],
    ["<small>", "</small>", "", ""],
    ["<center>", "</center>", "", ""],
];

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    /// One of [`PAIRS`], by its closing mark.
    Pair(&'static str),
    /// `$[name …]`, with its name if it is one of [`FUNCTIONS`].
    Function(Option<&'static str>),
    /// The first half of `[label](address)`.
    Label,
}

/// A mark that has yet to be closed.
pub(super) struct Opening {
    mark: Mark,
    /// The piece that holds it, as text.
    piece: usize,
    /// Where its content begins in the source.
    content: usize,
}

impl Opening {
    pub(super) fn spans_lines(&self) -> bool {
        !matches!(self.mark, Mark::Label | Mark::Pair("~~"))
    }
}

impl<'a> Reader<'a> {
    pub(super) fn mark(&mut self) -> Option<()> {
        match self.rest().as_bytes().first()? {
            b'*' | b'~' | b'<' => self.close_pair().or_else(|| self.open_pair()),
            b'$' => self.open_function(),
            b'?' | b'[' => self.open_label(),
            b']' => self.close_label().or_else(|| self.close_function()),
            _ => None,
        }
    }

    fn begin(&mut self, mark: Mark, length: usize) -> Option<()> {
        let written = self.rest().get(..length).filter(|_| self.open.len() < NESTING)?;
        self.replace(length, [Piece::Text(written)]);
        self.open.push(Opening { mark, piece: self.pieces.len() - 1, content: self.at });
        Some(())
    }

    /// Takes an opening off the stack, with its content. Those opened since then stay text.
    fn end(&mut self, place: usize) -> Option<(usize, &'a str)> {
        let opening = self.open.drain(place..).next()?;
        Some((opening.piece, self.source.get(opening.content..self.at)?))
    }

    fn rewrite(&mut self, piece: usize, with: Piece<'a>) -> Option<()> {
        self.pieces.get_mut(piece).map(|it| *it = with)
    }

    fn open_pair(&mut self) -> Option<()> {
        let [opening, closing, ..] = PAIRS.into_iter().find(|[opening, ..]| self.rest().starts_with(opening))?;
        self.begin(Mark::Pair(closing), opening.len())
    }

    fn close_pair(&mut self) -> Option<()> {
        let mut here = PAIRS.into_iter().filter(|[_, closing, ..]| self.rest().starts_with(closing));
        let place = |closing| self.open.iter().rposition(|it| it.mark == Mark::Pair(closing));
        let (place, [_, closing, start_tag, end_tag]) = here.find_map(|pair| Some((place(pair[1])?, pair)))?;
        let (piece, _) = self.end(place).filter(|(_, content)| !content.is_empty())?;
        self.replace(closing.len(), [Piece::Tag(end_tag)]);
        self.rewrite(piece, Piece::Tag(start_tag))
    }

    fn open_function(&mut self) -> Option<()> {
        let call = self.rest().strip_prefix("$[")?;
        let head = leading(call, |c| c.is_ascii_alphanumeric() || "_.,=-".contains(c));
        let name = head.split('.').next().filter(|name| !name.is_empty())?;
        call.strip_prefix(head)?.strip_prefix(' ')?;
        // Noted here, so that no doubt over where it ends can give away a spoiler.
        self.out.has_blur |= name == "blur";
        self.begin(Mark::Function(FUNCTIONS.split(' ').find(|it| *it == name)), "$[ ".len() + head.len())
    }

    fn close_function(&mut self) -> Option<()> {
        let (place, name) = self.open.iter().enumerate().rev().find_map(|(place, it)| match it.mark {
            Mark::Function(name) => Some((place, name)),
            _ => None,
        })?;
        let (piece, content) = self.end(place).filter(|(_, content)| !content.is_empty())?;
        let name = name?;
        self.replace(1, []);
        if let Some(last) = self.pieces.last_mut()
            && let Piece::Text(text) = last
            && let Some(shown) = shown_instead(name, text, text.len() == content.len())
        {
            *last = Piece::Shown(shown);
        }
        self.rewrite(piece, Piece::Tag(""))
    }

    fn open_label(&mut self) -> Option<()> {
        let opening = ["?[", "["].into_iter().find(|it| self.rest().starts_with(it))?;
        let is_in_label = self.open.iter().any(|it| it.mark == Mark::Label);
        if is_in_label { None } else { self.begin(Mark::Label, opening.len()) }
    }

    fn close_label(&mut self) -> Option<()> {
        let place = self.open.iter().rposition(|it| !matches!(it.mark, Mark::Pair(_)));
        let place = place.filter(|place| self.open.get(*place).is_some_and(|it| it.mark == Mark::Label))?;
        let target = self.rest().strip_prefix("](").and_then(|after| {
            let address = address(after)?;
            after.get(address.length..)?.strip_prefix(')')?;
            Some((address.url?, "]()".len() + address.length))
        });
        let Some((url, length)) = target else {
            // These were only brackets, and marks that were opened between them may yet be closed.
            self.open.remove(place);
            return None;
        };
        let (piece, _) = self.end(place).filter(|(_, label)| !label.trim().is_empty())?;
        self.replace(length, [Piece::LinkEnd]);
        self.rewrite(piece, Piece::LinkStart { url, is_hashtag: false })
    }
}

/// What a function makes of the text at the end of its content, where that is not the same text.
fn shown_instead(function: &str, text: &str, is_whole_content: bool) -> Option<String> {
    match function {
        // The reading goes in brackets, as in a browser that has no ruby.
        "ruby" => text.trim_end().rsplit_once(' ').map(|(base, reading)| format!("{base}({reading})")),
        "unixtime" if is_whole_content => {
            let time = Timestamp::from_second(text.trim().parse().ok()?).ok()?;
            Some(time.strftime("%Y-%m-%d %H:%M:%S UTC").to_string())
        }
        _ => None,
    }
}
