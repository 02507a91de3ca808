//! The log file, `rehome.log` in the engine's home. The run before is kept beside it, since that
//! is the one that explains a crash.
//!
//! Only Rehome's own crates are heard. Other crates make no promise to keep tokens, sign-in links
//! and the text of posts out of their messages.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Mutex;

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

/// Starts logging. Rehome works as well without a log, so failure is only mentioned.
pub fn start(home: &Path) {
    match create_file(home) {
        Ok(file) => {
            let lines = tracing_subscriber::fmt::layer().with_ansi(false).with_writer(Mutex::new(file));
            let own_crates = Targets::new().with_target("rehome_", Level::INFO);
            if let Err(error) = tracing_subscriber::registry().with(lines).with(own_crates).try_init() {
                eprintln!("Rehome is running without a log: {error}");
            }
        }
        Err(error) => eprintln!("Rehome is running without a log: {error}"),
    }
}

fn create_file(home: &Path) -> io::Result<File> {
    fs::create_dir_all(home)?;
    let path = home.join("rehome.log");
    if path.exists() {
        fs::rename(&path, home.join("rehome.previous.log"))?;
    }
    File::create(path)
}
