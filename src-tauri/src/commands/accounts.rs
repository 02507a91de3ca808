//! Finding accounts and files, and signing in and out.

use rehome_engine::view::{AccountCard, FileAnswers, FilesCard, ReturnPath, SignIn, SignInId, SignInRequest, SignOut};
use rehome_engine::{Engine, Keep};
use rehome_model::Role;
use tauri::{AppHandle, Manager, State};

use crate::error::Result;
use crate::links::{self, PreferredReturn};
use crate::practice::Practice;
use crate::window;

#[tauri::command]
pub async fn inspect(engine: State<'_, Engine>, address: String, role: Role) -> Result<AccountCard> {
    Ok(engine.inspect(&address, role).await?)
}

#[tauri::command]
pub async fn inspect_files(engine: State<'_, Engine>, paths: Vec<String>, answers: FileAnswers) -> Result<FilesCard> {
    Ok(engine.inspect_files(paths, answers).await?)
}

#[tauri::command]
pub async fn begin_sign_in(app: AppHandle, request: SignInRequest, return_path: Option<ReturnPath>) -> Result<SignIn> {
    let return_path = return_path.unwrap_or(app.state::<PreferredReturn>().0);
    let sign_in = app.state::<Engine>().begin_sign_in(request, return_path).await?;
    // The sign-in can still succeed: the interface shows the link, to paste into a browser.
    if links::open_in_browser(&app, &sign_in.url).is_err() {
        tracing::warn!("the browser could not be opened for a sign-in");
    }
    Ok(sign_in)
}

#[tauri::command]
pub async fn finish_sign_in(app: AppHandle, id: SignInId) -> Result<AccountCard> {
    let account = app.state::<Engine>().finish_sign_in(id, Keep::InKeyring).await?;
    window::reveal(&app);
    Ok(account)
}

#[tauri::command]
pub fn abandon_sign_in(engine: State<'_, Engine>, id: SignInId) {
    engine.abandon_sign_in(id);
}

#[tauri::command]
pub async fn sign_out(engine: State<'_, Engine>, address: String, role: Role) -> Result<SignOut> {
    Ok(engine.sign_out(&address, role).await?)
}

#[tauri::command]
pub async fn begin_practice(practice: State<'_, Practice>) -> Result<[AccountCard; 2]> {
    practice.begin().await
}
