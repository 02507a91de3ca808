//! The second stage: follows, hashtags, lists and endorsements.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, NoteCode, Outcome};
use rehome_practice::{Config, Dialect, Effect, Fault, Limits, Server};
use serde_json::{Value, json};

use crate::bench::*;

const LOCKED: &str = "maeve@quiet.example";
const DEAD: &str = "walter@sunken.example";

/// A move that has copied everything but its posts, which these tests have no need of.
async fn confirmed(new: Config) -> (Bench, MoveId) {
    let bench = Bench::to(new).await;
    let id = bench.plan().await;
    bench.choose(&id, "posts", "none");
    bench.choose(&id, "bookmarks", "no");
    bench.copy(&id).await;
    bench.engine.confirm(&id).unwrap();
    assert_eq!(bench.new.snapshot().follows, []);
    (bench, id)
}

/// Where a followed account is now, and how the new server spells it.
fn at_present(handle: &str, old: &Server) -> String {
    match handle {
        "ruben@oldquay.example" => "ruben@newquay.example".to_owned(),
        "sigrid@firstlight.example" => "sigrid@lastport.example".to_owned(),
        local if !local.contains('@') => format!("{local}@{}", &old.url()["http://".len()..]),
        other => other.to_owned(),
    }
}

fn social(server: &Server) -> Value {
    let it = server.snapshot();
    let lists =
        it.lists.into_iter().map(|list| format!("{} {} {:?}", list.title, list.exclusive, sorted(list.members)));
    json!({
        "follows": sorted(it.follows.iter().map(|it| format!("{it:?}"))),
        "lists": sorted(lists),
        "notes": sorted(it.notes.iter().map(|it| format!("{it:?}"))),
        "rest": [sorted(it.endorsements), sorted(it.followed_tags)],
    })
}

#[tokio::test]
async fn everyone_is_followed_where_they_are_now_with_their_options() {
    for config in [gotosocial(), mastodon()] {
        let is_mastodon = config.dialect == Dialect::Mastodon;
        let (bench, id) = confirmed(config).await;
        let (old, plan) = (bench.old.snapshot(), bench.engine.follow_plan(&id).unwrap());
        let follows: Vec<_> = old.follows.iter().filter(|it| it.accepted).collect();
        assert_eq!(
            [plan.follows, plan.tags, plan.lists],
            [follows.len(), old.followed_tags.len(), old.lists.len()].map(|it| it as u64)
        );

        assert_eq!(bench.run(&id, Task::Follow).await.stage, Stage::Followed);
        let failed = bench.items(&id, None, Some(Outcome::Failed));
        assert_eq!(
            failed.iter().map(|it| (it.source_id.as_str(), it.notes[0].code)).collect::<Vec<_>>(),
            [(DEAD, NoteCode::FollowNotFound)]
        );
        let (new, now) = (bench.new.snapshot(), |handle: &String| at_present(handle, &bench.old));
        let options = |it: &rehome_practice::FollowSnapshot| {
            format!(
                "{} {} {} {:?}",
                now(&it.account),
                it.reblogs,
                it.notify,
                it.languages.iter().filter(|_| is_mastodon).collect::<Vec<_>>()
            )
        };
        assert_eq!(
            sorted(new.follows.iter().map(options)),
            sorted(follows.into_iter().filter(|it| it.account != DEAD).map(options))
        );
        assert!(!old.notes.is_empty() && !old.endorsements.is_empty());
        assert_eq!(
            sorted(new.notes.iter().map(|it| format!("{} {}", it.0, it.1))),
            sorted(old.notes.iter().map(|it| format!("{} {}", now(&it.0), it.1)))
        );
        assert_eq!(sorted(new.followed_tags), sorted(old.followed_tags));
        assert_eq!(sorted(new.endorsements), sorted(old.endorsements.iter().map(now).filter(|_| is_mastodon)));
        for list in &old.lists {
            let members = list.members.iter().map(now).filter(|it| it != DEAD && (is_mastodon || it != LOCKED));
            assert_eq!(
                sorted(new.lists.iter().find(|it| it.title == list.title).unwrap().members.clone()),
                sorted(members)
            );
        }
        let moved = bench
            .items(&id, Some(Kind::Follow), None)
            .into_iter()
            .filter(|it| it.notes.iter().any(|it| it.code == NoteCode::FollowedElsewhere));
        assert_eq!(moved.count(), 2);
    }
}

