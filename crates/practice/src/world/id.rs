//! Ids that sort by time: snowflakes on Mastodon, ULIDs on GoToSocial, ObjectIDs on Emissary.

use std::cmp::Ordering;
use std::fmt;
use std::sync::atomic::{self, AtomicU64};

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::config::Dialect;

/// Keeps ids that are made within one millisecond in the order of their making.
static SEQUENCE: AtomicU64 = AtomicU64::new(0);

/// The key of a stored row. Shorter ids sort first, so decimal ids sort as numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Id(String);

impl Id {
    /// An id that sorts after those already made for the same moment.
    pub fn at(dialect: Dialect, time: Timestamp) -> Self {
        let sequence = u128::from(SEQUENCE.fetch_add(1, atomic::Ordering::Relaxed));
        match dialect {
            Dialect::Mastodon | Dialect::Lola => Self((millis(time) << 16 | sequence & 0xffff).to_string()),
            Dialect::GoToSocial => Self::ulid(time, sequence),
            Dialect::Emissary => Self(format!("{:08x}{:04x}{sequence:012x}", millis(time) / 1000, millis(time) % 1000)),
        }
    }

    /// GoToSocial's id for a backdated post. Its tail is random, so posts that
    /// share a millisecond come back in no particular order.
    pub fn backdated(time: Timestamp) -> Self {
        Self::ulid(time, rand::random::<u128>() >> 48)
    }

    /// An unguessable string: a token, a code or a client's credentials.
    pub fn secret() -> Self {
        Self(hex::encode(rand::random::<[u8; 24]>()))
    }

    fn ulid(time: Timestamp, tail: u128) -> Self {
        const DIGITS: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
        let bits = millis(time) << 80 | tail;
        let digit = |place: u32| char::from(DIGITS[(bits >> (5 * place)) as usize % 32]);
        Self((0..26).rev().map(digit).collect())
    }

    /// The moment for which an id on Emissary was made.
    pub fn object_id_time(&self) -> Option<Timestamp> {
        let number = |digits| i64::from_str_radix(self.0.get(digits)?, 16).ok();
        Timestamp::from_millisecond(number(0..8)? * 1000 + number(8..12)?).ok()
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn millis(time: Timestamp) -> u128 {
    u128::try_from(time.as_millisecond()).unwrap_or(0)
}

impl<T: Into<String>> From<T> for Id {
    fn from(text: T) -> Self {
        Self(text.into())
    }
}

impl Ord for Id {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Id {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
