//! How long the remaining work will take. Rate limits decide it for all but small accounts.

use jiff::Timestamp;
use rehome_model::{Allowance, Allowances, Kind, Outcome};
use rehome_vault::{MediaTotals, Tally};

/// Requests a second over four connections, on a server with no limit.
const REQUESTS_PER_SECOND: u64 = 10;
/// A modest home connection.
const DOWNLOAD_BYTES_PER_SECOND: u64 = 4_000_000;
const UPLOAD_BYTES_PER_SECOND: u64 = 1_000_000;
/// Looking at the account, listing its settings, and writing the parts of the profile.
const FIXED_REQUESTS: u64 = 20;

/// Seconds of work, and the seconds that rate limits would stretch it to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Estimate {
    pub working: u64,
    pub waiting: u64,
}

/// What is left to do, in the units that servers count.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Load {
    posts: u64,
    /// What goes before the posts.
    blocks: u64,
    follows: u64,
    others: u64,
    uploads: u64,
    upload_bytes: u64,
    downloads: u64,
    download_bytes: u64,
}

impl Load {
    pub fn of(tallies: &[Tally], media: &[MediaTotals]) -> Self {
        let pending = |kinds: &[Kind]| count(tallies, |it| it.outcome == Outcome::Pending && kinds.contains(&it.kind));
        let to_send = || media.iter().filter(|it| it.outcome == Outcome::Pending);
        let posts = pending(&[Kind::Post]);
        Self {
            posts,
            blocks: pending(&[Kind::Block, Kind::DomainBlock]),
            follows: pending(&[Kind::Follow]),
            others: pending(Kind::ALL) - posts,
            // A profile's pictures go with the profile, outside the limit on uploads.
            uploads: to_send().filter(|it| it.kind == Kind::Post).map(|it| it.saved + it.wanted).sum(),
            upload_bytes: to_send().map(|it| it.saved_bytes + it.wanted_bytes).sum(),
            downloads: media.iter().map(|it| it.wanted_from_web).sum(),
            download_bytes: media.iter().filter(|it| it.wanted_from_web > 0).map(|it| it.wanted_bytes).sum(),
        }
    }

    /// With the further posts that long ones continue in.
    pub fn with_further_parts(self, parts: u64) -> Self {
        Self { posts: self.posts + parts, ..self }
    }

    /// A block or bookmark takes a search and a write, and a follow a look as well.
    fn requests(self, allowances: Allowances) -> u64 {
        let pages_read_back = self.posts / allowances.posts_in_a_page.unwrap_or(40).max(1);
        FIXED_REQUESTS + self.posts + pages_read_back + self.uploads + 2 * self.others + self.follows
    }

    /// How many posts arrive in the first minute, if the rest then have to wait.
    pub fn posts_in_first_minute(self, allowances: Allowances) -> Option<u64> {
        let allowed = allowances.requests?.requests.min(60 * REQUESTS_PER_SECOND);
        let by_requests = allowed.saturating_sub(2 * FIXED_REQUESTS + 2 * self.blocks) * self.posts
            / (self.posts + self.uploads).max(1);
        let by_bytes = (60 * UPLOAD_BYTES_PER_SECOND).saturating_mul(self.posts) / self.upload_bytes.max(1);
        Some(by_requests.min(by_bytes) / 10 * 10).filter(|posts| (1..self.posts).contains(posts))
    }
}

impl Estimate {
    pub fn seconds(self) -> u64 {
        self.working.max(self.waiting)
    }

    /// `downloads` is the old server's limit on its files.
    pub fn of_copying(load: Load, allowances: Allowances, downloads: Option<Allowance>, now: Timestamp) -> Self {
        let requests = load.requests(allowances);
        let sending = requests / REQUESTS_PER_SECOND + load.upload_bytes / UPLOAD_BYTES_PER_SECOND;
        let fetching = load.downloads / REQUESTS_PER_SECOND + load.download_bytes / DOWNLOAD_BYTES_PER_SECOND;
        let loads = [
            (allowances.requests, requests),
            (allowances.uploads, load.uploads),
            (allowances.posts, load.posts),
            (allowances.follows, load.follows),
            (downloads, load.downloads),
        ];
        Self { working: sending.max(fetching), waiting: longest_wait(loads, now) }
    }

    /// `agreed` items have been asked for already.
    pub fn of_undoing(tallies: &[Tally], agreed: u64, allowances: Allowances, now: Timestamp) -> Self {
        let copied = |it: &Tally| matches!(it.outcome, Outcome::Copied | Outcome::Changed);
        let (requests, posts) = (count(tallies, copied), count(tallies, |it| copied(it) && it.kind == Kind::Post));
        let [requests, posts] = [requests, posts].map(|count| count.saturating_sub(agreed));
        Self {
            working: requests / REQUESTS_PER_SECOND,
            waiting: longest_wait([(allowances.requests, requests), (allowances.deletions, posts)], now),
        }
    }
}

fn count(tallies: &[Tally], counts: impl Fn(&Tally) -> bool) -> u64 {
    tallies.iter().filter(|it| counts(it)).map(|it| it.count).sum()
}

/// The limits are waited for side by side, so the slowest alone counts: its waits, and the work in its last window.
fn longest_wait<const N: usize>(loads: [(Option<Allowance>, u64); N], now: Timestamp) -> u64 {
    let seconds = |(allowance, requests): (Option<Allowance>, u64)| {
        let allowance = allowance.filter(|it| requests > it.requests)?;
        let in_last_window = (requests - 1) % allowance.requests.max(1);
        Some(allowance.seconds_waiting(requests, now) + in_last_window / REQUESTS_PER_SECOND)
    };
    loads.into_iter().filter_map(seconds).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVERY_FIVE_MINUTES: Allowance = Allowance { requests: 300, seconds: 300, offset: None };

    fn posts(posts: u64) -> Load {
        Load { posts, ..Load::default() }
    }

    #[test]
    fn the_tightest_limit_sets_the_time() {
        let general = Allowances { requests: Some(EVERY_FIVE_MINUTES), ..Allowances::default() };
        let mastodon =
            Allowances { posts: Some(Allowance { requests: 300, seconds: 10_800, offset: Some(0) }), ..general };
        let at = |time: &str| format!("2026-01-02T{time}:00Z").parse().unwrap();
        let seconds = |allowances, time| Estimate::of_copying(posts(1000), allowances, None, at(time)).seconds();
        assert_eq!([Allowances::default(), general, mastodon].map(|it| seconds(it, "03:00")), [104, 914, 32_409]);
        // Mastodon's windows go by the clock, so the first is only what is left of it.
        assert_eq!(seconds(mastodon, "05:30"), 23_409);
        let backup = Load { downloads: 1000, ..Load::default() };
        assert_eq!(
            Estimate::of_copying(backup, Allowances::default(), Some(EVERY_FIVE_MINUTES), at("03:00")).seconds(),
            909
        );
    }

    #[test]
    fn the_first_minute_is_told_only_when_some_posts_wait() {
        let general = Allowances { requests: Some(EVERY_FIVE_MINUTES), ..Allowances::default() };
        let with_pictures = Load { uploads: 1000, blocks: 10, ..posts(1000) };
        assert_eq!(
            [posts(1000), with_pictures, posts(200)].map(|it| it.posts_in_first_minute(general)),
            [Some(260), Some(120), None]
        );
        assert_eq!(posts(1000).posts_in_first_minute(Allowances::default()), None);
    }
}
