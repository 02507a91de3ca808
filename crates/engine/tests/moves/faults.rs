//! Moves in which things go wrong. Nothing may be lost or doubled.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome, Role};
use rehome_practice::{Backdating, Config, Effect, Fault, NewPost, Visibility};
use serde_json::json;

use crate::bench::*;

const WRITES: [(&str, &str); 6] = [
    ("PATCH", "/api/v1/accounts/update_credentials"),
    ("POST", "/api/v1/accounts/"),
    ("POST", "/api/v2/media"),
    ("POST", "/api/v1/statuses"),
    ("POST", "/api/v1/statuses/"),
    ("POST", "/api/v2/filters"),
];

/// Stops the job each time that the server has carried out a write and not yet answered.
/// Returns how often that was.
pub async fn interrupt_at_every_write(bench: &Bench, id: &MoveId, task: Task) -> usize {
    bench.engine.start(id, task).await.unwrap();
    for interruptions in 0.. {
        let struck = bench.new.records().requests.faulted;
        // One write of each method is answered, so that a write that is simply repeated gets through.
        for method in ["POST", "PATCH", "DELETE"] {
            bench.new.inject(Fault::on(method, "/api/", Effect::StallAfter { millis: 60_000 }).skip(1).times(100));
        }
        until(|| bench.new.records().requests.faulted > struck || !bench.engine.is_working()).await;
        let ended_by_itself = !bench.engine.is_working();
        bench.engine.shut_down().await;
        bench.new.clear_faults();
        if ended_by_itself {
            return interruptions;
        }
        bench.engine.resume_all().await.unwrap();
    }
    unreachable!()
}

#[tokio::test]
async fn a_job_dropped_in_the_middle_of_its_writes_resumes_to_the_same_account() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    assert!(interrupt_at_every_write(&bench, &id, Task::Copy).await > 20);
    bench.expect_success(&id).await;
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn lost_cut_off_and_false_answers_give_the_same_account() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    let effects = [
        Effect::LostReply,
        Effect::ErrorAfterWrite,
        Effect::CutOff,
        Effect::Maintenance { status: 200 },
        Effect::status(502),
    ];
    for (method, path) in WRITES {
        for (index, effect) in effects.into_iter().enumerate() {
            bench.new.inject(Fault::on(method, path, effect).skip(2 * index));
        }
    }
    bench.new.inject(Fault::on("GET", "/api/v1/accounts/", Effect::CutOff).skip(5));
    bench.old.inject(Fault::on("GET", "/", Effect::CutOff).skip(3));
    bench.copy(&id).await;
    assert!(bench.new.records().requests.faulted >= 20);
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_pin_that_fails_for_a_while_is_made_in_the_second_round() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.choose(&id, "posts", "pinned");
    bench.choose(&id, "bookmarks", "no");
    // One fault for each try of the first pin, which goes alone.
    bench.new.inject(Fault::on("POST", "/api/v1/statuses/", Effect::status(502)).times(3));
    bench.copy(&id).await;
    assert_eq!(bench.new.snapshot().pins.len(), bench.old.snapshot().pins.len());
}

#[tokio::test]
async fn a_link_waits_for_the_post_that_it_leads_to() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let linked = bench.old.add_post(dated(1, "Troubled"));
    bench.old.add_post(dated(2, &format!("See {}", linked.url)));
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(502)).times(3));
    bench.copy(&id).await;
    let posts = bench.new.snapshot().posts;
    assert_eq!(posts[1].text, format!("See {}", posts[0].url));
}

#[tokio::test]
async fn a_lost_answer_on_mastodon_does_not_post_twice() {
    let bench = Bench::to(mastodon()).await;
    let id = bench.plan().await;
    bench.choose(&id, "bookmarks", "no");
    bench.choose(&id, "posts", "pinned");
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::ErrorAfterWrite));
    bench.new.inject(Fault::on("POST", "/api/v2/filters", Effect::LostReply));
    bench.copy(&id).await;
    let (old, new) = (bench.old.snapshot(), bench.new.snapshot());
    assert_eq!(new.posts.iter().filter(|post| post.text.contains("First posted")).count(), old.pins.len());
    assert_eq!(new.filters.len(), old.filters.len());
}

#[tokio::test]
async fn a_first_try_that_lands_after_the_second_is_removed_by_the_check() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let post = || dated(2, "Only once");
    bench.old.add_post(post());
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(504)));
    bench.copy(&id).await;
    bench.new.add_post(post());
    bench.run(&id, Task::Verify).await;
    assert_eq!(bench.new.snapshot().posts.len(), 1);
}

