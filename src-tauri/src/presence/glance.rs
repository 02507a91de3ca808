//! All running work, summed up for the tray and the taskbar.

use jiff::{SignedDuration, Timestamp};
use rehome_engine::view::{Activity, MoveStatus, Progress};

use crate::words;

/// Mastodon's limit on posts lifts after three hours, but that on follows only after a day.
/// A laptop should not stay awake for that.
const LONGEST_WAKEFUL_WAIT: SignedDuration = SignedDuration::from_hours(4);

#[derive(Debug, Default, PartialEq)]
pub struct Glance {
    /// Of the newest move that is running.
    pub activity: Option<Activity>,
    pub percent: Option<u64>,
    pub is_waiting: bool,
    pub needs_awake: bool,
}

impl Glance {
    pub fn at(moves: &[MoveStatus], now: Timestamp) -> Self {
        let running = || moves.iter().filter(|status| status.activity.is_some());
        running().next().map_or_else(Self::default, |newest| Self {
            activity: newest.activity,
            percent: percent(newest.progress),
            is_waiting: newest.wait.is_some(),
            needs_awake: running().any(|status| goes_on_soon(status.wait.as_ref().map(|wait| wait.until), now)),
        })
    }

    pub fn text(&self) -> String {
        self.activity.map_or_else(|| words::idle().to_owned(), |it| words::status(it, self.percent, self.is_waiting))
    }
}

fn percent(Progress { done, total }: Progress) -> Option<u64> {
    total.and_then(|total| (done.min(total) * 100).checked_div(total))
}

fn goes_on_soon(waits_until: Option<Timestamp>, now: Timestamp) -> bool {
    waits_until.is_none_or(|until| until.duration_since(now) <= LONGEST_WAKEFUL_WAIT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_finished_work_is_a_hundred_percent_and_an_unknown_total_gives_none() {
        let percents = [(199, Some(200)), (201, Some(200)), (40, None), (0, Some(0))];
        assert_eq!(percents.map(|(done, total)| percent(Progress { done, total })), [Some(99), Some(100), None, None]);
    }

    #[test]
    fn the_computer_stays_awake_for_a_limit_on_posts_but_not_for_a_daily_one() {
        let now = Timestamp::UNIX_EPOCH;
        let waits = [None, Some(3), Some(24)].map(|hours| hours.map(|it| now + SignedDuration::from_hours(it)));
        assert_eq!(waits.map(|until| goes_on_soon(until, now)), [true, true, false]);
    }
}
