//! Moves from several files, and from files beside a live account.

use std::collections::BTreeMap;
use std::fs;

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, ListKind, NoteCode, Outcome, Visibility};
use serde_json::{Value, json};

use crate::archives::{PUBLIC, write_archive};
use crate::bench::*;

/// An archive of the live account's, made of notes.
fn archive_of(bench: &Bench, name: &str, notes: Vec<Value>) -> String {
    let actor =
        json!({ "id": format!("{}/users/wren", bench.old.url()), "preferredUsername": "wren", "name": "Long ago" });
    bench.write(&format!("{name}/actor.json"), actor.to_string());
    let activities: Vec<_> = notes.into_iter().map(|note| json!({ "type": "Create", "object": note })).collect();
    bench.write(&format!("{name}/outbox.json"), json!({ "orderedItems": activities }).to_string());
    bench.home.path().join(name).display().to_string()
}

fn note(id: &str, content: &str) -> Value {
    json!({ "id": id, "type": "Note", "to": [PUBLIC], "published": "2018-03-01T09:00:00Z", "content": content })
}

#[tokio::test]
async fn files_beside_the_account_add_only_what_it_lacks() {
    let bench = Bench::to(gotosocial()).await;
    let (alone, snapshot) = (bench.plan().await, bench.old.snapshot());
    let backup = bench.home.path().join("backup");
    bench.engine.export_archive(&alone, &backup).await.unwrap();
    let (follow, list) = (&bench.ids(&alone, Kind::Follow)[0], &bench.items(&alone, Some(Kind::List), None)[0].text);
    let from = [
        archive_of(
            &bench,
            "old",
            vec![note(&snapshot.posts[0].uri, "A first draft"), note("https://old.example/1", "Since deleted")],
        ),
        bench.old.handle(),
        backup.display().to_string(),
        bench.write("following.csv", format!("@{}\nnewcomer@b.example\n", follow.to_uppercase())),
        bench.write("lists.csv", format!("{list},{follow}\n")),
    ];
    let id = bench.plan_with(&from, FileAnswers::default()).await;

    for &kind in Kind::ALL {
        let more = match kind {
            Kind::Post => Some("https://old.example/1"),
            Kind::Follow => Some("newcomer@b.example"),
            _ => None,
        };
        assert_eq!(
            bench.ids(&id, kind),
            sorted(bench.ids(&alone, kind).into_iter().chain(more.map(str::to_owned))),
            "{kind}"
        );
    }
    assert!(bench.search(&id, "first draft").is_empty() && holds(&bench.home.path().join("moves"), "A first draft"));
    let plan = bench.engine.plan(&id).unwrap();
    assert_eq!((plan.only_in_files, plan.files.len()), (1, 4));
    assert!(plan.notices.iter().any(|notice| notice.code == NoticeCode::OnlyInFiles));

    bench.choose(&id, "only_in_files", "no");
    bench.copy(&id).await;
    bench.expect_faithful_copies();
    assert_eq!(bench.search(&id, "since deleted")[0].notes[0].code, NoteCode::OnlyInFiles);
}

#[tokio::test]
async fn no_file_can_widen_what_the_server_or_another_file_says_is_private() {
    let bench = Bench::between(gotosocial(), gotosocial()).await;
    as_owner(&bench.old, "POST", "/api/v1/statuses", json!({ "status": "Only for neighbours", "local_only": true }))
        .await;
    let uri = bench.old.snapshot().posts.pop().unwrap().uri;
    let marked = json!({ "id": "https://old.example/1", "type": "Note", "to": [PUBLIC], "localOnly": true, "published": "2017-01-01T00:00:00Z", "content": "Unmarked later" });
    let unmarked = vec![note(&uri, "Only for neighbours"), note("https://old.example/1", "Unmarked later")];
    let from = [bench.old.handle(), archive_of(&bench, "newer", unmarked), archive_of(&bench, "older", vec![marked])];
    let id = bench.plan_with(&from, FileAnswers::default()).await;
    for task in [Task::Refresh, Task::Copy, Task::Refresh] {
        bench.run(&id, task).await;
        let audiences: Vec<_> =
            bench.items(&id, Some(Kind::Post), None).into_iter().map(|item| item.old.unwrap().visibility).collect();
        assert_eq!(audiences, [Visibility::Restricted; 2]);
    }
    assert!(bench.new.snapshot().posts.is_empty());
}

