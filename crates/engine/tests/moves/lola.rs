//! Reading standard LOLA servers, in every shape that the draft allows and some that it does not.

use std::time::Duration;

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, NoteCode, Outcome, Visibility};
use rehome_practice::{
    Config, Dialect, Effect, Fault, Flaw, Items, Portability, RateLimits, ScopeName, Seed, Server, Spelling,
};
use rehome_vault::Vault;

use crate::bench::*;

async fn bench(portability: Portability) -> Bench {
    Bench::between(lola(portability), gotosocial()).await
}

fn flawed(flaws: &[Flaw]) -> Portability {
    Portability { flaws: flaws.to_vec(), ..Portability::default() }
}

#[tokio::test]
async fn every_shape_of_server_gives_the_same_account() {
    let usual = Portability::default;
    let shapes = [
        usual(),
        Portability {
            spelling: Spelling::July2025,
            metadata: false,
            dynamic_registration: false,
            client_documents: true,
            ..usual()
        },
        Portability { page_size: None, items: Items::ByReference, scope: ScopeName::Data, ..usual() },
        Portability { page_size: Some(1), single_values: true, begin_migration: true, ..usual() },
        Portability { content: false, ..usual() },
        Portability { content: false, items: Items::ByReference, spelling: Spelling::July2025, ..usual() },
    ];
    for shape in shapes {
        println!("{shape:?}");
        let dashboard_client = Some(rehome_practice::DashboardClient { id: "id".into(), secret: "secret".into() });
        let bench = Bench::signed_out(lola(Portability { dashboard_client, ..shape }), gotosocial()).await;
        let client = Some(PastedClient { id: "id".into(), secret: rehome_engine::Secret::new("secret") });
        let request = SignInRequest { client, ..SignInRequest::new(bench.old.handle(), rehome_model::Role::Source) };
        try_sign_in(&bench.engine, request).await.unwrap();
        sign_in(&bench.engine, &bench.new, rehome_model::Role::Destination).await;

        let (id, old) = (bench.plan().await, bench.old.snapshot());
        bench.expect_every_post(&id);
        assert_eq!(bench.ids(&id, Kind::Boost), sorted(old.boosts));
        assert_eq!(bench.ids(&id, Kind::Favourite), sorted(old.favourites));
        let accepted = old.follows.iter().filter(|follow| follow.accepted).count();
        assert_eq!(
            [Kind::Follow, Kind::Follower].map(|kind| bench.ids(&id, kind).len()),
            [accepted, old.followers.len()]
        );

        bench.copy(&id).await;
        bench.expect_faithful_copies();
        let new = bench.new.snapshot();
        assert_eq!(sorted(new.blocks), sorted(old.blocks));
        assert_eq!(
            sorted(new.mutes.into_iter().map(|it| it.account)),
            sorted(old.mutes.into_iter().map(|it| it.account))
        );
        assert_eq!(
            (new.pins.len(), new.profile.display_name, new.profile.avatar),
            (old.pins.len(), old.profile.display_name, old.profile.avatar)
        );
        assert_eq!((bench.old.records().writes, bench.old.records().migrations_started.len()), (vec![], 1));
    }
}

#[tokio::test]
async fn earlier_addresses_and_unknown_collections_are_kept() {
    let bench = bench(Portability::default()).await;
    let id = bench.plan().await;
    let vault = Vault::open(bench.engine.status(&id).unwrap().folder.as_ref()).unwrap();
    let posts = bench.items(&id, Some(Kind::Post), None);
    let crumbs: Vec<_> =
        posts.iter().flat_map(|it| vault.item(it.id).unwrap().record.as_post().unwrap().previously.clone()).collect();
    assert!(crumbs.iter().any(|it| it.actor.is_some()) && crumbs.iter().any(|it| it.actor.is_none()), "{crumbs:?}");

    let recipes: Vec<_> = bench.items(&id, Some(Kind::Other), Some(Outcome::Kept));
    assert!(!recipes.is_empty() && recipes.iter().all(|it| it.text.starts_with("app:recipes: ")), "{recipes:?}");
    assert!(vault.raw_records(recipes[0].id).unwrap()[0].contains("\"name\""));
    let notices = bench.engine.plan(&id).unwrap().notices;
    assert!(notices.iter().any(|it| it.code == NoticeCode::UnknownCollections && it.message.contains("(recipes)")));
}

