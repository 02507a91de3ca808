//! The Follow, Move and Afterwards screens.

use rehome_model::named_enum;
use serde::Serialize;
use ts_rs::TS;

/// What the second stage has still to do. People notice it, so it has its own confirmation.
#[derive(Debug, Clone, Serialize, TS)]
pub struct FollowPlan {
    /// Accounts to follow. Each is notified.
    pub follows: u64,
    /// Hashtags to follow.
    pub tags: u64,
    /// Lists to make or fill.
    pub lists: u64,
    /// Accounts to feature on the profile.
    pub endorsements: u64,
    /// Follows that have been asked for, and await the other person's approval.
    pub awaiting_approval: u64,
    /// How long it will take.
    pub seconds: u64,
    /// The faster way, where the new server's daily limit would hold the follows up.
    pub csv_import: Option<CsvImport>,
}

/// A server's own import of a list of follows, which its daily limit does not count.
#[derive(Debug, Clone, Serialize, TS)]
pub struct CsvImport {
    /// The follows that it allows an app in a day.
    pub daily_limit: u64,
    /// The page that takes the file.
    pub page: String,
}

/// What must hold before the Move, and what the Move will then do.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Checklist {
    /// What the old server allows.
    pub prospect: Prospect,
    /// Each thing that Rehome checked just now. Empty unless a Move is possible.
    pub checks: Vec<Check>,
    /// What this old server will do, gravest first. Empty unless a Move is possible.
    pub consequences: Vec<String>,
    /// Whether the old server erases the account.
    pub erases_account: bool,
    /// The new account as the old server's page wants it entered: a handle, or an actor id.
    pub target: String,
    /// What to do on the old server's page, or why there is nothing to do there.
    pub instructions: String,
    /// A post for the person to send from the new account, for those who do not come along.
    pub announcement: String,
}

named_enum! {
    /// Whether a Move can be made.
    pub enum Prospect {
        /// Once the checks allow.
        Possible = "possible",
        /// It has been made.
        Done = "done",
        /// The old server is gone or unknown, or the account has moved somewhere else.
        Impossible = "impossible",
    }
}

named_enum! {
    /// A stable name for a line of the checklist.
    pub enum CheckCode {
        /// The old account has no posts that Rehome has not read.
        NoNewPosts = "no_new_posts",
        /// The new account is as the vault expects, and nothing has failed or is still to copy.
        NoProblems = "no_problems",
        /// Every file is whole in the vault.
        MediaSafe = "media_safe",
        /// The list of followers is saved.
        FollowersRecorded = "followers_recorded",
        /// The new account names the old one as its alias.
        Alias = "alias",
        /// The new account takes followers without approval.
        Unlocked = "unlocked",
        /// The old server knows where to send visitors of old links.
        OldLinks = "old_links",
    }
}

named_enum! {
    /// How a check came out.
    pub enum CheckState {
        /// It holds.
        Met = "met",
        /// It is worth knowing, and stops nothing.
        Warning = "warning",
        /// Rehome could not tell. The person must say that they go on regardless.
        Unknown = "unknown",
        /// It does not hold, and stops the Move.
        Unmet = "unmet",
    }
}

/// One line of the checklist.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Check {
    /// For programs.
    pub code: CheckCode,
    /// How it came out.
    pub state: CheckState,
    /// What was found, and what to do.
    pub message: String,
    /// The way to put it right, if there is one.
    pub remedy: Option<Remedy>,
}

/// What would put a check right.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum Remedy {
    /// The task `refresh`.
    Refresh,
    /// The task `copy`.
    Copy,
    /// The task `verify`.
    Verify,
    /// Retrying or skipping the failed items.
    SeeProblems,
    /// Signing in again.
    SignIn {
        /// To which account.
        role: rehome_model::Role,
    },
    /// Having Rehome set the alias.
    SetAlias,
    /// Something on a server's own page, after which the list is checked again.
    OpenPage {
        /// The page.
        url: String,
    },
    /// Exporting the forwarding files, and giving Rehome their address.
    Forwarding,
}

/// Who has come along.
#[derive(Debug, Clone, Serialize, TS)]
pub struct FollowerReport {
    /// The old account's followers; absent if its server would not list them.
    pub expected: Option<u64>,
    /// Those of them who follow the new account.
    pub arrived: u64,
    /// Those of them who have asked to, and await approval.
    pub waiting: u64,
    /// All the new account's followers; absent if its server will not list them.
    pub total: Option<u64>,
    /// The rest, by server, the largest group first.
    pub missing: Vec<MissingFollowers>,
    /// A post for the person to send from the new account, for those who do not come along.
    pub announcement: String,
}

/// The followers on one server who have not come along.
#[derive(Debug, Clone, Serialize, TS)]
pub struct MissingFollowers {
    /// Their server.
    pub server: String,
    /// Their handles, or their addresses where those are not known.
    pub accounts: Vec<String>,
    /// The likely reason, and what can be done.
    pub advice: String,
}

/// How old links lead to the copies.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Forwarding {
    /// The public and unlisted posts that can be forwarded.
    pub posts: u64,
    /// Those that were copied but cannot be, for want of a usable old or new address.
    pub left_out: u64,
    /// Whether the old server can still be given an oracle, and will then forward by itself.
    pub takes_oracle: bool,
    /// The hosted oracle that it has been given.
    pub oracle: Option<String>,
}
