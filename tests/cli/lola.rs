//! LOLA and Emissary through the `rehome` command.

use rehome_practice::{Config, Dialect, EmissaryQuirks, Seed, import_on_emissary};
use serde_json::json;

use crate::Terminal;

fn emissary(seed: Seed) -> Config {
    Config {
        emissary: EmissaryQuirks { mended_sign_in: true, ..EmissaryQuirks::default() },
        ..Config::new(Dialect::Emissary, seed)
    }
}

#[tokio::test]
async fn inspect_tells_a_server_author_what_answers_and_what_departs() {
    let terminal = Terminal::between(emissary(Seed::LivedIn), Config::new(Dialect::GoToSocial, Seed::Empty)).await;
    let printed = terminal.command(&format!("inspect {}", terminal.old.handle())).output().await.unwrap();
    let printed = String::from_utf8(printed.stdout).unwrap();
    for wanted in ["emissary:stream", "by reference", "FAILS: ", "`content` is advertised, but does not answer"] {
        assert!(printed.contains(wanted), "{wanted}: {printed}");
    }
    assert_eq!(terminal.done(&format!("inspect {}", terminal.new.handle())).await["lola"], json!(null));
}

#[tokio::test]
async fn a_missing_client_document_is_explained_then_written_checked_and_remembered() {
    let terminal = Terminal::between(emissary(Seed::Empty), emissary(Seed::Empty)).await;
    let refused = terminal.json(&format!("login {} --no-browser", terminal.old.handle())).await;
    assert_eq!((refused.status, &refused.lines[0]["error"]["code"]), (1, &json!("client_document")));
    assert!(refused.errors.contains("rehome client-document write"));

    let (url, file) =
        (format!("{}/_practice/files/rehome.json", terminal.new.url()), terminal.home.path().join("rehome.json"));
    terminal.done(&format!("client-document write {url} {}", file.display())).await;
    assert_eq!(terminal.json(&format!("client-document use {url}")).await.status, 1);
    terminal.new.host_file("rehome.json", "application/json", std::fs::read(file).unwrap());
    terminal.done(&format!("client-document use {url}")).await;
    assert_eq!(terminal.done("client-document").await["url"], url);
    assert_eq!(terminal.done("client-document forget").await["url"], json!(null));
}

#[tokio::test]
async fn a_move_to_emissary_waits_for_the_person_with_status_2() {
    let terminal = Terminal::between(emissary(Seed::LivedIn), emissary(Seed::Empty)).await;
    terminal.plan().await;
    let waiting = terminal.json("run").await;
    assert_eq!((waiting.status, &waiting.lines[0]["stage"]), (2, &json!("importing")));
    assert_eq!(terminal.json("verify").await.status, 2);
    import_on_emissary(waiting.lines[0]["import_page"].as_str().unwrap(), &terminal.old.handle()).await.unwrap();
    assert_eq!(terminal.done("verify").await["stage"], "review");
}
