//! Removals that the destination has agreed to. An item's journal stays until the account has been
//! seen without it, since a server may answer first and then lose its queue.

use rehome_model::{ItemId, Note};

use crate::sql::Json;
use crate::{Result, Vault};

impl Vault {
    /// Records that the destination has agreed to remove all of an item, with notes on any shortfall.
    pub fn record_agreed_removal(&self, item: ItemId, notes: &[Note]) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO removals (item, notes) VALUES (?, ?)";
        self.unhurried_transaction(|transaction| Ok(transaction.execute(sql, (item.0, Json(notes))).map(drop)?))
    }

    /// The notes of an item's agreed removal, if it has one.
    pub fn agreed_removal(&self, item: ItemId) -> Result<Option<Vec<Note>>> {
        let sql = "SELECT notes FROM removals WHERE item = ?";
        Ok(self.rows(sql, [item.0], |row| Ok(row.get::<_, Json<_>>(0)?.0))?.pop())
    }

    /// Has an item's removal asked for again.
    pub fn forget_agreed_removal(&self, item: ItemId) -> Result<()> {
        self.execute("DELETE FROM removals WHERE item = ?", [item.0]).map(drop)
    }

    /// How many items have an agreed removal.
    pub fn count_agreed_removals(&self) -> Result<u64> {
        Ok(self.connection().query_row("SELECT count(*) FROM removals", [], |row| row.get(0))?)
    }
}