#[tokio::test]
async fn a_member_who_approves_later_is_added_without_being_asked_for() {
    let (bench, id) = confirmed(gotosocial()).await;
    bench.run(&id, Task::Follow).await;
    let is_listed = || bench.new.snapshot().lists.iter().any(|list| list.members.iter().any(|it| it == LOCKED));
    let waiting_lists = || {
        bench
            .items(&id, Some(Kind::List), None)
            .iter()
            .filter(|it| it.notes.iter().any(|it| it.code == NoteCode::MembersWaiting))
            .count()
    };
    assert_eq!((is_listed(), waiting_lists(), bench.engine.follow_plan(&id).unwrap().awaiting_approval), (false, 1, 1));
    bench.new.clear_records();
    bench.run(&id, Task::Follow).await;
    assert_eq!(bench.new.records().writes, []);

    assert!(bench.new.accept_follow(LOCKED));
    let watch = tokio::spawn(bench.engine.clone().watch());
    until(is_listed).await;
    finished(&bench.engine, &id).await;
    watch.abort();
    assert_eq!((waiting_lists(), bench.engine.follow_plan(&id).unwrap().awaiting_approval), (0, 0));
    assert_eq!(
        (bench.new.records().writes.len(), bench.new.snapshot().lists.len()),
        (1, bench.old.snapshot().lists.len())
    );
}

#[tokio::test]
async fn lost_replies_and_stops_double_nothing_and_cancel_leaves_what_was_the_persons() {
    for config in [gotosocial, mastodon] {
        let mut results = Vec::new();
        for is_troubled in [false, true] {
            let (bench, id) = confirmed(config()).await;
            let old = bench.old.snapshot();
            let list = old.lists.iter().find(|list| list.members.len() > 2).unwrap();
            let friend = old.notes.iter().map(|it| &it.0).find(|it| it.ends_with(".example")).unwrap();
            as_owner(
                &bench.new,
                "POST",
                &format!("/api/v1/accounts/{}/follow", account_id(&bench.new, friend).await),
                json!({ "reblogs": false }),
            )
            .await;
            as_owner(&bench.new, "POST", "/api/v1/lists", json!({ "title": list.title })).await;
            let before = social(&bench.new);
            bench.new.clear_records();

            if is_troubled {
                bench.new.inject(Fault::on("POST", "/api/v1/accounts/", Effect::LostReply).times(100));
                bench.new.inject(Fault::on("POST", "/api/v1/lists", Effect::ErrorAfterWrite).times(100));
                bench.new.inject(Fault::on("POST", "/api/v1/tags", Effect::StallAfter { millis: 600_000 }));
                bench.engine.start(&id, Task::Follow).await.unwrap();
                until(|| bench.new.pending_faults().len() == 2).await;
                bench.engine.pause(&id).await.unwrap();
            }
            bench.run(&id, Task::Follow).await;
            bench.new.clear_faults();
            assert_eq!(bench.causes(&id), [(NoteCode::FollowNotFound, 1)]);
            assert_eq!(bench.new.records().requests.faulted > 15, is_troubled);
            let present = bench.items(&id, Some(Kind::Follow), Some(Outcome::Present));
            assert_eq!(present.iter().map(|it| it.source_id.as_str()).collect::<Vec<_>>(), [friend]);
            let result = social(&bench.new).to_string().replace(&bench.old.url()["http://".len()..], "old");
            results.push((result, bench.new.records().notifications.len()));

            assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
            assert_eq!(social(&bench.new), before);
        }
        assert_eq!(results[0], results[1]);
    }
}

