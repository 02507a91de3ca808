//! Where a request gets its token.

use std::fmt::Debug;

use async_trait::async_trait;

use crate::{Client, Result, Secret};

/// A source of tokens for one account. Any number of requests may ask at once.
#[async_trait]
pub trait Credentials: Debug + Send + Sync {
    /// A token that is not about to expire, renewed through `client` if need be. `None` when only
    /// a new sign-in will give one.
    async fn token(&self, client: &Client) -> Result<Option<Secret>>;

    /// Another token than `stale`, which the server no longer takes. `None` when only a new
    /// sign-in will give one.
    async fn replace(&self, client: &Client, stale: &Secret) -> Result<Option<Secret>>;
}

/// One token, for as long as it works.
#[async_trait]
impl Credentials for Secret {
    async fn token(&self, _: &Client) -> Result<Option<Secret>> {
        Ok(Some(self.clone()))
    }

    async fn replace(&self, _: &Client, _: &Secret) -> Result<Option<Secret>> {
        Ok(None)
    }
}
