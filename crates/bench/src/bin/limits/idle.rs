//! What the command costs while it waits for a rate limit.

use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rehome_bench::{Report, Target};
use rehome_practice::{Config, Dialect, RateLimits, Seed, Server};
use tokio::process::Command;

use crate::rig::Rig;

const WHAT: &str = "A waiting move of 10,000 posts: % of a core";
const WATCHED: Duration = Duration::from_secs(30);

pub async fn measure(report: &mut Report) -> Result<()> {
    if !cfg!(target_os = "linux") {
        report.not_measured(WHAT, "it is read from Linux's /proc");
        return Ok(());
    }
    let server =
        Server::start(Config { rate_limits: RateLimits::Real, ..Config::new(Dialect::GoToSocial, Seed::Empty) })
            .await?;
    let token = server.issue_token("read write");
    let rig = Rig::new(None, Some(token.clone()))?;
    rig.plan(rig.archive(10_000, 0)?, Some(server.handle())).await?;
    let mut command = Command::new(std::env::current_exe()?.with_file_name("rehome"));
    command.arg("--home").arg(rig.home.path()).arg("run").env("REHOME_DESTINATION_TOKEN", token);
    let mut running = command.stderr(Stdio::null()).kill_on_drop(true).spawn()?;
    while server.records().requests.total < 300 {
        ensure!(running.try_wait()?.is_none(), "the command ended early");
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
    tokio::time::sleep(Duration::from_secs(2)).await;
    let process = running.id().context("the command ended early")?;
    let before = processor_time(process)?;
    tokio::time::sleep(WATCHED).await;
    let used = processor_time(process)?.saturating_sub(before);
    report.row(
        WHAT,
        100.0 * used.div_duration_f64(WATCHED),
        Target::AtMost(1.0),
        &format!("{} ms in 30 s", used.as_millis()),
    );
    Ok(())
}

/// The fourteenth and fifteenth fields count hundredths of a second.
fn processor_time(process: u32) -> Result<Duration> {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat"))?;
    let ticks = stat.split(' ').skip(13).take(2).map(str::parse::<u64>).sum::<Result<u64, _>>()?;
    Ok(Duration::from_millis(10 * ticks))
}