#[tokio::test]
async fn an_older_archive_lends_the_picture_that_the_newer_lacks_and_no_other() {
    let bench = Bench::to(gotosocial()).await;
    let with_pictures = |names: [&str; 2], updated: &str| {
        let mut post = note("https://old.example/1", "Two pictures");
        post["attachment"] =
            names.map(|name| json!({ "url": format!("/media_attachments/{name}.png"), "name": name })).into();
        post["updated"] = json!(updated);
        vec![post]
    };
    let older = archive_of(&bench, "older", with_pictures(["replaced", "same"], "2019-01-01T00:00:00Z"));
    for name in ["replaced", "same"] {
        bench.write(&format!("older/media_attachments/{name}.png"), name);
    }
    let newer = archive_of(&bench, "newer", with_pictures(["same", "another"], "2020-01-01T00:00:00Z"));
    let id = bench.plan_with(&[older, newer], FileAnswers::default()).await;
    bench.run(&id, Task::Copy).await;
    let files = bench.search(&id, "two pictures").remove(0).old.unwrap().files;
    let hashes: Vec<_> = files.iter().map(|file| file.sha256.as_ref().map(|hash| hash.to_string())).collect();
    assert_eq!(hashes, [Some(hex::encode(<sha2::Sha256 as sha2::Digest>::digest("same"))), None]);
}

#[tokio::test]
async fn a_refresh_does_not_need_files_that_were_tidied_away() {
    let bench = Bench::to(gotosocial()).await;
    let list = bench.write("blocked_domains.csv", "junk.example\n");
    let id = bench.plan_with(&[bench.old.handle(), list.clone()], FileAnswers::default()).await;
    fs::remove_file(list).unwrap();
    bench.old.add_post(dated(2, "Something new"));
    assert_eq!(bench.run(&id, Task::Refresh).await.halt, None);
    assert_eq!(bench.search(&id, "something new").len(), 1);
    assert!(bench.search(&id, "junk.example")[0].notes.iter().all(|note| note.code != NoteCode::NoLongerThere));
}

#[tokio::test]
async fn a_list_that_could_be_follows_or_blocks_makes_no_move_until_it_is_answered() {
    let bench = Bench::to(mastodon()).await;
    let troll = bench.old.snapshot().blocks.remove(0);
    let list = bench.write("export.csv", format!("{troll}\nnot an address\n"));
    let new = NewMove { from: vec![list.clone()], to: Some(bench.new.handle()), ..NewMove::default() };
    let problem = bench.engine.create_move(new).await.unwrap_err().problem();
    assert!(problem.code == ErrorCode::Question && problem.message.contains(&troll), "{problem:?}");
    assert!(bench.engine.list().unwrap().is_empty());

    let row = bench.engine.inspect_files(vec![list.clone()], FileAnswers::default()).await.unwrap().files.remove(0);
    assert!(row.kind.is_none() && row.options.contains(&ListKind::Follows));
    let answers = FileAnswers { kinds: BTreeMap::from([(row.key, ListKind::Blocks)]), owner: None };
    let id = bench.plan_with(std::slice::from_ref(&list), answers).await;
    assert_eq!(bench.row(&id, Kind::Block).first_names, std::slice::from_ref(&troll));
    let status = bench.run(&id, Task::Copy).await;
    let after = bench.new.snapshot();
    assert_eq!((after.blocks, after.profile.locked, status.source.handle), (vec![troll.clone()], false, None));
    assert!(bench.items(&id, None, Some(Outcome::Failed))[0].notes[0].message.contains("line 2"));

    fs::write(list, format!("{troll}\n")).unwrap();
    assert_eq!(bench.run(&id, Task::Refresh).await.counts.failed, 0, "the mended row is no longer a problem");
}

#[tokio::test]
async fn notes_with_no_profile_keep_their_thread_and_their_followers_only_posts_are_locked_in() {
    let bench = Bench::to(gotosocial()).await;
    let note = |id: &str, visibility: &str, parent: Option<&str>| {
        json!({ "id": id, "text": format!("ノート {id}"), "createdAt": format!("2023-05-0{id}T10:00:00Z"), "visibility": visibility,
                "localOnly": false, "replyId": parent, "renoteId": null, "fileIds": [], "files": [], "cw": null, "poll": null })
    };
    let notes = bench.write(
        "notes.json",
        json!([note("1", "public", None), note("2", "followers", Some("1")), note("3", "specified", None)]).to_string(),
    );
    as_owner(&bench.new, "PATCH", "/api/v1/accounts/update_credentials", json!({ "locked": false })).await;
    let before = account(&bench.new);
    let id = bench
        .plan_with(&[notes], FileAnswers { owner: Some("@lark@gone.example".to_owned()), ..FileAnswers::default() })
        .await;
    assert_eq!(bench.ids(&id, Kind::Post)[0], "https://gone.example/notes/1");
    assert!(bench.engine.plan(&id).unwrap().notices.iter().any(|notice| notice.code == NoticeCode::WillLock));
    bench.copy(&id).await;
    let after = bench.new.snapshot();
    assert_eq!(
        (after.posts.len(), after.posts[1].parent.as_ref(), after.profile.locked),
        (2, Some(&after.posts[0].id), true)
    );
    bench.run(&id, Task::Cancel).await;
    assert_eq!(account(&bench.new), before);
}