#[tokio::test]
async fn a_home_made_audience_is_never_read_as_wider() {
    let bench = bench(Portability { home_made_visibility: true, ..Portability::default() }).await;
    let id = bench.plan().await;
    let items = bench.items(&id, Some(Kind::Post), None);
    assert!(items.iter().any(|it| it.old.as_ref().unwrap().visibility == Visibility::Followers));
    bench.copy(&id).await;
    bench.expect_faithful_copies();
}

#[tokio::test]
async fn a_bad_record_costs_only_itself() {
    for content in [true, false] {
        let flaws = [Flaw::ForeignAuthor, Flaw::ForeignOrigin, Flaw::BrokenRecord];
        let bench = bench(Portability { content, ..flawed(&flaws) }).await;
        let id = bench.plan().await;
        bench.expect_every_post(&id);
        let reasons: Vec<_> =
            bench.items(&id, None, Some(Outcome::Failed)).into_iter().map(|it| it.notes[0].message.clone()).collect();
        assert_eq!(reasons.len(), 3, "{reasons:?}");
        for wanted in ["another author", "another server"] {
            assert!(reasons.iter().any(|it| it.contains(wanted)), "{reasons:?}");
        }
        bench.run(&id, Task::Copy).await;
        bench.expect_faithful_copies();
    }
}

#[tokio::test]
async fn a_collection_that_fails_or_falls_short_is_a_row_that_says_why() {
    let cases = [
        (Flaw::PageLinksToItself, Kind::Post, "circle"),
        (Flaw::CountTooHigh, Kind::Post, "but listed only"),
        (Flaw::DanglingReference, Kind::Post, "1 record could not be fetched"),
        (Flaw::HtmlInsteadOfBlocked, Kind::Block, "a web page in place of data"),
        (Flaw::FollowingIs500, Kind::Follow, "error 500"),
    ];
    for (flaw, kind, wanted) in cases {
        let bench = bench(flawed(&[flaw])).await;
        let id = bench.plan().await;
        let why = bench.row(&id, kind).unavailable.unwrap_or_default();
        assert!(why.contains(wanted), "{flaw:?}: {why}");
        assert!(bench.engine.plan(&id).unwrap().notices.iter().any(|it| it.code == NoticeCode::Incomplete));
        assert!(bench.causes(&id).iter().any(|(cause, _)| *cause == NoteCode::NotRead));
        bench.expect_every_post(&id);
    }
}

#[tokio::test]
async fn followers_only_posts_wait_while_the_blocks_cannot_be_read() {
    let bench = bench(flawed(&[Flaw::HtmlInsteadOfBlocked])).await;
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert!(bench.causes(&id).iter().any(|(cause, _)| *cause == NoteCode::WaitingForProtection));
    assert!(bench.new.snapshot().posts.iter().all(|post| post.visibility != rehome_practice::Visibility::Private));
}

#[tokio::test]
async fn followers_only_posts_wait_for_an_outbox_that_alone_tells_of_blocks() {
    let bench = bench(flawed(&[Flaw::NoBlocked])).await;
    bench.old.inject(Fault::on("GET", "/users/wren/migration/outbox", Effect::status(500)).times(1000));
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    let has_private_posts =
        || bench.new.snapshot().posts.iter().any(|post| post.visibility == rehome_practice::Visibility::Private);
    assert!(!has_private_posts() && bench.new.snapshot().blocks.is_empty());

    bench.old.clear_faults();
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    assert!(has_private_posts() && bench.new.snapshot().blocks.len() == 2);
}

#[tokio::test]
async fn the_outbox_stands_in_for_content_that_fails_and_retry_reads_it_again() {
    let bench = bench(Portability::default()).await;
    let content = bench
        .engine
        .examine(&bench.old.handle())
        .await
        .unwrap()
        .unwrap()
        .features
        .into_iter()
        .find(|it| it.name == "content");
    let path = content.unwrap().advertised.replace(bench.old.url(), "");
    bench.old.inject(Fault::on("GET", &path, Effect::status(404)));
    let id = bench.plan().await;
    assert!(bench.row(&id, Kind::Post).unavailable.unwrap().contains("404"));
    bench.expect_every_post(&id);
    bench.run(&id, Task::Copy).await;
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    bench.expect_faithful_copies();
}

