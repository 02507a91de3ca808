//! The `picture:` scheme, through which the window gets every avatar and attachment, so that it
//! never contacts a server itself. An address is `picture://localhost/?move=ID&key=KEY`.

use rehome_engine::Engine;
use rehome_model::MoveId;
use tauri::http::header::{CACHE_CONTROL, CONTENT_TYPE, X_CONTENT_TYPE_OPTIONS};
use tauri::http::{Request, Response, StatusCode};
use tauri::{AppHandle, Manager, UriSchemeContext, UriSchemeResponder, Wry, async_runtime};

pub const SCHEME: &str = "picture";

pub fn serve(context: UriSchemeContext<'_, Wry>, request: Request<Vec<u8>>, responder: UriSchemeResponder) {
    let app = context.app_handle().clone();
    async_runtime::spawn(async move {
        let picture = load(&app, request.uri().query().unwrap_or_default()).await;
        responder.respond(picture.unwrap_or_else(not_found));
    });
}

/// Any failure gives no picture, and the interface shows its description instead.
async fn load(app: &AppHandle, query: &str) -> Option<Response<Vec<u8>>> {
    let (id, key) = parse(query)?;
    let picture = app.state::<Engine>().picture(&id, &key).await.ok()?;
    Response::builder()
        .header(CONTENT_TYPE, picture.mime)
        .header(X_CONTENT_TYPE_OPTIONS, "nosniff")
        // The pictures of private posts stay in the vault, and out of the web view's cache.
        .header(CACHE_CONTROL, "no-store")
        .body(tokio::fs::read(&picture.path).await.ok()?)
        .ok()
}

fn parse(query: &str) -> Option<(MoveId, String)> {
    let value = |name| url::form_urlencoded::parse(query.as_bytes()).find(|(key, _)| key == name).map(|(_, it)| it);
    Some((MoveId::new(value("move")?), value("key")?.into_owned()))
}

fn not_found() -> Response<Vec<u8>> {
    let mut response = Response::new(Vec::new());
    *response.status_mut() = StatusCode::NOT_FOUND;
    response
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_names_both_a_move_and_a_key() {
        assert_eq!(parse("move=m1&key=12%3A0"), Some((MoveId::new("m1"), "12:0".to_owned())));
        assert_eq!(parse("move=m1"), None);
        assert_eq!(parse(""), None);
    }
}
