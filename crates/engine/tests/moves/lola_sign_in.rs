//! Finding a LOLA server, getting a client id from it, and being signed in to the right account.

use rehome_engine::view::*;
use rehome_engine::{Keep, Secret};
use rehome_model::Role;
use rehome_practice::{ClientSource, Config, DashboardClient, Dialect, Portability, Seed, Server};

use crate::bench::*;

async fn bench(portability: Portability) -> Bench {
    Bench::signed_out(Config { seed: Seed::Empty, ..lola(portability) }, gotosocial()).await
}

fn request(bench: &Bench) -> SignInRequest {
    SignInRequest::new(bench.old.handle(), Role::Source)
}

async fn client_after_sign_in(bench: &Bench, request: SignInRequest) -> ClientSource {
    assert!(try_sign_in(&bench.engine, request).await.unwrap().signed_in);
    let mut standing = bench.old.grants().into_iter().filter(|grant| !grant.revoked);
    let (grant, other) = (standing.next().unwrap(), standing.next());
    assert!(other.is_none() && grant.scope.contains("activitypub_account_portability"));
    grant.client
}

#[tokio::test]
async fn a_handle_a_page_an_actor_id_and_a_domain_all_lead_to_the_account() {
    let bench = bench(Portability::default()).await;
    for address in [bench.old.handle(), bench.old.profile_url(), bench.old.actor_id(), bench.old.url().to_owned()] {
        let card = try_sign_in(&bench.engine, SignInRequest::new(&address, Role::Source)).await.unwrap();
        assert_eq!((card.handle, card.replaces), (Some(bench.old.handle()), None));
        for address in [address, card.address] {
            assert!(bench.engine.inspect(&address, Role::Source).await.unwrap().signed_in, "{address}");
        }
    }
}

#[tokio::test]
async fn the_client_id_comes_from_the_first_way_that_is_open() {
    let both = Config {
        portability: Some(Portability { dynamic_registration: false, ..Portability::default() }),
        ..Config::new(Dialect::Mastodon, Seed::Empty)
    };
    let cases = [
        (bench(Portability::default()).await, ClientSource::Registered),
        (Bench::signed_out(both, gotosocial()).await, ClientSource::App),
    ];
    for (bench, without_document) in cases {
        assert_eq!(client_after_sign_in(&bench, request(&bench)).await, without_document);
        host_client_document(&bench.engine, &bench.new).await;
        assert_eq!(client_after_sign_in(&bench, request(&bench)).await, ClientSource::Document);
        assert!(bench.old.records().client_documents_fetched > 0);
        bench.new.host_file("rehome.json", "text/html", "Gone");
        assert_eq!(client_after_sign_in(&bench, request(&bench)).await, without_document);
    }
}

#[tokio::test]
async fn a_pasted_client_is_asked_for_once_and_its_secret_stays_off_the_disk() {
    let dashboard_client = Some(DashboardClient { id: "app-7".into(), secret: "s3cr3t+/=:x".into() });
    let bench = bench(Portability {
        client_documents: false,
        dynamic_registration: false,
        dashboard_client,
        ..Portability::default()
    })
    .await;
    let needs = async || bench.engine.inspect(&bench.old.handle(), Role::Source).await.unwrap().sign_in.needs;
    assert_eq!(needs().await, Some(SignInNeed::ClientId));
    assert_eq!(try_sign_in(&bench.engine, request(&bench)).await.unwrap_err().problem().code, ErrorCode::ClientId);

    let pasting = |secret| SignInRequest {
        client: Some(PastedClient { id: " app-7\n".into(), secret: Secret::new(secret) }),
        ..request(&bench)
    };
    assert_eq!(try_sign_in(&bench.engine, pasting("wrong")).await.unwrap_err().problem().code, ErrorCode::SignInFailed);
    assert_eq!(client_after_sign_in(&bench, pasting("s3cr3t+/=:x ")).await, ClientSource::Dashboard);
    assert_eq!(needs().await, None);
    assert_eq!(client_after_sign_in(&bench, request(&bench)).await, ClientSource::Dashboard);
    assert!(!bench.disk_holds("s3cr3t"));
}