fn pinned_dates(server: &Server) -> Vec<String> {
    let account = server.snapshot();
    let pinned = account.posts.iter().filter(|post| account.pins.contains(&post.id));
    sorted(pinned.map(|post| post.created_at.as_second().to_string()))
}

#[tokio::test]
async fn pins_that_could_not_be_read_are_added_by_a_retry() {
    for (content, posts) in [(true, "all"), (false, "all"), (true, "pinned")] {
        let bench = bench(Portability { content, ..Portability::default() }).await;
        bench.old.inject(Fault::on("GET", "/users/wren/featured", Effect::status(500)).times(1000));
        let id = bench.plan().await;
        bench.choose(&id, "posts", posts);
        bench.run(&id, Task::Copy).await;
        let copies = || Vec::from_iter(bench.new.snapshot().posts.into_iter().map(|post| post.id));
        let earlier = copies();
        assert!(pinned_dates(&bench.new).is_empty());

        bench.old.clear_faults();
        bench.engine.retry(&id, Selection::All).await.unwrap();
        bench.expect_success(&id).await;
        assert_eq!(pinned_dates(&bench.new), pinned_dates(&bench.old), "{content} {posts}");
        assert_eq!(pinned_dates(&bench.new).len(), 3);
        assert!(posts == "pinned" || copies() == earlier);
    }
}

#[tokio::test]
async fn a_late_pin_never_removes_a_copy() {
    let bench = bench(Portability::default()).await;
    bench.old.inject(Fault::on("GET", "/users/wren/featured", Effect::status(500)).times(1000));
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    bench.choose(&id, "posts", "none");

    bench.old.clear_faults();
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    bench.expect_faithful_copies();
}

#[tokio::test]
async fn pins_that_fail_only_when_reading_goes_on_are_a_problem_too() {
    let bench = bench(Portability::default()).await;
    for posts in ["/users/wren/migration/content", "/users/wren/migration/outbox"] {
        bench.old.inject(Fault::on("GET", posts, Effect::status(500)).times(1000));
    }
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert!(bench.new.snapshot().posts.is_empty());

    bench.old.clear_faults();
    bench.old.inject(Fault::on("GET", "/users/wren/featured", Effect::status(500)).times(1000));
    bench.engine.retry(&id, Selection::All).await.unwrap();
    finished(&bench.engine, &id).await;
    assert!(bench.causes(&id).contains(&(NoteCode::NotRead, 1)), "{:?}", bench.causes(&id));

    bench.old.clear_faults();
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    assert_eq!(pinned_dates(&bench.new), pinned_dates(&bench.old));
}

#[tokio::test]
async fn a_block_known_only_by_its_actor_id_still_asks_before_cutting_a_follow() {
    let bench = bench(Portability { items: Items::ByReference, ..Portability::default() }).await;
    let blocked = bench.old.snapshot().blocks[0].clone();
    let path = format!("/api/v1/accounts/{}/follow", account_id(&bench.new, &blocked).await);
    as_owner(&bench.new, "POST", &path, serde_json::json!({})).await;
    let id = bench.plan().await;
    assert!(bench.ids(&id, Kind::Block).iter().all(|id| id.starts_with("https://")));
    bench.run(&id, Task::Copy).await;
    assert!(bench.causes(&id).contains(&(NoteCode::NeedsConsent, 1)));
    assert!(!bench.new.snapshot().blocks.contains(&blocked));
}

#[tokio::test]
async fn a_rate_limit_is_waited_out_whichever_way_it_is_worded() {
    for retry_after_as_date in [false, true] {
        let rate_limits = RateLimits::Custom { limit: 15, window: Duration::from_secs(2) };
        let bench = Bench::between(
            Config {
                rate_limits,
                ..lola(Portability { retry_after_as_date, page_size: Some(10), ..Portability::default() })
            },
            gotosocial(),
        )
        .await;
        let id = bench.plan().await;
        bench.expect_every_post(&id);
        assert!(bench.old.records().requests.rate_limited > 0);
        assert_eq!(bench.causes(&id), []);
    }
}

