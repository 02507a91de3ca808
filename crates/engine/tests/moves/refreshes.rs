//! A second look at the old account is safe, however it ends.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{MoveId, NoteCode};
use rehome_practice::{Effect, Fault};

use crate::bench::*;

async fn copied_between_open_accounts() -> (Bench, MoveId) {
    let bench = Bench::small().await;
    bench.old.set_locked(false);
    bench.new.set_locked(false);
    let id = bench.plan().await;
    bench.copy(&id).await;
    (bench, id)
}

fn has_post(bench: &Bench, text: &str) -> bool {
    bench.new.snapshot().posts.iter().any(|post| post.text == text)
}

#[tokio::test]
async fn a_paused_refresh_is_unfinished_and_never_posts_without_the_lock() {
    for next in [Task::Resume, Task::Copy] {
        let (bench, id) = copied_between_open_accounts().await;
        bench.old.set_locked(true);
        bench.old.add_post(private(1, "Just between us"));
        bench.old.inject(Fault::on("GET", "/api/v1/bookmarks", Effect::StallBefore { millis: 60_000 }));
        bench.engine.start(&id, Task::Refresh).await.unwrap();
        until(|| bench.old.pending_faults().is_empty()).await;
        bench.engine.pause(&id).await.unwrap();
        assert!(bench.engine.status(&id).unwrap().refreshing);

        bench.new.keep_history();
        let status = bench.run(&id, next).await;
        assert!(!status.refreshing && bench.new.snapshot().profile.locked);
        let is_exposed = |state: &rehome_practice::Snapshot| {
            !state.profile.locked && state.posts.iter().any(|post| post.text == "Just between us")
        };
        assert!(!bench.new.history().iter().any(is_exposed));
        // Either the refresh was finished, or a problem says that it was not.
        assert_eq!(has_post(&bench, "Just between us"), status.counts.failed == 0, "{next:?}");
    }
}

#[tokio::test]
async fn an_old_account_that_became_locked_locks_the_new_one_with_no_new_post() {
    let (bench, id) = copied_between_open_accounts().await;
    bench.old.set_locked(true);
    bench.run(&id, Task::Refresh).await;
    assert!(bench.new.snapshot().profile.locked);
    bench.run(&id, Task::Cancel).await;
    assert!(!bench.new.snapshot().profile.locked);
}

#[tokio::test]
async fn the_copy_of_a_deleted_original_is_reported_and_removed_only_on_request() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let originals = [dated(1, "Regretted"), dated(2, "Tidied away")].map(|post| bench.old.add_post(post));
    bench.old.add_post(dated(3, "Stays"));
    let id = bench.plan().await;
    bench.copy(&id).await;
    originals.iter().for_each(|post| bench.old.delete_post(&post.id));
    bench.run(&id, Task::Refresh).await;
    bench.engine.retry(&id, Selection::All).await.unwrap();
    finished(&bench.engine, &id).await;
    assert_eq!((bench.causes(&id), bench.new.snapshot().posts.len()), (vec![(NoteCode::DeletedSince, 2)], 3));

    bench.engine.retry(&id, Selection::Item(bench.search(&id, "Regretted")[0].id)).await.unwrap();
    finished(&bench.engine, &id).await;
    bench.engine.skip(&id, Selection::Cause(NoteCode::DeletedSince)).await.unwrap();
    bench.run(&id, Task::Refresh).await;
    bench.expect_success(&id).await;
    assert_eq!(sorted(bench.new.snapshot().posts.into_iter().map(|post| post.text)), ["Stays", "Tidied away"]);

    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot().posts, []);
}

#[tokio::test]
async fn a_halted_refresh_that_cannot_be_resumed_leaves_a_problem() {
    let (bench, id) = copied_between_open_accounts().await;
    bench.old.add_post(dated(1, "New since"));
    bench.old.revoke_tokens();
    assert_eq!(bench.run(&id, Task::Refresh).await.halt.unwrap().code, ErrorCode::SignInNeeded);
    sign_in(&bench.engine, &bench.old, rehome_model::Role::Source).await;
    bench.old.set_offline(true);
    bench.run(&id, Task::Resume).await;
    assert_eq!(bench.causes(&id)[0].0, NoteCode::NotRead);

    bench.old.set_offline(false);
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    assert!(has_post(&bench, "New since"));
}
