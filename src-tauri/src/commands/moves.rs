//! Creating and deleting a move, reading about it, and the decisions that need no server.

use rehome_engine::Engine;
use rehome_engine::view::{
    Deletion, ItemPage, ItemQuery, MoveStatus, NewMove, Plan, ProblemGroup, UnopenedMove, YearCounts,
};
use rehome_model::{Choices, MoveId, Pace};
use tauri::State;

use crate::blocking::blocking;
use crate::error::Result;
use crate::practice::Practice;

#[tauri::command]
pub async fn create_move(engine: State<'_, Engine>, practice: State<'_, Practice>, request: NewMove) -> Result<MoveId> {
    let is_practice = request.practice;
    let id = engine.create_move(request).await?;
    if is_practice {
        practice.adopt(&id).await?;
    }
    Ok(id)
}

#[tauri::command]
pub async fn list_moves(engine: State<'_, Engine>) -> Result<Vec<MoveStatus>> {
    blocking(&engine, Engine::list).await
}

#[tauri::command]
pub async fn unopened_moves(engine: State<'_, Engine>) -> Result<Vec<UnopenedMove>> {
    blocking(&engine, Engine::unopened_moves).await
}

#[tauri::command]
pub async fn status(engine: State<'_, Engine>, id: MoveId) -> Result<MoveStatus> {
    blocking(&engine, move |engine| engine.status(&id)).await
}

#[tauri::command]
pub async fn plan(engine: State<'_, Engine>, id: MoveId) -> Result<Plan> {
    blocking(&engine, move |engine| engine.plan(&id)).await
}

#[tauri::command]
pub async fn set_choices(engine: State<'_, Engine>, id: MoveId, choices: Choices) -> Result<Plan> {
    blocking(&engine, move |engine| engine.set_choices(&id, choices)).await
}

#[tauri::command]
pub async fn set_pace(engine: State<'_, Engine>, id: MoveId, pace: Pace) -> Result<Plan> {
    blocking(&engine, move |engine| engine.set_pace(&id, pace).and_then(|()| engine.plan(&id))).await
}

#[tauri::command]
pub async fn items(
    engine: State<'_, Engine>,
    practice: State<'_, Practice>,
    id: MoveId,
    query: ItemQuery,
) -> Result<ItemPage> {
    // Copies link to their server and take their pictures from it, but can be listed without it.
    if let Err(error) = practice.wake(&id).await {
        tracing::warn!(code = %error.problem().code, "a practice move is shown without its servers");
    }
    blocking(&engine, move |engine| engine.items(&id, &query)).await
}

#[tauri::command]
pub async fn problems(engine: State<'_, Engine>, id: MoveId) -> Result<Vec<ProblemGroup>> {
    blocking(&engine, move |engine| engine.problems(&id)).await
}

#[tauri::command]
pub async fn confirm(engine: State<'_, Engine>, id: MoveId) -> Result<()> {
    blocking(&engine, move |engine| engine.confirm(&id)).await
}

#[tauri::command]
pub async fn post_years(engine: State<'_, Engine>, id: MoveId) -> Result<Vec<YearCounts>> {
    blocking(&engine, move |engine| engine.post_years(&id)).await
}

#[tauri::command]
pub async fn delete_move(engine: State<'_, Engine>, practice: State<'_, Practice>, id: MoveId) -> Result<Deletion> {
    let deletion = engine.delete_move(&id).await?;
    // A sign-in to practice servers ends with them.
    Ok(if practice.discard(&id).await? { Deletion { sign_ins_left: Vec::new() } } else { deletion })
}
