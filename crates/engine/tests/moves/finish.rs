//! Steps 7 to 9: the checklist, the Move, and the followers.

use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, Task};
use rehome_model::{MoveId, Role};
use rehome_practice::{
    Config, Dialect, Effect, Fault, Items, Neighbourhood, Portability, Seed, confirm_move, import_on_emissary,
};

use crate::bench::*;

/// A move that is ready for the checklist, between servers whose followers can hear of it.
pub async fn reviewed(old: Config, new: Config) -> (Bench, MoveId, Neighbourhood) {
    let neighbourhood = Neighbourhood::start(None).await.unwrap();
    let near = |config| Config { neighbourhood: Some(neighbourhood.url().to_owned()), ..config };
    let bench = Bench::between(near(old), near(new)).await;
    let id = bench.plan().await;
    bench.run(&id, Task::Copy).await;
    // Bookmarks on posts that were not copied.
    bench.engine.skip(&id, Selection::Cause(rehome_model::NoteCode::PostNotFound)).await.unwrap();
    bench.expect_success(&id).await;
    (bench, id, neighbourhood)
}

async fn line(bench: &Bench, id: &MoveId, code: CheckCode) -> (CheckState, Option<Remedy>) {
    let check = bench.engine.checklist(id).await.unwrap().checks.into_iter().find(|it| it.code == code).unwrap();
    (check.state, check.remedy)
}

