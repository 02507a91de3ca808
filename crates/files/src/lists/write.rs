//! The CSVs that Mastodon and GoToSocial import. No cell starts as a spreadsheet formula does.
//!
//! GoToSocial (`internal/typeutils/csv.go`) refuses a file whose rows differ in length, and skips
//! blocks with a second column and follows with an empty switch.

use csv::QuoteStyle;
use rehome_model::{AccountRef, Follow, Record, ascii_host};

use super::{address, cell};

pub(crate) const CSV_NAMES: [&str; 6] = [
    "following_accounts.csv",
    "blocked_accounts.csv",
    "muted_accounts.csv",
    "blocked_domains.csv",
    "lists.csv",
    "bookmarks.csv",
];
const FOLLOWS_HEADER: [&str; 4] = ["Account address", "Show boosts", "Notify on new posts", "Languages"];
const MUTES_HEADER: [&str; 2] = ["Account address", "Hide notifications"];

/// Mastodon's six files, by name, less those that would have no rows. Accounts whose handle
/// cannot be told are left out, since the import knows accounts by handle alone.
pub fn csv_files(records: &[Record]) -> Vec<(&'static str, String)> {
    let [mut follows, mut blocks, mut mutes, mut domains, mut lists, mut bookmarks]: [Vec<Vec<String>>; 6] =
        Default::default();
    for record in records {
        match record {
            Record::Follow(follow) => follows.extend(follow_row(follow)),
            Record::Block(account) => blocks.extend(handle(account).map(|handle| vec![handle])),
            Record::Mute(mute) => {
                mutes.extend(handle(&mute.account).map(|handle| vec![handle, mute.notifications.to_string()]))
            }
            Record::DomainBlock(domain) => domains.extend(ascii_host(domain).map(|domain| vec![guard_address(domain)])),
            Record::List(list) => lists.extend(
                list.members.iter().filter_map(handle).map(|handle| vec![cell::guard_text(&list.title), handle]),
            ),
            Record::Bookmark(post) => bookmarks.extend(address::link(&post.uri).map(|uri| vec![uri])),
            _ => {}
        }
    }
    let tables = [
        (FOLLOWS_HEADER.as_slice(), follows),
        (&[], blocks),
        (&MUTES_HEADER, mutes),
        (&[], domains),
        (&[], lists),
        (&[], bookmarks),
    ];
    CSV_NAMES
        .into_iter()
        .zip(tables)
        .filter(|(_, (_, rows))| !rows.is_empty())
        .map(|(name, (header, rows))| (name, csv(header, &rows)))
        .collect()
}

/// The text of `following_accounts.csv`, which has its header even with no rows.
pub fn follows_csv(rows: &[Follow]) -> String {
    csv(&FOLLOWS_HEADER, &rows.iter().filter_map(follow_row).collect::<Vec<_>>())
}

fn csv(header: &[&str], rows: &[Vec<String>]) -> String {
    // A spreadsheet that splits at semicolons would find a formula in an unquoted `a;=1`.
    let has_other_separator = rows.iter().flatten().any(|cell| cell.contains([';', '\t', '|']));
    let style = if has_other_separator { QuoteStyle::Always } else { QuoteStyle::Necessary };
    let mut bytes = Vec::new();
    let mut writer = csv::WriterBuilder::new().quote_style(style).from_writer(&mut bytes);
    // Records of one length, written to memory, cannot fail.
    if !header.is_empty() {
        let _ = writer.write_record(header);
    }
    for row in rows {
        let _ = writer.write_record(row);
    }
    drop(writer);
    String::from_utf8_lossy(&bytes).into_owned()
}

fn follow_row(follow: &Follow) -> Option<Vec<String>> {
    let languages: Vec<&str> = follow.languages.iter().map(String::as_str).filter(|code| is_language(code)).collect();
    Some(vec![handle(&follow.account)?, follow.boosts.to_string(), follow.notify.to_string(), languages.join(", ")])
}

fn handle(account: &AccountRef) -> Option<String> {
    let handle = account.handle.clone().or_else(|| address::account(&account.url)?.handle)?;
    Some(guard_address(handle.to_string()))
}

/// The usual apostrophe would become part of the name. Mastodon strips a space
/// (`app/models/form/import.rb`).
fn guard_address(address: String) -> String {
    if address.starts_with(cell::FORMULA_STARTS) { format!(" {address}") } else { address }
}

fn is_language(code: &str) -> bool {
    code.starts_with(|c: char| c.is_ascii_alphabetic()) && code.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}
