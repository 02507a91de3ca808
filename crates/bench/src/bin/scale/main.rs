//! Whether Rehome stays fast and small on a large account: `scale [catalogue] [memory] [video] [review]`.
//!
//! It runs the `rehome` that lies beside it, and needs `jq`, GNU `time` and `timeout`.

mod archive;
mod catalogue;
mod command;
mod memory;
mod outbox;
mod prose;
mod review;

use std::process::ExitCode;

use anyhow::Result;
use rehome_bench::{Report, is_wanted};

use crate::archive::Archive;

/// Something of the small archive, and the same of the large one.
type Pair<T> = [T; 2];

const POSTS: Pair<u64> = [10_000, 100_000];

#[tokio::main]
async fn main() -> Result<ExitCode> {
    let mut report = Report::default();
    if let Some(tool) = command::missing_tool().await {
        report.not_measured("Large accounts", &format!("`{tool}` is not installed"));
        return Ok(ExitCode::FAILURE);
    }
    let [small, large] = POSTS.map(Archive::generate);
    let archives = [small?, large?];
    if is_wanted("catalogue") {
        catalogue::measure(&archives, &mut report).await?;
    }
    if is_wanted("memory") || is_wanted("video") {
        memory::measure(&archives, &mut report).await?;
    }
    if is_wanted("review") {
        review::measure(&archives, &mut report).await?;
    }
    Ok(report.exit_code())
}

fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures.get(figures.len() / 2).copied().unwrap_or(f64::NAN)
}
