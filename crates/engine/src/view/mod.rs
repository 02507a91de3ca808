//! What the front ends see. These types are the command line's JSON and, through ts-rs, the
//! window's TypeScript. None of them ever holds a token, and all their HTML is sanitised.

mod account;
mod files;
mod finish;
mod item;
mod plan;
mod sign_in;
mod status;

pub use account::{Ability, AccountCard, NewMove, Restriction, Support};
pub use files::{Exported, FileAnswers, FileRow, FileWarning, FilesCard, MissingFiles, SitePlan};
pub use finish::{
    Check, CheckCode, CheckState, Checklist, CsvImport, FollowPlan, FollowerReport, Forwarding, MissingFollowers,
    Prospect, Remedy,
};
pub use item::{FileView, ItemPage, ItemQuery, ItemView, PostView, ProblemGroup, Selection};
pub use plan::{Notice, NoticeCode, Plan, PlanRow, Preview, Reason};
pub use sign_in::{
    PastedClient, ReturnPath, SignIn, SignInFlow, SignInId, SignInNeed, SignInRequest, SignInTerms, SignOut,
};
pub use status::{
    Activity, CollectionStatus, Counts, Deletion, FileCounts, MoveStatus, Party, Progress, Stage, UnopenedMove,
    Verification, Wait, YearCounts,
};

pub use crate::error::{ErrorCode, Problem};
