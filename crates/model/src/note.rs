//! Notes: the reasons, in plain words, why an item was not copied exactly as it was.

use rehome_messages::phrase;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::named_enum;

macro_rules! note_codes {
    ($($variant:ident = $code:literal => phrase!($message:literal),)+) => {
        named_enum! {
            /// A stable name for a reason.
            pub enum NoteCode {
                $(#[doc = $message] $variant = $code,)+
            }
        }

        impl NoteCode {
            /// The reason, in words that hold for every item that has it.
            pub fn message(self) -> &'static str {
                match self {
                    $(Self::$variant => phrase!($message),)+
                }
            }
        }
    };
}

note_codes! {
    // Why an item stays in the vault.
    Backup = "backup" => phrase!("Saved on this computer."),
    Direct = "direct" => phrase!("Direct messages are never published. They stay on this computer."),
    Restricted = "restricted" => phrase!("Drafts, and posts for a limited audience such as a circle or only your own server, are never published."),
    EndsWithEye = "ends_with_eye" => phrase!("It ends with an eye emoji, which on glitch-soc servers marks a post for that server only. It is not published unless you choose so in the plan."),
    NoBackdating = "no_backdating" => phrase!("The new server cannot give posts their original dates."),
    UnusableDate = "unusable_date" => phrase!("The date is in the future or before 1970, so no server would keep it."),
    Empty = "empty" => phrase!("There is no text or file to copy."),
    LeftOut = "left_out" => phrase!("Left out by your choice."),
    Skipped = "skipped" => phrase!("You chose to skip this problem."),
    WouldNotify = "would_notify" => phrase!("Repeating these would notify their authors, so they are only saved."),
    SecondStage = "second_stage" => phrase!("Saved for later. This goes with following people, which notifies them, so it is not part of copying."),
    Followers = "followers" => phrase!("Saved as a list. Only your old server can ask followers to come along."),
    Unsupported = "unsupported" => phrase!("The new server has no such feature."),
    Unrecognised = "unrecognised" => phrase!("Rehome has no use for this kind of record, so it is saved as it was."),
    OtherAuthor = "other_author" => phrase!("Somebody else wrote this post, so it is saved but never published."),
    UnknownAuthor = "unknown_author" => phrase!("Your files do not show that you wrote this post, so it is saved but never published. If you did, start again and give the address of the account that wrote it."),
    Expired = "expired" => phrase!("It was set for a limited time, which has run out."),
    CutsFollow = "cuts_follow" => phrase!("Left out by your choice, because it would end a follow of your new account."),
    PostNotCopied = "post_not_copied" => phrase!("It points to a private post of yours that is not copied."),
    OwnAccount = "own_account" => phrase!("This is your new account, which cannot follow itself."),
    NotPulled = "not_pulled" => phrase!("The new server's own import does not bring this, so it is only saved."),
    MayBeDeleted = "may_be_deleted" => phrase!("Part of the old account could not be read, and may say that you deleted this. It is held back until you retry or skip that problem."),
    NoLongerThere = "no_longer_there" => phrase!("It has been removed from the old account since Rehome first read it."),
    OnlyInFiles = "only_in_files" => phrase!("Left out by your choice: it is in your files, but no longer on your old account."),
    FollowedAndBlocked = "followed_and_blocked" => phrase!("This account is listed as both followed and blocked. Your old server's word stands, or else the block, so this is only saved."),
    NoProfile = "no_profile" => phrase!("Your files hold no profile, so there is none to copy."),
    Cancelled = "cancelled" => phrase!("The import was cancelled before this was copied."),

    // How a copy differs.
    PostedAsNew = "posted_as_new" => phrase!("Posted again as new, with the original date in the text."),
    MadeUnlisted = "made_unlisted" => phrase!("Unlisted instead of public, to stay out of public timelines."),
    ReplyToOther = "reply_to_other" => phrase!("A reply to someone else stands on its own, with a link to their post if it can be found."),
    ParentNotCopied = "parent_not_copied" => phrase!("It stands on its own, because the post it continues is not copied."),
    MentionsAsLinks = "mentions_as_links" => phrase!("Mentions become plain links, so that nobody is notified."),
    LinksToCopies = "links_to_copies" => phrase!("Links to your own posts lead to their copies."),
    QuoteAsLink = "quote_as_link" => phrase!("The quote becomes a link to the quoted post."),
    QuoteLost = "quote_lost" => phrase!("It quoted a post whose address your files do not give, so the quote is left out."),
    PollAsText = "poll_as_text" => phrase!("The poll becomes text, with its results."),
    Article = "article" => phrase!("The article becomes a post, with its title at the top."),
    Threaded = "threaded" => phrase!("Too long or too many files for one post, so it continues as a thread."),
    LongWarning = "long_warning" => phrase!("The content warning is too long, so it is shortened and given in full in the text."),
    WarningSign = "warning_sign" => phrase!("The new server cannot show > in a content warning, so ＞ stands in for it."),
    LongDescription = "long_description" => phrase!("A picture's description is too long, so it is shortened and given in full in the text."),
    ImageScaled = "image_scaled" => phrase!("A picture is scaled or converted to suit the new server. The original is saved."),
    FileGone = "file_gone" => phrase!("A file could not be had from the old server or archive. Only its description remains."),
    FileRefused = "file_refused" => phrase!("The new server does not accept a file, so its description takes its place. The original is saved."),
    CustomEmoji = "custom_emoji" => phrase!("The old server's own emoji appear as their :names:."),
    LanguageUnknown = "language_unknown" => phrase!("Its language is not one that the new server would recognise, so none is set."),
    EditedSince = "edited_since" => phrase!("You edited this on the old server after it was copied. The copy has the earlier words; both are saved."),
    FollowedElsewhere = "followed_elsewhere" => phrase!("They have moved, so you follow them at their new address."),
    AwaitingApproval = "awaiting_approval" => phrase!("You have asked to follow them, and they have not approved yet."),
    FollowEnded = "follow_ended" => phrase!("Rehome asked to follow them, but that was declined or has since been ended. It does not ask again."),
    FollowTrimmed = "follow_trimmed" => phrase!("The new server cannot take all the options of this follow."),
    MembersWaiting = "members_waiting" => phrase!("Some members can be added only once they approve your follow. Rehome adds them later."),
    MembersMissing = "members_missing" => phrase!("Some members are not on it, because you do not follow them from the new account."),
    FollowNotStarted = "follow_not_started" => phrase!("The new server lists this follow, but does not start it. Follow them again there."),
    NotPinned = "not_pinned" => phrase!("Copied, but the new server would not pin it."),
    ProfileKept = "profile_kept" => phrase!("What you already filled in on the new profile stays as it is."),
    ProfileShortened = "profile_shortened" => phrase!("Part of the profile is shortened to fit. The full text is saved."),
    FilterTrimmed = "filter_trimmed" => phrase!("The new server cannot take all of this filter."),
    AlreadyThere = "already_there" => phrase!("The new account already had this."),
    Undone = "undone" => phrase!("Removed from the new account when the import was cancelled."),
    PictureNotRestored = "picture_not_restored" => phrase!("The saved copy of an earlier profile picture was damaged on this computer, so it could not be put back. Set it again on the new server."),
    KeptForOtherMove = "kept_for_other_move" => phrase!("The lock or block stays, because it guards followers-only posts that another move put on this account. Cancelling that move removes it."),
    KeptWithAdditions = "kept_with_additions" => phrase!("You had added to this, so it stays, with only what you added."),

    // Why an item failed.
    Unreadable = "unreadable" => phrase!("This record could not be understood. It is saved as it was received, unless it was too large."),
    NotRead = "not_read" => phrase!("The old server did not give all of your account. Retry reads on from there; Skip goes on without the rest."),
    DownloadFailed = "download_failed" => phrase!("A file could not be fetched from the old server just now. Retry later, or Skip to go on without the file."),
    ServerTrouble = "server_trouble" => phrase!("The new server kept having trouble with this. Try again later."),
    Refused = "refused" => phrase!("The new server refused this."),
    AccountNotFound = "account_not_found" => phrase!("The new server cannot find an account that you blocked or muted. It may be deleted, or its server may be down."),
    FollowNotFound = "follow_not_found" => phrase!("The new server cannot find this account. It may be deleted, or its server may be down or gone."),
    PostNotFound = "post_not_found" => phrase!("The new server cannot find a post that you bookmarked. It may be private or deleted, or its server may be down."),
    NeedsConsent = "needs_consent" => phrase!("This block would end a follow of your new account, which cannot be undone. Retry this group to block anyway, or Skip."),
    BackdatingOff = "backdating_off" => phrase!("The new server has switched off original dates, so Rehome stopped posting. Ask its admin to allow backdated posts, then retry."),
    WrongAudience = "wrong_audience" => phrase!("The new server gave the copy a wider audience than asked, so Rehome removed it at once."),
    WaitingForParent = "waiting_for_parent" => phrase!("It belongs with a post that has a problem. Retry or skip that one, and this follows."),
    WaitingForProtection = "waiting_for_protection" => phrase!("Followers-only posts wait until your blocks are in place, and the new account is locked if the old one was. See to those, then retry."),
    NarrowedSince = "narrowed_since" => phrase!("You made this post more private after it was copied, so more people can read the copy. Retry removes the copy, and makes a new one if it may still be published. Skip leaves it."),
    Missing = "missing" => phrase!("It was copied, but is not on the new server now. Retry copies it again."),
    Differs = "differs" => phrase!("The copy is not what was sent. Retry replaces it; Skip accepts it."),
    NotImported = "not_imported" => phrase!("It is not on the new account. If the import there is still running, wait and retry. Otherwise undo that import and run it again, or Skip."),
    ImportDiffers = "import_differs" => phrase!("The new server's copy is not the same as the original. Undo the import there and run it again, or Skip to accept it."),
    ImportExposed = "import_exposed" => phrase!("More people can read the new server's copy than the original. Delete it there now, or undo the import."),
    UploadRefused = "upload_refused" => phrase!("The new server refused a file that should be within its limits. Retry later or after asking its admin, or Skip to go on without the file."),
    ReplyNotLocated = "reply_not_located" => phrase!("The old server could not say just now whose post this answers. Retry later, or Skip to copy it without a link to theirs."),
    Mentioned = "mentioned" => phrase!("The new server made the copy mention somebody, who may have been notified, so Rehome removed it. Retry could notify them again; Skip leaves the post out."),
    CopyExposed = "copy_exposed" => phrase!("The new server gave the copy a wider audience, a mention or a wrong date, and Rehome could not remove it. Delete it there now, then retry or skip."),
    PostingStopped = "posting_stopped" => phrase!("Rehome stopped posting, because the new server gave another copy a wider audience or a mention. See to that post, then retry these."),
    Doubled = "doubled" => phrase!("This is on the new account more than once. Retry removes the extra copy; Skip leaves it."),
    PinMissing = "pin_missing" => phrase!("It is pinned on your old account, but its copy is not. Retry pins it; Skip leaves it."),
    Incomplete = "incomplete" => phrase!("The copy lacks a file, or a post that it continues or links to, and that is now at hand. Retry replaces the copy, which loses any favourites and replies that it has had. Skip leaves it."),
    DeletedSince = "deleted_since" => phrase!("The original has been deleted since it was copied, but the copy is still up. You can remove the copy, or keep it."),
    EarlierCopyExposed = "earlier_copy_exposed" => phrase!("The new account already had this post, but the original has since been deleted or is more private. This move did not make it, so delete it there and retry, or Skip to leave it."),
    Unlocked = "unlocked" => phrase!("Your old account approves each follower, but the new one does not, so anyone can follow it and read followers-only posts. Retry locks it; Skip leaves it open."),
    UndoFailed = "undo_failed" => phrase!("This could not be removed from the new server. Resume the cancellation to try again."),
}

/// A reason attached to one item.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, TS)]
pub struct Note {
    /// For programs, and for grouping.
    pub code: NoteCode,
    /// For people.
    pub message: String,
}

impl Note {
    /// The usual words for `code`, followed by what is particular to this item.
    pub fn with_detail(code: NoteCode, detail: impl std::fmt::Display) -> Self {
        Self { code, message: format!("{} ({detail})", code.message()) }
    }
}

impl From<NoteCode> for Note {
    fn from(code: NoteCode) -> Self {
        Self { code, message: code.message().to_owned() }
    }
}
