//! How many requests a post costs, from discovery to verification.

use anyhow::Result;
use rehome_bench::{Report, Target};
use rehome_model::PostSelection;
use rehome_practice::{Config, Dialect, Seed, Server};

use crate::rig::Rig;

const POSTS: u32 = 5000;
const PICTURES: u32 = 500;

pub async fn measure(report: &mut Report) -> Result<()> {
    for dialect in [Dialect::GoToSocial, Dialect::Mastodon] {
        let server = Server::start(Config::new(dialect, Seed::Empty)).await?;
        let rig = Rig::new(None, Some(server.issue_token("read write")))?;
        let id = rig.plan(rig.archive(POSTS, PICTURES)?, Some(server.handle())).await?;
        let mut choices = rig.engine.plan(&id)?.choices;
        choices.posts = PostSelection::All;
        rig.engine.set_choices(&id, choices)?;
        rig.copy(&id).await?;

        let requests = server.records().requests;
        let for_files: usize =
            requests.by_route.iter().filter(|(route, _)| route.contains("/media")).map(|(_, count)| count).sum();
        let per_post = (requests.total - for_files) as f64 / f64::from(POSTS);
        let from = format!("{} requests for {POSTS} posts, {for_files} of them for {PICTURES} files", requests.total);
        report.row(&format!("{dialect:?}: requests for a post"), per_post, Target::AtMost(1.03), &from);
    }
    Ok(())
}
