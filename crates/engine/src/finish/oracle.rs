//! Serves an exported map. It answers with the map's own targets, or not at all.

use std::path::Path;
use std::sync::Arc;

use axum::Router;
use axum::extract::{RawQuery, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use rehome_files::forwarding::Map;
use tokio::net::TcpListener;

use crate::Result;

/// An oracle for one map.
#[derive(Debug, Clone)]
pub struct OracleServer(Arc<Map>);

impl OracleServer {
    /// Reads an exported `map.json`.
    pub fn open(map: &Path) -> Result<Self> {
        Ok(Self(Arc::new(Map::read(map)?)))
    }

    /// How many posts it forwards.
    pub fn posts(&self) -> usize {
        self.0.posts()
    }

    /// Answers on every path, so that a proxy may put it under any, until it is dropped.
    pub async fn serve(self, listener: TcpListener) -> Result<()> {
        Ok(axum::serve(listener, Router::new().fallback(get(answer)).with_state(self.0)).await?)
    }
}

async fn answer(State(map): State<Arc<Map>>, RawQuery(query): RawQuery) -> Response {
    match query.as_deref().and_then(|query| map.answer(query)) {
        Some(target) => Redirect::permanent(target).into_response(),
        None => (StatusCode::NOT_FOUND, "There is no copy of that post here.\n").into_response(),
    }
}
