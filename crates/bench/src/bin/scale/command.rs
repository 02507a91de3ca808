//! Runs a program, and takes its time and memory.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Stdio;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rehome_practice::{Config, Dialect, Seed, Server};
use tempfile::{NamedTempFile, TempDir};
use tokio::process::Command;

/// The exit status of `timeout` when it has stopped its program.
const TIMED_OUT: i32 = 124;

#[derive(Debug, Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// On all cores together, the system's share included.
    pub cpu_seconds: f64,
    /// The peak of resident memory.
    pub mib: f64,
}

pub async fn missing_tool() -> Option<&'static str> {
    for tool in ["jq", "time", "timeout"] {
        if !Command::new(tool).arg("--version").output().await.is_ok_and(|output| output.status.success()) {
            return Some(tool);
        }
    }
    None
}

/// Parsing a file, and doing nothing with it.
pub async fn jq(file: &Path) -> Result<Cost> {
    cost_of(&["jq".as_ref(), "empty".as_ref(), file.as_ref()], None).await
}

/// A move in a home folder of its own, which goes when this is dropped.
pub struct Move {
    pub home: TempDir,
    pub destination: Option<Server>,
}

impl Move {
    pub fn backup() -> Result<Self> {
        Ok(Self { home: TempDir::new()?, destination: None })
    }

    /// To a new account on a practice GoToSocial that has no rate limit, and takes any video.
    pub async fn to_gotosocial() -> Result<Self> {
        let mut config = Config::new(Dialect::GoToSocial, Seed::Empty);
        config.limits.video_bytes = 1536 << 20;
        Ok(Self { home: TempDir::new()?, destination: Some(Server::start(config).await?) })
    }

    /// `rehome new`
    pub async fn catalogue(&self, from: &Path) -> Result<Cost> {
        let handle = self.destination.as_ref().map(Server::handle);
        let mut arguments = vec!["new".as_ref(), "--from".as_ref(), from.as_os_str()];
        arguments.extend(handle.iter().flat_map(|handle| [OsStr::new("--to"), handle.as_ref()]));
        self.rehome(&[], &arguments).await
    }

    /// `rehome run`, paused with Ctrl-C unless it has ended in this time.
    pub async fn run_for(&self, seconds: u32) -> Result<Cost> {
        self.rehome(&["timeout", "--foreground", "--signal=INT", &seconds.to_string()], &["run".as_ref()]).await
    }

    async fn rehome(&self, wrapper: &[&str], arguments: &[&OsStr]) -> Result<Cost> {
        let rehome = std::env::current_exe()?.with_file_name("rehome");
        let mut words: Vec<&OsStr> = wrapper.iter().map(OsStr::new).collect();
        words.extend([rehome.as_os_str(), "--home".as_ref(), self.home.path().as_ref()]);
        words.extend(arguments);
        cost_of(&words, self.destination.as_ref().map(|server| server.issue_token("read write"))).await
    }
}

/// A child's peak memory starts from that of its parent, so the small `time` stands between.
async fn cost_of(words: &[&OsStr], token: Option<String>) -> Result<Cost> {
    let figures = NamedTempFile::new()?;
    let mut command = Command::new("time");
    command.args(["--quiet", "--format=%U %S %M", "--output"]).arg(figures.path()).args(words);
    command.env("REHOME_DESTINATION_TOKEN", token.unwrap_or_default()).stdin(Stdio::null());
    let start = Instant::now();
    let output = command.output().await?;
    let seconds = start.elapsed().as_secs_f64();
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | TIMED_OUT)), "{words:?} ended with {}:\n{errors}", output.status);
    let figures = std::fs::read_to_string(figures.path())?;
    let figures: Vec<f64> = figures.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
    let [user, system, kib] = figures.try_into().ok().context("`time` did not give three figures")?;
    Ok(Cost { seconds, cpu_seconds: user + system, mib: kib / 1024.0 })
}
