//! Accounts, servers and posts, as people type them.

use rehome_model::text::is_invisible;
use rehome_model::{AccountRef, Handle, ascii_host};

use super::cell;
use super::web_address::{self, Target};

/// Longer text is no address, and is not worth the time that it would take to parse.
const LONGEST: usize = 2048;
/// A list of file names is not a list of servers.
const FILE_ENDINGS: &str = "jpg jpeg png gif webp json csv txt html php pdf js css";

/// Reads an account in any usual spelling: a handle, with or without its `@`, or the address of
/// a profile. The handle is absent when the address holds only an id.
pub fn account(text: &str) -> Option<AccountRef> {
    let text = clean(text)?;
    let by_handle = |handle| AccountRef { handle: Some(handle), url: String::new(), name: String::new() };
    if !text.contains('/') {
        return handle(&text).map(by_handle);
    }
    let url = if text.contains("://") || !text.contains("/@") { text } else { format!("https://{text}") };
    match web_address::target(&url)? {
        Target::Remote(handle) => Some(by_handle(handle)),
        Target::Profile(handle) => Some(AccountRef { handle, url, name: String::new() }),
        Target::Page(handle) => Some(AccountRef { handle: Some(handle), url, name: String::new() }),
        Target::Server(_) | Target::Post | Target::Unknown => None,
    }
}

/// An account in a list that a server wrote, where an actor's id may have any form but a post's.
pub fn actor(text: &str) -> Option<AccountRef> {
    account(text).or_else(|| {
        let url = link(text).filter(|url| !matches!(web_address::target(url), Some(Target::Post)))?;
        Some(AccountRef { handle: None, url, name: String::new() })
    })
}

/// Any web address, exactly as written.
pub fn link(text: &str) -> Option<String> {
    let text = text.trim();
    (text.len() <= LONGEST && web_address::parse(text).is_some()).then(|| text.to_owned())
}

/// A web address that is not plainly a server's or a profile's.
pub fn post(text: &str) -> Option<String> {
    let url = clean(text)?;
    matches!(web_address::target(&url)?, Target::Post | Target::Page(_) | Target::Unknown).then_some(url)
}

/// A server's name, in ASCII.
pub fn domain(text: &str) -> Option<String> {
    let text = clean(text)?;
    if let Some(Target::Server(host)) = web_address::target(&text) {
        return Some(host);
    }
    let name = ["*.", ".", "@"].iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(&text);
    host(name.trim_end_matches('/'))
}

/// Whether the cell holds an account, a server or a post.
pub fn is_address(text: &str) -> bool {
    account(text).is_some() || domain(text).is_some() || post(text).is_some()
}

/// Whether the text is an address to its very end. Web addresses may hold commas and semicolons,
/// but one that follows such text separates it from the next cell.
pub fn is_complete(text: &str) -> bool {
    match clean(text).and_then(|url| web_address::target(&url)) {
        Some(Target::Page(_) | Target::Unknown) => false,
        _ => is_address(text),
    }
}

pub(super) fn handle(text: &str) -> Option<Handle> {
    let (user, server) = text.strip_prefix('@').unwrap_or(text).split_once('@')?;
    Handle::new(user, &host(server)?)
}

/// Stricter than the URL standard, for which `a,true` is a host and `1.5` is an IP address.
pub(super) fn host(text: &str) -> Option<String> {
    let host = ascii_host(text)?;
    let name = host.split(':').next()?;
    let is_label =
        |label: &str| !label.is_empty() && label.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
    let is_sound = match name.rsplit_once('.') {
        Some((_, ending)) if ending.starts_with(|c: char| c.is_ascii_digit()) => host == text,
        Some((_, ending)) => ending.len() > 1 && name.split('.').all(is_label) && !cell::is_among(ending, FILE_ENDINGS),
        None => name == "localhost" || host.starts_with('['),
    };
    is_sound.then_some(host)
}

/// The address without what mail programs, spreadsheets and keyboards put around it.
fn clean(text: &str) -> Option<String> {
    let text = cell::tidy(text);
    if text.len() > LONGEST || !text.contains(['.', ':', '@', '＠', '。', '．']) {
        return None;
    }
    let text = match text.strip_prefix('\'') {
        Some(rest) => rest.strip_suffix('\'').unwrap_or(rest),
        None => text,
    };
    let text = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
    let text = match text.split_once(':') {
        Some((scheme, rest)) if ["acct", "mailto"].iter().any(|known| scheme.eq_ignore_ascii_case(known)) => rest,
        _ => text,
    };
    let visible = text.trim_matches(cell::is_padding).chars().filter(|c| !is_invisible(*c));
    Some(visible.map(|c| if c == '＠' { '@' } else { c }).collect())
}
