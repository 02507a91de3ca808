//! Where tokens and direct messages may be, and where they may not.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use axum::Router;
use axum::response::Redirect;
use axum::routing::get;
use rehome_practice::{Config, Dialect, Seed, Server};
use serde_json::{Value, json};

use super::mock::{Mock, STATUSES};
use super::samples::{OLD, note, status};
use super::{Capped, files_in};

fn holds(path: &std::path::Path, words: &str) -> bool {
    String::from_utf8_lossy(&fs::read(path).unwrap()).contains(words)
}

#[tokio::test]
async fn no_token_is_in_the_vault_an_export_or_the_fullest_log() {
    for (dialect, scope) in [(Dialect::Mastodon, "read"), (Dialect::Lola, "activitypub_account_portability")] {
        let old = Server::start(Config::new(dialect, Seed::Empty)).await.unwrap();
        let new = Server::start(Config::new(Dialect::GoToSocial, Seed::Empty)).await.unwrap();
        old.add_post("Tea");
        let rehome =
            Capped { tokens: [old.issue_token(scope), new.issue_token("read write")], log: "trace", ..Capped::new() };
        let plan = format!("new --from {} --to {}", old.handle(), new.handle());
        let mut printed = String::new();
        for command in [&plan, "run", "--json status", "export archive a", "export site s", "export forwarding f"] {
            printed += &rehome.done(command).await;
        }
        new.revoke_tokens();
        printed += &rehome.run("verify").await.printed;
        assert!(printed.contains("DEBUG") && printed.contains("REHOME_DESTINATION_TOKEN"), "{printed}");

        let files = files_in(&rehome.path(""));
        assert!(files.iter().any(|path| path.starts_with(rehome.path("home")) && holds(path, "Tea")));
        for token in &rehome.tokens {
            assert!(!printed.contains(token));
            assert_eq!(files.iter().find(|path| holds(path, token)), None);
        }
    }
}

#[tokio::test]
async fn each_token_goes_to_its_own_origin_and_not_even_to_another_port() {
    let elsewhere = Mock::start(|_| Router::new().route("/film", get("film"))).await;
    let post = status(1, json!({ "media_attachments": [{ "id": "1", "url": format!("{}/film", elsewhere.url) }] }));
    let old = Mock::start(|_| {
        Router::new()
            .route(STATUSES, get(json!([post]).to_string()))
            .route("/api/v1/blocks", get(Redirect::temporary(&format!("{}/api/v1/blocks", elsewhere.url))))
    })
    .await;
    let new = Mock::start(|_| Router::new()).await;
    let rehome = Capped::new();
    rehome.done(&format!("{} --to {}", old.backup(), new.url)).await;
    rehome.done("run").await;

    let seen = |server: &Mock| rehome.tokens.clone().map(|token| server.requests().concat().contains(&token));
    assert_eq!([&old, &new, &elsewhere].map(seen), [[true, false], [false, true], [false, false]]);
    assert_eq!(elsewhere.requests().len(), 2);
}

#[tokio::test]
async fn a_direct_message_is_only_where_its_owner_alone_can_read_it() {
    const WORDS: &str = "between ourselves";
    let rehome = Capped::new();
    let message = json!({ "content": WORDS, "to": ["https://b.example/bo"], "attachment": [{ "url": "/media_attachments/a.png" }] });
    rehome.write_archive(OLD, [note(OLD, 1, message), note(OLD, 2, json!({}))]);
    rehome.write("archive/media_attachments/a.png", WORDS);
    for command in ["new --from archive", "run", "export archive copy", "export site site"] {
        rehome.done(command).await;
    }
    for (name, has_it) in [("home", true), ("copy", true), ("site", false)] {
        let top = rehome.path(name);
        let mut files = files_in(&top);
        files.retain(|path| holds(path, WORDS));
        assert_eq!(files.len() >= 2, has_it, "{name}: {files:?}");
        for path in files {
            let mut way = path.ancestors().take_while(|it| it.starts_with(&top));
            assert!(has_it && way.any(|it| it.metadata().unwrap().permissions().mode() & 0o077 == 0), "{path:?}");
        }
    }
}

/// This reads the policy that is built into the window. Enforcing it is the web view's work.
#[test]
fn the_windows_policy_names_nothing_remote_or_inline() {
    let config: Value = serde_json::from_str(include_str!("../../../tauri.conf.json")).unwrap();
    let policy = config["app"]["security"]["csp"].as_object().unwrap();
    // The last two do not fall back to the first.
    assert_eq!(["default-src", "base-uri", "form-action"].map(|directive| &policy[directive]), ["'none'"; 3]);
    for (directive, sources) in policy {
        let own: &[&str] = match directive.as_str() {
            "img-src" => &["data:", "picture:", "http://picture.localhost"],
            "connect-src" => &["ipc:", "http://ipc.localhost"],
            _ => &[],
        };
        for source in sources.as_str().unwrap().split(' ') {
            assert!(["'none'", "'self'"].contains(&source) || own.contains(&source), "{directive} {source}");
        }
    }
}
