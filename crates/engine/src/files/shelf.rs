//! Remembers the containers that were opened last. Listing a large tar.gz means decompressing all
//! of it, which must not happen again for each screen and each picture.

use std::collections::{HashSet, VecDeque};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rehome_files::{Container, Error, Result};

use crate::lock;

const PLACES: usize = 16;

#[derive(Default)]
pub(crate) struct Shelf {
    containers: Mutex<VecDeque<Arc<Container>>>,
    just_listed: Mutex<HashSet<PathBuf>>,
}

impl Shelf {
    /// Lets the next listing of each path be the one that was just made. A Mastodon archive has
    /// several folders for each picture, and a new move is read straight after its files were checked.
    pub fn reuse_once(&self, paths: &[PathBuf]) {
        *lock(&self.just_listed) = paths.iter().cloned().collect();
    }

    /// A container as it is now. A folder's date does not tell of changes further down, so a folder
    /// is listed again.
    pub fn list(&self, path: &Path, room: u64) -> Result<Arc<Container>> {
        let is_just_listed = lock(&self.just_listed).remove(path);
        match self.find(path).filter(|container| container.is_packed() || is_just_listed) {
            Some(container) => Ok(container),
            None => self.open(path, room),
        }
    }

    /// Copies out an entry. The outer error concerns all entries: the archive has gone, or the disk
    /// is full. The inner one concerns this entry alone.
    pub fn extract(&self, archive: &Path, entry: &str, to: &mut dyn Write) -> Result<Result<()>> {
        // Vaults of formats 1 and 2 name a folder by the outbox that was chosen in it.
        let archive = archive.parent().filter(|_| archive.ends_with("outbox.json")).unwrap_or(archive);
        match self.find(archive).map_or_else(|| self.open(archive, u64::MAX), Ok)?.extract(entry, to) {
            Err(error) if matches!(error, Error::Write(_)) || !archive.exists() => Err(error),
            result => Ok(result),
        }
    }

    fn find(&self, path: &Path) -> Option<Arc<Container>> {
        let path = std::path::absolute(path).ok()?;
        lock(&self.containers).iter().find(|container| container.path() == path && container.is_unchanged()).cloned()
    }

    fn open(&self, path: &Path, room: u64) -> Result<Arc<Container>> {
        let container = Arc::new(Container::open(path, room)?);
        if container.is_packed() || path.is_dir() {
            let mut shelf = lock(&self.containers);
            shelf.retain(|other| other.path() != container.path());
            shelf.truncate(PLACES - 1);
            shelf.push_front(container.clone());
        }
        Ok(container)
    }
}
