//! A zip, a tar, a folder or a lone file, seen as named entries.
//!
//! Nothing is unpacked, so no entry's name becomes a path on disk, and links are never followed.
//! A container is only an index: it holds no file open, and any number of threads may read it.

mod bounds;
mod folder;
mod gzip;
mod listing;
mod tar;
mod zip;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rehome_messages::phrase;
use rehome_model::limits;

use self::bounds::{Exactly, Rationed};
use self::listing::Listing;
pub(crate) use self::listing::ensure_room;
use crate::{Error, Result};

/// Where Mastodon keeps its posts' files.
pub(crate) const MEDIA_FOLDER: &str = "media_attachments/";
/// How much of a file tells what it is.
pub(crate) const HEAD_BYTES: u64 = 512;

/// An open container.
pub struct Container {
    path: PathBuf,
    stamp: Option<(u64, SystemTime)>,
    form: Form,
    listing: Listing,
}

enum Form {
    File,
    Folder,
    Zip(zip::Zip),
    Tar,
    GzippedTar(gzip::Index),
}

/// How a file is packed, by its first bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Packing {
    Zip,
    Tar,
    Gzip,
}

impl Packing {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            _ if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar ")) => Some(Self::Tar),
            _ => None,
        }
    }
}

impl Container {
    /// Lists what is at a path, judging by content. An archive that would unpack to more than
    /// `room` bytes is refused as soon as that is known.
    pub fn open(path: &Path, room: u64) -> Result<Self> {
        let path = std::path::absolute(path).map_err(cannot_open(path))?;
        let metadata = path.metadata().map_err(cannot_open(&path))?;
        let stamp = stamp_of(&path);
        let (form, listing) = if metadata.is_dir() {
            (Form::Folder, folder::list(&path)?)
        } else if !metadata.is_file() {
            // Reading a pipe or a device might never end.
            return Err(Error::NotAnExport(path));
        } else {
            let mut head = Vec::new();
            File::open(&path)
                .and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head))
                .map_err(cannot_open(&path))?;
            match Packing::of(&head) {
                Some(Packing::Zip) => zip::list(&path, room).map(|(zip, listing)| (Form::Zip(zip), listing))?,
                Some(Packing::Tar) => (Form::Tar, tar::list_plain(&path, room)?),
                Some(Packing::Gzip) => {
                    tar::list_gzipped(&path, room).map(|(index, listing)| (Form::GzippedTar(index), listing))?
                }
                None => (Form::File, Listing::of_one(&path, metadata.len())),
            }
        };
        Ok(Self { path, stamp, form, listing })
    }

    /// Its absolute path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether it is a zip or a tar.
    pub fn is_packed(&self) -> bool {
        !matches!(self.form, Form::File | Form::Folder)
    }

    pub(crate) fn is_lone_file(&self) -> bool {
        matches!(self.form, Form::File)
    }

    /// Whether its path still has the size and date that it was listed with.
    pub fn is_unchanged(&self) -> bool {
        self.stamp.is_some() && self.stamp == stamp_of(&self.path)
    }

    /// The entries' names and sizes, in order of name.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, u64)> {
        self.listing.entries.iter().map(|(name, entry)| (name.as_str(), entry.bytes))
    }

    pub(crate) fn size_of(&self, name: &str) -> Option<u64> {
        self.listing.entries.get(name).map(|entry| entry.bytes)
    }

    pub(crate) fn unread(&self) -> &[String] {
        &self.listing.unread
    }

    /// An entry's path for people: the container's, continued inside it.
    pub(crate) fn path_of(&self, name: &str) -> PathBuf {
        if self.is_lone_file() {
            self.path.clone()
        } else {
            name.split('/').fold(self.path.clone(), |path, part| path.join(part))
        }
    }

    /// Lets `read` read an entry, which cannot give more than its listed size.
    pub(crate) fn with_entry<T>(&self, name: &str, read: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        let failure = |error| Error::reading(self.path_of(name), &error);
        let entry = *self.listing.entries.get(name).ok_or_else(|| failure(io::ErrorKind::NotFound.into()))?;
        let open = |path: &Path| File::open(path).map_err(cannot_open(path));
        match &self.form {
            Form::File | Form::Folder => read(&mut Exactly::all_of(open(&self.path_of(name))?, entry)),
            Form::Zip(zip) => read(&mut Exactly::all_of(zip.reopen().entry(entry.place).map_err(failure)?, entry)),
            Form::Tar => read(&mut Exactly::start_of(tar::at(open(&self.path)?, entry.place).map_err(failure)?, entry)),
            Form::GzippedTar(index) => {
                read(&mut Exactly::start_of(index.at(open(&self.path)?, entry.place).map_err(failure)?, entry))
            }
        }
    }

    /// Up to `limit` bytes from the start of an entry.
    pub(crate) fn start_of(&self, name: &str, limit: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.with_entry(name, |entry| {
            entry.take(limit).read_to_end(&mut bytes).map_err(|error| Error::reading(self.path_of(name), &error))
        })?;
        Ok(bytes)
    }

    /// Copies out the entry that a [`rehome_model::MediaLocation::Archive`] names.
    pub fn extract(&self, name: &str, to: &mut dyn Write) -> Result<()> {
        // Vaults of formats 1 and 2 name an entry from the archive's top, which may be a folder down.
        let ending = format!("/{name}");
        let further_down = || self.entries().map(|(name, _)| name).find(|name| name.ends_with(&ending));
        let name = if self.size_of(name).is_some() { name } else { further_down().unwrap_or(name) };
        if self.size_of(name).is_some_and(|bytes| bytes > limits::MEDIA_BYTES) {
            return Err(Error::TooLarge { what: name.to_owned(), limit: phrase!("2 GiB for one file") });
        }
        self.with_entry(name, |entry| {
            // Not `io::copy`: a damaged entry and a full disk call for different steps.
            let mut buffer = vec![0; 64 * 1024];
            loop {
                match entry.read(&mut buffer).map_err(|error| Error::reading(self.path_of(name), &error))? {
                    0 => return Ok(()),
                    read => to.write_all(&buffer[..read]).map_err(Error::Write)?,
                }
            }
        })
    }
}

fn cannot_open(path: &Path) -> impl FnOnce(io::Error) -> Error + use<> {
    let path = path.to_owned();
    |source| Error::Open { path, source }
}

fn stamp_of(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
