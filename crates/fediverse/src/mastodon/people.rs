//! Other accounts, how the person's stands towards them, and its aliases.

use std::collections::HashMap;

use rehome_model::{RemoteAccount, RemoteId};
use reqwest::Method;
use serde_json::{Value, json};

use super::Api;
use super::entities::{Account, Relationship};
use crate::http::{Body, Request};
use crate::{Error, FoundAccount, Result};

impl Api {
    pub(super) fn found(&self, account: Account) -> FoundAccount {
        let handle = account.handle(&self.server().handle_host);
        FoundAccount {
            handle,
            id: account.id,
            page: account.url,
            actor: account.uri,
            moved_to: account.moved.map(|moved| moved.id),
        }
    }

    /// Every page of a list of accounts.
    pub(super) async fn accounts(&self, segments: &[&str]) -> Result<Vec<FoundAccount>> {
        let accounts: Vec<Account> = self.all(self.url(segments, &[("limit", "80")])).await?;
        Ok(accounts.into_iter().map(|account| self.found(account)).collect())
    }

    pub(super) async fn relationships(&self, accounts: &[RemoteId]) -> Result<HashMap<RemoteId, Relationship>> {
        let mut relationships = HashMap::new();
        for some in accounts.chunks(40) {
            let query: Vec<_> = some.iter().map(|account| ("id[]", account.as_str())).collect();
            let found: Vec<Relationship> = self.get(&["v1", "accounts", "relationships"], &query).await?;
            relationships.extend(found.into_iter().filter_map(|it| Some((it.id.clone()?, it))));
        }
        Ok(relationships)
    }

    /// The account that one of this server's has moved to, if any. After a Move the token may be
    /// refused, or the stranger may be, so it is asked for both ways.
    pub async fn moved_to(&self, account: &RemoteAccount) -> Result<Option<FoundAccount>> {
        let url = self.url(&["v1", "accounts", account.id.as_str()], &[]);
        let answer = match self.send(Request::get(url.clone())).await {
            Err(Error::SignInNeeded { .. } | Error::Frozen { .. } | Error::Refused { .. }) => {
                self.session.client.send(&Request::get(url)).await
            }
            answer => answer,
        };
        Ok(answer?.json::<Account>()?.moved.map(|moved| self.found(*moved)))
    }

    /// GoToSocial's aliases. No other server shows them in its API.
    pub async fn aliases(&self) -> Result<Vec<String>> {
        let account: Value = self.own_account().await?.1.json()?;
        Ok(serde_json::from_value(account["source"]["also_known_as_uris"].clone()).unwrap_or_default())
    }

    /// Its documentation says that the list replaces the aliases, while version 0.20 adds to them
    /// unless it is empty (`internal/processing/account/alias.go`). Sending them all suits both.
    pub(super) async fn add_alias(&self, actor: &str) -> Result<()> {
        self.send_aliases([self.aliases().await?, vec![actor.to_owned()]].concat()).await
    }

    /// `others` are put back if the list is found empty, as it is after a stop half way through this.
    pub(super) async fn remove_alias(&self, actor: &str, others: &[String]) -> Result<()> {
        let mut aliases = self.aliases().await?;
        if aliases.is_empty() && !others.is_empty() {
            return self.send_aliases(others.to_vec()).await;
        }
        let before = aliases.len();
        aliases.retain(|alias| alias != actor);
        if aliases.len() == before {
            return Ok(());
        }
        // Emptying is the only way to remove one, so first learn whether the rest can be put back.
        self.send_aliases(aliases.clone()).await?;
        if self.aliases().await?.len() == before {
            self.send_aliases(Vec::new()).await?;
            self.send_aliases(aliases).await?;
        }
        Ok(())
    }

    async fn send_aliases(&self, aliases: Vec<String>) -> Result<()> {
        let request = self.write(
            Method::POST,
            &["v1", "accounts", "alias"],
            Body::Json(json!({ "also_known_as_uris": aliases })),
        );
        self.send(request).await?.json::<Account>().map(drop)
    }
}

impl From<Relationship> for crate::Relationship {
    fn from(entity: Relationship) -> Self {
        Self {
            following: entity.following.unwrap_or_default(),
            requested: entity.requested.unwrap_or_default(),
            note: entity.note.unwrap_or_default(),
            endorsed: entity.endorsed.unwrap_or_default(),
        }
    }
}
