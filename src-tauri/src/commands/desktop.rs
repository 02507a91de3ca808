//! The desktop around the window. The interface is given these few uses of the plugins, and not
//! the plugins themselves.

use std::path::{Path, PathBuf};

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

/// Where a dialog for saving starts. Otherwise it opens in whichever folder Rehome was started from.
pub fn downloads(window: &Window) -> Result<PathBuf> {
    Ok(window.path().download_dir().or_else(|_| window.path().home_dir())?)
}

/// Asks where a file should go, and has the engine write it there. Gives nothing if the person picks nothing.
pub async fn save_file(
    window: &Window,
    title: &str,
    name: &str,
    write: impl FnOnce(&Engine, &Path) -> std::result::Result<(), rehome_engine::Error> + Send + 'static,
) -> Result<Option<PathBuf>> {
    let start = downloads(window)?;
    let chosen = choose_path(window, title, |dialog, answer| {
        dialog.set_directory(start).set_file_name(name).save_file(answer);
    });
    let Some(path) = chosen.await else { return Ok(None) };
    blocking(&window.state::<Engine>(), move |engine| write(engine, &path).map(|()| Some(path))).await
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
