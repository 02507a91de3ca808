//! Whole journeys through the `rehome` command, as a script would make them.
#![allow(clippy::unwrap_used)]

mod files;
mod finish;
#[cfg(target_os = "linux")]
mod guards;
mod habits;
mod lola;

use std::process::Stdio;
use std::time::Duration;

use rehome_practice::{Config, Dialect, Effect, Fault, Seed, Server};
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::Command;

struct Terminal {
    home: TempDir,
    old: Server,
    new: Server,
    tokens: [String; 2],
}

struct Ran {
    status: i32,
    lines: Vec<Value>,
    errors: String,
}

impl Terminal {
    async fn new() -> Self {
        let new = Config::new(Dialect::GoToSocial, Seed::EmptyWithFollower);
        Self::between(Config::new(Dialect::Mastodon, Seed::LivedIn), new).await
    }

    async fn between(old: Config, new: Config) -> Self {
        let (old, new) = (Server::start(old).await.unwrap(), Server::start(new).await.unwrap());
        let tokens = [(&old, "read"), (&new, "read write")].map(|(server, scopes)| match server.dialect() {
            Dialect::Lola | Dialect::Emissary => server.issue_token("activitypub_account_portability"),
            Dialect::Mastodon | Dialect::GoToSocial => server.issue_token(scopes),
        });
        Self { home: TempDir::new().unwrap(), old, new, tokens }
    }

    /// With no session bus, a Linux test cannot reach the keyring of whoever runs it.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rehome"));
        command.arg("--home").arg(self.home.path()).args(arguments.split(' ')).kill_on_drop(true);
        command.env("REHOME_SOURCE_TOKEN", &self.tokens[0]).env("REHOME_DESTINATION_TOKEN", &self.tokens[1]);
        command.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}/no-bus", self.home.path().display()));
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    async fn json(&self, arguments: &str) -> Ran {
        let output = self.command(&format!("--json {arguments}")).output().await.unwrap();
        let lines =
            String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        Ran { status: output.status.code().unwrap(), lines, errors: String::from_utf8(output.stderr).unwrap() }
    }

    /// The one line of a command that succeeds.
    async fn done(&self, arguments: &str) -> Value {
        let mut ran = self.json(arguments).await;
        assert_eq!((ran.status, ran.lines.len()), (0, 1), "{}", ran.errors);
        ran.lines.remove(0)
    }

    async fn plan(&self) -> Value {
        self.done(&format!("new --from {} --to {}", self.old.handle(), self.new.profile_url())).await
    }
}

#[tokio::test]
async fn a_move_survives_being_killed_and_is_then_cancelled() {
    let terminal = Terminal::new().await;
    let (new, before) = (&terminal.new, terminal.new.snapshot());
    let plan = terminal.plan().await;
    assert_eq!(new.records().writes, []);

    for (path, skip) in
        [("/api/v1/statuses", 0), ("/api/v2/media", 2), ("/api/v1/statuses", 40), ("/api/v2/filters", 0)]
    {
        new.inject(Fault::on("POST", path, Effect::StallAfter { millis: 600_000 }).skip(skip));
        let mut running = terminal.command("run").spawn().unwrap();
        while !new.pending_faults().is_empty() {
            assert_eq!(running.try_wait().unwrap(), None);
            tokio::time::sleep(Duration::from_millis(10)).await;
        }
        assert_eq!(terminal.json("run").await.lines[0]["error"]["code"], "busy");
        running.kill().await.unwrap();
    }
    let status = terminal.done("run").await;
    assert_eq!(
        (&status["id"], &status["stage"], &status["counts"]["pending"]),
        (&plan["id"], &json!("review"), &json!(0))
    );

    let posts = terminal.json("items --kind post").await.lines;
    let mut urls: Vec<&str> = posts.iter().filter_map(|item| item["new_url"].as_str()).collect();
    let copies = new.snapshot().posts;
    let mut on_the_server: Vec<&str> = copies.iter().map(|post| post.url.as_str()).collect();
    urls.sort_unstable();
    on_the_server.sort_unstable();
    assert_eq!(urls, on_the_server);
    assert_eq!((posts.len(), new.snapshot().filters.len()), (terminal.old.snapshot().posts.len(), 2));
    assert_eq!(new.records().notifications, []);

    assert_eq!(terminal.json("cancel").await.status, 2);
    assert_eq!(new.snapshot().posts, copies);
    assert_eq!(terminal.done("cancel --yes").await["stage"], "cancelled");
    assert_eq!(new.snapshot(), before);
}

#[tokio::test]
async fn items_have_the_documented_shape() {
    let terminal = Terminal::new().await;
    terminal.done(&format!("new --from {}", terminal.old.profile_url())).await;
    let old = terminal.old.snapshot();
    let post = old.posts.iter().find(|post| post.media.len() == 1 && !post.text.contains('\n')).unwrap();
    let line = async || {
        terminal
            .json("items")
            .await
            .lines
            .into_iter()
            .find(|item| item["kind"] == "post" && item["source_id"] == post.uri)
            .unwrap()
    };
    let wanted = |sha256: Option<&str>| {
        json!({
            "kind": "post", "source_id": post.uri, "outcome": "kept", "new_url": null,
            "notes": [{ "code": "backup", "message": "Saved on this computer." }],
            "published": post.created_at, "visibility": post.visibility, "text": post.text.trim(),
            "media": [{ "description": post.media[0].description, "sha256": sha256 }],
        })
    };
    assert_eq!(line().await, wanted(None));
    terminal.done("run").await;
    assert_eq!(line().await, wanted(Some(&post.media[0].sha256)));

    let blocks = terminal.json("items --kind block --outcome kept").await.lines;
    assert!(
        blocks.len() == 2 && blocks.iter().all(|item| old.blocks.iter().any(|handle| item["source_id"] == *handle))
    );
    assert_eq!(blocks[0].as_object().unwrap().len(), 5);
}

