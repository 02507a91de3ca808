//! Weighing what a list is. Each clue rules kinds out, and no clue outranks another.

use rehome_messages::{phrase, say};
use rehome_model::ListKind::{self, Blocks, Bookmarks, DomainBlocks, Favourites, Followers, Follows, Lists, Mutes};

use super::words;

pub const ACCOUNT_KINDS: [ListKind; 4] = [Follows, Blocks, Mutes, Followers];
pub const POST_KINDS: [ListKind; 2] = [Bookmarks, Favourites];
pub const EVERY_KIND: [ListKind; 8] = [Follows, Blocks, Mutes, Followers, Lists, DomainBlocks, Bookmarks, Favourites];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Witness {
    Name,
    Title,
    Header,
    Document,
    Rows,
}

/// The kinds that one part of a file leaves possible.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clue {
    pub witness: Witness,
    pub kinds: Vec<ListKind>,
}

/// What the rows alone tell.
#[derive(Debug)]
pub struct Content {
    /// What the person may choose.
    pub readable_as: Vec<ListKind>,
    /// Those of them that the rows give no cause to doubt.
    pub looks_like: Vec<ListKind>,
    /// Whether their looks are too little to go by.
    pub is_doubtful: bool,
}

#[derive(Debug)]
pub struct Evidence {
    clues: Vec<Clue>,
    pub content: Content,
}

impl Evidence {
    pub fn new(file_name: &str, inside: Vec<Clue>, content: Content) -> Self {
        let name = words::kinds_of_file(file_name).map(|kinds| Clue { witness: Witness::Name, kinds });
        Self { clues: name.into_iter().chain(inside).collect(), content }
    }

    /// Whether the file's name calls it a list of some kind.
    pub fn is_named(&self) -> bool {
        self.clues.iter().any(|clue| clue.witness == Witness::Name)
    }

    /// The one kind that is left, or else the question to ask.
    pub fn verdict(&self, file_name: &str) -> Result<ListKind, String> {
        let rows = Clue { witness: Witness::Rows, kinds: self.content.looks_like.clone() };
        let clues = || self.clues.iter().chain([&rows]);
        let left: Vec<ListKind> =
            EVERY_KIND.into_iter().filter(|kind| clues().all(|clue| clue.kinds.contains(kind))).collect();
        let is_told = self.clues.iter().any(|clue| clue.kinds.len() <= 2);
        match left.as_slice() {
            [DomainBlocks] if words::warns_against_blocking(file_name) => {}
            [kind] if is_told || !self.content.is_doubtful => return Ok(*kind),
            // "Blocks" are of servers only where the rows hold no accounts.
            [Blocks, DomainBlocks] => return Ok(Blocks),
            [] => return Err(disagreement(file_name, &clues().collect::<Vec<_>>())),
            _ => {}
        }
        Err(say!(
            "Neither the name of {file_name} nor what is in it tells for certain what it lists. It could be {kinds}. \
             Which is it?",
            file_name,
            kinds = alternatives(if left.len() > 1 { &left } else { &self.content.readable_as })
        ))
    }
}

fn disagreement(file_name: &str, clues: &[&Clue]) -> String {
    let mut pairs = clues.iter().flat_map(|one| clues.iter().map(move |other| (one, other)));
    let cause = match pairs.find(|(one, other)| !one.kinds.iter().any(|kind| other.kinds.contains(kind))) {
        Some((one, other)) => say!("{one}, but {other}", one = testimony(one), other = testimony(other)),
        None => clues.iter().map(|clue| testimony(clue)).collect::<Vec<_>>().join("; "),
    };
    match clues.iter().any(|clue| clue.witness == Witness::Name) {
        true => say!("The name and the content of {file_name} disagree: {cause}. What does it list?", file_name, cause),
        false => say!("The parts of {file_name} disagree: {cause}. What does it list?", file_name, cause),
    }
}

fn testimony(clue: &Clue) -> String {
    let subject = match clue.kinds.as_slice() {
        kinds if kinds.len() > 2 && ACCOUNT_KINDS.iter().all(|kind| kinds.contains(kind)) => {
            phrase!("people's accounts").into()
        }
        [DomainBlocks] if clue.witness == Witness::Rows => phrase!("servers").into(),
        [Lists] if clue.witness == Witness::Rows => phrase!("named lists of people").into(),
        [Bookmarks, Favourites] => phrase!("posts").into(),
        [Blocks, DomainBlocks] => phrase!("people or servers you block").into(),
        kinds => kinds.iter().map(|kind| kind.words().to_owned()).reduce(either).unwrap_or_default(),
    };
    match clue.witness {
        Witness::Name => say!("its name suggests {subject}", subject),
        Witness::Title => say!("its title suggests {subject}", subject),
        Witness::Header => say!("its column headings suggest {subject}", subject),
        Witness::Document => say!("it says that it holds {subject}", subject),
        Witness::Rows => say!("its rows look like {subject}", subject),
    }
}

fn alternatives(kinds: &[ListKind]) -> String {
    let kinds: Vec<&str> = kinds.iter().map(|kind| kind.words()).collect();
    either(kinds.join(", "), ListKind::Ignore.words().to_owned())
}

fn either(one: String, other: String) -> String {
    say!("{one} or {other}", one, other)
}
