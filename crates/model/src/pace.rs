//! How much of a rate limit Rehome takes for itself.

use crate::{Allowance, Allowances, named_enum};

/// The part of a shared allowance that is left to the person's own apps.
const PERCENT_LEFT: u64 = 15;

named_enum! {
    /// How to use an allowance that the person's own apps count against too.
    #[derive(Default)]
    pub enum Pace {
        /// Leave 15% of each window to them.
        #[default]
        Shared = "shared",
        /// Use all of it.
        Full = "full",
    }
}

impl Pace {
    /// How many of a window's requests to leave unused. A limit too small to spare a whole one is used up.
    pub fn reserve(self, limit: u64) -> u64 {
        let hundredths = limit.saturating_mul(PERCENT_LEFT);
        if self == Self::Full || hundredths < 100 { 0 } else { hundredths.div_ceil(100) }
    }

    /// What Rehome may use of a shared allowance.
    pub fn share_of(self, allowance: Allowance) -> Allowance {
        Allowance { requests: allowance.requests - self.reserve(allowance.requests), ..allowance }
    }

    /// What Rehome may use of a server's allowances. Only the general one can be Rehome's alone.
    pub fn share_of_all(self, allowances: Allowances, requests_are_shared: bool) -> Allowances {
        let share = |allowance: Option<Allowance>| allowance.map(|it| self.share_of(it));
        Allowances {
            requests: if requests_are_shared { share(allowances.requests) } else { allowances.requests },
            uploads: share(allowances.uploads),
            posts: share(allowances.posts),
            deletions: share(allowances.deletions),
            follows: share(allowances.follows),
            posts_in_a_page: allowances.posts_in_a_page,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn at_least_fifteen_percent_is_left_and_never_all() {
        assert_eq!([0, 1, 6, 7, 30, 300, 400].map(|limit| Pace::Shared.reserve(limit)), [0, 0, 0, 2, 5, 45, 60]);
        assert!(Pace::Shared.reserve(u64::MAX) < u64::MAX);
        assert_eq!(Pace::Full.reserve(300), 0);
    }
}
