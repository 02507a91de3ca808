//! A real nginx stands before the new server, with its default limit on a request's body, and a cache
//! that goes on answering while the server is down.

use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command};

use rehome_engine::Task;
use rehome_engine::view::*;
use rehome_model::{Kind, MoveId, Outcome, Role};
use rehome_practice::{Config, Dialect, Seed, Server};
use serde_json::json;
use tempfile::TempDir;

use crate::archives::PUBLIC;
use crate::bench::*;

const POSTS: usize = 60;
const PICTURES: usize = 2;

struct Nginx(Child);

impl Nginx {
    async fn start(folder: &Path, port: u16, upstream: u16) -> Self {
        let folders =
            ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|it| format!("{it}_temp_path {it};")).concat();
        // One process, so that it keeps the test's own rights and ends when it is killed.
        let config = format!(
            "daemon off; master_process off; pid nginx.pid; events {{}}
             http {{
                 access_log access.log; {folders}
                 proxy_cache_path cache keys_zone=answers:1m;
                 server {{
                     listen 127.0.0.1:{port};
                     location / {{
                         proxy_pass http://127.0.0.1:{upstream};
                         proxy_set_header Host $http_host;
                         proxy_cache answers;
                         proxy_cache_valid 200 7d;
                         proxy_cache_use_stale error timeout updating http_500 http_502 http_503 http_504;
                     }}
                 }}
             }}"
        );
        std::fs::write(folder.join("nginx.conf"), config).unwrap();
        let spawn =
            |program| Command::new(program).arg("-p").arg(folder).args(["-c", "nginx.conf", "-e", "error.log"]).spawn();
        // Debian keeps it out of an ordinary user's path.
        let process = spawn("nginx").or_else(|_| spawn("/usr/sbin/nginx"));
        let mut nginx = Self(process.expect("nginx is installed, which `npm run setup` sees to"));
        until(|| {
            assert_eq!(nginx.0.try_wait().unwrap(), None, "nginx has ended");
            TcpStream::connect(("127.0.0.1", port)).is_ok()
        })
        .await;
        nginx
    }
}

impl Drop for Nginx {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// An archive whose pictures are each well over nginx's 1 MB.
fn archive(bench: &Bench) -> String {
    const ACTOR: &str = "https://gone.example/users/lark";
    let mut random = fastrand::Rng::with_seed(13);
    let notes = (0..POSTS).map(|number| {
        let files = Vec::from_iter((number < PICTURES).then(|| {
            let (name, mut png) = (format!("media_attachments/{number}.png"), std::io::Cursor::new(Vec::new()));
            let noise = image::RgbImage::from_fn(720, 720, |_, _| image::Rgb([(); 3].map(|()| random.u8(..))));
            noise.write_to(&mut png, image::ImageFormat::Png).unwrap();
            bench.write(&format!("lark/{name}"), png.into_inner());
            json!({ "url": format!("/{name}"), "mediaType": "image/png" })
        }));
        json!({ "type": "Create", "object": {
            "id": format!("{ACTOR}/{number}"), "type": "Note", "to": [PUBLIC], "attachment": files,
            "published": format!("2018-03-01T09:{number:02}:00Z"), "content": format!("Post {number}."),
        } })
    });
    bench.write("lark/outbox.json", json!({ "orderedItems": Vec::from_iter(notes) }).to_string());
    bench.write("lark/actor.json", json!({ "id": ACTOR, "preferredUsername": "lark" }).to_string());
    bench.home.path().join("lark").display().to_string()
}

/// Starts a task, stops the server after ten of its writes, and starts it again once Rehome has been waiting a while.
async fn run_through_outage(mut bench: Bench, id: &MoveId, task: Task, config: &Config, port: u16) -> Bench {
    bench.new.clear_records();
    bench.engine.start(id, task).await.unwrap();
    until(|| bench.new.records().writes.len() >= 10).await;
    let description = format!("{}/api/v1/instance", bench.new.url());
    bench.new.stop().await;

    let mut waits = std::collections::HashSet::new();
    until(|| {
        waits.extend(bench.engine.status(id).unwrap().wait.map(|wait| wait.until));
        waits.len() >= 4 || !bench.engine.is_working()
    })
    .await;
    let status = bench.engine.status(id).unwrap();
    assert!(status.activity.is_some() && status.counts.failed == 0, "{status:?}");
    if config.dialect == Dialect::Mastodon {
        assert_eq!(status_of(&description).await, 200, "the cache makes the server look well");
    }
    bench.new = Server::start_behind(config.clone(), port).await.unwrap().0;
    bench
}

async fn status_of(url: &str) -> u16 {
    reqwest::Client::builder().no_proxy().build().unwrap().get(url).send().await.unwrap().status().as_u16()
}

#[tokio::test]
async fn a_copy_and_its_cancel_are_whole_behind_nginx_with_the_server_stopped_during_each() {
    for dialect in [Dialect::GoToSocial, Dialect::Mastodon] {
        let (state, folder) = (TempDir::new().unwrap(), TempDir::new().unwrap());
        let config = Config {
            state_dir: Some(state.path().to_owned()),
            write_latency: std::time::Duration::from_millis(20),
            ..Config::new(dialect, Seed::Empty)
        };
        let mut bench = Bench::signed_out(mastodon(), mastodon()).await;
        let reserved = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = reserved.local_addr().unwrap().port();
        let upstream;
        (bench.new, upstream) = Server::start_behind(config.clone(), port).await.unwrap();
        drop(reserved);
        let _nginx = Nginx::start(folder.path(), port, upstream).await;
        assert_eq!(status_of(&format!("{}/api/v1/instance", bench.new.url())).await, 200);
        sign_in(&bench.engine, &bench.new, Role::Destination).await;
        let (before, id) = (bench.new.snapshot(), bench.plan_with(&[archive(&bench)], FileAnswers::default()).await);
        bench.choose(&id, "posts", "all");

        let bench = run_through_outage(bench, &id, Task::Copy, &config, port).await;
        bench.expect_success(&id).await;
        let posts = bench.new.snapshot().posts;
        let copies_of = |number| posts.iter().filter(|post| post.text.contains(&format!("Post {number}."))).count();
        assert!(posts.len() == POSTS && (0..POSTS).all(|number| copies_of(number) == 1));
        assert_eq!(posts.iter().map(|post| post.media.len()).sum::<usize>(), PICTURES);
        assert!(holds(&folder.path().join("access.log"), "\" 413 "), "nginx refused a picture as it was");

        let bench = run_through_outage(bench, &id, Task::Cancel, &config, port).await;
        assert_eq!((finished(&bench.engine, &id).await.stage, bench.new.snapshot()), (Stage::Cancelled, before));
        assert_eq!(bench.items(&id, Some(Kind::Post), Some(Outcome::Undone)).len(), POSTS);
    }
}
