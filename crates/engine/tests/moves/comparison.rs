//! Rehome believes the account, not the answer: at the end of the copy and of Cancel, at Confirm and before the Move.

use std::sync::atomic::Ordering;

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{MoveId, NoteCode};
use rehome_practice::{Alteration, Effect, Fault, Snapshot, Visibility};
use serde_json::{Value, json};

use crate::bench::*;
use crate::proxies::blip;

const POSTS: &str = "/api/v1/statuses";

/// Ten followers-only posts, copied from a locked account with a block to an open one.
async fn private_copies() -> (Bench, MoveId, Snapshot) {
    let bench = Bench::small().await;
    (1..=10).for_each(|day| drop(bench.old.add_post(private(day, &format!("For friends {day}")))));
    bench.old.set_locked(true);
    bench.new.set_locked(false);
    let (before, id) = (bench.new.snapshot(), bench.plan().await);
    bench.copy(&id).await;
    bench.new.keep_history();
    (bench, id, before)
}

fn expect_never_exposed(bench: &Bench) {
    for state in bench.new.history() {
        let has_private_posts = state.posts.iter().any(|post| post.visibility == Visibility::Private);
        assert!(!has_private_posts || (state.profile.locked && !state.blocks.is_empty()));
    }
}

#[tokio::test]
async fn cancel_takes_no_proxys_404_for_a_deletion() {
    let (bench, id, before) = private_copies().await;
    let struck = blip(&bench.new, ("DELETE", POSTS), 3, 404);
    assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
    assert_eq!((struck.load(Ordering::SeqCst), bench.new.snapshot()), (12, before));
    expect_never_exposed(&bench);
}

#[tokio::test]
async fn cancel_repeats_the_deletions_that_were_agreed_to_and_dropped() {
    let (bench, id, before) = private_copies().await;
    bench.new.inject(Fault::on("DELETE", POSTS, Effect::Dropped).skip(2).times(9));
    assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
    assert_eq!((bench.new.pending_faults(), bench.new.snapshot()), (vec![], before));
    expect_never_exposed(&bench);
}

#[tokio::test]
async fn cancel_fails_and_keeps_the_lock_while_the_server_only_says_that_it_deletes() {
    let (bench, id, before) = private_copies().await;
    let posts = bench.new.snapshot().posts;
    bench.new.inject(Fault::on("DELETE", POSTS, Effect::Dropped).times(10_000));
    let status = bench.run(&id, Task::Cancel).await;
    assert!(status.stage == Stage::Cancelling && status.halt.is_some());
    assert_eq!(status.collections.iter().find(|it| it.kind == rehome_model::Kind::Post).unwrap().counts.undone, 0);
    assert_eq!(bench.new.snapshot().posts.len(), posts.len());

    bench.new.clear_faults();
    assert_eq!((bench.run(&id, Task::Resume).await.stage, bench.new.snapshot()), (Stage::Cancelled, before));
    expect_never_exposed(&bench);
}

#[tokio::test]
async fn cancel_keeps_what_the_person_added_to_a_list_or_filter() {
    let bench = Bench::small().await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    bench.run(&id, Task::Confirm).await;
    bench.run(&id, Task::Follow).await;
    let first_id =
        async |path| as_owner(&bench.new, "GET", path, Value::Null).await[0]["id"].as_str().unwrap().to_owned();
    let (filter, list) = (first_id("/api/v2/filters").await, first_id("/api/v1/lists").await);
    as_owner(&bench.new, "POST", &format!("/api/v2/filters/{filter}/keywords"), json!({ "keyword": "mine" })).await;
    let friend = bench.new.snapshot().followers.remove(0);
    let account = account_id(&bench.new, friend.split('@').next().unwrap()).await;
    as_owner(&bench.new, "POST", &format!("/api/v1/accounts/{account}/follow"), Value::Null).await;
    as_owner(&bench.new, "POST", &format!("/api/v1/lists/{list}/accounts"), json!({ "account_ids": [account] })).await;

    assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
    let left = bench.new.snapshot();
    let keywords: Vec<_> = left.filters.iter().flat_map(|it| &it.keywords).map(|it| it.keyword.as_str()).collect();
    assert_eq!(keywords, ["mine"]);
    assert_eq!(left.lists.into_iter().map(|list| list.members).collect::<Vec<_>>(), [[friend]]);
}

#[tokio::test]
async fn confirm_removes_the_double_that_a_late_write_left() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    (1..=3).for_each(|day| drop(bench.old.add_post(dated(day, &format!("Post {day}")))));
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", POSTS, Effect::LateWrite { millis: 3000 }).skip(2));
    bench.copy(&id).await;
    until(|| bench.new.records().writes.iter().filter(|it| it.method == "POST" && it.path == POSTS).count() == 4).await;
    assert_eq!(bench.run(&id, Task::Confirm).await.stage, Stage::Confirmed);
    assert_eq!(sorted(bench.new.snapshot().posts.into_iter().map(|post| post.text)), ["Post 1", "Post 2", "Post 3"]);
}

