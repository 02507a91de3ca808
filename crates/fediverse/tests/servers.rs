//! Discovery and the HTTP client, against small loopback servers that misbehave on purpose.
#![allow(clippy::unwrap_used)]

mod support;

use std::sync::{Arc, Mutex};

use axum::Router;
use axum::body::Body;
use axum::extract::RawQuery;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, Redirect};
use axum::routing::get;
use rehome_fediverse::{Collection, Dialect, Error, LostFile, Salvage, Secret, Session, Source};
use rehome_model::{Kind, Posting, Record, RemoteId};
use rehome_practice::{Config, Seed, Server};
use serde_json::json;
use support::{client, find, serve};

fn nodeinfo(url: &str, software: &'static str) -> Router {
    let index = json!({ "links": [{ "rel": "http://nodeinfo.diaspora.software/ns/schema/2.0", "href": format!("{url}/info") }] });
    Router::new()
        .route("/.well-known/nodeinfo", get(index.to_string()))
        .route("/info", get(json!({ "software": { "name": software, "version": "4.5.0" } }).to_string()))
}

/// A source on a server that is Mastodon in name, and otherwise has only these routes.
async fn source(routes: Router) -> Box<dyn Source> {
    let server = find(&serve(|url| nodeinfo(url, "mastodon").merge(routes)).await).await.unwrap().server;
    Session::with_token(&client(), &server, Some(Secret::new("token"))).source(RemoteId::new("1"))
}

fn blocks() -> Collection {
    Collection::new("blocks", Kind::Block)
}

#[tokio::test]
async fn a_failed_connection_is_explained_in_plain_words() {
    // Bound, so that nobody else has the port, but not listening.
    let closed = tokio::net::TcpSocket::new_v4().unwrap();
    closed.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let unencrypted = serve(|_| Router::new()).await;
    for (address, wanted) in [
        (format!("http://{}", closed.local_addr().unwrap()), "(it is not taking connections)"),
        (unencrypted.replace("http:", "https:"), "(it offers no secure connection that Rehome can use)"),
    ] {
        let error = find(&address).await.unwrap_err();
        assert!(matches!(error, Error::Unreachable { .. }) && error.to_string().contains(wanted), "{error}");
    }
}

#[tokio::test]
async fn a_handle_a_profile_and_a_domain_find_the_same_server() {
    use rehome_practice::Dialect as Kind;
    for (kind, dialect, posting) in [
        (Kind::Mastodon, Dialect::Mastodon, Posting::AsNew),
        (Kind::GoToSocial, Dialect::GoToSocial, Posting::Backdated),
    ] {
        let server = Server::start(Config::new(kind, Seed::Empty)).await.unwrap();
        let by_domain = find(server.url().trim_start_matches("http://")).await.unwrap();
        assert_eq!(
            (by_domain.server.dialect, by_domain.server.posting(), &by_domain.handle),
            (dialect, Some(posting), &None)
        );
        for address in [format!(" @{} ", server.handle().to_uppercase()), server.profile_url()] {
            let found = find(&address).await.unwrap();
            assert_eq!((&found.server, found.handle.unwrap().to_string()), (&by_domain.server, server.handle()));
        }

        assert!(matches!(find(&server.handle().replace("wren", "nobody")).await, Err(Error::NoSuchAccount { .. })));
    }
}

