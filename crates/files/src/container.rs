//! A zip file or a folder, seen as named entries. Links are never followed.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use zip::ZipArchive;

use crate::{Error, Result};

/// The file that marks the top of an archive.
pub(crate) const OUTBOX: &str = "outbox.json";

pub(crate) enum Container {
    Folder(PathBuf),
    Zip { zip: ZipArchive<BufReader<File>>, indexes: BTreeMap<String, usize> },
}

/// Each entry's size, by its name from the top of the archive.
pub(crate) type Listing = BTreeMap<String, u64>;

impl Container {
    /// Opens a zip, a folder, or the folder around a chosen `outbox.json`, judging by content.
    /// The archive's top may be one folder down, as it is after unpacking and packing again.
    pub fn open(path: &Path) -> Result<(Self, Listing)> {
        let cannot_open = |source| Error::Open { path: path.to_owned(), source };
        if path.is_dir() {
            return Self::open_folder(path);
        }
        let mut start = Vec::new();
        File::open(path).and_then(|file| file.take(262).read_to_end(&mut start)).map_err(cannot_open)?;
        match (start.as_slice(), path.parent()) {
            ([b'P', b'K', ..], _) => Self::open_zip(path, File::open(path).map_err(cannot_open)?),
            ([0x1f, 0x8b, ..], _) => Err(Error::Tar(path.to_owned())),
            _ if start.get(257..) == Some(b"ustar") => Err(Error::Tar(path.to_owned())),
            (_, Some(folder)) if path.ends_with(OUTBOX) => Self::open_folder(folder),
            _ => Err(Error::NotAnArchive(path.to_owned())),
        }
    }

    fn open_folder(path: &Path) -> Result<(Self, Listing)> {
        let near_the_top = WalkDir::new(path).max_depth(2).into_iter().flatten();
        let outboxes = near_the_top.filter(|entry| entry.file_name() == OUTBOX && entry.file_type().is_file());
        let top = only_shallowest(outboxes.map(|entry| (entry.depth(), entry.into_path())))
            .and_then(|outbox| outbox.parent().map(Path::to_owned))
            .ok_or_else(|| Error::NotAnArchive(path.to_owned()))?;
        let mut listing = Listing::new();
        for entry in WalkDir::new(&top) {
            let cannot_open = |error: walkdir::Error| Error::Open {
                path: error.path().unwrap_or(path).to_owned(),
                source: error.into(),
            };
            let entry = entry.map_err(cannot_open)?;
            if let Some(name) =
                entry.path().strip_prefix(&top).ok().and_then(Path::to_str).filter(|_| entry.file_type().is_file())
            {
                listing
                    .insert(name.replace(std::path::MAIN_SEPARATOR, "/"), entry.metadata().map_err(cannot_open)?.len());
            }
        }
        Ok((Self::Folder(top), listing))
    }

    fn open_zip(path: &Path, file: File) -> Result<(Self, Listing)> {
        let damaged = |_| Error::DamagedZip(path.to_owned());
        let zip = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let mut entries = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_data(index).map_err(damaged)?;
            if entry.is_file() {
                // Some Windows tools write backslashes.
                entries.push((String::from_utf8_lossy(entry.name_raw()).replace('\\', "/"), index, entry.size()));
            }
        }
        let tops = entries.iter().filter_map(|(name, ..)| name.strip_suffix(OUTBOX));
        let tops = tops.filter(|top| top.is_empty() || top.ends_with('/')).map(|top| (top.matches('/').count(), top));
        let top = only_shallowest(tops).ok_or_else(|| Error::NotAnArchive(path.to_owned()))?;
        let inside =
            entries.iter().filter_map(|(name, index, size)| Some((name.strip_prefix(top)?.to_owned(), *index, *size)));
        let (indexes, listing) = inside.map(|(name, index, size)| ((name.clone(), index), (name, size))).unzip();
        Ok((Self::Zip { zip, indexes }, listing))
    }

    /// Reads an entry that the listing names.
    pub fn entry(&mut self, name: &str) -> Result<Box<dyn Read + '_>> {
        match self {
            Self::Folder(top) => {
                let path = top.join(name);
                Ok(Box::new(File::open(&path).map_err(|source| Error::Open { path, source })?))
            }
            Self::Zip { zip, indexes } => {
                let index = indexes.get(name).copied().unwrap_or(usize::MAX);
                Ok(Box::new(zip.by_index(index).map_err(|error| damaged(name, &error.into()))?))
            }
        }
    }
}

pub(crate) fn damaged(name: &str, error: &io::Error) -> Error {
    Error::Damaged { name: name.to_owned(), reason: error.to_string() }
}

/// The shallowest candidate, unless two tie: Rehome never guesses between two archives.
fn only_shallowest<T>(candidates: impl Iterator<Item = (usize, T)>) -> Option<T> {
    let mut candidates: Vec<_> = candidates.collect();
    let least = candidates.iter().map(|(depth, _)| *depth).min()?;
    candidates.retain(|(depth, _)| *depth == least);
    candidates.pop().filter(|_| candidates.is_empty()).map(|(_, candidate)| candidate)
}
