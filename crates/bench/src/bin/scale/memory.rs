//! The command's peak memory on a large account, and on a large file.

use anyhow::{Result, ensure};
use rehome_bench::{Report, Target, is_wanted};
use rehome_practice::Server;

use crate::Pair;
use crate::archive::Archive;
use crate::command::Move;

const STRETCH_SECONDS: u32 = 15;
const VIDEO_BYTES: u64 = 1 << 30;
const VIDEO_SECONDS: u32 = 300;

/// In MiB.
struct Peaks {
    cataloguing: f64,
    copying: f64,
    posts_copied: usize,
}

pub async fn measure([small, large]: &Pair<Archive>, report: &mut Report) -> Result<()> {
    let small = peaks(small).await?;
    let mut rows = |what: &str, mib: f64, baseline: f64, remark: &str| {
        report.row(&format!("MiB of memory, {what}"), mib, Target::AtMost(100.0), remark);
        let from = format!("{mib:.1} MiB; {baseline:.1} MiB");
        report.row("The same, over 10,000 posts", mib / baseline, Target::AtMost(1.5), &from);
    };
    if is_wanted("memory") {
        let large = peaks(large).await?;
        rows("cataloguing and planning 100,000 posts", large.cataloguing, small.cataloguing, "from a zip");
        let stretch = format!("the first {STRETCH_SECONDS} s, in which {} posts were copied", large.posts_copied);
        rows("copying from 100,000 posts", large.copying, small.copying, &stretch);
    }
    if is_wanted("video") {
        let (archive, subject) = (Archive::of_one_video(VIDEO_BYTES)?, Move::to_gotosocial().await?);
        let (cataloguing, copying) =
            (subject.catalogue(&archive.folder()).await?, subject.run_for(VIDEO_SECONDS).await?);
        let posts = subject.destination.iter().flat_map(|server| server.snapshot().posts);
        ensure!(posts.flat_map(|post| post.media).any(|file| file.mime == "video/mp4"), "the video did not arrive");
        let remark = format!("saved, uploaded and checked in {:.1} s", copying.seconds);
        rows("moving a 1 GiB video", cataloguing.mib.max(copying.mib), small.copying, &remark);
    }
    Ok(())
}

/// A zip takes more memory than a folder, for its directory.
async fn peaks(archive: &Archive) -> Result<Peaks> {
    let subject = Move::to_gotosocial().await?;
    let (cataloguing, copying) = (subject.catalogue(&archive.zip()).await?, subject.run_for(STRETCH_SECONDS).await?);
    let posts_copied = subject.destination.iter().map(Server::snapshot).map(|account| account.posts.len()).sum();
    ensure!(posts_copied > 0, "no post was copied in {STRETCH_SECONDS} s");
    Ok(Peaks { cataloguing: cataloguing.mib, copying: copying.mib, posts_copied })
}
