//! The desktop around the window. The interface is given these few uses of the plugins, and not
//! the plugins themselves.

use std::path::{Path, PathBuf};

use rehome_engine::Engine;
use rehome_engine::view::Problem;
use rehome_messages::phrase;
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State, Window, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tauri_plugin_opener::OpenerExt;
use tokio::sync::oneshot;

use super::blocking;
use crate::error::Result;
use crate::notices::Notices;
use crate::{links, logging, tray};

type Answer<T> = Box<dyn FnOnce(Option<T>) + Send>;

/// Waits for the system's file dialog, which `show` opens. Gives nothing if the person picks nothing.
async fn ask<T: Send + 'static>(
    window: &Window,
    title: &str,
    show: impl FnOnce(FileDialogBuilder<Wry>, Answer<T>),
) -> Option<T> {
    let (sender, chosen) = oneshot::channel();
    show(window.dialog().file().set_parent(window).set_title(title), Box::new(move |it| drop(sender.send(it))));
    chosen.await.ok()?
}

/// The same, for a dialog that gives one path.
pub async fn choose_path(
    window: &Window,
    title: &str,
    show: impl FnOnce(FileDialogBuilder<Wry>, Answer<FilePath>),
) -> Option<PathBuf> {
    ask(window, title, show).await?.into_path().ok()
}

/// Where a file dialog starts. Otherwise it opens in whichever folder Rehome was started from.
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

/// No filter hides any file: they are recognised by their content, and some have no extension.
#[tauri::command]
pub async fn pick_files(window: Window, folders: bool) -> Result<Vec<PathBuf>> {
    let start = downloads(&window)?;
    let title = if folders { phrase!("Choose the folders with your files") } else { phrase!("Choose your files") };
    let chosen = ask(&window, title, |dialog, answer| {
        let dialog = dialog.set_directory(start);
        if folders { dialog.pick_folders(answer) } else { dialog.pick_files(answer) }
    });
    Ok(chosen.await.into_iter().flatten().filter_map(|path| path.into_path().ok()).collect())
}

#[tauri::command]
pub async fn save_diagnostics(window: Window) -> Result<Option<PathBuf>> {
    save_file(&window, phrase!("Save diagnostics"), "rehome-diagnostics.txt", |engine, path| {
        engine.save_diagnostics(&logging::recent(engine.home()), path)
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
