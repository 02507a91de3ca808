//! Emissary as the old server.

use std::time::Duration;

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome, Role};
use rehome_practice::{Effect, Fault, SECRET_MARK, Seed, Withheld};

use crate::bench::*;

async fn bench() -> Bench {
    Bench::between(emissary(Seed::LivedIn, false), gotosocial()).await
}

fn export_path(bench: &Bench, rest: &str) -> String {
    format!("{}/export/{rest}", bench.old.actor_id().replace(bench.old.url(), ""))
}

#[tokio::test]
async fn an_account_moves_without_its_drafts_circles_or_secrets() {
    let bench = bench().await;
    let (id, old) = (bench.plan().await, bench.old.snapshot());
    bench.expect_every_post(&id);
    assert_eq!(
        bench.ids(&id, Kind::Follow),
        sorted(old.follows.iter().map(|it| it.account.clone()).map(|it| if it.contains('@') {
            it
        } else {
            format!("{it}@{}", &bench.old.url()[7..])
        }))
    );
    assert_eq!(bench.ids(&id, Kind::DomainBlock), sorted(old.domain_blocks));
    assert_eq!(
        [Kind::Boost, Kind::Favourite].map(|kind| bench.ids(&id, kind)),
        [sorted(old.boosts), sorted(old.favourites)]
    );
    let vault = rehome_vault::Vault::open(bench.engine.status(&id).unwrap().folder.as_ref()).unwrap();
    let lists =
        bench.items(&id, Some(Kind::List), None).into_iter().map(|it| match vault.item(it.id).unwrap().record {
            rehome_model::Record::List(list) => format!("{} {}", list.title, list.members.len()),
            other => panic!("{other:?}"),
        });
    assert_eq!(sorted(lists), sorted(old.lists.iter().map(|it| format!("{} {}", it.title, it.members.len()))));
    let others: Vec<_> =
        bench.items(&id, Some(Kind::Other), Some(Outcome::Kept)).into_iter().map(|it| it.text).collect();
    for wanted in [
        "Feed: ",
        "Circle: ",
        "Annotation: ",
        "Product: ",
        "Membership",
        "News item: ",
        "Rule that has run out",
        "Rule from a list",
    ] {
        assert!(others.iter().any(|it| it.starts_with(wanted)), "{wanted}: {others:?}");
    }

    let files = bench.copy(&id).await.files;
    bench.expect_faithful_copies();
    let posts = bench.items(&id, Some(Kind::Post), Some(Outcome::Kept));
    for withheld in [Withheld::Draft, Withheld::Unpublished, Withheld::Circle] {
        let post = old.posts.iter().find(|post| post.withheld == Some(withheld)).unwrap();
        assert!(posts.iter().any(|it| it.source_id.as_str() == post.uri && it.notes[0].code == NoteCode::Restricted));
    }
    let new = bench.new.snapshot();
    assert_eq!((files.saved, sorted(new.blocks), new.mutes.len()), (files.total, sorted(old.blocks), old.mutes.len()));
    assert!(
        !new.filters.is_empty() && new.profile.avatar.is_some() && new.profile.display_name == old.profile.display_name
    );

    let records = bench.old.records();
    assert!(!bench.disk_holds(SECRET_MARK) && !records.paths.iter().any(|path| path.contains("merchantAccount")));
    assert_eq!((records.writes, records.requests.forbidden, records.migrations_started.len()), (vec![], 0, 1));
}

#[tokio::test]
async fn followers_are_unreadable_and_not_zero_and_nothing_is_left_to_retry() {
    let bench = bench().await;
    let id = bench.plan().await;
    let followers = format!("{} followers", bench.old.snapshot().followers.len());
    assert!(bench.row(&id, Kind::Follower).unavailable.unwrap().contains(&followers));
    assert!(bench.row(&id, Kind::Other).unavailable.unwrap().contains("conversations"));
    assert!(bench.engine.plan(&id).unwrap().notices.iter().all(|it| it.code != NoticeCode::Incomplete));
    assert_eq!(bench.causes(&id), []);

    let report = bench.engine.examine(&bench.old.handle()).await.unwrap().unwrap();
    let failing = report.features.into_iter().filter(|it| it.works == Some(false)).map(|it| it.name);
    assert_eq!(
        sorted(failing),
        ["blocked", "content", "emissary:conversation", "emissary:newsItem", "following", "outbox"]
    );
    assert!(!bench.old.records().paths.iter().any(|path| path.contains("merchantAccount")));
}

