//! How well a move uses the servers' limits and connections.

mod allowance;
mod idle;
mod latency;
mod real_server;
mod requests;
mod rig;

use std::process::ExitCode;

use rehome_bench::{Report, is_wanted};

#[tokio::main]
async fn main() -> anyhow::Result<ExitCode> {
    let mut report = Report::default();
    if let Some(scenario) = allowance::scenario_of_this_process() {
        allowance::measure(&mut report, scenario).await?;
        return Ok(report.exit_code());
    }
    let allowances_hold = !is_wanted("allowance") || allowance::run_each(&report)?;
    if is_wanted("requests") {
        requests::measure(&mut report).await?;
    }
    if is_wanted("latency") {
        latency::measure(&mut report).await?;
    }
    if is_wanted("idle") {
        idle::measure(&mut report).await?;
    }
    if is_wanted("real") {
        real_server::measure(&mut report).await?;
    }
    Ok(if allowances_hold { report.exit_code() } else { ExitCode::FAILURE })
}
