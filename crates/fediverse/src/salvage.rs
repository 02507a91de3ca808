//! Asks an old server, with no sign-in, for the media that its export left out.
//!
//! A Mastodon archive gives only a file's path. Where the server keeps its files is learned from
//! the pictures in its public description.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use rehome_messages::phrase;
use rehome_model::text::web_url;
use serde_json::Value;
use tokio::sync::Mutex;
use url::Url;

use crate::http::{Request, authority};
use crate::{Client, Error, Result};

const MEDIA_FOLDER: &str = "media_attachments/";
/// What comes after the store's own address in the address of a server's picture or an avatar.
const OTHER_FOLDERS: [&str; 2] = ["site_uploads/files/", "accounts/avatars/"];

/// A file that an export names but does not hold.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LostFile {
    /// Its address, or a first guess at it.
    url: Url,
    /// For a guess, its path within the server's store.
    path_in_store: Option<String>,
}

impl LostFile {
    /// `None` if there is nowhere to ask. `owner` is the id of the post that names it.
    pub fn of(reference: &str, owner: &str) -> Option<Self> {
        if let Some(url) = web_url(reference) {
            return Some(Self { url, path_in_store: None });
        }
        let path = &reference[reference.find(MEDIA_FOLDER)?..];
        Some(Self { url: web_url(owner)?.join(&format!("/system/{path}")).ok()?, path_in_store: Some(path.to_owned()) })
    }

    /// The server that is asked first.
    pub fn host(&self) -> String {
        authority(&self.url)
    }
}

/// One job's search for lost files.
#[derive(Debug)]
pub struct Salvage {
    client: Client,
    /// By server, where it keeps its files, if it says.
    stores: Mutex<HashMap<String, Option<String>>>,
    /// A server that is gone would otherwise take its whole time-out for each of thousands of files.
    silent: Mutex<HashSet<String>>,
}

impl Salvage {
    /// A search through this client.
    pub fn new(client: Client) -> Self {
        Self { client, stores: Mutex::default(), silent: Mutex::default() }
    }

    /// Saves the file. It is "not found" only if every place says so.
    pub async fn download(&self, file: &LostFile, to: &Path) -> Result<()> {
        let host = file.host();
        if self.silent.lock().await.contains(&host) {
            return Err(Error::Unreachable {
                host,
                cause: phrase!("it did not answer for an earlier file").to_owned(),
            });
        }
        let result = self.try_each_place(file, to).await;
        if matches!(result, Err(Error::Unreachable { .. })) {
            self.silent.lock().await.insert(host);
        }
        result
    }

    async fn try_each_place(&self, file: &LostFile, to: &Path) -> Result<()> {
        let in_store = match &file.path_in_store {
            Some(path) => self.store_of(file).await?.map(|store| store + path),
            None => None,
        };
        if let Some(url) = in_store.filter(|url| url != file.url.as_str()) {
            match self.fetch(&url, to).await {
                Err(error) if error.is_not_found() => {}
                result => return result,
            }
        }
        self.fetch(file.url.as_str(), to).await
    }

    /// These addresses are guesses at plain web hosts, whose 404 is the usual answer. The file was
    /// lost already, and each refresh asks for it again.
    async fn fetch(&self, url: &str, to: &Path) -> Result<()> {
        self.client.download(url, to).await.map_err(|error| match error {
            Error::Intercepted { host, status: 404 } => {
                Error::Refused { host, status: 404, message: phrase!("no reason given").to_owned() }
            }
            error => error,
        })
    }

    async fn store_of(&self, file: &LostFile) -> Result<Option<String>> {
        let mut stores = self.stores.lock().await;
        if let Some(known) = stores.get(&file.host()) {
            return Ok(known.clone());
        }
        let mut url = file.url.clone();
        url.set_path("/api/v1/instance");
        let answer = self.client.exchange(&Request::get(url)).await?;
        if answer.status.is_server_error() {
            return Err(Error::ServerTrouble { host: file.host(), status: answer.status.as_u16() });
        }
        let store = store_in(&answer.json::<Value>().unwrap_or_default());
        stores.insert(file.host(), store.clone());
        Ok(store)
    }
}

fn store_in(instance: &Value) -> Option<String> {
    let pictures =
        [&instance["thumbnail"], &instance["contact_account"]["avatar"]].into_iter().filter_map(Value::as_str);
    pictures
        .into_iter()
        .find_map(|url| OTHER_FOLDERS.iter().find_map(|folder| Some(url.split_once(folder)?.0.to_owned())))
}
