//! Cancel removes exactly what Rehome added, and puts back what it changed.

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome};
use rehome_practice::{Config, Dialect, Effect, Fault, Seed};
use serde_json::json;

use crate::bench::*;
use crate::faults::interrupt_at_every_write;

#[tokio::test]
async fn an_interrupted_cancel_still_restores_the_account() {
    for new in [gotosocial(), mastodon()] {
        let bench = Bench::to(new).await;
        let before = bench.new.snapshot();
        let id = bench.plan().await;
        let copied = bench.run(&id, Task::Copy).await.counts;
        assert!(interrupt_at_every_write(&bench, &id, Task::Cancel).await > 2);
        let status = finished(&bench.engine, &id).await;
        assert_eq!(bench.new.snapshot(), before);
        assert_eq!((status.stage, status.counts.undone), (Stage::Cancelled, copied.copied + copied.changed));
        assert_eq!(status.counts.undone + status.counts.kept, status.counts.total);
    }
}

#[tokio::test]
async fn cancel_finds_the_write_that_was_under_way() {
    let writes = [
        ("PATCH", "/api/", 1),
        ("PATCH", "/api/", 4),
        ("POST", "/api/v1/accounts/", 1),
        ("POST", "/api/v1/statuses", 0),
        ("POST", "/api/v1/statuses", 20),
        ("POST", "/api/v2/filters", 1),
    ];
    for (method, path, skip) in writes {
        let bench = Bench::to(gotosocial()).await;
        let before = bench.new.snapshot();
        let id = bench.plan().await;
        bench.new.inject(Fault::on(method, path, Effect::StallAfter { millis: 60_000 }).skip(skip));
        bench.engine.start(&id, Task::Copy).await.unwrap();
        until(|| bench.new.pending_faults().is_empty()).await;
        assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
        assert_eq!(bench.new.snapshot(), before, "{method} {path}");
    }
}

#[tokio::test]
async fn cancel_waits_for_a_server_that_answers_first_and_deletes_afterwards() {
    let bench = Bench::between(Config::new(Dialect::Mastodon, Seed::Empty), gotosocial()).await;
    bench.old.add_post(dated(1, "Slow to go"));
    let id = bench.plan().await;
    bench.copy(&id).await;
    let copy = format!("/api/v1/statuses/{}", bench.new.snapshot().posts[0].id);
    bench.new.inject(Fault::on("DELETE", &copy, Effect::status(200)));
    bench.new.inject(Fault::on("GET", &copy, Effect::StallBefore { millis: 1 }).skip(2));

    bench.engine.start(&id, Task::Cancel).await.unwrap();
    until(|| bench.new.pending_faults().is_empty() || !bench.engine.is_working()).await;
    assert_eq!(bench.new.pending_faults().len(), 0, "it looks again and again");
    as_owner(&bench.new, "DELETE", &copy, json!(null)).await;
    assert_eq!(finished(&bench.engine, &id).await.stage, Stage::Cancelled);
}

#[tokio::test]
async fn what_was_there_before_is_present_and_stays() {
    // Both accounts have the same seed, so nearly everything is already there.
    let bench = Bench::to(Config::new(Dialect::GoToSocial, Seed::LivedIn)).await;
    let before = bench.new.snapshot();
    let id = bench.plan().await;
    let status = bench.copy(&id).await;
    let outcomes = |kind| bench.items(&id, Some(kind), None).into_iter().map(|item| item.outcome).collect::<Vec<_>>();
    for kind in [Kind::Profile, Kind::Mute, Kind::Filter] {
        assert!(outcomes(kind).contains(&Outcome::Present), "{kind}");
    }
    assert!(status.counts.present > 90);
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot(), before);
}

