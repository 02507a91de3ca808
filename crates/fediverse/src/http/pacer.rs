//! Keeps requests within a server's rate limits, going by what its answers say.
//!
//! Times from a server are read against that answer's own `Date`, so a wrong clock on either
//! side does no harm. Deadlines are wall-clock times, which keep running while the computer sleeps.

mod headers;

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use jiff::{SignedDuration, Timestamp};
use rehome_model::{Allowance, Pace};
use reqwest::StatusCode;
use reqwest::header::HeaderMap;
use tokio::sync::watch;

use self::headers::{ServerClock, later};
use super::wait::{Quota, Wait, WaitCause};
use crate::{Error, Result};

/// `Date` and GoToSocial's reset time are both cut to whole seconds.
const ROUNDING: SignedDuration = SignedDuration::from_secs(1);
/// A little over Mastodon's longest window.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(25);
/// What a client that is not patient will wait.
const SHORT_WAIT: SignedDuration = SignedDuration::from_secs(10);

/// Requests that a server counts together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Lane {
    General,
    /// These six have limits of their own on Mastodon, and count as general requests as well.
    Paging,
    Upload,
    Post,
    Delete,
    Follow,
    Registration,
    /// These two are counted apart from the API.
    Files,
    Discovery,
}

impl Lane {
    fn is_also_general(self) -> bool {
        matches!(self, Self::Paging | Self::Upload | Self::Post | Self::Delete | Self::Follow | Self::Registration)
    }

    /// The usual window, which no header gives.
    fn usual_window(self) -> SignedDuration {
        match self {
            Self::General | Self::Discovery | Self::Files => SignedDuration::from_mins(5),
            Self::Paging => SignedDuration::from_mins(15),
            Self::Upload | Self::Delete => SignedDuration::from_mins(30),
            Self::Post => SignedDuration::from_hours(3),
            Self::Follow => SignedDuration::from_hours(24),
            Self::Registration => SignedDuration::from_mins(10),
        }
    }
}

/// How much of each allowance a client may use.
#[derive(Debug, Clone, Copy)]
pub(super) struct Share {
    pub pace: Pace,
    /// Whether the person's own apps count against the general limit too.
    pub requests_are_shared: bool,
}

impl Share {
    pub const ALL: Self = Self { pace: Pace::Full, requests_are_shared: true };

    fn reserve(self, lane: Lane, window: Window) -> u64 {
        if lane == Lane::General && !self.requests_are_shared { 0 } else { self.pace.reserve(window.limit) }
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

impl Window {
    /// Mastodon alone has limits within its general one, and is known by windows that go by the clock.
    fn may_hide_another(self) -> bool {
        self.limit > 1 && self.reset.as_second() % 300 == 0
    }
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
        share: Share,
        watchers: Option<&watch::Sender<Option<Wait>>>,
    ) -> Result<Turn<'_>> {
        loop {
            let now = Timestamp::now();
            match self.try_turn(host, lane, share, now) {
                Ok(turn) => return Ok(turn),
                Err(wait) if watchers.is_none() && wait.until.duration_since(now) > SHORT_WAIT => {
                    return Err(Error::RateLimited { host: wait.host });
                }
                Err(wait) => wait.sit_out(watchers).await,
            }
        }
    }

    fn try_turn(&self, host: &str, lane: Lane, share: Share, now: Timestamp) -> std::result::Result<Turn<'_>, Wait> {
        let mut buckets = self.buckets();
        let bucket = |lane| buckets.get(&(host.to_owned(), lane));
        // Headers show only the limit that has least left. Were this lane's own to run out together with
        // the general one, it could stay unseen. So while it is unknown, the general one stands in for it.
        let is_unknown = bucket(lane).and_then(|it| it.window).is_none_or(|window| window.ends <= now);
        let may_be_hidden = lane.is_also_general() && is_unknown;
        let obstacles = counted_in(lane).filter_map(|lane| bucket(lane)?.obstacle(lane, share, may_be_hidden, now));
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

    /// When a lane's own allowance comes back, if it is used up.
    pub fn refill_of(&self, host: &str, lane: Lane, share: Share, now: Timestamp) -> Option<Timestamp> {
        let window = self.buckets().get(&(host.to_owned(), lane))?.window?;
        (window.remaining <= share.reserve(lane, window) && window.ends > now).then_some(window.ends)
    }

    /// The size and usual length of a lane's own allowance, if an answer has shown one.
    pub fn allowance_of(&self, host: &str, lane: Lane) -> Option<Allowance> {
        let limit = self.buckets().get(&(host.to_owned(), lane))?.window?.limit;
        Some(Allowance { requests: limit, seconds: lane.usual_window().as_secs().unsigned_abs(), offset: None })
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
    fn obstacle(&self, lane: Lane, share: Share, may_hide: bool, now: Timestamp) -> Option<(Timestamp, WaitCause)> {
        let usual = lane.usual_window();
        let used_up = self.window.and_then(|window| {
            let reserve = share.reserve(lane, window);
            let floor =
                if may_hide && window.may_hide_another() { share.pace.reserve(window.limit) + 1 } else { reserve };
            let period = self.period.filter(|period| *period < usual).unwrap_or(usual);
            let quota = Quota { limit: window.limit, of: lane, window: period, leaves_room: reserve > 0 };
            (window.remaining <= floor).then_some((window.ends, WaitCause::Allowance(quota)))
        });
        let asked = self.paused_until.map(|until| (until, WaitCause::Asked));
        asked.into_iter().chain(used_up).filter(|(until, _)| *until > now).max_by_key(|(until, _)| *until)
    }

    fn observe(&mut self, mut seen: Window) {
        // The header cannot know of the other requests that are on their way.
        let others = self.in_flight.saturating_sub(1);
        match &mut self.window {
            // Windows that go by the clock often end together, so the size tells them apart too.
            Some(known) if known.limit == seen.limit && known.reset.duration_since(seen.reset).abs() < ROUNDING => {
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
                seen.limit == general.limit
                    && seen.ends.duration_since(now) <= Lane::General.usual_window() + 2 * ROUNDING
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

#[cfg(test)]
mod tests;