#[tokio::test]
async fn a_first_try_that_lands_late_goes_with_a_copy_that_is_taken_down() {
    let bench = Bench::between(mastodon(), Config { backdating: Backdating::Ignored, ..gotosocial() }).await;
    let post = || dated(2, "Only once");
    bench.old.add_post(post());
    let id = bench.plan().await;
    for effect in [Effect::status(504), Effect::StallAfter { millis: 1000 }] {
        bench.new.inject(Fault::on("POST", "/api/v1/statuses", effect));
    }
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| !bench.new.snapshot().posts.is_empty()).await;
    bench.new.add_post(post());
    finished(&bench.engine, &id).await;
    assert_eq!((bench.causes(&id), bench.new.snapshot().posts), (vec![(NoteCode::BackdatingOff, 1)], vec![]));
}

#[tokio::test]
async fn the_persons_own_new_post_is_never_taken_for_a_lost_copy() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    bench.old.add_post(dated(2, "First"));
    let id = bench.plan().await;
    bench.copy(&id).await;
    bench.old.add_post(dated(2, "Good morning"));
    let own = bench.new.add_post("Good morning");
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(502)));
    bench.engine.start(&id, Task::Refresh).await.unwrap();
    bench.expect_success(&id).await;
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot().posts, [own]);
}

#[tokio::test]
async fn identical_posts_of_one_date_each_get_their_own_copy() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    for _ in 0..3 {
        bench.old.add_post(dated(2, "Again"));
    }
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::LostReply).skip(1));
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(502)).skip(2));
    bench.copy(&id).await;
    assert_eq!(bench.new.snapshot().posts.len(), 3);
}

#[tokio::test]
async fn a_lost_post_on_mastodon_is_found_under_any_number_of_later_ones() {
    let bench = Bench::between(mastodon(), mastodon()).await;
    for number in 0..50 {
        bench.old.add_post(dated(2, &format!("Post {number}")));
    }
    let id = bench.plan().await;
    bench.choose(&id, "posts", "all");
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::ErrorAfterWrite).skip(1));
    let list = format!("/api/v1/accounts/{}/statuses", bench.new.snapshot().profile.id);
    bench.new.inject(Fault::on("GET", &list, Effect::status(500)).skip(1).times(2));
    bench.copy(&id).await;
    assert_eq!((bench.new.snapshot().posts.len(), bench.new.pending_faults()), (50, Vec::new()));
}

#[tokio::test]
async fn a_date_that_the_server_would_schedule_is_never_sent() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let created_at = Some(jiff::Timestamp::now() + jiff::SignedDuration::from_hours(2));
    bench.old.add_post(NewPost { created_at, .."From a fast clock".into() });
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.causes(&id), [(NoteCode::Refused, 1)]);
    assert!(bench.new.records().writes.iter().all(|write| !write.path.contains("statuses")));
}

#[tokio::test]
async fn with_backdating_switched_off_posting_stops_and_the_rest_goes_on() {
    for (backdating, seen_by_follower) in [(Backdating::Off, 0), (Backdating::Ignored, 1)] {
        let bench = Bench::to(Config { backdating, ..gotosocial() }).await;
        let id = bench.plan().await;
        // A lost answer must not hide that the date was ignored.
        bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::LostReply).times(seen_by_follower));
        bench.run(&id, Task::Copy).await;
        let (records, new) = (bench.new.records(), bench.new.snapshot());
        assert_eq!(records.writes.iter().filter(|write| write.path == "/api/v1/statuses").count(), 1);
        assert_eq!((new.posts.len(), records.deliveries.len(), new.filters.len()), (0, seen_by_follower, 2));
        assert_eq!(bench.causes(&id)[0].0, NoteCode::BackdatingOff);

        bench.new.set_backdating(Backdating::On);
        bench.engine.retry(&id, Selection::Cause(NoteCode::BackdatingOff)).await.unwrap();
        bench.expect_success(&id).await;
        assert_eq!(account(&bench.new), bench.unbroken_result().await);
    }
}

#[tokio::test]
async fn one_refused_post_holds_up_nothing_and_can_be_retried() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let parent = bench.old.add_post(dated(1, "Refused"));
    bench.old.add_post(NewPost { parent: Some(parent.id), ..dated(2, "Its reply") });
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(422)));
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.causes(&id), [(NoteCode::Refused, 1)]);
    assert_eq!(bench.items(&id, Some(Kind::Post), Some(Outcome::Changed))[0].notes[0].code, NoteCode::ParentNotCopied);

    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    assert_eq!(bench.new.snapshot().posts.len(), 2);
}

