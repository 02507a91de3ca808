//! Every file reaches the vault, whatever becomes of its post, and saving it changes no outcome.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome};
use rehome_practice::{Backdating, Config};

use crate::bench::*;

fn outcomes(bench: &Bench, id: &MoveId) -> Vec<(Outcome, Vec<NoteCode>)> {
    let posts = bench.items(id, Some(Kind::Post), None).into_iter();
    posts.map(|post| (post.outcome, post.notes.iter().map(|note| note.code).collect())).collect()
}

/// Empties every saved file, and has the checklist find that out.
async fn damage_files(bench: &Bench, id: &MoveId) {
    let folder = std::path::PathBuf::from(bench.engine.status(id).unwrap().folder).join("media");
    let mut paths = vec![folder];
    while let Some(path) = paths.pop() {
        match std::fs::read_dir(&path) {
            Ok(entries) => paths.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => std::fs::write(path, "").unwrap(),
        }
    }
    let checks = bench.engine.checklist(id).await.unwrap().checks;
    let media = checks.iter().find(|check| check.code == CheckCode::MediaSafe).unwrap();
    assert_eq!(media.state, CheckState::Unmet);
}

/// Fetches the damaged files with the old server down, and then with it up.
async fn fetch_at_the_second_try(bench: &Bench, id: &MoveId) -> MoveStatus {
    bench.old.set_offline(true);
    bench.run(id, Task::Copy).await;
    assert!(bench.causes(id).iter().any(|(cause, _)| *cause == NoteCode::DownloadFailed));
    bench.old.set_offline(false);
    bench.engine.retry(id, Selection::All).await.unwrap();
    bench.expect_success(id).await
}

#[tokio::test]
async fn the_files_of_skipped_posts_are_saved_and_the_posts_stay_skipped() {
    let bench = Bench::to(Config { backdating: Backdating::Off, ..gotosocial() }).await;
    let id = bench.plan().await;
    bench.choose(&id, "bookmarks", "no");
    bench.old.set_offline(true);
    bench.run(&id, Task::Copy).await;
    bench.old.set_offline(false);
    bench.engine.retry(&id, Selection::Cause(NoteCode::DownloadFailed)).await.unwrap();
    finished(&bench.engine, &id).await;
    while !bench.causes(&id).is_empty() {
        bench.engine.skip(&id, Selection::All).await.unwrap();
        finished(&bench.engine, &id).await;
    }
    let files = bench.engine.status(&id).unwrap().files;
    assert!(files.total > 10 && files.saved == files.total, "{files:?}");

    let skipped = outcomes(&bench, &id);
    bench.new.set_backdating(Backdating::On);
    damage_files(&bench, &id).await;
    let files = fetch_at_the_second_try(&bench, &id).await.files;
    assert_eq!((files.saved, outcomes(&bench, &id), bench.new.snapshot().posts), (files.total, skipped, vec![]));
}

#[tokio::test]
async fn fetching_a_copied_posts_file_again_leaves_its_outcome_as_it_was() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let copied = (outcomes(&bench, &id), account(&bench.new));
    damage_files(&bench, &id).await;
    fetch_at_the_second_try(&bench, &id).await;
    assert_eq!((outcomes(&bench, &id), account(&bench.new)), copied);

    bench.choose(&id, "posts", "none");
    damage_files(&bench, &id).await;
    bench.copy(&id).await;
    assert_eq!((outcomes(&bench, &id), account(&bench.new)), copied);
}
