//! Reading back, and what the person can do about it.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome};
use rehome_practice::{NewPost, Visibility};
use serde_json::Value;

use crate::bench::*;

#[tokio::test]
async fn a_copy_that_has_vanished_is_found_out_and_retry_mends_its_thread() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let (whole, posts) = (account(&bench.new), bench.new.snapshot().posts);
    let parent = posts.iter().find_map(|post| post.parent.clone()).unwrap();
    as_owner(&bench.new, "DELETE", &format!("/api/v1/statuses/{parent}"), Value::Null).await;

    let verification = bench.run(&id, Task::Verify).await.verification.unwrap();
    assert!(verification.matching < verification.checked && bench.causes(&id).contains(&(NoteCode::Missing, 1)));
    // Each round puts one more post of the thread under its new parent.
    for _ in 0..10 {
        bench.engine.retry(&id, Selection::All).await.unwrap();
        finished(&bench.engine, &id).await;
    }
    bench.expect_success(&id).await;
    assert_eq!(account(&bench.new)["posts"], whole["posts"]);
}

#[tokio::test]
async fn a_skipped_problem_is_not_raised_again() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let filters = as_owner(&bench.new, "GET", "/api/v2/filters", Value::Null).await;
    as_owner(&bench.new, "DELETE", &format!("/api/v2/filters/{}", filters[0]["id"].as_str().unwrap()), Value::Null)
        .await;
    bench.run(&id, Task::Verify).await;
    assert_eq!(bench.causes(&id), [(NoteCode::Missing, 1)]);

    bench.engine.skip(&id, Selection::Cause(NoteCode::Missing)).await.unwrap();
    bench.engine.start(&id, Task::Refresh).await.unwrap();
    bench.expect_success(&id).await;
    assert_eq!(
        (bench.items(&id, Some(Kind::Filter), Some(Outcome::Kept)).len(), bench.new.snapshot().filters.len()),
        (1, 1)
    );
}

#[tokio::test]
async fn refresh_copies_only_what_is_new_and_threads_it() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    let before = bench.copy(&id).await.counts;
    let parent = bench.old.snapshot().posts.into_iter().find(|post| post.visibility == Visibility::Public).unwrap();
    bench.old.add_post(NewPost { parent: Some(parent.id), .."A late afterthought".into() });
    bench.old.add_post(NewPost { visibility: Visibility::Direct, .."A late secret".into() });
    bench.new.clear_records();

    bench.engine.start(&id, Task::Refresh).await.unwrap();
    let after = bench.expect_success(&id).await.counts;
    assert_eq!((after.total, after.copied, after.kept), (before.total + 2, before.copied + 1, before.kept + 1));
    let writes = bench.new.records().writes;
    assert_eq!(writes.len(), 1);
    assert!(writes[0].params["in_reply_to_id"].is_string());
}

#[tokio::test]
async fn an_old_server_that_has_died_does_not_keep_a_move_from_review() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    bench.old.set_offline(true);
    assert_eq!(bench.engine.start(&id, Task::Refresh).await.unwrap_err().problem().code, ErrorCode::Server);
    assert_eq!(bench.engine.status(&id).unwrap().stage, Stage::Review);

    bench.old.set_offline(false);
    bench.engine.start(&id, Task::Refresh).await.unwrap();
    bench.old.set_offline(true);
    until(|| bench.engine.status(&id).unwrap().wait.is_some()).await;
    bench.engine.pause(&id).await.unwrap();
    assert_eq!(bench.run(&id, Task::Resume).await.stage, Stage::Review);
}

#[tokio::test]
async fn a_second_move_of_the_same_account_finds_everything_present() {
    let bench = Bench::to(gotosocial()).await;
    let first = bench.copy(&bench.plan().await).await.counts;
    bench.new.clear_records();
    let second = bench.copy(&bench.plan().await).await.counts;
    assert_eq!((second.present, bench.new.records().writes), (first.copied + first.changed, Vec::new()));
}

#[tokio::test]
async fn the_review_shows_both_sides_with_their_pictures() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    let mut planned_files =
        bench.items(&id, Some(Kind::Post), None).into_iter().flat_map(|item| item.old.unwrap().files);
    assert!(
        bench.engine.picture(&id, &planned_files.find_map(|file| file.picture).unwrap()).await.unwrap().path.exists()
    );
    bench.copy(&id).await;
    let items = bench.items(&id, Some(Kind::Post), Some(Outcome::Copied));
    let item = items.iter().find(|item| item.new[0].files.len() == 1).unwrap();
    let (old, new) = (item.old.as_ref().unwrap(), &item.new[0]);
    assert_eq!((old.published, &old.files[0].description), (new.published, &new.files[0].description));
    for side in [old, new] {
        let picture = bench.engine.picture(&id, side.files[0].picture.as_ref().unwrap()).await.unwrap();
        assert!(picture.mime.starts_with("image/") && picture.path.starts_with(bench.home.path()));
    }
    for key in ["file-../vault.sqlite", "file-", "copy-1-9-9", "../lock"] {
        assert_eq!(bench.engine.picture(&id, key).await.unwrap_err().problem().code, ErrorCode::NotFound);
    }
    let search = ItemQuery {
        search: old.files[0].description.as_ref().map(|it| it.to_uppercase()),
        limit: 10,
        ..ItemQuery::default()
    };
    assert_eq!(bench.engine.items(&id, &search).unwrap().items[0].id, item.id);
}
