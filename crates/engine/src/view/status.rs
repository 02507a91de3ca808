//! Where a move stands.

use jiff::Timestamp;
use rehome_model::{Kind, MoveId, Outcome, named_enum};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{Notice, Problem};

named_enum! {
    /// How far a move has come. It is stored, and outlives the process.
    pub enum Stage {
        /// The source is not yet fully catalogued.
        Reading = "reading",
        /// The plan waits for Start. Nothing has been written to any server.
        Planned = "planned",
        /// Started, with copying or checking still to do.
        Copying = "copying",
        /// The backup is made, and the person is to run the new server's own import.
        Importing = "importing",
        /// Everything has an outcome, and the copies were read back.
        Review = "review",
        /// The person accepted the result.
        Confirmed = "confirmed",
        /// The second stage has been confirmed, and has work left.
        Following = "following",
        /// The second stage is done or was passed over. The Move is next.
        Followed = "followed",
        /// The import is being undone.
        Cancelling = "cancelling",
        /// The import was undone. The vault remains.
        Cancelled = "cancelled",
    }
}

named_enum! {
    /// What this process is doing for a move at the moment.
    pub enum Activity {
        /// Cataloguing the source.
        Reading = "reading",
        /// Writing to the destination.
        Copying = "copying",
        /// Downloading files that only go to the vault.
        Saving = "saving",
        /// Following accounts and hashtags, and making lists.
        Following = "following",
        /// Reading the copies back.
        Verifying = "verifying",
        /// Removing what was added.
        Undoing = "undoing",
    }
}

/// Everything that the Home, Copy and Review screens say about a move.
#[derive(Debug, Clone, Serialize, TS)]
pub struct MoveStatus {
    /// The move.
    pub id: MoveId,
    /// When it was begun.
    #[ts(type = "string")]
    pub created: Timestamp,
    /// Whether it is between practice servers.
    pub practice: bool,
    /// The old account.
    pub source: Party,
    /// The new account; absent for a backup.
    pub destination: Option<Party>,
    /// How far it has come.
    pub stage: Stage,
    /// Whether the old account is being read again, or that was interrupted and Resume goes on with it.
    pub refreshing: bool,
    /// Absent when this process is not working on it: finished, paused or halted.
    pub activity: Option<Activity>,
    /// Why the work stopped by itself, until it is resumed.
    pub halt: Option<Problem>,
    /// Why the work is waiting.
    pub wait: Option<Wait>,
    /// How much of the present activity, or else of the stage, is done.
    pub progress: Progress,
    /// An estimate, while copying or undoing.
    pub seconds_left: Option<u64>,
    /// All items by outcome.
    pub counts: Counts,
    /// The same for each collection that has items.
    pub collections: Vec<CollectionStatus>,
    /// Pictures, videos and sounds.
    pub files: FileCounts,
    /// The last reading back.
    pub verification: Option<Verification>,
    /// Whether Rehome locked the new account, and no other move needs that, so that Cancel would unlock it.
    pub cancel_unlocks: bool,
    /// The page on which the person runs or undoes the import, if the new server does that itself.
    pub import_page: Option<String>,
    /// When Rehome saw that the old account had moved to the new one. There is then no Cancel.
    #[ts(type = "string | null")]
    pub moved_at: Option<Timestamp>,
    /// Whether the person has been sent to the old server's page for the Move.
    pub awaits_move: bool,
    /// What went undone without stopping the work.
    pub notices: Vec<Notice>,
    /// The folder that holds the vault.
    pub folder: String,
}

/// A move whose vault cannot be read.
#[derive(Debug, Clone, Serialize, TS)]
pub struct UnopenedMove {
    /// The move.
    pub id: MoveId,
    /// Its folder.
    pub folder: String,
    /// Why it does not open.
    pub error: Problem,
}

/// One side of a move.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Party {
    /// `user@host`; absent for files that do not say whose they are.
    pub handle: Option<String>,
    /// The display name.
    pub name: String,
    /// The address to sign in with again; absent for an archive.
    pub address: Option<String>,
    /// The profile's web page; absent for an archive.
    pub url: Option<String>,
    /// The server's software, or "Files".
    pub software: String,
    /// The avatar's media key, once it is in the vault.
    pub avatar: Option<String>,
}

/// A pause that ends by itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Wait {
    /// The reason, such as "new.example allows 300 requests every 5 minutes". Front ends add
    /// the time, in the person's locale.
    pub reason: String,
    /// When Rehome continues or tries again.
    #[ts(type = "string")]
    pub until: Timestamp,
}

/// A fraction for the bar.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct Progress {
    /// Done so far.
    pub done: u64,
    /// Absent while it cannot be known, as when reading the source.
    pub total: Option<u64>,
}

/// Items by outcome. The outcomes add up to `total`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
#[allow(missing_docs)]
pub struct Counts {
    pub total: u64,
    pub pending: u64,
    pub copied: u64,
    pub changed: u64,
    pub present: u64,
    pub kept: u64,
    pub failed: u64,
    pub undone: u64,
}

impl Counts {
    pub(crate) fn add(&mut self, outcome: Outcome, count: u64) {
        self.total += count;
        *match outcome {
            Outcome::Pending => &mut self.pending,
            Outcome::Copied => &mut self.copied,
            Outcome::Changed => &mut self.changed,
            Outcome::Present => &mut self.present,
            Outcome::Kept => &mut self.kept,
            Outcome::Failed => &mut self.failed,
            Outcome::Undone => &mut self.undone,
        } += count;
    }
}

/// One collection's items by outcome.
#[derive(Debug, Clone, Serialize, TS)]
pub struct CollectionStatus {
    /// The collection.
    pub kind: Kind,
    /// Its items.
    pub counts: Counts,
}

/// One year's posts by outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
pub struct YearCounts {
    /// The year in which they were published.
    pub year: i16,
    /// The posts.
    pub counts: Counts,
}

/// What a deleted move has left behind.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Deletion {
    /// The accounts whose servers did not withdraw Rehome's sign-in. This computer no longer has it.
    pub sign_ins_left: Vec<String>,
}

/// A move's media files.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, TS)]
pub struct FileCounts {
    /// Named by the source.
    pub total: u64,
    /// Safe in the vault.
    pub saved: u64,
    /// No longer to be had from the source.
    pub gone: u64,
}

/// The result of reading the destination back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Verification {
    /// When it finished.
    #[ts(type = "string")]
    pub at: Timestamp,
    /// Items compared with what was sent, or was found there.
    pub checked: u64,
    /// Those found as they were sent.
    pub matching: u64,
}
