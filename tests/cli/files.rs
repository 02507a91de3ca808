//! Files in and files out.

use serde_json::{Value, json};

use crate::Terminal;

impl Terminal {
    fn path(&self, name: &str) -> String {
        self.home.path().join(name).display().to_string()
    }

    /// What a reader of `items` can tell of each post.
    async fn posts(&self, filter: &str) -> Vec<Value> {
        let posts = self.json(format!("items --kind post {filter}").trim_end()).await.lines;
        posts.iter().map(|post| json!([post["source_id"], post["published"], post["text"], post["media"]])).collect()
    }
}

#[tokio::test]
async fn a_list_that_does_not_tell_its_kind_needs_a_flag_and_a_bad_row_fails_alone() {
    let terminal = Terminal::new().await;
    let list = terminal.path("people.csv");
    std::fs::write(&list, "@bo@b.example\r\n\r\nnot an address\r\nhttps://c.example/@cy\r\ndi@d.example\r\n").unwrap();

    let asked = terminal.json(&format!("new --from {list}")).await;
    assert_eq!(asked.status, 2);
    assert!(asked.lines[0]["error"]["message"].as_str().unwrap().contains("--kind"), "{:?}", asked.lines);

    terminal.json(&format!("new --from {list} --kind blocks")).await;
    let blocks = terminal.json("items --kind block").await.lines;
    let (failed, read): (Vec<_>, Vec<_>) = blocks.iter().partition(|item| item["outcome"] == "failed");
    let mut handles: Vec<_> = read.iter().map(|item| item["source_id"].as_str().unwrap()).collect();
    handles.sort_unstable();
    assert_eq!(handles, ["bo@b.example", "cy@c.example", "di@d.example"]);
    assert!(matches!(failed[..], [row] if row["notes"].to_string().to_lowercase().contains("line 3")), "{failed:?}");
}

#[tokio::test]
async fn a_backup_is_searched_and_exported_and_its_archive_reads_back_the_same() {
    let terminal = Terminal::new().await;
    terminal.old.add_post("運河沿いの桜が咲いた");
    terminal.done(&format!("new --from {}", terminal.old.handle())).await;
    terminal.done("run").await;
    let posts = terminal.posts("").await;
    assert!(matches!(&terminal.posts("--search 桜").await[..], [post] if post[2] == "運河沿いの桜が咲いた"));

    let (archive, site) = (terminal.path("archive"), terminal.path("site"));
    terminal.done(&format!("export site {site}")).await;
    assert!(std::fs::read_to_string(format!("{site}/index.html")).unwrap().contains("運河沿いの桜が咲いた"));
    terminal.done(&format!("export archive {archive}")).await;
    terminal.done(&format!("new --from {archive}")).await;
    terminal.done("run").await;
    assert_eq!(terminal.posts("").await, posts);
}

#[tokio::test]
async fn a_site_warns_of_a_video_that_it_could_not_clean_and_names_its_page() {
    let terminal = Terminal::new().await;
    let (files, site) = (terminal.path("files"), terminal.path("site"));
    let note = json!({
        "id": "https://old.example/1", "type": "Note", "to": "as:Public", "published": "2021-03-01T09:00:00Z",
        "attachment": [{ "url": "/media_attachments/film.mp4" }],
    });
    std::fs::create_dir_all(format!("{files}/media_attachments")).unwrap();
    std::fs::write(format!("{files}/media_attachments/film.mp4"), b"\0\0\0\x10ftypisom\0\0\0\0 cut short").unwrap();
    std::fs::write(format!("{files}/outbox.json"), json!({ "orderedItems": [note] }).to_string()).unwrap();
    terminal.done(&format!("new --from {files}")).await;

    let result = terminal.json(&format!("export site {site}")).await.lines.remove(0);
    let warning = &result["file_warnings"][0];
    assert!(warning["message"].as_str().unwrap().starts_with("1 video or recording on the site may still say where"));
    assert!(result["warnings"].as_array().unwrap().contains(&warning["message"]));
    assert!(warning["pages"][0].as_str().unwrap().starts_with("posts/2021/03-01-"));
}
