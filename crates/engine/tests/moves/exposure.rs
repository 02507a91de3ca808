//! What the person's files hold, but that must not come out on the new account or on the site.

use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode};
use serde_json::{Value, json};

use crate::archives::PUBLIC;
use crate::bench::*;

fn note(number: usize, content: &str) -> Value {
    json!({
        "id": format!("https://old.example/users/ann/statuses/{number}"), "type": "Note", "to": [PUBLIC],
        "attributedTo": "https://old.example/users/ann", "published": "2021-03-01T09:00:00Z", "content": content,
    })
}

fn status(number: usize, author: &str, content: &str) -> Value {
    json!({
        "id": number.to_string(), "uri": format!("https://old.example/{number}"), "content": content,
        "created_at": "2021-03-01T09:00:00Z", "visibility": "public",
        "account": { "acct": author, "url": "https://old.example/@somebody", "display_name": author },
    })
}

fn is_on_new_account(bench: &Bench, text: &str) -> bool {
    bench.new.snapshot().posts.iter().any(|post| post.text.contains(text))
}

#[tokio::test]
async fn a_post_that_ends_with_an_eye_is_published_only_by_choice() {
    let bench = Bench::to(gotosocial()).await;
    let marked = ["<p>Neighbours 👁️</p>", "<p>Neighbours<br>👁</p>\n", "<p>Neighbours &#x1F441;</p>"];
    let texts = marked.iter().chain(&["<p>Everyone 👁️ here</p>", "<p>Everyone 👁️‍🗨️</p>"]);
    let notes = Vec::from_iter(texts.enumerate().map(|(number, text)| note(number, text)));
    let mut statuses = [status(8, "ann", "Neighbours 👁️"), status(9, "ann", "Everyone, says the server 👁️")];
    statuses[1]["local_only"] = false.into();
    bench.write("files/outbox.json", json!({ "orderedItems": notes }).to_string());
    bench.write("files/dump.json", json!(statuses).to_string());
    let id = bench.plan_from(bench.home.path().join("files").to_str().unwrap(), Some(&bench.new)).await;

    let plan = bench.engine.plan(&id).unwrap();
    assert!(plan.eye_posts == 4 && plan.notices.iter().any(|notice| notice.code == NoticeCode::EyePosts));
    bench.copy(&id).await;
    let held = bench.search(&id, "neighbours");
    assert_eq!(Vec::from_iter(held.iter().map(|item| item.notes[0].code)), [NoteCode::EndsWithEye; 4]);
    assert!(!is_on_new_account(&bench, "Neighbours") && is_on_new_account(&bench, "says the server"));

    let (site, archive) = (bench.home.path().join("site"), bench.home.path().join("archive"));
    assert_eq!(bench.engine.export_site(&id, &site, true).await.unwrap().posts, 3);
    assert!(!holds(&site, "Neighbours") && bench.engine.site_plan(&id).unwrap().public == 3);
    bench.engine.export_archive(&id, &archive).await.unwrap();
    let outbox: Value = serde_json::from_slice(&std::fs::read(archive.join("outbox.json")).unwrap()).unwrap();
    assert_eq!(outbox["orderedItems"].as_array().unwrap().iter().filter(|it| it["to"] == json!([])).count(), 4);

    bench.choose(&id, "eye_posts", "yes");
    bench.copy(&id).await;
    assert_eq!(bench.engine.export_site(&id, &site, true).await.unwrap().posts, 7);
    assert!(is_on_new_account(&bench, "Neighbours"));
}

#[tokio::test]
async fn a_live_server_is_believed_about_a_post_that_ends_with_an_eye() {
    let bench = Bench::to(gotosocial()).await;
    bench.old.add_post(dated(1, "Only an emoji 👁️"));
    let file = bench.write("outbox.json", json!({ "orderedItems": [note(1, "Neighbours 👁️")] }).to_string());
    let id = bench.plan_with(&[bench.old.handle(), file], FileAnswers::default()).await;
    assert_eq!(bench.engine.plan(&id).unwrap().eye_posts, 1);
    assert_eq!(bench.search(&id, "only an emoji")[0].outcome, rehome_model::Outcome::Pending);
}

#[tokio::test]
async fn other_peoples_statuses_are_saved_with_a_reason_and_never_published() {
    let bench = Bench::to(gotosocial()).await;
    let statuses = [status(1, "bo", "Bo wrote this"), status(2, "ann", "Ann wrote this")];
    let dump = bench.write("statuses.json", json!(statuses).to_string());
    let reasons = |id| Vec::from_iter(bench.items(id, Some(Kind::Other), None).iter().map(|item| item.notes[0].code));

    let unknown = bench.plan_with(std::slice::from_ref(&dump), FileAnswers::default()).await;
    assert_eq!(reasons(&unknown), [NoteCode::UnknownAuthor; 2]);

    // The live account is the person, so its neighbour's statuses are not theirs.
    let neighbours = bench.write("dump.json", json!([statuses[0]]).to_string());
    let live = bench.plan_with(&[bench.old.handle(), neighbours], FileAnswers::default()).await;
    assert_eq!(reasons(&live), [NoteCode::UnknownAuthor]);

    let answers = FileAnswers { owner: Some("@ann@old.example".into()), ..FileAnswers::default() };
    let id = bench.plan_with(&[dump], answers).await;
    bench.copy(&id).await;
    assert_eq!(reasons(&id), [NoteCode::OtherAuthor]);
    assert!(is_on_new_account(&bench, "Ann wrote") && !is_on_new_account(&bench, "Bo wrote"));
    assert!(bench.disk_holds("Bo wrote this") && bench.ids(&id, Kind::Profile) == ["ann@old.example"]);
}

#[tokio::test]
async fn a_site_reports_what_it_could_not_clean_and_the_archive_keeps_every_byte() {
    let bench = Bench::to(gotosocial()).await;
    let picture = bench.write("files/media_attachments/whole.png", "");
    image::RgbImage::new(8, 8).save(&picture).unwrap();
    let png = [std::fs::read(&picture).unwrap().as_slice(), b"At home"].concat();
    let film = b"\0\0\0\x10ftypisom\0\0\0\0 cut short";
    let files = [("whole.png", png.as_slice()), ("cut.png", &png[..40]), ("cut.mp4", film)].map(|(name, content)| {
        bench.write(&format!("files/media_attachments/{name}"), content);
        json!({ "url": format!("/media_attachments/{name}") })
    });
    let mut post = note(1, "Files");
    post["attachment"] = json!(files);
    let outbox = bench.write("files/outbox.json", json!({ "orderedItems": [post] }).to_string());
    let id = bench.plan_from(&outbox, None).await;

    let (site, archive) = (bench.home.path().join("site"), bench.home.path().join("archive"));
    let exported = bench.engine.export_site(&id, &site, false).await.unwrap();
    assert_eq!((exported.files, exported.files_missing, exported.files_withheld), (2, 1, 1));
    let [film, picture] = &exported.file_warnings[..] else { panic!("{:?}", exported.file_warnings) };
    assert!(film.published && film.message.contains("may still say where") && site.join(&film.pages[0]).exists());
    assert!(!picture.published && picture.message.contains("damaged") && !holds(&site, "At home"));

    let exported = bench.engine.export_archive(&id, &archive).await.unwrap();
    assert!(exported.files == 3 && exported.file_warnings.is_empty() && holds(&archive, "At home"));
}
