//! Finds a server's LOLA sign-in, in the spellings of July 2025, of February 2026 and of Emissary.

use rehome_model::activity_streams::{each, link};
use serde_json::Value;
use url::Url;

use super::Finder;
use crate::http::{authority, is_secure};
use crate::lola::{GUIDE_SCOPE, Offer, SCOPE};
use crate::server::at;
use crate::{Error, OAuthEndpoints, Portability, Result};

/// What strangers can see of a server.
pub(super) struct Clues<'a> {
    pub origin: &'a Url,
    /// Null if there is none.
    pub metadata: &'a Value,
    /// Null if there is none.
    pub actor: &'a Value,
    pub actor_id: Option<Url>,
    pub is_emissary: bool,
    pub api: Option<&'a OAuthEndpoints>,
}

/// The consent page that an actor names for LOLA itself.
pub(super) fn page_on_actor(actor: &Value) -> Option<Url> {
    address(&actor["endpoints"]["oauthMigrationEndpoint"]).or_else(|| address(&actor["accountPortabilityOauth"]))
}

impl Clues<'_> {
    /// `None` if the server does not offer LOLA.
    pub async fn portability(self, finder: &Finder<'_>) -> Result<Option<Portability>> {
        let Some(authorize) = self.consent_page() else { return Ok(None) };
        let elsewhere =
            if authorize.origin() == self.origin.origin() { None } else { Some(finder.metadata(&authorize).await?) };
        let metadata = elsewhere.as_ref().unwrap_or(self.metadata);
        // A code goes back only to the origin that gave it.
        let endpoint = |value: &Value| address(value).filter(|url| url.origin() == authorize.origin());
        let api = self.api.filter(|api| api.authorize == authorize);
        let on_actor = |key: &str| endpoint(&self.actor["endpoints"][key]);
        let token = (endpoint(&metadata["token_endpoint"]).or_else(|| on_actor("oauthMigrationTokenEndpoint")))
            .or_else(|| on_actor("oauthTokenEndpoint"))
            .or_else(|| api.map(|api| api.token.clone()));
        let token = match token {
            Some(token) => token,
            None if self.api.is_some() => return Ok(None),
            None => return Err(Error::NoTokenEndpoint { host: authority(&authorize) }),
        };
        let lists = |key: &str, wanted: &str| each(&metadata[key]).any(|it| it == wanted);
        let scope = if lists("scopes_supported", GUIDE_SCOPE) && !lists("scopes_supported", SCOPE) {
            GUIDE_SCOPE
        } else {
            SCOPE
        };
        let opens_api = api.is_some() || (self.api.is_some() && lists("scopes_supported", "read"));
        let methods = "token_endpoint_auth_methods_supported";
        // Emissary's metadata is the last word where there is any.
        let as_emissary = self.is_emissary && metadata.is_null();
        Ok(Some(Portability {
            actor: self.actor_id,
            revoke: (endpoint(&metadata["revocation_endpoint"]).or_else(|| api.map(|api| api.revoke.clone())))
                .or_else(|| as_emissary.then(|| at(&authorize, "/oauth/revoke"))),
            scope: if opens_api { format!("read {scope}") } else { scope.to_owned() },
            client_documents: as_emissary || metadata["client_id_metadata_document_supported"] == true,
            registration: endpoint(&metadata["registration_endpoint"]),
            implicit: as_emissary || lists("response_types_supported", "token"),
            basic_auth: lists(methods, "client_secret_basic") || !lists(methods, "client_secret_post"),
            authorize,
            token,
        }))
    }

    fn consent_page(&self) -> Option<Url> {
        let has_scope = each(&self.metadata["scopes_supported"]).any(|it| it == SCOPE || it == GUIDE_SCOPE);
        // A bare `migration` link proves nothing: FEP-1580 uses that key for a map of old ids.
        let has_collections = self.actor["migration"].is_object() && Offer::is_made_in(self.actor);
        let usual = || {
            address(&self.actor["endpoints"]["oauthAuthorizationEndpoint"])
                .or_else(|| address(&self.metadata["authorization_endpoint"]))
                .or_else(|| self.is_emissary.then(|| at(self.origin, "/oauth/authorize")))
        };
        (page_on_actor(self.actor).or_else(|| address(&self.metadata[SCOPE])))
            .or_else(|| usual().filter(|_| self.is_emissary || has_scope || has_collections))
    }
}

fn address(value: &Value) -> Option<Url> {
    Url::parse(link(value)?).ok().filter(is_secure)
}
