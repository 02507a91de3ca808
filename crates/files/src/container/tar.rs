//! Lists a tar, plain or gzipped.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use rehome_messages::phrase;
use rehome_model::limits;
use tar::EntryType;

use super::listing::{Entry, Listing, name_of};
use super::{HEAD_BYTES, Packing, Rationed, cannot_open, gzip};
use crate::{Error, Result};

const BLOCK: u64 = 512;
/// A long name is an entry of its own, which the tar library reads whole.
const HEADER_BYTES: u64 = 64 * 1024;
/// What may follow the last entry: tar pads its end, but by far less.
const PADDING_BYTES: u64 = 64 << 20;

pub(super) fn list_plain(path: &Path, room: u64) -> Result<Listing> {
    let mut file = File::open(path).map_err(cannot_open(path))?;
    let (listing, end) = list(path, &mut file, room)?;
    // Seeking past the end of a file is no error, so the length must tell. A whole tar ends in an empty block.
    if file.metadata().map_err(cannot_open(path))?.len() < end.saturating_add(BLOCK) {
        return Err(Error::Truncated(path.to_owned()));
    }
    Ok(listing)
}

pub(super) fn list_gzipped(path: &Path, room: u64) -> Result<(gzip::Index, Listing)> {
    let failure = |error| Error::reading(path.to_owned(), &error);
    let start =
        || File::open(path).map_err(cannot_open(path)).and_then(|file| gzip::Indexer::new(file).map_err(failure));
    let mut head = Vec::new();
    start()?.take(HEAD_BYTES).read_to_end(&mut head).map_err(failure)?;
    if Packing::of(&head) != Some(Packing::Tar) {
        return Err(Error::UnpackFirst {
            path: path.to_owned(),
            why: phrase!("it is compressed, but is no tar archive"),
        });
    }
    let mut stream = start()?;
    let (listing, _) = list(path, &mut stream, room)?;
    // The checksum is at the very end.
    io::copy(&mut Rationed { from: &mut stream, allowance: &Cell::new(PADDING_BYTES) }, &mut io::sink())
        .map_err(failure)?;
    Ok((stream.into_index(), listing))
}

/// A plain tar, from an entry's first byte on.
pub(super) fn at(mut file: File, offset: u64) -> io::Result<File> {
    file.seek(SeekFrom::Start(offset)).map(|_| file)
}

/// The listing, and where the last entry ends.
fn list(path: &Path, from: impl Read + Seek, room: u64) -> Result<(Listing, u64)> {
    let allowance = Cell::new(HEADER_BYTES);
    let mut archive = tar::Archive::new(Rationed { from, allowance: &allowance });
    let failure = |error: io::Error| match error.to_string().as_str() {
        // The library has no kind of error for a header that is cut short.
        "failed to read entire block" => Error::Truncated(path.to_owned()),
        _ => Error::reading(path.to_owned(), &error),
    };
    let (mut listing, mut end) = (Listing::default(), 0);
    for (count, entry) in archive.entries_with_seek().map_err(failure)?.enumerate() {
        let entry = entry.map_err(failure)?;
        allowance.set(HEADER_BYTES);
        let name = name_of(&entry.path_bytes());
        let place = Entry { bytes: entry.size(), place: entry.raw_file_position() };
        end = place.place.saturating_add(place.bytes.div_ceil(BLOCK).saturating_mul(BLOCK));
        match entry.header().entry_type() {
            EntryType::Regular | EntryType::Continuous => listing.add_packed(path, &name, place, room)?,
            EntryType::Directory | EntryType::XGlobalHeader
                if place.bytes < HEADER_BYTES && (count as u64) < limits::ITEMS => {}
            EntryType::Link | EntryType::Symlink => {
                return Err(Error::unsafe_entry(path, &name, phrase!("it is a link")));
            }
            _ => return Err(Error::unsafe_entry(path, &name, phrase!("it is no ordinary file"))),
        }
    }
    Ok((listing, end))
}
