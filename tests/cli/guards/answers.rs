//! The limits on what a server answers.

use std::io::Write;
use std::sync::{Arc, Mutex};

use axum::Router;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_ENCODING, CONTENT_LENGTH};
use axum::response::{IntoResponse, Redirect};
use axum::routing::{MethodRouter, get};
use serde_json::{Value, json};

use super::mock::{Mock, STATUSES, endless, withheld};
use super::samples::{MIB, status};
use super::{Capped, files_in};

/// The kind of the item that stands for a collection which could not be read.
const UNREAD: &str = "other";

/// Backs up an account that has one post, and these domain blocks, which are read before it.
async fn back_up(domain_blocks: MethodRouter, more: Router) -> Capped {
    let posts = get(json!([status(1, json!({}))]).to_string());
    let old = Mock::start(|_| more.route("/api/v1/domain_blocks", domain_blocks).route(STATUSES, posts)).await;
    let rehome = Capped::new();
    rehome.done(&old.backup()).await;
    assert_eq!(rehome.items("post").await[0]["text"], "Tea");
    rehome
}

fn padded_to(bytes: usize) -> String {
    let list = r#"["b.example"]"#;
    list.to_owned() + &" ".repeat(bytes - list.len())
}

#[tokio::test]
async fn the_cap_on_memory_bites() {
    let rehome = Capped { memory_mib: 48, ..Capped::new() };
    for (bytes, status) in [(MIB, Some(0)), (60 * MIB, None)] {
        let old = Mock::start(|_| Router::new().route("/api/v1/domain_blocks", get(padded_to(bytes)))).await;
        let ran = rehome.run(&old.backup()).await;
        assert_eq!((ran.status, ran.printed.contains("memory allocation")), (status, status.is_none()), "{ran:?}");
    }
}

#[tokio::test]
async fn an_answer_of_64_mib_is_read_and_one_declared_larger_is_refused_unread() {
    let rehome = back_up(get(padded_to(64 * MIB)), Router::new()).await;
    assert_eq!(rehome.items("domain_block").await[0]["source_id"], "b.example");

    let declared = get(async || ([(CONTENT_LENGTH, 64 * MIB + 1)], withheld()));
    back_up(declared, Router::new()).await.assert_one_failed(UNREAD, "64 MiB").await;
}

#[tokio::test]
async fn an_endless_answer_is_cut_off_whether_chunked_or_gzipped() {
    let chunked = get(async || endless("[", " ".repeat(MIB)));
    back_up(chunked, Router::new()).await.assert_one_failed(UNREAD, "64 MiB").await;

    // After a flush, a piece that refers only to earlier spaces can be sent any number of times.
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let [start, again] = [(); 2].map(|()| {
        gzip.write_all(" ".repeat(MIB).as_bytes()).and_then(|()| gzip.flush()).unwrap();
        std::mem::take(gzip.get_mut())
    });
    let gzipped = get(async || ([(CONTENT_ENCODING, "gzip")], endless(start, again)));
    back_up(gzipped, Router::new()).await.assert_one_failed(UNREAD, "64 MiB").await;
}

#[tokio::test]
async fn an_endless_complaint_or_discovery_document_is_cut_off() {
    let complaint = get(async || (StatusCode::UNPROCESSABLE_ENTITY, endless("{\"error\":\"", "no".repeat(MIB))));
    back_up(complaint, Router::new()).await.assert_one_failed(UNREAD, "Unprocessable").await;

    let old = Mock::start(|_| Router::new().route("/info", get(async || endless("{", " ".repeat(MIB))))).await;
    let ran = Capped::new().run(&format!("inspect {}", old.url)).await;
    assert!(matches!(ran.status, Some(0 | 1)), "{ran:?}");
    assert!(old.requests().iter().any(|request| request.starts_with("/info")));
}

#[tokio::test]
async fn an_answer_of_millions_of_tiny_values_is_refused_before_it_is_parsed() {
    let crumbs = get(format!("[{}0]", "0,".repeat(8 * MIB)));
    back_up(crumbs, Router::new()).await.assert_one_failed(UNREAD, "2,000,000 items").await;
}

#[tokio::test]
async fn five_redirects_are_followed_and_a_sixth_is_not() {
    let hop = async |Path(left): Path<u32>| match left {
        0 => r#"["b.example"]"#.into_response(),
        _ => Redirect::temporary(&format!("/hop/{}", left - 1)).into_response(),
    };
    let hops = || Router::new().route("/hop/{left}", get(hop));
    let rehome = back_up(get(Redirect::temporary("/hop/4")), hops()).await;
    assert_eq!(rehome.items("domain_block").await[0]["source_id"], "b.example");
    back_up(get(Redirect::temporary("/hop/5")), hops()).await.assert_one_failed(UNREAD, "5 times").await;
}

#[tokio::test]
async fn a_download_declared_over_2_gib_fails_alone_and_leaves_no_file() {
    let old = Mock::start(|url| {
        let post = |number, name| {
            let file = json!({ "id": name, "type": "video", "url": format!("{url}/{name}") });
            status(number, json!({ "media_attachments": [file] }))
        };
        Router::new()
            .route(STATUSES, get(json!([post(2, "huge"), post(1, "small")]).to_string()))
            .route("/huge", get(async || ([(CONTENT_LENGTH, (2_u64 << 30) + 1)], withheld())))
            .route("/small", get("film"))
    })
    .await;
    let rehome = Capped::new();
    rehome.done(&old.backup()).await;
    rehome.done("run").await;
    rehome.assert_one_failed("post", "2 GiB").await;
    let mut files = files_in(&rehome.path("home"));
    files.retain(|path| path.iter().any(|folder| folder == "media" || folder == "scratch"));
    assert_eq!(files.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect::<Vec<_>>(), ["film"]);
}

#[tokio::test]
async fn a_move_takes_its_two_millionth_item_and_no_more() {
    let domains = Arc::new(Mutex::new(vec!["a.example"]));
    let listed = domains.clone();
    let list = get(async move || Value::from(listed.lock().unwrap().clone()).to_string());
    let old = Mock::start(|_| Router::new().route("/api/v1/domain_blocks", list)).await;
    let rehome = Capped::new();
    rehome.done(&old.backup()).await;
    rehome.done("run").await;

    // The vault counts by its newest id, so one row with a high id stands for all those before it.
    let vault = files_in(&rehome.path("home")).into_iter().find(|path| path.ends_with("vault.sqlite")).unwrap();
    let renumber = "PRAGMA foreign_keys = OFF;
        UPDATE records SET item = 1999999 WHERE item = (SELECT id FROM items WHERE kind = 'domain_block');
        UPDATE items SET id = 1999999 WHERE kind = 'domain_block';";
    rusqlite::Connection::open(vault).unwrap().execute_batch(renumber).unwrap();

    domains.lock().unwrap().push("last.example");
    rehome.done("refresh").await;
    domains.lock().unwrap().push("beyond.example");
    rehome.assert_refused("refresh", "000 items, which is the limit").await;
    let kept: Vec<Value> = rehome.items("domain_block").await.iter().map(|item| item["source_id"].clone()).collect();
    assert_eq!(kept, ["a.example", "last.example"]);
}
