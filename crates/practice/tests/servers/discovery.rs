//! What can be learned before signing in.

use rehome_practice::{Config, Dialect, Seed, Visibility};

use crate::client::{Client, DIALECTS};

#[tokio::test]
async fn a_handle_on_another_domain_leads_to_the_account_and_its_software() {
    for dialect in DIALECTS {
        let config = Config {
            handle_domain: Some("alder.example".into()),
            version: "9.9.9".into(),
            ..Config::new(dialect, Seed::Empty)
        };
        let client = Client::with(config).await;
        assert!(client.visit("/.well-known/host-meta").await.text("").contains("webfinger?resource={uri}"));
        let finger = client.visit("/.well-known/webfinger?resource=acct:Wren@alder.example").await;
        assert_eq!(finger.text("/subject"), "acct:wren@alder.example");
        assert_eq!(client.visit("/.well-known/webfinger?resource=acct:no@alder.example").await.status, 404);

        let links = client.visit("/.well-known/nodeinfo").await;
        let nodeinfo = client.visit(links.text("/links/0/href")).await;
        assert_eq!(nodeinfo.text("/software/name"), dialect.software());
        assert_eq!(client.visit("/api/v1/instance").await.text("/version"), "9.9.9");
    }
}

#[tokio::test]
async fn gotosocial_tells_a_stranger_less() {
    let paths = ["/users/wren", "/api/v1/accounts/lookup?acct=wren", "/.well-known/oauth-authorization-server"];
    for (dialect, statuses) in [(Dialect::Mastodon, [200, 200, 200]), (Dialect::GoToSocial, [401, 401, 404])] {
        let client = Client::start(dialect, Seed::Empty).await;
        for (path, status) in paths.into_iter().zip(statuses) {
            assert_eq!(client.visit(path).await.status, status, "{dialect:?} {path}");
        }
    }
}

#[tokio::test]
async fn web_pages_show_only_what_is_open() {
    for dialect in DIALECTS {
        let client = Client::start(dialect, Seed::LivedIn).await;
        assert!(client.visit(&client.server.profile_url()).await.text("").contains("I am fictional"));
        let posts = client.server.snapshot().posts;
        for (visibility, status) in [(Visibility::Unlisted, 200), (Visibility::Private, 404), (Visibility::Direct, 404)]
        {
            let post = posts.iter().find(|post| post.visibility == visibility).unwrap();
            assert_eq!(client.visit(&post.url).await.status, status);
        }
    }
}
