//! Following people who are locked, moved or gone, and too many of them.

use rehome_practice::{Config, Dialect, Limits, RateLimits, Seed};
use reqwest::Method;
use reqwest::multipart::{Form, Part};
use serde_json::json;

use crate::client::{Client, DIALECTS, send};

const MAEVE: &str = "maeve@quiet.example";
const TOMAS: &str = "tomas@workshop.example";

#[tokio::test]
async fn a_chain_of_moves_shows_one_link_at_a_time() {
    for (dialect, status) in [(Dialect::Mastodon, 403), (Dialect::GoToSocial, 200)] {
        let client = Client::start(dialect, Seed::Empty).await;
        let sigrid = client.resolve("sigrid@firstlight.example").await;
        let first = client.get(&format!("/api/v1/accounts/{sigrid}")).await;
        assert!(first.body["moved"].get("moved").is_none());
        let second = client.get(&format!("/api/v1/accounts/{}", first.text("/moved/id"))).await;
        assert_eq!(second.text("/moved/acct"), "sigrid@lastport.example");
        assert_eq!(client.act("accounts", &sigrid, "follow").await.status, status);
        assert!(client.server.snapshot().follows.iter().all(|follow| !follow.accepted));
    }
}

#[tokio::test]
async fn someone_on_a_dead_server_is_still_followed_but_cannot_be_found_anew() {
    let walter = "walter@sunken.example";
    for (dialect, found) in DIALECTS.into_iter().zip([vec!["walter@sunkengarden.example"], vec![]]) {
        let old = Client::start(dialect, Seed::LivedIn).await;
        assert!(old.all_pages(&old.own("following")).await.iter().any(|account| account["acct"] == walter));
        let new = Client::start(dialect, Seed::Empty).await;
        let answer = new.get(&format!("/api/v2/search?q={walter}&resolve=true&type=accounts")).await;
        assert!(answer.body["accounts"].as_array().unwrap().iter().map(|account| &account["acct"]).eq(&found));
    }
}

#[tokio::test]
async fn gotosocial_lists_only_those_who_have_accepted() {
    let client = Client::start(Dialect::GoToSocial, Seed::Empty).await;
    let maeve = client.resolve(MAEVE).await;
    let list = client.post("/api/v1/lists", json!({"title": "Friends"})).await;
    let members = format!("/api/v1/lists/{}/accounts", list.text("/id"));
    assert!(!client.server.accept_follow(MAEVE));
    client.act("accounts", &maeve, "follow").await;
    assert_eq!(client.post(&members, json!({"account_ids": [maeve]})).await.status, 404);
    assert_eq!(client.post("/_practice/follows/accept", json!({"handle": MAEVE})).await.status, 204);
    assert_eq!(client.post(&members, json!({"account_ids": [maeve]})).await.status, 200);
}

#[tokio::test]
async fn a_new_follower_waits_only_at_a_locked_account() {
    let stranger = "stranger@faraway.example";
    for (dialect, waiting) in [(Dialect::Mastodon, 0), (Dialect::GoToSocial, 1)] {
        let client = Client::start(dialect, Seed::Empty).await;
        assert!(client.server.request_follow(stranger));
        let requests = client.all_pages("/api/v1/follow_requests").await;
        assert_eq!(requests.len(), waiting);
        for request in requests {
            client.act("follow_requests", request["id"].as_str().unwrap(), "authorize").await;
        }
        assert_eq!(client.server.snapshot().followers, [stranger]);
    }
}

async fn mastodon_allowing(follows_per_day: u32) -> Client {
    let limits = Limits { follows_per_day, ..Limits::of(Dialect::Mastodon) };
    Client::with(Config { limits, rate_limits: RateLimits::Real, ..Config::new(Dialect::Mastodon, Seed::Empty) }).await
}

#[tokio::test]
async fn mastodon_counts_new_follows_of_people_and_tags_until_midnight() {
    let client = mastodon_allowing(2).await;
    let (tomas, maeve) = (client.resolve(TOMAS).await, client.resolve(MAEVE).await);
    assert_eq!(client.act("accounts", &tomas, "follow").await.header("x-ratelimit-remaining"), Some("1"));
    assert_eq!(client.act("tags", "boats", "follow").await.status, 200);
    assert_eq!(client.act("accounts", &tomas, "follow").await.status, 200);
    let refused = client.act("accounts", &maeve, "follow").await;
    assert_eq!((refused.status, refused.header("x-ratelimit-limit")), (429, Some("2")));
    assert!(refused.header("x-ratelimit-reset").unwrap().ends_with("T00:00:00.000000Z"));
    assert_eq!(client.server.records().notifications.len(), 1);
    client.server.refill_follows();
    assert_eq!(client.act("accounts", &maeve, "follow").await.status, 200);
}

#[tokio::test]
async fn an_imported_list_is_followed_past_the_daily_limit() {
    let client = mastodon_allowing(0).await;
    let csv = format!(
        "Account address,Show boosts,Notify on new posts,Languages\n\
         {TOMAS},false,true,\"en, de\"\n{MAEVE},true,false,\nruben@oldquay.example,true,false,\n"
    );
    let form = Form::new().part("data", Part::text(csv).file_name("following_accounts.csv"));
    let page = send(client.anonymous(Method::POST, "/settings/imports").multipart(form)).await;
    assert!(page.text("").contains("ruben@oldquay.example could not be followed"));
    let expected = json!([
        {"account": TOMAS, "accepted": true, "reblogs": false, "notify": true, "languages": ["en", "de"]},
        {"account": MAEVE, "accepted": false, "reblogs": true, "notify": false, "languages": []},
    ]);
    assert_eq!(json!(client.server.snapshot().follows), expected);
    let records = client.server.records();
    assert_eq!((records.notifications.len(), records.writes.len()), (2, 0));
    assert_eq!(client.server.import_follows("walter@sunken.example\n").unwrap(), ["walter@sunken.example"]);
    assert!(client.server.import_follows("").is_err());
}
