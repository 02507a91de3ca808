//! What the followers' servers remember, saved as one small file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::{fs, io};

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::federation::{MoveRecord, PublishedKey};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Memory {
    pub down: BTreeSet<String>,
    /// Under their ids.
    pub keys: BTreeMap<String, PublishedKey>,
    pub records: Vec<MoveRecord>,
}

#[derive(Clone)]
pub struct Hosts {
    pub url: String,
    memory: Arc<Mutex<Memory>>,
    file: Option<PathBuf>,
}

impl Hosts {
    pub fn open(url: String, state_dir: Option<PathBuf>) -> Result<Self, Error> {
        let file = state_dir.map(|directory| directory.join("neighbourhood.json"));
        let memory = match file.as_ref().map(fs::read) {
            Some(Ok(saved)) => serde_json::from_slice(&saved)?,
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
            _ => Memory::default(),
        };
        Ok(Self { url, memory: Arc::new(Mutex::new(memory)), file })
    }

    pub fn read<T>(&self, look: impl FnOnce(&Memory) -> T) -> T {
        look(&self.memory.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn change(&self, edit: impl FnOnce(&mut Memory)) {
        let mut memory = self.memory.lock().unwrap_or_else(PoisonError::into_inner);
        edit(&mut memory);
        if let Some(Err(error)) = self.file.as_ref().map(|file| save(file, &memory)) {
            tracing::error!(%error, "the neighbourhood will forget a change when it restarts");
        }
    }

    pub fn set_down(&self, host: &str, down: bool) {
        self.change(|memory| {
            memory.down.remove(host);
            memory.down.extend(down.then(|| host.to_owned()));
        });
    }

    pub fn keep_key(&self, key: PublishedKey) {
        if self.read(|memory| memory.keys.get(&key.id) != Some(&key)) {
            self.change(|memory| drop(memory.keys.insert(key.id.clone(), key)));
        }
    }
}

/// By way of another name, so that a kill leaves the old file or the new one.
fn save(file: &Path, memory: &Memory) -> Result<(), Error> {
    let partial = file.with_extension("partial");
    fs::write(&partial, serde_json::to_vec(memory)?)?;
    Ok(fs::rename(partial, file)?)
}
