//! Reading a slow source that takes a request for each record and each file.

use std::time::{Duration, Instant};

use anyhow::Result;
use rehome_bench::{Report, Target};
use rehome_practice::{Config, Dialect, Items, Portability, Seed, Server};

use crate::rig::Rig;

const LATENCY: Duration = Duration::from_millis(100);
const EXTRA_POSTS: usize = 2000;
/// The baseline repeats every fiftieth request, since they all take the same time.
const SAMPLE_EVERY: usize = 50;

pub async fn measure(report: &mut Report) -> Result<()> {
    let by_reference = Portability { items: Items::ByReference, ..Portability::default() };
    let sources = [
        ("Emissary", Config::new(Dialect::Emissary, Seed::LivedIn)),
        ("LOLA by reference", Config { portability: Some(by_reference), ..Config::new(Dialect::Lola, Seed::LivedIn) }),
    ];
    for (name, config) in sources {
        let server = Server::start(Config { extra_posts: EXTRA_POSTS, ..config }).await?;
        server.set_latency(LATENCY);
        let token = server.issue_token("activitypub_account_portability");
        let (rig, start) = (Rig::new(Some(token.clone()), None)?, Instant::now());
        rig.copy(&rig.plan(server.handle(), None).await?).await?;
        let seconds = start.elapsed().as_secs_f64();

        // A request that was made twice is no credit.
        let mut paths = server.records().paths;
        paths.sort();
        paths.dedup();
        let (client, start) = (reqwest::Client::builder().no_proxy().build()?, Instant::now());
        let sample: Vec<&str> =
            paths.iter().step_by(SAMPLE_EVERY).filter_map(|path| path.strip_prefix("GET ")).collect();
        for path in &sample {
            client.get(format!("{}{path}", server.url())).bearer_auth(&token).send().await?.bytes().await?;
        }
        let serial = start.elapsed().as_secs_f64() / sample.len() as f64 * paths.len() as f64;
        let from = format!("{} addresses in {seconds:.1} s; one at a time, {serial:.1} s", paths.len());
        report.row(&format!("{name} at 100 ms: times a serial fetch"), serial / seconds, Target::AtLeast(3.5), &from);
    }
    Ok(())
}
