//! Signing in and out.

use std::io;
use std::sync::Arc;

use rehome_engine::view::*;
use rehome_engine::{Engine, Keep, Secret, SecretStore};
use rehome_model::Role;
use rehome_practice::{Config, Server, approve, decline};

use crate::bench::*;

async fn begin(bench: &Bench, back: ReturnPath) -> SignIn {
    bench.engine.begin_sign_in(SignInRequest::new(bench.old.handle(), Role::Source), back).await.unwrap()
}

fn parameter(url: &str, name: &str) -> String {
    url::Url::parse(url).unwrap().query_pairs().find(|(key, _)| key == name).unwrap().1.into_owned()
}

fn rejection(engine: &Engine, callback: &str) -> String {
    let problem = engine.deliver_callback(callback).unwrap_err().problem();
    assert_eq!(problem.code, ErrorCode::UnexpectedCallback);
    problem.message
}

#[tokio::test]
async fn the_old_account_is_asked_for_reading_only_with_pkce() {
    let bench = Bench::to(gotosocial()).await;
    let url = begin(&bench, ReturnPath::DeepLink).await.url;
    assert_eq!([parameter(&url, "scope"), parameter(&url, "code_challenge_method")], ["read", "S256"]);
    // A token that can write is never picked up for the old side.
    assert!(!bench.engine.inspect(&bench.new.handle(), Role::Source).await.unwrap().signed_in);
}

#[tokio::test]
async fn the_loopback_fallback_works_on_both_dialects_and_explains_a_reload() {
    let bench = Bench::to(gotosocial()).await;
    for server in [&bench.old, &bench.new] {
        let sign_in = bench
            .engine
            .begin_sign_in(SignInRequest::new(server.url(), Role::Source), ReturnPath::Loopback)
            .await
            .unwrap();
        let callback = approve(&sign_in.url).await.unwrap();
        let browser = reqwest::Client::builder().no_proxy().build().unwrap();
        assert_eq!(browser.get(callback.clone()).send().await.unwrap().status(), 200);
        assert_eq!(
            bench.engine.finish_sign_in(sign_in.id, Keep::InKeyring).await.unwrap().handle,
            Some(server.handle())
        );
        assert!(browser.get(callback).send().await.unwrap().text().await.unwrap().contains("already used"));
        assert!(bench.engine.inspect(server.url(), Role::Source).await.unwrap().signed_in);
    }
}

#[tokio::test]
async fn declined_stale_repeated_and_foreign_callbacks_are_harmless_and_explained() {
    let bench = Bench::to(gotosocial()).await;
    let engine = &bench.engine;
    let declined = begin(&bench, ReturnPath::DeepLink).await;
    engine.deliver_callback(decline(&declined.url).await.unwrap().as_str()).unwrap();
    assert_eq!(
        engine.finish_sign_in(declined.id, Keep::InKeyring).await.unwrap_err().problem().code,
        ErrorCode::SignInDeclined
    );

    let (stale, current) = (begin(&bench, ReturnPath::DeepLink).await, begin(&bench, ReturnPath::DeepLink).await);
    engine.abandon_sign_in(stale.id);
    assert_eq!(
        engine.finish_sign_in(stale.id, Keep::InKeyring).await.unwrap_err().problem().code,
        ErrorCode::SignInAbandoned
    );
    assert!(rejection(engine, approve(&stale.url).await.unwrap().as_str()).contains("earlier attempt"));
    for foreign in
        ["org.rehome.app://oauth/callback?code=x&state=guessed", "org.rehome.app://oauth/callback?code=x", "nonsense"]
    {
        assert!(rejection(engine, foreign).contains("did not ask for"));
    }

    let callback = approve(&current.url).await.unwrap();
    engine.deliver_callback(callback.as_str()).unwrap();
    assert!(rejection(engine, callback.as_str()).contains("already used"));
    assert!(engine.finish_sign_in(current.id, Keep::InKeyring).await.unwrap().signed_in);
    assert_eq!(bench.old.token_count(), 1, "the token that was replaced is revoked");
}

#[tokio::test]
async fn signing_out_revokes_the_token() {
    let bench = Bench::to(gotosocial()).await;
    for (server, role) in [(&bench.old, Role::Source), (&bench.new, Role::Destination)] {
        assert_eq!(bench.engine.sign_out(&server.handle(), role).await.unwrap(), SignOut::Revoked);
        assert_eq!(server.token_count(), 0);
        assert_eq!(bench.engine.sign_out(&server.handle(), role).await.unwrap(), SignOut::NotSignedIn);
    }
}

