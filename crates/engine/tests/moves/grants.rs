//! A LOLA grant's life: renewal, expiry, `startMigration` and revocation.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, MemoryStore, Secret, SecretStore, Task};
use rehome_model::{Kind, Role};
use rehome_practice::{Config, Effect, Fault, Items, Portability, Server};

use crate::bench::*;

fn started(server: &Server) -> Vec<(String, String)> {
    server.records().migrations_started.into_iter().map(|it| (it.actor, it.oracle)).collect()
}

fn refreshes_and_reuses(server: &Server) -> (usize, usize) {
    server.grants().iter().fold((0, 0), |sum, it| (sum.0 + it.refreshes, sum.1 + it.refresh_reuses))
}

#[tokio::test]
async fn a_token_that_dies_part_way_never_shortens_the_account() {
    for (expired_is_anonymous, content, stride) in [(false, true, 7), (true, true, 5), (true, false, 2)] {
        let portability = Portability { expired_is_anonymous, content, page_size: Some(60), ..Portability::default() };
        let bench = Bench::between(lola(portability), gotosocial()).await;
        let whole = bench.engine.status(&bench.plan_from(&bench.old.actor_id(), None).await).unwrap().counts;
        for (earlier, requests) in (0..).step_by(stride).enumerate() {
            bench.old.expire_tokens_after(requests);
            let id = bench.plan_from(&bench.old.actor_id(), None).await;
            assert_eq!(bench.engine.status(&id).unwrap().counts, whole, "after {requests} requests");
            // The reading ended before the token did.
            if refreshes_and_reuses(&bench.old) == (earlier, 0) {
                assert!(requests > 10);
                break;
            }
            assert_eq!(refreshes_and_reuses(&bench.old), (earlier + 1, 0));
        }
    }
}

#[tokio::test]
async fn a_private_file_is_not_given_up_for_a_dead_token_and_four_workers_refresh_once() {
    let portability = Portability { expired_is_anonymous: true, items: Items::ByReference, ..Portability::default() };
    let bench = Bench::between(lola(portability), gotosocial()).await;
    bench.old.set_latency(Duration::from_millis(5));
    bench.old.expire_tokens_after(45);
    let id = bench.plan_from(&bench.old.handle(), None).await;
    bench.expect_every_post(&id);
    assert_eq!(refreshes_and_reuses(&bench.old), (1, 0));

    bench.old.expire_tokens();
    let files = bench.copy(&id).await.files;
    assert_eq!((files.saved, files.gone, refreshes_and_reuses(&bench.old)), (files.total, 0, (2, 0)));
}

#[tokio::test]
async fn a_token_is_renewed_before_it_expires_and_once_among_processes() {
    let bench =
        Bench::between(Config { token_lifetime: Duration::from_secs(4), ..lola(Portability::default()) }, gotosocial())
            .await;
    let other_process = Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
    tokio::time::sleep(Duration::from_secs(3)).await;
    bench.old.clear_records();
    let address = bench.old.actor_id();
    let cards =
        tokio::try_join!(bench.engine.inspect(&address, Role::Source), other_process.inspect(&address, Role::Source))
            .unwrap();
    assert!(cards.0.signed_in && cards.1.signed_in);
    let (refreshes, reuses) = refreshes_and_reuses(&bench.old);
    assert!(refreshes >= 1 && reuses == 0);
}

/// A keyring that notes how many requests the server had seen at each write.
struct Watchful {
    store: MemoryStore,
    server: Arc<Server>,
    last_request_at_write: Mutex<Vec<Option<String>>>,
}

impl SecretStore for Watchful {
    fn get(&self, name: &str) -> io::Result<Option<Secret>> {
        self.store.get(name)
    }

    fn set(&self, name: &str, secret: &Secret) -> io::Result<()> {
        // Long enough for a request that did not wait to arrive.
        std::thread::sleep(Duration::from_millis(200));
        self.last_request_at_write.lock().unwrap().push(self.server.records().paths.pop());
        self.store.set(name, secret)
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        self.store.delete(name)
    }
}

#[tokio::test]
async fn a_rotated_token_is_saved_before_it_is_used_even_if_the_move_is_paused() {
    let server = Arc::new(Server::start(lola(Portability::default())).await.unwrap());
    let keyring = Arc::new(Watchful {
        store: MemoryStore::default(),
        server: server.clone(),
        last_request_at_write: Mutex::default(),
    });
    let home = tempfile::tempdir().unwrap();
    let engine = Engine::open(engine_config(home.path(), keyring.clone())).unwrap();
    sign_in(&engine, &server, Role::Source).await;
    keyring.last_request_at_write.lock().unwrap().clear();

    server.expire_tokens_after(8);
    server.inject(Fault::on("POST", "/oauth/token", Effect::StallAfter { millis: 300 }));
    let id = engine
        .create_move(NewMove { from: vec![server.handle()], to: None, practice: true, ..NewMove::default() })
        .await
        .unwrap();
    until(|| server.pending_faults().is_empty()).await;
    engine.pause(&id).await.unwrap();
    until(|| !keyring.last_request_at_write.lock().unwrap().is_empty()).await;

    let restarted = Engine::open(engine_config(home.path(), keyring.clone())).unwrap();
    server.expire_tokens_after(4);
    restarted.start(&id, Task::Resume).await.unwrap();
    assert_eq!(finished(&restarted, &id).await.stage, Stage::Planned);
    assert_eq!(refreshes_and_reuses(&server), (2, 0));
    assert_eq!(*keyring.last_request_at_write.lock().unwrap(), vec![Some("POST /oauth/token".to_owned()); 2]);
}

