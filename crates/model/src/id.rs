//! Identifiers. Each has its own type, so that an id from one server cannot be sent to the other.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use ts_rs::TS;

macro_rules! text_id {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
        pub struct $name(String);

        impl $name {
            /// Wraps an id that is known to be of this kind.
            pub fn new(id: impl Into<String>) -> Self {
                Self(id.into())
            }

            /// The id as text.
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(&self.0)
            }
        }
    };
}

text_id! {
    /// Names one move, and its folder.
    MoveId
}

text_id! {
    /// Names an item at its source: a post's ActivityPub id, or an account's `user@host`.
    SourceId
}

impl SourceId {
    /// An id for a record that has none, which reading the source again will find again.
    pub fn of_content(raw: &str) -> Self {
        Self(format!("sha256:{:x}", Sha256::digest(raw)))
    }
}

text_id! {
    /// The id that a server's own API uses for something.
    RemoteId
}

text_id! {
    /// A file's SHA-256, in lower-case hexadecimal.
    MediaHash
}

/// An item's row in its vault.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, TS)]
pub struct ItemId(pub i64);
