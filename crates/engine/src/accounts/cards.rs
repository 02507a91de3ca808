//! What the Accounts screen says about an account.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use rehome_fediverse::{Examination, Found, Server};
use rehome_model::{Handle, RemoteAccount, Role};

use super::abilities::{abilities_of, restriction_of};
use crate::moves::Link;
use crate::view::{AccountCard, ErrorCode};
use crate::{Engine, Result};

impl Engine {
    /// What is at an address, and what could move from it or to it. Writes nothing.
    pub async fn inspect(&self, address: &str, role: Role) -> Result<AccountCard> {
        let found = self.find(address, role).await?;
        let link = match self.signed_in_link(&found, role).await {
            Ok(link) => Some(link),
            // A new sign-in is the remedy for each of these.
            Err(error) if matches!(error.problem().code, ErrorCode::SignInNeeded | ErrorCode::WrongAccount) => None,
            Err(crate::Error::Server(rehome_fediverse::Error::NothingOffered { .. })) => None,
            Err(error) => return Err(error),
        };
        Ok(self.card(&found, link, role).await)
    }

    /// What a server advertises for LOLA, what really answers, and where it departs from the
    /// draft. `None` if it offers no LOLA. Writes nothing.
    pub async fn examine(&self, address: &str) -> Result<Option<Examination>> {
        let Found { server, handle, .. } = self.find(address, Role::Source).await?;
        if server.portability.is_none() {
            return Ok(None);
        }
        let mut examination = self.session(&server, handle.as_ref(), Role::Source).await.examine().await?;
        if self.saved_grant(&server, handle.as_ref(), Role::Source).await.is_some_and(|it| !it.grant.actor_was_named) {
            examination.departures.push("Its sign-in did not return `activitypub_actor`.".to_owned());
        }
        Ok(Some(examination))
    }

    pub(super) async fn card(&self, found: &Found, link: Option<Link>, role: Role) -> AccountCard {
        let server = link.as_ref().map_or(&found.server, |link| &link.server);
        let (handle, name, avatar_url) = match link.as_ref().map(|link| &link.account) {
            Some(RemoteAccount { handle, profile, .. }) => (Some(handle), Some(&profile.name), profile.picture_url(0)),
            None => (found.handle.as_ref(), found.name.as_ref(), found.avatar_url.as_deref()),
        };
        let avatar = match avatar_url {
            Some(url) => self.0.client.trusting(&server.typed_hosts).small_file(url).await.ok(),
            None => None,
        };
        let saved = if link.is_some() { self.0.grants.find(server, handle, role).await } else { None };
        AccountCard {
            role,
            address: address_of(server, handle),
            handle: handle.map(Handle::to_string),
            name: name.filter(|name| !name.is_empty()).cloned(),
            avatar: avatar.as_deref().and_then(data_url),
            server: server.host(),
            software: server.software.clone(),
            version: server.version.clone(),
            signed_in: link.is_some(),
            sign_in_is_temporary: saved.is_some_and(|saved| saved.temporary),
            abilities: abilities_of(server, role),
            restriction: restriction_of(server).filter(|_| role == Role::Destination),
            sign_in: self.sign_in_terms(found, role).await,
            replaces: None,
        }
    }
}

/// An address that finds this account, or with no handle this server, again.
pub(crate) fn address_of(server: &Server, handle: Option<&Handle>) -> String {
    // A server without the Mastodon API need have neither WebFinger nor pages under `/@`.
    if let Some(actor) = server.actor().filter(|_| server.oauth.is_none()) {
        return actor.to_string();
    }
    format!("{}{}", server.origin, handle.map(|handle| format!("@{}", handle.user())).unwrap_or_default())
}

/// The type comes from the bytes, and only plain picture formats pass.
pub(crate) fn data_url(bytes: &[u8]) -> Option<String> {
    let mime = image::guess_format(bytes).ok()?.to_mime_type();
    Some(format!("data:{mime};base64,{}", BASE64_STANDARD.encode(bytes)))
}