#[tokio::test]
async fn a_revoked_grant_stops_the_reading_even_where_it_would_pass_for_a_stranger() {
    let bench = Bench::between(
        lola(Portability { expired_is_anonymous: true, content: false, ..Portability::default() }),
        gotosocial(),
    )
    .await;
    bench.old.set_latency(Duration::from_millis(20));
    let id = bench
        .engine
        .create_move(NewMove { from: vec![bench.old.handle()], to: None, practice: true, ..NewMove::default() })
        .await
        .unwrap();
    until(|| bench.old.records().paths.iter().any(|path| path.contains("outbox"))).await;
    bench.old.revoke_tokens();
    let status = finished(&bench.engine, &id).await;
    assert_eq!((status.stage, status.halt.unwrap().role), (Stage::Reading, Some(Role::Source)));

    sign_in(&bench.engine, &bench.old, Role::Source).await;
    assert_eq!(bench.run(&id, Task::Resume).await.stage, Stage::Planned);
    bench.expect_every_post(&id);
    assert_eq!(bench.ids(&id, Kind::Boost), sorted(bench.old.snapshot().boosts));
}

#[tokio::test]
async fn the_old_server_is_told_at_start_and_again_for_a_new_grant_or_oracle() {
    let bench = Bench::between(lola(Portability::default()), gotosocial()).await;
    let id = bench.plan().await;
    bench.copy(&bench.plan_from(&bench.old.handle(), None).await).await;
    assert_eq!(started(&bench.old), []);

    let to_profile = (bench.new.actor_id(), bench.new.profile_url());
    bench
        .new
        .inject(Fault::on_any_method("/api/v1/accounts/update_credentials", Effect::StallBefore { millis: 600_000 }));
    bench.engine.start(&id, Task::Copy).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;
    assert_eq!((started(&bench.old), bench.new.records().writes), (vec![to_profile.clone()], vec![]));
    bench.engine.pause(&id).await.unwrap();
    bench.old.expire_tokens();
    bench.copy(&id).await;
    assert_eq!(started(&bench.old).len(), 1);

    sign_in(&bench.engine, &bench.old, Role::Source).await;
    bench.copy(&id).await;
    assert_eq!(started(&bench.old), [to_profile.clone(), to_profile]);

    let folder = tempfile::tempdir().unwrap();
    bench.engine.export_forwarding(&id, folder.path()).unwrap();
    let oracle =
        bench.new.host_file("index.html", "text/html", std::fs::read(folder.path().join("index.html")).unwrap());
    bench.engine.set_oracle(&id, Some(&oracle)).await.unwrap();
    bench.copy(&id).await;
    let standing: Vec<_> =
        bench.old.grants().into_iter().filter(|it| !it.revoked).map(|it| (it.actor, it.oracle)).collect();
    assert_eq!(standing, [(Some(bench.new.actor_id()), Some(oracle))]);

    let status = bench.run(&id, Task::Cancel).await;
    assert!(status.notices.is_empty() && bench.old.grants().iter().all(|grant| grant.revoked));
    assert_eq!((started(&bench.old).len(), bench.old.records().writes), (3, vec![]));
}

#[tokio::test]
async fn an_old_server_that_will_not_be_told_holds_nothing_up() {
    let bench = Bench::between(lola(Portability::default()), gotosocial()).await;
    let id = bench.plan().await;
    let features = bench.engine.examine(&bench.old.handle()).await.unwrap().unwrap().features;
    let start = features.into_iter().find(|it| it.name == "startMigration").unwrap().advertised;
    bench.old.inject(Fault::on("POST", &start.replace(bench.old.url(), ""), Effect::status(500)).times(3));
    let codes = |status: MoveStatus| status.notices.into_iter().map(|it| it.code).collect::<Vec<_>>();
    assert_eq!(codes(bench.copy(&id).await), [NoticeCode::OldServerNotTold]);
    assert_eq!((codes(bench.copy(&id).await), started(&bench.old).len()), (vec![], 1));

    bench.old.set_offline(true);
    let status = bench.run(&id, Task::Cancel).await;
    assert_eq!((status.stage, codes(status)), (Stage::Cancelled, vec![NoticeCode::SignInRemains]));
}

#[tokio::test]
async fn a_move_can_go_on_when_the_old_account_is_lost_for_good() {
    let bench = Bench::between(lola(Portability::default()), gotosocial()).await;
    let id = bench.plan().await;
    bench.old.revoke_tokens();
    assert_eq!(bench.run(&id, Task::Copy).await.halt.unwrap().role, Some(Role::Source));
    let status = bench.run(&id, Task::ResumeWithoutSource).await;
    assert_eq!(
        (status.stage, status.files.gone, status.notices[0].code),
        (Stage::Review, 0, NoticeCode::OldServerNotTold)
    );
    assert!(
        bench.new.snapshot().posts.len() > 50
            && bench.causes(&id).iter().any(|it| it.0 == rehome_model::NoteCode::DownloadFailed)
    );
}
