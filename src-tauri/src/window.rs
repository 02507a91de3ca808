//! The one window. It shows only Rehome's own pages, and it is hidden only while a move runs and
//! a tray icon offers the way back: Rehome never lingers where nobody can see it.

use rehome_engine::Engine;
use tauri::plugin::TauriPlugin;
use tauri::{AppHandle, Manager, WebviewWindow, WebviewWindowBuilder, Window, WindowEvent, Wry};
use tauri_plugin_window_state::StateFlags;
use url::Url;

use crate::error::Result;
use crate::tray;

const LABEL: &str = "main";

/// Creates the window that `tauri.conf.json` describes.
pub fn open(app: &AppHandle) -> Result<()> {
    for config in &app.config().app.windows {
        let dev_server = app.config().build.dev_url.clone();
        let allowed =
            move |url: &Url| is_bundled(url) || dev_server.as_ref().is_some_and(|it| it.origin() == url.origin());
        WebviewWindowBuilder::from_config(app, config)?.on_navigation(allowed).build()?;
    }
    Ok(())
}

/// Remembers the window's size and place. Not whether it was hidden: it always opens in view.
pub fn memory() -> TauriPlugin<Wry> {
    let remembered = StateFlags::SIZE | StateFlags::POSITION | StateFlags::MAXIMIZED;
    tauri_plugin_window_state::Builder::new().with_state_flags(remembered).build()
}

pub fn find(app: &AppHandle) -> Option<WebviewWindow> {
    app.get_webview_window(LABEL)
}

/// Whether the person is looking at the window.
pub fn is_in_front(app: &AppHandle) -> bool {
    find(app).is_some_and(|window| window.is_visible().unwrap_or(false) && window.is_focused().unwrap_or(false))
}

/// Brings the window to the front, from the tray or from behind the browser.
pub fn reveal(app: &AppHandle) {
    if let Some(window) = find(app) {
        note_failure(window.show().and_then(|()| window.unminimize()).and_then(|()| window.set_focus()));
    }
}

/// Shows a hidden window again, because its work has ended or needs the person.
pub fn return_from_tray(app: &AppHandle) {
    if let Some(window) = find(app)
        && !window.is_visible().unwrap_or(false)
    {
        note_failure(window.show());
    }
}

/// Turns closing into hiding while there is work to carry on. Otherwise closing ends Rehome.
pub fn on_event(window: &Window, event: &WindowEvent) {
    let WindowEvent::CloseRequested { api, .. } = event else { return };
    if window.state::<Engine>().is_working() && tray::is_shown(window.app_handle()) {
        api.prevent_close();
        note_failure(window.hide());
    }
}

/// Tauri serves the bundled pages from its own scheme, or on Windows from a reserved host.
fn is_bundled(url: &Url) -> bool {
    let own = if cfg!(windows) { ("http", Some("tauri.localhost")) } else { ("tauri", Some("localhost")) };
    (url.scheme(), url.host_str()) == own
}

fn note_failure(outcome: tauri::Result<()>) {
    if let Err(error) = outcome {
        tracing::warn!(%error, "the window could not be shown or hidden");
    }
}
