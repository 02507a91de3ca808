//! From rows to items, once the kind is known.

use std::collections::{HashMap, HashSet};

use rehome_messages::{phrase, say};
use rehome_model::text::shorten;
use rehome_model::{AccountRef, Follow, Item, Kind, List, ListKind, Mute, PostRef, Record, SourceId, limits};

use super::rows::Row;
use super::table::Table;
use super::{address, cell};

/// Where a bad address is in its file.
enum Place {
    Line(usize),
    Entry(usize),
}

/// Why a row is bad.
struct Fault {
    quoted: String,
    /// Completes `line 7 of blocks.csv, "xx", …`.
    problem: &'static str,
}

impl Fault {
    fn new(text: &str, problem: &'static str) -> Self {
        let problem = if cell::is_spreadsheet_error(text) {
            phrase!(
                "was destroyed by a spreadsheet, which took it for a formula; type it again, or use the file as it was downloaded"
            )
        } else {
            problem
        };
        Self { quoted: shorten(text, 80).replace(char::is_control, " "), problem }
    }

    fn item(self, kind: Kind, place: Place, file_name: &str, text: &str) -> Item {
        let text = if text.len() as u64 > limits::RECORD_BYTES / 8 { &self.quoted } else { text };
        let (quoted, problem) = (&self.quoted, self.problem);
        let (place, reason) = match place {
            Place::Line(line) => (
                format!("line {line}"),
                say!("line {line} of {file_name}, \"{quoted}\", {problem}", line, file_name, quoted, problem),
            ),
            Place::Entry(entry) => (
                format!("entry {entry}"),
                say!("entry {entry} of {file_name}, \"{quoted}\", {problem}", entry, file_name, quoted, problem),
            ),
        };
        let id = SourceId::of_content(&format!("{file_name}\n{place}\n{text}"));
        Item::unreadable(kind, id, reason, raw(text))
    }

    fn item_of_row(self, kind: Kind, file_name: &str, row: &Row) -> Item {
        self.item(kind, Place::Line(row.line), file_name, row.text)
    }
}

/// How the address in a row or entry is read.
struct Readers {
    account: fn(&str) -> Option<AccountRef>,
    post: fn(&str) -> Option<String>,
}

pub fn of_addresses<'a>(
    file_name: &'a str,
    addresses: &'a [String],
    kind: ListKind,
) -> impl Iterator<Item = Item> + 'a {
    addresses.iter().zip(1_usize..).filter_map(move |(text, number)| {
        let item_kind = kind.item_kind()?;
        Some(match record(text, kind, &Readers { account: address::actor, post: address::link }) {
            Ok((id, record)) => Item::new(id, record, raw(text)),
            Err(problem) => Fault::new(text, problem).item(item_kind, Place::Entry(number), file_name, text),
        })
    })
}

pub fn of_rows<'a>(file_name: &'a str, table: &'a Table, kind: ListKind) -> impl Iterator<Item = Item> + 'a {
    table.rows().map_while(move |row| {
        let item_kind = kind.item_kind()?;
        Some(match read_row(&row, table, kind) {
            Ok((id, record)) => Item::new(id, record, raw(row.text)),
            Err(fault) => fault.item_of_row(item_kind, file_name, &row),
        })
    })
}

/// One item for each title, and then the bad rows.
pub fn lists<'a>(file_name: &'a str, table: &'a Table) -> impl Iterator<Item = Item> + 'a {
    // Only where each row starts is kept, beside the start of the first row with its title.
    let mut firsts = HashMap::new();
    let mut places: Vec<(usize, usize)> = table
        .rows()
        .filter_map(|row| Some((*firsts.entry(membership(&row, table).ok()?.0).or_insert(row.offset), row.offset)))
        .collect();
    places.sort_unstable();
    let mut places = places.into_iter().peekable();
    let lists = std::iter::from_fn(move || {
        let (first, _) = *places.peek()?;
        let offsets = std::iter::from_fn(|| places.next_if(|(of, _)| *of == first)).map(|(_, offset)| offset);
        Some(list(table, offsets))
    });
    let bad = table
        .rows()
        .filter_map(move |row| Some(membership(&row, table).err()?.item_of_row(Kind::List, file_name, &row)));
    lists.chain(bad)
}

/// The members of all the lists, row by row.
pub fn members(table: &Table) -> impl Iterator<Item = String> {
    table.rows().filter_map(|row| Some(membership(&row, table).ok()?.1.source_id().to_string()))
}

/// What a good item goes by.
pub fn name(item: Item) -> Option<String> {
    (!matches!(item.record, Record::Unreadable { .. })).then(|| item.source_id.to_string())
}

fn list(table: &Table, offsets: impl Iterator<Item = usize>) -> Item {
    let mut list = List { title: String::new(), replies_policy: None, exclusive: false, members: Vec::new() };
    let (mut seen, mut lines) = (HashSet::new(), String::new());
    for offset in offsets {
        // Past the limit, the item is refused whatever else is on the list.
        if lines.len() as u64 <= limits::RECORD_BYTES
            && let Some(row) = table.row_at(offset)
            && let Ok((title, member)) = membership(&row, table)
            && seen.insert(member.source_id())
        {
            lines.extend([if lines.is_empty() { "" } else { "\n" }, row.text]);
            list.title = title;
            list.members.push(member);
        }
    }
    Item::new(SourceId::new(format!("list:{}", list.title)), Record::List(list), raw(&lines))
}

