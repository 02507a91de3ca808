//! The client document (CIMD): a public JSON file whose address is Rehome's client id.
//!
//! It is written for the strictest reader, Emissary, which rejects a document that has a
//! `client_uri` or a custom-scheme redirect, and matches a redirect with its port.

use rehome_messages::{phrase, say};
use serde_json::{Value, json};
use url::Url;

use super::app::NAME;
use crate::http::{Lane, Request, is_loopback, is_secure};
use crate::{Client, Error, Result};

/// Where a client document is, or is to be.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ClientDocument(Url);

impl ClientDocument {
    /// Reads an address, and checks that it can be a client id.
    pub fn at(address: &str) -> Result<Self> {
        let unusable =
            |fault: &str| Error::ClientDocument { address: address.trim().to_owned(), fault: fault.to_owned() };
        let url = Url::parse(address.trim()).ok().filter(is_secure);
        let url = url.ok_or_else(|| unusable(phrase!("Its address must begin with https://.")))?;
        if url.path().ends_with('/') {
            return Err(unusable(phrase!("Its address must end in the file's name, such as /rehome.json.")));
        }
        if url.fragment().is_some() || !url.username().is_empty() || url.password().is_some() {
            return Err(unusable(phrase!("Its address may hold neither a # nor a password.")));
        }
        Ok(Self(url))
    }

    /// Its address.
    pub fn address(&self) -> &Url {
        &self.0
    }

    /// Whether it is on this computer, where only a practice server could read it.
    pub fn is_local(&self) -> bool {
        is_loopback(&self.0)
    }

    /// The file to put there.
    pub fn text(&self, redirects: &[String]) -> String {
        let document = json!({
            "client_id": self.0,
            "client_name": NAME,
            "redirect_uris": redirects,
            "grant_types": ["authorization_code", "refresh_token"],
            "response_types": ["code", "token"],
            "token_endpoint_auth_method": "none",
        });
        format!("{document:#}\n")
    }

    /// Fetches it as a server would, and says what would make a server refuse it.
    pub async fn check(&self, client: &Client, redirects: &[String]) -> Result<()> {
        let request = Request::get(self.0.clone()).lane(Lane::Discovery).without_redirects();
        let fault = match client.for_public_address(&self.0).exchange(&request).await {
            Err(Error::PrivateAddress { .. }) => {
                Some(phrase!("It is on a private network, where servers cannot reach it.").to_owned())
            }
            Err(error) => Some(error.to_string()),
            Ok(answer) if answer.status.is_redirection() => Some(say!(
                "That address leads on to {target}, and servers will not follow. Save a new file for the final address, and use that.",
                target = answer.header("location").unwrap_or("another")
            )),
            Ok(answer) if answer.status != 200 => Some(say!(
                "Nothing is there yet (error {status}). Put the file online, wait a minute, and check again.",
                status = answer.status.as_u16()
            )),
            Ok(answer) => {
                let content_type = answer.header("content-type").unwrap_or("no type");
                self.fault_in(answer.json().ok().as_ref(), content_type, redirects)
            }
        };
        fault.map_or(Ok(()), |fault| Err(Error::ClientDocument { address: self.0.to_string(), fault }))
    }

    fn fault_in(&self, document: Option<&Value>, content_type: &str, redirects: &[String]) -> Option<String> {
        let Some(document) = document.filter(|it| it.is_object()) else {
            return Some(phrase!("What is there is not the file that Rehome wrote. Use the address of the file itself, not of a page that shows it.").to_owned());
        };
        let media_type = content_type.split(';').next().unwrap_or_default().trim();
        if media_type != "application/json" && !media_type.ends_with("+json") {
            return Some(say!(
                "Its host serves it as {media_type}, and servers need application/json. Give it a name that ends in .json, or use another host.",
                media_type
            ));
        }
        let listed: Vec<&str> =
            document["redirect_uris"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
        let faults = [
            (document["client_id"] != self.0.as_str(), phrase!("It was written for another address.")),
            (document["client_name"].as_str().is_none_or(str::is_empty), phrase!("It has no client_name.")),
            (!document["client_secret"].is_null(), phrase!("It holds a client_secret, which a public file must not.")),
            (!document["client_uri"].is_null(), phrase!("It has a client_uri, which Emissary refuses.")),
            (
                listed.iter().any(|it| !it.starts_with("http")),
                phrase!("It lists a return address that Emissary refuses."),
            ),
            (redirects.iter().any(|it| !listed.contains(&it.as_str())), phrase!("It lacks Rehome's return addresses.")),
        ];
        let (_, fault) = faults.into_iter().find(|(holds, _)| *holds)?;
        Some(say!("{fault} Have Rehome write it again, and put that online unchanged.", fault))
    }
}
