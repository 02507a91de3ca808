//! The system's dialogs for choosing files and folders.

use std::path::{Path, PathBuf};

use rehome_engine::Engine;
use tauri::{Manager, Window, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tokio::sync::oneshot;

use crate::blocking::blocking;
use crate::error::Result;

type Answer<T> = Box<dyn FnOnce(Option<T>) + Send>;

/// Waits for the system's file dialog, which `show` opens. Gives nothing if the person picks nothing.
pub async fn ask<T: Send + 'static>(
    window: &Window,
    title: &str,
    show: impl FnOnce(FileDialogBuilder<Wry>, Answer<T>),
) -> Option<T> {
    let (sender, chosen) = oneshot::channel();
    show(window.dialog().file().set_parent(window).set_title(title), Box::new(move |it| drop(sender.send(it))));
    chosen.await.ok()?
}

/// The same, for a dialog that gives one path.
async fn choose_path(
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

/// Asks in which folder an export should go.
pub async fn choose_place(window: &Window, title: &str) -> Result<Option<PathBuf>> {
    let start = downloads(window)?;
    Ok(choose_path(window, title, |dialog, answer| dialog.set_directory(start).pick_folder(answer)).await)
}
