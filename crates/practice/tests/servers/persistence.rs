//! Servers that are stopped and started again.

use std::fs;
use std::path::Path;

use rehome_practice::{Config, Dialect, Playground, PlaygroundOptions, Role, Seed};
use serde_json::json;

use crate::client::{Client, OWN_ACCOUNT, STATUSES, png};

async fn start(directory: &Path) -> Client {
    Client::with(Config { state_dir: Some(directory.into()), ..Config::new(Dialect::GoToSocial, Seed::LivedIn) }).await
}

#[tokio::test]
async fn a_restart_keeps_the_port_the_account_its_files_and_its_tokens() {
    let directory = tempfile::tempdir().unwrap();
    let first = start(directory.path()).await;
    let upload = first.upload(png(), &[]).await;
    first.post(STATUSES, json!({"media_ids": [upload.text("/id")]})).await;
    first.delete(&format!("{STATUSES}/{}", first.server.snapshot().posts[0].id)).await;
    let (url, account, writes) =
        (first.server.url().to_owned(), first.server.snapshot(), first.server.records().writes);
    first.server.stop().await;

    let second = Client { token: first.token, ..start(directory.path()).await };
    assert_eq!(second.server.url(), url);
    assert_eq!(second.server.snapshot(), account);
    assert_eq!(second.server.records().writes, writes);
    assert_eq!(second.get(OWN_ACCOUNT).await.status, 200);
    assert_eq!(second.visit(upload.text("/url")).await.status, 200);
}

#[tokio::test]
async fn a_write_is_appended_and_one_torn_by_a_kill_is_dropped() {
    let directory = tempfile::tempdir().unwrap();
    let journal = directory.path().join("journal.jsonl");
    let first = start(directory.path()).await;
    let (account, before) = (first.server.snapshot(), fs::read(&journal).unwrap());
    first.server.add_post("torn");
    first.server.stop().await;
    let after = fs::read(&journal).unwrap();
    assert!(after.starts_with(&before) && after.len() - before.len() < before.len() / 10);
    fs::write(&journal, &after[..after.len() - 20]).unwrap();

    let second = start(directory.path()).await;
    assert_eq!(second.server.snapshot(), account);
    let kept = second.server.add_post("kept");
    second.server.stop().await;
    assert_eq!(start(directory.path()).await.server.snapshot().posts.last(), Some(&kept));
}

#[tokio::test]
async fn the_playground_comes_back_at_the_same_addresses() {
    let directory = tempfile::tempdir().unwrap();
    let options = PlaygroundOptions { state_dir: Some(directory.path().into()), ..PlaygroundOptions::default() };
    let first = Playground::start(options.clone()).await.unwrap();
    let addresses = first.addresses();
    for address in &addresses {
        let posts = first.server(address.role, address.dialect).snapshot().posts;
        assert_eq!(posts.is_empty(), address.role == Role::New);
    }
    assert_eq!(json!(addresses[0])["dialect"], "lola");
    first.stop().await;
    assert_eq!(Playground::start(options).await.unwrap().addresses(), addresses);
}
