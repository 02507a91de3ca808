//! The adapter for LOLA's standard collections, and the parts that Emissary's adapter shares.

mod examine;
mod listing;
mod offer;
mod reader;
mod records;
mod secrets;
mod source;

use reqwest::Method;
use url::Url;

pub(crate) use self::examine::examine;
pub use self::examine::{Examination, Feature};
pub(crate) use self::listing::{Lister, Part};
pub(crate) use self::offer::Offer;
pub(crate) use self::reader::Reader;
pub(crate) use self::records::{Entry, unknown_item};
pub(crate) use self::source::LolaSource;
use crate::Result;
use crate::http::{Body, Request};

/// The portability scope, and also the key of LOLA's consent page in OAuth metadata.
pub(crate) const SCOPE: &str = "activitypub_account_portability";
/// The scope as Emissary's guide spells it.
pub(crate) const GUIDE_SCOPE: &str = "activitypub_data_portability";

/// Emissary looks only at the first type. The Data Transfer Initiative's testbed answers 406
/// unless plain JSON is among them.
pub(crate) const ACTIVITY_STREAMS: &str = "application/activity+json, \
    application/ld+json; profile=\"https://www.w3.org/ns/activitystreams\", application/json;q=0.9";

/// Returns whether the server has such a step.
pub(crate) async fn start_migration(reader: &Reader, new_actor: &Url, oracle: &str) -> Result<bool> {
    let Some((_, endpoint)) = reader.offer().await?.start() else { return Ok(false) };
    let form = Body::form([("actor", new_actor.as_str()), ("oracle", oracle)]);
    reader.send_with_token(Request::new(Method::POST, reader.own_address(endpoint)?, form)).await.map(|_| true)
}
