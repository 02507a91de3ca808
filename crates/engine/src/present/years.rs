//! The person's posts over the years, for the chart that fills as they are copied.

use jiff::Timestamp;
use jiff::civil::date;
use jiff::tz::TimeZone;
use rehome_model::MoveId;

use crate::view::{Counts, YearCounts};
use crate::{Engine, Result};

/// A file can claim any date, and one such post must not stretch the chart over millennia.
const MOST_YEARS: i16 = 30;

impl Engine {
    /// The posts of each year in UTC, from the first that has any to the last. A date more than
    /// thirty years back, or in a year to come, counts towards the nearest year that is shown.
    pub fn post_years(&self, id: &MoveId) -> Result<Vec<YearCounts>> {
        let vault = self.open_move(id)?.vault;
        let last = TimeZone::UTC.to_datetime(Timestamp::now()).year();
        let first = last - MOST_YEARS;
        let start_of = |year| TimeZone::UTC.to_timestamp(date(year, 1, 1).into()).ok();
        let mut years = Vec::new();
        for year in first..=last {
            let from = start_of(year).filter(|_| year > first).unwrap_or(Timestamp::MIN);
            let until = start_of(year + 1).filter(|_| year < last).unwrap_or(Timestamp::MAX);
            let mut counts = Counts::default();
            for (outcome, count) in vault.post_outcomes(from..until)? {
                counts.add(outcome, count);
            }
            if counts.total > 0 || !years.is_empty() {
                years.push(YearCounts { year, counts });
            }
        }
        while years.pop_if(|it| it.counts.total == 0).is_some() {}
        Ok(years)
    }
}
