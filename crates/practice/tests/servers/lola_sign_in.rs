//! OAuth on servers that offer LOLA.

use std::time::Duration;

use rehome_practice::{ClientSource, Config, DashboardClient, Dialect, Error, Portability, ScopeName, Seed};
use reqwest::Method;
use serde_json::json;

use crate::client::{Client, OWN_ACCOUNT, send};
use crate::portable::{CALLBACK, SCOPE, lola};

const LIKED: &str = "/users/wren/liked";

#[tokio::test]
async fn refresh_tokens_rotate_and_a_reused_one_ends_the_grant() {
    let mut client = Client::with(lola(Portability::default())).await;
    let id = client.host_document("app.json", json!({}));
    assert_eq!(client.allow(&id, SCOPE).await.unwrap()["activitypub_actor"], client.server.actor_id());
    let first = client.sign_in(&id, None, SCOPE).await;
    assert_eq!(first.body["expires_in"], 3600);
    client.token = first.text("/access_token").into();
    client.server.expire_tokens_after(2);
    for status in [200, 200, 401] {
        assert_eq!(client.read(LIKED).await.status, status);
    }

    let second = client.refresh(&id, &first).await;
    client.token = second.text("/access_token").into();
    assert_eq!(client.read(LIKED).await.status, 200);
    assert_eq!(client.refresh(&id, &first).await.text("/error"), "invalid_grant");
    assert_eq!(client.refresh(&id, &second).await.text("/error"), "invalid_grant");
    assert_eq!(client.read(LIKED).await.status, 401);

    let grant = &client.server.grants()[0];
    assert_eq!(
        (grant.client, grant.revoked, grant.refreshes, grant.refresh_reuses),
        (ClientSource::Document, true, 1, 1)
    );
    let records = client.server.records();
    assert_eq!((records.client_documents_fetched, records.writes.len()), (2, 0));
}

#[tokio::test]
async fn a_token_lasts_no_longer_than_its_lifetime() {
    let client = Client::portable(Config { token_lifetime: Duration::ZERO, ..lola(Portability::default()) }).await;
    assert_eq!(client.read(LIKED).await.status, 401);
}

#[tokio::test]
async fn a_bad_client_document_gets_a_page_and_no_callback() {
    let client = Client::with(lola(Portability::default())).await;
    let bad = [
        client.host_document("another-id", json!({"client_id": "http://127.0.0.1:1/other"})),
        client.host_document("secret", json!({"client_secret": "s"})),
        client.host_document("another-port", json!({"redirect_uris": ["http://127.0.0.1:4001/callback"]})),
        client.server.host_file("text", "text/plain", "{}"),
        format!("{}/_practice/files/missing", client.server.url()),
    ];
    for id in bad {
        assert!(matches!(client.allow(&id, SCOPE).await, Err(Error::NoCallback(400))), "{id}");
    }
}

#[tokio::test]
async fn clients_can_register_or_come_from_the_dashboard() {
    let dashboard_client = Some(DashboardClient { id: "pasted".into(), secret: "hush".into() });
    let client = Client::with(lola(Portability { dashboard_client, ..Portability::default() })).await;
    let endpoint = client.visit("/.well-known/oauth-authorization-server").await;
    let metadata = json!({"redirect_uris": [CALLBACK], "token_endpoint_auth_method": "none"});
    let registered =
        send(client.anonymous(Method::POST, endpoint.text("/registration_endpoint")).json(&metadata)).await;
    let id = registered.text("/client_id");
    let tokens = client.sign_in(id, None, SCOPE).await;
    assert_eq!(client.sign_in("pasted", Some("wrong"), SCOPE).await.status, 401);
    assert_eq!(client.sign_in("pasted", Some("hush"), SCOPE).await.status, 200);

    client.submit("/oauth/revoke", &[("client_id", id), ("token", tokens.text("/refresh_token"))]).await;
    let grants: Vec<_> = client.server.grants().iter().map(|grant| (grant.client, grant.revoked)).collect();
    assert_eq!(grants, [(ClientSource::Registered, true), (ClientSource::Dashboard, false)]);
}

#[tokio::test]
async fn only_the_servers_own_spelling_of_the_scope_is_granted() {
    let client = Client::with(lola(Portability { scope: ScopeName::Data, ..Portability::default() })).await;
    let id = client.host_document("app.json", json!({}));
    assert_eq!(client.allow(&id, SCOPE).await.unwrap()["error"], "invalid_scope");
    assert_eq!(client.sign_in(&id, None, ScopeName::Data.as_str()).await.status, 200);
}

#[tokio::test]
async fn one_grant_reads_both_apis_and_finds_the_same_ids() {
    for dialect in [Dialect::Mastodon, Dialect::GoToSocial] {
        let config = Config { portability: Some(Portability::default()), ..Config::new(dialect, Seed::LivedIn) };
        let mut client = Client::with(config).await;
        let scopes = format!("read {SCOPE}");
        let form = [("client_name", "Tests"), ("redirect_uris", CALLBACK), ("scopes", &scopes)];
        let app = client.submit("/api/v1/apps", &form).await;
        assert_eq!(client.read(LIKED).await.status, 403);
        let tokens = client.sign_in(app.text("/client_id"), Some(app.text("/client_secret")), &scopes).await;
        client.token = tokens.text("/access_token").into();

        assert_eq!(client.get(OWN_ACCOUNT).await.status, 200);
        let actor = client.read(&client.server.actor_id()).await;
        let page = client.read(&format!("{}?page=1", actor.text("/migration/content"))).await;
        assert_eq!(page.text("/orderedItems/0/id"), client.get(&client.own("statuses")).await.text("/0/uri"));
    }
}