#[tokio::test]
async fn mastodons_daily_limit_is_waited_for_and_its_csv_import_is_verified() {
    let config = mastodon();
    let (bench, id) = confirmed(Config { limits: Limits { follows_per_day: 6, ..config.limits }, ..config }).await;
    bench.engine.start(&id, Task::Follow).await.unwrap();
    until(|| bench.engine.status(&id).unwrap().wait.is_some() && bench.new.snapshot().follows.len() == 6).await;
    let status = bench.engine.status(&id).unwrap();
    assert!(status.wait.unwrap().reason.contains("allows 6 follows every 24 hours"));
    assert_eq!(status.activity, Some(Activity::Following));

    bench.engine.pause(&id).await.unwrap();
    assert!(bench.engine.follow_plan(&id).unwrap().csv_import.unwrap().page.ends_with("/settings/imports"));
    let file = tempfile::NamedTempFile::new().unwrap();
    bench.engine.write_follows_csv(&id, file.path()).unwrap();
    bench.new.import_follows(&std::fs::read_to_string(file.path()).unwrap()).unwrap();
    let imported = bench.new.snapshot().follows.len() - 6;
    assert!(imported > 3);

    // The next day, for the hashtags.
    bench.new.refill_follows();
    let engine = rehome_engine::Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    engine.start(&id, Task::Follow).await.unwrap();
    let status = finished(&engine, &id).await;
    let follows = status.collections.iter().find(|it| it.kind == Kind::Follow).unwrap().counts;
    assert_eq!((status.stage, follows.failed, follows.pending), (Stage::Followed, 1, 0));
    // One that was sent as the limit ran out may count as Rehome's.
    assert!(follows.present as usize + 4 > imported && follows.present as usize <= imported);
}

#[tokio::test]
async fn passing_over_the_stage_follows_nobody_even_after_more_copying() {
    let (bench, id) = confirmed(gotosocial()).await;
    bench.engine.skip_following(&id).unwrap();
    assert_eq!(bench.run(&id, Task::Refresh).await.stage, Stage::Followed);
    assert_eq!((bench.new.snapshot().follows, bench.new.records().notifications), (vec![], vec![]));
    assert!(bench.engine.follow_plan(&id).unwrap().follows > 10);
}

#[tokio::test]
async fn what_the_person_has_changed_since_is_not_done_again() {
    let (bench, id) = confirmed(gotosocial()).await;
    bench.run(&id, Task::Follow).await;
    let lists = as_owner(&bench.new, "GET", "/api/v1/lists", Value::Null).await;
    for (number, list) in lists.as_array().unwrap().iter().enumerate() {
        as_owner(
            &bench.new,
            "PUT",
            &format!("/api/v1/lists/{}", list["id"].as_str().unwrap()),
            json!({ "title": format!("Mine {number}") }),
        )
        .await;
    }
    let ended = "ruben@newquay.example";
    as_owner(
        &bench.new,
        "POST",
        &format!("/api/v1/accounts/{}/unfollow", account_id(&bench.new, ended).await),
        json!({}),
    )
    .await;
    bench.new.clear_records();

    bench.run(&id, Task::Follow).await;
    assert_eq!(bench.causes(&id), [(NoteCode::FollowNotFound, 1)]);
    bench.engine.retry(&id, Selection::All).await.unwrap();
    finished(&bench.engine, &id).await;
    assert_eq!(bench.new.records().writes, []);
    assert_eq!(
        bench
            .items(&id, Some(Kind::Follow), None)
            .iter()
            .filter(|it| it.notes.iter().any(|it| it.code == NoteCode::FollowEnded))
            .count(),
        1
    );
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot().lists, []);
}

#[tokio::test]
async fn an_approval_does_not_start_posts_that_were_chosen_but_never_started() {
    let (bench, id) = confirmed(mastodon()).await;
    bench.run(&id, Task::Follow).await;
    bench.choose(&id, "posts", "all");
    assert!(bench.new.accept_follow(LOCKED));
    // Nothing marks the end of a round in which the watch does nothing, so it is given time for many.
    let watch = tokio::spawn(bench.engine.clone().watch());
    tokio::time::sleep(std::time::Duration::from_secs(2)).await;
    watch.abort();
    assert_eq!((finished(&bench.engine, &id).await.stage, bench.new.snapshot().posts), (Stage::Followed, vec![]));
}
