//! The adapter for Emissary's own export, and for checking what its own import has made.
//!
//! Written from Emissary's source at commit 5223853. Its standard LOLA collections are advertised
//! but answer 404, so only its own are read.

mod records;
mod rules;
mod source;
mod stream;

use rehome_messages::phrase;
use rehome_model::{Record, RemoteAccount, SourceId};
use serde_json::Value;

pub(crate) use self::source::EmissarySource;
use crate::http::Request;
use crate::lola::Reader;
use crate::{Error, Result, Session};

/// The collection that holds decrypted payment keys, and is never asked for.
pub(crate) const PAYMENT_KEYS: &str = "emissary:merchantAccount";
/// Where a person runs and undoes an import.
pub(crate) const IMPORT_PAGE: &str = "/@me/settings/import";

/// Whether an actor offers Emissary's export, whatever its server calls itself.
pub(crate) fn has_export(actor: &Value) -> bool {
    ["emissary:user", "emissary:stream"].iter().all(|key| actor["migration"][key].is_string())
}

/// Whether this has the form of Emissary's ids.
pub(crate) fn is_id(text: &str) -> bool {
    text.len() == 24 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// The actor is public, so the export is what shows that the token works, and is this account's.
pub(crate) async fn account(reader: &Reader) -> Result<RemoteAccount> {
    match reader.listing(&format!("{}/export/emissary-user", reader.actor_url()?)).await {
        Err(error) if error.is_not_found() => Err(Error::OtherAccount { host: reader.host() }),
        Err(error) => Err(error),
        Ok(_) => reader.account().await,
    }
}

/// Whether Emissary's import brings this item of another Emissary's export (`CalcImportPlan` in
/// `service/import.go`). It leaves the profile as it is, and fails on products, whose payment
/// accounts are exported under a misspelled key.
pub(crate) fn imports(id: &SourceId, record: &Record) -> bool {
    const AS_THEY_ARE: [&str; 6] = ["following", "rule", "response", "annotation", "circle", "privilege"];
    match record {
        Record::Profile(_) | Record::Follower(_) => false,
        Record::Other(_) => AS_THEY_ARE.iter().any(|name| id.as_str().starts_with(&format!("emissary:{name}:"))),
        _ => true,
    }
}

/// Asks the oracle, which needs no token, where the copy of a post is.
pub(crate) async fn pulled_copy(session: &Session, old_url: &str) -> Result<Option<String>> {
    let mut url = session.server.url("/.imported");
    url.query_pairs_mut().append_pair("url", old_url);
    let answer = session.client.exchange(&Request::get(url).without_redirects()).await?;
    let (host, status) = (session.server.host(), answer.status.as_u16());
    match (status, answer.header("location").and_then(|location| answer.url.join(location).ok())) {
        (300..400, Some(copy)) => Ok(Some(copy.into())),
        (403, _) => Err(Error::Barred { host, message: "Forbidden".to_owned() }),
        _ if answer.is_intercepted() => Err(Error::Intercepted { host, status }),
        (404, _) => Ok(None),
        (500.., _) => Err(Error::ServerTrouble { host, status }),
        _ => Err(answer.garbled(phrase!("it does not say where a post went"))),
    }
}