#[tokio::test]
async fn the_same_account_on_both_sides_is_refused_however_it_is_written() {
    let bench = Bench::to(gotosocial()).await;
    sign_in(&bench.engine, &bench.old, Role::Destination).await;
    for to in [bench.old.profile_url(), bench.old.url().to_owned()] {
        let new = NewMove {
            from: vec![bench.old.handle().to_uppercase()],
            to: Some(to),
            practice: true,
            ..NewMove::default()
        };
        assert_eq!(bench.engine.create_move(new).await.unwrap_err().problem().code, ErrorCode::SameAccount);
    }
    assert!(bench.engine.list().unwrap().is_empty());
}

#[tokio::test]
async fn a_token_for_another_account_writes_nothing() {
    let state = tempfile::tempdir().unwrap();
    let bench = Bench::to(Config { state_dir: Some(state.path().to_owned()), ..gotosocial() }).await;
    let id = bench.plan().await;
    // The same address, now with somebody else behind the token.
    let Bench { new, home, keyring, .. } = bench;
    let address = new.url().to_owned();
    new.stop().await;
    replace_in_files(state.path(), "\"wren\"", "\"lark\"");
    let other = Server::start(Config { state_dir: Some(state.path().to_owned()), ..gotosocial() }).await.unwrap();
    assert_eq!((other.url(), other.handle().starts_with("lark@")), (address.as_str(), true));

    let destination_token = Some(Secret::new(other.issue_token("read write")));
    let engine =
        Engine::open(rehome_engine::Config { destination_token, ..engine_config(home.path(), keyring) }).unwrap();
    engine.start(&id, rehome_engine::Task::Copy).await.unwrap();
    assert_eq!(finished(&engine, &id).await.halt.unwrap().code, ErrorCode::WrongAccount);
    assert_eq!(other.records().writes, []);
}

fn files_in(folder: &std::path::Path) -> Vec<std::path::PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn replace_in_files(folder: &std::path::Path, from: &str, to: &str) {
    for path in files_in(folder) {
        if let Ok(text) = std::fs::read_to_string(&path) {
            std::fs::write(path, text.replace(from, to)).unwrap();
        }
    }
}

struct NoKeyring;

impl SecretStore for NoKeyring {
    fn get(&self, _: &str) -> io::Result<Option<Secret>> {
        Err(io::Error::other("locked"))
    }
    fn set(&self, _: &str, _: &Secret) -> io::Result<()> {
        Err(io::Error::other("locked"))
    }
    fn delete(&self, _: &str) -> io::Result<()> {
        Err(io::Error::other("locked"))
    }
}

#[tokio::test]
async fn without_a_keyring_the_sign_in_lasts_for_this_run_and_the_person_is_told() {
    let bench = Bench::to(gotosocial()).await;
    assert!(!bench.engine.inspect(&bench.old.handle(), Role::Source).await.unwrap().sign_in_is_temporary);
    let open = || Engine::open(engine_config(bench.home.path(), Arc::new(NoKeyring))).unwrap();
    let engine = open();
    assert!(sign_in(&engine, &bench.old, Role::Source).await.sign_in_is_temporary);
    assert!(engine.inspect(&bench.old.handle(), Role::Source).await.unwrap().signed_in);
    assert!(!open().inspect(&bench.old.handle(), Role::Source).await.unwrap().signed_in);
}

#[tokio::test]
async fn a_sign_in_kept_in_memory_works_and_leaves_the_keyring_alone() {
    let bench = Bench::to(gotosocial()).await;
    let sign_in = bench
        .engine
        .begin_sign_in(SignInRequest::new(bench.new.handle(), Role::Source), ReturnPath::DeepLink)
        .await
        .unwrap();
    bench.engine.deliver_callback(approve(&sign_in.url).await.unwrap().as_str()).unwrap();
    bench.engine.finish_sign_in(sign_in.id, Keep::InMemory).await.unwrap();
    let later = Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    assert!(bench.engine.inspect(&bench.new.handle(), Role::Source).await.unwrap().signed_in);
    assert!(!later.inspect(&bench.new.handle(), Role::Source).await.unwrap().signed_in);
}

#[tokio::test]
async fn no_token_reaches_the_disk() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&id).await;
    for (server, role) in [(&bench.old, Role::Source), (&bench.new, Role::Destination)] {
        let saved = bench.keyring.get(&format!("{role} {}/@wren", server.url())).unwrap().unwrap();
        let grant: serde_json::Value = serde_json::from_str(saved.expose()).unwrap();
        for path in files_in(bench.home.path()) {
            let content = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
            assert!(!content.contains(grant["token"].as_str().unwrap()), "{}", path.display());
        }
    }
}
