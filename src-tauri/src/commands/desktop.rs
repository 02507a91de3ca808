//! The desktop around the window. The interface is given these few uses of the plugins, and not
//! the plugins themselves.

use std::path::PathBuf;

use rehome_engine::Engine;
use rehome_engine::view::Problem;
use rehome_messages::phrase;
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State, Window};
use tauri_plugin_opener::OpenerExt;

use crate::blocking::blocking;
use crate::dialogs::{ask, downloads, save_file};
use crate::error::Result;
use crate::notices::Notices;
use crate::{links, logging, tray};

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
    let folder = blocking(&app.state::<Engine>(), move |engine| engine.folder_of(&id)).await?;
    Ok(app.opener().open_path(folder.to_string_lossy(), None::<&str>)?)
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