/// Changes the new account behind Rehome's back, so that the comparison should give this cause.
async fn spoil(bench: &Bench, cause: NoteCode) {
    let now = bench.new.snapshot();
    let post = |wanted: fn(&rehome_practice::PostSnapshot) -> bool| now.posts.iter().find(|it| wanted(it)).unwrap();
    let of_friends = post(|it| it.text == "For friends 4");
    match cause {
        NoteCode::Missing => {
            let blocked = account_id(&bench.new, &now.blocks[0]).await;
            as_owner(&bench.new, "POST", &format!("/api/v1/accounts/{blocked}/unblock"), Value::Null).await;
        }
        NoteCode::Unlocked => bench.new.set_locked(false),
        NoteCode::PinMissing => {
            drop(as_owner(&bench.new, "POST", &format!("{POSTS}/{}/unpin", now.pins[0]), Value::Null).await)
        }
        NoteCode::Differs => bench.new.alter_post(&post(|it| !it.media.is_empty()).id, Alteration::EmptyFiles),
        NoteCode::WrongAudience => bench.new.alter_post(&of_friends.id, Alteration::Widen),
        NoteCode::Mentioned => bench.new.alter_post(&of_friends.id, Alteration::Mention),
        _ => drop(bench.new.add_post(private(4, "For friends 4"))),
    }
}

#[tokio::test]
async fn confirm_and_the_checklist_each_find_what_is_wrong_and_retry_puts_it_right() {
    use NoteCode::*;
    let cases = [Missing, Unlocked, PinMissing, Differs, WrongAudience, Mentioned, Doubled];
    for (number, cause) in cases.into_iter().enumerate() {
        let (bench, id, _) = private_copies().await;
        let whole = account(&bench.new);
        spoil(&bench, cause).await;
        if number % 2 == 0 {
            let status = bench.run(&id, Task::Confirm).await;
            assert_eq!(status.stage, Stage::Review, "{cause}");
            assert!(status.notices.iter().any(|it| it.code == NoticeCode::NotConfirmed));
        } else {
            let checks = bench.engine.checklist(&id).await.unwrap().checks;
            assert!(
                checks.iter().any(|it| (it.code, it.state) == (CheckCode::NoProblems, CheckState::Unmet)),
                "{cause}"
            );
        }
        assert_eq!(bench.causes(&id), [(cause, 1)]);

        bench.engine.retry(&id, Selection::All).await.unwrap();
        assert_eq!(bench.expect_success(&id).await.notices.len(), 0);
        assert_eq!(account(&bench.new), whole, "{cause}");
    }
}

#[tokio::test]
async fn a_problem_that_the_person_has_seen_does_not_stop_confirm() {
    let (bench, id, _) = private_copies().await;
    spoil(&bench, NoteCode::PinMissing).await;
    assert_eq!(bench.run(&id, Task::Confirm).await.stage, Stage::Review);
    assert_eq!(bench.run(&id, Task::Confirm).await.stage, Stage::Confirmed);
}

#[tokio::test]
async fn a_server_that_widens_or_mentions_gets_one_post_and_only_its_own_retry_goes_on() {
    for (how, cause) in [(Alteration::Widen, NoteCode::WrongAudience), (Alteration::Mention, NoteCode::Mentioned)] {
        let bench = Bench::between(mastodon(), gotosocial()).await;
        (1..=8).for_each(|day| drop(bench.old.add_post(private(day, &format!("For friends {day}")))));
        let id = bench.plan().await;
        bench.new.inject(Fault::on("POST", POSTS, Effect::Alter { how }).times(1000));
        bench.run(&id, Task::Copy).await;
        assert_eq!(bench.causes(&id), [(NoteCode::PostingStopped, 7), (cause, 1)]);

        bench.old.add_post(private(9, "One more"));
        bench.engine.retry(&id, Selection::Cause(NoteCode::ServerTrouble)).await.unwrap();
        finished(&bench.engine, &id).await;
        bench.run(&id, Task::Refresh).await;
        let sent = bench.new.records().requests.by_route[&format!("POST {POSTS}")];
        assert_eq!((sent, bench.new.snapshot().posts), (1, vec![]));

        bench.new.clear_faults();
        bench.engine.retry(&id, Selection::All).await.unwrap();
        bench.expect_success(&id).await;
        assert_eq!(bench.new.snapshot().posts.len(), 9);
    }
}

#[tokio::test]
async fn a_link_to_a_copy_that_was_replaced_is_found_and_mended() {
    let bench = Bench::small().await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let whole = account(&bench.new);
    // The pinned post is linked to. It comes back only after the posts that lead to it have had their turn.
    bench.new.delete_post(&bench.new.snapshot().pins[0]);
    bench.run(&id, Task::Verify).await;
    bench.new.inject(Fault::on("POST", "/api/v2/media", Effect::status(500)).times(3));
    for _ in 0..3 {
        bench.engine.retry(&id, Selection::All).await.unwrap();
        finished(&bench.engine, &id).await;
    }
    bench.expect_success(&id).await;
    let now = bench.new.snapshot();
    let linked = now.posts.iter().find(|post| post.id == now.pins[0]).unwrap();
    assert!(now.posts.iter().any(|post| post.html.contains(&linked.url)));
    assert_eq!(account(&bench.new), whole);
}
