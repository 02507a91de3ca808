//! The tray icon: what Rehome is doing, Open and Quit.

use std::panic::{AssertUnwindSafe, catch_unwind};

use tauri::menu::{MenuBuilder, MenuItem};
use tauri::tray::TrayIconBuilder;
use tauri::{AppHandle, Manager, Wry};

use crate::{window, words};

const ID: &str = "rehome";

/// The menu's first line.
struct StatusLine(MenuItem<Wry>);

/// Adds the icon, where the system allows it. Rehome works without one.
pub fn install(app: &AppHandle) {
    // On Linux the AppIndicator library is loaded on first use, and its absence is a panic.
    match catch_unwind(AssertUnwindSafe(|| build(app))) {
        Ok(Ok(status_line)) => drop(app.manage(status_line)),
        Ok(Err(error)) => tracing::warn!(%error, "there is no tray icon"),
        Err(_) => tracing::warn!("there is no tray icon, for want of the AppIndicator library"),
    }
}

/// Says what Rehome is doing, in the menu and the tooltip.
pub fn show_status(app: &AppHandle, text: &str) -> tauri::Result<()> {
    let (Some(status_line), Some(icon)) = (app.try_state::<StatusLine>(), app.tray_by_id(ID)) else { return Ok(()) };
    status_line.0.set_text(text)?;
    icon.set_tooltip(Some(text))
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

fn build(app: &AppHandle) -> tauri::Result<StatusLine> {
    let status_line = MenuItem::new(app, words::idle(), false, None::<&str>)?;
    let menu = MenuBuilder::new(app).item(&status_line).separator();
    let menu = menu.text("open", words::open()).text("quit", words::quit()).build()?;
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
    Ok(StatusLine(status_line))
}
