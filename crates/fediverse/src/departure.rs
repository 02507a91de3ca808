//! What can be seen of the Move, which only the person and their old server can make.

use rehome_model::activity_streams::{each, link};
use rehome_model::{Handle, RemoteAccount};
use serde_json::Value;
use url::Url;

use crate::discovery::Finder;
use crate::http::{Lane, Request};
use crate::lola::{ACTIVITY_STREAMS, Reader};
use crate::mastodon::Api;
use crate::{Error, NextStep, Result, Session};

/// Where an old account says that it is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Whereabouts {
    /// It has not moved.
    Here,
    /// It has moved, to an account known by these.
    Moved {
        /// The new handle, where the server gives it.
        handle: Option<Handle>,
        /// The new actor id, web page or both.
        addresses: Vec<String>,
    },
    /// Its server will not say.
    Unknown,
}

impl Session {
    /// Whether an account has moved. This needs no token, since a Move may have ended that.
    pub async fn whereabouts(&self, account: &RemoteAccount) -> Result<Whereabouts> {
        if self.server.oauth.is_some() {
            match Api::new(self.clone()).moved_to(account).await {
                Ok(None) => return Ok(Whereabouts::Here),
                Ok(Some(new)) => {
                    return Ok(Whereabouts::Moved {
                        handle: new.handle,
                        addresses: new.actor.into_iter().chain(new.page).collect(),
                    });
                }
                Err(error) if error.next_step() == NextStep::Retry => return Err(error),
                Err(_) => {}
            }
        }
        let actor = self.actor_id(&account.handle).await?;
        let request = Request::get(actor.clone()).accept(ACTIVITY_STREAMS).lane(Lane::Discovery);
        let mut answer = self.client.exchange(&request.without_redirects()).await?;
        if let Some(target) = answer.header("location").and_then(|location| actor.join(location).ok()) {
            // Emissary says so only by a redirect. One on the same server is a mere change of address.
            if matches!(answer.status.as_u16(), 301 | 308)
                && (target.origin() != actor.origin() || self.server.import_page().is_some())
            {
                return Ok(Whereabouts::Moved { handle: None, addresses: vec![target.into()] });
            }
            answer = self.client.exchange(&Request::get(target).accept(ACTIVITY_STREAMS).lane(Lane::Discovery)).await?;
        }
        if answer.status.is_server_error() {
            return Err(Error::ServerTrouble { host: self.server.host(), status: answer.status.as_u16() });
        }
        // An erased account's Tombstone may have it too.
        let document: Value = answer.json().unwrap_or_default();
        Ok(match link(&document["movedTo"]) {
            Some(target) => Whereabouts::Moved { handle: None, addresses: vec![target.to_owned()] },
            None if answer.status.is_success() && document["id"].is_string() => Whereabouts::Here,
            None => Whereabouts::Unknown,
        })
    }

    /// The actor ids that an account names as its own, or `None` if its server shows them only to
    /// other servers.
    pub async fn aliases(&self, account: &RemoteAccount) -> Result<Option<Vec<String>>> {
        if self.server.takes_alias() {
            return Api::new(self.clone()).aliases().await.map(Some);
        }
        let actor = Finder::new(&self.client).actor(&self.actor_id(&account.handle).await?).await?;
        Ok(actor.map(|actor| each(&actor["alsoKnownAs"]).filter_map(link).map(str::to_owned).collect()))
    }

    /// The page on which the person approves the Move: LOLA's `finishMigration`, or else the
    /// server's usual one. `None` if it has neither.
    pub async fn move_page(&self) -> Result<Option<Url>> {
        let usual = self.server.settings_page("/settings/migration", Some("/settings/user/migration"));
        let Some(actor) = self.server.actor() else { return Ok(usual) };
        let reader = Reader::new(self.clone());
        let named = match reader.offer().await {
            Ok(offer) => offer.endpoint("finishMigration").map(str::to_owned),
            Err(error) if error.next_step() == NextStep::Retry => return Err(error),
            Err(_) => Finder::new(&self.client)
                .actor(actor)
                .await?
                .and_then(|it| link(&it["endpoints"]["finishMigration"]).map(str::to_owned)),
        };
        // The person is about to type their password there.
        let is_home = |url: &Url| {
            self.server
                .portability
                .iter()
                .map(|lola| &lola.authorize)
                .chain([actor])
                .any(|it| it.origin() == url.origin())
        };
        Ok(named.and_then(|address| actor.join(&address).ok()).filter(is_home).or(usual))
    }
}
