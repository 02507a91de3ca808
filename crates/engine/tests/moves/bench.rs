//! An engine, signed in to an old and a new practice server.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rehome_engine::view::*;
use rehome_engine::{Engine, Keep, MemoryStore, SecretStore, Task, Timing};
use rehome_model::{Kind, MoveId, NoteCode, Outcome, Role};
use rehome_practice::{Config, Dialect, EmissaryQuirks, NewPost, Portability, PostSnapshot, Seed, Server, Snapshot};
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
    let timing = Timing {
        backoff: Duration::from_millis(10),
        settle: Duration::from_millis(20),
        watch: Duration::from_millis(50),
        ..Timing::default()
    };
    // Tests run side by side, so each engine gets ports of its own: three, in case one is taken meanwhile.
    let listeners = [(); 3].map(|()| std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let callback_ports = listeners.iter().map(|it| it.local_addr().unwrap().port()).collect();
    rehome_engine::Config { timing, callback_ports, ..rehome_engine::Config::isolated(home.to_owned(), keyring) }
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

/// A followers-only post on such a day.
pub fn private(day: u8, text: &str) -> NewPost {
    NewPost { visibility: rehome_practice::Visibility::Private, ..dated(day, text) }
}

pub fn lola(portability: Portability) -> Config {
    Config { portability: Some(portability), ..Config::new(Dialect::Lola, Seed::LivedIn) }
}

pub fn emissary(seed: Seed, mended_sign_in: bool) -> Config {
    Config {
        emissary: EmissaryQuirks { mended_sign_in, ..EmissaryQuirks::default() },
        ..Config::new(Dialect::Emissary, seed)
    }
}

/// Has the engine write its client document, puts that on `host`, and sets it.
pub async fn host_client_document(engine: &Engine, host: &Server) -> String {
    let (address, file) =
        (host.host_file("rehome.json", "application/json", ""), tempfile::NamedTempFile::new().unwrap());
    engine.write_client_document(&address, file.path()).unwrap();
    host.host_file("rehome.json", "application/json", std::fs::read(file.path()).unwrap());
    engine.use_client_document(Some(&address)).await.unwrap();
    address
}

pub async fn try_sign_in(engine: &Engine, request: SignInRequest) -> rehome_engine::Result<AccountCard> {
    let sign_in = engine.begin_sign_in(request, ReturnPath::DeepLink).await?;
    engine.deliver_callback(rehome_practice::approve(&sign_in.url).await.unwrap().as_str())?;
    engine.finish_sign_in(sign_in.id, Keep::InKeyring).await
}

pub async fn sign_in(engine: &Engine, server: &Server, role: Role) -> AccountCard {
    if server.dialect() == Dialect::Emissary && engine.client_document().unwrap().is_none() {
        host_client_document(engine, server).await;
    }
    try_sign_in(engine, SignInRequest::new(server.profile_url(), role)).await.unwrap()
}

pub async fn finished(engine: &Engine, id: &MoveId) -> MoveStatus {
    let status = tokio::time::timeout(PATIENCE, engine.finished(id)).await.expect("the job ends").unwrap();
    let Counts { total, pending, copied, changed, present, kept, failed, undone } = status.counts;
    assert_eq!(total, pending + copied + changed + present + kept + failed + undone);
    status
}

pub fn sorted(list: impl IntoIterator<Item = String>) -> Vec<String> {
    let mut list: Vec<_> = list.into_iter().collect();
    list.sort();
    list
}

pub async fn until(mut holds: impl FnMut() -> bool) {
    let wait = async {
        while !holds() {
            tokio::time::sleep(Duration::from_millis(5)).await;
        }
    };
    tokio::time::timeout(PATIENCE, wait).await.expect("the condition comes to hold");
}

/// Whether any file at or under a path holds this text.
pub fn holds(path: &Path, text: &str) -> bool {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.into_iter().any(|entry| holds(&entry.unwrap().path(), text)),
        Err(_) => std::fs::read(path).is_ok_and(|bytes| bytes.windows(text.len()).any(|it| it == text.as_bytes())),
    }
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

    /// From a Mastodon account with one or two of everything, to GoToSocial.
    pub async fn small() -> Self {
        Self::between(Config::new(Dialect::Mastodon, Seed::Small), gotosocial()).await
    }

    pub async fn between(old: Config, new: Config) -> Self {
        let bench = Self::signed_out(old, new).await;
        sign_in(&bench.engine, &bench.old, Role::Source).await;
        sign_in(&bench.engine, &bench.new, Role::Destination).await;
        bench
    }

    pub async fn signed_out(old: Config, new: Config) -> Self {
        let (old, new) = (Server::start(old).await.unwrap(), Server::start(new).await.unwrap());
        let (home, keyring) = (TempDir::new().unwrap(), Arc::new(MemoryStore::default()));
        let engine = Engine::open(engine_config(home.path(), keyring.clone())).unwrap();
        Self { old, new, engine, home, keyring }
    }

    pub async fn plan(&self) -> MoveId {
        self.plan_from(&self.old.handle(), Some(&self.new)).await
    }

    pub async fn plan_from(&self, from: &str, to: Option<&Server>) -> MoveId {
        self.read(NewMove {
            from: vec![from.to_owned()],
            to: to.map(Server::handle),
            practice: true,
            ..NewMove::default()
        })
        .await
    }

    pub async fn plan_with(&self, from: &[String], answers: FileAnswers) -> MoveId {
        self.read(NewMove { from: from.to_vec(), answers, to: Some(self.new.handle()), practice: true }).await
    }

    async fn read(&self, new: NewMove) -> MoveId {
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

    pub fn search(&self, id: &MoveId, words: &str) -> Vec<ItemView> {
        self.engine
            .items(id, &ItemQuery { search: Some(words.to_owned()), limit: 100, ..ItemQuery::default() })
            .unwrap()
            .items
    }

    /// Writes a file of the person's, and returns its path.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path.display().to_string()
    }

    pub fn causes(&self, id: &MoveId) -> Vec<(NoteCode, u64)> {
        self.engine.problems(id).unwrap().into_iter().map(|group| (group.cause, group.count)).collect()
    }

    /// The ids of one kind's items, sorted.
    pub fn ids(&self, id: &MoveId, kind: Kind) -> Vec<String> {
        sorted(self.items(id, Some(kind), None).iter().map(|item| item.source_id.to_string()))
    }

    pub fn row(&self, id: &MoveId, kind: Kind) -> PlanRow {
        self.engine.plan(id).unwrap().rows.into_iter().find(|row| row.kind == kind).unwrap()
    }

    /// Asserts that the vault holds each of the old account's posts, once.
    pub fn expect_every_post(&self, id: &MoveId) {
        let read = self.items(id, Some(Kind::Post), None).into_iter().filter(|item| item.old.is_some());
        assert_eq!(
            sorted(read.map(|item| item.source_id.to_string())),
            sorted(self.old.snapshot().posts.into_iter().map(|post| post.uri))
        );
    }

    /// Asserts that the new server holds exactly the old posts that may be published, each with
    /// its date, files and thread and with no wider an audience, and that it told nobody.
    pub fn expect_faithful_copies(&self) {
        let (old, new) = (self.old.snapshot().posts, self.new.snapshot().posts);
        let rank = |post: &PostSnapshot| {
            ["Public", "Unlisted", "Private", "Direct"]
                .iter()
                .position(|it| *it == format!("{:?}", post.visibility))
                .unwrap()
        };
        let (publishable, private): (Vec<_>, Vec<_>) = old.iter().partition(|post| rank(post) < 3 && !post.local_only);
        assert!(publishable.len() > 50 && !private.is_empty());
        // A long post goes on in parts dated just after it.
        let copies_of = |post: &PostSnapshot| -> Vec<_> {
            new.iter().filter(|copy| copy.created_at.as_second() == post.created_at.as_second()).collect()
        };
        assert_eq!(publishable.iter().map(|post| copies_of(post).len()).sum::<usize>(), new.len());
        for post in publishable.iter().copied() {
            let copies = copies_of(post);
            assert!(!copies.is_empty() && copies.iter().all(|copy| rank(copy) >= rank(post)), "{post:?}");
            let files = |posts: &[&PostSnapshot]| -> Vec<_> {
                posts
                    .iter()
                    .flat_map(|it| &it.media)
                    .map(|file| (file.sha256.clone(), file.description.clone().unwrap_or_default()))
                    .collect()
            };
            assert_eq!(files(&copies), files(&[post]), "{post:?}");
            let parent = publishable.iter().find(|it| Some(&it.id) == post.parent.as_ref());
            assert_eq!(copies[0].parent, parent.map(|parent| copies_of(parent).last().unwrap().id.clone()), "{post:?}");
        }
        let records = self.new.records();
        assert_eq!((records.notifications, records.deliveries), (vec![], vec![]));
    }

    /// Whether any file in the engine's home holds this text.
    pub fn disk_holds(&self, text: &str) -> bool {
        holds(self.home.path(), text)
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
    json!({
        "profile": [profile.display_name, profile.note, profile.fields, profile.avatar, profile.header, profile.locked],
        "posts": sorted(posts.iter().map(describe)),
        "pins": sorted(pins.iter().map(date_of)),
        "bookmarks": sorted(bookmarks.iter().map(date_of)),
        "blocks": sorted(blocks),
        "mutes": sorted(mutes.into_iter().map(|mute| mute.account)),
        "filters": sorted(filters.into_iter().map(|filter| filter.title)),
        "others": [scheduled, sorted(domain_blocks), sorted(featured_tags)],
    })
}
