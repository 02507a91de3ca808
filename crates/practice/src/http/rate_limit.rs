//! Each dialect's rate limits, counted in fixed windows.
//!
//! Mastodon aligns its windows to the Unix epoch and has several buckets that
//! overlap. GoToSocial starts a window with its first request. Every client is
//! on loopback, so a bucket per address is a bucket for all.

use std::collections::HashMap;
use std::time::Duration;

use axum::http::{HeaderMap, HeaderValue, Method, Uri};
use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimePrinter;

use crate::config::{Dialect, RateLimits};

const MINUTE: Duration = Duration::from_secs(60);

struct Bucket {
    name: String,
    limit: u32,
    window: Duration,
}

impl Bucket {
    fn per_minutes(name: &str, limit: u32, minutes: u32) -> Self {
        Self { name: name.to_owned(), limit, window: MINUTE * minutes }
    }
}

#[derive(Default)]
struct Window {
    ends_at_millis: i64,
    used: u32,
}

/// What the rate-limit headers say.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub limit: u32,
    pub remaining: u32,
    pub reset: Timestamp,
    pub exceeded: bool,
}

impl Allowance {
    /// Leaves the headers alone if they describe a bucket that has no more left than this one.
    pub fn write_to(self, headers: &mut HeaderMap, dialect: Dialect) {
        let announced = headers.get("x-ratelimit-remaining").and_then(|value| value.to_str().ok()?.parse().ok());
        if announced.is_some_and(|remaining: u32| remaining <= self.remaining) {
            return;
        }
        let digits = dialect.pick(6, 3);
        headers.insert("x-ratelimit-limit", self.limit.into());
        headers.insert("x-ratelimit-remaining", self.remaining.into());
        if let Ok(reset) = HeaderValue::try_from(format!("{:.digits$}", self.reset)) {
            headers.insert("x-ratelimit-reset", reset);
        }
    }
}

pub struct RateLimiter {
    dialect: Dialect,
    limits: RateLimits,
    windows: HashMap<String, Window>,
}

impl RateLimiter {
    pub fn new(dialect: Dialect, limits: RateLimits) -> Self {
        Self { dialect, limits, windows: HashMap::new() }
    }

    /// Counts a request, and describes the bucket that has least left.
    pub fn admit(&mut self, method: &Method, uri: &Uri, token: Option<&str>, now: Timestamp) -> Option<Allowance> {
        let buckets = match (self.limits, self.dialect) {
            (RateLimits::Real, Dialect::Mastodon) => mastodon_buckets(method, uri, token),
            (RateLimits::Real, Dialect::GoToSocial) => vec![gotosocial_bucket(uri.path())],
            (RateLimits::Custom { limit, window }, _)
                if uri.path().starts_with("/api/") || is_portability_path(uri.path()) =>
            {
                vec![Bucket { name: "api".to_owned(), limit, window }]
            }
            _ => Vec::new(),
        };
        let allowances = buckets.into_iter().map(|bucket| self.take(bucket, now.as_millisecond()));
        allowances.min_by_key(|allowance| (!allowance.exceeded, allowance.remaining))
    }

    fn take(&mut self, bucket: Bucket, now: i64) -> Allowance {
        let length = i64::try_from(bucket.window.as_millis()).unwrap_or(i64::MAX).max(1);
        let window = self.windows.entry(bucket.name).or_default();
        if now >= window.ends_at_millis {
            let start = self.dialect.pick(now - now % length, now);
            *window = Window { ends_at_millis: start.saturating_add(length), used: 0 };
        }
        window.used = window.used.saturating_add(1);
        // GoToSocial drops the fraction, so its reset is up to a second early. Custom
        // windows are told exactly: they may be no longer than that second.
        let reset = match (self.dialect, self.limits) {
            (Dialect::GoToSocial, RateLimits::Real) => window.ends_at_millis / 1000 * 1000,
            _ => window.ends_at_millis,
        };
        Allowance {
            limit: bucket.limit,
            remaining: bucket.limit.saturating_sub(window.used),
            reset: Timestamp::from_millisecond(reset).unwrap_or(Timestamp::MAX),
            exceeded: window.used > bucket.limit,
        }
    }
}

/// Whether a path leads to a collection or a record under the owner's actor.
pub fn is_portability_path(path: &str) -> bool {
    let is_for_servers = path.ends_with("/inbox") || path.ends_with("/main-key");
    path.strip_prefix("/users/").is_some_and(|rest| rest.contains('/') && !is_for_servers) || path.contains("/export/")
}

