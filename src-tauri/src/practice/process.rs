//! The parent's hold on one practice servers' process.

use std::path::Path;

use serde::{Deserialize, Serialize};
use tauri::async_runtime::Receiver;
use tauri::{AppHandle, Manager};
use tauri_plugin_shell::ShellExt;
use tauri_plugin_shell::process::{CommandChild, CommandEvent};
use tokio::task::JoinHandle;

use super::SERVE_FLAG;
use crate::error::{Error, Result};

/// The addresses of the two accounts that a new practice move is between.
#[derive(Serialize, Deserialize)]
pub struct Accounts {
    pub old: String,
    pub new: String,
}

/// Dropping it closes the child's standard input, which ends the child.
pub struct Servers {
    pub accounts: Accounts,
    watcher: JoinHandle<()>,
    child: CommandChild,
}

impl Servers {
    /// Returns once the servers are listening.
    pub async fn start(app: &AppHandle, folder: &Path) -> Result<Self> {
        let program = tauri::process::current_binary(&app.env()).map_err(Error::practice)?;
        let command = app.shell().command(program).arg(SERVE_FLAG).arg(folder);
        let (mut events, child) = command.spawn().map_err(Error::practice)?;
        let accounts = read_accounts(&mut events).await?;
        // The plugin's channel is bounded, so it is drained for as long as the child lives.
        let watcher = tokio::spawn(async move {
            while events.recv().await.is_some() {}
            tracing::info!("the practice servers ended");
        });
        Ok(Self { accounts, watcher, child })
    }

    /// Returns once the process has ended, and writes to its folder no more.
    pub async fn stop(self) {
        // Either fails only if the process has ended already.
        let _ = self.child.kill();
        let _ = self.watcher.await;
    }

    pub fn is_alive(&self) -> bool {
        !self.watcher.is_finished()
    }
}

async fn read_accounts(events: &mut Receiver<CommandEvent>) -> Result<Accounts> {
    let mut complaint = String::new();
    while let Some(event) = events.recv().await {
        match event {
            CommandEvent::Stdout(line) => return serde_json::from_slice(&line).map_err(Error::practice),
            CommandEvent::Stderr(line) => complaint.push_str(&String::from_utf8_lossy(&line)),
            _ => {}
        }
    }
    Err(Error::practice(if complaint.is_empty() { "their process ended" } else { complaint.trim() }))
}
