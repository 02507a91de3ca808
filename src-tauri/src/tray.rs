//! The tray icon: what Rehome is doing, Open and Quit.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use rehome_engine::Engine;
use rehome_engine::view::{Activity, Progress};
use tauri::menu::{MenuBuilder, MenuItem};
use tauri::tray::TrayIconBuilder;
use tauri::{AppHandle, Manager, Wry, async_runtime};

use crate::commands::blocking;
use crate::window;

const ID: &str = "rehome";
const IDLE: &str = "Nothing is running";
const REFRESH_EVERY: Duration = Duration::from_secs(2);

/// Adds the icon, where the system allows it. Rehome works without one.
pub fn install(app: &AppHandle) {
    // On Linux the AppIndicator library is loaded on first use, and its absence is a panic.
    match catch_unwind(AssertUnwindSafe(|| build(app))) {
        Ok(Ok(status_line)) => drop(async_runtime::spawn(keep_current(app.clone(), status_line))),
        Ok(Err(error)) => tracing::warn!(%error, "there is no tray icon"),
        Err(_) => tracing::warn!("there is no tray icon, for want of the AppIndicator library"),
    }
}

/// Whether the person can see the icon at this moment.
pub fn is_shown(app: &AppHandle) -> bool {
    app.tray_by_id(ID).is_some() && desktop_has_tray()
}

/// Creating an icon succeeds even where nothing shows it, as on plain GNOME. A desktop that shows
/// them runs a watcher: <https://www.freedesktop.org/wiki/Specifications/StatusNotifierItem/>.
#[cfg(target_os = "linux")]
fn desktop_has_tray() -> bool {
    let ask = || -> zbus::Result<bool> {
        let bus = zbus::blocking::Connection::session()?;
        Ok(zbus::blocking::fdo::DBusProxy::new(&bus)?.name_has_owner("org.kde.StatusNotifierWatcher".try_into()?)?)
    };
    ask().unwrap_or(false)
}

#[cfg(not(target_os = "linux"))]
fn desktop_has_tray() -> bool {
    true
}

/// Returns the menu's first line, which holds the status.
fn build(app: &AppHandle) -> tauri::Result<MenuItem<Wry>> {
    let status_line = MenuItem::new(app, IDLE, false, None::<&str>)?;
    let menu = MenuBuilder::new(app).item(&status_line).separator();
    let menu = menu.text("open", "Open Rehome").text("quit", "Quit Rehome").build()?;
    TrayIconBuilder::with_id(ID)
        .icon(tauri::include_image!("icons/128x128.png"))
        .tooltip("Rehome")
        .menu(&menu)
        .on_menu_event(|app, event| match event.id().as_ref() {
            "open" => window::reveal(app),
            "quit" => app.exit(0),
            _ => {}
        })
        .build(app)?;
    Ok(status_line)
}

async fn keep_current(app: AppHandle, status_line: MenuItem<Wry>) {
    let engine = app.state::<Engine>();
    let mut shown = IDLE.to_owned();
    loop {
        tokio::time::sleep(REFRESH_EVERY).await;
        let text = current_status(&engine).await.unwrap_or_else(|| IDLE.to_owned());
        if text != shown && status_line.set_text(&text).is_ok() {
            shown = text;
        }
    }
}

async fn current_status(engine: &Engine) -> Option<String> {
    if !engine.is_working() {
        return None;
    }
    let moves = blocking(engine, Engine::list).await.ok()?;
    moves.iter().find_map(|status| Some(describe(status.activity?, status.progress, status.wait.is_some())))
}

fn describe(activity: Activity, progress: Progress, waiting: bool) -> String {
    let doing = match activity {
        Activity::Reading => "Reading your old account",
        Activity::Copying => "Copying",
        Activity::Saving => "Saving pictures and videos",
        Activity::Following => "Following people",
        Activity::Verifying => "Checking the copies",
        Activity::Undoing => "Undoing the import",
    };
    let percent = progress.total.and_then(|total| (progress.done.min(total) * 100).checked_div(total));
    let amount = percent.map_or_else(|| "…".to_owned(), |percent| format!(": {percent}%"));
    format!("{doing}{amount}{}", if waiting { " (waiting for a server)" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_gives_a_percentage_only_when_the_total_is_known() {
        let progress = |done, total| Progress { done, total };
        assert_eq!(describe(Activity::Copying, progress(199, Some(200)), false), "Copying: 99%");
        assert_eq!(describe(Activity::Copying, progress(1, Some(4)), true), "Copying: 25% (waiting for a server)");
        assert_eq!(describe(Activity::Reading, progress(40, None), false), "Reading your old account…");
        assert_eq!(describe(Activity::Undoing, progress(0, Some(0)), false), "Undoing the import…");
    }
}