fn membership(row: &Row, table: &Table) -> Result<(String, AccountRef), Fault> {
    check_quotes(row)?;
    let (title, account) = (table.columns.title, table.columns.account.unwrap_or(1));
    let (cell, account) = match title {
        // Misskey does not quote titles, so each comma in one moves the account a column on.
        Some(title) if !table.has_header() && title < account => {
            let mut later = row.filled().filter(|(column, _)| *column > title);
            let found = later.find(|(_, text)| address::account(text).is_some());
            let account = found.map_or(account, |(column, _)| column);
            let mut parts = row.cells.get(title..account).unwrap_or_default();
            while let [before @ .., last] = parts
                && cell::tidy(last).is_empty()
            {
                parts = before;
            }
            (parts.join(","), account)
        }
        // A list may be named after an account, and its title still comes first.
        Some(title) if !table.has_header() && address::account(row.cell(title)).is_some() => {
            (row.cell(account).to_owned(), title)
        }
        _ => (title.map_or("", |title| row.cell(title)).to_owned(), account),
    };
    let member = address::account(row.cell(account)).ok_or_else(|| fault_in(row, account, not_an_account()))?;
    if cell::tidy(&cell).is_empty() || cell::is_spreadsheet_error(&cell) {
        let quoted = if cell::is_spreadsheet_error(&cell) { &cell } else { row.text };
        return Err(Fault::new(quoted, phrase!("does not say which list the account is on")));
    }
    Ok((cell::unguard_text(&cell).replace('\u{a0}', " "), member))
}

fn read_row(row: &Row, table: &Table, kind: ListKind) -> Result<(SourceId, Record), Fault> {
    check_quotes(row)?;
    let columns = &table.columns;
    let column = match kind {
        ListKind::DomainBlocks => columns.domain,
        ListKind::Bookmarks | ListKind::Favourites => columns.post,
        _ => columns.account,
    };
    let column = column.or(columns.main()).or_else(|| Some(row.filled().next()?.0)).unwrap_or(0);
    let readers = Readers { account: address::account, post: address::post };
    let (id, mut record) =
        record(row.cell(column), kind, &readers).map_err(|problem| fault_in(row, column, problem))?;

    let given = |column: Option<usize>| column.map(|column| row.cell(column)).filter(|text| !text.is_empty());
    let switch = |column, usual| match given(column) {
        Some(text) => cell::boolean(text).ok_or_else(|| Fault::new(text, phrase!("should be true or false"))),
        None => Ok(usual),
    };
    match &mut record {
        Record::Follow(follow) => {
            follow.boosts = switch(columns.boosts, follow.boosts)?;
            follow.notify = switch(columns.notify, follow.notify)?;
            if let Some(text) = given(columns.languages) {
                let fault = || Fault::new(text, phrase!("should be the codes of languages, such as \"en, de\""));
                follow.languages = cell::languages(text).ok_or_else(fault)?;
            }
        }
        Record::Mute(mute) => mute.notifications = switch(columns.hide_notifications, mute.notifications)?,
        Record::DomainBlock(domain)
            if given(columns.severity)
                .is_some_and(|text| cell::is_among(&text.to_lowercase(), "silence limit noop")) =>
        {
            return Err(Fault::new(domain, phrase!("is marked there as a server to limit, not to block")));
        }
        _ => {}
    }
    Ok((id, record))
}

/// The record for one address, with the usual options.
fn record(text: &str, kind: ListKind, readers: &Readers) -> Result<(SourceId, Record), &'static str> {
    let of_account = |make: fn(AccountRef) -> Record| {
        (readers.account)(text).map(|who| (who.source_id(), make(who))).ok_or(not_an_account())
    };
    let of_post = |make: fn(PostRef) -> Record| {
        let uri = (readers.post)(text).ok_or(phrase!("is not a post's address"))?;
        Ok((SourceId::new(&uri), make(PostRef { uri, published: None })))
    };
    match kind {
        ListKind::Follows => of_account(|who| Record::Follow(Follow::of(who))),
        ListKind::Followers => of_account(Record::Follower),
        ListKind::Blocks => of_account(Record::Block),
        ListKind::Mutes => of_account(|account| Record::Mute(Mute { account, notifications: true, expires: None })),
        ListKind::Bookmarks => of_post(Record::Bookmark),
        ListKind::Favourites => of_post(Record::Favourite),
        ListKind::DomainBlocks => {
            let domain = address::domain(text).ok_or(phrase!("is not a server's name"))?;
            Ok((SourceId::new(&domain), Record::DomainBlock(domain)))
        }
        ListKind::Lists | ListKind::Ignore => Err(phrase!("does not say which list the account is on")),
    }
}

fn check_quotes(row: &Row) -> Result<(), Fault> {
    if row.has_unclosed_quote {
        Err(Fault::new(row.text, phrase!("has a quotation mark that is never closed")))
    } else {
        Ok(())
    }
}

/// Quotes the whole row where the cell is empty.
fn fault_in(row: &Row, column: usize, problem: &'static str) -> Fault {
    Fault::new(Some(row.cell(column)).filter(|text| !text.is_empty()).unwrap_or(row.text), problem)
}

fn raw(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn not_an_account() -> &'static str {
    phrase!("is not an account's address")
}
