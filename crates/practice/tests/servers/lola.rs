//! The standard collections, in each of their forms.

use std::collections::BTreeSet;
use std::time::Duration;

use rehome_practice::{Config, Flaw, Items, Portability, RateLimits, Spelling, Visibility};
use reqwest::Method;
use serde_json::{Value, json};

use crate::client::{Client, send};
use crate::portable::lola;

const CONTENT: &str = "/users/wren/migration/content";
const OUTBOX: &str = "/users/wren/migration/outbox";

async fn start(options: Portability) -> Client {
    Client::portable(lola(options)).await
}

async fn items(client: &Client, url: &str) -> Vec<Value> {
    let (mut items, mut next) = (Vec::new(), Some(url.to_owned()));
    while let Some(url) = next {
        let page = client.read(&url).await.body;
        items.extend(page["orderedItems"].as_array().into_iter().flatten().cloned());
        next = page["first"].as_str().or(page["next"].as_str()).filter(|next| *next != url).map(str::to_owned);
    }
    items
}

#[tokio::test]
async fn collections_are_advertised_only_to_a_portability_token() {
    let client = start(Portability::default()).await;
    let public = client.read_anonymously(&client.server.profile_url()).await;
    assert!(public.text("/endpoints/oauthMigrationEndpoint").ends_with("/oauth/authorize"));
    assert_eq!(public.body["migration"], Value::Null);
    let actor = client.read(public.text("/id")).await;
    for url in actor.body["migration"].as_object().unwrap().values().map(|url| url.as_str().unwrap()) {
        assert!(!items(&client, url).await.is_empty(), "{url}");
        assert_eq!(client.read_anonymously(url).await.status, 401);
    }
    assert_eq!(client.visit("/api/v1/instance").await.status, 404);

    let older = start(Portability { spelling: Spelling::July2025, metadata: false, ..Portability::default() }).await;
    let actor = older.read("/users/wren").await;
    for pointer in ["/accountPortabilityOauth", "/migration", "/content", "/blocked", "/endpoints/oauthTokenEndpoint"] {
        assert!(actor.text(pointer).starts_with(older.server.url()));
    }
    assert_eq!(older.visit("/.well-known/oauth-authorization-server").await.status, 404);

    let rival = start(Portability { fep_1580: true, ..Portability::default() }).await;
    let actor = rival.read("/users/wren").await;
    assert_eq!(actor.body["endpoints"], Value::Null);
    assert_eq!(items(&rival, actor.text("/migration")).await[0]["type"], "Move");
}

#[tokio::test]
async fn content_holds_every_post_and_guards_private_files() {
    let client = start(Portability::default()).await;
    let (posts, notes) = (client.server.snapshot().posts, items(&client, CONTENT).await);
    assert_eq!(notes.len(), posts.len());
    let mut private_files = 0;
    for (post, note) in posts.iter().rev().zip(&notes) {
        assert_eq!((&note["id"], &note["content"]), (&json!(post.uri), &json!(post.html)));
        if let Some(url) = note["attachment"][0]["url"].as_str() {
            let is_private = matches!(post.visibility, Visibility::Private | Visibility::Direct);
            assert_eq!(client.visit(url).await.status, if is_private { 401 } else { 200 });
            assert_eq!(client.get(url).await.status, 200);
            private_files += usize::from(is_private);
        }
    }
    assert_eq!(private_files, 2);
    let copied: Vec<_> = notes.iter().filter(|note| note["previously"].is_array()).collect();
    assert_eq!(copied[0]["inReplyTo"], copied[1]["previously"][0]);
    assert_eq!(copied[1]["inReplyTo"], copied[2]["previously"][0]["id"]);
}

#[tokio::test]
async fn the_outbox_tells_the_whole_story_newest_first() {
    let client = start(Portability::default()).await;
    let activities = items(&client, OUTBOX).await;
    let verbs: BTreeSet<_> = activities.iter().filter_map(|activity| activity["type"].as_str()).collect();
    let expected = ["Announce", "Block", "Create", "Delete", "Flag", "Follow", "Ignore", "Like", "Undo", "Update"];
    assert_eq!(verbs, expected.into());
    let date = |activity: &Value| activity["published"].as_str().unwrap().parse::<jiff::Timestamp>().unwrap();
    assert!(activities.iter().rev().map(date).is_sorted());
}