#[tokio::test]
async fn files_from_another_account_are_merged_with_a_warning_and_give_no_second_profile() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench
        .plan_with(&[bench.old.handle(), write_archive(&bench).display().to_string()], FileAnswers::default())
        .await;
    let notices = bench.engine.plan(&id).unwrap().notices;
    assert!(
        notices.iter().any(|it| it.code == NoticeCode::SeveralAccounts && it.warning && it.message.contains("@lark@"))
    );
    assert_eq!(bench.row(&id, Kind::Profile).count, 1);
}

#[tokio::test]
async fn missing_media_is_fetched_only_by_choice() {
    let bench = Bench::to(gotosocial()).await;
    let picture = fs::read(write_archive(&bench).join("media_attachments/here.png")).unwrap();
    let mut post = note("https://old.example/1", "Two pictures");
    let urls = [bench.old.host_file("still-there.png", "image/png", picture), format!("{}/gone.png", bench.old.url())];
    post["attachment"] = urls.map(|url| json!({ "url": url, "mediaType": "image/png" })).into();
    let requests = bench.old.records().requests.total;
    let id = bench.plan_with(&[archive_of(&bench, "no-media", vec![post])], FileAnswers::default()).await;
    let offer = bench.engine.plan(&id).unwrap().missing_files.unwrap();
    assert_eq!((offer.count, format!("http://{}", offer.hosts[0])), (2, bench.old.url().to_owned()));
    for (choice, gone) in [("yes", 0), ("no", 2), ("yes", 0)] {
        bench.choose(&id, "fetch_missing", choice);
        assert_eq!(bench.engine.status(&id).unwrap().files.gone, gone);
    }
    assert_eq!(bench.old.records().requests.total, requests);
    let files = bench.copy(&id).await.files;
    assert_eq!((files.saved, files.gone, bench.new.snapshot().posts[0].media.len()), (1, 1, 1));
}

#[tokio::test]
async fn between_archives_the_later_edit_wins_and_a_moved_post_is_one_post() {
    let bench = Bench::to(gotosocial()).await;
    let with = |mut note: Value, key: &str, value: Value| {
        note[key] = value;
        note
    };
    let since_deleted =
        with(note("https://old.example/2", "Since deleted"), "published", json!("2022-01-01T00:00:00Z"));
    let edited = with(note("https://old.example/1", "Redacted"), "updated", json!("2019-01-01T00:00:00Z"));
    let moved = with(
        note("https://later.example/9", "Since deleted"),
        "previously",
        json!([{ "id": "https://old.example/2" }]),
    );
    let from = [
        archive_of(&bench, "older", vec![note("https://old.example/1", "My address"), since_deleted]),
        archive_of(&bench, "newer", vec![edited, moved]),
    ];
    let id = bench.plan_with(&from, FileAnswers::default()).await;
    let texts = sorted(bench.items(&id, Some(Kind::Post), None).into_iter().map(|item| item.text));
    assert_eq!(texts, ["Redacted", "Since deleted"]);
    assert!(bench.engine.plan(&id).unwrap().notices.iter().any(|notice| notice.code == NoticeCode::OnlyInFiles));
}

#[tokio::test]
async fn nobody_is_both_followed_and_blocked_and_no_file_is_passed_over_in_silence() {
    let bench = Bench::to(gotosocial()).await;
    let friend = bench.ids(&bench.plan().await, Kind::Follow).remove(0);
    bench.write("lists/following.csv", "ex@c.example\n");
    bench.write("lists/blocks.csv", format!("ex@c.example\n{friend}\n"));
    bench.write("lists/archive.zip", b"PK\x03\x04");
    let id = bench
        .plan_with(&[bench.old.handle(), bench.home.path().join("lists").display().to_string()], FileAnswers::default())
        .await;
    let mut held_back = bench.items(&id, None, Some(Outcome::Kept));
    held_back.retain(|item| item.notes[0].code == NoteCode::FollowedAndBlocked);
    let held_back: Vec<_> = held_back.into_iter().map(|item| (item.kind, item.source_id.to_string())).collect();
    assert_eq!(held_back, [(Kind::Follow, "ex@c.example".to_owned()), (Kind::Block, friend)]);
    let notices = bench.engine.plan(&id).unwrap().notices;
    assert!(
        notices
            .iter()
            .any(|it| it.code == NoticeCode::FilesPassedOver && it.warning && it.message.contains("cut short"))
    );
}
