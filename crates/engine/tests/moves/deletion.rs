//! Deleting a move: its files and sign-ins go, and nothing else does.

use rehome_engine::view::*;
use rehome_engine::{Engine, SecretStore, Task};
use rehome_model::Role;
use rehome_practice::{Effect, Fault, Server};

use crate::bench::*;

/// Whether the keyring has a grant for the account, and whether it has its name.
fn in_keyring(bench: &Bench, server: &Server, role: Role) -> [bool; 2] {
    let handle = server.handle();
    let user = handle.split('@').next().unwrap();
    let origin = server.url().trim_end_matches('/');
    [user, ""].map(|user| bench.keyring.get(&format!("{role} {origin}/@{user}")).unwrap().is_some())
}

#[tokio::test]
async fn a_deleted_move_leaves_no_file_and_no_sign_in_that_only_it_used() {
    let bench = Bench::to(gotosocial()).await;
    bench.old.add_post("Marmalade for breakfast");
    let (id, backup) = (bench.plan().await, bench.plan_from(&bench.old.handle(), None).await);
    bench.copy(&id).await;
    let (accounts, tokens) =
        ([&bench.old, &bench.new].map(Server::snapshot), [&bench.old, &bench.new].map(Server::token_count));
    assert_eq!(in_keyring(&bench, &bench.new, Role::Destination), [true; 2]);

    assert_eq!(bench.engine.delete_move(&id).await.unwrap().sign_ins_left, [""; 0]);
    assert_eq!(bench.engine.list().unwrap().iter().map(|it| &it.id).collect::<Vec<_>>(), [&backup]);
    assert_eq!(in_keyring(&bench, &bench.new, Role::Destination), [false; 2]);
    assert_eq!([&bench.old, &bench.new].map(Server::token_count), [tokens[0], tokens[1] - 1]);
    bench.copy(&backup).await;
    assert!(bench.disk_holds("Marmalade"));

    bench.engine.delete_move(&backup).await.unwrap();
    assert!(!bench.disk_holds("Marmalade"));
    assert_eq!(std::fs::read_dir(bench.home.path().join("moves")).unwrap().count(), 0);
    assert_eq!((in_keyring(&bench, &bench.old, Role::Source), bench.old.token_count()), ([false; 2], tokens[0] - 1));
    assert_eq!([&bench.old, &bench.new].map(Server::snapshot), accounts);
    assert_eq!(bench.engine.delete_move(&id).await.unwrap_err().problem().code, ErrorCode::NotFound);
}

#[tokio::test]
async fn a_running_move_is_stopped_first_but_another_process_keeps_its_own() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::StallBefore { millis: 600_000 }));
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;

    let other = Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    assert_eq!(other.delete_move(&id).await.unwrap_err().problem().code, ErrorCode::Busy);
    assert_eq!(in_keyring(&bench, &bench.new, Role::Destination), [true; 2]);
    bench.engine.delete_move(&id).await.unwrap();
    assert!(!bench.engine.is_working() && other.list().unwrap().is_empty());
}

#[tokio::test]
async fn a_sign_in_that_its_server_does_not_withdraw_is_forgotten_and_named() {
    let bench = Bench::to(gotosocial()).await;
    let id = bench.plan().await;
    bench.old.inject(Fault::on("POST", "/oauth/revoke", Effect::status(503)).times(10));
    assert_eq!(bench.engine.delete_move(&id).await.unwrap().sign_ins_left, [bench.old.handle()]);
    assert_eq!(in_keyring(&bench, &bench.old, Role::Source), [false; 2]);
}
