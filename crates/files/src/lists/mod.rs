//! Lists of accounts, servers and posts, as servers export them and as spreadsheets save them.
//!
//! Every row is accounted for: it is an item, a failed item, a header or a title. The same rows
//! can be follows or blocks, so a list whose kind is in any doubt yields a question instead.

mod address;
mod cell;
mod columns;
mod decode;
mod evidence;
mod header;
mod items;
mod rows;
mod table;
mod web_address;
mod words;
mod write;

use rehome_model::{Item, ListKind};

pub use address::account;
pub(crate) use cell::guard_text;
pub(crate) use write::CSV_NAMES;
pub use write::{csv_files, follows_csv};

use columns::Columns;
use evidence::{Clue, Evidence, Witness};
use table::Table;

/// One list, whose kind may not be known yet.
#[derive(Debug)]
pub struct Sheet {
    file_name: String,
    body: Body,
    evidence: Evidence,
    remarks: Vec<String>,
}

#[derive(Debug)]
enum Body {
    Table(Box<Table>),
    Addresses(Vec<String>),
}

impl Sheet {
    /// Reads a file of rows, or gives `None` if it is no list at all.
    pub fn parse(file_name: &str, bytes: &[u8]) -> Option<Self> {
        let decoded = decode::decode(file_name, bytes)?;
        let table = Table::new(decoded.text);
        let evidence = Evidence::new(file_name, table.clues(), table.columns.content());
        let is_called_a_list = evidence.is_named() || table.has_servers_header;
        let is_a_list = match table.len {
            0 => true,
            _ if table.is_mostly_addresses() => is_called_a_list || !words::names_a_document(file_name),
            _ => is_called_a_list && !table.is_markup(),
        };
        let remarks = decoded.doubt.into_iter().chain(table.remarks(file_name)).collect();
        is_a_list.then(|| Self { file_name: file_name.into(), body: Body::Table(Box::new(table)), evidence, remarks })
    }

    /// A list that came as JSON. `says` is what the document calls itself.
    pub fn of_addresses(file_name: &str, says: Option<ListKind>, addresses: Vec<String>) -> Self {
        let clues = says.map(|kind| Clue { witness: Witness::Document, kinds: vec![kind] }).into_iter().collect();
        let evidence = Evidence::new(file_name, clues, Columns::of_addresses(&addresses).content());
        Self { file_name: file_name.into(), body: Body::Addresses(addresses), evidence, remarks: Vec::new() }
    }

    /// What the list is, or else the question to put to the person. A list with no rows needs no
    /// question: it is `Ignore` unless something tells its kind.
    pub fn recognise(&self) -> Result<ListKind, String> {
        let verdict = self.evidence.verdict(&self.file_name);
        if self.is_empty() { verdict.or(Ok(ListKind::Ignore)) } else { verdict }
    }

    /// What its rows can be read as, ending with `Ignore`.
    pub fn options(&self) -> Vec<ListKind> {
        self.evidence.content.readable_as.iter().copied().chain([ListKind::Ignore]).collect()
    }

    /// How many rows it has, good or bad, without titles, headers and empty rows.
    pub fn len(&self) -> usize {
        match &self.body {
            Body::Table(table) => table.len,
            Body::Addresses(addresses) => addresses.len(),
        }
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first accounts, servers or posts on it, by which the person can tell what it is.
    pub fn first_names(&self, limit: usize) -> Vec<String> {
        let kind = self.recognise().ok().or_else(|| self.evidence.content.readable_as.first().copied());
        let kind = kind.unwrap_or(ListKind::Ignore);
        match &self.body {
            Body::Table(table) if kind == ListKind::Lists => items::members(table).take(limit).collect(),
            _ => self.items(kind).filter_map(items::name).take(limit).collect(),
        }
    }

    /// What had to be assumed in order to read it, as sentences that name the file.
    pub fn remarks(&self) -> Vec<String> {
        self.remarks.clone()
    }

    /// Its rows, read as `kind`. Each bad row is one unreadable item.
    pub fn items(&self, kind: ListKind) -> impl Iterator<Item = Item> + '_ {
        let items: Box<dyn Iterator<Item = Item> + Send> = match &self.body {
            Body::Table(table) if kind == ListKind::Lists => Box::new(items::lists(&self.file_name, table)),
            Body::Table(table) => Box::new(items::of_rows(&self.file_name, table, kind)),
            Body::Addresses(addresses) => Box::new(items::of_addresses(&self.file_name, addresses, kind)),
        };
        items
    }
}
