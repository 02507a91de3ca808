//! Faults and switches: the ways in which a test can make a server misbehave.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::config::Backdating;

/// An [`Effect`] that strikes some of the requests that match.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fault {
    /// Any method when `None`.
    #[serde(default)]
    pub method: Option<String>,
    /// A prefix of the path, so `/api/v1/statuses` also matches a pin.
    pub path: String,
    /// How many matching requests pass before the first is struck.
    #[serde(default)]
    pub skip: usize,
    /// How many are struck.
    #[serde(default = "once")]
    pub times: usize,
    pub effect: Effect,
}

fn once() -> usize {
    1
}

impl Fault {
    /// Strikes the next request with this method whose path starts with `path`.
    pub fn on(method: &str, path: &str, effect: Effect) -> Self {
        Self { method: Some(method.to_owned()), ..Self::on_any_method(path, effect) }
    }

    pub fn on_any_method(path: &str, effect: Effect) -> Self {
        Self { method: None, path: path.to_owned(), skip: 0, times: once(), effect }
    }

    #[must_use]
    pub fn skip(self, skip: usize) -> Self {
        Self { skip, ..self }
    }

    #[must_use]
    pub fn times(self, times: usize) -> Self {
        Self { times, ..self }
    }

    fn matches(&self, method: &str, path: &str) -> bool {
        path.starts_with(&self.path) && self.method.as_ref().is_none_or(|wanted| wanted.eq_ignore_ascii_case(method))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Effect {
    /// Answers with a JSON error and applies nothing.
    Status {
        status: u16,
        /// Seconds, for a `Retry-After` header.
        #[serde(default)]
        retry_after: Option<u32>,
        /// Adds the headers of an empty bucket, which refills after
        /// `retry_after` seconds, or else after one.
        #[serde(default)]
        rate_limit_headers: bool,
    },
    /// Answers with an HTML page and applies nothing. Proxies send such pages
    /// with 503, and sometimes with 200.
    Maintenance { status: u16 },
    /// Applies the request, then closes the connection without a word.
    LostReply,
    /// Applies the request, then answers 500.
    ErrorAfterWrite,
    /// Applies the request, then closes the connection halfway through the body.
    CutOff,
    /// Waits, then applies the request, unless the client has left by then.
    StallBefore { millis: u64 },
    /// Applies the request, then waits before answering.
    StallAfter { millis: u64 },
    /// Answers as a proxy does in the server's place, and applies nothing: plain text for 404, a
    /// bot challenge for 403, and otherwise a bare page.
    ProxyPage { status: u16 },
    /// Answers 504 as a proxy that has given up, and applies the request this much later.
    LateWrite { millis: u64 },
    /// Answers 200 and applies nothing, as when a queued deletion is lost in a restart.
    Dropped,
    /// Applies the request, and if that made a post, alters it before answering.
    Alter { how: Alteration },
}

/// What a faulty server may make of a post.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Alteration {
    /// Makes it public.
    Widen,
    /// Has it mention the server's other account.
    Mention,
    /// Adds words to it.
    Reword,
    /// Empties its files.
    EmptyFiles,
}

impl Effect {
    /// [`Effect::Status`] with no extra headers.
    pub fn status(status: u16) -> Self {
        Self::Status { status, retry_after: None, rate_limit_headers: false }
    }
}

/// A request that the server has not yet acted on.
#[derive(Clone, Copy, Debug)]
pub struct Arrival<'a> {
    pub method: &'a str,
    pub path: &'a str,
    /// Whether it asks to change the account.
    pub is_write: bool,
    pub has_token: bool,
}

pub(crate) type Interceptor = Arc<dyn Fn(Arrival<'_>) -> Option<Effect> + Send + Sync>;

/// Lasting conditions. A field that is `None` is left as it is.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Switches {
    pub offline: Option<bool>,
    pub latency_ms: Option<u64>,
    pub write_latency_ms: Option<u64>,
    pub backdating: Option<Backdating>,
}

/// The faults that have yet to be used up.
#[derive(Default)]
pub(crate) struct Faults(pub Vec<Fault>);

impl Faults {
    /// Counts a request against every fault. When several are due, the oldest
    /// strikes and the others wait for the next match.
    pub fn strike(&mut self, method: &str, path: &str) -> Option<Effect> {
        let mut effect = None;
        for fault in self.0.iter_mut().filter(|fault| fault.matches(method, path)) {
            if fault.skip > 0 {
                fault.skip -= 1;
            } else if effect.is_none() && fault.times > 0 {
                fault.times -= 1;
                effect = Some(fault.effect);
            }
        }
        self.0.retain(|fault| fault.times > 0);
        effect
    }
}
