//! HTTP signatures as the Fediverse uses them: draft-cavage-http-signatures-12, with RSA and SHA-256.

use axum::http::Method;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::fmt::rfc2822::{DateTimeParser, DateTimePrinter};
use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use url::{Position, Url};

use super::{Key, Objection, PublishedKey};
use crate::error::Error;
use crate::http::Call;
use crate::world::{Id, World};

const REQUEST_TARGET: &str = "(request-target)";
/// How far a signed date may be from now, which bounds how long a request can be replayed.
const DATE_TOLERANCE: SignedDuration = SignedDuration::from_hours(1);

/// One actor, with the means to speak for it.
pub struct Signer {
    key: Key,
    public: PublishedKey,
}

impl Signer {
    pub fn new(actor: String, key_id: String, key: Key) -> Self {
        Self { public: PublishedKey { id: key_id, owner: actor, public_key_pem: key.public_pem.clone() }, key }
    }

    /// GoToSocial gives the key an address of its own, since its actors cannot be read without a signature.
    pub fn of(world: &mut World, account: &Id) -> Result<Self, Error> {
        let actor = world.actor_uri_of(account);
        let key_id = format!("{actor}{}main-key", world.site.dialect.pick('#', '/'));
        Ok(Self::new(actor, key_id, world.key()?))
    }

    pub fn of_owner(world: &mut World) -> Result<Self, Error> {
        Self::of(world, &world.owner.id.clone())
    }

    pub fn actor_id(&self) -> &str {
        &self.public.owner
    }

    /// The least that an actor document holds.
    pub fn actor(&self, username: &str) -> Value {
        json!({
            "@context": [super::CONTEXT, "https://w3id.org/security/v1"],
            "id": self.actor_id(),
            "type": "Person",
            "preferredUsername": username,
            "inbox": format!("{}/inbox", self.actor_id()),
            "publicKey": self.public,
        })
    }

    /// The headers that sign a request, the `Host` that they vouch for included.
    pub fn headers(&self, method: &Method, url: &Url, body: &[u8]) -> Result<Vec<(&'static str, String)>, Error> {
        let date = DateTimePrinter::new().timestamp_to_rfc9110_string(&Timestamp::now());
        let mut covered = vec![
            (REQUEST_TARGET, request_target(method, &url[Position::BeforePath..Position::AfterQuery])),
            ("host", url.authority().to_owned()),
            ("date", date.map_err(|error| Error::Key(error.to_string()))?),
        ];
        if method == Method::POST {
            covered.push(("digest", digest(body)));
        }
        let signature = format!(
            r#"keyId="{}",algorithm="rsa-sha256",headers="{}",signature="{}""#,
            self.public.id,
            covered.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" "),
            STANDARD.encode(self.key.sign(&signed_text(&covered))?),
        );
        Ok(covered.into_iter().skip(1).chain([("signature", signature)]).collect())
    }
}

/// A signature on a fresh and whole request, which has yet to be held against its key.
pub struct Claim {
    pub key_id: String,
    text: String,
    signature: Vec<u8>,
}

impl Claim {
    pub fn of(call: &Call) -> Result<Self, Objection> {
        let header = call.header("signature").ok_or(Objection::Unsigned)?;
        let parameter = |name| {
            let mut pairs = header.split(',').filter_map(|pair| pair.trim().split_once('='));
            pairs.find(|(key, _)| *key == name).map(|(_, value)| value.trim_matches('"')).ok_or(Objection::Unsigned)
        };
        let names: Vec<&str> = parameter("headers")?.split(' ').collect();
        let has_body = call.method == Method::POST;
        let mut required = [REQUEST_TARGET, "host", "date"].into_iter().chain(has_body.then_some("digest"));
        if !required.all(|name| names.contains(&name)) {
            return Err(Objection::Unsigned);
        }
        let date = call.header("date").and_then(|date| DateTimeParser::new().parse_timestamp(date).ok());
        if date.is_none_or(|date| Timestamp::now().duration_since(date).abs() > DATE_TOLERANCE) {
            return Err(Objection::StaleDate);
        }
        if has_body && call.header("digest") != Some(&digest(&call.body)) {
            return Err(Objection::WrongDigest);
        }
        let value = |name| match name {
            REQUEST_TARGET => request_target(&call.method, call.uri.path_and_query().map_or("", |path| path.as_str())),
            _ => call.header(name).unwrap_or_default().to_owned(),
        };
        Ok(Self {
            key_id: parameter("keyId")?.to_owned(),
            text: signed_text(&names.into_iter().map(|name| (name, value(name))).collect::<Vec<_>>()),
            signature: STANDARD.decode(parameter("signature")?).map_err(|_| Objection::WrongSignature)?,
        })
    }

    pub fn is_made_with(&self, key: &PublishedKey) -> bool {
        key.has_signed(&self.text, &self.signature)
    }
}

fn request_target(method: &Method, path_and_query: &str) -> String {
    format!("{} {path_and_query}", method.as_str().to_lowercase())
}

fn digest(body: &[u8]) -> String {
    format!("SHA-256={}", STANDARD.encode(Sha256::digest(body)))
}

fn signed_text(covered: &[(&str, String)]) -> String {
    covered.iter().map(|(name, value)| format!("{name}: {value}")).collect::<Vec<_>>().join("\n")
}
