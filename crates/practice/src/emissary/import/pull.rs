//! Reads the old server's export. As in Emissary, nothing is retried and the token is never refreshed.

use bytes::Bytes;
use reqwest::RequestBuilder;
use serde_json::Value;

use super::{adopt, back_to_page, current, fetch_json, on_origin_of};
use crate::error::Error;
use crate::http::{Call, Outcome, Refusal};
use crate::loopback::Loopback;
use crate::state::Shared;
use crate::world::{Import, ImportState, World};

/// In this order, a record comes after those that it refers to. The importer also asks for
/// the user, of which it keeps nothing, and for collections that no Emissary ever fills.
const COLLECTIONS: [&str; 10] = [
    "stream",
    "folder",
    "following",
    "rule",
    "annotation",
    "merchantAccount",
    "product",
    "circle",
    "privilege",
    "response",
];

pub async fn start(shared: Shared, _: Call) -> Outcome {
    let client = Loopback::new().map_err(std::io::Error::other)?;
    let import = shared.with(|state| {
        let import = state.world.import.edit().as_mut().filter(|import| import.state == ImportState::Authorized)?;
        import.state = ImportState::Importing;
        Some(import.clone())
    });
    let import = import.ok_or_else(|| Refusal::bad_request("No import is waiting to start."))?;
    let stopping = shared.stopping.clone();
    tokio::spawn(stopping.run_until_cancelled_owned(Pull { shared, client, import }.run()));
    back_to_page()
}

struct Pull {
    shared: Shared,
    client: Loopback,
    import: Import,
}

impl Pull {
    async fn run(self) {
        let outcome = self.copy_everything().await;
        self.update(|import| {
            import.state = if outcome.is_ok() { ImportState::Reviewing } else { ImportState::ImportError };
            import.errors.extend(outcome.err().map(|error| error.to_string()));
        });
    }

    async fn copy_everything(&self) -> Result<(), Error> {
        let actor = fetch_json(self.get(&self.import.source)?).await?;
        let (new_actor, oracle) =
            self.shared.with(|state| (state.world.actor_id(), format!("{}/.imported", state.world.site.origin)));
        let endpoint = on_origin_of(&self.import.source, &actor["endpoints"]["startMigration"])?;
        let request = self.client.post(endpoint, &[("actor", &new_actor), ("oracle", &oracle)])?;
        self.authorized(request).send().await?.error_for_status()?;

        for collection in COLLECTIONS {
            // A collection that cannot be listed is passed over without a word.
            let urls = self.list(&actor["migration"][format!("emissary:{collection}")]).await.unwrap_or_default();
            for url in urls {
                if let Err(error) = self.copy(collection, &url).await {
                    self.update(|import| import.errors.push(format!("{collection}: {error}")));
                }
            }
        }
        Ok(())
    }

    async fn copy(&self, collection: &str, url: &str) -> Result<(), Error> {
        let record = fetch_json(self.get(url)?).await?;
        if collection != "stream" {
            return self.store(|world| adopt::record(world, collection, record));
        }
        let mut files: Vec<(Value, Bytes)> = Vec::new();
        for url in self.list(&format!("{url}/attachments").into()).await? {
            let original = self.get(&format!("{url}/original"))?.send().await?.error_for_status()?.bytes().await?;
            files.push((fetch_json(self.get(&url)?).await?, original));
        }
        self.store(|world| adopt::stream(world, &record, files))
    }

    async fn list(&self, url: &Value) -> Result<Vec<String>, Error> {
        let source = &self.import.source;
        let collection = fetch_json(self.get(on_origin_of(source, url)?)?).await?;
        let items = collection["orderedItems"].as_array().into_iter().flatten();
        Ok(items.filter_map(|item| on_origin_of(source, item).ok()).map(str::to_owned).collect())
    }

    fn get(&self, url: &str) -> Result<RequestBuilder, Error> {
        Ok(self.authorized(self.client.get(url)?))
    }

    fn authorized(&self, request: RequestBuilder) -> RequestBuilder {
        request.bearer_auth(self.import.token.as_deref().unwrap_or_default())
    }

    /// Does nothing once the import has been undone, like [`Pull::update`].
    fn store(&self, work: impl FnOnce(&mut World) -> Result<(), Error>) -> Result<(), Error> {
        self.shared.with(|state| {
            let is_wanted = state.world.import.as_ref().is_some_and(|import| import.id == self.import.id);
            if is_wanted { work(&mut state.world) } else { Ok(()) }
        })
    }

    fn update(&self, change: impl FnOnce(&mut Import)) {
        self.shared.with(|state| current(&mut state.world, &self.import.id, ImportState::Importing).map(change));
    }
}
