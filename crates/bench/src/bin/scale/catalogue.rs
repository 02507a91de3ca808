//! The time of `rehome new`, beside that of `jq` on the same outbox.

use anyhow::Result;
use rehome_bench::{Report, Target};

use crate::archive::Archive;
use crate::command::{Cost, Move, jq};
use crate::{Pair, median};

const ROUNDS: usize = 3;

struct Case {
    name: &'static str,
    has_destination: bool,
    is_zipped: bool,
}

const CASES: [Case; 3] = [
    Case { name: "as a backup", has_destination: false, is_zipped: false },
    Case { name: "and planning a move", has_destination: true, is_zipped: false },
    Case { name: "from a zip, and planning a move", has_destination: true, is_zipped: true },
];

pub async fn measure(archives: &Pair<Archive>, report: &mut Report) -> Result<()> {
    let [_, large] = archives;
    let (mut baseline, mut costs) = (Vec::new(), <[Pair<Vec<Cost>>; CASES.len()]>::default());
    // In turns, so that whatever else the computer does falls on all of them alike.
    for _ in 0..ROUNDS {
        baseline.push(jq(&large.outbox()).await?);
        for (case, costs) in CASES.iter().zip(&mut costs) {
            for (archive, costs) in archives.iter().zip(costs) {
                let subject = if case.has_destination { Move::to_gotosocial().await? } else { Move::backup()? };
                costs.push(subject.catalogue(&if case.is_zipped { archive.zip() } else { archive.folder() }).await?);
            }
        }
    }
    let seconds = |costs: &[Cost]| median(costs.iter().map(|cost| cost.seconds).collect());
    let shown = |costs: &[Cost]| {
        format!("{:.2} s ({:.2} s of CPU)", seconds(costs), median(costs.iter().map(|cost| cost.cpu_seconds).collect()))
    };
    let megabytes = large.outbox().metadata()?.len() / 1_000_000;
    for (Case { name, .. }, [small, large]) in CASES.iter().zip(&costs) {
        report.row(
            &format!("Cataloguing 100,000 posts {name}, over `jq`"),
            seconds(large) / seconds(&baseline),
            Target::AtMost(3.0),
            &format!("{}; `jq` {} for {megabytes} MB", shown(large), shown(&baseline)),
        );
        let from = format!("{}; {}", shown(large), shown(small));
        report.row("The same, over 10,000 posts", seconds(large) / seconds(small), Target::AtMost(12.0), &from);
    }
    Ok(())
}
