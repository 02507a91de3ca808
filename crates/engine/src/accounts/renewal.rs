//! Keeps a saved sign-in alive.
//!
//! A server may accept each refresh token once, and end the grant if it sees one twice. So a
//! renewal holds the grant's lock, begins with whatever another worker or process has saved, and
//! saves the new tokens before anything can use them.

use std::sync::Arc;

use async_trait::async_trait;
use jiff::Timestamp;
use rehome_fediverse::oauth::Grant;
use rehome_fediverse::{Client, Credentials, Result, Secret};
use tokio::sync::Mutex;

use super::grants::{Grants, Saved, Slot};

/// The tokens of one saved sign-in.
pub(super) struct Renewing {
    grants: Grants,
    slot: Slot,
    known: Arc<Mutex<Known>>,
}

struct Known {
    grant: Grant,
    /// Whether the server has refused to renew this grant, so that nobody asks again.
    has_ended: bool,
}

impl Renewing {
    pub fn new(grants: Grants, saved: Saved) -> Self {
        Self { grants, slot: saved.slot, known: Arc::new(Mutex::new(Known { grant: saved.grant, has_ended: false })) }
    }
}

impl std::fmt::Debug for Renewing {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Renewing").finish_non_exhaustive()
    }
}

#[async_trait]
impl Credentials for Renewing {
    async fn token(&self, client: &Client) -> Result<Option<Secret>> {
        let (token, is_due) = {
            let known = self.known.lock().await;
            (known.grant.token.clone(), known.grant.is_due(Timestamp::now()))
        };
        if is_due { self.replace(client, &token).await } else { Ok(Some(token)) }
    }

    async fn replace(&self, client: &Client, stale: &Secret) -> Result<Option<Secret>> {
        let mut known = self.known.clone().lock_owned().await;
        let (grants, slot, client, stale) = (self.grants.clone(), self.slot.clone(), client.clone(), stale.clone());
        let renew = async move {
            let _sole_use = grants.lock(&slot).await?;
            let Some(saved) = grants.load(slot).await else { return Ok(None) };
            if saved.grant.token != known.grant.token {
                *known = Known { grant: saved.grant.clone(), has_ended: false };
            }
            if known.grant.token != stale && !known.grant.is_due(Timestamp::now()) {
                return Ok(Some(known.grant.token.clone()));
            }
            let renewed = if known.has_ended { None } else { known.grant.renewed(&client).await? };
            match renewed {
                Some(grant) => {
                    grants.update(&saved, &grant).await;
                    known.grant = grant;
                }
                None => known.has_ended = true,
            }
            Ok((!known.has_ended).then(|| known.grant.token.clone()))
        };
        // In a task of its own, pausing the move cannot drop the answer that holds the new tokens.
        tokio::spawn(renew).await.map_err(std::io::Error::other)?
    }
}