async fn report_when(engine: &Engine, id: &MoveId, holds: impl Fn(&FollowerReport) -> bool) -> FollowerReport {
    for _ in 0..3000 {
        let report = engine.followers(id).await.unwrap();
        if holds(&report) {
            return report;
        }
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    panic!("the followers never came: {:?}", engine.followers(id).await);
}

fn missing(report: &FollowerReport) -> Vec<&str> {
    report.missing.iter().flat_map(|group| &group.accounts).map(String::as_str).collect()
}

#[tokio::test]
async fn each_old_server_hands_over_its_followers_and_the_move_is_noticed_after_a_restart() {
    let lived_in = |dialect| Config::new(dialect, Seed::LivedIn);
    let cases = [
        (lived_in(Dialect::Mastodon), gotosocial(), "30 days"),
        (lived_in(Dialect::GoToSocial), mastodon(), "anywhere else"),
        (lola(Portability { items: Items::ByReference, ..Portability::default() }), gotosocial(), "may delete"),
    ];
    for (old, new, warning) in cases {
        let (bench, id, neighbourhood) = reviewed(old, new).await;
        let (engine, followers) = (&bench.engine, bench.old.snapshot().followers.len() as u64);
        let (state, remedy) = line(&bench, &id, CheckCode::Alias).await;
        assert_eq!(state, CheckState::Unmet);
        assert!(engine.begin_move(&id, true).await.unwrap_err().to_string().contains("alias"));
        match remedy.unwrap() {
            Remedy::SetAlias => engine.set_alias(&id).await.unwrap(),
            Remedy::OpenPage { url } if url.ends_with("/settings/aliases") => {
                bench.new.add_alias(&bench.old.actor_id())
            }
            other => panic!("{other:?}"),
        }
        let checklist = engine.checklist(&id).await.unwrap();
        assert!(checklist.consequences.join(" ").contains(warning), "{checklist:?}");
        assert_eq!(checklist.target == bench.new.actor_id(), bench.old.dialect() == Dialect::GoToSocial);
        let page = engine.begin_move(&id, false).await.unwrap();
        assert!(engine.status(&id).unwrap().awaits_move && !engine.look_for_move(&id).await.unwrap());
        assert_eq!(bench.old.records().writes, []);

        neighbourhood.set_down("quiet.example", true);
        confirm_move(&page, &bench.new.handle()).await.unwrap();
        bench.old.revoke_tokens();
        let engine = Engine::open(engine_config(bench.home.path(), bench.keyring.clone())).unwrap();
        let watch = tokio::spawn(engine.clone().watch());
        until(|| engine.status(&id).unwrap().moved_at.is_some()).await;
        watch.abort();
        for task in [Task::Cancel, Task::Refresh] {
            assert!(engine.start(&id, task).await.unwrap_err().to_string().contains("has moved"));
        }

        let report = report_when(&engine, &id, |it| it.arrived + it.waiting == followers - 1).await;
        assert_eq!(
            (report.expected, report.missing.len(), report.missing[0].server.as_str()),
            (Some(followers), 1, "quiet.example")
        );
        neighbourhood.set_down("quiet.example", false);
        let waiting = report_when(&engine, &id, |it| it.missing.is_empty()).await.waiting;

        let is_locked = bench.new.snapshot().profile.locked;
        assert!(bench.new.request_follow("stranger@quiet.example") && is_locked == (waiting > 0));
        assert_eq!(engine.accept_followers(&id).await.unwrap(), waiting);
        let report = engine.followers(&id).await.unwrap();
        assert_eq!((report.arrived, report.waiting), (followers, 0));
        assert_eq!(bench.new.snapshot().follow_requests, ["stranger@quiet.example"][..usize::from(is_locked)]);
    }
}

#[tokio::test]
async fn cancel_looks_for_a_move_that_nobody_has_told_it_of() {
    let (bench, id, _neighbourhood) = reviewed(Config::new(Dialect::GoToSocial, Seed::LivedIn), gotosocial()).await;
    bench.engine.set_alias(&id).await.unwrap();
    let page = bench.engine.begin_move(&id, false).await.unwrap();
    let posts = bench.new.snapshot().posts.len();
    bench.old.set_offline(true);
    assert!(bench.engine.start(&id, Task::Cancel).await.unwrap_err().to_string().contains("cannot tell"));
    bench.old.set_offline(false);
    confirm_move(&page, &bench.new.handle()).await.unwrap();
    assert!(bench.engine.start(&id, Task::Refresh).await.unwrap_err().to_string().contains("has moved"));
    assert!(bench.engine.start(&id, Task::Cancel).await.unwrap_err().to_string().contains("has moved"));
    assert_eq!(bench.new.snapshot().posts.len(), posts);
}

#[tokio::test]
async fn a_move_made_while_cancel_is_paused_gets_its_posts_back() {
    let (bench, id, _neighbourhood) = reviewed(lola(Portability::default()), gotosocial()).await;
    bench.engine.set_alias(&id).await.unwrap();
    let (page, before) = (bench.engine.begin_move(&id, false).await.unwrap(), account(&bench.new));
    bench
        .new
        .inject(Fault::on("DELETE", "/api/v1/statuses", Effect::StallBefore { millis: 600_000 }).skip(20).times(4));
    bench.engine.start(&id, Task::Cancel).await.unwrap();
    until(|| bench.new.pending_faults().is_empty()).await;
    bench.engine.pause(&id).await.unwrap();
    confirm_move(&page, &bench.new.handle()).await.unwrap();

    assert!(bench.run(&id, Task::Resume).await.halt.unwrap().message.contains("put back"));
    bench.run(&id, Task::Resume).await;
    assert_eq!(account(&bench.new)["posts"].as_array().unwrap().len(), before["posts"].as_array().unwrap().len());
}

#[tokio::test]
async fn the_alias_joins_the_persons_own_and_cancel_takes_only_it_away() {
    let (bench, id, _neighbourhood) = reviewed(Config::new(Dialect::Mastodon, Seed::LivedIn), gotosocial()).await;
    let earlier = rehome_practice::Server::start(Config::new(Dialect::Mastodon, Seed::Empty)).await.unwrap();
    bench.new.add_alias(&earlier.actor_id());
    bench.new.inject(Fault::on("POST", "/api/v1/accounts/alias", Effect::LostReply));
    assert!(bench.engine.set_alias(&id).await.is_err());
    bench.engine.set_alias(&id).await.unwrap();
    assert_eq!(bench.new.snapshot().aliases, [earlier.actor_id(), bench.old.actor_id()]);
    // Removing one takes emptying the list.
    bench.new.inject(Fault::on("POST", "/api/v1/accounts/alias", Effect::LostReply).skip(1));
    bench.run(&id, Task::Cancel).await;
    assert_eq!(bench.new.pending_faults(), []);
    assert_eq!(bench.new.snapshot().aliases, [earlier.actor_id()]);
}

#[tokio::test]
async fn each_line_stops_the_move_until_it_is_put_right() {
    let sources = [
        Config::new(Dialect::Mastodon, Seed::LivedIn),
        lola(Portability { content: false, ..Portability::default() }),
        emissary(Seed::LivedIn, true),
    ];
    for old in sources {
        let (bench, id, _neighbourhood) = reviewed(old, gotosocial()).await;
        bench.engine.set_alias(&id).await.unwrap();
        let is_stopped_by = async |code, remedy| {
            assert_eq!(line(&bench, &id, code).await, (CheckState::Unmet, Some(remedy)));
            assert_eq!(bench.engine.begin_move(&id, true).await.unwrap_err().problem().code, ErrorCode::NotPossible);
        };
        bench.old.add_post("Written since");
        is_stopped_by(CheckCode::NoNewPosts, Remedy::Refresh).await;
        bench.new.inject(Fault::on("POST", "/api/v1/statuses", Effect::status(422)));
        bench.run(&id, Task::Refresh).await;
        is_stopped_by(CheckCode::NoProblems, Remedy::SeeProblems).await;
        bench.engine.retry(&id, Selection::All).await.unwrap();
        let status = bench.expect_success(&id).await;

        let hash =
            bench.items(&id, None, None).into_iter().find_map(|it| it.old?.files.first()?.sha256.clone()).unwrap();
        std::fs::write(rehome_vault::Vault::open(status.folder.as_ref()).unwrap().file_path(&hash), "damaged").unwrap();
        is_stopped_by(CheckCode::MediaSafe, Remedy::Copy).await;
        bench.copy(&id).await;
        assert_eq!(line(&bench, &id, CheckCode::Unlocked).await.0, CheckState::Warning);

        bench.old.revoke_tokens();
        assert_eq!(
            line(&bench, &id, CheckCode::NoNewPosts).await,
            (CheckState::Unknown, Some(Remedy::SignIn { role: Role::Source }))
        );
        assert_eq!(bench.engine.begin_move(&id, false).await.unwrap_err().problem().code, ErrorCode::Question);
        sign_in(&bench.engine, &bench.old, Role::Source).await;
        assert_eq!(line(&bench, &id, CheckCode::NoNewPosts).await.0, CheckState::Met);
        bench.engine.begin_move(&id, true).await.unwrap();
    }
}

#[tokio::test]
async fn followers_are_recorded_as_they_are_just_before_the_move() {
    let (bench, id, _neighbourhood) = reviewed(Config::new(Dialect::Mastodon, Seed::LivedIn), gotosocial()).await;
    let before = bench.engine.followers(&id).await.unwrap().expected.unwrap();
    let late = "latecomer@tidewater.example";
    assert!(bench.old.request_follow(late));
    assert_eq!(line(&bench, &id, CheckCode::FollowersRecorded).await.0, CheckState::Met);
    let report = bench.engine.followers(&id).await.unwrap();
    assert!(report.expected == Some(before + 1) && missing(&report).contains(&late));
    assert_eq!(bench.engine.status(&id).unwrap().counts.pending, 0);
    assert!(bench.engine.accept_followers(&id).await.is_err());
}

#[tokio::test]
async fn emissary_warns_that_it_erases_and_asks_about_the_followers_that_it_hides() {
    let (bench, id, _neighbourhood) = reviewed(emissary(Seed::LivedIn, false), gotosocial()).await;
    bench.engine.set_alias(&id).await.unwrap();
    let checklist = bench.engine.checklist(&id).await.unwrap();
    assert!(checklist.erases_account && checklist.consequences.join(" ").contains("GoToSocial"));
    assert_eq!(line(&bench, &id, CheckCode::FollowersRecorded).await.0, CheckState::Unknown);
    assert_eq!(bench.engine.begin_move(&id, false).await.unwrap_err().problem().code, ErrorCode::Question);
    confirm_move(&bench.engine.begin_move(&id, true).await.unwrap(), &bench.new.handle()).await.unwrap();
    assert!(bench.old.snapshot().is_erased && bench.engine.look_for_move(&id).await.unwrap());

    until(|| bench.new.snapshot().follow_requests.len() + bench.new.snapshot().followers.len() > 9).await;
    assert_eq!(
        (bench.engine.followers(&id).await.unwrap().expected, bench.engine.accept_followers(&id).await.unwrap()),
        (None, 0)
    );
}

#[tokio::test]
async fn a_move_to_emissary_stays_closed_until_it_publishes_an_alias() {
    for publishes_alias in [false, true] {
        let mut new = emissary(Seed::Empty, true);
        new.emissary.publishes_alias = publishes_alias;
        let bench = Bench::between(emissary(Seed::LivedIn, true), new).await;
        let id = bench.plan().await;
        import_on_emissary(&bench.run(&id, Task::Copy).await.import_page.unwrap(), &bench.old.handle()).await.unwrap();
        bench.run(&id, Task::Resume).await;
        bench.engine.confirm(&id).unwrap();
        bench.new.add_alias(&bench.old.actor_id());
        assert_eq!(bench.engine.begin_move(&id, true).await.is_ok(), publishes_alias);
    }
}

#[tokio::test]
async fn with_the_old_server_gone_there_is_an_announcement_instead() {
    let (bench, id, _neighbourhood) = reviewed(Config::new(Dialect::Mastodon, Seed::LivedIn), gotosocial()).await;
    bench.old.set_offline(true);
    let checklist = bench.engine.checklist(&id).await.unwrap();
    assert!(checklist.prospect == Prospect::Impossible && checklist.announcement.contains(&bench.new.profile_url()));
    assert!(bench.engine.begin_move(&id, true).await.unwrap_err().to_string().contains("no Move is possible"));
    bench.new.set_offline(true);
    assert_eq!(bench.engine.checklist(&id).await.unwrap_err().problem().code, ErrorCode::Server);
}
