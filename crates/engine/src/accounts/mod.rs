//! Finding accounts, and being signed in to them.

mod abilities;
mod callbacks;
mod cards;
mod client_id;
mod grants;
mod loopback;
mod renewal;
mod sign_in;
mod sign_out;
mod store;

use std::sync::Arc;

use rehome_fediverse::{Address, Found, Server, Session, discover};
use rehome_messages::say;
use rehome_model::{Handle, RemoteAccount, Role};

use self::grants::Saved;
use self::renewal::Renewing;
use crate::moves::Link;
use crate::view::ErrorCode;
use crate::{Engine, Error, Result};
pub(crate) use abilities::{ability, restriction_of};
pub(crate) use cards::{address_of, data_url};
pub(crate) use grants::Grants;
pub use grants::Keep;
pub use sign_in::DEEP_LINK_REDIRECT;
pub(crate) use sign_in::SignIns;
pub use store::{MemoryStore, SecretStore, SystemKeyring};

impl Engine {
    pub(crate) async fn find(&self, address: &str, role: Role) -> Result<Found> {
        let found = discover(&self.0.client, &Address::parse(address)?).await?;
        Ok(Found { server: found.server.for_role(role), ..found })
    }

    /// Whether a token stands in for this role's sign-in, so that signing in would change nothing.
    pub fn has_token_from_environment(&self, role: Role) -> bool {
        self.0.config.token(role).is_some()
    }

    /// The grant that this role uses. With no handle, that of the account last signed in on the server.
    pub(crate) async fn saved_grant(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Option<Saved> {
        if self.has_token_from_environment(role) {
            return None;
        }
        let is_for_another =
            |saved: &Saved| saved.grant.actor.as_ref().zip(server.actor()).is_some_and(|(one, other)| one != other);
        self.0.grants.find(server, handle, role).await.filter(|saved| !is_for_another(saved))
    }

    /// A session with whatever token there is for this role.
    async fn session(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Session {
        let mut session = Session::with_token(&self.0.client, server, self.0.config.token(role).cloned());
        if let Some(saved) = self.saved_grant(server, handle, role).await {
            session.server = saved.grant.actor.iter().fold(session.server, Server::for_actor);
            session.credentials = Some(Arc::new(Renewing::new(self.0.grants.clone(), saved)));
        }
        session
    }

    /// A session on one side of a move.
    pub(crate) async fn session_of(&self, link: &Link, role: Role) -> Session {
        self.session(&link.server, Some(&link.account.handle), role).await
    }

    /// The signed-in account behind what discovery found.
    pub(crate) async fn signed_in_link(&self, found: &Found, role: Role) -> Result<Link> {
        let session = self.session(&found.server, found.handle.as_ref(), role).await;
        let link = link_of(session).await.map_err(|error| Error::from(error).on_side(role))?;
        ensure_same_account(found.handle.as_ref(), &link.account)?;
        Ok(link)
    }
}

/// The account that a session opens, with LOLA pointed at it if only its server was known.
async fn link_of(session: Session) -> rehome_fediverse::Result<Link> {
    let account = session.account().await?;
    let server = match session.server.portability {
        Some(_) => session.server.clone().for_actor(&session.actor_id(&account.handle).await?),
        None => session.server,
    };
    Ok(Link { server, account })
}

/// A browser may be signed in to another account on the same server, and a token in the
/// environment may be anyone's.
pub(crate) fn ensure_same_account(wanted: Option<&Handle>, account: &RemoteAccount) -> Result<()> {
    wanted
        .filter(|wanted| wanted.user() != account.handle.user())
        .map_or(Ok(()), |wanted| Err(wrong_account(wanted, account)))
}

fn wrong_account(wanted: &Handle, account: &RemoteAccount) -> Error {
    let message = say!(
        "That sign-in is for @{handle}, not @{wanted}. Nothing was changed. \
         Switch to the right account in your browser, then sign in again.",
        handle = account.handle,
        wanted
    );
    Error::new(ErrorCode::WrongAccount, message)
}
