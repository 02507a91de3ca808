//! Dates and numbers, as the exported pages write them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

/// "4 March 2019", in UTC.
pub(super) fn date(time: Timestamp) -> String {
    TimeZone::UTC.to_datetime(time).strftime("%-d %B %Y").to_string()
}

/// "12,345".
pub(super) fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