#[tokio::test]
async fn each_new_approval_carries_on_where_the_last_ran_out() {
    let bench = bench().await;
    bench.old.expire_tokens_after(150);
    let new =
        NewMove { from: vec![bench.old.handle()], to: Some(bench.new.handle()), practice: true, ..NewMove::default() };
    let id = bench.engine.create_move(new).await.unwrap();
    let mut approvals = 1;
    while let Some(halt) = finished(&bench.engine, &id).await.halt {
        assert_eq!((halt.code, halt.role), (ErrorCode::SignInNeeded, Some(Role::Source)));
        sign_in(&bench.engine, &bench.old, Role::Source).await;
        bench.old.expire_tokens_after(150);
        bench.engine.start(&id, Task::Resume).await.unwrap();
        approvals += 1;
        assert!(approvals < 10, "no approval gets any further");
    }
    assert!(approvals > 2);
    bench.expect_every_post(&id);

    bench.old.expire_tokens_after(8);
    assert_eq!(bench.run(&id, Task::Copy).await.halt.unwrap().code, ErrorCode::SignInNeeded);
    sign_in(&bench.engine, &bench.old, Role::Source).await;
    bench.copy(&id).await;
    bench.expect_faithful_copies();
    assert_eq!(bench.old.grants().last().unwrap().actor, Some(bench.new.actor_id()));
}

#[tokio::test]
async fn a_grant_whose_token_has_run_out_is_reported_as_left_behind() {
    let bench = Bench::between(emissary(Seed::Empty, false), gotosocial()).await;
    let id = bench.plan().await;
    sign_in(&bench.engine, &bench.old, Role::Source).await;
    assert!(bench.engine.status(&id).unwrap().notices.is_empty() && bench.old.grants()[0].revoked);

    let request = SignInRequest::new(bench.old.handle(), Role::Source);
    let brief = bench.engine.begin_sign_in(request, ReturnPath::DeepLink).await.unwrap();
    let callback = rehome_practice::approve(&brief.url).await.unwrap();
    bench.engine.deliver_callback(&format!("{callback}&expires_in=1")).unwrap();
    bench.engine.finish_sign_in(brief.id, rehome_engine::Keep::InKeyring).await.unwrap();
    tokio::time::sleep(Duration::from_secs(1)).await;
    sign_in(&bench.engine, &bench.old, Role::Source).await;
    let notices = bench.engine.status(&id).unwrap().notices;
    assert!(notices.len() == 1 && notices[0].message.contains("Disconnect"), "{notices:?}");
}

#[tokio::test]
async fn a_403_stops_everything_before_the_address_is_blocked() {
    let bench = bench().await;
    bench.old.inject(Fault::on("GET", &export_path(&bench, "emissary-stream"), Effect::status(403)).times(100));
    let id = bench
        .engine
        .create_move(NewMove { from: vec![bench.old.handle()], to: None, practice: true, ..NewMove::default() })
        .await
        .unwrap();
    assert!(finished(&bench.engine, &id).await.halt.unwrap().message.contains("turned Rehome away"));
    assert!((1..6).contains(&bench.old.records().requests.forbidden));
}

