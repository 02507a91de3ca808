//! Connects paths to handlers, and checks tokens and scopes on the way.

use axum::Router;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::response::Response;
use axum::routing::{MethodFilter, on};

use super::call::bearer_token;
use super::{Call, Outcome, Refusal};
use crate::state::Shared;
use crate::world::{Grant, World};

/// Runs under the server's lock. It must refuse before it changes anything.
type Handler = fn(&mut World, &Call) -> Outcome;

#[derive(Clone, Copy)]
pub enum Access {
    /// Tokens are not looked at.
    Anyone,
    /// A token with this scope.
    Scope(&'static str),
    /// As `Scope`, except that Mastodon also answers those who send no token.
    OpenOnMastodon(&'static str),
}

#[derive(Default)]
pub struct Routes(Router<Shared>);

impl Routes {
    pub fn get(self, path: &str, access: Access, handler: Handler) -> Self {
        self.add(MethodFilter::GET, path, access, handler)
    }

    pub fn post(self, path: &str, access: Access, handler: Handler) -> Self {
        self.add(MethodFilter::POST, path, access, handler)
    }

    pub fn put(self, path: &str, access: Access, handler: Handler) -> Self {
        self.add(MethodFilter::PUT, path, access, handler)
    }

    pub fn patch(self, path: &str, access: Access, handler: Handler) -> Self {
        self.add(MethodFilter::PATCH, path, access, handler)
    }

    pub fn delete(self, path: &str, access: Access, handler: Handler) -> Self {
        self.add(MethodFilter::DELETE, path, access, handler)
    }

    fn add(self, method: MethodFilter, path: &str, access: Access, handler: Handler) -> Self {
        let endpoint = move |State(shared): State<Shared>, request: Request| serve(shared, request, access, handler);
        Self(self.0.route(path, on(method, endpoint)))
    }

    pub(super) fn into_router(self) -> Router<Shared> {
        self.0.fallback(|State(shared): State<Shared>| async move {
            Refusal::not_found().respond(shared.with(|state| state.world.site.dialect))
        })
    }
}

async fn serve(shared: Shared, request: Request, access: Access, handler: Handler) -> Response {
    let call = Call::read(request).await;
    shared.with(|state| {
        let world = &mut state.world;
        let dialect = world.site.dialect;
        let mut call = match call {
            Ok(call) => call,
            Err(refusal) => return refusal.respond(dialect),
        };
        let outcome = authorize(world, &call, access).and_then(|grant| {
            call.grant = grant;
            handler(world, &call)
        });
        let mut response = outcome.unwrap_or_else(|refusal| refusal.respond(dialect));
        // The gate puts these into the record of writes.
        response.extensions_mut().insert(call.params);
        response
    })
}

fn authorize(world: &World, call: &Call, access: Access) -> Result<Option<Grant>, Refusal> {
    let token = bearer_token(&call.headers);
    let scope = match access {
        Access::Anyone => return Ok(None),
        Access::OpenOnMastodon(_) if token.is_none() && world.site.is_mastodon() => return Ok(None),
        Access::Scope(scope) | Access::OpenOnMastodon(scope) => scope,
    };
    let grant = token
        .and_then(|token| world.tokens.get(&token.into()))
        .ok_or_else(|| Refusal::new(StatusCode::UNAUTHORIZED, "the access token is missing or invalid"))?;
    if !covers(&grant.scopes, scope) {
        return Err(Refusal::forbidden(format!("the token lacks the scope {scope}")));
    }
    Ok(Some(grant.clone()))
}

/// Whether a list of scopes includes `wanted`, as `read` includes `read:lists`.
pub fn covers(scopes: &str, wanted: &str) -> bool {
    let family = wanted.split_once(':').map_or(wanted, |(family, _)| family);
    scopes.split_whitespace().any(|scope| scope == wanted || scope == family)
}
