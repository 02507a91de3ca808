//! A post stays as private as it was, through later changes and through an export.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{NoteCode, Role};
use rehome_practice::{Config, Dialect, NewPost, Seed, Visibility};
use serde_json::{Value, json};

use crate::archives::PUBLIC;
use crate::bench::*;

const ACTOR: &str = "https://gone.example/users/lark";

/// An archive of one post, for this audience.
fn archive(bench: &Bench, to: &str) -> String {
    let actor = json!({ "id": ACTOR, "preferredUsername": "lark", "followers": format!("{ACTOR}/followers") });
    let note = json!({ "id": format!("{ACTOR}/1"), "type": "Note", "to": [to], "published": "2018-03-01T09:00:00Z", "content": "Hm" });
    bench.write("lark/actor.json", actor.to_string());
    bench.write("lark/outbox.json", json!({ "orderedItems": [{ "type": "Create", "object": note }] }).to_string());
    bench.home.path().join("lark").display().to_string()
}

#[tokio::test]
async fn a_post_made_more_private_after_it_was_copied_is_a_problem_that_retry_puts_right() {
    let narrowings = [(format!("{ACTOR}/followers"), vec![Visibility::Private]), (format!("{ACTOR}-2"), vec![])];
    for (audience, copies) in narrowings {
        let bench = Bench::to(gotosocial()).await;
        let id = bench.plan_with(&[archive(&bench, PUBLIC)], FileAnswers::default()).await;
        bench.copy(&id).await;
        archive(&bench, &audience);
        bench.run(&id, Task::Refresh).await;
        assert_eq!(bench.causes(&id), [(NoteCode::NarrowedSince, 1)]);
        bench.engine.retry(&id, Selection::All).await.unwrap();
        bench.expect_success(&id).await;
        assert_eq!(bench.new.snapshot().posts.iter().map(|post| post.visibility).collect::<Vec<_>>(), copies);
    }
}

#[tokio::test]
async fn a_block_that_has_gone_missing_holds_back_new_followers_only_posts() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let blocked = account_id(&bench.new, &bench.new.snapshot().blocks[0]).await;
    as_owner(&bench.new, "POST", &format!("/api/v1/accounts/{blocked}/unblock"), Value::Null).await;
    bench.run(&id, Task::Verify).await;
    bench.old.add_post(NewPost { visibility: Visibility::Private, ..dated(3, "For friends") });
    bench.run(&id, Task::Refresh).await;
    assert!(bench.causes(&id).contains(&(NoteCode::WaitingForProtection, 1)));
    assert!(bench.new.snapshot().posts.iter().all(|post| !post.text.contains("For friends")));
}

#[tokio::test]
async fn an_exported_archive_keeps_the_lock_that_its_followers_only_posts_need() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    bench.old.set_locked(true);
    bench.run(&id, Task::Refresh).await;
    let folder = bench.home.path().join("exported");
    bench.engine.export_archive(&id, &folder).await.unwrap();

    let third = rehome_practice::Server::start(gotosocial()).await.unwrap();
    third.set_locked(false);
    sign_in(&bench.engine, &third, Role::Destination).await;
    let onward = bench.plan_from(&folder.display().to_string(), Some(&third)).await;
    bench.run(&onward, Task::Copy).await;
    let arrived = third.snapshot();
    assert!(arrived.profile.locked && arrived.posts.iter().any(|post| post.visibility == Visibility::Private));
}

#[tokio::test]
async fn the_plan_warns_of_followers_only_posts_that_would_reach_further() {
    let warnings = |plan: Plan| {
        let codes = plan.notices.into_iter().map(|it| it.code);
        Vec::from_iter(codes.filter(|it| matches!(it, NoticeCode::BlocksLeftBehind | NoticeCode::MutualsOnly)))
    };
    for (old, warning) in
        [(Dialect::Mastodon, NoticeCode::BlocksLeftBehind), (Dialect::GoToSocial, NoticeCode::MutualsOnly)]
    {
        let bench = Bench::between(Config::new(old, Seed::Small), gotosocial()).await;
        let id = bench.plan().await;
        assert_eq!(warnings(bench.engine.plan(&id).unwrap()), [warning]);
        assert_eq!(warnings(bench.choose(&id, "followers_only", "no")), []);
    }
}
