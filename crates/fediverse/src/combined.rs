//! Reads a server that offers both LOLA and the Mastodon API, taking the richer of the two.
//!
//! The API knows what ActivityStreams cannot say: a follow's options, lists, filters, bookmarks,
//! and which posts are local-only. So it gives every collection that it has. LOLA then adds to the
//! posts their earlier addresses and their parents', any objects that the API does not show, and
//! the server's own collections. A token that opens only one of the two reads that one.

use std::path::Path;

use async_trait::async_trait;
use rehome_model::{Event, Kind, RemoteAccount};
use tokio::sync::OnceCell;

use crate::lola::{LolaSource, Reader};
use crate::mastodon::{Api, MastodonSource};
use crate::{Batch, Collection, Error, Result, Session, Source};

/// Keeps LOLA's collections apart from the API's of the same name.
const LOLA: &str = "lola/";

pub(crate) struct CombinedSource {
    session: Session,
    lola: LolaSource,
    api: OnceCell<Option<MastodonSource>>,
}

pub(crate) async fn account(session: &Session) -> Result<RemoteAccount> {
    match if_allowed(Api::new(session.clone()).own_account().await)? {
        Some((account, _)) => Ok(account),
        None => Reader::new(session.clone()).account().await,
    }
}

#[async_trait]
impl Source for CombinedSource {
    async fn collections(&self) -> Result<Vec<Collection>> {
        let (mut collections, mut additions) = match self.api().await? {
            Some(api) => (api.collections().await?, if_allowed(self.lola.collections().await)?.unwrap_or_default()),
            None => (Vec::new(), self.lola.collections().await?),
        };
        if !collections.is_empty() {
            additions.retain(|it| it.kind == Kind::Post || it.is_unknown);
            for addition in &mut additions {
                addition.is_supplement = !addition.is_unknown;
                (addition.alone_has_blocks, addition.names_pins) = (false, false);
            }
        }
        collections.extend(additions.into_iter().map(|it| Collection { name: format!("{LOLA}{}", it.name), ..it }));
        Ok(collections)
    }

    async fn page(&self, collection: &Collection, cursor: Option<&str>) -> Result<Batch> {
        let api = self.api().await?;
        let Some(name) = collection.name.strip_prefix(LOLA) else {
            return api.ok_or_else(|| self.session.sign_in_needed())?.page(collection, cursor).await;
        };
        let mut batch = self.lola.page(&Collection { name: name.to_owned(), ..collection.clone() }, cursor).await?;
        if collection.is_supplement {
            // The API names accounts by handle and LOLA by id, so the two lists would not merge.
            batch.events.retain(|event| event.kind().is_none_or(|kind| matches!(kind, Kind::Post | Kind::Other)));
            batch.pins.clear();
            batch.events.extend(batch.items.drain(..).map(Event::second_opinion));
        }
        Ok(batch)
    }

    async fn rough_count(&self, collection: &Collection) -> Result<Option<u64>> {
        match self.api().await?.filter(|_| !collection.name.starts_with(LOLA)) {
            Some(api) => api.rough_count(collection).await,
            None => Ok(None),
        }
    }

    async fn locate_post(&self, reference: &str) -> Result<Option<String>> {
        match self.api().await? {
            Some(api) => api.locate_post(reference).await,
            None => Ok(None),
        }
    }

    async fn download(&self, url: &str, to: &Path) -> Result<()> {
        // The API's files need no token, and LOLA's may.
        match self.session.client.download(url, to).await {
            Err(refusal) if refusal.refusal_status().is_some() => match self.lola.download(url, to).await {
                Err(Error::SignInNeeded { .. }) if self.session.account().await.is_ok() => Err(refusal),
                second_try => second_try,
            },
            first_try => first_try,
        }
    }
}

impl CombinedSource {
    pub fn new(session: Session) -> Self {
        Self { lola: LolaSource::new(Reader::new(session.clone())), api: OnceCell::new(), session }
    }

    async fn api(&self) -> Result<Option<&MastodonSource>> {
        let open = async || {
            let api = Api::new(self.session.clone());
            Result::Ok(if_allowed(api.own_account().await)?.map(|(account, _)| MastodonSource::new(api, account.id)))
        };
        Ok(self.api.get_or_try_init(open).await?.as_ref())
    }
}

/// `None` when the token does not open this half of the server.
fn if_allowed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::SignInNeeded { .. } | Error::NothingOffered { .. } | Error::Refused { status: 403, .. }) => Ok(None),
        other => other.map(Some),
    }
}
