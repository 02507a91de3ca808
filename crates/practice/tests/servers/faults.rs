//! Injected faults, switches and rate limits.

use std::time::Duration;

use rehome_practice::{Config, Dialect, Effect, Fault, RateLimits, Seed};
use reqwest::Method;
use serde_json::json;

use crate::client::{Client, DIALECTS, OWN_ACCOUNT, STATUSES};

const HOUR_MILLIS: u64 = 3_600_000;

async fn start() -> Client {
    Client::start(Dialect::GoToSocial, Seed::Empty).await
}

fn posting(client: &Client) -> reqwest::RequestBuilder {
    client.request(Method::POST, STATUSES).json(&json!({"status": "hello"}))
}

fn posts(client: &Client) -> usize {
    client.server.snapshot().posts.len()
}

#[tokio::test]
async fn a_fault_skips_then_strikes_then_is_spent() {
    let client = start().await;
    client.server.inject(Fault::on("POST", STATUSES, Effect::status(502)).skip(1).times(2));
    let mut statuses = Vec::new();
    for _ in 0..4 {
        assert_eq!(client.get(OWN_ACCOUNT).await.status, 200);
        statuses.push(posting(&client).send().await.unwrap().status().as_u16());
    }
    assert_eq!(statuses, [200, 502, 502, 200]);
    assert_eq!((posts(&client), client.server.pending_faults()), (2, Vec::new()));
    let requests = client.server.records().requests;
    assert_eq!((requests.total, requests.faulted, requests.by_route["POST /api/v1/statuses"]), (8, 2, 4));
}

#[tokio::test]
async fn some_faults_strike_after_the_write() {
    let client = start().await;
    for effect in [Effect::LostReply, Effect::ErrorAfterWrite, Effect::CutOff] {
        client.server.inject(Fault::on("POST", STATUSES, effect));
    }
    assert!(posting(&client).send().await.is_err());
    assert_eq!(posting(&client).send().await.unwrap().status(), 500);
    let cut_off = posting(&client).send().await.unwrap();
    assert_eq!(cut_off.status(), 200);
    assert!(cut_off.bytes().await.is_err());
    assert_eq!(posts(&client), 3);
}

#[tokio::test]
async fn a_stall_holds_the_reply_before_or_after_the_write() {
    for (effect, written) in
        [(Effect::StallBefore { millis: HOUR_MILLIS }, 0), (Effect::StallAfter { millis: HOUR_MILLIS }, 1)]
    {
        let client = start().await;
        client.server.inject(Fault::on("POST", STATUSES, effect));
        let request = tokio::spawn(posting(&client).send());
        while !client.server.pending_faults().is_empty() || posts(&client) < written {
            tokio::task::yield_now().await;
        }
        assert_eq!(client.get(&client.own("statuses")).await.items().len(), written);
        assert!(!request.is_finished());
    }
}

#[tokio::test]
async fn refusals_carry_the_headers_that_were_asked_for() {
    let client = start().await;
    let explained = Effect::Status { status: 429, retry_after: Some(7), rate_limit_headers: true };
    for effect in [explained, Effect::status(429), Effect::Maintenance { status: 503 }] {
        client.server.inject(Fault::on_any_method("/api", effect));
    }
    for expected in [(Some("7"), Some("0")), (None, None)] {
        let answer = client.get(OWN_ACCOUNT).await;
        assert_eq!((answer.header("retry-after"), answer.header("x-ratelimit-remaining")), expected);
    }
    let page = client.get(OWN_ACCOUNT).await;
    assert!(page.status == 503 && page.text("").starts_with("<!doctype html>"));
}

#[tokio::test]
async fn an_overrun_limit_refuses_without_writing() {
    for dialect in DIALECTS {
        // Long enough that no run of this test can straddle two windows.
        let rate_limits = RateLimits::Custom { limit: 2, window: Duration::from_secs(10_000_000_000) };
        let client = Client::with(Config { rate_limits, ..Config::new(dialect, Seed::Empty) }).await;
        for (status, remaining) in [(200, "1"), (200, "0"), (429, "0")] {
            let answer = client.post(STATUSES, json!({"status": "hello"})).await;
            assert_eq!((answer.status, answer.header("x-ratelimit-remaining")), (status, Some(remaining)));
            assert!(answer.header("x-ratelimit-reset").unwrap().parse::<jiff::Timestamp>().is_ok());
        }
        assert_eq!((posts(&client), client.server.records().requests.rate_limited), (2, 1));
    }
}

#[tokio::test]
async fn everything_can_be_steered_over_http() {
    let mut client = start().await;
    client.post("/_practice/switches", json!({"offline": true})).await;
    assert!(posting(&client).send().await.is_err());
    client.post("/_practice/switches", json!({"offline": false})).await;

    client.delete("/_practice/tokens").await;
    assert_eq!(client.get(OWN_ACCOUNT).await.status, 401);
    client.token = client.post("/_practice/tokens", json!({"scopes": "write"})).await.text("/access_token").into();

    client.post("/_practice/faults", json!({"path": STATUSES, "effect": {"kind": "lost_reply"}})).await;
    assert!(posting(&client).send().await.is_err());
    client.post("/_practice/posts", json!({"text": "by the owner"})).await;

    let snapshot = client.get("/_practice/snapshot").await;
    assert_eq!((snapshot.text("/posts/0/text"), snapshot.text("/posts/1/text")), ("hello", "by the owner"));
    let records = client.get("/_practice/records").await;
    assert_eq!((records.text("/writes/0/path"), &records.body["requests"]["total"]), (STATUSES, &json!(2)));
    client.delete("/_practice/records").await;
    assert_eq!(client.server.records().writes, []);
}
