//! The folder that an export fills.
//!
//! Files are drafted out of sight, and moved into place once all are written, so a full disk
//! leaves an earlier export as it was. A record of what was written lets the next export remove
//! what it no longer holds, such as a post that has since been left out, and touch nothing else.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::HeldFile;
use crate::{Error, Result};

const RECORD: &str = ".rehome-export.json";
const DRAFTS: &str = ".rehome-drafts";
const FORMAT: u64 = 1;

/// What Windows leaves in a folder, and hides by other means than a dot.
const HIDDEN_ON_WINDOWS: [&str; 2] = ["desktop.ini", "Thumbs.db"];

/// An export that is being written. Dropped before [`Folder::finish`], it leaves nothing.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    /// Whether the folder itself was made for this export.
    is_new: bool,
    earlier: BTreeSet<String>,
    record: Record,
}

#[derive(Debug, Serialize, Deserialize)]
struct Record {
    format: u64,
    subject: String,
    files: BTreeSet<String>,
}

impl Folder {
    /// Takes a folder that is new, empty but for hidden files, or holds an export with the same
    /// `subject`. So a site is never mixed with an archive, and no move's export replaces another's.
    pub fn claim(path: &Path, subject: &str) -> Result<Self> {
        let is_new = !path.exists();
        fs::create_dir_all(path).map_err(failure_at(path))?;
        let earlier = fs::read(path.join(RECORD)).ok().and_then(|json| serde_json::from_slice::<Record>(&json).ok());
        let earlier = match earlier {
            Some(earlier) if earlier.format == FORMAT && earlier.subject == subject => earlier.files,
            _ if fs::read_dir(path).map_err(failure_at(path))?.flatten().any(is_visible) => {
                return Err(Error::FolderInUse(path.to_owned()));
            }
            _ => BTreeSet::new(),
        };
        let record = Record { format: FORMAT, subject: subject.to_owned(), files: BTreeSet::new() };
        let folder = Self { path: path.to_owned(), is_new, earlier, record };
        folder.discard_drafts();
        Ok(folder)
    }

    /// Lets only its owner read it. On Windows the person's profile folder already gives that.
    pub fn make_private(&self) {
        // A memory stick may have no permissions to set.
        #[cfg(unix)]
        let _ = fs::set_permissions(&self.path, std::os::unix::fs::PermissionsExt::from_mode(0o700));
    }

    /// Writes a whole file. `name` is a relative path with `/` between its parts.
    pub fn write(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        let mut draft = self.create(name)?;
        draft.write(content)?;
        draft.close()
    }

    /// Starts a file that is written piece by piece.
    pub fn create(&mut self, name: &str) -> Result<Draft> {
        let path = self.path.join(name);
        let is_free = path.symlink_metadata().map_or(true, |found| !found.is_dir() && self.earlier.contains(name));
        if !is_free || !self.is_inside(name) {
            return Err(Error::NotOurs(path));
        }
        let draft = self.path.join(DRAFTS).join(name);
        let file = with_parent(&draft).and_then(File::create).map_err(failure_at(&path))?;
        self.record.files.insert(name.to_owned());
        Ok(Draft { path, file: BufWriter::new(file) })
    }

    /// Copies a file in, once for each name. `false` if it has gone, or is not what was saved.
    pub fn copy(&mut self, name: &str, file: &HeldFile) -> Result<bool> {
        if self.record.files.contains(name) {
            return Ok(true);
        }
        if !file.is_intact() {
            return Ok(false);
        }
        // Not `fs::copy`, which would carry over the vault's permissions, and shut a web server out.
        self.write_with(name, |to| io::copy(&mut File::open(&file.path)?, to).map(drop)).map(|()| true)
    }

    /// Writes a file that is too large to hold in memory.
    pub(super) fn write_with(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<()> {
        let mut draft = self.create(name)?;
        fill(&mut draft.file).map_err(failure_at(&draft.path))?;
        draft.close()
    }

    /// Moves everything into place, and removes what only the earlier export held.
    pub fn finish(mut self) -> Result<()> {
        let written = self.record.files.clone();
        // Recorded first, so that after a stop half way the next export knows both sets as its own.
        self.record.files.extend(self.earlier.iter().cloned());
        self.save_record()?;
        for name in self.earlier.difference(&written).filter(|name| self.is_inside(name)) {
            self.remove(name)?;
        }
        for name in &written {
            let path = self.path.join(name);
            with_parent(&path)
                .and_then(|to| fs::rename(self.path.join(DRAFTS).join(name), to))
                .map_err(failure_at(&path))?;
        }
        self.record.files = written;
        self.is_new = false;
        self.save_record()
    }

    /// A folder that is left empty goes too: its name may be a hashtag from a post that is left out.
    fn remove(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        match fs::remove_file(&path) {
            // The person has put a folder in its place.
            Err(_) if path.is_dir() => return Ok(()),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(failure_at(&path)(error)),
            _ => {}
        }
        let _ = path.ancestors().skip(1).take_while(|folder| *folder != self.path).try_for_each(fs::remove_dir);
        Ok(())
    }

    /// Whether the way to `name` stays in this folder: a link on it could lead anywhere. Hidden
    /// files, such as those of a repository that publishes the folder, are never an export's.
    fn is_inside(&self, name: &str) -> bool {
        let is_plain = |part: Component| matches!(part, Component::Normal(_));
        let is_clear = |folder: &Path| self.path.join(folder).symlink_metadata().map_or(true, |found| found.is_dir());
        let path = Path::new(name);
        !name.is_empty()
            && !name.starts_with('.')
            && path.components().all(is_plain)
            && path.ancestors().skip(1).filter(|folder| *folder != Path::new("")).all(is_clear)
    }

    fn save_record(&self) -> Result<()> {
        let (draft, path) = (self.path.join(DRAFTS).join(RECORD), self.path.join(RECORD));
        let json = serde_json::to_vec(&self.record).map_err(io::Error::from);
        json.and_then(|json| fs::write(with_parent(&draft)?, json))
            .and_then(|()| fs::rename(&draft, &path))
            .map_err(failure_at(&path))
    }

    fn discard_drafts(&self) {
        let _ = fs::remove_dir_all(self.path.join(DRAFTS));
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.discard_drafts();
        if self.is_new {
            let _ = fs::remove_dir(&self.path);
        }
    }
}

/// A file of an export, not yet in its place.
#[derive(Debug)]
pub struct Draft {
    path: PathBuf,
    file: BufWriter<File>,
}

impl Draft {
    /// Adds to its end.
    pub fn write(&mut self, content: impl AsRef<[u8]>) -> Result<()> {
        self.file.write_all(content.as_ref()).map_err(failure_at(&self.path))
    }

    /// Ends it.
    pub fn close(mut self) -> Result<()> {
        self.file.flush().map_err(failure_at(&self.path))
    }
}

fn is_visible(entry: fs::DirEntry) -> bool {
    let name = entry.file_name();
    !name.to_string_lossy().starts_with('.') && !HIDDEN_ON_WINDOWS.iter().any(|hidden| name == *hidden)
}

fn with_parent(path: &Path) -> io::Result<&Path> {
    path.parent().map(fs::create_dir_all).transpose().map(|_| path)
}

pub(crate) fn failure_at(path: &Path) -> impl FnOnce(io::Error) -> Error {
    |source| Error::Export { path: path.to_owned(), source }
}