#[tokio::test]
async fn a_server_with_both_gives_the_richer_of_each() {
    for dialect in [Dialect::Mastodon, Dialect::GoToSocial] {
        let both = Config { portability: Some(Portability::default()), ..Config::new(dialect, Seed::LivedIn) };
        let bench = Bench::between(both, gotosocial()).await;
        let (id, old) = (bench.plan().await, bench.old.snapshot());
        bench.expect_every_post(&id);
        let counts = [Kind::List, Kind::Filter, Kind::Bookmark, Kind::Block, Kind::Mute, Kind::Boost]
            .map(|kind| bench.ids(&id, kind).len());
        assert_eq!(
            counts,
            [
                old.lists.len(),
                old.filters.len(),
                old.bookmarks.len(),
                old.blocks.len(),
                old.mutes.len(),
                old.boosts.len()
            ]
        );
        assert!(bench.disk_holds("\"previously\":[{\"id\"") && bench.disk_holds("app:recipes"));
        bench.copy(&id).await;
        bench.expect_faithful_copies();
        assert_eq!(bench.old.records().migrations_started.len(), 1);
    }
}

#[tokio::test]
async fn reading_again_adds_what_is_new_and_doubles_nothing() {
    for content in [true, false] {
        let bench = bench(Portability { content, ..Portability::default() }).await;
        let id = bench.plan().await;
        let before = bench.copy(&id).await.counts;
        bench.old.add_post(dated(2, "One more"));
        bench.engine.start(&id, Task::Refresh).await.unwrap();
        let after = bench.expect_success(&id).await.counts;
        assert_eq!(after, Counts { total: before.total + 1, copied: before.copied + 1, ..before });
        bench.expect_faithful_copies();
    }
}

#[tokio::test]
async fn an_examination_tells_what_answers_and_what_departs_from_the_draft() {
    let departures = async |portability| {
        let bench = bench(portability).await;
        let report = bench.engine.examine(&bench.old.handle()).await.unwrap().unwrap();
        assert!(report.with_token && bench.old.records().migrations_started.is_empty());
        assert!(report.features.iter().any(|it| it.name == "outbox" && it.works == Some(true)));
        report.departures.join("\n")
    };
    assert_eq!(departures(Portability::default()).await, "");
    let odd = Portability {
        spelling: Spelling::July2025,
        home_made_visibility: true,
        page_size: None,
        ..flawed(&[Flaw::CountTooHigh, Flaw::HtmlInsteadOfBlocked])
    };
    let found = departures(odd).await;
    for wanted in
        ["accountPortabilityOauth", "outbox's address", "no `to` or `cc`", "`totalItems`", "`blocked` is advertised"]
    {
        assert!(found.contains(wanted), "{wanted}: {found}");
    }
}

#[tokio::test]
async fn lola_does_not_stand_in_for_the_api_that_alone_knows_what_is_local_only() {
    let both = Config { portability: Some(Portability::default()), ..Config::new(Dialect::GoToSocial, Seed::LivedIn) };
    let bench = Bench::between(both, gotosocial()).await;
    let path = format!("/api/v1/accounts/{}/statuses", bench.old.snapshot().profile.id);
    bench.old.inject(Fault::on("GET", &path, Effect::status(500)).times(3));
    let id = bench.plan().await;
    assert_eq!(bench.ids(&id, Kind::Post), [""; 0]);
    bench.run(&id, Task::Copy).await;
    bench.engine.retry(&id, Selection::All).await.unwrap();
    bench.expect_success(&id).await;
    bench.expect_faithful_copies();
}

#[tokio::test]
async fn posts_from_a_history_with_a_hole_wait_for_the_persons_word() {
    let bench = bench(Portability { content: false, ..flawed(&[Flaw::CountTooHigh]) }).await;
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    assert_eq!(bench.new.snapshot().posts, []);
    bench.engine.skip(&id, Selection::Cause(NoteCode::NotRead)).await.unwrap();
    bench.expect_success(&id).await;
    bench.expect_faithful_copies();
}
