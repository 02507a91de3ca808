//! An engine, signed in to an old and a new practice server.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, Keep, MemoryStore, SecretStore, Task, Timing};
use rehome_model::{Kind, MoveId, NoteCode, Outcome, Role};
use rehome_practice::{Config, Dialect, NewPost, PostSnapshot, Seed, Server, Snapshot};
use serde_json::{Value, json};
use tempfile::TempDir;

/// Only a guard against hanging; nothing is timed.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Bench {
    pub old: Server,
    pub new: Server,
    pub engine: Engine,
    pub home: TempDir,
    pub keyring: Arc<MemoryStore>,
}

pub fn engine_config(home: &Path, keyring: Arc<dyn SecretStore>) -> rehome_engine::Config {
    let timing = Timing { backoff: Duration::from_millis(10), settle: Duration::from_millis(20), ..Timing::default() };
    rehome_engine::Config { timing, ..rehome_engine::Config::isolated(home.to_owned(), keyring) }
}

pub fn gotosocial() -> Config {
    Config::new(Dialect::GoToSocial, Seed::EmptyWithFollower)
}

pub fn mastodon() -> Config {
    Config::new(Dialect::Mastodon, Seed::EmptyWithFollower)
}

/// A public post on a day in February 2020.
pub fn dated(day: u8, text: &str) -> NewPost {
    NewPost { created_at: Some(format!("2020-02-{day:02}T10:00:00Z").parse().unwrap()), ..text.into() }
}

pub async fn sign_in(engine: &Engine, server: &Server, role: Role) -> AccountCard {
    let sign_in = engine.begin_sign_in(&server.profile_url(), role, ReturnPath::DeepLink).await.unwrap();
    engine.deliver_callback(rehome_practice::approve(&sign_in.url).await.unwrap().as_str()).unwrap();
    engine.finish_sign_in(sign_in.id, Keep::InKeyring).await.unwrap()
}

pub async fn finished(engine: &Engine, id: &MoveId) -> MoveStatus {
    let status = tokio::time::timeout(PATIENCE, engine.finished(id)).await.expect("the job ends").unwrap();
    let Counts { total, pending, copied, changed, present, kept, failed, undone } = status.counts;
    assert_eq!(total, pending + copied + changed + present + kept + failed + undone);
    status
}