#[tokio::test]
async fn a_handle_whose_domain_only_points_to_its_server_is_followed_there() {
    for by_redirect in [true, false] {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let domain = listener.local_addr().unwrap().to_string();
        let config = Config::new(rehome_practice::Dialect::GoToSocial, Seed::Empty);
        let server = Server::start(Config { handle_domain: Some(domain.clone()), ..config }).await.unwrap();
        let webfinger = format!("{}/.well-known/webfinger", server.url());
        let routes = if by_redirect {
            let forward = move |RawQuery(query): RawQuery| async move {
                Redirect::permanent(&format!("{webfinger}?{}", query.unwrap()))
            };
            Router::new().route("/.well-known/webfinger", get(forward))
        } else {
            let xml = format!(r#"<XRD><Link rel="lrdd" template="{webfinger}?resource={{uri}}"/></XRD>"#);
            Router::new().route("/.well-known/host-meta", get(xml))
        };
        tokio::spawn(axum::serve(listener, routes).into_future());

        for address in [format!("@wren@{domain}"), server.profile_url()] {
            let found = find(&address).await.unwrap();
            assert_eq!(
                (found.server.origin.as_str(), found.handle.unwrap().host()),
                (format!("{}/", server.url()).as_str(), domain.as_str())
            );
        }
    }
}

#[tokio::test]
async fn a_website_an_outage_and_other_software_each_get_their_own_error() {
    let website = serve(|_| Router::new().fallback(Html("<h1>Welcome</h1>"))).await;
    assert!(matches!(find(&website).await, Err(Error::NotAServer { .. })));
    let down = serve(|_| Router::new().fallback(StatusCode::BAD_GATEWAY)).await;
    assert!(matches!(find(&down).await, Err(Error::ServerTrouble { status: 502, .. })));
    let other = serve(|url| nodeinfo(url, "peertube")).await;
    assert!(find(&other).await.unwrap_err().to_string().contains("runs Peertube"));
}

#[tokio::test]
async fn a_token_never_leaves_its_origin_by_redirect_link_or_download() {
    let tokens = Arc::new(Mutex::new(Vec::new()));
    let seen = tokens.clone();
    let note = move |headers: HeaderMap| async move {
        seen.lock().unwrap().push(headers.contains_key(header::AUTHORIZATION));
        "[]"
    };
    let elsewhere = serve(|_| Router::new().fallback(note)).await;
    let link = [(header::LINK, format!("<{elsewhere}/next?max_id=5>; rel=\"next\""))];
    let first_page =
        move |RawQuery(query): RawQuery| async move { (query.filter(|it| it != "max_id=5").map(|_| link), "[]") };
    let routes = Router::new()
        .route("/api/v1/blocks", get(first_page))
        .route("/api/v1/mutes", get(Redirect::temporary(&elsewhere)));
    let source = source(routes).await;

    let cursor = source.page(&blocks(), None).await.unwrap().next;
    assert_eq!(source.page(&blocks(), cursor.as_deref()).await.unwrap().next, None);
    source.page(&Collection::new("mutes", Kind::Mute), None).await.unwrap();
    source.download(&elsewhere, tempfile::NamedTempFile::new().unwrap().path()).await.unwrap();
    assert_eq!(*tokens.lock().unwrap(), [false, false]);
}

#[tokio::test]
async fn a_private_host_that_the_person_did_not_type_is_not_dialled() {
    let visits = Arc::new(Mutex::new(0));
    let counted = visits.clone();
    let neighbour = serve(|_| Router::new().fallback(move || async move { *counted.lock().unwrap() += 1 })).await;
    let source = source(
        Router::new().route("/api/v1/blocks", get(Redirect::temporary(&neighbour.replace("127.0.0.1", "localhost")))),
    )
    .await;
    assert!(matches!(source.page(&blocks(), None).await, Err(Error::PrivateAddress { .. })));
    assert!(matches!(client().small_file(&neighbour).await, Err(Error::PrivateAddress { .. })));
    assert_eq!(*visits.lock().unwrap(), 0);
}

#[tokio::test]
async fn endless_and_malformed_answers_are_refused_by_name() {
    let megabyte = bytes::Bytes::from(vec![b' '; 1 << 20]);
    let endless = move || async move {
        Body::from_stream(futures_util::stream::repeat(Ok::<_, std::convert::Infallible>(megabyte)))
    };
    let cases = [
        (get(endless), "64 MiB"),
        (get(Redirect::temporary("/api/v1/blocks")), "5 times"),
        (get(Html("<h1>Back soon</h1>")), "a web page in place of data"),
        (get("[{"), "cut off"),
        (get(([(header::LINK, "<https://a.example/?limit=80>; rel=\"next\"")], "[]")), "links to itself"),
    ];
    for (route, wanted) in cases {
        let error = source(Router::new().route("/api/v1/blocks", route)).await.page(&blocks(), None).await.unwrap_err();
        assert!(error.to_string().contains(wanted), "{error}");
    }
}

#[tokio::test]
async fn a_broken_record_costs_only_itself_and_an_unclear_audience_is_restricted() {
    let status = |id: &str, author: &str, extra: serde_json::Value| {
        let mut status = json!({ "id": id, "uri": format!("https://a.example/{id}"), "created_at": "2020-01-01T00:00:00Z", "account": { "id": author } });
        status.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
        status
    };
    let page = json!([
        status("1", "1", json!({ "created_at": "soon" })),
        status("2", "9", json!({})),
        status("3", "1", json!({ "visibility": "local", "media_attachments": null, "quote": 7 })),
        status("4", "1", json!({ "visibility": "public", "local_only": true })),
    ]);
    let source = source(Router::new().route("/api/v1/accounts/1/statuses", get(page.to_string()))).await;
    let items = source.page(&Collection::new("statuses", Kind::Post), None).await.unwrap().items;
    assert!(
        items[..2]
            .iter()
            .all(|item| matches!(item.record, Record::Unreadable { .. }) && item.raw.contains("a.example"))
    );
    let audiences: Vec<_> = items[2..].iter().map(|item| item.record.as_post().unwrap().visibility).collect();
    assert_eq!(audiences, [rehome_model::Visibility::Restricted; 2]);
}

#[tokio::test]
async fn a_host_gets_four_connections_at_once_and_no_fifth() {
    // Each answer waits for three others, so this also hangs if fewer are allowed.
    let (together, open) = (Arc::new(tokio::sync::Barrier::new(4)), Arc::new(Mutex::new((0, 0))));
    let counted = open.clone();
    let file = async move || {
        let change = |by: i32| {
            let (now, most) = &mut *counted.lock().unwrap();
            *now += by;
            *most = (*most).max(*now);
        };
        change(1);
        together.wait().await;
        // Long enough for a fifth to arrive, were it on its way.
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
        change(-1);
        "picture"
    };
    let url = serve(|_| Router::new().route("/file", get(file))).await + "/file";
    let client = client().trusting(&["127.0.0.1".to_owned()].into());
    futures_util::future::try_join_all((0..16).map(|_| client.small_file(&url))).await.unwrap();
    assert_eq!(*open.lock().unwrap(), (0, 4));
}

#[cfg(unix)]
#[tokio::test]
async fn an_endless_download_stops_at_2_gib() {
    let piece = Ok::<_, std::convert::Infallible>(bytes::Bytes::from(vec![0; 8 << 20]));
    let url = serve(|_| Router::new().fallback(async || Body::from_stream(futures_util::stream::repeat(piece)))).await;
    let client = client().trusting(&["127.0.0.1".to_owned()].into());
    let scratch = tempfile::TempDir::new().unwrap();
    let nowhere = scratch.path().join("film");
    std::os::unix::fs::symlink("/dev/null", &nowhere).unwrap();
    let download = client.download(&url, &nowhere);
    let error = tokio::time::timeout(std::time::Duration::from_secs(180), download).await.unwrap().unwrap_err();
    assert!(error.to_string().contains("2 GiB"), "{error}");
}

#[tokio::test]
async fn a_lost_file_is_sought_in_the_servers_store_and_then_on_the_server() {
    let store = serve(|_| Router::new().route("/bucket/media_attachments/1.png", get("in the store"))).await;
    let instance = json!({ "thumbnail": format!("{store}/bucket/site_uploads/files/1/banner.png") }).to_string();
    let routes = Router::new()
        .route("/api/v1/instance", get(instance))
        .route("/system/media_attachments/2.png", get("on the server"));
    let post = serve(|_| routes).await + "/users/wren/statuses/1";
    let salvage = Salvage::new(client().trusting(&["127.0.0.1".to_owned()].into()));
    let saved = tempfile::NamedTempFile::new().unwrap();
    let fetch = async |path: &str| {
        salvage.download(&LostFile::of(path, &post).unwrap(), saved.path()).await?;
        Ok::<_, Error>(std::fs::read_to_string(saved.path()).unwrap())
    };
    assert_eq!(fetch("/odd/prefix/media_attachments/1.png").await.unwrap(), "in the store");
    assert_eq!(fetch("media_attachments/2.png").await.unwrap(), "on the server");
    assert!(fetch("media_attachments/3.png").await.unwrap_err().is_not_found());
    assert_eq!(LostFile::of("avatar.png", &post), None);
}

#[tokio::test]
async fn a_refusal_is_quoted_without_the_token_and_is_no_call_to_sign_in_unless_it_names_a_scope() {
    let refusal = async |words: &'static str| {
        let refuse = async move |headers: HeaderMap| {
            let sent = headers[header::AUTHORIZATION].to_str().unwrap().to_owned();
            (StatusCode::FORBIDDEN, json!({ "error": format!("{sent}: {words}") }).to_string())
        };
        source(Router::new().route("/api/v1/blocks", get(refuse))).await.page(&blocks(), None).await.unwrap_err()
    };
    let error = refusal("no telescopes").await;
    assert!(matches!(&error, Error::Refused { message, .. } if message == "Bearer …: no telescopes"), "{error}");
    for words in ["This action is outside the authorized scopes", "token has insufficient scope permission"] {
        assert!(matches!(refusal(words).await, Error::SignInNeeded { .. }));
    }
}

