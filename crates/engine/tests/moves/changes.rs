//! The person does not stand still during a move: they edit, delete, post and change their mind.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome};
use rehome_practice::{Config, Dialect, Effect, Fault, Limits, NewPost, Visibility};
use serde_json::{Value, json};

use crate::bench::*;

const PROFILE: &str = "/api/v1/accounts/update_credentials";

fn always_failing(method: &str, path: &str) -> Fault {
    Fault::on(method, path, Effect::status(500)).times(1000)
}

async fn set_own_avatar(bench: &Bench) {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(32, 32, image::Rgb([255, 0, 255])).write_to(&mut png, image::ImageFormat::Png).unwrap();
    let file = reqwest::multipart::Part::bytes(png.into_inner()).file_name("me.png").mime_str("image/png").unwrap();
    let request = reqwest::Client::builder().no_proxy().build().unwrap().patch(format!("{}{PROFILE}", bench.new.url()));
    let request = request
        .bearer_auth(bench.new.issue_token("write"))
        .multipart(reqwest::multipart::Form::new().part("avatar", file));
    request.send().await.unwrap().error_for_status().unwrap();
}

#[tokio::test]
async fn a_profile_filled_in_by_hand_after_failed_writes_survives_retry_and_cancel() {
    for retry_first in [false, true] {
        let bench = Bench::to(gotosocial()).await;
        let id = bench.plan().await;
        bench.choose(&id, "posts", "none");
        bench.new.inject(always_failing("PATCH", PROFILE));
        bench.run(&id, Task::Copy).await;
        bench.new.clear_faults();
        as_owner(&bench.new, "PATCH", PROFILE, json!({ "note": "My own words" })).await;
        set_own_avatar(&bench).await;
        let own = bench.new.snapshot().profile;

        if retry_first {
            bench.engine.retry(&id, Selection::All).await.unwrap();
            finished(&bench.engine, &id).await;
            let now = bench.new.snapshot().profile;
            assert!(now.note == own.note && now.avatar == own.avatar && now.header.is_some());
        }
        bench.run(&id, Task::Cancel).await;
        assert_eq!(bench.new.snapshot().profile, own);
    }
}

#[tokio::test]
async fn a_first_post_that_failed_and_was_pasted_in_by_hand_is_not_deleted() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    bench.old.add_post(dated(1, "Hello, I am new here"));
    let id = bench.plan().await;
    bench.new.inject(always_failing("POST", "/api/v1/statuses"));
    bench.run(&id, Task::Copy).await;
    bench.new.clear_faults();
    let own = bench.new.add_post("Hello, I am new here");
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot().posts, [own]);
}

#[tokio::test]
async fn a_post_left_out_after_a_first_try_is_not_published_whether_or_not_that_try_arrived() {
    for effect in [Effect::StallBefore { millis: 60_000 }, Effect::StallAfter { millis: 60_000 }] {
        let bench = Bench::between(mastodon(), gotosocial()).await;
        let post = bench.old.add_post(dated(1, "On second thoughts"));
        let id = bench.plan().await;
        bench.new.inject(Fault::on("POST", "/api/v1/statuses", effect));
        bench.engine.start(&id, Task::Copy).await.unwrap();
        until(|| bench.new.pending_faults().is_empty()).await;
        bench.engine.pause(&id).await.unwrap();
        bench.choose(&id, "leave_out", &post.uri);
        bench.copy(&id).await;
        assert_eq!(bench.new.snapshot().posts, []);
    }
}

#[tokio::test]
async fn a_post_deleted_at_the_source_is_saved_but_not_copied() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let regretted = bench.old.add_post(dated(1, "Regretted"));
    bench.old.add_post(dated(2, "Meant"));
    let id = bench.plan().await;
    as_owner(&bench.old, "DELETE", &format!("/api/v1/statuses/{}", regretted.id), Value::Null).await;
    // A listing that fails says nothing about what is gone.
    bench.old.inject(
        Fault::on(
            "GET",
            &format!("/api/v1/accounts/{}/statuses", bench.old.snapshot().profile.id),
            Effect::status(500),
        )
        .times(3),
    );
    bench.run(&id, Task::Refresh).await;
    assert_eq!(bench.items(&id, Some(Kind::Post), Some(Outcome::Pending)).len(), 2);

    bench.run(&id, Task::Refresh).await;
    bench.copy(&id).await;
    assert_eq!(bench.new.snapshot().posts.len(), 1);
    let kept = bench.items(&id, Some(Kind::Post), Some(Outcome::Kept)).remove(0);
    assert_eq!((kept.text.as_str(), kept.notes[0].code), ("Regretted", NoteCode::NoLongerThere));
}

#[tokio::test]
async fn locking_the_old_account_later_locks_the_new_one_before_its_next_private_post() {
    let bench = Bench::to(gotosocial()).await;
    as_owner(&bench.new, "PATCH", PROFILE, json!({ "locked": false })).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    assert!(!bench.new.snapshot().profile.locked);
    as_owner(&bench.old, "PATCH", PROFILE, json!({ "locked": true })).await;
    bench.old.add_post(NewPost { visibility: Visibility::Private, .."Just between us".into() });
    bench.run(&id, Task::Refresh).await;
    assert!(bench.new.snapshot().profile.locked);
}

#[tokio::test]
async fn two_moves_that_take_turns_make_one_whole_thread() {
    let limits = Limits { characters: 100, ..Limits::of(Dialect::GoToSocial) };
    let bench = Bench::between(mastodon(), Config { limits, ..gotosocial() }).await;
    bench.old.add_post(dated(2, &(0..40).map(|number| format!("word{number} ")).collect::<String>()));
    bench.old.add_post(dated(1, "Short"));
    let (first, second) = (bench.plan().await, bench.plan().await);
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::StallBefore { millis: 60_000 }).skip(1));
    bench.engine.start(&first, Task::Copy).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;
    bench.engine.pause(&first).await.unwrap();
    assert_eq!(bench.new.snapshot().posts.len(), 1);

    bench.copy(&second).await;
    let whole = bench.new.snapshot().posts;
    assert_eq!((whole.len(), whole.iter().filter(|post| post.parent.is_some()).count()), (4, 2));
    assert!(whole[3].text.ends_with("word39"));
    bench.copy(&first).await;
    assert_eq!(bench.new.snapshot().posts, whole);
}

#[tokio::test]
async fn filters_that_differ_only_in_where_they_apply_are_both_copied() {
    let bench = Bench::between(mastodon(), mastodon()).await;
    for context in ["home", "thread"] {
        let filter =
            json!({ "title": "Spoilers", "context": [context], "keywords_attributes": [{ "keyword": "finale" }] });
        as_owner(&bench.old, "POST", "/api/v2/filters", filter).await;
    }
    let id = bench.plan().await;
    bench.copy(&id).await;
    assert_eq!(
        (bench.items(&id, Some(Kind::Filter), Some(Outcome::Copied)).len(), bench.new.snapshot().filters.len()),
        (2, 2)
    );
}
