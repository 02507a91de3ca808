//! A listener on this computer that takes the browser's callback where no deep link can.

use std::collections::HashMap;
use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use rehome_messages::{phrase, say};
use rehome_model::text::{escape, html_of_plain_text};
use tokio::net::TcpListener;
use tokio::time::Instant;

use super::callbacks::Callbacks;
use crate::view::ErrorCode;
use crate::{Error, Result, lock};

/// A browser keeps a fragment to itself, so this hands it over, and takes the token in it out of
/// the browser's history.
fn send_fragment() -> String {
    let [finishing, needs_script, too_late] = [
        phrase!("Finishing the sign-in…"),
        phrase!("This page needs JavaScript."),
        phrase!("Rehome has stopped waiting. Please sign in again."),
    ]
    .map(escape);
    format!(
        "<p id=answer data-late=\"{too_late}\">{finishing}</p><noscript>{needs_script}</noscript>\
         <script>const body = location.hash.slice(1), answer = document.getElementById('answer');\
         history.replaceState(null, '', location.pathname);\
         fetch(location.pathname, {{ method: 'POST', body }}).then((reply) => reply.text(), () => answer.dataset.late)\
         .then((text) => {{ answer.textContent = text; }});</script>"
    )
}

/// The listeners' ports, each with the time at which it closes.
#[derive(Default, Clone)]
pub(super) struct Listeners(Arc<Mutex<HashMap<u16, Instant>>>);

pub(super) fn redirect_to(port: u16) -> String {
    format!("http://{}:{port}/callback", Ipv4Addr::LOCALHOST)
}

impl Listeners {
    /// Listens on the first of `ports` that can be had (0 for any), and returns the redirect address.
    /// It outlives its sign-in, so that reloading the page gives an explanation and not a browser error.
    pub async fn open(&self, ports: &[u16], callbacks: Arc<Callbacks>, lifetime: Duration) -> Result<String> {
        let closes = Instant::now() + lifetime * 2;
        if let Some((port, closing)) = lock(&self.0).iter_mut().find(|(port, _)| ports.contains(port)) {
            *closing = closes;
            return Ok(redirect_to(*port));
        }
        for &port in ports {
            let Ok(listener) = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await else { continue };
            let port = listener.local_addr()?.port();
            lock(&self.0).insert(port, closes);
            let app = Router::new().route("/callback", get(show_page).post(take_fragment)).with_state(callbacks);
            tokio::spawn(
                axum::serve(listener, app).with_graceful_shutdown(self.clone().time_to_close(port)).into_future(),
            );
            return Ok(redirect_to(port));
        }
        let ports: Vec<String> = ports.iter().map(u16::to_string).collect();
        let message = say!(
            "Rehome cannot listen for your browser, since other programs use the ports that it needs ({ports}). Close any other Rehome, then try again.",
            ports = ports.join(", ")
        );
        Err(Error::new(ErrorCode::SignInFailed, message))
    }

    async fn time_to_close(self, port: u16) {
        let next_look = || {
            let mut open = lock(&self.0);
            open.retain(|it, closes| *it != port || *closes > Instant::now());
            open.get(&port).copied()
        };
        while let Some(closes) = next_look() {
            tokio::time::sleep_until(closes).await;
        }
    }
}

async fn show_page(State(callbacks): State<Arc<Callbacks>>, RawQuery(query): RawQuery) -> (StatusCode, Html<String>) {
    let (status, body) = match query.filter(|query| !query.is_empty()) {
        Some(query) => {
            let (status, message) = deliver(&callbacks, &query);
            (status, html_of_plain_text(&message))
        }
        None => (StatusCode::OK, send_fragment()),
    };
    let page = format!(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=color-scheme content='light dark'>\
         <title>Rehome</title><body style='font: 1.2rem/1.5 system-ui; max-width: 30em; margin: 20vh auto'>\
         <h1>Rehome</h1>{body}"
    );
    (status, Html(page))
}

async fn take_fragment(State(callbacks): State<Arc<Callbacks>>, fragment: String) -> (StatusCode, String) {
    deliver(&callbacks, &fragment)
}

fn deliver(callbacks: &Callbacks, parameters: &str) -> (StatusCode, String) {
    match callbacks.deliver(&format!("http://127.0.0.1/?{parameters}")) {
        Ok(()) => {
            (StatusCode::OK, phrase!("Rehome has your answer. You can close this tab and go back to it.").to_owned())
        }
        Err(error) => (StatusCode::BAD_REQUEST, error.to_string()),
    }
}
