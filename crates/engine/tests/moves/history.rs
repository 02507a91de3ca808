//! One account has one history, however many moves lead into it.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode};
use rehome_practice::{Effect, Fault};

use crate::bench::*;

#[tokio::test]
async fn two_moves_into_one_account_never_work_at_once() {
    let bench = Bench::small().await;
    let (first, second) = (bench.plan().await, bench.plan().await);
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::StallBefore { millis: 60_000 }).skip(1));
    bench.engine.start(&first, Task::Copy).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;
    let other_process = rehome_engine::Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    for engine in [&bench.engine, &other_process] {
        assert_eq!(engine.start(&second, Task::Copy).await.unwrap_err().problem().code, ErrorCode::Busy);
    }
    assert_eq!(bench.engine.status(&second).unwrap().stage, Stage::Planned);

    bench.engine.pause(&first).await.unwrap();
    bench.copy(&second).await;
    bench.copy(&first).await;
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_second_move_names_the_first_and_plans_only_what_is_new() {
    let bench = Bench::small().await;
    let first = bench.plan().await;
    let planned = bench.row(&first, Kind::Post);
    bench.copy(&first).await;
    bench.old.add_post(dated(1, "New since"));

    let second = bench.plan().await;
    let notices = bench.engine.plan(&second).unwrap().notices;
    assert!(notices.iter().any(|it| it.code == NoticeCode::EarlierMove && it.message.contains(first.as_str())));
    let row = bench.row(&second, Kind::Post);
    assert_eq!((row.copied + row.changed, row.present), (1, planned.copied + planned.changed));
}

#[tokio::test]
async fn what_a_second_move_found_there_is_missed_once_the_first_is_cancelled() {
    let bench = Bench::small().await;
    let first = bench.plan().await;
    bench.copy(&first).await;
    let (whole, second) = (account(&bench.new), bench.plan().await);
    let present = bench.copy(&second).await.counts.present;
    bench.run(&first, Task::Cancel).await;

    let checks = bench.engine.checklist(&second).await.unwrap().checks;
    assert!(checks.iter().any(|it| (it.code, it.state) == (CheckCode::NoProblems, CheckState::Unmet)));
    assert_eq!(bench.causes(&second).iter().map(|(_, count)| count).sum::<u64>(), present);
    assert_eq!(bench.causes(&second)[0].0, NoteCode::Missing);
    bench.engine.retry(&second, Selection::All).await.unwrap();
    bench.expect_success(&second).await;
    assert_eq!(account(&bench.new), whole);
}

#[tokio::test]
async fn cancel_leaves_the_lock_and_blocks_that_another_moves_posts_rely_on_until_those_are_gone() {
    let bench = Bench::small().await;
    bench.old.set_locked(true);
    bench.new.set_locked(false);
    let (before, first) = (bench.new.snapshot(), bench.plan().await);
    bench.copy(&first).await;
    let blocks = bench.new.snapshot().blocks;
    bench.old.add_post(private(1, "Just between us"));
    let second = bench.plan().await;
    bench.copy(&second).await;

    assert!(!bench.engine.status(&first).unwrap().cancel_unlocks);
    let status = bench.run(&first, Task::Cancel).await;
    assert!(status.stage == Stage::Cancelled && status.notices.iter().any(|it| it.code == NoticeCode::ProtectionKept));
    let left = bench.new.snapshot();
    assert_eq!((left.posts.len(), left.profile.locked, left.blocks), (1, true, blocks));

    bench.run(&second, Task::Cancel).await;
    assert_eq!(bench.new.snapshot(), before);
    assert_eq!(bench.engine.status(&first).unwrap().notices.len(), 0);
}
