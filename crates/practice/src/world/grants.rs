//! OAuth clients, what the owner has allowed them, and the tokens that prove it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Id, World};
use crate::records::{ClientSource, GrantSnapshot, MigrationStart};

/// An OAuth client, stored under its client id.
#[derive(Clone, Serialize, Deserialize)]
pub struct App {
    pub name: String,
    #[serde(default)]
    pub source: ClientSource,
    /// `None` for a public client, which has to use PKCE.
    pub secret: Option<Id>,
    pub redirect_uris: Vec<String>,
    pub scopes: String,
}

/// One approval by the owner. It outlives its tokens, and stays when it is revoked.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Grant {
    pub id: Id,
    /// `None` when a test issued a token directly.
    pub client: Option<Id>,
    pub scopes: String,
    pub revoked: bool,
    /// Every one that was issued, so that reuse can be told from a guess. The last is current.
    pub refresh_tokens: Vec<Id>,
    pub rotated_at: Timestamp,
    pub refresh_reuses: usize,
    pub migration: Option<MigrationStart>,
}

/// An access token, stored under itself.
#[derive(Clone, Serialize, Deserialize)]
pub struct Token {
    grant: Id,
    expires_at: Option<Timestamp>,
}

impl Token {
    fn is_fresh(&self) -> bool {
        self.expires_at.is_none_or(|end| end > Timestamp::now())
    }
}

/// An approval that waits to be exchanged, stored under its code.
#[derive(Clone, Serialize, Deserialize)]
pub struct Approval {
    pub grant: Grant,
    pub redirect_uri: String,
    pub challenge: Option<String>,
    pub given_at: Timestamp,
}

impl World {
    pub fn client(&self, id: &Id) -> Option<App> {
        let dashboard = self.site.lola().and_then(|lola| lola.dashboard_client.as_ref());
        match dashboard.filter(|client| client.id == id.as_str()) {
            Some(client) => Some(App {
                name: "An app from the dashboard".to_owned(),
                source: ClientSource::Dashboard,
                secret: Some(client.secret.as_str().into()),
                redirect_uris: Vec::new(),
                scopes: self.site.offered_scopes(),
            }),
            None => self.apps.get(id).cloned(),
        }
    }

    pub fn add_grant(&mut self, client: Option<Id>, scopes: String) -> Grant {
        let grant = Grant { id: self.new_id(), client, scopes, ..Grant::default() };
        self.grants.insert(grant.id.clone(), grant.clone());
        grant
    }

    pub fn issue_token(&mut self, grant: &Grant) -> Id {
        let lifetime = self.site.lifetime_of_tokens(&grant.scopes);
        let expires_at = lifetime.and_then(|lifetime| Timestamp::now().checked_add(lifetime).ok());
        let token = Id::secret();
        self.tokens.insert(token.clone(), Token { grant: grant.id.clone(), expires_at });
        token
    }

    /// Issues a refresh token, which retires the one before it.
    pub fn rotate_refresh_token(&mut self, grant: &Id) -> Id {
        let token = Id::secret();
        if let Some(grant) = self.grants.edit(grant) {
            grant.refresh_tokens.push(token.clone());
            grant.rotated_at = Timestamp::now();
        }
        token
    }

    /// The grant, revoked or not, behind an access token that has not expired.
    pub fn grant_of_access(&self, token: &Id) -> Option<&Grant> {
        self.grants.get(&self.tokens.get(token).filter(|token| token.is_fresh())?.grant)
    }

    /// The grant that issued a refresh token, and how often it has rotated since.
    pub fn grant_of_refresh(&self, token: &Id) -> Option<(&Grant, usize)> {
        let age = |grant: &Grant| grant.refresh_tokens.iter().rev().position(|issued| issued == token);
        self.grants.values().find_map(|grant| Some((grant, age(grant)?)))
    }

    /// The grant behind a token of either kind, however old.
    pub fn grant_of_any(&self, token: &Id) -> Option<&Grant> {
        let of_access = self.tokens.get(token).and_then(|token| self.grants.get(&token.grant));
        of_access.or_else(|| Some(self.grant_of_refresh(token)?.0))
    }

    pub fn count_refresh_reuse(&mut self, grant: &Id) {
        if let Some(grant) = self.grants.edit(grant) {
            grant.refresh_reuses += 1;
        }
    }

    pub fn revoke(&mut self, grant: &Id) {
        if let Some(grant) = self.grants.edit(grant) {
            grant.revoked = true;
        }
    }

    pub fn revoke_all(&mut self) {
        for grant in self.grants.ids_where(|grant| !grant.revoked) {
            self.revoke(&grant);
        }
    }

    pub fn valid_token_count(&self) -> usize {
        self.tokens.keys().filter_map(|token| self.grant_of_access(token)).filter(|grant| !grant.revoked).count()
    }

    /// Expires every access token, once `requests` more have been authorised.
    pub fn expire_tokens_after(&mut self, requests: usize) {
        self.requests_until_expiry = (requests > 0).then_some(requests);
        if requests == 0 {
            for id in self.tokens.ids_where(Token::is_fresh) {
                if let Some(token) = self.tokens.edit(&id) {
                    token.expires_at = Some(Timestamp::UNIX_EPOCH);
                }
            }
        }
    }

    pub fn count_authorised_request(&mut self) {
        if let Some(left) = self.requests_until_expiry {
            self.expire_tokens_after(left - 1);
        }
    }

    /// Notes where the holder of a grant is taking the account.
    pub fn start_migration(&mut self, grant: &Id, actor: String, oracle: String) {
        let start = MigrationStart { actor, oracle, at: Timestamp::now() };
        if let Some(grant) = self.grants.edit(grant) {
            grant.migration = Some(start.clone());
        }
        self.migrations_started.push(start);
    }

    pub fn grant_snapshots(&self) -> Vec<GrantSnapshot> {
        let snapshot = |grant: &Grant| {
            let client_id = grant.client.as_ref()?;
            Some(GrantSnapshot {
                client_id: client_id.to_string(),
                client: self.client(client_id)?.source,
                scope: grant.scopes.clone(),
                revoked: grant.revoked,
                refreshes: grant.refresh_tokens.len().saturating_sub(1),
                refresh_reuses: grant.refresh_reuses,
                actor: grant.migration.as_ref().map(|start| start.actor.clone()),
                oracle: grant.migration.as_ref().map(|start| start.oracle.clone()),
            })
        };
        self.grants.values().filter_map(snapshot).collect()
    }
}
