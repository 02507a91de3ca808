//! The plan: what will happen to each collection, and why.

use rehome_model::{Choices, Kind, Note, NoteCode, Pace, Posting, SourceId, named_enum};
use serde::Serialize;
use ts_rs::TS;

use super::{FileRow, MissingFiles, PostView};

/// Everything that the Plan screen shows.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Plan {
    /// How the destination takes posts; absent for a backup.
    pub posting: Option<Posting>,
    /// A row for each collection that the source has, or failed to give.
    pub rows: Vec<PlanRow>,
    /// The files that were read, and as what.
    pub files: Vec<FileRow>,
    /// Present when `choices.fetch_missing` could bring something.
    pub missing_files: Option<MissingFiles>,
    /// Posts that are in the files, but no longer on the old account. `choices.only_in_files` decides.
    pub only_in_files: u64,
    /// Posts in the files that end with an eye, and so may be local-only. `choices.eye_posts` decides.
    pub eye_posts: u64,
    /// The present choices.
    pub choices: Choices,
    /// What the person should know before Start.
    pub notices: Vec<Notice>,
    /// Accounts that the new account follows or is followed by, and that a block would cut off.
    /// While this has entries, Start needs an answer in `choices.cut_follows`.
    pub cut_follows: Vec<String>,
    /// An example of each way in which posts change.
    pub previews: Vec<Preview>,
    /// How long the work will take.
    pub seconds: u64,
    /// How much of a shared rate limit the move uses.
    pub pace: Pace,
    /// How long the work would take with all of it.
    pub seconds_at_full_pace: u64,
    /// How many of the newest posts arrive in the first minute, when the rest must wait for a rate limit.
    pub first_minute_posts: Option<u64>,
    /// The disk space that the files will take.
    pub bytes: u64,
}

/// One collection in the plan. `copied`, `changed`, `kept` and `failed` add up to `count`.
#[derive(Debug, Clone, Serialize, TS)]
pub struct PlanRow {
    /// The collection.
    pub kind: Kind,
    /// Its items.
    pub count: u64,
    /// Their media files.
    pub files: u64,
    /// The size of the records and their files.
    pub bytes: u64,
    /// Whether `bytes` is an estimate: servers do not give sizes before a download.
    pub bytes_estimated: bool,
    /// Items to be copied as they are.
    pub copied: u64,
    /// Items to be copied with changes.
    pub changed: u64,
    /// Items that stay in the vault.
    pub kept: u64,
    /// Items that could not be read, or have failed since.
    pub failed: u64,
    /// Items that the new account already has. Before Start they are among `kept`, since they will
    /// not be sent, and afterwards among `copied`.
    pub present: u64,
    /// The first few, for accounts, domains and lists: a glance tells follows from blocks.
    pub first_names: Vec<String>,
    /// Why, most frequent first.
    pub reasons: Vec<Reason>,
    /// Why the source did not give this collection, or all of it.
    pub unavailable: Option<String>,
}

/// A reason, and how many items it applies to.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Reason {
    /// For programs.
    pub code: NoteCode,
    /// For people.
    pub message: String,
    /// The items that have it.
    pub count: u64,
}

named_enum! {
    /// A stable name for a notice.
    pub enum NoticeCode {
        /// Posts will be published again, and followers will see them.
        FollowersWillSeePosts = "followers_will_see_posts",
        /// The new account has followers, who can read followers-only posts.
        HasFollowers = "has_followers",
        /// The new account will be locked.
        WillLock = "will_lock",
        /// Blocked people's servers are told.
        BlocksAreTold = "blocks_are_told",
        /// An archive may hold local-only posts that are not marked.
        UnmarkedLocalOnly = "unmarked_local_only",
        /// Some posts are held back, since they end with glitch-soc's mark for local-only.
        EyePosts = "eye_posts",
        /// Some files are not in the archive.
        FilesMissing = "files_missing",
        /// Some posts are in the files, but no longer on the old account.
        OnlyInFiles = "only_in_files",
        /// Some files in the folders and archives are not read.
        FilesPassedOver = "files_passed_over",
        /// The files are from more than one account.
        SeveralAccounts = "several_accounts",
        /// A collection could not be read in full.
        Incomplete = "incomplete",
        /// The files will not fit on the disk.
        DiskSpace = "disk_space",
        /// The old server has collections of its own, which are only saved.
        UnknownCollections = "unknown_collections",
        /// Start tells the old server where the account is going.
        OldServerIsTold = "old_server_is_told",
        /// The old server could not be told where the account is going.
        OldServerNotTold = "old_server_not_told",
        /// The new server does the copying itself.
        ServerImports = "server_imports",
        /// A sign-in that Cancel should have withdrawn is still in force.
        SignInRemains = "sign_in_remains",
        /// Another move on this computer is into the same account.
        EarlierMove = "earlier_move",
        /// Followers-only posts would go without blocks that guarded them.
        BlocksLeftBehind = "blocks_left_behind",
        /// Posts for mutual follows only cannot be told from those for all followers.
        MutualsOnly = "mutuals_only",
        /// Cancel left the lock or blocks in place for another move's posts.
        ProtectionKept = "protection_kept",
        /// Confirm found a problem that the person had not seen, and stopped.
        NotConfirmed = "not_confirmed",
    }
}

/// Something that the person should know.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Notice {
    /// For programs.
    pub code: NoticeCode,
    /// Whether it calls for care, or only informs.
    pub warning: bool,
    /// For people.
    pub message: String,
}

/// A post before and after.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Preview {
    /// The post.
    pub source_id: SourceId,
    /// As it is.
    pub before: PostView,
    /// As it will be: several posts, if it continues as a thread.
    pub after: Vec<PostView>,
    /// What changes.
    pub notes: Vec<Note>,
}
