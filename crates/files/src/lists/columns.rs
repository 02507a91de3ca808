//! Which column holds what, judged by most rows.

use std::collections::{BTreeMap, HashSet};

use rehome_model::ListKind;

use super::evidence::{ACCOUNT_KINDS, Content, EVERY_KIND, POST_KINDS};
use super::header::{Header, Role};
use super::rows::Row;
use super::{address, cell};

/// A column is absent when most rows have nothing of its sort.
#[derive(Debug, Default)]
pub struct Columns {
    pub account: Option<usize>,
    pub domain: Option<usize>,
    pub post: Option<usize>,
    pub title: Option<usize>,
    pub boosts: Option<usize>,
    pub notify: Option<usize>,
    pub languages: Option<usize>,
    pub hide_notifications: Option<usize>,
    pub severity: Option<usize>,
    /// What the cells beside the accounts make of them, where no header tells.
    implied: Option<Vec<ListKind>>,
    /// Whether the rows may well be something else than what they look like.
    is_doubtful: bool,
}

impl Columns {
    pub fn of_rows(rows: &[Row], header: Option<&Header>) -> Self {
        let rows: Vec<&Row> = rows.iter().filter(|row| row.has_address()).collect();
        let named = |role| header.and_then(|header| header.column(role));
        let find = |role, weigh| find(&rows, header, role, weigh);
        let mut columns = Self {
            // A handle is better than the address of a profile beside it.
            account: find(Role::Account, |text| {
                address::account(text).map_or(0, |who| 2 + usize::from(who.url.is_empty()))
            }),
            domain: find(Role::Domain, |text| address::domain(text).map_or(0, |_| 1)),
            post: find(Role::Post, |text| address::post(text).map_or(0, |_| 1)),
            title: named(Role::Title),
            boosts: named(Role::Boosts),
            notify: named(Role::Notify),
            languages: named(Role::Languages),
            hide_notifications: named(Role::HideNotifications),
            severity: named(Role::Severity),
            ..Self::default()
        };
        match (columns.account, header) {
            (Some(account), None) => columns.place_without_header(&rows, account),
            (Some(account), Some(header)) => {
                columns.title =
                    columns.title.or_else(|| title_column(&rows, account).filter(|at| header.role(*at).is_none()));
            }
            // Any table can have a column of web sites.
            (None, _) => {
                let first = first_column(&rows, |_| true);
                columns.is_doubtful = columns.domain != first && !header.is_some_and(|header| header.is_a_servers);
            }
        }
        columns
    }

    pub fn of_addresses(addresses: &[String]) -> Self {
        let sample = || addresses.iter().take(super::table::SAMPLE);
        let accounts = sample().filter_map(|text| address::actor(text)).count();
        let domains = sample().filter_map(|text| address::domain(text)).count();
        let posts = sample().filter_map(|text| address::link(text)).count();
        let most = accounts.max(domains).max(posts);
        let column = |count: usize| (count > 0 && count * 2 >= most).then_some(0);
        Self { account: column(accounts), domain: column(domains), post: column(posts), ..Self::default() }
    }

    /// The column that a row cannot do without.
    pub fn main(&self) -> Option<usize> {
        self.account.or(self.post).or(self.domain)
    }

    /// What the rows alone tell.
    pub fn content(&self) -> Content {
        let mut readable_as = Vec::new();
        readable_as.extend(self.account.iter().flat_map(|_| ACCOUNT_KINDS));
        readable_as.extend(self.account.and(self.title).map(|_| ListKind::Lists));
        readable_as.extend(self.domain.map(|_| ListKind::DomainBlocks));
        readable_as.extend(self.post.iter().flat_map(|_| POST_KINDS));
        if readable_as.is_empty() {
            readable_as = EVERY_KIND.to_vec();
        }
        let looks_like = self.implied.clone().unwrap_or_else(|| readable_as.clone());
        Content { readable_as, looks_like, is_doubtful: self.is_doubtful }
    }

