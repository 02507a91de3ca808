//! Replays traffic that was recorded from a real GoToSocial 0.20.
//!
//! The recording's names and ids are translated to the practice server's. Each
//! answer must then have the recorded status and shape, and the recorded values
//! wherever a client would act on them.

use std::collections::BTreeMap;

use rehome_practice::{Config, Dialect, RateLimits, Seed};
use serde_json::{Value, json};

use crate::client::{Answer, Client, png, send};

const RECORDING: &str = include_str!("../recordings/gotosocial-0.20.json");

/// These need a second server, and a password. `aliases` and `moving` cover the same ground.
const NOT_COVERED: [&str; 8] = [
    "move without alias",
    "alias",
    "move too soon after a refused one",
    "move, wrong password",
    "own account after move",
    "followers after move",
    "own posts after move",
    "write after move",
];

/// Values that depend on the moment, the installation or the cast. Only their type is compared.
const INCIDENTAL: &[&str] = &[
    "account",
    "application",
    "aspect",
    "avatar",
    "avatar_description",
    "avatar_static",
    "blurhash",
    "discoverable",
    "display_name",
    "followers_count",
    "header_description",
    "languages",
    "mute_expires_at",
    "note",
    "preview_url",
    "text_url",
    "usage",
    "version",
    "instance/description",
    "instance/title",
    "keywords/id",
    "media_attachments/supported_mime_types",
];

/// Parts of the instance document about features that the practice servers lack.
const OMITTED: [&str; 8] =
    ["allow_custom_css", "emojis", "min_age", "reason_required", "source_url", "thumbnail", "urls", "vapid"];

fn exchanges() -> Vec<Value> {
    serde_json::from_str(RECORDING).unwrap()
}

struct Replay {
    client: Client,
    /// Recorded text and what stands for it here, applied in order.
    names: Vec<(String, String)>,
    ids: BTreeMap<String, String>,
    differences: Vec<String>,
}

impl Replay {
    async fn start() -> Self {
        let client = Client::with(Config {
            username: "ada2".to_owned(),
            rate_limits: RateLimits::Real,
            ..Config::new(Dialect::GoToSocial, Seed::EmptyWithFollower)
        })
        .await;
        let origin = client.server.url();
        let names = [
            ("https://old.test/@bo", "https://quiet.example/@maeve"),
            ("bo@old.test", "maeve@quiet.example"),
            ("\"bo\"", "\"maeve\""),
            ("@cy", "@juniper"),
            ("\"ada\"", "\"ada2\""),
            ("/@ada\"", "/@ada2\""),
            ("https://new.test", origin),
            ("https://old.test", origin),
            ("new.test", origin.trim_start_matches("http://")),
            ("(5001 times x)", &"x".repeat(5001)),
        ]
        .map(|(recorded, ours)| (recorded.to_owned(), ours.to_owned()))
        .into();
        Self { client, names, ids: BTreeMap::new(), differences: Vec::new() }
    }

    fn translate(&self, recorded: &Value) -> Value {
        let pairs = self.names.iter().map(|(from, to)| (from, to)).chain(&self.ids);
        serde_json::from_str(&pairs.fold(recorded.to_string(), |text, (from, to)| text.replace(from, to))).unwrap()
    }

    async fn perform(&self, what: &str, request: &Value) -> Answer {
        let body = &request["body"];
        if what.starts_with("upload") {
            let fields = body.as_object().into_iter().flatten();
            let fields: Vec<_> = fields.map(|(name, value)| (name.as_str(), value.as_str().unwrap())).collect();
            return self.client.upload(if what.contains("empty") { Vec::new() } else { png() }, &fields).await;
        }
        let method = request["method"].as_str().unwrap().parse().unwrap();
        let mut builder = self.client.request(method, request["url"].as_str().unwrap());
        if what.contains("Idempotency-Key") {
            builder = builder.header("Idempotency-Key", "the same");
        }
        send(if body.is_null() { builder } else { builder.json(body) }).await
    }

    fn learn_ids(&mut self, recorded: &Value, ours: &Value) {
        for pointer in ["/id", "/account/id", "/accounts/0/id"] {
            let id = |answer: &Value| answer.pointer(pointer)?.as_str().map(str::to_owned);
            if let Some((recorded, ours)) = id(recorded).zip(id(ours)) {
                self.ids.entry(recorded).or_insert(ours);
            }
        }
    }

    async fn check(&mut self, exchange: &Value) {
        let what = exchange["what"].as_str().unwrap();
        let answer = self.perform(what, &self.translate(&exchange["request"])).await;
        assert_eq!(exchange["status"], answer.status, "{what}: {}", answer.body);
        for name in ["Link", "X-Ratelimit-Limit", "X-Ratelimit-Remaining", "X-Ratelimit-Reset"] {
            assert_eq!(exchange["headers"].get(name).is_some(), answer.header(name).is_some(), "{what}: {name}");
        }
        self.learn_ids(&exchange["response"], &answer.body);
        let expected = self.translate(&exchange["response"]);
        match what {
            // The second post is one of several that share a millisecond, in random order.
            "own posts, a page" => {
                assert_eq!(answer.items().len(), 2);
                self.compare(what, &expected[0], &answer.body[0], true);
            }
            // The recorded account had other followers.
            "followers" => self.compare(what, &expected[0], &answer.body[0], false),
            _ => self.compare(what, &expected, &answer.body, true),
        }
    }

    fn compare(&mut self, place: &str, recorded: &Value, ours: &Value, values_matter: bool) {
        match (recorded, ours) {
            (Value::Object(members), Value::Object(_)) => {
                for (name, value) in members {
                    // An account's age and a file's address are the server's own business.
                    let path = format!("/{place}/{name}");
                    let is_incidental = INCIDENTAL.iter().any(|ending| path.ends_with(&format!("/{ending}")))
                        || (name == "created_at" && members.contains_key("acct"))
                        || (name == "url" && members.contains_key("blurhash"));
                    match ours.get(name) {
                        Some(found) => {
                            self.compare(&format!("{place}/{name}"), value, found, values_matter && !is_incidental)
                        }
                        None if place.starts_with("instance") && OMITTED.contains(&name.as_str()) => {}
                        None => self.differences.push(format!("{place}/{name} is missing")),
                    }
                }
            }
            (Value::Array(items), Value::Array(found)) if !values_matter || items.len() == found.len() => {
                for (item, found) in items.iter().zip(found) {
                    self.compare(place, item, found, values_matter);
                }
            }
            (Value::Number(number), Value::Number(found)) if number.as_f64() == found.as_f64() => {}
            _ if recorded == ours => {}
            _ if !values_matter && std::mem::discriminant(recorded) == std::mem::discriminant(ours) => {}
            _ => self.differences.push(format!("{place}: recorded {recorded}, got {ours}")),
        }
    }
}

#[tokio::test]
async fn the_gotosocial_dialect_answers_as_the_real_server_did() {
    let mut replay = Replay::start().await;
    let mut skipped = Vec::new();
    let exchanges = exchanges();
    for exchange in &exchanges {
        if NOT_COVERED.iter().any(|what| exchange["what"] == *what) {
            skipped.push(&exchange["what"]);
        } else {
            replay.check(exchange).await;
        }
    }
    assert!(replay.differences.is_empty(), "{:#?}", replay.differences);
    assert_eq!(json!(skipped), json!(NOT_COVERED));
    assert_eq!(replay.client.server.records().deliveries, []);
}
