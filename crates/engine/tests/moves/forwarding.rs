//! Step 10: old links.

use std::sync::LazyLock;

use rehome_engine::view::*;
use rehome_engine::{OracleServer, Task};
use rehome_model::Kind;
use rehome_practice::{Portability, Seed, Visibility, confirm_move};

use crate::archives::write_archive;
use crate::bench::*;
use crate::finish::reviewed;

async fn serve(map: &std::path::Path) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    tokio::spawn(OracleServer::open(map).unwrap().serve(listener));
    url
}

/// The status and `Location` of one request.
async fn visit(url: &str) -> (u16, String) {
    static BROWSER: LazyLock<reqwest::Client> = LazyLock::new(|| {
        reqwest::Client::builder()
            .pool_max_idle_per_host(0)
            .no_proxy()
            .user_agent("A visitor")
            .redirect(reqwest::redirect::Policy::none())
            .build()
            .unwrap()
    });
    let answer = BROWSER.get(url).send().await.unwrap();
    (
        answer.status().as_u16(),
        answer.headers().get("location").map(|it| it.to_str().unwrap().to_owned()).unwrap_or_default(),
    )
}

#[tokio::test]
async fn after_the_move_a_public_old_link_reaches_its_copy_and_a_private_one_nothing() {
    for old in [lola(Portability::default()), emissary(Seed::LivedIn, false)] {
        let (bench, id, _neighbourhood) = reviewed(old, gotosocial()).await;
        let folder = tempfile::tempdir().unwrap();
        let files = bench.engine.export_forwarding(&id, folder.path()).unwrap();
        let oracle = serve(&folder.path().join("map.json")).await;
        bench.engine.set_oracle(&id, Some(&oracle)).await.unwrap();
        bench.engine.set_alias(&id).await.unwrap();
        let posts = bench.old.snapshot().posts;
        confirm_move(&bench.engine.begin_move(&id, true).await.unwrap(), &bench.new.handle()).await.unwrap();

        let (items, exported) = (
            bench.items(&id, Some(Kind::Post), None),
            files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect::<String>(),
        );
        let mut forwarded = 0;
        for post in posts {
            let copy = items.iter().find(|it| it.source_id.as_str() == post.uri).unwrap().new_url.clone();
            let is_open = matches!(post.visibility, Visibility::Public | Visibility::Unlisted) && !post.local_only;
            for address in [&post.uri, &post.url] {
                let (status, to_oracle) = visit(address).await;
                assert!(
                    matches!(status, 301 | 308) && to_oracle.starts_with(&oracle),
                    "{address}: {status} {to_oracle}"
                );
                assert_eq!(
                    visit(&to_oracle).await,
                    if is_open { (308, copy.clone().unwrap()) } else { (404, String::new()) }
                );
            }
            assert!(is_open || !(exported.contains(&post.id) || copy.is_some_and(|url| exported.contains(&url))));
            forwarded += u64::from(is_open);
        }
        assert_eq!(visit(&format!("{oracle}?url={}", bench.old.actor_id())).await, (308, bench.new.profile_url()));
        assert_eq!(visit(&format!("{oracle}?url=https://elsewhere.example/")).await.0, 404);
        assert!(bench.engine.look_for_move(&id).await.unwrap());
        let forwarding = bench.engine.forwarding(&id).unwrap();
        assert_eq!((forwarding.posts, forwarding.left_out, forwarding.takes_oracle), (forwarded, 0, false));
    }
}

#[tokio::test]
async fn only_an_oracle_that_works_is_given_to_the_old_server() {
    let (bench, id, _neighbourhood) = reviewed(lola(Portability::default()), gotosocial()).await;
    let (folder, told) =
        (tempfile::tempdir().unwrap(), || bench.old.records().migrations_started.pop().unwrap().oracle);
    let put_online = || {
        bench.engine.export_forwarding(&id, folder.path()).unwrap();
        bench.new.host_file("index.html", "text/html", std::fs::read(folder.path().join("index.html")).unwrap())
    };
    let other_page = bench.new.host_file("other.html", "text/html", "<h1>Hello</h1>");
    for (address, wanted) in [
        ("http://links.example/", "https://"),
        ("https://links.example/?a=b", "no ?"),
        (&other_page, "not Rehome's"),
        (&format!("{other_page}x"), "404"),
    ] {
        let error = bench.engine.set_oracle(&id, Some(address)).await.unwrap_err();
        assert!(error.to_string().contains(wanted), "{error}");
    }
    assert_eq!(told(), bench.new.profile_url());

    let page = put_online();
    bench.engine.set_oracle(&id, Some(&page)).await.unwrap();
    assert_eq!(told(), page);
    let old_links = async || {
        bench.engine.checklist(&id).await.unwrap().checks.into_iter().find(|it| it.code == CheckCode::OldLinks).unwrap()
    };
    assert_eq!(old_links().await.state, CheckState::Met);
    bench.old.add_post("One more");
    bench.run(&id, Task::Refresh).await;
    assert!(old_links().await.message.contains("Export it again"));
    put_online();
    assert_eq!(old_links().await.state, CheckState::Met);
    bench.engine.set_oracle(&id, None).await.unwrap();
    assert_eq!(told(), bench.new.profile_url());
}

#[tokio::test]
async fn the_accounts_own_site_can_be_the_oracle() {
    let (bench, id, _neighbourhood) = reviewed(lola(Portability::default()), mastodon()).await;
    let folder = tempfile::tempdir().unwrap();
    bench.engine.export_site(&id, folder.path(), false).await.unwrap();
    let host = |name: &str, page: &str| {
        bench.new.host_file(name, "text/html", std::fs::read(folder.path().join(page)).unwrap())
    };
    for page in ["index.html", "forward.html"].map(|name| host(name, name)) {
        bench.engine.set_oracle(&id, Some(&page)).await.unwrap();
        assert_eq!(bench.old.records().migrations_started.pop().unwrap().oracle, page);
    }
    let checks = bench.engine.checklist(&id).await.unwrap().checks;
    let old_links = checks.iter().find(|it| it.code == CheckCode::OldLinks).unwrap();
    assert!(old_links.state == CheckState::Met && old_links.message.contains("your site"), "{}", old_links.message);

    let does_not_forward = host("search.html", "search.html");
    let from = vec![write_archive(&bench).display().to_string()];
    let other = bench.engine.create_move(NewMove { from, ..NewMove::default() }).await.unwrap();
    bench.run(&other, Task::Resume).await;
    bench.engine.export_site(&other, &folder.path().join("other"), false).await.unwrap();
    for page in [does_not_forward, host("other.html", "other/index.html")] {
        let error = bench.engine.set_oracle(&id, Some(&page)).await.unwrap_err();
        assert!(error.to_string().contains("nor the site of this account"), "{error}");
    }
}
