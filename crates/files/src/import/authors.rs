//! Tells the person's posts from other people's, in a file that has no actor to say whose it is.
//!
//! A dump of an API may be of a timeline, of a thread or of favourites. So the whole file is looked
//! through, and the order of its records decides nothing.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rehome_messages::{phrase, say};
use rehome_model::activity_streams::Actor;
use rehome_model::text::shorten;
use rehome_model::{Handle, Item, Record, SourceId, limits};
use serde_json::Value;

use super::{Document, archive, is_same_account};
use crate::dialects::pixelfed;

/// In a file's name, these say that it gathers what other people wrote.
const GATHERED: [&str; 6] = ["bookmark", "favourite", "favorite", "likes", "mention", "notification"];
const LONGEST_NAME: usize = 200;

/// The form of a file's records.
#[derive(Clone, Copy)]
pub(super) enum Dialect {
    Outbox,
    Statuses,
    Notes,
}

/// Who wrote the records of one file, and which of them is the person.
pub(super) struct Authors {
    document: Document,
    dialect: Dialect,
    /// By [`Dialect::author_id`].
    all: BTreeMap<String, Author>,
    /// Whose the file is by its own showing.
    evident: Option<String>,
    /// The person's id among the authors, and their first record.
    own: Option<(String, Value)>,
    /// It stays so once the person has answered, so that they can change their answer.
    is_in_question: bool,
}

struct Author {
    /// For people.
    name: String,
    handle: Option<Handle>,
    /// Misskey gives no host for the accounts on its own server.
    user: Option<String>,
    /// Whether it is on the server that the file came from, as the person is.
    is_local: bool,
    /// Whether the record is of a server's own export, which nobody else could have asked for.
    is_exported: bool,
    /// Whether every one of their records is a favourite or a bookmark of whoever made the file.
    is_only_gathered: bool,
}

