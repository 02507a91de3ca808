//! The time of the calls that the window makes, on a large move beside a small one.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rehome_bench::{Report, Target};
use rehome_engine::view::ItemQuery;
use rehome_engine::{Config, Engine, MemoryStore};
use rehome_model::{Kind, MoveId, Outcome, Visibility};

use crate::archive::Archive;
use crate::command::Move;
use crate::prose::{COMMON_WORD, JAPANESE_WORD, MIDDLING_WORD, RARE_WORD};
use crate::{Pair, median};

const ROUNDS: usize = 101;
/// As in the window.
const PAGE: u64 = 20;

struct Planned {
    engine: Engine,
    id: MoveId,
    _subject: Move,
}

pub async fn measure([small, large]: &Pair<Archive>, report: &mut Report) -> Result<()> {
    let moves = [planned(small).await?, planned(large).await?];
    let all = ItemQuery { limit: PAGE, ..ItemQuery::default() };
    let search = |words: &str| ItemQuery { search: Some(words.to_owned()), ..all.clone() };
    for (what, query) in [
        ("the first page", all.clone()),
        ("posts that are kept", ItemQuery { kind: Some(Kind::Post), outcome: Some(Outcome::Kept), ..all.clone() }),
        ("followers-only posts", ItemQuery { visibility: Some(Visibility::Followers), ..all.clone() }),
        ("a search for a word in five posts", search(RARE_WORD)),
        ("a search for a word in one post in a hundred", search(MIDDLING_WORD)),
        ("a search for the commonest word", search(COMMON_WORD)),
        ("a search for two common words", search("and with")),
        (
            "a search for the commonest word in pending items",
            ItemQuery { outcome: Some(Outcome::Pending), ..search(COMMON_WORD) },
        ),
        ("a search for a word of one letter", search("a")),
        ("a search for two Japanese characters", search(JAPANESE_WORD)),
    ] {
        compare(&format!("Review, {what}"), &moves, report, |Planned { engine, id, .. }| {
            let page = engine.items(id, &query)?;
            ensure!(!page.items.is_empty(), "{what} found nothing");
            Ok(format!("{}{} found", page.total, if page.or_more { " or more" } else { "" }))
        })?;
    }
    compare("The status", &moves, report, |it| Ok(format!("{} items", it.engine.status(&it.id)?.counts.total)))?;
    compare("The plan", &moves, report, |it| Ok(format!("{} previews", it.engine.plan(&it.id)?.previews.len())))
}

async fn planned(archive: &Archive) -> Result<Planned> {
    let subject = Move::to_gotosocial().await?;
    subject.catalogue(&archive.folder()).await?;
    let engine = Engine::open(Config::isolated(subject.home.path().to_owned(), Arc::new(MemoryStore::default())))?;
    Ok(Planned { id: engine.newest_move()?.context("no move was made")?, engine, _subject: subject })
}

/// `call` says what it was given.
fn compare(
    what: &str,
    moves: &Pair<Planned>,
    report: &mut Report,
    call: impl Fn(&Planned) -> Result<String>,
) -> Result<()> {
    let mut runs = Pair::<(Vec<f64>, String)>::default();
    for _ in 0..ROUNDS {
        for (subject, (times, answer)) in moves.iter().zip(&mut runs) {
            let start = Instant::now();
            *answer = call(subject)?;
            times.push(start.elapsed().as_secs_f64() * 1000.0);
        }
    }
    let [(small, small_answer), (large, large_answer)] = runs.map(|(times, answer)| (median(times), answer));
    let from = format!("{large:.2} ms ({large_answer}); {small:.2} ms ({small_answer})");
    report.row(&format!("{what}: 100,000 posts over 10,000"), large / small, Target::AtMost(2.0), &from);
    Ok(())
}
