//! Lists and reads a zip, of any size.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use rehome_messages::phrase;
use zip::ZipArchive;
use zip::result::ZipError;

use super::listing::{Entry, Listing, name_of};
use crate::{Error, Result};

/// A zip's directory.
pub(super) struct Zip(ZipArchive<OpenedOnUse>);

pub(super) fn list(path: &Path, room: u64) -> Result<(Zip, Listing)> {
    // The directory is at the end, so this is what a download that was cut short looks like.
    let zip = ZipArchive::new(OpenedOnUse { path: path.to_owned(), file: None })
        .map_err(|_| Error::Truncated(path.to_owned()))?;
    let mut listing = Listing::default();
    for index in 0..zip.len() {
        let entry = zip.by_index_data(index).map_err(|error| Error::reading(path.to_owned(), &error.into()))?;
        let name = name_of(entry.name_raw());
        if entry.is_symlink() {
            return Err(Error::unsafe_entry(path, &name, phrase!("it is a link")));
        }
        if entry.encrypted() {
            return Err(Error::UnpackFirst { path: path.to_owned(), why: phrase!("it is locked with a password") });
        }
        if entry.is_file() {
            listing.add_packed(path, &name, Entry { bytes: entry.size(), place: index as u64 }, room)?;
        }
    }
    Ok((Zip(zip).reopen(), listing))
}

impl Zip {
    /// A reader of its own, which shares the directory.
    pub fn reopen(&self) -> Self {
        Self(self.0.clone())
    }

    pub fn entry(&mut self, index: u64) -> io::Result<impl Read + '_> {
        self.0.by_index(usize::try_from(index).unwrap_or(usize::MAX)).map_err(|error| match error {
            ZipError::CompressionMethodNotSupported(_) => io::ErrorKind::Unsupported.into(),
            error => error.into(),
        })
    }
}

/// A file whose clones are closed until they are used. One kept open could not be moved on Windows,
/// nor its drive ejected.
struct OpenedOnUse {
    path: PathBuf,
    file: Option<BufReader<File>>,
}

impl OpenedOnUse {
    fn file(&mut self) -> io::Result<&mut BufReader<File>> {
        let file = self.file.take().map_or_else(|| File::open(&self.path).map(BufReader::new), Ok)?;
        Ok(self.file.insert(file))
    }
}

impl Clone for OpenedOnUse {
    fn clone(&self) -> Self {
        Self { path: self.path.clone(), file: None }
    }
}

impl Read for OpenedOnUse {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file()?.read(buffer)
    }
}

impl Seek for OpenedOnUse {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file()?.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.file()?.stream_position()
    }
}
