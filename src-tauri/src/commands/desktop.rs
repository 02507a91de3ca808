//! The desktop around the window. The interface is given these few uses of the plugins, and not
//! the plugins themselves.

use std::path::PathBuf;

use rehome_engine::Engine;
use rehome_engine::view::Problem;
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State, Window, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tauri_plugin_opener::OpenerExt;
use tokio::sync::oneshot;

use super::blocking;
use crate::error::Result;
use crate::notices::Notices;
use crate::{links, tray};

type Answer = Box<dyn FnOnce(Option<FilePath>) + Send>;

/// Waits for the system's file dialog, which `show` opens. Gives nothing if the person picks nothing.
pub async fn choose_path(
    window: &Window,
    title: &str,
    show: impl FnOnce(FileDialogBuilder<Wry>, Answer),
) -> Option<PathBuf> {
    let (sender, chosen) = oneshot::channel();
    show(window.dialog().file().set_parent(window).set_title(title), Box::new(move |path| drop(sender.send(path))));
    chosen.await.ok()??.into_path().ok()
}

#[tauri::command]
pub async fn pick_archive(window: Window, folder: bool) -> Option<PathBuf> {
    choose_path(&window, "Choose your Mastodon archive", |dialog, answer| {
        if folder {
            dialog.pick_folder(answer);
        } else {
            dialog.add_filter("Zip files", &["zip"]).pick_file(answer);
        }
    })
    .await
}

#[tauri::command]
pub async fn open_link(app: AppHandle, url: String) -> Result<()> {
    links::open_in_browser(&app, &url)
}

#[tauri::command]
pub async fn show_folder(app: AppHandle, id: MoveId) -> Result<()> {
    let status = blocking(&app.state::<Engine>(), move |engine| engine.status(&id)).await?;
    Ok(app.opener().open_path(status.folder, None::<&str>)?)
}

/// Does what the window's own close button does.
#[tauri::command]
pub fn close_window(window: Window) -> Result<()> {
    Ok(window.close()?)
}

/// Not `async`: asking the session bus blocks briefly, which an async runtime's thread may not.
#[tauri::command]
pub fn has_tray(app: AppHandle) -> bool {
    tray::is_shown(&app)
}

#[tauri::command]
pub fn take_notices(notices: State<'_, Notices>) -> Vec<Problem> {
    notices.take()
}
