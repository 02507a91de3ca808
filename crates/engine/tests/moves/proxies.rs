//! One answer is not a verdict: a proxy's page, or a passing refusal, loses nothing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome};
use rehome_practice::{Config, Dialect, Effect, Fault, NewPost, Seed, Server};

use crate::bench::*;

const FILES: &str = "/system/media_attachments";

/// From the `nth` request of this sort, a proxy answers the next 12 requests of any sort.
pub fn blip(
    server: &Server,
    (method, path): (&'static str, &'static str),
    nth: usize,
    status: u16,
) -> Arc<AtomicUsize> {
    let (seen, struck) = (AtomicUsize::new(0), Arc::new(AtomicUsize::new(0)));
    let count = struck.clone();
    server.intercept(move |request| {
        if request.method == method && request.path.starts_with(path) {
            seen.fetch_add(1, Ordering::SeqCst);
        }
        let strikes = seen.load(Ordering::SeqCst) >= nth && count.load(Ordering::SeqCst) < 12;
        count.fetch_add(usize::from(strikes), Ordering::SeqCst);
        strikes.then_some(Effect::ProxyPage { status })
    });
    struck
}

fn files_on(server: &Server) -> usize {
    server.snapshot().posts.iter().map(|post| post.media.len()).sum()
}

async fn retry(bench: &Bench, id: &MoveId, which: Selection) -> MoveStatus {
    bench.engine.retry(id, which).await.unwrap();
    bench.expect_success(id).await
}

#[tokio::test]
async fn a_proxys_page_during_the_copy_is_waited_out_and_cuts_no_thread() {
    for status in [403, 404, 413, 422] {
        let bench = Bench::small().await;
        let id = bench.plan().await;
        let struck = blip(&bench.new, ("POST", "/api/v1/statuses"), 3, status);
        bench.copy(&id).await;
        assert_eq!(struck.load(Ordering::SeqCst), 12);
        assert_eq!(account(&bench.new), bench.unbroken_result().await, "{status}");
    }
}

