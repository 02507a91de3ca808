//! Mastodon's quirks.

use rehome_practice::{Config, Dialect, Seed};
use reqwest::Method;
use serde_json::json;

use crate::client::{Client, PAST, STATUSES, send};

async fn start() -> Client {
    Client::start(Dialect::Mastodon, Seed::EmptyWithFollower).await
}

#[tokio::test]
async fn a_past_date_is_dropped_and_followers_get_the_post() {
    let client = start().await;
    let post = client.post(STATUSES, json!({"status": "old news", "scheduled_at": PAST})).await;
    assert_ne!(post.text("/created_at"), PAST);
    assert_eq!(client.server.records().deliveries[0].post.as_deref(), Some(post.text("/id")));
}

#[tokio::test]
async fn a_replayed_idempotency_key_makes_no_second_post() {
    for (version, replay_status) in [("4.5.2", 200), ("4.6.0", 500)] {
        let client =
            Client::with(Config { version: version.into(), ..Config::new(Dialect::Mastodon, Seed::Empty) }).await;
        let post = |text| {
            send(client.request(Method::POST, STATUSES).header("Idempotency-Key", "k").form(&[("status", text)]))
        };
        assert_eq!(post("first").await.status, 200);
        assert_eq!(post("the body is not compared").await.status, replay_status);
        assert_eq!(client.server.snapshot().posts.len(), 1);
    }
}

#[tokio::test]
async fn allowed_mentions_stops_an_unexpected_one() {
    let client = start().await;
    let refused = client.post(STATUSES, json!({"status": "hi @juniper", "allowed_mentions": []})).await;
    assert_eq!((refused.status, refused.text("/unexpected_accounts/0/acct")), (422, "juniper"));
    assert_eq!(client.server.records().notifications, []);
}

#[tokio::test]
async fn length_is_in_graphemes_with_links_at_a_flat_rate() {
    let client = start().await;
    let link = format!("https://saltmere.example/{}", "a".repeat(100));
    for (families, status) in [(476, 200), (477, 422)] {
        let text = format!("{} {link}", "👩‍👩‍👧".repeat(families));
        assert_eq!(client.post(STATUSES, json!({"status": text})).await.status, status);
    }
}

#[tokio::test]
async fn a_video_must_finish_processing_before_it_is_attached() {
    let client = start().await;
    let upload = client.upload(b"\0\0\0\x18ftypmp42\0\0\0\0mp42isom".to_vec(), &[]).await;
    assert_eq!((upload.status, upload.body["url"].is_null()), (202, true));
    let (post, path) = (json!({"media_ids": [upload.text("/id")]}), format!("/api/v1/media/{}", upload.text("/id")));
    assert_eq!(client.post(STATUSES, post.clone()).await.status, 422);
    assert_eq!(client.get(&path).await.status, 206);
    assert_eq!(client.get(&path).await.status, 200);
    assert_eq!(client.post(STATUSES, post).await.text("/media_attachments/0/type"), "video");
}

#[tokio::test]
async fn search_is_fuzzy_and_lookup_never_fetches() {
    let client = start().await;
    let lookup = "/api/v1/accounts/lookup?acct=gary@loud.example";
    assert_eq!(client.get(lookup).await.status, 404);
    let found = client.get("/api/v2/search?q=gary@loud.example&resolve=true").await;
    assert_eq!(
        (found.text("/accounts/0/acct"), found.text("/accounts/1/acct")),
        ("gary@gardens.example", "gary@loud.example")
    );
    assert_eq!(client.get(lookup).await.status, 200);
}

#[tokio::test]
async fn a_pending_follow_can_be_listed_but_not_endorsed() {
    let client = start().await;
    let maeve = client.resolve("maeve@quiet.example").await;
    assert_eq!(client.act("accounts", &maeve, "follow").await.body["requested"], true);
    let list = client.post("/api/v1/lists", json!({"title": "Friends"})).await;
    let members = format!("/api/v1/lists/{}/accounts", list.text("/id"));
    assert_eq!(client.post(&members, json!({"account_ids": [maeve]})).await.status, 200);
    assert_eq!(client.get(&members).await.text("/0/id"), maeve);
    assert_eq!(client.act("accounts", &maeve, "pin").await.status, 422);
}

#[tokio::test]
async fn a_domain_block_removes_the_followers_there() {
    let client = Client::start(Dialect::Mastodon, Seed::LivedIn).await;
    let before = client.server.snapshot();
    client.post("/api/v1/domain_blocks", json!({"domain": "workshop.example"})).await;
    client.delete("/api/v1/domain_blocks?domain=workshop.example").await;
    let after = client.server.snapshot();
    assert_eq!(after.domain_blocks, before.domain_blocks);
    assert_eq!(after.followers.len(), before.followers.len() - 2);
}
