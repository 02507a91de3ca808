//! The names of the site's files. People link to them, so each depends only on what it names.
//!
//! They hold nothing but lower-case ASCII letters, digits, `-`, `.` and `/`, which every file
//! system and host keeps as they are, and which need no escaping in a link.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use sha2::{Digest, Sha256};
use unicode_normalization::UnicodeNormalization;

pub(super) const FRONT: &str = "index.html";
pub(super) const ARCHIVE: &str = "archive.html";
pub(super) const TAGS: &str = "tags.html";
pub(super) const SEARCH: &str = "search.html";
pub(super) const FORWARD: &str = "forward.html";

/// The way from any post's page back to the top of the site.
pub(super) const ROOT_OF_POSTS: &str = "../../";

/// The way from a page back to the top of the site.
pub(super) fn root_of(page: &str) -> String {
    "../".repeat(page.matches('/').count())
}

/// In UTC, so that a page does not change its name when its author travels.
pub(super) fn day(time: Timestamp) -> Date {
    TimeZone::UTC.to_datetime(time).date()
}

pub(super) fn post(id: &str, published: Timestamp) -> String {
    let day = day(published);
    format!("posts/{:04}/{:02}-{:02}-{}.html", day.year(), day.month(), day.day(), digest(id))
}

/// A list that may run over several pages.
#[derive(Clone, Copy)]
pub(super) enum List<'a> {
    Everything,
    Pinned,
    /// By any of its days.
    Month(Date),
    /// By [`folded_tag`].
    Tag(&'a str),
}

impl List<'_> {
    /// Pages count from 1.
    pub fn page(self, number: usize) -> String {
        let stem = match self {
            Self::Everything if number == 1 => return FRONT.to_owned(),
            Self::Everything => return format!("pages/{number}.html"),
            Self::Pinned => "pages/pinned".to_owned(),
            Self::Month(day) => format!("months/{:04}-{:02}", day.year(), day.month()),
            // The digest tells tags apart, and keeps `#con` from being a device on Windows.
            Self::Tag(folded) => {
                let hint: String = folded.chars().filter(char::is_ascii_alphanumeric).take(32).collect();
                format!("tags/{}-{}", if hint.is_empty() { "tag" } else { &hint }, digest(folded))
            }
        };
        if number == 1 { format!("{stem}.html") } else { format!("{stem}-{number}.html") }
    }
}

/// The one spelling of a hashtag, whatever its case or width.
pub(super) fn folded_tag(hashtag: &str) -> String {
    hashtag.trim_start_matches('#').nfkc().flat_map(char::to_lowercase).nfkc().collect()
}

fn digest(text: &str) -> String {
    hex::encode(&Sha256::digest(text)[..8])
}
