//! Whole moves against the practice servers' default rate limits.
//!
//! These take from half an hour to most of a day, so each runs in a process of its own under
//! libfaketime, which speeds up every clock and timer of both the engine and the server. The work
//! between the waits then looks as many times slower, which counts against Rehome.

use std::process::Command;

use anyhow::Result;
use jiff::Timestamp;
use rehome_bench::{Report, Target};
use rehome_model::PostSelection;
use rehome_practice::{Config, Dialect, RateLimits, RequestCounts, Seed, Server};

use crate::rig::Rig;

const CHOSEN: &str = "REHOME_BENCH_SCENARIO";

#[derive(Clone, Copy)]
pub struct Scenario {
    name: &'static str,
    dialect: Dialect,
    posts: u32,
    pictures: u32,
    speed: u32,
}

const SCENARIOS: [Scenario; 3] = [
    Scenario { name: "GoToSocial", dialect: Dialect::GoToSocial, posts: 2000, pictures: 200, speed: 30 },
    Scenario { name: "Mastodon, held by posts", dialect: Dialect::Mastodon, posts: 1000, pictures: 200, speed: 240 },
    Scenario { name: "Mastodon, held by uploads", dialect: Dialect::Mastodon, posts: 400, pictures: 320, speed: 240 },
];

pub fn scenario_of_this_process() -> Option<Scenario> {
    SCENARIOS.into_iter().find(|scenario| std::env::var(CHOSEN).is_ok_and(|name| name == scenario.name))
}

/// Returns whether every target was met.
pub fn run_each(report: &Report) -> Result<bool> {
    let mut all_hold = true;
    for Scenario { name, speed, .. } in SCENARIOS {
        let clock = format!("+0 x{speed}");
        match Command::new("faketime")
            .args(["-m", "-f", &clock])
            .arg(std::env::current_exe()?)
            .env(CHOSEN, name)
            .status()
        {
            Ok(status) => all_hold &= status.success(),
            Err(_) => report.not_measured(name, "faketime is not installed"),
        }
    }
    Ok(all_hold)
}

pub async fn measure(report: &mut Report, Scenario { name, dialect, posts, pictures, .. }: Scenario) -> Result<()> {
    let server = Server::start(Config { rate_limits: RateLimits::Real, ..Config::new(dialect, Seed::Empty) }).await?;
    let rig = Rig::new(None, Some(server.issue_token("read write")))?;
    let id = rig.plan(rig.archive(posts, pictures)?, Some(server.handle())).await?;
    let mut choices = rig.engine.plan(&id)?.choices;
    choices.posts = PostSelection::All;
    let estimate = rig.engine.set_choices(&id, choices)?.seconds as f64;
    let start = Timestamp::now();
    rig.copy(&id).await?;
    let seconds = Timestamp::now().duration_since(start).as_secs_f64();

    let requests = server.records().requests;
    // Rehome leaves 15% of a limit that it shares with the person's own apps. Mastodon's general one is for each app.
    let buckets: &[(usize, i64, i64)] = match dialect {
        Dialect::Mastodon => {
            &[(requests.total, 300, 300), (posts as usize, 255, 10_800), (pictures as usize, 25, 1800)]
        }
        _ => &[(requests.total - requests_for_files(&requests), 255, 300)],
    };
    // When the last window that is needed opens. Mastodon's go by the clock, so its first is partly gone.
    let least = buckets.iter().map(|&(count, limit, window)| {
        (count as i64 - 1) / limit * window - if dialect == Dialect::Mastodon { start.as_second() % window } else { 0 }
    });
    let least = least.max().unwrap_or_default() as f64;
    let from = format!(
        "{posts} posts and {pictures} files in {seconds:.0} s; its share of the limits allows no less than {least:.0} s"
    );
    report.row(&format!("{name}: allowance used, %"), 100.0 * least / seconds, Target::AtLeast(95.0), &from);
    report.row(
        &format!("{name}: answers of 429"),
        requests.rate_limited as f64,
        Target::AtMost(0.0),
        &format!("of {} requests", requests.total),
    );
    let error = 100.0 * (estimate - seconds).abs() / seconds;
    report.row(
        &format!("{name}: error of the plan's time, %"),
        error,
        Target::AtMost(10.0),
        &format!("it said {estimate:.0} s"),
    );
    Ok(())
}

/// GoToSocial counts these against a limit of their own.
fn requests_for_files(requests: &RequestCounts) -> usize {
    requests.by_route.iter().filter(|(route, _)| route.contains("/fileserver")).map(|(_, count)| count).sum()
}
