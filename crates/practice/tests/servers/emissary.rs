//! Emissary as a source.

use rehome_practice::{Config, Dialect, EmissaryQuirks, Error, SECRET_MARK, Seed, Withheld, approve, decline};
use reqwest::Method;
use serde_json::{Value, json};

use crate::client::{Answer, Client, send};
use crate::portable::{CALLBACK, SCOPE};

pub async fn start(seed: Seed, emissary: EmissaryQuirks) -> Client {
    Client::portable(Config { emissary, ..Config::new(Dialect::Emissary, seed) }).await
}

pub fn mended() -> EmissaryQuirks {
    EmissaryQuirks { mended_sign_in: true, ..EmissaryQuirks::default() }
}

async fn lived_in() -> Client {
    start(Seed::LivedIn, EmissaryQuirks::default()).await
}

async fn export(client: &Client, name: &str) -> Answer {
    client.read(&format!("{}/export/{name}", client.server.actor_id())).await
}

async fn follow(client: &Client, collection: Answer) -> Vec<Value> {
    let mut records = Vec::new();
    for url in collection.body["orderedItems"].as_array().into_iter().flatten() {
        records.push(client.read(url.as_str().unwrap()).await.body);
    }
    records
}

pub async fn records(client: &Client, name: &str) -> Vec<Value> {
    follow(client, export(client, &format!("emissary-{name}")).await).await
}

#[tokio::test]
async fn what_is_advertised_is_not_always_what_answers() {
    let client = lived_in().await;
    assert!(client.visit(&client.server.actor_id()).await.text("").starts_with("<!doctype"));
    assert_eq!(client.visit("/api/v1/instance").await.status, 204);
    let actor = client.read_anonymously(&client.server.profile_url()).await;
    assert_eq!(actor.text("/id").rsplit_once("/@").unwrap().1.len(), 24);
    for (key, url) in actor.body["migration"].as_object().unwrap() {
        let answer = client.read(url.as_str().unwrap()).await;
        let expected = match key.strip_prefix("emissary:") {
            None | Some("newsItem" | "conversation") => (404, false),
            Some("follower" | "outboxMessage") => (200, false),
            Some(_) => (200, true),
        };
        assert_eq!((answer.status, answer.body["totalItems"].is_number()), expected, "{key}");
    }
    assert_eq!(records(&client, "newsFeed").await.len(), 3);
    assert_eq!(client.read("/@wren/export/emissary-user").await.status, 404);
}

#[tokio::test]
async fn streams_tell_who_may_read_them_and_lead_to_their_files() {
    let client = lived_in().await;
    let (posts, streams) = (client.server.snapshot().posts, records(&client, "stream").await);
    assert_eq!(posts.len(), streams.len());
    for (post, stream) in posts.iter().zip(&streams) {
        let is_for_everyone = stream["DefaultAllow"] == json!(["0".repeat(24)]);
        let withheld = match (stream["PublishDate"] == i64::MAX, stream["UnPublishDate"] == i64::MAX) {
            (true, _) => Some(Withheld::Draft),
            (_, false) => Some(Withheld::Unpublished),
            _ => (!is_for_everyone).then_some(Withheld::Circle),
        };
        assert_eq!((withheld, &stream["Content"]["html"]), (post.withheld, &json!(post.html)));
        assert_eq!(client.visit(&post.url).await.status == 200, withheld.is_none());
        let path = format!("emissary-stream/{}/attachments", post.id);
        let files = follow(&client, export(&client, &path).await).await;
        assert_eq!(files.len(), post.media.len());
        for file in files {
            let original =
                export(&client, &format!("{path}/{}/original", file["AttachmentID"].as_str().unwrap())).await;
            assert_eq!(original.header("content-type"), Some("image/png"));
            assert_eq!(client.visit(file["URL"].as_str().unwrap()).await.status == 200, withheld.is_none());
        }
    }
    for reason in [Withheld::Draft, Withheld::Unpublished, Withheld::Circle] {
        assert!(posts.iter().any(|post| post.withheld == Some(reason)));
    }
}

