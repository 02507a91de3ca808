//! Making old links lead to the copies.

use std::path::PathBuf;

use rehome_engine::Engine;
use rehome_engine::view::Forwarding;
use rehome_messages::phrase;
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State, Window};

use super::ready_for;
use crate::blocking::blocking;
use crate::dialogs::choose_place;
use crate::error::Result;
use crate::practice::Practice;

/// The files get a folder of their own, so that they are not lost among the person's downloads.
const FOLDER: &str = "rehome-forwarding";

#[tauri::command]
pub async fn forwarding(engine: State<'_, Engine>, id: MoveId) -> Result<Forwarding> {
    blocking(&engine, move |engine| engine.forwarding(&id)).await
}

#[tauri::command]
pub async fn save_forwarding(window: Window, id: MoveId) -> Result<Option<PathBuf>> {
    let place = choose_place(&window, phrase!("Choose where to save the forwarding files")).await?;
    let Some(folder) = place.map(|parent| parent.join(FOLDER)) else { return Ok(None) };
    blocking(&window.state::<Engine>(), move |engine| engine.export_forwarding(&id, &folder).map(|_| Some(folder)))
        .await
}

#[tauri::command]
pub async fn host_practice_forwarding(practice: State<'_, Practice>, id: MoveId) -> Result<String> {
    practice.host_forwarding(&id).await
}

#[tauri::command]
pub async fn set_oracle(app: AppHandle, id: MoveId, address: Option<String>) -> Result<()> {
    Ok(ready_for(&app, &id).await?.set_oracle(&id, address.as_deref()).await?)
}