#[tokio::test]
async fn a_post_whose_files_cannot_be_listed_is_saved_and_not_copied_without_them() {
    let bench = bench().await;
    let post =
        bench.old.snapshot().posts.into_iter().find(|post| !post.media.is_empty() && post.withheld.is_none()).unwrap();
    let path = export_path(&bench, &format!("emissary-stream/{}/attachments", post.uri.rsplit('/').next().unwrap()));
    bench.old.inject(Fault::on("GET", &path, Effect::status(500)).times(100));
    let id = bench.plan().await;
    assert!(bench.row(&id, Kind::Post).unavailable.unwrap().contains("1 record could not be fetched"));
    bench.run(&id, Task::Copy).await;
    assert!(bench.new.snapshot().posts.iter().all(|copy| copy.created_at.as_second() != post.created_at.as_second()));

    bench.old.clear_faults();
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    bench.expect_faithful_copies();
}

/// Plans a move while the record of the first post's picture answers with this status.
async fn planned_without_a_files_record(status: u16) -> (Bench, MoveId) {
    let bench = Bench::between(emissary(Seed::Small, false), gotosocial()).await;
    let post = bench.old.snapshot().posts.into_iter().find(|post| post.text.contains("Day 1:")).unwrap();
    bench.plan().await;
    let files = format!("{}/attachments/", post.uri.rsplit('/').next().unwrap());
    let record = bench.old.records().paths.into_iter().find(|path| path.contains(&files)).unwrap();
    bench.old.inject(Fault::on("GET", record.trim_start_matches("GET "), Effect::status(status)));
    let id = bench.plan().await;
    (bench, id)
}

#[tokio::test]
async fn a_post_waits_for_a_files_description_that_may_yet_be_had() {
    let (bench, id) = planned_without_a_files_record(503).await;
    bench.run(&id, Task::Copy).await;
    let copy = || bench.new.snapshot().posts.into_iter().find(|post| post.text.contains("Day 1:"));
    assert_eq!(copy(), None);

    bench.engine.retry(&id, Selection::All).await.unwrap();
    finished(&bench.engine, &id).await;
    assert_eq!(copy().unwrap().media[0].description.as_deref(), Some("Marigold on the slipway."));
}

#[tokio::test]
async fn a_post_does_not_wait_for_a_files_description_that_is_gone() {
    let (bench, id) = planned_without_a_files_record(404).await;
    bench.run(&id, Task::Copy).await;
    let copy = bench.new.snapshot().posts.into_iter().find(|post| post.text.contains("Day 1:")).unwrap();
    assert_eq!(copy.media.iter().map(|file| file.description.as_deref()).collect::<Vec<_>>(), [None]);
}

#[tokio::test]
async fn a_reply_waits_for_a_parent_that_could_not_be_read() {
    let bench = Bench::between(emissary(Seed::Small, false), gotosocial()).await;
    let parent = bench.old.snapshot().posts.into_iter().find(|post| post.text.contains("Day 1:")).unwrap();
    let stream = export_path(&bench, &format!("emissary-stream/{}", parent.uri.rsplit('/').next().unwrap()));
    bench.old.inject(Fault::on("GET", &stream, Effect::status(500)).times(2));
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    let copy_of = |day| bench.new.snapshot().posts.into_iter().find(|post| post.text.contains(day));
    assert_eq!((copy_of("Day 1:"), copy_of("Day 2:")), (None, None));

    bench.engine.retry(&id, Selection::All).await.unwrap();
    finished(&bench.engine, &id).await;
    assert_eq!(copy_of("Day 2:").unwrap().parent, Some(copy_of("Day 1:").unwrap().id));
}

#[tokio::test]
async fn a_list_is_not_taken_for_whole_when_a_follow_could_not_be_read() {
    let bench = Bench::between(emissary(Seed::Small, false), gotosocial()).await;
    bench.plan().await;
    let paths = bench.old.records().paths;
    let follow = paths.iter().find(|path| path.contains("emissary-following/")).unwrap().trim_start_matches("GET ");
    // It is read once as a follow, and once for the folders.
    assert_eq!(paths.iter().filter(|path| path.ends_with(follow)).count(), 2);
    bench.old.inject(Fault::on("GET", follow, Effect::status(500)).skip(1));
    assert_eq!(bench.causes(&bench.plan().await), [(NoteCode::NotRead, 1)]);
}
