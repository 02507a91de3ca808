//! Starting and stopping a move's background work.

use rehome_engine::view::Selection;
use rehome_engine::{Engine, Task};
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State};

use crate::error::Result;
use crate::practice::Practice;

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

/// The engine, once the servers of a practice move are there for it to talk to.
async fn ready_for<'a>(app: &'a AppHandle, id: &MoveId) -> Result<State<'a, Engine>> {
    app.state::<Practice>().wake_and_sign_in(id).await?;
    Ok(app.state())
}