    /// With no header, the columns are taken to be in the order in which servers write them.
    fn place_without_header(&mut self, rows: &[&Row], account: usize) {
        let is_mostly = |column: usize, test: fn(&str) -> bool| {
            let cells = || rows.iter().map(|row| row.cell(column)).filter(|text| !text.is_empty());
            let passed = cells().filter(|text| test(text)).count();
            passed > 0 && passed * 2 >= cells().count()
        };
        let is_boolean = |text: &str| cell::boolean(text).is_some();
        let mut later = (account + 1..account + 8).filter(|at| rows.iter().any(|row| !row.cell(*at).is_empty()));
        let counts_rows = |at| is_index(rows, at) && rows.iter().any(|row| !is_boolean(row.cell(at)));
        self.boosts = later.next().filter(|at| is_mostly(*at, is_boolean) && !counts_rows(*at));
        self.hide_notifications = self.boosts;
        self.notify = self.boosts.and(later.next()).filter(|at| is_mostly(*at, is_boolean));
        self.languages =
            self.notify.and(later.next()).filter(|at| is_mostly(*at, |text| cell::languages(text).is_some()));
        // A few rising numbers before the accounts may be the titles "1" and "2" after all.
        let are_short_pairs = account == 1 && rows.len() <= 3 && rows.iter().all(|row| row.filled().count() == 2);
        self.title = title_column(rows, account).or(are_short_pairs.then_some(0).filter(|_| is_index(rows, 0)));

        let is_words =
            |text: &str| text.contains(|c: char| c.is_alphabetic() || !c.is_ascii()) && !address::is_address(text);
        let is_date = |text: &str| text.get(..10).is_some_and(|day| day.parse::<jiff::civil::Date>().is_ok());
        if let Some(title) =
            self.title.filter(|at| *at < account && is_mostly(*at, is_words) && !is_mostly(*at, is_date))
        {
            self.implied = Some(vec![ListKind::Lists]);
            // Titles that never repeat are more likely the names of the people.
            self.is_doubtful =
                rows.len() > 3 && rows.iter().map(|row| row.cell(title)).collect::<HashSet<_>>().len() == rows.len();
        } else if self.notify.is_some() || (0..=account + 1).any(|at| is_mostly(at, is_misskey_option)) {
            self.implied = Some([ListKind::Follows].into_iter().chain(self.title.map(|_| ListKind::Lists)).collect());
        } else if self.boosts.is_some() {
            self.implied = Some(vec![ListKind::Follows, ListKind::Mutes]);
        }
    }
}

/// Misskey writes this after each follow, and each member of a list.
fn is_misskey_option(text: &str) -> bool {
    text.split_once('=').is_some_and(|(name, _)| name.eq_ignore_ascii_case("withReplies"))
}

/// The column that is named for `role` or else weighs the most, if enough rows have such a cell.
fn find(rows: &[&Row], header: Option<&Header>, role: Role, weigh: fn(&str) -> usize) -> Option<usize> {
    let role_of = |column| header.and_then(|header| header.role(column));
    let mut weights = BTreeMap::<usize, usize>::new();
    let mut rows_with_one = 0;
    for row in rows {
        let cells = row.filled().filter(|(column, _)| role_of(*column) != Some(Role::Email));
        let mut found = cells.map(|(column, text)| (column, weigh(text))).filter(|(_, weight)| *weight > 0).peekable();
        rows_with_one += usize::from(found.peek().is_some());
        found.for_each(|(column, weight)| *weights.entry(column).or_default() += weight);
    }
    let best = weights.into_iter().rev().max_by_key(|(column, weight)| (role_of(*column) == Some(role), *weight));
    best.map(|(column, _)| column).filter(|_| rows_with_one * 2 >= rows.len())
}

/// The first column that could hold the titles of lists.
fn title_column(rows: &[&Row], account: usize) -> Option<usize> {
    let is_mostly =
        |column, test: fn(&str) -> bool| rows.iter().filter(|row| test(row.cell(column))).count() * 2 > rows.len();
    first_column(rows, |column| {
        let is_switch = column > account && is_mostly(column, |text| cell::boolean(text).is_some());
        column != account && !is_switch && !is_mostly(column, is_misskey_option)
    })
}

/// The first column that most rows fill, and that does not just number them.
fn first_column(rows: &[&Row], is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
    let width = rows.iter().map(|row| row.cells.len()).max()?;
    let is_filled = |column| rows.iter().filter(|row| !row.cell(column).is_empty()).count() * 2 >= rows.len();
    (0..width).find(|column| is_filled(*column) && !is_index(rows, *column) && is_wanted(*column))
}

/// Whether the column counts up from near zero.
fn is_index(rows: &[&Row], column: usize) -> bool {
    let numbers: Option<Vec<u32>> = rows.iter().map(|row| row.cell(column).parse().ok()).collect();
    numbers
        .is_some_and(|numbers| numbers.first().is_some_and(|first| *first < 10) && numbers.is_sorted_by(|a, b| a < b))
}
