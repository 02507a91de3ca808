//! What the shell says outside the window: in the tray, and in notifications.
//!
//! Others may see a notification, even on a locked screen, so none names an account or quotes a server.

use rehome_engine::view::{Activity, ErrorCode, Stage};

pub const IDLE: &str = "Nothing is running";
pub const OPEN: &str = "Open Rehome";
pub const QUIT: &str = "Quit Rehome";
pub const WHY_AWAKE: &str = "Moving your account";

/// A notification's title and body.
pub type News = (&'static str, &'static str);

pub const MOVED: News = ("Your account has moved", "Open Rehome to see your followers arrive.");

pub fn status(activity: Activity, percent: Option<u64>, waiting: bool) -> String {
    let doing = match activity {
        Activity::Reading => "Reading your old account",
        Activity::Copying => "Copying",
        Activity::Saving => "Saving pictures and videos",
        Activity::Following => "Following people",
        Activity::Verifying => "Checking the copies",
        Activity::Undoing => "Undoing the import",
    };
    let amount = percent.map_or_else(|| "…".to_owned(), |percent| format!(": {percent}%"));
    format!("{doing}{amount}{}", if waiting { " (waiting for a server)" } else { "" })
}

pub fn halted(cause: ErrorCode) -> News {
    match cause {
        ErrorCode::SignInNeeded => ("Please sign in again", "Nothing is lost. Rehome carries on once you have."),
        ErrorCode::YourTurn | ErrorCode::Question => ("Rehome needs you", "Open Rehome to see the next step."),
        _ => ("Your move has stopped", "Nothing is lost. Open Rehome to see why, and to carry on."),
    }
}

/// Nothing for a stage that still has work in it: the person paused, and knows.
pub fn reached(stage: Stage, is_backup: bool, has_problems: bool) -> Option<News> {
    let body = |otherwise| if has_problems { "Some things need a look. Open Rehome to see which." } else { otherwise };
    Some(match stage {
        Stage::Reading | Stage::Copying | Stage::Following | Stage::Cancelling => return None,
        Stage::Planned => ("Your plan is ready", "Nothing has been copied yet. Open Rehome to look it over."),
        Stage::Importing => halted(ErrorCode::YourTurn),
        Stage::Review | Stage::Confirmed if is_backup => ("Your backup is done", body("It is saved on this computer.")),
        Stage::Review | Stage::Confirmed => ("Copying is done", body("Open Rehome to look through the result.")),
        Stage::Followed => ("Following is done", body("Open Rehome for the last step.")),
        Stage::Cancelled => ("The import is undone", body("What Rehome added to your new account is gone.")),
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