#[tokio::test]
async fn failed_items_give_status_three_until_they_are_retried_or_skipped() {
    let terminal = Terminal::new().await;
    terminal.plan().await;
    terminal.new.inject(Fault::on("POST", "/api/v2/filters", Effect::status(422)).times(3));
    let ran = terminal.json("run").await;
    assert_eq!((ran.status, &ran.lines[0]["problems"][0]["count"]), (3, &json!(2)));
    assert_eq!(terminal.json("retry").await.status, 3);
    assert_eq!(terminal.done("status").await["counts"]["failed"], 1);
    terminal.done("skip --cause refused").await;

    terminal.old.add_post("Written since");
    terminal.done("refresh").await;
    assert!(terminal.new.snapshot().posts.iter().any(|post| post.text.contains("Written since")));
    terminal.done("verify").await;
    assert_eq!(terminal.done("confirm").await["stage"], "confirmed");
}

#[tokio::test]
async fn choices_are_set_by_name_and_the_newest_move_is_the_default() {
    let terminal = Terminal::new().await;
    let (first, second) = (terminal.plan().await, terminal.plan().await);
    let changed = terminal.done("plan --set posts=pinned --set replies=no").await;
    assert_eq!((&changed["id"], &changed["choices"]["posts"]), (&second["id"], &json!("pinned")));
    assert_eq!(
        terminal.done(&format!("--move {} plan", first["id"].as_str().unwrap())).await["choices"]["posts"],
        "all"
    );
    assert_eq!(terminal.done("list").await.as_array().unwrap().len(), 2);
}

#[tokio::test]
async fn mistakes_get_a_cause_and_the_right_status() {
    let mut terminal = Terminal::new().await;
    assert!(terminal.json("status").await.errors.contains("no move yet"));
    terminal.plan().await;
    let (old, missing) = (terminal.old.handle(), terminal.home.path().join("archive.zip"));
    let cases = [
        ("plan --set colour=blue".to_owned(), 2, "no choice called"),
        ("plan --set oracel=x".to_owned(), 2, "also set oracle"),
        ("plan --set oracle=x --set posts=some".to_owned(), 2, "all, pinned, none"),
        ("plan --set posts=some".to_owned(), 2, "all, pinned, none"),
        ("items --kind poem".to_owned(), 2, "domain_block"),
        ("inspect wren".to_owned(), 1, "not a full address"),
        ("--move ../elsewhere status".to_owned(), 1, "no move called"),
        ("verify".to_owned(), 1, "Start the move first"),
        (format!("new --from {}", missing.display()), 1, "cannot open"),
        (format!("new --from {old} --to {old}"), 1, "Both sides"),
    ];
    for (arguments, status, cause) in cases {
        let ran = terminal.json(&arguments).await;
        assert!(ran.status == status && ran.errors.contains(cause), "{arguments}: {} {}", ran.status, ran.errors);
    }
    terminal.tokens[1] = "revoked".to_owned();
    let ran = terminal.json("run").await;
    assert!(ran.status == 1 && ran.errors.contains("REHOME_DESTINATION_TOKEN"), "{}", ran.errors);
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn login_with_no_keyring_says_so_and_leaves_no_token_behind() {
    let terminal = Terminal::new().await;
    let tokens = terminal.old.token_count();
    let mut login = terminal.command(&format!("login {} --no-browser", terminal.old.handle())).spawn().unwrap();
    let mut lines = BufReader::new(login.stderr.take().unwrap()).lines();
    lines.next_line().await.unwrap();
    let callback = rehome_practice::approve(&lines.next_line().await.unwrap().unwrap()).await.unwrap();
    reqwest::Client::builder().no_proxy().build().unwrap().get(callback).send().await.unwrap();
    assert!(lines.next_line().await.unwrap().unwrap().contains("no keyring"));
    assert_eq!((login.wait().await.unwrap().code(), terminal.old.token_count()), (Some(1), tokens));
}

#[tokio::test]
async fn the_demo_is_a_whole_verified_move() {
    let status = Terminal::new().await.done("demo").await;
    assert_eq!(
        (&status["stage"], &status["verification"]["matching"]),
        (&json!("followed"), &status["verification"]["checked"])
    );
    assert!(status["moved_at"].is_string());
    assert!(status["verification"]["checked"].as_u64().unwrap() > 100);
    assert_eq!(status["source"]["software"], "LOLA");
}

#[tokio::test]
async fn the_practice_servers_can_be_inspected() {
    let terminal = Terminal::new().await;
    let mut practice = terminal.command("--json practice").spawn().unwrap();
    let line = BufReader::new(practice.stdout.take().unwrap()).lines().next_line().await.unwrap().unwrap();
    for address in serde_json::from_str::<Vec<Value>>(&line).unwrap() {
        let card = &terminal.done(&format!("inspect {}", address["profile_url"].as_str().unwrap())).await["source"];
        assert!(card["software"].as_str().unwrap().to_lowercase().starts_with(address["dialect"].as_str().unwrap()));
        assert_eq!(card["handle"], address["handle"]);
    }
}
