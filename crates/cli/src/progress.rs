//! Shows a running job on standard error: a bar on a terminal, and an occasional line in a log.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use jiff::Timestamp;
use rehome_engine::Engine;
use rehome_engine::view::{Activity, ErrorCode, MoveStatus, Stage};
use rehome_model::MoveId;

use crate::failure::{Failure, Result};
use crate::{interrupt, output, text};

const REDRAW: Duration = Duration::from_millis(250);
const REDRAW_WHILE_WAITING: Duration = Duration::from_secs(5);
const LOG_EVERY: Duration = Duration::from_secs(15);
const WITH_TOTAL: &str = "{prefix:.bold} {wide_bar:.green/dim} {msg}";
const WITHOUT_TOTAL: &str = "{prefix:.bold} {spinner:.green} {msg}";

/// Waits for the job on a move to end. Ctrl-C pauses it.
pub async fn follow(engine: &Engine, id: &MoveId) -> Result<MoveStatus> {
    let show = async {
        let mut display = Display::new();
        while let Ok(status) = engine.status(id) {
            display.show(&status);
            // Nothing changes during a wait, which may last hours.
            let wait =
                status.wait.and_then(|wait| Duration::try_from(wait.until.duration_since(Timestamp::now())).ok());
            tokio::time::sleep(wait.unwrap_or_default().clamp(REDRAW, REDRAW_WHILE_WAITING)).await;
        }
        std::future::pending().await
    };
    tokio::select! {
        status = engine.finished(id) => Ok(status?),
        () = interrupt::pressed() => {
            engine.pause(id).await?;
            // Running `new` again would make a second move.
            let again = if engine.status(id)?.stage == Stage::Reading { "`rehome plan`" } else { "the same command again" };
            Err(Failure::new(ErrorCode::NotPossible, format!("Paused. Nothing is lost: run {again} to continue.")))
        }
        never = show => never,
    }
}

enum Display {
    /// It erases itself when dropped.
    Bar(ProgressBar),
    /// What was last written, and when.
    Log(Option<(Activity, Option<String>, Instant)>),
}

impl Display {
    fn new() -> Self {
        let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
        if bar.is_hidden() { Self::Log(None) } else { Self::Bar(bar) }
    }

    fn show(&mut self, status: &MoveStatus) {
        let Some(activity) = status.activity else { return };
        let wait = status.wait.as_ref().map(text::wait);
        match self {
            Self::Bar(bar) => {
                let template = if status.progress.total.is_some() { WITH_TOTAL } else { WITHOUT_TOTAL };
                if let Ok(style) = ProgressStyle::with_template(template) {
                    bar.set_style(style.progress_chars("━╸─"));
                }
                bar.update(|state| {
                    state.set_len(status.progress.total.unwrap_or_default());
                    state.set_pos(status.progress.done);
                });
                bar.set_prefix(doing(activity));
                let wait = wait.map(|wait| format!("\n{wait}")).unwrap_or_default();
                bar.set_message(output::harmless(&format!("{}{wait}", amount(status))));
            }
            Self::Log(last) => {
                let reason = status.wait.as_ref().map(|wait| wait.reason.clone());
                if last.as_ref().is_none_or(|it| (it.0, &it.1) != (activity, &reason) || it.2.elapsed() > LOG_EVERY) {
                    let wait = wait.map(|wait| format!(". {wait}")).unwrap_or_default();
                    output::note(&format!("{}: {}{wait}", doing(activity), amount(status)));
                    *last = Some((activity, reason, Instant::now()));
                }
            }
        }
    }
}

fn doing(activity: Activity) -> &'static str {
    match activity {
        Activity::Reading => "Reading the old account",
        Activity::Copying => "Copying",
        Activity::Saving => "Saving files",
        Activity::Following => "Following",
        Activity::Verifying => "Checking the copies",
        Activity::Undoing => "Removing the copies",
    }
}

fn amount(status: &MoveStatus) -> String {
    let total = status.progress.total.map(|total| format!(" of {total}")).unwrap_or_default();
    let left = status.seconds_left.map(|seconds| format!(", {} left", text::duration(seconds))).unwrap_or_default();
    format!("{}{total}{left}", status.progress.done)
}
