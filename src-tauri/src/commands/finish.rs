//! The checklist, the Move, and the followers who come after it.

use rehome_engine::Engine;
use rehome_engine::view::{Checklist, FollowerReport};
use rehome_model::MoveId;
use tauri::{AppHandle, Manager, State};

use super::ready_for;
use crate::error::Result;
use crate::practice::Practice;

#[tauri::command]
pub async fn checklist(app: AppHandle, id: MoveId) -> Result<Checklist> {
    Ok(ready_for(&app, &id).await?.checklist(&id).await?)
}

#[tauri::command]
pub async fn set_alias(app: AppHandle, id: MoveId) -> Result<()> {
    Ok(ready_for(&app, &id).await?.set_alias(&id).await?)
}

#[tauri::command]
pub async fn begin_move(app: AppHandle, id: MoveId, despite_unknown: bool) -> Result<String> {
    Ok(ready_for(&app, &id).await?.begin_move(&id, despite_unknown).await?)
}

#[tauri::command]
pub async fn confirm_practice_move(practice: State<'_, Practice>, id: MoveId, page: String) -> Result<()> {
    practice.confirm_move(&id, &page).await
}

#[tauri::command]
pub async fn look_for_move(app: AppHandle, id: MoveId) -> Result<bool> {
    // The Move is public, so seeing it needs no sign-in.
    app.state::<Practice>().wake(&id).await?;
    Ok(app.state::<Engine>().look_for_move(&id).await?)
}

#[tauri::command]
pub async fn followers(app: AppHandle, id: MoveId) -> Result<FollowerReport> {
    Ok(ready_for(&app, &id).await?.followers(&id).await?)
}

#[tauri::command]
pub async fn accept_followers(app: AppHandle, id: MoveId) -> Result<u64> {
    Ok(ready_for(&app, &id).await?.accept_followers(&id).await?)
}
