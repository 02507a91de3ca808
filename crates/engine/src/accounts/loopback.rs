//! A listener on this computer that takes the browser's callback where no deep link can.

use std::net::Ipv4Addr;
use std::time::Duration;

use axum::Router;
use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use axum::response::Html;
use axum::routing::get;
use rehome_model::text::{Document, Span};
use tokio::net::TcpListener;

use crate::{Engine, Result};

/// Starts a listener, and returns its redirect address. It outlives its sign-in, so that
/// reloading the page gives an explanation and not a browser error.
pub(super) async fn listen(engine: Engine, lifetime: Duration) -> Result<String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let redirect = format!("http://{}/callback", listener.local_addr()?);
    let app = Router::new().route("/callback", get(callback)).with_state(engine);
    tokio::spawn(tokio::time::timeout(lifetime * 2, axum::serve(listener, app).into_future()));
    Ok(redirect)
}

async fn callback(State(engine): State<Engine>, RawQuery(query): RawQuery) -> (StatusCode, Html<String>) {
    let (status, message) = match engine.deliver_callback(&format!("http://127.0.0.1/?{}", query.unwrap_or_default())) {
        Ok(()) => (StatusCode::OK, "Rehome has your answer. You can close this tab and go back to it.".to_owned()),
        Err(error) => (StatusCode::BAD_REQUEST, error.to_string()),
    };
    let mut text = Document::default();
    text.push_paragraph(vec![Span::plain(message)]);
    let page = format!(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=color-scheme content='light dark'>\
         <title>Rehome</title><body style='font: 1.2rem/1.5 system-ui; max-width: 30em; margin: 20vh auto'>\
         <h1>Rehome</h1>{}",
        text.to_html()
    );
    (status, Html(page))
}
