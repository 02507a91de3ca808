//! Shows a running job on standard error: one line that is redrawn on a terminal, and an
//! occasional line in a log.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use rehome_engine::Engine;
use rehome_engine::view::{Activity, ErrorCode, MoveStatus};
use rehome_model::MoveId;

use crate::failure::{Failure, Result};
use crate::{output, text};

const REDRAW: Duration = Duration::from_millis(500);
const REDRAW_WHILE_WAITING: Duration = Duration::from_secs(5);
const LOG_EVERY: Duration = Duration::from_secs(15);
/// Erases the line, and keeps a long one from wrapping, which would defeat the erasing.
const REDRAW_START: &str = "\r\x1b[2K\x1b[?7l";
const REDRAW_END: &str = "\x1b[?7h";

/// Waits for the job on a move to end. Ctrl-C pauses it.
pub async fn follow(engine: &Engine, id: &MoveId) -> Result<MoveStatus> {
    let on_terminal = io::stderr().is_terminal();
    let redraw = |line: &str| drop(write!(io::stderr(), "{REDRAW_START}{}{REDRAW_END}", output::harmless(line)));
    let show = async {
        let mut logged = None;
        loop {
            let Ok(status) = engine.status(id) else { return std::future::pending().await };
            if let Some(activity) = status.activity {
                let news = (activity, status.wait.as_ref().map(|wait| wait.reason.clone()));
                if on_terminal {
                    redraw(&line(activity, &status));
                } else if logged
                    .as_ref()
                    .is_none_or(|(last, at): &(_, Instant)| *last != news || at.elapsed() > LOG_EVERY)
                {
                    output::note(&line(activity, &status));
                    logged = Some((news, Instant::now()));
                }
            }
            // Nothing changes during a wait, which may last hours.
            let wait =
                status.wait.and_then(|wait| Duration::try_from(wait.until.duration_since(Timestamp::now())).ok());
            tokio::time::sleep(wait.unwrap_or_default().clamp(REDRAW, REDRAW_WHILE_WAITING)).await;
        }
    };
    let ending = tokio::select! {
        status = engine.finished(id) => status.map_err(Failure::from),
        Ok(()) = tokio::signal::ctrl_c() => {
            engine.pause(id).await?;
            Err(Failure::new(ErrorCode::NotPossible, "Paused. Nothing is lost: run the same command again to continue."))
        }
        never = show => never,
    };
    if on_terminal {
        redraw("");
    }
    ending
}

fn line(activity: Activity, status: &MoveStatus) -> String {
    let doing = match activity {
        Activity::Reading => "Reading the old account",
        Activity::Copying => "Copying",
        Activity::Saving => "Saving files",
        Activity::Following => "Following",
        Activity::Verifying => "Checking the copies",
        Activity::Undoing => "Removing the copies",
    };
    let total = status.progress.total.map(|total| format!(" of {total}")).unwrap_or_default();
    let left = status.seconds_left.map(|seconds| format!(", {} left", text::duration(seconds))).unwrap_or_default();
    let wait = status.wait.as_ref().map(|wait| format!(". {}", text::wait(wait))).unwrap_or_default();
    format!("{doing}: {}{total}{left}{wait}", status.progress.done)
}
