//! Shows the work outside the window: in the tray, on the taskbar and by notification, and keeps
//! the computer awake for it. With no job running, nothing here polls.

mod awake;
mod glance;
mod news;
mod taskbar;

use std::time::Duration;

use jiff::Timestamp;
use rehome_engine::Engine;
use rehome_engine::view::MoveStatus;
use rehome_model::MoveId;
use tauri::{AppHandle, Manager};
use tauri_plugin_notification::NotificationExt;
use tokio::sync::broadcast::Receiver;
use tokio::sync::broadcast::error::RecvError;

use self::awake::Awake;
use self::glance::Glance;
use self::news::Newsroom;
use self::taskbar::Taskbar;
use crate::blocking::blocking;
use crate::{tray, window};

const REFRESH_EVERY: Duration = Duration::from_secs(2);

/// Runs until Rehome ends. `changes` must date from before the first job.
pub async fn keep_current(app: AppHandle, mut changes: Receiver<MoveId>) {
    let engine = app.state::<Engine>();
    let (mut shown, mut awake, mut newsroom) = (Glance::default(), Awake::default(), Newsroom::default());
    let (mut taskbar, mut changed) = (Taskbar::default(), None);
    loop {
        // Asked first, so that a job which ends during this round is told of before the window returns.
        let is_working = engine.is_working();
        if let Ok(moves) = blocking(&engine, Engine::list).await {
            let glance = Glance::at(&moves, Timestamp::now());
            awake.keep(glance.needs_awake);
            if glance != shown {
                show(&app, &mut taskbar, &glance).await;
                shown = glance;
            }
            notify(&app, &mut newsroom, &moves, changed.as_ref());
        }
        if !is_working {
            window::return_from_tray(&app);
        }
        changed = tokio::select! {
            change = changes.recv() => match change {
                Err(RecvError::Closed) => return,
                change => change.ok(),
            },
            () = tokio::time::sleep(REFRESH_EVERY), if is_working => None,
        };
    }
}

async fn show(app: &AppHandle, taskbar: &mut Taskbar, glance: &Glance) {
    if let Err(error) = tray::show_status(app, &glance.text()) {
        tracing::debug!(%error, "the tray could not show the progress");
    }
    if let Err(error) = taskbar.show(app, glance).await {
        tracing::debug!(%error, "the taskbar could not show the progress");
    }
}

fn notify(app: &AppHandle, newsroom: &mut Newsroom, moves: &[MoveStatus], changed: Option<&MoveId>) {
    for (title, body) in moves.iter().filter_map(|it| newsroom.news_of(it, changed == Some(&it.id))) {
        // Whoever is looking at the window sees the same news there.
        if !window::is_in_front(app)
            && let Err(error) = app.notification().builder().title(title).body(body).show()
        {
            tracing::warn!(%error, "a notification could not be shown");
        }
    }
}
