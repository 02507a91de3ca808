//! The rules of trust and the limits, tried on the real process under a cap on time and memory.
//!
//! Every address that is dialled here is a server that the test itself started on loopback. Which
//! other addresses may be dialled is tested without dialling, in `crates/fediverse/src/http/guard.rs`.

mod answers;
mod files;
mod mock;
mod records;
mod samples;
mod secrets;
mod terminal;

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;
use tokio::process::Command;

/// Room for one answer of the largest size, in a buffer that has just doubled.
const MEMORY_MIB: u64 = 256;
/// Only a guard against hanging.
const PATIENCE: Duration = Duration::from_secs(180);

/// Runs `rehome` in a scratch folder, where relative paths lead.
struct Capped {
    scratch: TempDir,
    memory_mib: u64,
    tokens: [String; 2],
    log: &'static str,
}

#[derive(Debug)]
struct Ran {
    /// None if a signal ended it, as happens when memory runs out.
    status: Option<i32>,
    /// Standard output, then standard error.
    printed: String,
}

impl Capped {
    fn new() -> Self {
        let tokens = ["old-token-4f9a", "new-token-7c2e"].map(str::to_owned);
        Self { scratch: TempDir::new().unwrap(), memory_mib: MEMORY_MIB, tokens, log: "off" }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    async fn run(&self, arguments: &str) -> Ran {
        // With no umask, only Rehome itself can be what keeps a file private.
        let caps = format!("ulimit -d {} && ulimit -c 0 && umask 0 && exec \"$@\"", self.memory_mib * 1024);
        let mut command = Command::new("sh");
        command.args(["-c", &caps, "sh", env!("CARGO_BIN_EXE_rehome"), "--home", "home"]).args(arguments.split(' '));
        command.current_dir(self.scratch.path()).stdin(Stdio::null()).kill_on_drop(true);
        command.env("REHOME_SOURCE_TOKEN", &self.tokens[0]).env("REHOME_DESTINATION_TOKEN", &self.tokens[1]);
        command.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", self.path("no-bus").display()));
        // Each thread's stack counts against the cap, which must not depend on the number of cores.
        command.env("TOKIO_WORKER_THREADS", "2").env("REHOME_LOG", self.log).env("NO_COLOR", "1");
        let output = tokio::time::timeout(PATIENCE, command.output()).await.unwrap().unwrap();
        Ran {
            status: output.status.code(),
            printed: String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
        }
    }

    /// What a command printed that ran to its end, with failed items or without.
    async fn done(&self, arguments: &str) -> String {
        let ran = self.run(arguments).await;
        assert!(matches!(ran.status, Some(0 | 3)), "{arguments}: {ran:?}");
        ran.printed
    }

    async fn assert_refused(&self, arguments: &str, words: &str) {
        let ran = self.run(arguments).await;
        assert!(ran.status == Some(1) && ran.printed.contains(words), "{arguments}: no \"{words}\" in {ran:?}");
    }

    async fn items(&self, kind: &str) -> Vec<Value> {
        let printed = self.done(&format!("--json items --kind {kind}")).await;
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The notes on each item of a kind that failed.
    async fn failures(&self, kind: &str) -> Vec<String> {
        let failed = self.items(kind).await.into_iter().filter(|item| item["outcome"] == "failed");
        failed.map(|item| item["notes"].to_string()).collect()
    }

    async fn assert_one_failed(&self, kind: &str, words: &str) {
        let failures = self.failures(kind).await;
        assert!(matches!(&failures[..], [notes] if notes.contains(words)), "{kind}: no \"{words}\" in {failures:?}");
    }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}
