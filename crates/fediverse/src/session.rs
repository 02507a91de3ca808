//! An account on a server, and the adapters that its dialect gives it.

use std::sync::Arc;

use rehome_messages::phrase;
use rehome_model::{Handle, RemoteAccount, RemoteId};
use url::Url;

use crate::combined::{self, CombinedSource};
use crate::emissary::{self, EmissarySource};
use crate::lola::{self, Examination, LolaSource, Reader};
use crate::mastodon::{Api, MastodonDestination, MastodonSource};
use crate::{Client, Credentials, Destination, Dialect, Error, Result, Secret, Server, Source, discovery};

/// What it takes to act on a server.
#[derive(Debug, Clone)]
pub struct Session {
    /// The client to use.
    pub client: Client,
    /// The server.
    pub server: Server,
    /// Without them, whatever needs a token fails with [`Error::SignInNeeded`].
    pub credentials: Option<Arc<dyn Credentials>>,
}

impl Session {
    /// A session that has one token, or none.
    pub fn with_token(client: &Client, server: &Server, token: Option<Secret>) -> Self {
        let credentials = token.map(|token| Arc::new(token) as _);
        Self { client: client.trusting(&server.typed_hosts), server: server.clone(), credentials }
    }

    /// The account that the token belongs to.
    pub async fn account(&self) -> Result<RemoteAccount> {
        match self.server.dialect {
            Dialect::Emissary => emissary::account(&self.reader()).await,
            Dialect::Lola => self.reader().account().await,
            _ if self.server.portability.is_some() => combined::account(self).await,
            _ => Api::new(self.clone()).own_account().await.map(|(account, _)| account),
        }
    }

    /// Succeeds if the server itself answers, whatever it thinks of the token. No cache can answer for it.
    pub async fn ping(&self) -> Result<()> {
        if self.server.oauth.is_some() { Api::new(self.clone()).ping().await } else { self.reader().ping().await }
    }

    /// The server as the source of `account`.
    pub fn source(&self, account: RemoteId) -> Box<dyn Source> {
        match self.server.dialect {
            Dialect::Emissary => Box::new(EmissarySource::new(self.reader())),
            Dialect::Lola => Box::new(LolaSource::new(self.reader())),
            _ if self.server.portability.is_some() => Box::new(CombinedSource::new(self.clone())),
            _ => Box::new(MastodonSource::new(Api::new(self.clone()), account)),
        }
    }

    /// The server as a destination for `account`, if it lets an app write.
    pub fn destination(&self, account: RemoteId) -> Option<Box<dyn Destination>> {
        self.server.oauth.is_some().then(|| Box::new(MastodonDestination::new(Api::new(self.clone()), account)) as _)
    }

    /// The ActivityPub id of an account on the server.
    pub async fn actor_id(&self, handle: &Handle) -> Result<Url> {
        match self.server.actor() {
            Some(actor) => Ok(actor.clone()),
            None => discovery::actor_id(&self.client, &self.server, handle).await,
        }
    }

    /// LOLA's `startMigration`, the one write to an old account: tells its server the new actor,
    /// and where to send visitors of old links. Returns whether the server has such a step.
    pub async fn start_migration(&self, new_actor: &Url, oracle: &str) -> Result<bool> {
        lola::start_migration(&self.reader(), new_actor, oracle).await
    }

    /// The copy that a server which pulls by itself has made of the post at `old_url`, by its oracle.
    pub async fn pulled_copy(&self, old_url: &str) -> Result<Option<String>> {
        emissary::pulled_copy(self, old_url).await
    }

    /// What the server advertises for LOLA, and what really answers. It only reads.
    pub async fn examine(&self) -> Result<Examination> {
        lola::examine(&self.reader()).await
    }

    /// For a request that a server may refuse with a web page of its own. Such a refusal is believed
    /// if it comes twice, and the server is up after each.
    pub(crate) async fn believing_repeated_refusal<T, Ask>(&self, ask: impl Fn() -> Ask) -> Result<T>
    where
        Ask: Future<Output = Result<T>>,
    {
        match ask().await {
            Err(Error::Intercepted { .. }) => Box::pin(self.ping()).await?,
            answer => return answer,
        }
        match ask().await {
            Err(Error::Intercepted { host, status }) => {
                Box::pin(self.ping()).await?;
                Err(Error::Refused { host, status, message: phrase!("no reason given").to_owned() })
            }
            answer => answer,
        }
    }

    pub(crate) fn credentials(&self) -> Result<Arc<dyn Credentials>> {
        self.credentials.clone().ok_or_else(|| self.sign_in_needed())
    }

    pub(crate) fn sign_in_needed(&self) -> Error {
        Error::SignInNeeded { host: self.server.host() }
    }

    fn reader(&self) -> Reader {
        Reader::new(self.clone())
    }
}
