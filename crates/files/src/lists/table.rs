//! A file of rows: which of them are titles, which are headers, and which are the list.

use rehome_messages::say;
use rehome_model::text::shorten;

use super::columns::Columns;
use super::evidence::{Clue, Witness};
use super::header::Header;
use super::rows::{self, Row};
use super::{address, cell, words};

/// How many rows the columns are judged by.
pub const SAMPLE: usize = 1000;
const MOST_TITLES: usize = 20;

/// Keeps the text and splits it again for each reading, since rows take far more memory.
#[derive(Debug)]
pub struct Table {
    text: String,
    separator: char,
    header: Option<Header>,
    /// The rows above the list, each with its line.
    titles: Vec<(usize, String)>,
    /// What any header says, also one far down where a second list was pasted in.
    header_clues: Vec<Clue>,
    /// Of the rows in the sample: how many there are, and how many have an address.
    sampled: (usize, usize),
    /// The first line with an account besides the one that is read.
    second_account: Option<usize>,
    pub columns: Columns,
    pub has_servers_header: bool,
    pub len: usize,
}

impl Table {
    pub fn new(text: String) -> Self {
        let separator = rows::separator(&text);
        let sample: Vec<Row> = rows::rows(&text, 0, separator).take(SAMPLE).collect();
        let header = find_header(&sample);
        let columns = Columns::of_rows(&sample, header.as_ref().map(|(_, header)| header));
        let titles = find_titles(&sample, header.as_ref().map(|(line, _)| *line), &columns);
        let header = header.map(|(_, header)| header);

        let (mut len, mut sampled, mut second_account) = (0, (0, 0), None);
        let mut header_clues = Vec::new();
        for row in rows::rows(&text, 0, separator).skip(titles.len()) {
            let found = Header::of(&row);
            for kinds in found.iter().filter(|it| it.is_a_servers || found == header).flat_map(Header::says) {
                let clue = Clue { witness: Witness::Header, kinds };
                if !header_clues.contains(&clue) {
                    header_clues.push(clue);
                }
            }
            if found.is_some() && found == header {
                continue;
            }
            len += 1;
            if len <= SAMPLE {
                sampled = (len, sampled.1 + usize::from(row.has_address()));
                second_account =
                    second_account.or_else(|| (header.is_none() && has_two_accounts(&row)).then_some(row.line));
            }
        }
        drop(sample);
        let has_servers_header = header.as_ref().is_some_and(|header| header.is_a_servers);
        Self {
            text,
            separator,
            header,
            titles,
            header_clues,
            sampled,
            second_account,
            columns,
            has_servers_header,
            len,
        }
    }

    /// The rows of the list, good and bad.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        let is_header = |row: &Row| self.header.is_some() && Header::of(row) == self.header;
        rows::rows(&self.text, 0, self.separator).skip(self.titles.len()).filter(move |row| !is_header(row))
    }

    /// The row that was found at `offset`. Its line is not known.
    pub fn row_at(&self, offset: usize) -> Option<Row<'_>> {
        rows::rows(&self.text, offset, self.separator).next()
    }

    pub fn has_header(&self) -> bool {
        self.header.is_some()
    }

    /// What its titles and headers say that it is.
    pub fn clues(&self) -> Vec<Clue> {
        let titles = self.titles.iter().filter_map(|(_, title)| words::kinds(title));
        titles.map(|kinds| Clue { witness: Witness::Title, kinds }).chain(self.header_clues.iter().cloned()).collect()
    }

    /// Prose with an address or two in it is not, even if its first lines passed for titles.
    pub fn is_mostly_addresses(&self) -> bool {
        let (rows, with_address) = self.sampled;
        with_address * 2 >= rows + self.titles.len().saturating_sub(2)
    }

    /// Whether it is HTML, XML or JSON, such as the sign-in page that was saved in place of a list.
    pub fn is_markup(&self) -> bool {
        let text = self.text.trim_matches(cell::is_padding);
        text.starts_with('<') && (text.contains("</") || text.contains("><") || text.starts_with("<!"))
            || text.starts_with(['{', '[']) && text.ends_with(['}', ']'])
    }

    /// Each completes a sentence that starts with the file's name.
    pub fn remarks(&self, file_name: &str) -> impl Iterator<Item = String> {
        let titles = self.titles.iter().filter(|_| self.header.is_none()).map(move |(line, title)| {
            say!(
                "{file_name} has \"{title}\" on line {line}, which was taken for a title and not for part of the list.",
                file_name,
                title = shorten(title, 80),
                line
            )
        });
        titles.chain(self.second_account.map(|line| {
            say!("{file_name} has more than one account on line {line}. Only one is read from each line, so give each a line of its own.", file_name, line)
        }))
    }
}

/// The fullest header above the list, or else a server's that sorting has moved down into it.
fn find_header(sample: &[Row]) -> Option<(usize, Header)> {
    let header = |row: &Row| Some((row.line, Header::of(row)?));
    let above = sample.iter().take(MOST_TITLES + 1).take_while(|row| !row.has_address()).filter_map(header);
    let best = above.min_by_key(|(_, header)| std::cmp::Reverse((header.is_a_servers, header.known_columns())));
    best.or_else(|| sample.iter().filter_map(header).find(|(_, header)| header.is_a_servers))
}

fn find_titles(sample: &[Row], header_line: Option<usize>, columns: &Columns) -> Vec<(usize, String)> {
    let is_title = |row: &&Row| match (header_line, columns.main()) {
        (Some(line), main) => row.line < line && !main.is_some_and(|main| address::is_address(row.cell(main))),
        (None, Some(main)) => !row.has_address() && !is_mistyped(row, main) && !is_in_a_list(row, sample, columns),
        (None, None) => !is_mistyped(row, 0) && words::kinds(row.text).is_some() && sample.len() == 1,
    };
    let text = |row: &Row| shorten(&row.filled().map(|(_, text)| text).collect::<Vec<_>>().join(", "), 500);
    sample.iter().take(MOST_TITLES).take_while(is_title).map(|row| (row.line, text(row))).collect()
}

/// Whether a row above the first good one was meant as an entry, and not as a title.
fn is_mistyped(row: &Row, main: usize) -> bool {
    let text = row.cell(main);
    let words = text.split_whitespace().count();
    let has_marks =
        text.contains(['@', '＠']) || text.contains(":/") || words == 1 && text.trim_end_matches('.').contains('.');
    let is_bare_name = words == 1 && !text.starts_with(|c: char| c.is_uppercase() || !c.is_ascii() || c == '#');
    let is_spelt_out = text.to_lowercase().contains(" at ") && words == 3;
    let has_values = row
        .filled()
        .any(|(column, text)| cell::is_spreadsheet_error(text) || column > main && cell::boolean(text).is_some());
    row.has_unclosed_quote
        || has_values
        || (has_marks && words <= 3 || is_bare_name || is_spelt_out) && words::kinds(text).is_none()
}

/// Whether the row starts with the title of a list that good rows are on.
fn is_in_a_list(row: &Row, sample: &[Row], columns: &Columns) -> bool {
    columns.title.is_some_and(|title| {
        let text = row.cell(title);
        !text.is_empty() && sample.iter().any(|other| other.cell(title) == text && other.has_address())
    })
}

fn has_two_accounts(row: &Row) -> bool {
    let mut handles = row.filled().filter_map(|(_, text)| address::account(text)).filter(|who| who.url.is_empty());
    handles.next().is_some_and(|first| handles.any(|other| other != first))
}
