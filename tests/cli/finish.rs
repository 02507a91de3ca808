//! The second stage, the Move and old links through the `rehome` command.

use rehome_practice::{Config, Dialect, Neighbourhood, Seed, confirm_move};
use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, BufReader};

use crate::Terminal;

#[tokio::test]
async fn a_script_takes_a_move_through_all_ten_steps() {
    let neighbourhood = Neighbourhood::start(None).await.unwrap();
    let near =
        |dialect, seed| Config { neighbourhood: Some(neighbourhood.url().to_owned()), ..Config::new(dialect, seed) };
    let terminal = Terminal::between(near(Dialect::Lola, Seed::LivedIn), near(Dialect::GoToSocial, Seed::Empty)).await;
    terminal.plan().await;
    terminal.done("run").await;
    assert!(
        terminal.done("follow --plan").await["follows"].as_u64().unwrap() > 10
            && terminal.new.snapshot().follows.is_empty()
    );
    assert_eq!(terminal.json("follow").await.status, 3);
    let unmet = terminal.json("finish --yes --no-browser").await;
    assert_eq!(
        (unmet.status, &unmet.lines[0]["page"], terminal.new.snapshot().aliases),
        (2, &Value::Null, vec![terminal.old.actor_id()])
    );
    terminal.done("skip").await;

    let folder = terminal.home.path().join("links");
    assert!(terminal.done(&format!("export forwarding {}", folder.display())).await["posts"].as_u64().unwrap() > 100);
    let mut oracle =
        terminal.command(&format!("--json oracle {}/map.json --listen 127.0.0.1:0", folder.display())).spawn().unwrap();
    let line = BufReader::new(oracle.stdout.take().unwrap()).lines().next_line().await.unwrap().unwrap();
    let url = serde_json::from_str::<Value>(&line).unwrap()["url"].as_str().unwrap().to_owned();
    terminal.done(&format!("plan --set oracle={url}")).await;

    assert_eq!(terminal.json("finish").await.status, 2);
    let page = terminal.done("finish --yes --no-browser").await["page"].as_str().unwrap().to_owned();
    assert_eq!(terminal.old.records().migrations_started.pop().unwrap().oracle, url);
    let followers = terminal.old.snapshot().followers.len();
    confirm_move(&page, &terminal.new.handle()).await.unwrap();
    assert!(terminal.done("status").await["moved_at"].is_string());
    assert_eq!(terminal.json("cancel --yes").await.status, 1);

    while terminal.old.records().moves_unsent > 0 || terminal.new.snapshot().follow_requests.len() < followers {
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
    }
    assert_eq!(terminal.done("followers").await["waiting"], followers);
    let report = terminal.done("followers --accept").await;
    assert_eq!(
        (&report["moved"], &report["arrived"], &report["expected"]),
        (&json!(true), &json!(followers), &json!(followers))
    );
}
