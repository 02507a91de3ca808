//! The person's computer: a disk that can fill up or rot, and a keyring that can lock.

use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;
use std::{fs, io};

use rehome_engine::{Config, Engine, MemoryStore, Secret, SecretStore, Timing};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

/// How long Rehome gives an unanswered write to land before it looks.
pub const SETTLE: Duration = Duration::from_millis(20);

/// Any write that lands late has done so by then.
pub const LATEST_WRITE: Duration = SETTLE.saturating_mul(7);

pub struct Computer {
    home: TempDir,
    pub keyring: Arc<Keyring>,
    callback_ports: Vec<u16>,
    timing: Timing,
    disk_is_full: AtomicBool,
}

impl Computer {
    /// Giving up on a silent server is a real wait, so it is short only where a server will stall.
    pub fn new(expects_stalls: bool) -> Self {
        let timing = Timing {
            stall: Duration::from_secs(if expects_stalls { 2 } else { 600 }),
            backoff: Duration::from_millis(2),
            settle: SETTLE,
            ..Timing::default()
        };
        // Three, in case another process takes one meanwhile.
        let listeners = [(); 3].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        Self {
            // In memory, the vault's many syncs cost nothing.
            home: TempDir::new_in("/dev/shm").or_else(|_| TempDir::new()).unwrap(),
            keyring: Arc::default(),
            callback_ports: listeners.iter().map(|it| it.local_addr().unwrap().port()).collect(),
            timing,
            disk_is_full: AtomicBool::new(false),
        }
    }

    pub fn home(&self) -> &Path {
        self.home.path()
    }

    pub fn open_engine(&self) -> Engine {
        let config = Config::isolated(self.home().to_owned(), self.keyring.clone());
        Engine::open(Config { timing: self.timing, callback_ports: self.callback_ports.clone(), ..config }).unwrap()
    }

    /// Lets the database's log grow by `room` bytes more, so that a later commit is torn.
    pub fn fill_disk_for_database(&self, room: u64) {
        let logs = files_in(self.home()).into_iter().filter(|path| path.to_string_lossy().ends_with("-wal"));
        self.fill_disk(logs.filter_map(|log| Some(log.metadata().ok()?.len())).sum::<u64>() + room);
    }

    /// Has every write fail that would take a file past `bytes`.
    pub fn fill_disk(&self, bytes: u64) {
        self.disk_is_full.store(true, SeqCst);
        limit_file_size(Some(bytes));
    }

    /// Returns whether the disk was full.
    pub fn free_disk(&self) -> bool {
        limit_file_size(None);
        self.disk_is_full.swap(false, SeqCst)
    }

    fn media(&self) -> Vec<PathBuf> {
        let is_media = |path: &PathBuf| path.ancestors().nth(2).is_some_and(|folder| folder.ends_with("media"));
        files_in(self.home()).into_iter().filter(is_media).collect()
    }

    /// The hashes of what the vault's media files hold now, whatever their names say.
    pub fn media_hashes(&self) -> Vec<String> {
        self.media().iter().map(|path| hex::encode(Sha256::digest(fs::read(path).unwrap()))).collect()
    }

    /// Deletes, shortens or alters one media file, and returns the hash that it had.
    pub fn damage_file(&self, variant: u64) -> Option<String> {
        let mut rng = fastrand::Rng::with_seed(variant);
        let path = rng.choice(self.media())?;
        let mut bytes = fs::read(&path).unwrap();
        let middle = bytes.len() / 2;
        match rng.u8(..3) {
            0 => fs::remove_file(&path),
            1 => fs::write(&path, &bytes[..middle]),
            _ => {
                bytes[middle] = bytes[middle].wrapping_add(1);
                fs::write(&path, bytes)
            }
        }
        .ok()?;
        Some(path.file_name()?.to_string_lossy().into_owned())
    }
}

/// Every file under a folder, in order of name.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<_> = paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// The kernel then refuses writes as it does on a full disk, and this needs no privilege.
#[cfg(unix)]
fn limit_file_size(bytes: Option<u64>) {
    use rustix::process::{Resource, Rlimit, Signal, getrlimit, setrlimit};
    use tokio::signal::unix::{SignalKind, signal};
    // It also sends a signal that would end the process. Tokio's handler stays for good.
    if bytes.is_some() {
        drop(signal(SignalKind::from_raw(Signal::XFSZ.as_raw())).unwrap());
    }
    let maximum = getrlimit(Resource::Fsize).maximum;
    setrlimit(Resource::Fsize, Rlimit { current: bytes.or(maximum), maximum }).unwrap();
}

#[cfg(not(unix))]
fn limit_file_size(_: Option<u64>) {}

#[derive(Default)]
pub struct Keyring {
    secrets: MemoryStore,
    pub is_locked: AtomicBool,
    pub refusals: AtomicUsize,
}

impl Keyring {
    fn open(&self) -> io::Result<&MemoryStore> {
        if self.is_locked.load(SeqCst) {
            self.refusals.fetch_add(1, SeqCst);
            return Err(io::Error::other("the keyring is locked"));
        }
        Ok(&self.secrets)
    }
}

impl SecretStore for Keyring {
    fn get(&self, name: &str) -> io::Result<Option<Secret>> {
        self.open()?.get(name)
    }

    fn set(&self, name: &str, secret: &Secret) -> io::Result<()> {
        self.open()?.set(name, secret)
    }

    fn delete(&self, name: &str) -> io::Result<()> {
        self.open()?.delete(name)
    }
}
