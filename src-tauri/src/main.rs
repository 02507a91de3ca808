//! Rehome's window: a thin shell over the engine.
//!
//! The shell owns what only a desktop has: the window, the tray, notifications, the link
//! scheme, the browser and the practice servers' process. Everything about a move is the engine's.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

mod app;
mod blocking;
mod commands;
mod dialogs;
mod error;
mod links;
mod logging;
mod notices;
mod pictures;
mod practice;
mod presence;
mod tray;
mod window;
mod words;

use std::process::ExitCode;

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    let outcome = match (arguments.next(), arguments.next()) {
        (Some(flag), Some(folder)) if flag == practice::SERVE_FLAG => practice::serve(folder.as_ref()),
        _ => app::run().map_err(Into::into),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
