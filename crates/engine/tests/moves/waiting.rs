//! Moves that have to wait: for a rate limit, the network, a sign-in or the person.

use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, Task};
use rehome_model::{Pace, Role};
use rehome_practice::{Config, Effect, Fault, RateLimits};
use serde_json::json;

use crate::archives::{PUBLIC, write_archive};
use crate::bench::*;

#[tokio::test]
async fn the_rate_limit_is_never_overrun_and_each_wait_is_explained() {
    let rate_limits = RateLimits::Custom { limit: 40, window: Duration::from_secs(4) };
    let bench = Bench::to(Config { rate_limits, ..gotosocial() }).await;
    let id = bench.plan().await;
    bench.engine.start(&id, Task::Copy).await.unwrap();
    let mut reason = None;
    until(|| {
        reason = bench.engine.status(&id).unwrap().wait.map(|wait| wait.reason);
        reason.is_some() || !bench.engine.is_working()
    })
    .await;
    assert!(reason.unwrap().contains("allows 40 requests every"));
    bench.expect_success(&id).await;
    assert_eq!(bench.new.records().requests.rate_limited, 0);
}

#[tokio::test]
async fn the_persons_own_apps_are_left_15_percent_of_a_window_unless_the_pace_is_full() {
    for (pace, room) in [(Pace::Shared, 15), (Pace::Full, 0)] {
        let rate_limits = RateLimits::Custom { limit: 100, window: Duration::from_secs(3600) };
        let bench = Bench::to(Config { rate_limits, ..gotosocial() }).await;
        let id = bench.plan().await;
        bench.engine.set_pace(&id, pace).unwrap();
        let plan = bench.engine.plan(&id).unwrap();
        assert_eq!(plan.pace, pace);
        bench.engine.start(&id, Task::Copy).await.unwrap();
        until(|| bench.engine.status(&id).unwrap().wait.is_some()).await;
        bench.engine.pause(&id).await.unwrap();

        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        let mut answered = 0;
        while client.get(format!("{}/api/v1/instance", bench.new.url())).send().await.unwrap().status() != 429 {
            answered += 1;
        }
        // A few requests may have been waiting for a connection when the work was paused.
        assert!((room..room + 8).contains(&answered), "{pace}: {answered}");
    }
}

#[tokio::test]
async fn a_429_is_waited_out_with_or_without_headers() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    for (skip, retry_after, rate_limit_headers) in [(3, Some(1), false), (20, None, true), (40, None, false)] {
        bench.new.inject(
            Fault::on("POST", "/api/v1/statuses", Effect::Status { status: 429, retry_after, rate_limit_headers })
                .skip(skip),
        );
    }
    bench.copy(&id).await;
    assert_eq!(bench.new.pending_faults(), []);
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_lost_network_is_waited_out_and_fails_nothing() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.records().writes.len() > 30).await;
    bench.new.set_offline(true);
    bench.old.set_offline(true);
    until(|| bench.engine.status(&id).unwrap().wait.is_some_and(|wait| wait.reason.contains("cannot be reached")))
        .await;
    bench.old.set_offline(false);
    bench.new.set_offline(false);
    bench.expect_success(&id).await;
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_token_revoked_mid_run_pauses_the_move_until_sign_in() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.records().writes.len() > 30).await;
    bench.new.revoke_tokens();
    let status = finished(&bench.engine, &id).await;
    let halt = status.halt.unwrap();
    assert_eq!((halt.code, halt.role, status.counts.failed), (ErrorCode::SignInNeeded, Some(Role::Destination), 0));

    sign_in(&bench.engine, &bench.new, Role::Destination).await;
    bench.engine.start(&id, Task::Resume).await.unwrap();
    bench.expect_success(&id).await;
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn the_old_account_needs_signing_in_again_only_while_its_server_is_there() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.engine.sign_out(&bench.old.handle(), Role::Source).await.unwrap();
    assert_eq!(bench.run(&id, Task::Copy).await.halt.unwrap().role, Some(Role::Source));
    bench.old.set_offline(true);
    assert_eq!(bench.run(&id, Task::Resume).await.stage, Stage::Review);
}

#[tokio::test]
async fn a_lost_old_account_costs_only_the_links_from_replies() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.old.revoke_tokens();
    let refreshed = bench.run(&id, Task::Refresh).await;
    assert_eq!((refreshed.stage, refreshed.halt.unwrap().role), (Stage::Planned, Some(Role::Source)));
    bench.choose(&id, "reply_links", "no");
    bench.copy(&id).await;
    assert_eq!(bench.run(&id, Task::Refresh).await.stage, Stage::Review);
    bench.engine.confirm(&id).unwrap();
    assert_eq!(bench.engine.status(&id).unwrap().halt, None);
}

