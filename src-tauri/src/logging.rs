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

const LOG: &str = "rehome.log";
const PREVIOUS_LOG: &str = "rehome.previous.log";
/// A move that met days of outage has a long log, and its end is what matters.
const MOST_LINES: usize = 5000;

/// The end of the last two runs' logs, with the person's home folder, which may name them, as `~`.
pub fn recent(home: &Path) -> String {
    let text = [PREVIOUS_LOG, LOG].map(|name| fs::read(home.join(name)).unwrap_or_default()).concat();
    let text = String::from_utf8_lossy(&text);
    let lines: Vec<&str> = text.split_inclusive('\n').collect();
    let end = lines[lines.len().saturating_sub(MOST_LINES)..].concat();
    match std::env::home_dir().filter(|folder| folder.parent().is_some()) {
        Some(folder) => end.replace(&*folder.to_string_lossy(), "~"),
        None => end,
    }
}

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
    let path = home.join(LOG);
    if path.exists() {
        fs::rename(&path, home.join(PREVIOUS_LOG))?;
    }
    File::create(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recent_log_is_the_end_of_both_runs() {
        let home = tempfile::tempdir().unwrap();
        assert_eq!(recent(home.path()), "");
        fs::write(home.path().join(PREVIOUS_LOG), format!("first\n{}", "earlier\n".repeat(MOST_LINES))).unwrap();
        fs::write(home.path().join(LOG), "last\n").unwrap();
        assert_eq!(recent(home.path()), format!("{}last\n", "earlier\n".repeat(MOST_LINES - 1)));
    }
}