#[tokio::test]
async fn a_length_limit_of_zero_is_taken_for_none_stated() {
    let instance = json!({ "version": "2.7.2", "max_toot_chars": 0 }).to_string();
    let url = serve(|url| nodeinfo(url, "akkoma").route("/api/v2/instance", get(instance))).await;
    let session = Session::with_token(&client(), &find(&url).await.unwrap().server, Some(Secret::new("token")));
    assert_eq!(session.destination(RemoteId::new("1")).unwrap().capabilities().await.unwrap().max_characters, 500);
}

#[tokio::test]
async fn a_list_of_posts_goes_on_when_a_proxy_drops_the_link_to_its_next_page() {
    let page = |RawQuery(query): RawQuery| async move {
        let query = query.unwrap_or_default();
        let below = query.split('&').find_map(|it| it.strip_prefix("max_id=")?.parse().ok()).unwrap_or(101_u32);
        json!(Vec::from_iter((1..below).rev().take(40).map(|id| json!({ "id": id.to_string() })))).to_string()
    };
    let source = source(Router::new().route("/api/v1/accounts/1/statuses", get(page))).await;
    let (posts, mut cursor, mut listed) = (Collection::new("posts", Kind::Post), None, Vec::new());
    while listed.is_empty() || cursor.is_some() {
        let batch = source.page(&posts, cursor.as_deref()).await.unwrap();
        listed.push(batch.items.len());
        cursor = batch.next;
    }
    assert_eq!(listed, [40, 40, 20]);
}