#[tokio::test]
async fn every_reference_leads_to_its_record() {
    let client = start(Portability { items: Items::ByReference, page_size: None, ..Portability::default() }).await;
    for url in [items(&client, CONTENT).await, items(&client, OUTBOX).await].concat() {
        assert_eq!(client.read(url.as_str().unwrap()).await.body["id"], url);
    }
}

#[tokio::test]
async fn single_values_turn_lists_inside_out() {
    let client = start(Portability { single_values: true, page_size: None, ..Portability::default() }).await;
    let newest = &client.read(CONTENT).await.body["items"][0];
    assert_eq!(newest["type"], json!(["Note"]));
    assert!(newest["attachment"].is_object() && (newest["to"] == "Public" || newest["to"] == "as:Public"));
}

#[tokio::test]
async fn the_testbed_answers_a_stale_token_with_only_public_posts() {
    let options = Portability { expired_is_anonymous: true, home_made_visibility: true, ..Portability::default() };
    let client = start(options).await;
    let is_public = |note: &Value| note["visibility"] == "public" && note["to"].is_null();
    assert!(!items(&client, CONTENT).await.iter().all(is_public));
    client.server.expire_tokens();
    let shrunk = items(&client, CONTENT).await;
    let posts = client.server.snapshot().posts;
    assert_eq!(shrunk.len(), posts.iter().filter(|post| post.visibility == Visibility::Public).count());
    assert!(shrunk.iter().all(is_public));
}

#[tokio::test]
async fn flaws_leave_the_good_records_in_place() {
    let bad_records = [Flaw::ForeignAuthor, Flaw::ForeignOrigin, Flaw::BrokenRecord, Flaw::DanglingReference];
    let others = [Flaw::PageLinksToItself, Flaw::CountTooHigh, Flaw::FollowingIs500, Flaw::HtmlInsteadOfBlocked];
    let client = start(Portability { flaws: [bad_records, others].concat(), ..Portability::default() }).await;
    let count = client.server.snapshot().posts.len() + bad_records.len();
    assert_eq!(items(&client, CONTENT).await.len(), count);
    assert_eq!(client.read(CONTENT).await.body["totalItems"], count + 3);
    let last = client.read(&format!("{CONTENT}?page={}", count.div_ceil(20))).await;
    assert_eq!(last.text("/next"), last.text("/id"));
    assert_eq!(client.read("/users/wren/migration/following").await.status, 500);
    assert!(client.read("/users/wren/migration/blocked").await.text("").starts_with("<!doctype"));
}

#[tokio::test]
async fn an_overrun_says_when_to_come_back() {
    let rate_limits = RateLimits::Custom { limit: 0, window: Duration::from_secs(5) };
    for retry_after_as_date in [false, true] {
        let options = Portability { retry_after_as_date, ..Portability::default() };
        let refused = Client::portable(Config { rate_limits, ..lola(options) }).await.read(CONTENT).await;
        assert_eq!(refused.status, 429);
        assert_eq!(refused.header("retry-after").unwrap().ends_with(" GMT"), retry_after_as_date);
    }
}

#[tokio::test]
async fn starting_a_migration_is_recorded_apart_from_writes() {
    let client = start(Portability::default()).await;
    let actor = client.read("/users/wren").await;
    let form = [("actor", "https://new.example/users/wren"), ("oracle", "https://new.example/oracle")];
    let url = actor.text("/endpoints/startMigration");
    assert_eq!(client.submit(url, &form).await.status, 401);
    assert_eq!(send(client.request(Method::POST, url).form(&form)).await.status, 200);
    let records = client.server.records();
    assert_eq!((records.writes.len(), records.migrations_started[0].oracle.as_str()), (0, form[1].1));
    assert_eq!(records.paths.last().unwrap(), "POST /users/wren/migration/start");
    assert!(client.visit(actor.text("/endpoints/finishMigration")).await.text("").contains(form[0].1));
}