#[tokio::test]
async fn a_client_document_is_checked_before_any_server_sees_it() {
    let bench = Bench::signed_out(emissary(Seed::Empty, false), gotosocial()).await;
    let (engine, host) = (&bench.engine, &bench.new);
    assert_eq!(engine.client_document().unwrap(), None);
    assert_eq!(
        engine.inspect(&bench.old.handle(), Role::Source).await.unwrap().sign_in.needs,
        Some(SignInNeed::ClientDocument)
    );
    assert_eq!(try_sign_in(engine, request(&bench)).await.unwrap_err().problem().code, ErrorCode::ClientDocument);

    let file = tempfile::NamedTempFile::new().unwrap();
    for address in
        ["you.example/rehome.json", "http://you.example/rehome.json", "https://you.example/", "https://you.example/a#b"]
    {
        assert_eq!(
            engine.write_client_document(address, file.path()).unwrap_err().problem().code,
            ErrorCode::ClientDocument,
            "{address}"
        );
    }
    let address = format!("{}/_practice/files/rehome.json", host.url());
    engine.write_client_document(&address, file.path()).unwrap();
    let good = std::fs::read_to_string(file.path()).unwrap();
    let refusal = async || engine.use_client_document(Some(&address)).await.unwrap_err().to_string();
    assert!(refusal().await.contains("Nothing is there"));
    for (content_type, body, wanted) in [
        ("text/plain", good.clone(), "serves it as text/plain"),
        ("text/html", format!("<pre>{good}</pre>"), "not of a page"),
        ("application/json", good.replace("rehome.json", "other.json"), "another address"),
        ("application/json", good.replace("/callback", "/back"), "return addresses"),
        ("application/json", good.replacen('{', r#"{"client_uri": "https://you.example","#, 1), "client_uri"),
    ] {
        host.host_file("rehome.json", content_type, body);
        let refusal = refusal().await;
        assert!(refusal.contains(wanted), "{refusal}");
    }
    assert_eq!(engine.client_document().unwrap(), None);

    assert_eq!(host_client_document(engine, host).await, address);
    host.host_file("rehome.json", "text/plain", good);
    assert_eq!(try_sign_in(engine, request(&bench)).await.unwrap_err().problem().code, ErrorCode::ClientDocument);
    assert_eq!(bench.old.records().client_documents_fetched, 0);
    engine.use_client_document(None).await.unwrap();
    assert_eq!(engine.client_document().unwrap(), None);
}

#[tokio::test]
async fn current_emissary_signs_in_for_an_hour_through_the_fragment() {
    let bench = Bench::signed_out(emissary(Seed::Empty, false), gotosocial()).await;
    host_client_document(&bench.engine, &bench.new).await;
    let lasting = SignInRequest { flow: Some(SignInFlow::Lasting), ..request(&bench) };
    let lasting = bench.engine.begin_sign_in(lasting, ReturnPath::DeepLink).await.unwrap();
    assert!(rehome_practice::approve(&lasting.url).await.is_err());

    let sign_in = bench.engine.begin_sign_in(request(&bench), ReturnPath::DeepLink).await.unwrap();
    assert_eq!(sign_in.flow, SignInFlow::OneHour);
    let callback = rehome_practice::approve(&sign_in.url).await.unwrap();
    let browser = reqwest::Client::builder().no_proxy().build().unwrap();
    assert!(browser.get(callback.clone()).send().await.unwrap().text().await.unwrap().contains("location.hash"));
    let script = browser.post(callback.clone()).body(callback.fragment().unwrap().to_owned());
    script.send().await.unwrap().error_for_status().unwrap();
    assert!(bench.engine.finish_sign_in(sign_in.id, Keep::InKeyring).await.unwrap().signed_in);
}

#[tokio::test]
async fn a_token_in_the_callback_of_a_code_sign_in_is_not_taken() {
    let bench = bench(Portability::default()).await;
    let sign_in = bench.engine.begin_sign_in(request(&bench), ReturnPath::DeepLink).await.unwrap();
    let callback = rehome_practice::approve(&sign_in.url).await.unwrap();
    let token = bench.old.issue_token("activitypub_account_portability");
    bench.engine.deliver_callback(&callback.as_str().replace("code=", &format!("access_token={token}&x="))).unwrap();
    let error = bench.engine.finish_sign_in(sign_in.id, Keep::InKeyring).await.unwrap_err();
    assert_eq!(error.problem().code, ErrorCode::SignInFailed);
}

#[tokio::test]
async fn a_hidden_emissary_profile_is_reached_by_its_address() {
    let mut config = emissary(Seed::Empty, false);
    config.emissary.hidden_profile = true;
    let bench = Bench::signed_out(config, gotosocial()).await;
    host_client_document(&bench.engine, &bench.new).await;
    for address in [bench.old.handle(), bench.old.url().to_owned()] {
        let error = try_sign_in(&bench.engine, SignInRequest::new(address, Role::Source)).await.unwrap_err();
        assert!(error.to_string().contains("address of your profile page"), "{error}");
    }
    let card = try_sign_in(&bench.engine, SignInRequest::new(bench.old.actor_id(), Role::Source)).await.unwrap();
    assert_eq!(card.handle, Some(bench.old.handle()));
    bench.plan_from(&card.address, None).await;
}

#[tokio::test]
async fn fep_1580_alone_is_not_taken_for_lola() {
    let server =
        Server::start(Config { seed: Seed::Empty, ..lola(Portability { fep_1580: true, ..Portability::default() }) })
            .await
            .unwrap();
    let error = bench(Portability::default()).await.engine.inspect(&server.handle(), Role::Source).await.unwrap_err();
    assert!(error.to_string().contains("cannot work with"), "{error}");
}

#[tokio::test]
async fn the_actor_that_the_server_names_replaces_the_one_typed() {
    let bench = bench(Portability::default()).await;
    // Another account, whose sign-in is on the same consent page.
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let typed = format!("http://{}/bo", listener.local_addr().unwrap());
    let endpoints = serde_json::json!({ "oauthMigrationEndpoint": format!("{}/oauth/authorize", bench.old.url()) });
    let actor = serde_json::json!({ "type": "Person", "id": typed, "endpoints": endpoints }).to_string();
    tokio::spawn(axum::serve(listener, axum::Router::new().route("/bo", axum::routing::get(actor))).into_future());

    let strict = SignInRequest { only_this_account: true, ..SignInRequest::new(&typed, Role::Source) };
    assert_eq!(try_sign_in(&bench.engine, strict).await.unwrap_err().problem().code, ErrorCode::WrongAccount);
    assert!(bench.old.grants()[0].revoked);

    let card = try_sign_in(&bench.engine, SignInRequest::new(&typed, Role::Source)).await.unwrap();
    assert_eq!((card.handle, &card.address), (Some(bench.old.handle()), &bench.old.actor_id()));
    assert!(
        card.replaces.unwrap().starts_with("bo@")
            && !bench.engine.inspect(&typed, Role::Source).await.unwrap().signed_in
    );
    bench.plan_from(&card.address, None).await;
}