pub async fn until(mut holds: impl FnMut() -> bool) {
    let wait = async {
        while !holds() {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    };
    tokio::time::timeout(PATIENCE, wait).await.expect("the condition comes to hold");
}

/// Acts as the person, in another app.
pub async fn as_owner(server: &Server, method: &str, path: &str, body: Value) -> Value {
    let request = reqwest::Client::builder()
        .no_proxy()
        .build()
        .unwrap()
        .request(method.parse().unwrap(), format!("{}{path}", server.url()));
    let request = request.bearer_auth(server.issue_token("read write"));
    let response = if body.is_null() { request } else { request.json(&body) }.send().await.unwrap();
    response.error_for_status().unwrap().json().await.unwrap()
}

pub async fn account_id(server: &Server, handle: &str) -> String {
    let found =
        as_owner(server, "GET", &format!("/api/v2/search?q=@{handle}&resolve=true&type=accounts"), Value::Null).await;
    let accounts = found["accounts"].as_array().unwrap();
    accounts.iter().find(|account| account["acct"] == handle).unwrap()["id"].as_str().unwrap().to_owned()
}

impl Bench {
    /// From a lived-in Mastodon account.
    pub async fn to(new: Config) -> Self {
        Self::between(Config::new(Dialect::Mastodon, Seed::LivedIn), new).await
    }

    pub async fn between(old: Config, new: Config) -> Self {
        let (old, new) = (Server::start(old).await.unwrap(), Server::start(new).await.unwrap());
        let (home, keyring) = (TempDir::new().unwrap(), Arc::new(MemoryStore::default()));
        let engine = Engine::open(engine_config(home.path(), keyring.clone())).unwrap();
        sign_in(&engine, &old, Role::Source).await;
        sign_in(&engine, &new, Role::Destination).await;
        Self { old, new, engine, home, keyring }
    }

    pub async fn plan(&self) -> MoveId {
        self.plan_from(&self.old.handle(), Some(&self.new)).await
    }

    pub async fn plan_from(&self, from: &str, to: Option<&Server>) -> MoveId {
        let new = NewMove { from: vec![from.to_owned()], to: to.map(Server::handle), practice: true };
        let id = self.engine.create_move(new).await.unwrap();
        let status = finished(&self.engine, &id).await;
        assert_eq!((status.stage, status.halt), (Stage::Planned, None));
        id
    }

    pub fn choose(&self, id: &MoveId, key: &str, value: &str) -> Plan {
        let mut choices = self.engine.plan(id).unwrap().choices;
        choices.set(key, value).unwrap();
        self.engine.set_choices(id, choices).unwrap()
    }

    pub async fn run(&self, id: &MoveId, task: Task) -> MoveStatus {
        self.engine.start(id, task).await.unwrap();
        finished(&self.engine, id).await
    }

    /// Copies, and expects nothing to go wrong.
    pub async fn copy(&self, id: &MoveId) -> MoveStatus {
        self.engine.start(id, Task::Copy).await.unwrap();
        self.expect_success(id).await
    }

    pub async fn expect_success(&self, id: &MoveId) -> MoveStatus {
        let status = finished(&self.engine, id).await;
        let failures: Vec<_> =
            self.items(id, None, Some(Outcome::Failed)).into_iter().map(|item| (item.kind, item.notes)).collect();
        assert_eq!(
            (status.stage, &status.halt, status.counts.pending, failures),
            (Stage::Review, &None, 0, Vec::new())
        );
        status
    }

    pub fn items(&self, id: &MoveId, kind: Option<Kind>, outcome: Option<Outcome>) -> Vec<ItemView> {
        self.engine.items(id, &ItemQuery { kind, outcome, limit: 10_000, ..ItemQuery::default() }).unwrap().items
    }

    pub fn causes(&self, id: &MoveId) -> Vec<(NoteCode, u64)> {
        self.engine.problems(id).unwrap().into_iter().map(|group| (group.cause, group.count)).collect()
    }

    /// The account that a move with no faults makes of this bench's old one.
    pub async fn unbroken_result(&self) -> Value {
        let other = Server::start(Config::new(self.new.dialect(), Seed::EmptyWithFollower)).await.unwrap();
        sign_in(&self.engine, &other, Role::Destination).await;
        self.copy(&self.plan_from(&self.old.handle(), Some(&other)).await).await;
        account(&other)
    }
}

/// All of an account that does not depend on its server's address or ids.
pub fn account(server: &Server) -> Value {
    let Snapshot {
        profile,
        posts,
        scheduled,
        pins,
        bookmarks,
        blocks,
        mutes,
        domain_blocks,
        filters,
        featured_tags,
        ..
    } = server.snapshot();
    let date_of = |id: &String| {
        posts
            .iter()
            .find(|post| post.id == *id || post.uri == *id)
            .map_or(id.clone(), |post| post.created_at.to_string())
    };
    let describe = |post: &PostSnapshot| {
        let words: Vec<&str> = post.text.split_whitespace().filter(|word| !word.contains(server.url())).collect();
        json!([post.created_at, post.visibility, words, post.warning, post.parent.as_ref().map(date_of), post.media])
            .to_string()
    };
    let sorted = |mut list: Vec<String>| {
        list.sort();
        list
    };
    json!({
        "profile": [profile.display_name, profile.note, profile.fields, profile.avatar, profile.header, profile.locked],
        "posts": sorted(posts.iter().map(describe).collect()),
        "pins": sorted(pins.iter().map(date_of).collect()),
        "bookmarks": sorted(bookmarks.iter().map(date_of).collect()),
        "blocks": sorted(blocks),
        "mutes": sorted(mutes.into_iter().map(|mute| mute.account).collect()),
        "filters": sorted(filters.into_iter().map(|filter| filter.title).collect()),
        "others": [scheduled, sorted(domain_blocks), sorted(featured_tags)],
    })
}
