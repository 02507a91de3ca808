//! Finding accounts, and being signed in to them.

mod cards;
mod grants;
mod loopback;
mod sign_in;
mod store;

use rehome_fediverse::{Address, Found, Server, Session, discover};
use rehome_model::{Handle, RemoteAccount, Role};

use crate::view::ErrorCode;
use crate::{Engine, Error, Result};
pub(crate) use cards::address_of;
pub(crate) use grants::Grants;
pub use grants::Keep;
pub use sign_in::DEEP_LINK_REDIRECT;
pub(crate) use sign_in::SignIns;
pub use store::{MemoryStore, SecretStore, SystemKeyring};

impl Engine {
    pub(crate) async fn find(&self, address: &str) -> Result<Found> {
        Ok(discover(&self.0.client, &Address::parse(address)?).await?)
    }

    /// Whether a token stands in for this role's sign-in, so that signing in would change nothing.
    pub fn has_token_from_environment(&self, role: Role) -> bool {
        self.0.config.token(role).is_some()
    }

    /// A session with whatever token there is for this role. With no handle, that is the token
    /// of the account last signed in on the server.
    pub(crate) async fn session(&self, server: &Server, handle: Option<&Handle>, role: Role) -> Session {
        let token = match self.0.config.token(role) {
            Some(token) => Some(token.clone()),
            None => self.0.grants.find(server, handle, role).await.map(|saved| saved.grant.token),
        };
        Session { client: self.0.client.trusting(&server.typed_hosts), server: server.clone(), token }
    }

    /// The signed-in account behind what discovery found.
    pub(crate) async fn signed_in_account(&self, found: &Found, role: Role) -> Result<RemoteAccount> {
        let session = self.session(&found.server, found.handle.as_ref(), role).await;
        let account = session.account().await.map_err(|error| Error::from(error).on_side(role))?;
        ensure_same_account(found.handle.as_ref(), &account)?;
        Ok(account)
    }
}

/// A browser may be signed in to another account on the same server, and a token in the
/// environment may be anyone's.
pub(crate) fn ensure_same_account(wanted: Option<&Handle>, account: &RemoteAccount) -> Result<()> {
    match wanted {
        Some(wanted) if wanted.user() != account.handle.user() => Err(Error::new(
            ErrorCode::WrongAccount,
            format!(
                "That sign-in is for @{}, not @{wanted}. Nothing was changed. \
                 Switch to the right account in your browser, then sign in again.",
                account.handle
            ),
        )),
        _ => Ok(()),
    }
}
