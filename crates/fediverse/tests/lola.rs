//! LOLA servers that would lead a token astray.
#![allow(clippy::unwrap_used)]

mod support;

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::http::{HeaderMap, header};
use axum::response::Redirect;
use axum::routing::get;
use rehome_fediverse::oauth::{self, Answer, App, Callback, Terms};
use rehome_fediverse::{Collection, Error, Secret, Session};
use rehome_model::{Kind, RemoteId, Role};
use serde_json::{Value, json};
use support::{client, find, serve};

/// A server that notes, for each request, whether it came with a token.
async fn bystander(answer: Value) -> (String, Arc<Mutex<Vec<bool>>>) {
    let tokens = Arc::new(Mutex::new(Vec::new()));
    let seen = tokens.clone();
    let note = move |headers: HeaderMap| async move {
        seen.lock().unwrap().push(headers.contains_key(header::AUTHORIZATION));
        answer.to_string()
    };
    (serve(|_| Router::new().fallback(note)).await, tokens)
}

fn actor(url: &str, sign_in_at: &str, migration: Value) -> Router {
    let endpoints = json!({ "oauthMigrationEndpoint": format!("{sign_in_at}/allow"), "oauthTokenEndpoint": format!("{sign_in_at}/token") });
    let actor = json!({ "type": "Person", "id": format!("{url}/ann"), "endpoints": endpoints, "migration": migration });
    Router::new().route("/ann", get(actor.to_string()))
}

#[tokio::test]
async fn the_token_stays_home_and_a_strangers_view_is_no_listing() {
    let (elsewhere, tokens) = bystander(json!({ "type": "Collection" })).await;
    let url = serve(|url| {
        let migration =
            json!({ "content": format!("{url}/content"), "outbox": elsewhere, "following": format!("{url}/away") });
        let content =
            json!({ "type": "Collection", "items": [format!("{elsewhere}/post")], "next": format!("{elsewhere}/2") });
        actor(url, url, migration)
            .route("/content", get(content.to_string()))
            .route("/away", get(Redirect::temporary(&elsewhere)))
    })
    .await;
    let server = find(&format!("{url}/ann")).await.unwrap().server;
    let source = Session::with_token(&client(), &server, Some(Secret::new("token"))).source(RemoteId::new("ann"));

    let content = Collection::new("content", Kind::Post);
    let first = source.page(&content, None).await.unwrap();
    assert_eq!((first.items.len(), first.missed.len()), (0, 1));
    for (collection, cursor) in [
        (content, first.next),
        (Collection::new("outbox", Kind::Boost), None),
        (Collection::new("following", Kind::Follow), None),
    ] {
        assert!(
            matches!(source.page(&collection, cursor.as_deref()).await, Err(Error::Elsewhere { .. })),
            "{collection:?}"
        );
    }
    source.download(&elsewhere, tempfile::NamedTempFile::new().unwrap().path()).await.unwrap();
    assert_eq!(*tokens.lock().unwrap(), [false, false]);
}

#[tokio::test]
async fn another_servers_consent_page_counts_only_if_it_names_the_account() {
    let (other, exchanges) = bystander(json!({ "access_token": "for-the-other-server", "token_type": "bearer" })).await;
    let url = serve(|url| actor(url, &other, json!({ "outbox": format!("{url}/outbox") }))).await;
    let server = find(&format!("{url}/ann")).await.unwrap().server;
    let client = client().trusting(&server.typed_hosts);
    let before = exchanges.lock().unwrap().len();
    let finish = async |more: &str| {
        let app = Some(App::pasted(&server, "id", &Secret::new("")));
        let terms =
            Terms { role: Role::Source, redirect: "http://127.0.0.1/callback".parse().unwrap(), app, implicit: false };
        let authorization = oauth::begin(&client, &server, terms).await.unwrap();
        let callback = Callback::parse(&format!("http://127.0.0.1/callback?state=s&code=c{more}").parse().unwrap());
        let Answer::Approved(approval) = callback.unwrap().answer else { unreachable!() };
        authorization.finish(&client, approval).await
    };
    assert!(finish("").await.unwrap_err().to_string().contains("did not name the account"));
    let third = serve(|url| actor(url, url, json!({}))).await;
    for passed_on in [format!("&activitypub_actor={third}/ann"), format!("&activitypub_actor={other}/bo&iss={third}")] {
        assert!(finish(&passed_on).await.unwrap_err().to_string().contains("approved on another server"));
    }
    assert!(exchanges.lock().unwrap().len() == before, "no code was sent");
    let named = format!("{other}/bo");
    assert_eq!(finish(&format!("&activitypub_actor={named}")).await.unwrap().actor.unwrap().as_str(), named);
}

#[tokio::test]
async fn what_content_calls_deleted_is_noted_so_that_the_outbox_cannot_bring_it_back() {
    let url = serve(|url| {
        let items = json!([{ "type": "Tombstone", "id": format!("{url}/1") }, format!("{url}/2")]);
        let content = json!({ "content": { "type": "Collection", "items": items } });
        actor(url, url, content).route("/2", get(axum::http::StatusCode::GONE))
    })
    .await;
    let server = find(&format!("{url}/ann")).await.unwrap().server;
    let source = Session::with_token(&client(), &server, Some(Secret::new("token"))).source(RemoteId::new("ann"));
    let events = source.page(&Collection::new("content", Kind::Post), None).await.unwrap().events;
    let deleted =
        [1, 2].map(|post| rehome_model::Effect::Deletes(rehome_model::SourceId::new(format!("{url}/{post}"))));
    assert_eq!(events.into_iter().map(|event| event.effect).collect::<Vec<_>>(), deleted);
}