#[tokio::test]
async fn a_proxys_404_at_the_old_server_writes_no_file_off() {
    let bench = Bench::small().await;
    let id = bench.plan().await;
    let down = Arc::new(AtomicBool::new(true));
    let is_down = down.clone();
    bench.old.intercept(move |_| is_down.load(Ordering::SeqCst).then_some(Effect::ProxyPage { status: 404 }));
    let files = bench.run(&id, Task::Copy).await.files;
    assert!(files.saved < files.total && files.gone == 0);
    assert!(bench.causes(&id).iter().any(|(cause, _)| *cause == NoteCode::DownloadFailed));

    down.store(false, Ordering::SeqCst);
    let files = retry(&bench, &id, Selection::All).await.files;
    assert!(files.total > 2 && files.saved == files.total);
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_reply_goes_without_its_link_only_once_that_is_skipped() {
    let bench = Bench::small().await;
    let id = bench.plan().await;
    bench.old.inject(Fault::on("GET", "/api/v1/statuses/", Effect::status(502)).times(1000));
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.causes(&id), [(NoteCode::ReplyNotLocated, 1)]);
    bench.engine.skip(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    assert!(bench.new.snapshot().posts.iter().any(|post| post.text.ends_with("every time.")));
}

#[tokio::test]
async fn a_refused_file_that_is_within_the_limits_is_a_problem_that_retry_mends() {
    for effect in [Effect::status(422), Effect::status(413), Effect::ProxyPage { status: 413 }] {
        let bench = Bench::small().await;
        let id = bench.plan().await;
        bench.new.inject(Fault::on("POST", "/api/v2/media", effect).times(1000));
        bench.run(&id, Task::Copy).await;
        assert!(bench.causes(&id).iter().any(|(cause, _)| *cause == NoteCode::UploadRefused), "{effect:?}");
        bench.new.clear_faults();
        retry(&bench, &id, Selection::All).await;
        assert_eq!(account(&bench.new), bench.unbroken_result().await, "{effect:?}");
    }
}

#[tokio::test]
async fn a_skipped_file_stays_skipped_until_its_own_post_is_retried() {
    let bench = Bench::small().await;
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v2/media", Effect::status(422)).times(1000));
    bench.run(&id, Task::Copy).await;
    // A reply waits for its parent, so its own file is refused only after that has been skipped.
    while !bench.causes(&id).is_empty() {
        bench.engine.skip(&id, Selection::Cause(NoteCode::UploadRefused)).await.unwrap();
        finished(&bench.engine, &id).await;
    }
    bench.new.clear_faults();
    retry(&bench, &id, Selection::All).await;
    assert_eq!(files_on(&bench.new), 0);

    let completable = || bench.items(&id, None, None).into_iter().filter(|item| item.completable);
    for item in completable() {
        retry(&bench, &id, Selection::Item(item.id)).await;
    }
    assert_eq!(completable().count(), 0);
    assert_eq!(account(&bench.new), bench.unbroken_result().await);
}

#[tokio::test]
async fn a_file_that_was_gone_is_asked_for_again_and_retry_completes_its_copy() {
    for by_checklist in [false, true] {
        let bench = Bench::small().await;
        let id = bench.plan().await;
        bench.old.inject(Fault::on("GET", FILES, Effect::status(410)).times(1000));
        let files = bench.copy(&id).await.files;
        assert!(files.gone > 0 && files_on(&bench.new) == 0);

        bench.old.clear_faults();
        if by_checklist {
            bench.engine.checklist(&id).await.unwrap();
        } else {
            bench.run(&id, Task::Refresh).await;
        }
        let files = bench.engine.status(&id).unwrap().files;
        assert_eq!((files.gone, files.saved), (0, files.total));
        assert!(bench.causes(&id).iter().any(|(cause, _)| *cause == NoteCode::Incomplete));
        retry(&bench, &id, Selection::All).await;
        assert_eq!(account(&bench.new), bench.unbroken_result().await);
    }
}

#[tokio::test]
async fn a_reply_that_went_without_its_parent_is_threaded_by_retry() {
    let bench = Bench::between(mastodon(), gotosocial()).await;
    let first = bench.old.add_post(dated(1, "First"));
    let second = bench.old.add_post(NewPost { parent: Some(first.id), ..dated(2, "Second") });
    bench.old.add_post(NewPost { parent: Some(second.id), ..dated(3, "Third") });
    let id = bench.plan().await;
    bench.choose(&id, "leave_out", &first.uri);
    bench.copy(&id).await;

    let mut choices = bench.engine.plan(&id).unwrap().choices;
    choices.leave_out.clear();
    bench.engine.set_choices(&id, choices).unwrap();
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.causes(&id), [(NoteCode::Incomplete, 1)]);
    retry(&bench, &id, Selection::All).await;
    let mut posts = bench.new.snapshot().posts;
    posts.sort_by_key(|post| post.created_at);
    let parents: Vec<_> = posts.iter().map(|post| post.parent.as_ref()).collect();
    assert_eq!(parents, [None, Some(&posts[0].id), Some(&posts[1].id)]);
}

#[tokio::test]
async fn a_listing_well_short_of_the_accounts_own_count_is_a_problem_and_a_drifted_count_is_not() {
    for (count, is_short) in [(104, false), (60, false), (260, true)] {
        let old = Config { extra_posts: 100, ..Config::new(Dialect::GoToSocial, Seed::Empty) };
        let bench = Bench::between(old, gotosocial()).await;
        bench.old.set_post_count(count);
        let id = bench.plan_from(&bench.old.handle(), None).await;
        bench.run(&id, Task::Copy).await;
        assert_eq!(bench.items(&id, Some(Kind::Post), Some(Outcome::Kept)).len(), 100);
        assert_eq!(bench.causes(&id), Vec::from_iter(is_short.then_some((NoteCode::NotRead, 1))), "{count}");
    }
}
