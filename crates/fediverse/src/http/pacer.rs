//! Keeps requests within a server's rate limits, going by what its answers say.
//!
//! Times from a server are read against that answer's own `Date`, so a wrong clock on either
//! side does no harm. Deadlines are wall-clock times, which keep running while the computer sleeps.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use reqwest::StatusCode;
use reqwest::header::HeaderMap;
use tokio::sync::watch;

use crate::{Error, Result};

/// `Date` and GoToSocial's reset time are both cut to whole seconds.
const ROUNDING: SignedDuration = SignedDuration::from_secs(1);
/// A little over Mastodon's longest window.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(25);
/// What a client that is not patient will wait.
const SHORT_WAIT: SignedDuration = SignedDuration::from_secs(10);
/// Timers stop while the computer sleeps, so a long wait looks at the clock this often.
const LONGEST_NAP: Duration = Duration::from_secs(20);

/// Requests that a server counts together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Lane {
    General,
    /// These five have limits of their own on Mastodon, and count as general requests as well.
    Paging,
    Upload,
    Post,
    Delete,
    Follow,
    /// These two are counted apart from the API.
    Files,
    Discovery,
}

impl Lane {
    fn is_also_general(self) -> bool {
        matches!(self, Self::Paging | Self::Upload | Self::Post | Self::Delete | Self::Follow)
    }

    /// What is counted, and the usual window, which no header gives.
    fn usual(self) -> (&'static str, SignedDuration) {
        match self {
            Self::General | Self::Discovery => ("requests", SignedDuration::from_mins(5)),
            Self::Files => ("downloads", SignedDuration::from_mins(5)),
            Self::Paging => ("pages", SignedDuration::from_mins(15)),
            Self::Upload => ("uploads", SignedDuration::from_mins(30)),
            Self::Post => ("posts", SignedDuration::from_hours(3)),
            Self::Follow => ("follows", SignedDuration::from_hours(24)),
            Self::Delete => ("deletions", SignedDuration::from_mins(30)),
        }
    }
}

/// A pause that ends by itself.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Wait {
    /// The server waited for.
    pub host: String,
    /// Why.
    pub cause: WaitCause,
    /// When it ends.
    pub until: Timestamp,
}

/// Why Rehome is waiting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WaitCause {
    /// The allowance is used up.
    Allowance {
        /// How many are allowed.
        limit: u64,
        /// Of what, in the plural.
        of: &'static str,
        /// In how long.
        window: SignedDuration,
    },
    /// The server asked for a pause.
    Asked,
    /// The server cannot be reached.
    Offline,
}

impl Wait {
    /// The reason, in plain words.
    pub fn reason(&self) -> String {
        let host = &self.host;
        match self.cause {
            WaitCause::Allowance { limit, of, window } => {
                let every = match window.as_secs() {
                    seconds @ ..120 => format!("{seconds} seconds"),
                    seconds @ ..7200 => format!("{} minutes", (seconds + 30) / 60),
                    seconds => format!("{} hours", (seconds + 1800) / 3600),
                };
                format!("{host} allows {limit} {of} every {every}")
            }
            WaitCause::Asked => format!("{host} asked Rehome to slow down"),
            WaitCause::Offline => format!("{host} cannot be reached just now"),
        }
    }

    /// Shows the wait to whoever watches, unless a longer one is showing, and sleeps through it.
    pub async fn sit_out(&self, watchers: Option<&watch::Sender<Option<Wait>>>) {
        while let Ok(left) = Duration::try_from(self.until.duration_since(Timestamp::now())) {
            if let Some(watchers) = watchers {
                watchers.send_modify(|shown| {
                    if shown.as_ref().is_none_or(|shown| shown.until < self.until) {
                        *shown = Some(self.clone());
                    }
                });
            }
            tokio::time::sleep(left.min(LONGEST_NAP)).await;
        }
    }
}

/// One stretch of a limit.
#[derive(Debug, Clone, Copy)]
struct Window {
    limit: u64,
    remaining: u64,
    /// By the server's clock, which tells one window from the next.
    reset: Timestamp,
    /// By this computer's clock.
    ends: Timestamp,
}

