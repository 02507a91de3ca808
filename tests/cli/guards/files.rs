//! The limits on files, and whom opening one contacts.

use std::fs::File;

use axum::Router;
use axum::routing::get;
use rehome_practice::{Config, Dialect, Seed, Server};
use serde_json::json;

use super::mock::Mock;
use super::samples::{MIB, OLD, note};
use super::{Capped, files_in};

const GIB: u64 = 1 << 30;

/// A tar that stops after its first header, so that only the claim can be the reason to refuse it.
fn tar_claiming(bytes: u64) -> Vec<u8> {
    let mut header = tar::Header::new_gnu();
    header.set_path("outbox.json").unwrap();
    header.set_size(bytes);
    header.set_cksum();
    header.as_bytes().to_vec()
}

/// Lengthens a file with a hole, which takes no room on the disk.
fn lengthen(rehome: &Capped, name: &str, bytes: u64) {
    File::options().write(true).open(rehome.path(name)).unwrap().set_len(bytes).unwrap();
}

#[tokio::test]
async fn an_archive_over_200_gib_or_the_free_space_is_refused_before_a_move_is_made() {
    let rehome = Capped::new();
    rehome.write("over.tar", tar_claiming(200 * GIB + 1));
    rehome.assert_refused("new --from over.tar", "200 GiB").await;

    rehome.write("within.tar", tar_claiming(200 * GIB));
    let would_fit = fs4::available_space(rehome.path("")).unwrap() >= 200 * GIB;
    rehome.assert_refused("new --from within.tar", if would_fit { "cut short" } else { "Free some space" }).await;
    assert!(rehome.done("list").await.contains("no moves"));
}

#[tokio::test]
async fn a_list_over_64_mib_is_refused_unread() {
    let rehome = Capped { memory_mib: 48, ..Capped::new() };
    rehome.write("blocks.csv", "bo@b.example\n".repeat(100));
    rehome.done("new --from blocks.csv").await;
    lengthen(&rehome, "blocks.csv", 64 * MIB as u64 + 1);
    rehome.assert_refused("new --from blocks.csv", "64 MiB").await;
}

#[tokio::test]
async fn a_record_that_goes_on_and_on_stops_the_reading() {
    let rehome = Capped::new();
    rehome.write_archive(OLD, []);
    rehome.write("archive/outbox.json", r#"{"orderedItems":[{"content":""#.to_owned() + &"a".repeat(65 * MIB));
    rehome.assert_refused("new --from archive", "4 MiB").await;
}

#[tokio::test]
async fn a_file_over_2_gib_in_an_archive_fails_alone() {
    let rehome = Capped::new();
    let post =
        |number, name| note(OLD, number, json!({ "attachment": [{ "url": format!("/media_attachments/{name}") }] }));
    rehome.write_archive(OLD, [post(1, "huge.mp4"), post(2, "small.mp4")]);
    rehome.write("archive/media_attachments/small.mp4", "film");
    rehome.write("archive/media_attachments/huge.mp4", "film");
    lengthen(&rehome, "archive/media_attachments/huge.mp4", 2 * GIB + 1);
    rehome.done("new --from archive").await;
    rehome.done("run").await;
    rehome.assert_one_failed("post", "2 GiB").await;
    assert!(rehome.items("post").await.iter().any(|post| post["media"][0]["sha256"].is_string()));
    assert!(files_in(&rehome.path("home")).iter().all(|path| path.metadata().unwrap().len() < 10 * MIB as u64));
}

#[tokio::test]
async fn a_file_makes_no_contact_until_the_plan_says_so_and_then_none_with_a_token() {
    let old = Mock::start(|_| Router::new().route("/lost.png", get("picture"))).await;
    // The new server's host is typed, and is the old one's too, so no rule about addresses is in the way.
    let new = Server::start(Config::new(Dialect::GoToSocial, Seed::Empty)).await.unwrap();
    let mut rehome = Capped::new();
    rehome.tokens[1] = new.issue_token("read write");
    let url = &old.url;
    let post = json!({
        "content": format!(r#"<p><a href="{url}/page">Tea</a><img src="{url}/inline.png"></p>"#),
        "inReplyTo": format!("{url}/parent"), "quote": format!("{url}/quoted"),
        "attachment": [{ "mediaType": "image/png", "url": format!("{url}/lost.png") }],
    });
    rehome.write_archive(url, [note(url, 1, post)]);

    let plan = format!("new --from archive --to {}", new.profile_url());
    for command in ["inspect archive", &plan, "run", "items", "export archive copy", "export site site", "cancel --yes"]
    {
        rehome.done(command).await;
        assert_eq!(old.requests(), [""; 0], "{command}");
    }
    for command in [&plan, "plan --set fetch_missing=yes", "run"] {
        rehome.done(command).await;
    }
    let requests = old.requests();
    assert!(matches!(&requests[..], [one] if one.starts_with("/lost.png") && !one.contains("Bearer")), "{requests:?}");
}
