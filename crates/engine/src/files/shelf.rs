//! Remembers the containers that were opened last. Listing a large tar.gz means decompressing all
//! of it, which must not happen again for each screen and each picture.

use std::collections::VecDeque;
use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex};

use rehome_files::{Container, Error, Result};

use crate::lock;

const PLACES: usize = 16;

#[derive(Default)]
pub(crate) struct Shelf(Mutex<VecDeque<Arc<Container>>>);

impl Shelf {
    /// A container as it is now. A folder's date does not tell of changes further down, so a folder
    /// is always listed again.
    pub fn list(&self, path: &Path, room: u64) -> Result<Arc<Container>> {
        match self.find(path).filter(|container| container.is_packed()) {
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
        lock(&self.0).iter().find(|container| container.path() == path && container.is_unchanged()).cloned()
    }

    fn open(&self, path: &Path, room: u64) -> Result<Arc<Container>> {
        let container = Arc::new(Container::open(path, room)?);
        if container.is_packed() || path.is_dir() {
            let mut shelf = lock(&self.0);
            shelf.retain(|other| other.path() != container.path());
            shelf.truncate(PLACES - 1);
            shelf.push_front(container.clone());
        }
        Ok(container)
    }
}