impl Authors {
    /// Reads the whole file. Damage ends that early, and is reported when the items are read.
    pub fn of(document: &Document, dialect: Dialect) -> Self {
        let mut all = BTreeMap::new();
        each_record(document, |record| {
            if let Some(id) = dialect.author_id(&record) {
                let author = all.entry(id).or_insert_with_key(|id| dialect.author(id, &record));
                author.is_only_gathered &= record["favourited"] == true || record["bookmarked"] == true;
            }
            if all.len() as u64 > limits::ITEMS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let name = document.file_name().to_lowercase();
        let mut locals = all.iter().filter(|(_, author)| author.is_local);
        let evident = locals
            .next()
            .filter(|(_, author)| locals.next().is_none() && !author.is_only_gathered)
            .filter(|_| !GATHERED.iter().any(|word| name.contains(word)))
            .map(|(id, _)| id.clone());
        let is_in_question = all.len() > 1;
        let mut authors = Self { document: document.clone(), dialect, all, evident, own: None, is_in_question };
        authors.settle(&[]);
        authors
    }

    /// Chooses the person among the authors: the first of the `known` accounts that is one of them.
    /// Only where none is known, or the file is one account's export, does the file speak for itself.
    pub fn settle(&mut self, known: &[Handle]) {
        let named = |handle: &Handle| {
            let exactly = self.all.iter().find(|(_, author)| author.handle.as_ref() == Some(handle));
            exactly.or_else(|| self.all.iter().find(|(_, author)| author.is(handle))).map(|(id, _)| id)
        };
        let own =
            if known.is_empty() || self.is_export() { self.evident.as_ref() } else { known.iter().find_map(named) };
        if own != self.own.as_ref().map(|(id, _)| id) {
            self.own = own.and_then(|id| Some((id.clone(), self.first_record_of(id)?)));
        }
        self.is_in_question |= self.own.is_none() && !self.all.is_empty();
    }

    /// Whether it is what a server gave one account as its own. Those of several accounts can be merged.
    pub fn is_export(&self) -> bool {
        self.evident.is_some() && self.all.len() == 1 && self.all.values().all(|author| author.is_exported)
    }

    /// For an outbox that lies beside somebody else's actor, and so may be one that they collected.
    pub fn doubt_export(&mut self) {
        self.all.values_mut().for_each(|author| author.is_exported = false);
    }

    pub fn includes(&self, id: &str) -> bool {
        self.all.contains_key(id)
    }

    /// Whether the person's address could change which records are theirs.
    pub fn is_in_question(&self) -> bool {
        self.is_in_question
    }

    /// The first record that is the person's, if any names its author.
    pub fn own_record(&self) -> Option<&Value> {
        self.own.as_ref().map(|(_, record)| record)
    }

    /// What to know, where not every record is the person's.
    pub fn remark(&self) -> Option<String> {
        match self.own.as_ref().and_then(|(id, _)| self.all.get(id)) {
            _ if self.is_all_own() => None,
            Some(Author { name, .. }) => Some(say!(
                "It holds posts by several people. Those by {name} are taken as yours. The others are saved, but never published.",
                name
            )),
            None => Some(
                phrase!(
                    "Nothing shows that any of its posts is yours, so they are saved, but never published. If some are, give the address of the account that wrote them."
                )
                .to_owned(),
            ),
        }
    }

    /// One record: as `read` makes it if it is the person's, and otherwise as something only to keep.
    pub fn item(&self, raw: String, read: impl FnOnce(String) -> Item) -> Item {
        // What cannot be parsed cannot become a post either.
        let Some(record) = Some(&raw).filter(|_| !self.is_all_own()).and_then(|raw| parsed(raw)) else {
            return read(raw);
        };
        let id = self.dialect.author_id(&record);
        if id.is_some() && id.as_ref() == self.own.as_ref().map(|(own, _)| own) {
            return read(raw);
        }
        let author = id.and_then(|id| self.all.get(&id)).map(|author| author.name.clone());
        let address = record["uri"].as_str().or(record["object"]["id"].as_str());
        let source_id = address.map_or_else(|| SourceId::of_content(&raw), SourceId::new);
        Item::new(source_id, Record::OthersPost { is_certain: author.is_some() && self.own.is_some(), author }, raw)
    }

    /// Servers' exports of notes name no author at all.
    fn is_all_own(&self) -> bool {
        self.all.len() == usize::from(self.own.is_some())
    }

    fn first_record_of(&self, id: &str) -> Option<Value> {
        let mut first = None;
        each_record(&self.document, |record| {
            first = Some(record).filter(|record| self.dialect.author_id(record).is_some_and(|it| it == id));
            if first.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        first
    }
}

impl Author {
    fn is(&self, known: &Handle) -> bool {
        match &self.handle {
            Some(handle) => is_same_account(handle, known),
            None => self.is_local && self.user.as_ref().is_some_and(|user| user.to_lowercase() == known.user()),
        }
    }
}

impl Dialect {
    /// What tells a record's author from the others in its file.
    fn author_id(self, record: &Value) -> Option<String> {
        let first_of = |ids: &[&Value]| {
            ids.iter().find_map(|id| id.as_str().map(str::to_owned).or_else(|| id.as_u64().map(|id| id.to_string())))
        };
        let (account, user) = (&record["account"], &record["user"]);
        match self {
            Self::Outbox => archive::author(record).map(str::to_owned),
            Self::Statuses => pixelfed::owner(record)
                .map(|handle| handle.to_string())
                .or_else(|| first_of(&[&account["acct"], &account["id"], &record["attributedTo"]])),
            Self::Notes => first_of(&[&record["userId"], &user["id"]]).or_else(|| {
                Some(format!("{}@{}", user["username"].as_str()?, user["host"].as_str().unwrap_or_default()))
            }),
        }
    }

    fn author(self, id: &str, record: &Value) -> Author {
        let (handle, user, is_local, is_exported) = match self {
            Self::Outbox => {
                (archive::author_of(record).and_then(|it| Actor::read(&it)).map(|it| it.handle), None, true, true)
            }
            Self::Statuses => {
                let is_remote = record["account"]["acct"].as_str().is_some_and(|name| name.contains('@'));
                let is_pixelfeds = record.get("pf_type").is_some() || record.get("account").is_none();
                (pixelfed::owner(record), record["account"]["username"].as_str(), !is_remote, is_pixelfeds)
            }
            Self::Notes => {
                let (user, host) = (record["user"]["username"].as_str(), record["user"]["host"].as_str());
                (user.zip(host).and_then(|(user, host)| Handle::new(user, host)), user, host.is_none(), false)
            }
        };
        let named = handle.as_ref().map(Handle::to_string).or(user.map(str::to_owned));
        let name = shorten(&named.map_or_else(|| id.to_owned(), |name| format!("@{name}")), LONGEST_NAME);
        Author { name, handle, user: user.map(str::to_owned), is_local, is_exported, is_only_gathered: true }
    }
}

fn each_record(document: &Document, mut each: impl FnMut(Value) -> ControlFlow<()>) {
    let _ = document.records(&mut |raw| parsed(&raw).map_or(ControlFlow::Continue(()), &mut each));
}

/// Parsed, a record takes many times its size.
fn parsed(raw: &str) -> Option<Value> {
    Some(raw).filter(|raw| raw.len() as u64 <= limits::RECORD_BYTES).and_then(|raw| serde_json::from_str(raw).ok())
}
