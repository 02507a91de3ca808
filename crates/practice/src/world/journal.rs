//! Keeps a world on disk as a log of changed rows.
//!
//! Each line holds everything that one request changed, and is written before
//! the reply is sent. A kill can tear only the last line, which is dropped on
//! the next start, so a request is saved whole or not at all. Lines are not
//! synced: the state outlives the process, but need not outlive a power cut.

use std::fs::{File, OpenOptions};
use std::io::{Read, Write};
use std::path::Path;

use serde_json::Value;

use super::{Id, World};
use crate::error::Error;

/// A table's name, a row's id and the row.
type Change = (String, Id, Value);

pub struct Journal(File);

impl Journal {
    /// Opens the journal in `directory` and replays it into `world`.
    pub fn open(directory: &Path, world: &mut World) -> Result<Self, Error> {
        let path = directory.join("journal.jsonl");
        let mut saved = Vec::new();
        let mut file = OpenOptions::new().read(true).write(true).create(true).truncate(false).open(&path)?;
        file.read_to_end(&mut saved)?;
        let whole = saved.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        file.set_len(whole as u64)?;

        let mut tables = world.tables();
        for line in saved[..whole].split_inclusive(|&byte| byte == b'\n') {
            for (name, id, value) in serde_json::from_slice::<Vec<Change>>(line)? {
                if let Some((_, table)) = tables.iter_mut().find(|(known, _)| *known == name) {
                    table.restore(id, value)?;
                }
            }
        }
        // Windows cannot truncate through a handle that appends, hence the second one.
        Ok(Self(OpenOptions::new().append(true).open(path)?))
    }

    /// Appends whatever has changed in `world` since the last call.
    pub fn save(&mut self, world: &mut World) -> Result<(), Error> {
        let mut changes: Vec<Change> = Vec::new();
        for (name, table) in world.tables() {
            let rows = table.take_changes()?.into_iter();
            changes.extend(rows.map(|(id, value)| (name.to_owned(), id, value)));
        }
        if !changes.is_empty() {
            let mut line = serde_json::to_vec(&changes)?;
            line.push(b'\n');
            self.0.write_all(&line)?;
        }
        Ok(())
    }
}
