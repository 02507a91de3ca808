//! Schema migrations. SQLite's `user_version` counts those applied, and is the vault's format.
//!
//! A released migration is never edited. A change to the tables, or to the JSON stored in them,
//! is a new file at the end of the list.

use rusqlite::{Connection, TransactionBehavior};

use crate::{Error, Result, search};

const MIGRATIONS: &[&str] = &[
    include_str!("../schema/0001-first.sql"),
    include_str!("../schema/0002-events.sql"),
    include_str!("../schema/0003-files.sql"),
    include_str!("../schema/0004-checks.sql"),
];

/// The format that this release writes.
pub const FORMAT_VERSION: usize = MIGRATIONS.len();

pub(crate) fn migrate(connection: &mut Connection) -> Result<()> {
    while version(connection)? < FORMAT_VERSION {
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        // Another process may have migrated while this one waited for the write lock.
        let applied = version(&transaction)?;
        if let Some(migration) = MIGRATIONS.get(applied) {
            transaction.execute_batch(migration)?;
            transaction.pragma_update(None, "user_version", applied + 1)?;
            if applied + 1 == FORMAT_VERSION {
                search::catch_up(&transaction)?;
            }
        }
        transaction.commit()?;
    }
    Ok(())
}

fn version(connection: &Connection) -> Result<usize> {
    let version = connection.query_row("PRAGMA user_version", [], |row| row.get(0))?;
    if version > FORMAT_VERSION { Err(Error::TooNew(version)) } else { Ok(version) }
}
