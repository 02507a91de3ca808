//! Lists a folder.

use std::path::Path;

use walkdir::WalkDir;

use super::cannot_open;
use super::listing::{Entry, Listing};
use crate::Result;

/// Hidden files and folders are left out: they are other programs' litter.
pub(super) fn list(top: &Path) -> Result<Listing> {
    top.read_dir().map_err(cannot_open(top))?;
    let name_of =
        |path: &Path| path.strip_prefix(top).unwrap_or(path).to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let walk = WalkDir::new(top).min_depth(1).into_iter();
    let mut listing = Listing::default();
    let visible = walk.filter_entry(|found| !found.file_name().as_encoded_bytes().starts_with(b"."));
    for found in visible.filter(|found| !found.as_ref().is_ok_and(|found| found.file_type().is_dir())) {
        match found.and_then(|found| Ok((found.metadata()?, found))) {
            Ok((metadata, found))
                if metadata.is_file() && found.path().strip_prefix(top).is_ok_and(|it| it.to_str().is_some()) =>
            {
                listing.add(top, name_of(found.path()), Entry { bytes: metadata.len(), place: 0 })?;
            }
            Ok((_, found)) => listing.unread.push(name_of(found.path())),
            Err(error) => listing.unread.extend(error.path().map(name_of)),
        }
    }
    Ok(listing)
}
