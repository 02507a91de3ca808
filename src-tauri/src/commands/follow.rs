//! The second stage's plan, and the ways around it. Following itself is a job.

use std::path::PathBuf;

use rehome_engine::Engine;
use rehome_engine::view::FollowPlan;
use rehome_messages::phrase;
use rehome_model::MoveId;
use tauri::{State, Window};

use crate::blocking::blocking;
use crate::dialogs::save_file;
use crate::error::Result;

#[tauri::command]
pub async fn follow_plan(engine: State<'_, Engine>, id: MoveId) -> Result<FollowPlan> {
    blocking(&engine, move |engine| engine.follow_plan(&id)).await
}

#[tauri::command]
pub async fn skip_following(engine: State<'_, Engine>, id: MoveId) -> Result<()> {
    blocking(&engine, move |engine| engine.skip_following(&id)).await
}

#[tauri::command]
pub async fn save_follows(window: Window, id: MoveId) -> Result<Option<PathBuf>> {
    // Mastodon's import page goes by this name when it warns of a file of the wrong kind.
    let name = "following_accounts.csv";
    save_file(&window, phrase!("Save the list of people you follow"), name, move |engine, to| {
        engine.write_follows_csv(&id, to)
    })
    .await
}
