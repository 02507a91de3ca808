//! The client document: the public file by which some servers recognise Rehome.

use std::path::PathBuf;

use rehome_engine::Engine;
use rehome_messages::phrase;
use tauri::{State, Window};
use url::Url;

use crate::blocking::blocking;
use crate::dialogs::save_file;
use crate::error::Result;

#[tauri::command]
pub async fn client_document(engine: State<'_, Engine>) -> Result<Option<String>> {
    blocking(&engine, Engine::client_document).await
}

#[tauri::command]
pub async fn save_client_document(window: Window, address: String) -> Result<Option<PathBuf>> {
    // Nobody should choose a place only to be told that the address will not do.
    Engine::check_client_document_address(&address)?;
    let name = file_name(&address);
    save_file(&window, phrase!("Save the sign-in file"), &name, move |engine, to| {
        engine.write_client_document(&address, to)
    })
    .await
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
