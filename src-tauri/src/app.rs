//! Puts the application together, and sees it from launch to exit.

use rehome_engine::{Config, Engine};
use rehome_messages::phrase;
use tauri::{AppHandle, Emitter, Manager, RunEvent, async_runtime};
use tauri_plugin_dialog::{DialogExt, MessageDialogKind};
use tokio::sync::broadcast::error::RecvError;

use crate::error::Result;
use crate::notices::Notices;
use crate::practice::Practice;
use crate::{commands, links, logging, notices, pictures, presence, tray, window};

/// Opens the window, and returns when the application ends.
pub fn run() -> Result<()> {
    rehome_messages::speak(&sys_locale::get_locale().unwrap_or_default(), rehome_messages::TRANSLATIONS);
    let mut context = tauri::generate_context!();
    if cfg!(debug_assertions) {
        // Otherwise a development build would hand over to an installed Rehome, as its second instance.
        context.config_mut().identifier.push_str(".dev");
    }

    let app = tauri::Builder::default()
        // First, so that a second launch passes its link on and ends before it touches anything.
        .plugin(tauri_plugin_single_instance::init(|app, _arguments, _folder| window::reveal(app)))
        .plugin(tauri_plugin_deep_link::init())
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_opener::Builder::new().open_js_links_on_click(false).build())
        .plugin(tauri_plugin_notification::init())
        .plugin(tauri_plugin_shell::init())
        .plugin(window::memory())
        .manage(Notices::default())
        .manage(commands::Exports::default())
        .register_asynchronous_uri_scheme_protocol(pictures::SCHEME, pictures::serve)
        .invoke_handler(commands::handler())
        .on_window_event(window::on_event)
        .setup(|app| {
            if let Err(error) = launch(app.handle()) {
                give_up(app.handle(), &error);
            }
            Ok(())
        })
        .build(context)?;

    app.run(|app, event| match event {
        RunEvent::Exit => {
            if let Some(engine) = app.try_state::<Engine>() {
                async_runtime::block_on(engine.shut_down());
            }
        }
        #[cfg(target_os = "macos")]
        RunEvent::Reopen { .. } => window::reveal(app),
        _ => {}
    });
    Ok(())
}

fn launch(app: &AppHandle) -> Result<()> {
    let engine = async_runtime::block_on(async { Engine::open(Config::new(None)?) })?;
    logging::start(engine.home());
    tracing::info!(version = env!("CARGO_PKG_VERSION"), "Rehome started");
    app.manage(engine.clone());
    app.manage(Practice::new(app.clone(), engine.clone()));

    links::listen(app);
    tray::install(app);
    window::open(app)?;
    async_runtime::spawn(relay_changes(app.clone()));
    async_runtime::spawn(presence::keep_current(app.clone(), engine.changes()));
    async_runtime::spawn(resume_moves(app.clone()));
    Ok(())
}

/// Says why Rehome cannot start. Whoever clicked its icon has no terminal to read.
fn give_up(app: &AppHandle, error: &crate::error::Error) {
    eprintln!("{error}");
    let dialog =
        app.dialog().message(error.to_string()).title(phrase!("Rehome cannot start")).kind(MessageDialogKind::Error);
    let app = app.clone();
    dialog.show(move |_| app.exit(1));
}

/// Continues the moves that were running when Rehome last stopped, and from then on watches for Moves.
async fn resume_moves(app: AppHandle) {
    if let Err(error) = app.state::<Practice>().wake_unfinished().await {
        notices::post(&app, error);
    }
    if let Err(error) = app.state::<Engine>().resume_all().await {
        notices::post(&app, error.into());
    }
    app.state::<Engine>().inner().clone().watch().await;
}

/// Tells the interface whenever a job starts or ends, or a Move is seen.
async fn relay_changes(app: AppHandle) {
    let mut changes = app.state::<Engine>().changes();
    // Having missed some changes is itself news of a change.
    while !matches!(changes.recv().await, Err(RecvError::Closed)) {
        if let Err(error) = app.emit("moves-changed", ()) {
            tracing::warn!(%error, "the window was not told of a change");
        }
    }
}
