//! The client document: the public file by which some servers recognise Rehome.

use std::path::PathBuf;

use rehome_engine::Engine;
use tauri::{Manager, State, Window};
use url::Url;

use super::blocking;
use super::desktop::choose_path;
use crate::error::Result;

#[tauri::command]
pub async fn client_document(engine: State<'_, Engine>) -> Result<Option<String>> {
    blocking(&engine, Engine::client_document).await
}

#[tauri::command]
pub async fn save_client_document(window: Window, address: String) -> Result<Option<PathBuf>> {
    let engine = window.state::<Engine>();
    // Nobody should choose a place only to be told that the address will not do.
    Engine::check_client_document_address(&address)?;
    // Otherwise the dialog opens in whichever folder Rehome was started from.
    let folder = window.path().download_dir().or_else(|_| window.path().home_dir())?;
    let chosen = choose_path(&window, "Save the sign-in file", |dialog, answer| {
        dialog.set_directory(folder).set_file_name(file_name(&address)).save_file(answer);
    });
    let Some(path) = chosen.await else { return Ok(None) };
    let to = path.clone();
    blocking(&engine, move |engine| engine.write_client_document(&address, &to)).await?;
    Ok(Some(path))
}

#[tauri::command]
pub async fn use_client_document(engine: State<'_, Engine>, address: Option<String>) -> Result<()> {
    Ok(engine.use_client_document(address.as_deref()).await?)
}

/// The name under which an upload of the file lands at its address.
fn file_name(address: &str) -> String {
    let last_segment = Url::parse(address).ok().and_then(|url| Some(url.path_segments()?.next_back()?.to_owned()));
    last_segment.filter(|name| !name.is_empty()).unwrap_or_else(|| "rehome.json".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_is_named_as_its_address_ends() {
        assert_eq!(file_name("https://ann.example/apps/client.json?v=2"), "client.json");
        assert_eq!(file_name("https://ann.example/apps/"), "rehome.json");
    }
}
