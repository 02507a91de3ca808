//! What must hold for any input to the parsers and the text conversion.
//!
//! Each public function takes any bytes, and panics if a rule is broken. The targets in `fuzz/` only
//! call them, and `cargo test` runs them over `kept/`: a few starting points, and every find.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a panic is how a find is reported")]

mod files;
mod fitting;
mod readers;
mod records;
mod writing;

pub use files::{container, forwarding, import, lists};
pub use fitting::fit;
pub use records::{activity_streams, dialects, mfm};
pub use writing::text;

/// An input as several texts, divided at the sign `|`. Those that it lacks are empty.
fn fields<const N: usize>(input: &[u8]) -> [String; N] {
    let mut fields = input.splitn(N, |byte| *byte == b'|');
    std::array::from_fn(|_| String::from_utf8_lossy(fields.next().unwrap_or_default()).into_owned())
}
