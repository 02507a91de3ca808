//! Signing in and out.

use rehome_practice::{Dialect, Error, Seed, approve, decline};
use reqwest::Method;
use serde_json::json;
use url::Url;

use crate::client::{Answer, Client, DIALECTS, OWN_ACCOUNT, STATUSES, send};

const DEEP_LINK: &str = "org.example.app://callback";
/// The worked example of RFC 7636, appendix B.
const VERIFIER: &str = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk";
const CHALLENGE: &str = "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM";

struct App {
    client: Client,
    id: String,
    secret: String,
}

impl App {
    async fn register(dialect: Dialect) -> Self {
        let client = Client::start(dialect, Seed::Empty).await;
        let redirects = format!("{DEEP_LINK}\nhttp://127.0.0.1:1111/callback");
        let app = client
            .post("/api/v1/apps", json!({"client_name": "<Mover>", "redirect_uris": redirects, "scopes": "read"}))
            .await;
        Self { id: app.text("/client_id").into(), secret: app.text("/client_secret").into(), client }
    }

    fn authorize_url(&self, redirect: &str, scope: &str) -> String {
        let query = [
            ("response_type", "code"),
            ("client_id", &self.id),
            ("redirect_uri", redirect),
            ("scope", scope),
            ("state", "a&b"),
            ("code_challenge", CHALLENGE),
            ("code_challenge_method", "S256"),
        ];
        Url::parse_with_params(&format!("{}/oauth/authorize", self.client.server.url()), query).unwrap().into()
    }

    async fn code(&self) -> String {
        let callback = approve(&self.authorize_url(DEEP_LINK, "read")).await.unwrap();
        assert_eq!(param(&callback, "state").as_deref(), Some("a&b"));
        param(&callback, "code").unwrap()
    }

    async fn call(&self, path: &str, form: &[(&str, &str)]) -> Answer {
        send(self.client.anonymous(Method::POST, path).basic_auth(&self.id, Some(&self.secret)).form(form)).await
    }

    async fn exchange(&self, code: &str, verifier: &str) -> Answer {
        let form = [
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", DEEP_LINK),
            ("code_verifier", verifier),
        ];
        self.call("/oauth/token", &form).await
    }
}

fn param(url: &Url, name: &str) -> Option<String> {
    url.query_pairs().find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}

#[tokio::test]
async fn a_code_gives_one_token_that_keeps_to_its_scope_until_revoked() {
    for dialect in DIALECTS {
        let mut app = App::register(dialect).await;
        let code = app.code().await;
        app.client.token = app.exchange(&code, VERIFIER).await.text("/access_token").into();
        assert_eq!(app.exchange(&code, VERIFIER).await.text("/error"), "invalid_grant");
        assert_eq!(app.client.server.records().writes, []);

        assert_eq!(app.client.get(OWN_ACCOUNT).await.status, 200);
        assert_eq!(app.client.post(STATUSES, json!({"status": "hi"})).await.status, 403);
        assert_eq!(app.call("/oauth/revoke", &[("token", &app.client.token)]).await.status, 200);
        assert_eq!(app.client.get(OWN_ACCOUNT).await.status, 401);
    }
}

#[tokio::test]
async fn only_mastodon_checks_the_verifier() {
    for (dialect, status) in [(Dialect::Mastodon, 400), (Dialect::GoToSocial, 200)] {
        let app = App::register(dialect).await;
        assert_eq!(app.exchange(&app.code().await, "another verifier").await.status, status);
    }
}

#[tokio::test]
async fn a_wrong_secret_gets_no_token() {
    let app = App { secret: "wrong".into(), ..App::register(Dialect::Mastodon).await };
    assert_eq!(app.exchange(&app.code().await, VERIFIER).await.text("/error"), "invalid_client");
}

#[tokio::test]
async fn declining_or_asking_for_too_much_calls_back_with_an_error() {
    let app = App::register(Dialect::Mastodon).await;
    let declined = decline(&app.authorize_url(DEEP_LINK, "read")).await.unwrap();
    assert_eq!(declined.as_str(), "org.example.app://callback?error=access_denied&state=a%26b");
    let greedy = approve(&app.authorize_url(DEEP_LINK, "read write")).await.unwrap();
    assert_eq!(param(&greedy, "error").as_deref(), Some("invalid_scope"));
}

#[tokio::test]
async fn a_loopback_redirect_may_change_its_port_on_mastodon_only() {
    let other_port = "http://127.0.0.1:2222/callback";
    let mastodon = App::register(Dialect::Mastodon).await;
    assert!(param(&approve(&mastodon.authorize_url(other_port, "read")).await.unwrap(), "code").is_some());
    let other_path = approve(&mastodon.authorize_url("http://127.0.0.1:1111/other", "read")).await;
    assert!(matches!(other_path, Err(Error::NoCallback(400))));

    let gotosocial = App::register(Dialect::GoToSocial).await;
    let callback = approve(&gotosocial.authorize_url(other_port, "read")).await.unwrap();
    assert_eq!(param(&callback, "error").as_deref(), Some("server_error"));
}

#[tokio::test]
async fn the_consent_page_says_what_it_is_and_escapes_the_apps_name() {
    let app = App::register(Dialect::GoToSocial).await;
    let answer = app.client.visit(&app.authorize_url(DEEP_LINK, "read")).await;
    let page = answer.text("");
    assert!(page.contains("practice server") && page.contains("&lt;Mover&gt;") && !page.contains("<Mover>"));
}
