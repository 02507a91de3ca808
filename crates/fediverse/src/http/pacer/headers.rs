//! What an answer's headers say about limits, in this computer's time.

use jiff::{SignedDuration, Timestamp};
use reqwest::header::HeaderMap;

use super::{LONGEST_WAIT, ROUNDING, Window};

/// One moment, by the server's clock and by this computer's.
pub(super) struct ServerClock {
    pub theirs: Timestamp,
    ours: Timestamp,
}

impl ServerClock {
    pub fn of(headers: &HeaderMap, now: Timestamp) -> Self {
        Self { theirs: text(headers, "date").and_then(http_date).unwrap_or(now), ours: now }
    }

    fn to_local(&self, theirs: Timestamp) -> Timestamp {
        later(self.ours, theirs.duration_since(self.theirs) + ROUNDING)
    }

    pub fn window(&self, headers: &HeaderMap) -> Option<Window> {
        let reset = text(headers, "x-ratelimit-reset")?;
        let reset = reset.parse().ok().or_else(|| Timestamp::from_second(reset.parse().ok()?).ok())?;
        let limit = text(headers, "x-ratelimit-limit")?.parse().ok()?;
        let remaining = text(headers, "x-ratelimit-remaining")?.parse::<i64>().ok()?.try_into().unwrap_or(0);
        Some(Window { limit, remaining, reset, ends: self.to_local(reset) })
    }

    pub fn retry_after(&self, headers: &HeaderMap) -> Option<Timestamp> {
        let value = text(headers, "retry-after")?;
        match value.parse::<u32>() {
            Ok(seconds) => Some(later(self.ours, SignedDuration::from_secs(seconds.into()))),
            Err(_) => http_date(value).map(|date| self.to_local(date)),
        }
    }
}

pub(super) fn later(now: Timestamp, by: SignedDuration) -> Timestamp {
    now.checked_add(by.clamp(SignedDuration::ZERO, LONGEST_WAIT)).unwrap_or(now)
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().map(str::trim)
}

fn http_date(text: &str) -> Option<Timestamp> {
    jiff::fmt::rfc2822::parse(text).ok().map(|date| date.timestamp())
}
