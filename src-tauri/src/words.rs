//! What the shell says outside the window: in the tray, and in notifications.
//!
//! Others may see a notification, even on a locked screen, so none names an account or quotes a server.

use rehome_engine::view::{Activity, ErrorCode, Stage};
use rehome_messages::{number, phrase, say};

pub fn idle() -> &'static str {
    phrase!("Nothing is running")
}

pub fn open() -> &'static str {
    phrase!("Open Rehome")
}

pub fn quit() -> &'static str {
    phrase!("Quit Rehome")
}

pub fn why_awake() -> &'static str {
    phrase!("Moving your account")
}

/// A notification's title and body.
pub type News = (&'static str, &'static str);

pub fn moved() -> News {
    (phrase!("Your account has moved"), phrase!("Open Rehome to see your followers arrive."))
}

pub fn status(activity: Activity, percent: Option<u64>, waiting: bool) -> String {
    let doing = match activity {
        Activity::Reading => phrase!("Reading your old account"),
        Activity::Copying => phrase!("Copying"),
        Activity::Saving => phrase!("Saving pictures and videos"),
        Activity::Following => phrase!("Following people"),
        Activity::Verifying => phrase!("Checking the copies"),
        Activity::Undoing => phrase!("Undoing the import"),
    };
    let status = match percent {
        Some(percent) => say!("{doing}: {percent}%", doing, percent = number(percent)),
        None => say!("{doing}…", doing),
    };
    if waiting { say!("{status} (waiting for a server)", status) } else { status }
}

pub fn halted(cause: ErrorCode) -> News {
    match cause {
        ErrorCode::SignInNeeded => {
            (phrase!("Please sign in again"), phrase!("Nothing is lost. Rehome carries on once you have."))
        }
        ErrorCode::YourTurn | ErrorCode::Question => {
            (phrase!("Rehome needs you"), phrase!("Open Rehome to see the next step."))
        }
        _ => (phrase!("Your move has stopped"), phrase!("Nothing is lost. Open Rehome to see why, and to carry on.")),
    }
}

/// Nothing for a stage that still has work in it: the person paused, and knows.
pub fn reached(stage: Stage, is_backup: bool, has_problems: bool) -> Option<News> {
    let body = |otherwise| {
        if has_problems { phrase!("Some things need a look. Open Rehome to see which.") } else { otherwise }
    };
    Some(match stage {
        Stage::Reading | Stage::Copying | Stage::Following | Stage::Cancelling => return None,
        Stage::Planned => {
            (phrase!("Your plan is ready"), phrase!("Nothing has been copied yet. Open Rehome to look it over."))
        }
        Stage::Importing => halted(ErrorCode::YourTurn),
        Stage::Review | Stage::Confirmed if is_backup => {
            (phrase!("Your backup is done"), body(phrase!("It is saved on this computer.")))
        }
        Stage::Review | Stage::Confirmed => {
            (phrase!("Copying is done"), body(phrase!("Open Rehome to look through the result.")))
        }
        Stage::Followed => (phrase!("Following is done"), body(phrase!("Open Rehome for the last step."))),
        Stage::Cancelled => {
            (phrase!("The import is undone"), body(phrase!("What Rehome added to your new account is gone.")))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_gives_a_percentage_only_when_there_is_one() {
        assert_eq!(status(Activity::Copying, Some(25), true), "Copying: 25% (waiting for a server)");
        assert_eq!(status(Activity::Reading, None, false), "Reading your old account…");
    }

    #[test]
    fn a_pause_is_no_news_and_problems_are_not_passed_over() {
        assert_eq!(reached(Stage::Copying, false, false), None);
        assert_eq!(reached(Stage::Review, true, false), Some(("Your backup is done", "It is saved on this computer.")));
        for stage in [Stage::Review, Stage::Followed, Stage::Cancelled] {
            assert!(reached(stage, false, true).unwrap().1.contains("need a look"));
        }
    }
}
