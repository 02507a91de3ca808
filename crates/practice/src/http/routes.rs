//! Connects paths to handlers, and checks tokens and scopes on the way.

use axum::Router;
use axum::extract::{Request, State};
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
    /// The handler decides what to show without a token.
    Optional,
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

    /// For a handler that calls another server, and so takes the lock only when it needs it.
    pub fn get_async<F>(self, path: &str, access: Access, handler: fn(Shared, Call) -> F) -> Self
    where
        F: Future<Output = Outcome> + Send + 'static,
    {
        self.add_async(MethodFilter::GET, path, access, handler)
    }

    pub fn post_async<F>(self, path: &str, access: Access, handler: fn(Shared, Call) -> F) -> Self
    where
        F: Future<Output = Outcome> + Send + 'static,
    {
        self.add_async(MethodFilter::POST, path, access, handler)
    }

    fn add_async<F>(self, method: MethodFilter, path: &str, access: Access, handler: fn(Shared, Call) -> F) -> Self
    where
        F: Future<Output = Outcome> + Send + 'static,
    {
        let endpoint = move |State(shared): State<Shared>, request: Request| {
            serve(shared.clone(), request, move |mut call| async move {
                shared.with(|state| admit(&mut state.world, &mut call, access))?;
                handler(shared, call).await
            })
        };
        Self(self.0.route(path, on(method, endpoint)))
    }

    fn add(self, method: MethodFilter, path: &str, access: Access, handler: Handler) -> Self {
        let endpoint = move |State(shared): State<Shared>, request: Request| {
            serve(shared.clone(), request, move |mut call| async move {
                shared.with(|state| {
                    admit(&mut state.world, &mut call, access)?;
                    handler(&mut state.world, &call)
                })
            })
        };
        Self(self.0.route(path, on(method, endpoint)))
    }

    pub(super) fn into_router(self) -> Router<Shared> {
        self.0.fallback(|State(shared): State<Shared>| async move {
            Refusal::not_found().respond(shared.with(|state| state.world.site.dialect))
        })
    }
}

async fn serve<F>(shared: Shared, request: Request, answer: impl FnOnce(Call) -> F) -> Response
where
    F: Future<Output = Outcome>,
{
    let refuse = |refusal: Refusal| refusal.respond(shared.with(|state| state.world.site.dialect));
    let call = match Call::read(request).await {
        Ok(call) => call,
        Err(refusal) => return refuse(refusal),
    };
    let params = call.params.clone();
    let mut response = answer(call).await.unwrap_or_else(refuse);
    // The gate puts these into the record of writes.
    response.extensions_mut().insert(params);
    response
}

fn admit(world: &mut World, call: &mut Call, access: Access) -> Result<(), Refusal> {
    call.grant = authorize(world, call, access)?;
    if call.grant.is_some() {
        world.count_authorised_request();
    }
    Ok(())
}

fn authorize(world: &World, call: &Call, access: Access) -> Result<Option<Grant>, Refusal> {
    let token = bearer_token(&call.headers);
    // Emissary's tokens are signed, so it honours one without looking up its grant.
    let is_honoured = |grant: &&Grant| !grant.revoked || world.site.is_emissary();
    let grant = token.and_then(|token| world.grant_of_access(&token.into())).filter(is_honoured);
    let refuses_stale_tokens = world.site.lola().is_some_and(|lola| !lola.expired_is_anonymous);
    let scope = match access {
        Access::Anyone => return Ok(None),
        Access::Optional if token.is_some() && grant.is_none() && refuses_stale_tokens => {
            return Err(Refusal::unauthorized());
        }
        Access::Optional => return Ok(grant.cloned()),
        Access::OpenOnMastodon(_) if token.is_none() && world.site.is_mastodon() => return Ok(None),
        Access::Scope(scope) | Access::OpenOnMastodon(scope) => scope,
    };
    let grant = grant.ok_or_else(Refusal::unauthorized)?;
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
