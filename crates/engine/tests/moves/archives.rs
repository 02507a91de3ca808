//! Moves from an archive.

use std::fs;
use std::path::PathBuf;

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome};
use rehome_practice::Visibility;
use serde_json::{Value, json};

use crate::bench::*;

pub const PUBLIC: &str = "https://www.w3.org/ns/activitystreams#Public";

/// An archive whose every address is on the old practice server, so that a visit would be counted.
pub fn write_archive(bench: &Bench) -> PathBuf {
    let (folder, actor) = (bench.home.path().join("archive"), format!("{}/users/lark", bench.old.url()));
    let note = |number: u8, to: &str, extra: Value| {
        let mut note = json!({
            "id": format!("{actor}/statuses/{number}"), "type": "Note", "to": [to],
            "published": format!("2019-03-0{number}T09:00:00Z"), "content": format!("<p>Post {number}</p>"),
        });
        note.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
        json!({ "type": "Create", "object": note })
    };
    let file = |name: &str| json!({ "attachment": [{ "url": format!("{}/media_attachments/{name}", bench.old.url()), "name": name, "mediaType": "image/png" }] });
    let outbox = json!({ "orderedItems": [
        note(1, PUBLIC, file("here.png")),
        note(2, &format!("{actor}/followers"), json!({ "inReplyTo": format!("{actor}/statuses/1"), "contentMap": { "zhCn": "" } })),
        note(3, "https://b.example/users/bo", file("here.png")),
        note(4, PUBLIC, file("lost.png")),
        note(5, PUBLIC, json!({ "published": "never" })),
    ] });
    fs::create_dir_all(folder.join("media_attachments")).unwrap();
    image::RgbImage::new(8, 8).save(folder.join("media_attachments/here.png")).unwrap();
    fs::write(folder.join("outbox.json"), outbox.to_string()).unwrap();
    fs::write(
        folder.join("actor.json"),
        json!({ "id": actor, "preferredUsername": "lark", "name": "Lark" }).to_string(),
    )
    .unwrap();
    folder
}

#[tokio::test]
async fn an_archive_is_copied_without_contacting_its_server() {
    let bench = Bench::to(gotosocial()).await;
    let archive = write_archive(&bench);
    let requests = bench.old.records().requests.total;
    assert_eq!(
        bench.engine.inspect_files(vec![archive.display().to_string()], FileAnswers::default()).await.unwrap().name,
        "Lark"
    );
    let id = bench.plan_from(archive.to_str().unwrap(), Some(&bench.new)).await;
    let notices: Vec<_> = bench.engine.plan(&id).unwrap().notices.iter().map(|notice| notice.code).collect();
    assert!(notices.contains(&NoticeCode::UnmarkedLocalOnly) && notices.contains(&NoticeCode::FilesMissing));
    let first = bench.items(&id, Some(Kind::Post), Some(Outcome::Pending)).pop().unwrap().old.unwrap();
    assert_eq!(bench.engine.picture(&id, first.files[0].picture.as_ref().unwrap()).await.unwrap().mime, "image/png");
    let status = bench.run(&id, Task::Copy).await;

    let posts = bench.new.snapshot().posts;
    let texts: Vec<String> =
        posts.iter().map(|post| post.text.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(texts, ["Post 1", "Post 2", "Post 4 [Picture that could not be copied: lost.png]"]);
    assert_eq!((posts[0].media.len(), posts[1].parent.as_ref()), (1, Some(&posts[0].id)));
    assert_eq!((posts[1].visibility, posts[1].language.as_str()), (Visibility::Private, "zh-CN"));
    assert_eq!((bench.causes(&id), status.files.saved), (vec![(NoteCode::Unreadable, 1)], 2));
    assert_eq!(bench.old.records().requests.total, requests);
}

#[tokio::test]
async fn a_post_can_be_left_out_by_name() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan_from(write_archive(&bench).to_str().unwrap(), Some(&bench.new)).await;
    let unwanted = format!("{}/users/lark/statuses/4", bench.old.url());
    bench.choose(&id, "leave_out", &unwanted);
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.new.snapshot().posts.len(), 2);
    assert_eq!(bench.items(&id, Some(Kind::Post), Some(Outcome::Kept))[0].notes[0].code, NoteCode::LeftOut);
}

#[tokio::test]
async fn an_archive_that_was_moved_away_stops_the_job_until_it_is_back() {
    let bench = Bench::to(gotosocial()).await;
    let (archive, elsewhere) = (write_archive(&bench), bench.home.path().join("elsewhere"));
    let id = bench.plan_from(archive.to_str().unwrap(), Some(&bench.new)).await;
    fs::rename(&archive, &elsewhere).unwrap();
    assert_eq!(bench.run(&id, Task::Copy).await.halt.unwrap().code, ErrorCode::Archive);
    fs::rename(&elsewhere, &archive).unwrap();
    bench.run(&id, Task::Resume).await;
    assert_eq!(bench.new.snapshot().posts[0].media.len(), 1);
}
