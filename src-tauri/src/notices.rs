//! Things to tell the person that answer no command, such as a stale sign-in link.
//!
//! They wait here until the interface collects them, because the link that causes one may be
//! what launched Rehome, before any page could listen.

use std::sync::{Mutex, PoisonError};

use rehome_engine::view::Problem;
use tauri::{AppHandle, Emitter, Manager};

use crate::error::Error;

#[derive(Default)]
pub struct Notices(Mutex<Vec<Problem>>);

impl Notices {
    /// Hands over every waiting notice, once.
    pub fn take(&self) -> Vec<Problem> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

pub fn post(app: &AppHandle, error: Error) {
    let problem = error.problem();
    tracing::info!(code = %problem.code, "showing a notice");
    app.state::<Notices>().0.lock().unwrap_or_else(PoisonError::into_inner).push(problem);
    if let Err(error) = app.emit("notice", ()) {
        tracing::warn!(%error, "the window was not told of a notice");
    }
}