#[derive(Debug, Default)]
struct Bucket {
    window: Option<Window>,
    /// The shortest time seen from one reset to the next.
    period: Option<SignedDuration>,
    paused_until: Option<Timestamp>,
    refusals: u32,
    in_flight: u64,
}

#[derive(Debug, Default)]
pub(super) struct Pacer {
    buckets: Mutex<HashMap<(String, Lane), Bucket>>,
    /// How far each host's clock is ahead of this computer's.
    clock_leads: Mutex<HashMap<String, SignedDuration>>,
}

/// Leave to send one request.
pub(super) struct Turn<'a> {
    pacer: &'a Pacer,
    host: String,
    lane: Lane,
}

impl Pacer {
    pub async fn wait_for_turn(
        &self,
        host: &str,
        lane: Lane,
        watchers: Option<&watch::Sender<Option<Wait>>>,
    ) -> Result<Turn<'_>> {
        loop {
            let now = Timestamp::now();
            match self.try_turn(host, lane, now) {
                Ok(turn) => return Ok(turn),
                Err(wait) if watchers.is_none() && wait.until.duration_since(now) > SHORT_WAIT => {
                    return Err(Error::RateLimited { host: wait.host });
                }
                Err(wait) => wait.sit_out(watchers).await,
            }
        }
    }

    fn try_turn(&self, host: &str, lane: Lane, now: Timestamp) -> std::result::Result<Turn<'_>, Wait> {
        let mut buckets = self.buckets();
        let obstacles = counted_in(lane).filter_map(|lane| buckets.get(&(host.to_owned(), lane))?.obstacle(lane, now));
        if let Some((until, cause)) = obstacles.max_by_key(|(until, _)| *until) {
            return Err(Wait { host: host.to_owned(), cause, until });
        }
        for lane in counted_in(lane) {
            let bucket = buckets.entry((host.to_owned(), lane)).or_default();
            bucket.in_flight += 1;
            if let Some(window) = &mut bucket.window {
                window.remaining = window.remaining.saturating_sub(1);
            }
        }
        Ok(Turn { pacer: self, host: host.to_owned(), lane })
    }

    /// The time on a host's own clock, once it has answered.
    pub fn time_at(&self, host: &str, now: Timestamp) -> Option<Timestamp> {
        now.checked_add(*self.clock_leads.lock().unwrap_or_else(PoisonError::into_inner).get(host)?).ok()
    }

    fn buckets(&self) -> MutexGuard<'_, HashMap<(String, Lane), Bucket>> {
        self.buckets.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn counted_in(lane: Lane) -> impl Iterator<Item = Lane> {
    [lane].into_iter().chain(lane.is_also_general().then_some(Lane::General))
}

impl Bucket {
    fn obstacle(&self, lane: Lane, now: Timestamp) -> Option<(Timestamp, WaitCause)> {
        let (of, usual) = lane.usual();
        let used_up = self.window.filter(|window| window.remaining == 0).map(|window| {
            let period = self.period.filter(|period| *period < usual).unwrap_or(usual);
            (window.ends, WaitCause::Allowance { limit: window.limit, of, window: period })
        });
        let asked = self.paused_until.map(|until| (until, WaitCause::Asked));
        asked.into_iter().chain(used_up).filter(|(until, _)| *until > now).max_by_key(|(until, _)| *until)
    }

    fn observe(&mut self, mut seen: Window) {
        // The header cannot know of the other requests that are on their way.
        let others = self.in_flight.saturating_sub(1);
        match &mut self.window {
            Some(known) if known.reset.duration_since(seen.reset).abs() < ROUNDING => {
                known.remaining = known.remaining.min(seen.remaining);
            }
            // A slow answer from the window before.
            Some(known) if seen.reset < known.reset && seen.limit == known.limit && seen.remaining > 0 => {}
            known => {
                let period =
                    known.map(|known| seen.reset.duration_since(known.reset)).filter(SignedDuration::is_positive);
                self.period = self.period.into_iter().chain(period).min();
                seen.remaining = seen.remaining.saturating_sub(others);
                *known = Some(seen);
            }
        }
    }
}