#[tokio::test]
async fn an_overwritten_profile_gets_its_words_and_pictures_back() {
    let bench =
        Bench::between(Config::new(Dialect::GoToSocial, Seed::LivedIn), Config::new(Dialect::Mastodon, Seed::LivedIn))
            .await;
    let own = json!({ "display_name": "Wren, anew", "note": "Just arrived", "fields_attributes": { "0": { "name": "A", "value": "B" } } });
    as_owner(&bench.new, "PATCH", "/api/v1/accounts/update_credentials", own).await;
    let before = bench.new.snapshot().profile;
    let id = bench.plan().await;
    bench.choose(&id, "profile", "overwrite");
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.new.snapshot().profile.note, bench.old.snapshot().profile.note);

    bench.new.clear_records();
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.snapshot().profile, before);
    let restored_pictures =
        bench.new.records().writes.into_iter().filter(|write| write.params.to_string().contains("_description"));
    assert_eq!(restored_pictures.count(), 2);
}

#[tokio::test]
async fn what_the_person_added_or_edited_since_stays() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    let own = bench.new.add_post("Hello from my new home");
    as_owner(&bench.new, "PATCH", "/api/v1/accounts/update_credentials", json!({ "note": "My own words" })).await;
    let filter = json!({ "title": "Mine", "context": ["home"], "keywords_attributes": [{ "keyword": "x" }] });
    as_owner(&bench.new, "POST", "/api/v2/filters", filter).await;
    bench.engine.confirm(&id).unwrap();

    bench.run(&id, Task::Cancel).await;
    let new = bench.new.snapshot();
    assert_eq!((new.posts, new.filters.len(), new.blocks.len()), (vec![own], 1, 0));
    assert_eq!(
        (new.profile.note.as_str(), new.profile.display_name.as_str(), new.profile.avatar),
        ("My own words", "wren", None)
    );
}

#[tokio::test]
async fn a_post_that_cannot_be_deleted_keeps_the_blocks_in_place_until_it_is() {
    let bench = Bench::to(gotosocial()).await;
    let before = bench.new.snapshot();
    let id = bench.plan().await;
    bench.copy(&id).await;
    bench.new.inject(Fault::on("DELETE", "/api/v1/statuses/", Effect::status(422)));
    let status = bench.run(&id, Task::Cancel).await;
    assert_eq!(
        (status.stage, status.halt.is_some(), bench.causes(&id)),
        (Stage::Cancelling, true, vec![(NoteCode::UndoFailed, 1)])
    );
    assert_eq!((bench.new.snapshot().posts.len(), bench.new.snapshot().blocks.len()), (1, 2));

    assert_eq!(bench.run(&id, Task::Resume).await.stage, Stage::Cancelled);
    assert_eq!(bench.new.snapshot(), before);
    assert_eq!(bench.engine.start(&id, Task::Copy).await.unwrap_err().problem().code, ErrorCode::NotPossible);
}

#[tokio::test]
async fn an_earlier_picture_that_was_damaged_in_the_vault_is_not_sent_and_the_report_says_so() {
    let small = |dialect| rehome_practice::Config::new(dialect, rehome_practice::Seed::Small);
    let bench = Bench::between(small(Dialect::Mastodon), small(Dialect::GoToSocial)).await;
    let id = bench.plan().await;
    bench.choose(&id, "profile", "overwrite");
    let earlier = bench.new.snapshot().profile;
    bench.copy(&id).await;
    let hash = earlier.avatar.unwrap().sha256;
    let folder = std::path::PathBuf::from(bench.engine.status(&id).unwrap().folder);
    std::fs::write(folder.join("media").join(&hash[..2]).join(&hash), "rot").unwrap();

    assert_eq!(bench.run(&id, Task::Cancel).await.stage, Stage::Cancelled);
    let now = bench.new.snapshot().profile;
    assert_eq!((now.avatar, now.header), (None, earlier.header));
    let notes = bench.items(&id, Some(Kind::Profile), None).remove(0).notes;
    assert!(notes.iter().any(|note| note.code == NoteCode::PictureNotRestored));
}
