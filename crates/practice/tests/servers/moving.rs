//! The Move, and the followers who go with it.

use std::collections::BTreeSet;
use std::time::Duration;

use rehome_practice::{
    Config, Dialect, EmissaryQuirks, Error, Neighbourhood, Objection, Playground, PlaygroundOptions, Role, Seed,
    confirm_move, import_on_emissary,
};
use reqwest::Method;
use serde_json::json;

use crate::client::{Client, send};
use crate::portable::SCOPE;

pub const ORACLE: &str = "https://forwarding.example/oracle";
const KOFI: &str = "kofi@stargazers.example";

pub struct Scene {
    pub neighbourhood: Neighbourhood,
    pub old: Client,
    pub new: Client,
}

fn config(dialect: Dialect, seed: Seed, neighbourhood: &Neighbourhood) -> Config {
    Config { neighbourhood: Some(neighbourhood.url().to_owned()), ..Config::new(dialect, seed) }
}

pub async fn eventually(what: &str, holds: impl Fn() -> bool) {
    let wait = async {
        while !holds() {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    assert!(tokio::time::timeout(Duration::from_secs(30), wait).await.is_ok(), "never: {what}");
}

impl Scene {
    pub async fn new(from: Dialect, to: Dialect) -> Self {
        let neighbourhood = Neighbourhood::start(None).await.unwrap();
        let old = Client::with(config(from, Seed::LivedIn, &neighbourhood)).await;
        Self { old, new: Client::with(config(to, Seed::Empty, &neighbourhood)).await, neighbourhood }
    }

    /// Announces the move where a client can, and confirms it on the old server's page.
    pub async fn confirm(&self) -> Result<(), Error> {
        let old = &self.old.server;
        let page = match old.dialect() {
            Dialect::Mastodon => format!("{}/settings/migration", old.url()),
            Dialect::GoToSocial => format!("{}/settings/user/migration", old.url()),
            Dialect::Lola | Dialect::Emissary => {
                let actor = self.old.read_anonymously(&old.actor_id()).await;
                let start = self.old.anonymous(Method::POST, actor.text("/endpoints/startMigration"));
                let form = [("actor", &*self.new.server.actor_id()), ("oracle", ORACLE)];
                send(start.bearer_auth(old.issue_token(SCOPE)).form(&form)).await;
                actor.text("/endpoints/finishMigration").to_owned()
            }
        };
        confirm_move(&page, &self.new.server.handle()).await
    }

    pub async fn settle(&self) {
        eventually("an empty queue", || self.old.server.records().moves_unsent == 0).await;
    }

    pub async fn finish(&self) {
        self.new.server.add_alias(&self.old.server.actor_id());
        self.confirm().await.unwrap();
        self.settle().await;
    }

    fn arrivals(&self) -> BTreeSet<String> {
        let account = self.new.server.snapshot();
        account.followers.into_iter().chain(account.follow_requests).collect()
    }
}

#[tokio::test]
async fn every_follower_leaves_the_old_account_for_the_new_one() {
    use Dialect::{GoToSocial, Lola, Mastodon};
    for (from, to) in [(Lola, GoToSocial), (Mastodon, GoToSocial), (GoToSocial, Mastodon)] {
        let scene = Scene::new(from, to).await;
        let followers = BTreeSet::from_iter(scene.old.server.snapshot().followers);
        assert!(scene.confirm().await.unwrap_err().to_string().contains("alias"));
        assert_eq!(scene.old.server.snapshot().moved_to, None);

        scene.finish().await;
        let (old, new) = (scene.old.server.snapshot(), scene.new.server.snapshot());
        assert_eq!(scene.arrivals(), followers, "{from:?} {:?}", scene.neighbourhood.records());
        assert_eq!(new.followers.is_empty(), new.profile.locked);
        assert_eq!((old.moved_to, old.is_erased), (Some(scene.new.server.actor_id()), from == Lola));
        assert!(old.followers.is_empty());
        let records = scene.new.server.records();
        assert!(records.moves_received[0].is_accepted());
        assert!(records.writes.is_empty() && scene.old.server.records().writes.is_empty());
    }
}

#[tokio::test]
async fn emissary_loses_the_followers_whose_server_wants_an_id() {
    let scene = Scene::new(Dialect::Emissary, Dialect::GoToSocial).await;
    let mut followers = BTreeSet::from_iter(scene.old.server.snapshot().followers);
    scene.finish().await;
    followers.remove(KOFI);
    assert_eq!(scene.arrivals(), followers);
    let refused = scene.neighbourhood.records().into_iter().find(|record| !record.is_accepted()).unwrap();
    assert_eq!((refused.follower.as_str(), refused.refusal), (KOFI, Some(Objection::NoId)));
}

#[tokio::test]
async fn emissary_erases_the_account_although_nobody_follows_without_the_alias() {
    let scene = Scene::new(Dialect::Emissary, Dialect::Mastodon).await;
    scene.new.server.add_local_follower_of(&scene.old.server.actor_id());
    scene.confirm().await.unwrap();
    scene.settle().await;
    assert!(scene.old.server.snapshot().is_erased && scene.arrivals().is_empty());
    let mut records = scene.neighbourhood.records();
    records.extend(scene.new.server.records().moves_received);
    assert_eq!(records.iter().filter(|record| record.refusal == Some(Objection::NoAlias)).count(), 10);
}

#[tokio::test]
async fn a_follower_whose_host_is_down_arrives_later_even_across_a_restart() {
    for from in [Dialect::Lola, Dialect::Emissary] {
        let directory = tempfile::tempdir().unwrap();
        let mut scene = Scene::new(from, Dialect::Mastodon).await;
        let saved =
            Config { state_dir: Some(directory.path().into()), ..config(from, Seed::LivedIn, &scene.neighbourhood) };
        scene.old = Client::with(saved.clone()).await;
        scene.neighbourhood.set_down("quiet.example", true);
        scene.new.server.add_alias(&scene.old.server.actor_id());
        scene.confirm().await.unwrap();
        eventually("all but one told", || scene.old.server.records().moves_unsent == 1).await;
        assert!(!scene.arrivals().contains("maeve@quiet.example"));

        scene.old.server.stop().await;
        scene.neighbourhood.set_down("quiet.example", false);
        scene.old = Client::with(saved).await;
        scene.settle().await;
        assert!(scene.arrivals().contains("maeve@quiet.example"));
    }
}

#[tokio::test]
async fn without_a_neighbourhood_the_move_reaches_only_practice_servers() {
    let scene = Scene {
        old: Client::start(Dialect::Lola, Seed::LivedIn).await,
        new: Client::start(Dialect::Mastodon, Seed::Empty).await,
        neighbourhood: Neighbourhood::start(None).await.unwrap(),
    };
    scene.new.server.add_local_follower_of(&scene.old.server.actor_id());
    scene.finish().await;
    let juniper = |client: &Client| client.server.handle().replace("wren", "juniper");
    assert_eq!(scene.arrivals(), [juniper(&scene.old), juniper(&scene.new)].into());
}

#[tokio::test]
async fn a_move_between_emissaries_ends_the_import() {
    let playground = Playground::start(PlaygroundOptions::default()).await.unwrap();
    let [old, new] = [Role::Old, Role::New].map(|role| playground.server(role, Dialect::Emissary));
    let page = format!("{}/@me/settings/import", new.url());
    import_on_emissary(&page, &old.handle()).await.unwrap();
    confirm_move(&format!("{}/@me/settings/export", old.url()), &new.handle()).await.unwrap();

    let http = crate::emissary::start(Seed::Empty, EmissaryQuirks::default()).await.http;
    assert!(send(http.get(&page)).await.text("").contains("DONE"));
    let url = playground.neighbourhood().url();
    assert_eq!(send(http.get(format!("{}/_practice/neighbourhood", old.url()))).await.text("/url"), url);
    let down = json!({"host": playground.neighbourhood().hosts()[0], "down": true});
    send(http.post(format!("{url}/_practice/hosts")).json(&down)).await;
    assert_eq!(send(http.get(format!("{url}/_practice/hosts"))).await.body[0], down);
}