#[tokio::test]
async fn followers_only_posts_wait_for_blocks_that_were_refused_not_looked_up_or_not_read() {
    let cases = [
        (Role::Destination, Fault::on("POST", "/api/v1/accounts/", Effect::status(422)), NoteCode::Refused),
        (
            Role::Destination,
            Fault::on("GET", "/api/v2/search", Effect::status(500)).times(1000),
            NoteCode::ServerTrouble,
        ),
        (Role::Source, Fault::on("GET", "/api/v1/blocks", Effect::status(500)).times(3), NoteCode::NotRead),
    ];
    for (side, fault, cause) in cases {
        let bench = Bench::to(gotosocial()).await;
        if side == Role::Source { &bench.old } else { &bench.new }.inject(fault);
        let id = bench.plan().await;
        bench.run(&id, Task::Copy).await;
        let has_private_posts = || bench.new.snapshot().posts.iter().any(|post| post.visibility == Visibility::Private);
        assert!(!has_private_posts() && bench.new.snapshot().posts.len() > 50);
        assert!(bench.causes(&id).iter().any(|(it, _)| *it == cause));

        bench.new.clear_faults();
        bench.engine.retry(&id, Selection::All).await.unwrap();
        bench.expect_success(&id).await;
        assert!(has_private_posts() && bench.new.snapshot().blocks.len() == 2);
    }
}

#[tokio::test]
async fn a_listing_that_broke_off_is_a_problem_and_retry_reads_on() {
    let bench = Bench::to(gotosocial()).await;
    let list = format!("/api/v1/accounts/{}/statuses", bench.old.snapshot().profile.id);
    bench.old.inject(Fault::on("GET", &list, Effect::status(500)).skip(1).times(3));
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert!(bench.causes(&id).contains(&(NoteCode::NotRead, 1)));
    bench.engine.retry(&id, Selection::Cause(NoteCode::NotRead)).await.unwrap();
    finished(&bench.engine, &id).await;
    assert_eq!(bench.items(&id, Some(Kind::Post), None).len(), bench.old.snapshot().posts.len());
    assert!(bench.items(&id, Some(Kind::Other), None).is_empty());
}

#[tokio::test]
async fn a_download_that_may_yet_succeed_is_retried_and_skip_goes_on_without_it() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.old.set_offline(true);
    bench.run(&id, Task::Copy).await;
    assert!(
        bench
            .causes(&id)
            .iter()
            .all(|(cause, _)| matches!(cause, NoteCode::DownloadFailed | NoteCode::WaitingForParent))
    );
    let posts = bench.new.snapshot().posts;
    assert!(posts.len() > 50 && posts.iter().all(|post| !post.text.contains("could not be copied")));

    let failed = bench
        .engine
        .items(&id, &ItemQuery { cause: Some(NoteCode::DownloadFailed), limit: 1, ..ItemQuery::default() })
        .unwrap();
    let skipped = &failed.items[0];
    bench.engine.skip(&id, Selection::Item(skipped.id)).await.unwrap();
    finished(&bench.engine, &id).await;
    bench.old.set_offline(false);
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    let described: Vec<_> =
        bench.new.snapshot().posts.into_iter().filter(|post| post.text.contains("could not be copied")).collect();
    assert_eq!(described.len(), 1);
    assert!(described[0].text.contains(skipped.old.as_ref().unwrap().files[0].description.as_deref().unwrap()));
    assert!(bench.new.snapshot().posts.iter().all(|post| post.visibility != Visibility::Direct));
}

#[tokio::test]
async fn a_file_that_is_gone_or_refused_and_skipped_leaves_its_description() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.old.inject(Fault::on("GET", "/system/", Effect::status(404)));
    bench.new.inject(Fault::on("POST", "/api/v2/media", Effect::status(422)).skip(5));
    bench.run(&id, Task::Copy).await;
    bench.engine.skip(&id, Selection::Cause(NoteCode::UploadRefused)).await.unwrap();
    bench.expect_success(&id).await;
    let notes: Vec<_> =
        bench.items(&id, None, None).into_iter().flat_map(|item| item.notes).map(|note| note.code).collect();
    assert!(notes.contains(&NoteCode::FileGone) && notes.contains(&NoteCode::FileRefused));
    let texts: String = bench.new.snapshot().posts.into_iter().map(|post| post.text).collect();
    assert_eq!(texts.matches("[Picture that could not be copied").count(), 2);
}

#[tokio::test]
async fn a_collection_that_fails_is_a_row_in_the_plan_and_refresh_reads_it_again() {
    let bench = Bench::to(gotosocial()).await;
    bench.old.inject(Fault::on("GET", "/api/v1/blocks", Effect::status(500)).times(3));
    let id = bench.plan().await;
    let blocks = || bench.engine.plan(&id).unwrap().rows.into_iter().find(|row| row.kind == Kind::Block).unwrap();
    assert!(blocks().unavailable.unwrap().contains("error 500"));
    assert_eq!(bench.run(&id, Task::Refresh).await.stage, Stage::Planned);
    assert_eq!(json!([blocks().count, blocks().unavailable]), json!([2, null]));
}
