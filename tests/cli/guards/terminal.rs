//! Nothing that a server or a file says can drive the terminal.

use axum::Router;
use axum::http::StatusCode;
use axum::routing::get;
use serde_json::json;

use super::Capped;
use super::mock::{Mock, STATUSES};
use super::samples::{OLD, note, status};

/// Sequences that would retitle the window, clear it in two spellings, and write over the line.
const CONTROLS: &str = "\u{1b}]0;title\u{7}\u{1b}[2J\u{9b}2J\r\u{8}\u{7f}";

/// Runs each command for people and for scripts. Each of `marks` must be shown, but no control character.
async fn assert_harmless(rehome: &Capped, commands: &[&str], marks: &[&str]) {
    let mut all = String::new();
    for command in commands.iter().flat_map(|command| [(*command).to_owned(), format!("--json {command}")]) {
        let ran = rehome.run(&command).await;
        let line = ran.printed.split('\n').find(|line| line.contains(char::is_control));
        assert!(matches!(ran.status, Some(0..=3)) && line.is_none(), "{command}: {:?} {line:?}", ran.status);
        all += &ran.printed;
    }
    for mark in marks {
        assert!(all.contains(mark), "{mark} was never printed: {all}");
    }
}

#[tokio::test]
async fn a_servers_control_characters_are_not_printed() {
    let said = |mark: &str| format!("{mark}{CONTROLS}.");
    let file = json!({ "id": "1", "description": said("alt") });
    let post = status(1, json!({ "uri": said("address"), "content": said("words"), "media_attachments": [file] }));
    let complaint = (StatusCode::UNPROCESSABLE_ENTITY, json!({ "error": said("complaint") }).to_string());
    let software = json!({ "software": { "name": "mastodon", "version": said("4.5.0-edition") } });
    let old = Mock::start(|_| {
        Router::new()
            .route("/info", get(software.to_string()))
            .route(STATUSES, get(json!([post]).to_string()))
            .route("/api/v1/lists", get(json!([{ "id": "1", "title": said("friends") }]).to_string()))
            .route("/api/v1/mutes", get(complaint))
    })
    .await;
    let commands = [&format!("inspect {}", old.url), &old.backup(), "run", "items", "list"];
    let rehome = Capped { log: "debug", ..Capped::new() };
    assert_harmless(&rehome, &commands, &["alt", "address", "words", "complaint", "edition", "friends"]).await;
}

#[tokio::test]
async fn a_files_control_characters_are_not_printed() {
    let rehome = Capped { log: "debug", ..Capped::new() };
    let post = json!({ "id": format!("{OLD}/address{CONTROLS}"), "content": format!("words{CONTROLS}&#27;[2J") });
    rehome.write_archive(OLD, [note(OLD, 1, post)]);
    rehome.write("archive/blocks.csv", "al@a.example\nbo@b.example\nrow\u{1b}[2J\u{9b}2J\n");
    rehome.write(&format!("archive/stray{CONTROLS}.txt"), "Dear diary");
    rehome.write(&format!("unclear/names{CONTROLS}.csv"), "al@a.example\n");
    let commands = ["inspect archive", "new --from archive", "run", "items", "new --from unclear"];
    assert_harmless(&rehome, &commands, &["address", "words", "stray", "names"]).await;
}