#[tokio::test]
async fn secrets_are_marked_and_the_snapshot_counts_only_rules_in_force() {
    let client = lived_in().await;
    let secrets = [
        ("user", "/Password"),
        ("user", "/PasswordReset/AuthCode"),
        ("user", "/EmailAddress"),
        ("following", "/Secret"),
        ("merchantAccount", "/Vault/restrictedKey"),
    ];
    for (name, pointer) in secrets {
        assert!(records(&client, name).await[0].pointer(pointer).unwrap().as_str().unwrap().contains(SECRET_MARK));
    }
    let account = client.server.snapshot();
    assert_eq!(account.blocks, ["gary@loud.example", "deals@bargains.example"]);
    assert_eq!((account.rules.len(), account.follows.len(), account.feeds.len(), account.lists.len()), (13, 13, 1, 3));
}

#[tokio::test]
async fn only_the_implicit_flow_finishes_until_sign_in_is_mended() {
    let mut client = lived_in().await;
    let id = client.host_document("app.json", json!({}));
    assert!(matches!(client.allow(&id, SCOPE).await, Err(Error::NoCallback(400))));
    let implicit = client.authorize_url(&id, "token", SCOPE);
    assert!(matches!(decline(&implicit).await, Err(Error::NoCallback(200))));
    client.host_document("app.json", json!({"redirect_uris": []}));
    let callback = approve(&implicit).await.unwrap();
    client.token = callback.fragment().unwrap().split(['=', '&']).nth(1).unwrap().into();
    assert_eq!(export(&client, "emissary-user").await.status, 200);
    assert_eq!(client.server.records().client_documents_fetched, 1);

    client.submit("/oauth/revoke", &[("client_id", &id), ("token", &client.token)]).await;
    assert_eq!(export(&client, "emissary-user").await.body["statusCode"], 401);
    let without_accept = client.get(&format!("{}/export/emissary-user", client.server.actor_id())).await;
    assert!(without_accept.text("").contains("<h1>Sign in</h1>"));

    let bad = [json!({"client_uri": "https://app.example"}), json!({"redirect_uris": [CALLBACK, "app:/back"]})];
    for changes in bad {
        let url = client.authorize_url(&client.host_document("bad.json", changes), "token", SCOPE);
        assert!(matches!(approve(&url).await, Err(Error::NoCallback(400))));
    }
}

#[tokio::test]
async fn once_mended_the_previous_refresh_token_has_a_grace_period() {
    let client = start(Seed::Empty, mended()).await;
    let id = client.host_document("app.json", json!({}));
    let first = client.sign_in(&id, None, SCOPE).await;
    for status in [200, 200, 400] {
        assert_eq!(client.refresh(&id, &first).await.status, status);
    }
    assert_eq!(client.refresh("unknown", &first).await.status, 404);
}

#[tokio::test]
async fn six_refusals_lock_everyone_out() {
    let client = lived_in().await;
    for _ in 0..6 {
        assert_eq!(client.visit("/").await.status, 200);
        let refused = send(client.anonymous(Method::GET, "/").header("user-agent", "Site Copier")).await;
        assert!(refused.status == 403 && refused.header("x-dome-blocked").is_some());
    }
    assert_eq!(client.visit("/").await.status, 403);
}

#[tokio::test]
async fn a_hidden_profile_shows_only_to_its_own_token() {
    let client = start(Seed::Empty, EmissaryQuirks { hidden_profile: true, ..EmissaryQuirks::default() }).await;
    let actor = client.server.actor_id();
    assert_eq!(client.visit(&format!("/.well-known/webfinger?resource={actor}")).await.status, 404);
    assert_eq!((client.read_anonymously(&actor).await.status, client.read(&actor).await.status), (404, 200));
}

#[tokio::test]
async fn what_a_client_must_never_call_is_recorded_as_a_write() {
    let client = lived_in().await;
    let actor = client.server.actor_id();
    send(client.request(Method::POST, &format!("{actor}/export/start")).form(&[("actor", "new")])).await;
    client.visit("/@me/settings/export").await;
    assert_eq!(client.server.records().migrations_started[0].actor, "new");
    assert!(client.server.records().writes.is_empty());
    client.get("/@me/settings/export").await;
    client.post(&format!("{actor}/export/finish"), json!({})).await;
    assert_eq!(client.server.records().writes.len(), 2);
}
