//! A copy into a real GoToSocial with no rate limit, against a loop that only sends the posts.
//!
//! It needs a server of one's own, and spare accounts on it, which it fills.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use futures_util::{TryStreamExt, stream};
use rehome_bench::{Report, Target};
use serde_json::{Value, json};

use crate::rig::{Rig, date_of, text_of};

const WHAT: &str = "3,000 posts into a real GoToSocial: % of a bare loop's rate";
const POSTS: u32 = 3000;

pub async fn measure(report: &mut Report) -> Result<()> {
    let (Ok(server), Ok(tokens)) = (std::env::var("REHOME_BENCH_SERVER"), std::env::var("REHOME_BENCH_TOKENS")) else {
        report.not_measured(WHAT, "REHOME_BENCH_SERVER and REHOME_BENCH_TOKENS are not set");
        return Ok(());
    };
    let tokens: Vec<&str> = tokens.split(',').collect();
    let [first, second, third, fourth] =
        tokens[..].try_into().ok().context("REHOME_BENCH_TOKENS must hold four tokens")?;
    // The server slows down as it fills, so each side goes once early and once late.
    let (early_rehome, early_bare) = (with_rehome(&server, first).await?, with_bare_loop(&server, second).await?);
    let (late_bare, late_rehome) = (with_bare_loop(&server, third).await?, with_rehome(&server, fourth).await?);
    let from = format!(
        "{early_rehome:.1} s and {late_rehome:.1} s, verification included; the loop {early_bare:.1} s and {late_bare:.1} s"
    );
    report.row(WHAT, 100.0 * (early_bare + late_bare) / (early_rehome + late_rehome), Target::AtLeast(85.0), &from);
    Ok(())
}

async fn with_rehome(server: &str, token: &str) -> Result<f64> {
    let rig = Rig::new(None, Some(token.to_owned()))?;
    let id = rig.plan(rig.archive(POSTS, 0)?, Some(server.to_owned())).await?;
    let start = Instant::now();
    let matching = rig.copy(&id).await?.verification.map(|it| it.matching);
    ensure!(matching == Some(POSTS.into()), "{matching:?} posts were copied; the account must be empty");
    Ok(start.elapsed().as_secs_f64())
}

/// The same posts over four connections, with no threads, no journal and no reading back.
async fn with_bare_loop(server: &str, token: &str) -> Result<f64> {
    // GoToSocial refuses a client that gives no name.
    let client = &reqwest::Client::builder().no_proxy().user_agent("rehome-bench").build()?;
    let start = Instant::now();
    let send = |number| async move {
        let post = json!({ "status": text_of(number), "content_type": "text/markdown", "visibility": "public", "scheduled_at": date_of(number)? });
        let request = client.post(format!("{server}/api/v1/statuses")).bearer_auth(token).json(&post);
        request.send().await?.error_for_status()?.json::<Value>().await?;
        anyhow::Ok(())
    };
    stream::iter((0..POSTS).rev().map(Ok)).try_for_each_concurrent(4, send).await?;
    Ok(start.elapsed().as_secs_f64())
}