#[tokio::test]
async fn a_paused_move_stays_paused_across_a_restart_and_one_process_works_at_a_time() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::StallBefore { millis: 60_000 }));
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;
    let second = Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    assert_eq!(second.start(&id, Task::Resume).await.unwrap_err().problem().code, ErrorCode::Busy);

    bench.engine.pause(&id).await.unwrap();
    second.resume_all().await.unwrap();
    assert!(!second.is_working());
    second.start(&id, Task::Resume).await.unwrap();
    assert_eq!(finished(&second, &id).await.stage, Stage::Review);
}

/// An archive of short posts.
fn archive(bench: &Bench, posts: u32, with_picture: impl Fn(u32) -> bool) -> String {
    let folder = write_archive(bench);
    let note = |number: u32| {
        let files =
            with_picture(number).then(|| json!({ "url": "media_attachments/here.png", "mediaType": "image/png" }));
        let published = jiff::Timestamp::from_second(1_500_000_000 + i64::from(number)).unwrap();
        json!({ "id": format!("https://old.example/{number}"), "type": "Note", "to": [PUBLIC], "published": published, "content": format!("Post {number}"), "attachment": files })
    };
    bench.write("archive/outbox.json", json!({ "orderedItems": (0..posts).map(note).collect::<Vec<_>>() }).to_string());
    folder.display().to_string()
}

#[tokio::test]
async fn while_uploads_wait_text_posts_and_settings_go_on() {
    let bench = Bench::to(Config { rate_limits: RateLimits::Real, ..mastodon() }).await;
    // More than two allowances, in case the first ends just as the test runs.
    let from = [
        archive(&bench, 75, |number| number < 70),
        bench.write("mutes.csv", bench.old.snapshot().mutes.remove(0).account),
    ];
    let id = bench.plan_with(&from, FileAnswers::default()).await;
    bench.choose(&id, "posts", "all");
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.snapshot().posts.iter().filter(|post| post.media.is_empty()).count() == 5).await;
    until(|| bench.new.snapshot().mutes.len() == 1).await;
    assert!(bench.engine.status(&id).unwrap().wait.unwrap().reason.contains("30 uploads"));
    let numbers: Vec<u32> = (bench.new.snapshot().posts.iter().filter(|post| !post.media.is_empty()))
        .map(|post| post.text.split_whitespace().skip_while(|word| *word != "Post").nth(1).unwrap().parse().unwrap())
        .collect();
    assert!(numbers.is_sorted() && numbers.len() < 70, "{numbers:?}");
    assert_eq!(bench.new.records().requests.rate_limited, 0);
    bench.engine.pause(&id).await.unwrap();
}

#[tokio::test]
async fn files_are_downloaded_once_and_while_posts_wait() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    // The profile's pictures came with the reading.
    bench.old.clear_records();
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::StallAfter { millis: 600_000 }));
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| {
        bench.engine.status(&id).is_ok_and(|it| it.files.saved == it.files.total)
            && bench.new.pending_faults().is_empty()
    })
    .await;
    assert_eq!(bench.new.snapshot().posts.len(), 1);
    bench.engine.pause(&id).await.unwrap();
    bench.copy(&id).await;
    let downloads = bench.old.records().paths.iter().filter(|path| path.contains("/media_attachments/")).count();
    assert_eq!(downloads, bench.old.snapshot().posts.iter().map(|post| post.media.len()).sum::<usize>());
}

#[tokio::test]
async fn with_no_rate_limit_posts_are_read_back_once_and_while_later_ones_are_sent() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan_with(&[archive(&bench, 260, |_| false)], FileAnswers::default()).await;
    bench.new.clear_records();
    let verification = bench.copy(&id).await.verification.unwrap();
    assert_eq!(verification.matching, verification.checked);
    assert!(verification.checked >= 260);
    let paths = bench.new.records().paths;
    let last_sent = paths.iter().rposition(|path| path == "POST /api/v1/statuses").unwrap();
    let pages = |paths: &[String]| paths.iter().filter(|path| path.contains("/statuses?")).count();
    // One before any is sent, to know the person's own. The last is empty.
    assert_eq!((pages(&paths[..last_sent]), pages(&paths[last_sent..])), (2, 2), "{paths:?}");
    assert!(!paths.iter().any(|path| path.starts_with("GET /api/v1/statuses/")));
}
