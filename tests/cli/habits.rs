//! What people expect of any command: Ctrl-C, completions, and a question before deleting.

use rehome_practice::{Effect, Fault};

use super::*;

/// Presses Ctrl-C once the server holds the request that `fault` stalls.
#[cfg(unix)]
async fn interrupt(terminal: &Terminal, arguments: &str, server: &Server, fault: Fault) -> (Option<i32>, String) {
    server.inject(fault);
    let mut running = terminal.command(arguments).spawn().unwrap();
    while !server.pending_faults().is_empty() {
        assert_eq!(running.try_wait().unwrap(), None);
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
    let press = format!("kill -INT {}", running.id().unwrap());
    assert!(Command::new("sh").args(["-c", &press]).status().await.unwrap().success());
    let output = running.wait_with_output().await.unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[cfg(unix)]
#[tokio::test]
async fn ctrl_c_pauses_a_job_and_stops_anything_else() {
    let terminal = Terminal::new().await;
    let (old, new) = (&terminal.old, &terminal.new);
    let stall = |method, path| Fault::on(method, path, Effect::StallBefore { millis: 600_000 });

    let inspect = format!("inspect {}", old.handle());
    let (status, said) = interrupt(&terminal, &inspect, old, stall("GET", "/.well-known/webfinger")).await;
    assert!(status == Some(1) && said.contains("Stopped. Nothing is lost"), "{status:?} {said}");

    let begin = format!("new --from {} --to {}", old.handle(), new.profile_url());
    let (status, said) = interrupt(&terminal, &begin, old, stall("GET", "/api/v1/blocks")).await;
    assert!(status == Some(1) && said.contains("run `rehome plan`"), "{status:?} {said}");
    terminal.done("plan").await;
    let (status, said) = interrupt(&terminal, "run", new, stall("POST", "/api/v1/statuses").skip(3)).await;
    assert!(status == Some(1) && said.contains("Paused. Nothing is lost"), "{status:?} {said}");
    assert_eq!(terminal.done("run").await["stage"], "review");
}

#[cfg(unix)]
#[tokio::test]
async fn run_shows_the_plan_that_an_interrupted_new_did_not() {
    let terminal = Terminal::new().await;
    let begin = format!("new --from {} --to {}", terminal.old.handle(), terminal.new.profile_url());
    let stall = Fault::on("GET", "/api/v1/blocks", Effect::StallBefore { millis: 600_000 });
    interrupt(&terminal, &begin, &terminal.old, stall).await;

    let shows_plan = |ran: &Ran| ran.errors.lines().any(|line| line.contains("copy") && line.contains("keep  failed"));
    let (first, second) = (terminal.json("run").await, terminal.json("run").await);
    assert!(shows_plan(&first) && !shows_plan(&second), "{}{}", first.errors, second.errors);
    assert_eq!((first.status, &first.lines[0]["stage"]), (0, &json!("review")));
}

#[tokio::test]
async fn a_move_is_deleted_only_by_name_and_its_report_outlives_it() {
    let terminal = Terminal::new().await;
    let id = terminal.plan().await["id"].as_str().unwrap().to_owned();
    let folder = terminal.home.path().join("report");
    let report = terminal.done(&format!("export report {}", folder.display())).await;
    assert_eq!(report["items"], terminal.done("status").await["counts"]["total"]);

    for arguments in ["delete".to_owned(), "delete --yes".to_owned(), format!("--move {id} delete")] {
        let ran = terminal.json(&arguments).await;
        assert!(ran.status == 2 && ran.errors.contains("only copy"), "{arguments}: {}", ran.errors);
    }
    assert_eq!(terminal.done(&format!("--move {id} delete --yes")).await, json!({ "id": id, "sign_ins_left": [] }));
    assert_eq!(terminal.done("list").await, json!([]));
    assert!(folder.join("report.csv").is_file() && folder.join("report.html").is_file());
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn bash_completes_commands_and_their_values() {
    let complete = async |words: &str| {
        let script = format!(
            r#"source <("$0" completions bash); COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
               _rehome rehome "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[@]}}""#
        );
        let output = Command::new("bash").args(["-c", &script, env!("CARGO_BIN_EXE_rehome")]).output().await.unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(complete("rehome foll").await, "follow followers\n");
    assert_eq!(complete("rehome items --outcome fa").await, "failed\n");
}

#[tokio::test]
async fn a_move_that_does_not_open_is_listed_with_its_cause_and_no_other_stands_in_for_it() {
    let terminal = Terminal::new().await;
    terminal.plan().await;
    terminal.done("plan --set posts=pinned").await;
    terminal.json("run").await;
    let copied = terminal.new.snapshot();
    assert!(!copied.posts.is_empty());
    terminal.plan().await;
    let newest = terminal.done("status").await;
    let folder = std::path::Path::new(newest["folder"].as_str().unwrap());

    for content in ["", "not a database, but long enough to be taken for the start of one"] {
        std::fs::write(folder.join("vault.sqlite"), content).unwrap();
        for command in ["cancel --yes", "run", "status"] {
            let ran = terminal.json(command).await;
            assert_eq!(ran.status, 1, "{command}");
            assert!(format!("{:?}{}", ran.lines, ran.errors).contains(newest["id"].as_str().unwrap()), "{command}");
        }
        let moves = terminal.done("list").await;
        assert_eq!((&moves[1]["id"], &moves[1]["error"]["code"]), (&newest["id"], &"storage".into()));
    }
    assert_eq!(terminal.new.snapshot(), copied);

    terminal.done(&format!("--move {} delete --yes", newest["id"].as_str().unwrap())).await;
    assert!(!folder.exists() && terminal.done("status").await["id"] != newest["id"]);
}

#[tokio::test]
async fn the_pace_is_a_choice_of_the_plan() {
    let terminal = Terminal::new().await;
    terminal.plan().await;
    assert_eq!(terminal.done("plan").await["pace"], "shared");
    assert_eq!(terminal.json("plan --set pace=fast").await.status, terminal.json("plan --set posts=some").await.status);
    terminal.done("plan --set pace=full").await;
    assert_eq!(terminal.done("plan").await["pace"], "full");
}
