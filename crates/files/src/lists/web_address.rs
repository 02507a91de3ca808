//! What the path of a web address tells, with no server to ask.

use percent_encoding::percent_decode_str;
use rehome_model::Handle;
use url::{Position, Url};

use super::address;
use super::cell::is_among;

const ACCOUNT_FOLDERS: &str = "users user u profile accounts channel";
const POST_FOLDERS: &str = "statuses status notes objects notice p post posts comment";
const PROFILE_TABS: &str = "with_replies media featured";
const SERVER_PAGES: &str =
    "about actor api auth deck directory explore home inbox login public search settings tags users web";

pub enum Target {
    /// A server's front page.
    Server(String),
    /// An account on this server, with its handle if the path holds its name.
    Profile(Option<Handle>),
    /// This server's view of an account on another.
    Remote(Handle),
    /// `/bo`: a profile on Pixelfed, but an article on a blog.
    Page(Handle),
    Post,
    Unknown,
}

/// An `http` or `https` address, with none of the slips that browsers forgive.
pub fn parse(text: &str) -> Option<Url> {
    let (scheme, _) = text.split_once("://")?;
    let is_web = scheme.eq_ignore_ascii_case("https") || scheme.eq_ignore_ascii_case("http");
    if !is_web || text.contains(|c: char| c.is_whitespace() || c.is_control() || "\"\u{fffd}".contains(c)) {
        return None;
    }
    Url::parse(text).ok().filter(|url| url.username().is_empty() && url.password().is_none())
}

pub fn target(text: &str) -> Option<Target> {
    let url = parse(text)?;
    let host = address::host(&url[Position::BeforeHost..Position::AfterPort])?;
    let path = percent_decode_str(url.path()).decode_utf8_lossy();
    let segments: Vec<&str> = path.split('/').filter(|segment| !segment.is_empty()).collect();
    let is_in = |segment: &str, words| is_among(&segment.to_lowercase(), words);
    let segments = match segments.as_slice() {
        [app, rest @ ..] if is_in(app, "web deck") && !rest.is_empty() => rest,
        all => all,
    };
    Some(match segments {
        [] if url.query().is_none() => Target::Server(host),
        [name] if name.starts_with('@') => profile(name, &host, is_id)?,
        [name, tab] if name.starts_with('@') && is_in(tab, PROFILE_TABS) => profile(name, &host, is_id)?,
        [name, id] if name.starts_with('@') && id.contains(|c: char| c.is_ascii_digit()) => Target::Post,
        // Mastodon's `/web/accounts/1` and Misskey's `/users/9abc123xyz` look just like names.
        [folder, name] if is_in(folder, ACCOUNT_FOLDERS) => {
            profile(name, &host, |name| is_id(name) || is_short_id(name))?
        }
        ["ap", "users", _] | ["i", "web", "profile", _] => Target::Profile(None),
        [folders @ .., _] if folders.iter().any(|folder| is_in(folder, POST_FOLDERS)) => Target::Post,
        [name] if !is_id(name) && !is_in(name, SERVER_PAGES) && !name.ends_with(".php") && !name.ends_with(".html") => {
            Handle::new(name, &host).map_or(Target::Unknown, Target::Page)
        }
        _ => Target::Unknown,
    })
}

fn profile(name: &str, host: &str, is_opaque: fn(&str) -> bool) -> Option<Target> {
    let name = name.strip_prefix('@').unwrap_or(name);
    if name.contains('@') {
        return address::handle(name).map(Target::Remote);
    }
    let handle = Handle::new(name, host)?;
    Some(Target::Profile((!is_opaque(name)).then_some(handle)))
}

/// A number, a UUID, Emissary's hexadecimal id or a ULID.
fn is_id(name: &str) -> bool {
    name.chars().all(|c| c.is_ascii_digit())
        || name.len() >= 24 && name.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
        || name.len() == 26 && name.starts_with('0') && name.chars().all(|c| c.is_ascii_alphanumeric())
}

/// Misskey's ids (10 or 16 characters) and Pleroma's (18) start with the time, which so far makes
/// their first character a digit or an early letter. In doubt it is an id: the address still
/// finds the account, while a wrong handle could name somebody else.
fn is_short_id(name: &str) -> bool {
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let has_capital = |text: &str| text.contains(|c: char| c.is_ascii_uppercase());
    let before_number = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.chars().all(|c| c.is_ascii_alphanumeric())
        && match (name.len(), name.chars().next()) {
            (10 | 16 | 18, Some('0'..='9')) => true,
            (10, Some('a'..='c')) => has_digit(before_number) && !has_capital(name),
            (16, Some('a'..='c')) => has_digit(name) && !has_capital(name),
            (18, Some('A'..='C')) => has_digit(name) || name.matches(char::is_uppercase).count() > 4,
            _ => false,
        }
}
