//! A pause for a server, and its reason in plain words.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use rehome_messages::{say, say_count};
use tokio::sync::watch;

use super::pacer::Lane;

/// Timers stop while the computer sleeps, so a long wait looks at the clock this often.
const LONGEST_NAP: Duration = Duration::from_secs(20);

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
    Allowance(Quota),
    /// The server asked for a pause.
    Asked,
    /// The server cannot be reached.
    Offline,
}

/// How many requests of one sort a server allows, and in how long.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Quota {
    pub(super) limit: u64,
    pub(super) of: Lane,
    pub(super) window: SignedDuration,
    pub(super) leaves_room: bool,
}

impl Wait {
    /// The reason, in plain words.
    pub fn reason(&self) -> String {
        let host = &self.host;
        match self.cause {
            WaitCause::Allowance(Quota { limit, of, window, leaves_room: true }) => say!(
                "{host} allows {so_many} {every}, and Rehome leaves some for your own apps",
                host,
                so_many = so_many(limit, of),
                every = every(window)
            ),
            WaitCause::Allowance(Quota { limit, of, window, leaves_room: false }) => {
                say!("{host} allows {so_many} {every}", host, so_many = so_many(limit, of), every = every(window))
            }
            WaitCause::Asked => say!("{host} asked Rehome to slow down", host),
            WaitCause::Offline => say!("{host} cannot be reached just now", host),
        }
    }

    /// Shows the wait to whoever watches, unless a longer one is showing, and sleeps through it.
    pub async fn sit_out(&self, watchers: Option<&watch::Sender<Option<Wait>>>) {
        while let Ok(left) = Duration::try_from(self.until.duration_since(Timestamp::now())) {
            if let Some(watchers) = watchers {
                // Also when a longer one is showing: whoever schedules work looks at every wait.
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

fn so_many(limit: u64, of: Lane) -> String {
    match of {
        Lane::General | Lane::Discovery => say_count!(limit, "{count} request", "{count} requests"),
        Lane::Files => say_count!(limit, "{count} download", "{count} downloads"),
        Lane::Paging => say_count!(limit, "{count} page", "{count} pages"),
        Lane::Upload => say_count!(limit, "{count} upload", "{count} uploads"),
        Lane::Post => say_count!(limit, "{count} post", "{count} posts"),
        Lane::Follow => say_count!(limit, "{count} follow", "{count} follows"),
        Lane::Delete => say_count!(limit, "{count} deletion", "{count} deletions"),
        Lane::Registration => say_count!(limit, "{count} sign-in", "{count} sign-ins"),
    }
}

fn every(window: SignedDuration) -> String {
    match window.as_secs().unsigned_abs() {
        seconds @ ..120 => say_count!(seconds, "every second", "every {count} seconds"),
        seconds @ ..7200 => say_count!((seconds + 30) / 60, "every minute", "every {count} minutes"),
        seconds => say_count!((seconds + 1800) / 3600, "every hour", "every {count} hours"),
    }
}
