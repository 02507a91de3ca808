//! Starting and stopping a move's background work.

use rehome_engine::view::Selection;
use rehome_engine::{Engine, Task};
use rehome_model::MoveId;
use tauri::{AppHandle, State};

use super::ready_for;
use crate::error::Result;

#[tauri::command]
pub async fn start(app: AppHandle, id: MoveId, task: Task) -> Result<()> {
    Ok(ready_for(&app, &id).await?.start(&id, task).await?)
}

#[tauri::command]
pub async fn retry(app: AppHandle, id: MoveId, selection: Selection) -> Result<()> {
    Ok(ready_for(&app, &id).await?.retry(&id, selection).await?)
}

#[tauri::command]
pub async fn skip(app: AppHandle, id: MoveId, selection: Selection) -> Result<()> {
    Ok(ready_for(&app, &id).await?.skip(&id, selection).await?)
}

#[tauri::command]
pub async fn pause(engine: State<'_, Engine>, id: MoveId) -> Result<()> {
    Ok(engine.pause(&id).await?)
}
