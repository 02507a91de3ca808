//! Writes an export into a folder that may hold someone's web site or server configuration.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::export::failure_at;
use crate::{Error, Result};

/// One file of an export.
pub(super) struct Export {
    pub name: &'static str,
    /// How the file begins, by which an earlier export is known.
    pub mark: &'static str,
    pub text: String,
}

/// Checks and drafts every file before moving any into place, so that a refusal or a full disk
/// leaves the folder as it was.
pub(super) fn write(dir: &Path, exports: &[Export]) -> Result<Vec<PathBuf>> {
    fs::create_dir_all(dir).map_err(failure_at(dir))?;
    let mut drafts = Vec::new();
    for export in exports {
        let path = dir.join(export.name);
        if !may_write(&path, export.mark).map_err(failure_at(&path))? {
            return Err(Error::NotOurs(path));
        }
        drafts.push((draft(dir, &export.text).map_err(failure_at(&path))?, path));
    }
    drafts
        .into_iter()
        .map(|(draft, path)| {
            draft.persist(&path).map_err(io::Error::from).map_err(failure_at(&path))?;
            Ok(path)
        })
        .collect()
}

/// Whether `path` is free, or an ordinary file that begins with `mark`. Rehome makes no links.
fn may_write(path: &Path, mark: &str) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(true),
        Err(error) => Err(error),
        Ok(found) if !found.is_file() => Ok(false),
        Ok(_) => {
            let mut start = Vec::new();
            File::open(path)?.take(mark.len() as u64).read_to_end(&mut start)?;
            Ok(start == mark.as_bytes())
        }
    }
}

fn draft(dir: &Path, text: &str) -> io::Result<NamedTempFile> {
    // A temporary file is private by default, and a web server could not read it.
    let mut draft = tempfile::Builder::new().prefix(".rehome-").make_in(dir, |path| File::create_new(path))?;
    draft.write_all(text.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