/// A `Retry-After` value, rounded up so that a client that obeys it is never early.
pub fn retry_after(until: Timestamp, as_date: bool) -> Option<HeaderValue> {
    let seconds = |millis: i64| (millis + 999).div_euclid(1000);
    if !as_date {
        return Some(seconds(until.as_millisecond() - Timestamp::now().as_millisecond()).max(1).into());
    }
    let date = Timestamp::from_second(seconds(until.as_millisecond())).ok()?;
    DateTimePrinter::new().timestamp_to_rfc9110_string(&date).ok()?.try_into().ok()
}

fn gotosocial_bucket(path: &str) -> Bucket {
    let name = match path.split('/').nth(1) {
        Some("api") => "api",
        Some("users") => "federation",
        _ => "files, sign-in and discovery",
    };
    Bucket::per_minutes(name, 300, 5)
}

fn mastodon_buckets(method: &Method, uri: &Uri, token: Option<&str>) -> Vec<Bucket> {
    let segments: Vec<&str> = uri.path().split('/').collect();
    let ["", "api", _version, resource @ ..] = segments.as_slice() else {
        return Vec::new();
    };
    let mut buckets = vec![Bucket::per_minutes(&format!("token {}", token.unwrap_or_default()), 300, 5)];
    if token.is_some() {
        buckets.push(Bucket::per_minutes("user", 1500, 5));
    }
    let mut query = url::form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
    if query.any(|(name, _)| matches!(&*name, "max_id" | "min_id" | "since_id" | "page")) {
        buckets.push(Bucket::per_minutes("paging", 300, 15));
    }
    buckets.extend(match (method.as_str(), resource) {
        ("POST", ["media"]) => Some(Bucket::per_minutes("uploads", 30, 30)),
        ("POST", ["statuses"] | ["statuses", _, "reblog"]) => Some(Bucket::per_minutes("posts", 300, 3 * 60)),
        ("DELETE", ["statuses", _]) | ("POST", ["statuses", _, "unreblog"]) => {
            Some(Bucket::per_minutes("deletes", 30, 30))
        }
        ("POST", ["apps"]) => Some(Bucket::per_minutes("apps", 5, 10)),
        _ => None,
    });
    buckets
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admit(limiter: &mut RateLimiter, method: Method, path: &str, now: &str) -> Allowance {
        limiter.admit(&method, &path.parse().unwrap(), Some("token"), now.parse().unwrap()).unwrap()
    }

    #[test]
    fn mastodon_uploads_run_out_alone_and_refill_on_the_half_hour() {
        let mut limiter = RateLimiter::new(Dialect::Mastodon, RateLimits::Real);
        let now = "2026-01-02T03:10:00Z";
        for _ in 0..30 {
            assert!(!admit(&mut limiter, Method::POST, "/api/v2/media", now).exceeded);
        }
        let refused = admit(&mut limiter, Method::POST, "/api/v2/media", now);
        assert!(refused.exceeded);
        assert_eq!(refused.reset.to_string(), "2026-01-02T03:30:00Z");
        assert!(!admit(&mut limiter, Method::POST, "/api/v1/statuses", now).exceeded);
        let later = admit(&mut limiter, Method::POST, "/api/v2/media", "2026-01-02T03:30:00Z");
        assert_eq!(later.remaining, 29);
    }

    #[test]
    fn gotosocial_announces_its_reset_early_and_counts_files_apart() {
        let mut limiter = RateLimiter::new(Dialect::GoToSocial, RateLimits::Real);
        let first = admit(&mut limiter, Method::GET, "/api/v1/blocks", "2026-01-02T03:01:00.8Z");
        assert_eq!(first.reset.to_string(), "2026-01-02T03:06:00Z");
        let at_reset = "2026-01-02T03:06:00Z";
        assert_eq!(admit(&mut limiter, Method::GET, "/api/v1/blocks", at_reset).remaining, 298);
        assert_eq!(admit(&mut limiter, Method::GET, "/fileserver/a.png", at_reset).remaining, 299);
    }

    #[test]
    fn a_custom_window_refills() {
        let limits = RateLimits::Custom { limit: 1, window: Duration::from_secs(1) };
        let mut limiter = RateLimiter::new(Dialect::GoToSocial, limits);
        let mut exceeded = |now| admit(&mut limiter, Method::GET, "/api/v1/blocks", now).exceeded;
        assert!(!exceeded("2026-01-02T03:00:00.5Z"));
        assert!(exceeded("2026-01-02T03:00:01.4Z"));
        assert!(!exceeded("2026-01-02T03:00:01.5Z"));
    }
}
