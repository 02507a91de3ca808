//! What the interface can ask for. A command converts its input, calls the engine and returns;
//! `ui/src/backend.ts` is the other side of each.

mod accounts;
mod client_document;
mod desktop;
mod exports;
mod finish;
mod follow;
mod forwarding;
mod jobs;
mod moves;

use rehome_engine::Engine;
use rehome_model::MoveId;
use tauri::ipc::Invoke;
use tauri::{AppHandle, Manager, State};

pub use self::exports::Exports;
use crate::error::Result;
use crate::practice::Practice;

pub fn handler() -> impl Fn(Invoke) -> bool + Send + Sync + 'static {
    tauri::generate_handler![
        accounts::inspect,
        accounts::inspect_files,
        accounts::begin_sign_in,
        accounts::finish_sign_in,
        accounts::abandon_sign_in,
        accounts::sign_out,
        accounts::begin_practice,
        client_document::client_document,
        client_document::save_client_document,
        client_document::use_client_document,
        moves::create_move,
        moves::list_moves,
        moves::unopened_moves,
        moves::status,
        moves::plan,
        moves::set_choices,
        moves::set_pace,
        moves::items,
        moves::problems,
        moves::post_years,
        moves::confirm,
        moves::delete_move,
        jobs::start,
        jobs::pause,
        jobs::retry,
        jobs::skip,
        follow::follow_plan,
        follow::skip_following,
        follow::save_follows,
        finish::checklist,
        finish::set_alias,
        finish::begin_move,
        finish::confirm_practice_move,
        finish::look_for_move,
        finish::followers,
        finish::accept_followers,
        forwarding::forwarding,
        forwarding::save_forwarding,
        forwarding::host_practice_forwarding,
        forwarding::set_oracle,
        exports::save_archive,
        exports::save_site,
        exports::save_report,
        exports::site_plan,
        exports::link_site,
        exports::show_export,
        exports::open_site,
        desktop::pick_files,
        desktop::save_diagnostics,
        desktop::open_link,
        desktop::show_folder,
        desktop::close_window,
        desktop::has_tray,
        desktop::take_notices,
    ]
}

/// The engine, once the servers of a practice move are there for it to talk to.
async fn ready_for<'a>(app: &'a AppHandle, id: &MoveId) -> Result<State<'a, Engine>> {
    app.state::<Practice>().wake_and_sign_in(id).await?;
    Ok(app.state())
}
