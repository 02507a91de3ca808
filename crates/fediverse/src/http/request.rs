//! A request that can be built again for each hop or repeat.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use rehome_messages::say;
use reqwest::multipart::{Form, Part};
use reqwest::{Method, RequestBuilder, header};
use url::Url;

use super::Lane;
use crate::{Credentials, Error, Result, Secret};

/// An upload slower than this counts as stalled.
const SLOWEST_BYTES_PER_SECOND: u64 = 16 * 1024;

pub(crate) struct Request {
    pub method: Method,
    pub url: Url,
    pub body: Body,
    /// Asked for a token just before sending, since a wait for a rate limit may outlast one.
    pub credentials: Option<Arc<dyn Credentials>>,
    /// A client's id and secret.
    pub basic_auth: Option<(String, Secret)>,
    pub follows_redirects: bool,
    pub lane: Lane,
    pub accept: &'static str,
}

pub(crate) enum Body {
    Empty,
    Json(serde_json::Value),
    /// Already URL-encoded.
    Form(String),
    /// One file, streamed from disk, with text fields beside it.
    File {
        field: &'static str,
        path: PathBuf,
        mime: String,
        fields: Vec<(String, String)>,
    },
}

impl Request {
    pub fn new(method: Method, url: Url, body: Body) -> Self {
        // A write is never repeated at another address.
        let follows_redirects = method == Method::GET;
        Self {
            method,
            url,
            body,
            credentials: None,
            basic_auth: None,
            follows_redirects,
            lane: Lane::General,
            accept: "application/json",
        }
    }

    pub fn get(url: Url) -> Self {
        Self::new(Method::GET, url, Body::Empty)
    }

    pub fn file(url: Url) -> Self {
        Self::get(url).lane(Lane::Files).accept("*/*")
    }

    pub fn without_redirects(self) -> Self {
        Self { follows_redirects: false, ..self }
    }

    pub fn lane(self, lane: Lane) -> Self {
        Self { lane, ..self }
    }

    pub fn accept(self, accept: &'static str) -> Self {
        Self { accept, ..self }
    }
}

impl Body {
    pub fn form<K: AsRef<str>, V: AsRef<str>>(fields: impl IntoIterator<Item = (K, V)>) -> Self {
        let mut form = url::form_urlencoded::Serializer::new(String::new());
        for (name, value) in fields {
            form.append_pair(name.as_ref(), value.as_ref());
        }
        Self::Form(form.finish())
    }

    /// Adds the body, and says how long sending it may take.
    pub(super) async fn attach(&self, builder: RequestBuilder) -> Result<(RequestBuilder, Duration)> {
        let builder = match self {
            Self::Empty => builder,
            Self::Json(value) => builder.json(value),
            Self::Form(form) => {
                builder.header(header::CONTENT_TYPE, "application/x-www-form-urlencoded").body(form.clone())
            }
            Self::File { field, path, mime, fields } => {
                let file = tokio::fs::File::open(path).await?;
                let bytes = file.metadata().await?.len();
                let part = Part::stream_with_length(file, bytes).file_name(format!("file.{}", extension(mime)));
                let part = part.mime_str(mime).map_err(|_| Error::Setup(say!("{mime} is not a MIME type", mime)))?;
                let form =
                    fields.iter().fold(Form::new(), |form, (name, value)| form.text(name.clone(), value.clone()));
                return Ok((
                    builder.multipart(form.part(*field, part)),
                    Duration::from_secs(bytes / SLOWEST_BYTES_PER_SECOND),
                ));
            }
        };
        Ok((builder, Duration::ZERO))
    }
}

/// Mastodon refuses a file whose name and content disagree.
fn extension(mime: &str) -> &str {
    match mime {
        "audio/mpeg" => "mp3",
        "audio/mp4" => "m4a",
        "video/quicktime" => "mov",
        "video/x-matroska" => "mkv",
        "video/x-msvideo" => "avi",
        _ => mime.rsplit(['/', '-']).next().unwrap_or_default(),
    }
}
