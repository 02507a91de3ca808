//! Reading an answer: within its size limit, without stalling, and into a typed error.

use std::time::Duration;

use bytes::Bytes;
use rehome_messages::phrase;
use rehome_model::{limits, text};
use reqwest::StatusCode;
use reqwest::header::{self, HeaderMap};
use serde::Deserialize;
use tokio::sync::OwnedSemaphorePermit;
use url::Url;

use super::{authority, explain};
use crate::{Error, Result, Secret};

/// An answer whose body is still to be read.
pub(super) struct Incoming {
    response: reqwest::Response,
    stall: Duration,
    /// The bytes that may still come, and the limit's name.
    allowance: (u64, &'static str),
    /// What the request was signed with.
    token: Option<Secret>,
    _connection: OwnedSemaphorePermit,
}

/// A whole answer.
pub(crate) struct Response {
    pub url: Url,
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub body: Vec<u8>,
}

impl Incoming {
    pub fn new(
        response: reqwest::Response,
        stall: Duration,
        token: Option<Secret>,
        connection: OwnedSemaphorePermit,
    ) -> Self {
        Self { response, stall, allowance: (0, "nothing"), token, _connection: connection }
    }

    pub fn host(&self) -> String {
        authority(self.response.url())
    }

    pub fn redirect(&self) -> Option<Url> {
        let location =
            self.response.headers().get(header::LOCATION).filter(|_| self.response.status().is_redirection())?;
        self.response.url().join(location.to_str().ok()?).ok()
    }

    pub fn is_web_page(&self) -> bool {
        self.response.headers().get(header::CONTENT_TYPE).is_some_and(|it| it.as_bytes().starts_with(b"text/html"))
    }

    /// The answer if it is a success, and otherwise the error that it stands for.
    pub async fn successful(self) -> Result<Self> {
        let (host, status) = (self.host(), self.response.status());
        if status.is_success() {
            return Ok(self);
        }
        if status.is_server_error() || status == StatusCode::REQUEST_TIMEOUT {
            return Err(Error::ServerTrouble { host, status: status.as_u16() });
        }
        let token = self.token.clone();
        // A refusal that breaks off does not show whose it is.
        let answer = match self.collect(limits::RECORD_BYTES, "4 MiB").await {
            Ok(answer) if !answer.is_intercepted() => answer,
            _ => return Err(Error::Intercepted { host, status: status.as_u16() }),
        };
        let reason = || status.canonical_reason().unwrap_or(phrase!("no reason given")).to_owned();
        let message = answer.complaint(token.as_ref()).unwrap_or_else(reason);
        Err(Error::Refused { host, status: status.as_u16(), message })
    }

    /// Caps the body, refusing at once if it is announced as larger.
    pub fn limit(&mut self, bytes: u64, name: &'static str) -> Result<()> {
        self.allowance = (bytes, name);
        if self.response.content_length().is_some_and(|length| length > bytes) { Err(self.too_large()) } else { Ok(()) }
    }

    pub async fn chunk(&mut self) -> Result<Option<Bytes>> {
        let chunk = match tokio::time::timeout(self.stall, self.response.chunk()).await {
            Ok(Ok(chunk)) => chunk,
            Ok(Err(error)) => return Err(Error::Interrupted { host: self.host(), cause: explain(&error) }),
            Err(_) => {
                return Err(Error::Interrupted { host: self.host(), cause: phrase!("the answer stalled").to_owned() });
            }
        };
        let bytes = chunk.as_ref().map_or(0, |chunk| chunk.len() as u64);
        self.allowance.0 = self.allowance.0.checked_sub(bytes).ok_or_else(|| self.too_large())?;
        Ok(chunk)
    }

    pub async fn collect_answer(self) -> Result<Response> {
        let answer = self.collect(limits::ANSWER_BYTES, phrase!("64 MiB for one answer")).await?;
        if limits::json_has_too_many_items(&answer.body) {
            return Err(Error::TooLarge { host: authority(&answer.url), limit: "2,000,000 items" });
        }
        Ok(answer)
    }

    pub async fn collect(mut self, bytes: u64, name: &'static str) -> Result<Response> {
        self.limit(bytes, name)?;
        let mut body = Vec::new();
        while let Some(chunk) = self.chunk().await? {
            body.extend_from_slice(&chunk);
        }
        let headers = std::mem::take(self.response.headers_mut());
        Ok(Response { url: self.response.url().clone(), status: self.response.status(), headers, body })
    }

    fn too_large(&self) -> Error {
        Error::TooLarge { host: self.host(), limit: self.allowance.1 }
    }
}

impl Response {
    pub fn json<'a, T: Deserialize<'a>>(&'a self) -> Result<T> {
        serde_json::from_slice(&self.body).map_err(|error| {
            // serde's own message may quote the body, which may be somebody's post.
            let reason = match error.classify() {
                _ if self.body.trim_ascii_start().starts_with(b"<") => phrase!("a web page in place of data"),
                serde_json::error::Category::Eof => phrase!("it is cut off"),
                serde_json::error::Category::Data => phrase!("it is not in the usual form"),
                _ => phrase!("it is not JSON, or is nested deeper than the limit of 128 levels"),
            };
            self.garbled(reason)
        })
    }

    pub fn garbled(&self, reason: &str) -> Error {
        Error::Garbled { host: authority(&self.url), reason: reason.to_owned() }
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name)?.to_str().ok()
    }

    /// What the server says is wrong, short enough to show. It may be saved with an item, so it
    /// must not repeat the token.
    fn complaint(&self, token: Option<&Secret>) -> Option<String> {
        let answer: serde_json::Value = self.json().ok()?;
        let complaint = ["error", "message", "detail"].iter().find_map(|key| answer[key].as_str())?;
        let complaint = token.map_or_else(|| complaint.to_owned(), |token| complaint.replace(token.expose(), "…"));
        let complaint = complaint.replace(char::is_control, " ");
        Some(text::shorten(&complaint, 300))
    }
}
