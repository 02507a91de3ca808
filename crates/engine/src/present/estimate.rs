//! How long the remaining work will take. Rate limits decide it for all but small accounts.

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

impl Estimate {
    pub fn seconds(self) -> u64 {
        self.working.max(self.waiting)
    }

    pub fn of_copying(tallies: &[Tally], media: &[MediaTotals], allowances: Allowances) -> Self {
        let posts = count(tallies, |it| it.outcome == Outcome::Pending && it.kind == Kind::Post);
        let others = count(tallies, |it| it.outcome == Outcome::Pending) - posts;
        let follows = count(tallies, |it| it.outcome == Outcome::Pending && it.kind == Kind::Follow);
        let to_send = media.iter().filter(|it| it.outcome == Outcome::Pending);
        let (uploads, upload_bytes) = to_send.fold((0, 0), |(files, bytes), it| {
            (files + it.saved + it.wanted, bytes + it.saved_bytes + it.wanted_bytes)
        });
        let downloads: u64 = media.iter().map(|it| it.wanted_from_web).sum();
        let download_bytes: u64 = media.iter().filter(|it| it.wanted_from_web > 0).map(|it| it.wanted_bytes).sum();
        // A block or bookmark takes a search and a write, and a follow a look as well. Reading back
        // takes a page for 40 posts.
        let requests = FIXED_REQUESTS + posts + posts / 40 + uploads + 2 * others + follows;
        Self {
            working: (requests + downloads) / REQUESTS_PER_SECOND
                + upload_bytes / UPLOAD_BYTES_PER_SECOND
                + download_bytes / DOWNLOAD_BYTES_PER_SECOND,
            waiting: longest_wait([
                (allowances.requests, requests),
                (allowances.uploads, uploads),
                (allowances.posts, posts),
                (allowances.follows, follows),
            ]),
        }
    }

    pub fn of_undoing(tallies: &[Tally], allowances: Allowances) -> Self {
        let copied = |it: &Tally| matches!(it.outcome, Outcome::Copied | Outcome::Changed);
        let (requests, posts) = (count(tallies, copied), count(tallies, |it| copied(it) && it.kind == Kind::Post));
        Self {
            working: requests / REQUESTS_PER_SECOND,
            waiting: longest_wait([(allowances.requests, requests), (allowances.deletions, posts)]),
        }
    }
}

fn count(tallies: &[Tally], counts: impl Fn(&Tally) -> bool) -> u64 {
    tallies.iter().filter(|it| counts(it)).map(|it| it.count).sum()
}

fn longest_wait<const N: usize>(loads: [(Option<Allowance>, u64); N]) -> u64 {
    loads.into_iter().filter_map(|(allowance, requests)| Some(allowance?.seconds_waiting(requests))).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_sets_the_time() {
        let tallies = [Tally { kind: Kind::Post, outcome: Outcome::Pending, count: 1000 }];
        let general = Allowances { requests: Some(Allowance { requests: 300, seconds: 300 }), ..Allowances::default() };
        let mastodon = Allowances { posts: Some(Allowance { requests: 300, seconds: 10_800 }), ..general };
        let seconds = |allowances| Estimate::of_copying(&tallies, &[], allowances).seconds();
        assert_eq!([Allowances::default(), general, mastodon].map(seconds), [104, 900, 32_400]);
    }
}