impl Turn<'_> {
    /// Learns from the answer.
    pub fn finish(self, status: StatusCode, headers: &HeaderMap, now: Timestamp) {
        let clock = ServerClock::of(headers, now);
        let window = clock.window(headers);
        let lead = clock.theirs.duration_since(now);
        self.pacer.clock_leads.lock().unwrap_or_else(PoisonError::into_inner).insert(self.host.clone(), lead);
        let mut buckets = self.pacer.buckets();
        // Headers describe whichever limit has least left, without naming it. It is taken for
        // the general limit when it has that limit's size and could be that limit's window.
        let general = buckets.get(&(self.host.clone(), Lane::General)).and_then(|bucket| bucket.window);
        let is_general = self.lane.is_also_general()
            && window.zip(general).is_some_and(|(seen, general)| {
                seen.limit == general.limit && seen.ends.duration_since(now) <= Lane::General.usual().1 + 2 * ROUNDING
            });
        let bucket =
            buckets.entry((self.host.clone(), if is_general { Lane::General } else { self.lane })).or_default();
        if let Some(window) = window {
            bucket.observe(window);
        }
        let refused = status == StatusCode::TOO_MANY_REQUESTS;
        bucket.refusals = if refused { bucket.refusals + 1 } else { 0 };
        let asked = clock.retry_after(headers).filter(|_| refused || status == StatusCode::SERVICE_UNAVAILABLE);
        // A refusal that names no time, or one already past, still gets a pause, longer each time.
        let least = refused
            .then(|| later(now, SignedDuration::from_secs((1 << bucket.refusals.min(10).saturating_sub(1)).min(300))));
        bucket.paused_until = bucket.paused_until.max(asked).max(least);
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut buckets = self.pacer.buckets();
        for lane in counted_in(self.lane) {
            if let Some(bucket) = buckets.get_mut(&(self.host.clone(), lane)) {
                bucket.in_flight = bucket.in_flight.saturating_sub(1);
            }
        }
    }
}

/// One moment, by the server's clock and by this computer's.
struct ServerClock {
    theirs: Timestamp,
    ours: Timestamp,
}

impl ServerClock {
    fn of(headers: &HeaderMap, now: Timestamp) -> Self {
        Self { theirs: text(headers, "date").and_then(http_date).unwrap_or(now), ours: now }
    }

    fn to_local(&self, theirs: Timestamp) -> Timestamp {
        later(self.ours, theirs.duration_since(self.theirs) + ROUNDING)
    }

    fn window(&self, headers: &HeaderMap) -> Option<Window> {
        let reset = text(headers, "x-ratelimit-reset")?;
        let reset = reset.parse().ok().or_else(|| Timestamp::from_second(reset.parse().ok()?).ok())?;
        let limit = text(headers, "x-ratelimit-limit")?.parse().ok()?;
        let remaining = text(headers, "x-ratelimit-remaining")?.parse::<i64>().ok()?.try_into().unwrap_or(0);
        Some(Window { limit, remaining, reset, ends: self.to_local(reset) })
    }

    fn retry_after(&self, headers: &HeaderMap) -> Option<Timestamp> {
        let value = text(headers, "retry-after")?;
        match value.parse::<u32>() {
            Ok(seconds) => Some(later(self.ours, SignedDuration::from_secs(seconds.into()))),
            Err(_) => http_date(value).map(|date| self.to_local(date)),
        }
    }
}

fn later(now: Timestamp, by: SignedDuration) -> Timestamp {
    now.checked_add(by.clamp(SignedDuration::ZERO, LONGEST_WAIT)).unwrap_or(now)
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok().map(str::trim)
}

fn http_date(text: &str) -> Option<Timestamp> {
    jiff::fmt::rfc2822::parse(text).ok().map(|date| date.timestamp())
}

#[cfg(test)]
mod tests;
