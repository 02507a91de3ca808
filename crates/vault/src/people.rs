//! Follows and followers, and who they are at the destination.

use rehome_model::{Item, ItemId, Kind, Note, NoteCode, RemoteId, SourceId};

use crate::catalogue::SELECT_ITEMS;
use crate::journal::set_new_url;
use crate::sql::Json;
use crate::store::add_item;
use crate::{Result, StoredItem, Vault};

impl Vault {
    /// All items of one kind, as they were read. For lists of people and the like, not for posts.
    pub fn items_of(&self, kind: Kind) -> Result<Vec<StoredItem>> {
        self.rows(&format!("{SELECT_ITEMS} WHERE kind = ? ORDER BY id"), [kind.as_str()], StoredItem::from_row)
    }

    /// Records the old account's followers as they are now. Those who have left stay in the
    /// catalogue, marked as gone.
    pub fn replace_followers(&self, followers: &[Item]) -> Result<()> {
        self.transaction(|transaction| {
            transaction.execute("UPDATE items SET presence = 'gone' WHERE kind = 'follower'", [])?;
            followers.iter().try_for_each(|item| add_item(transaction, item))?;
            let keep = "UPDATE items SET outcome = 'kept', notes = ? WHERE kind = 'follower' AND outcome = 'pending'";
            transaction.execute(keep, [Json([Note::from(NoteCode::Followers)])])?;
            Ok(())
        })
    }

    /// Records the destination's id for what an item stands for, such as an account, and for a follow its page.
    pub fn set_counterpart(&self, item: ItemId, account: &RemoteId, page: Option<&str>) -> Result<()> {
        self.transaction(|transaction| {
            transaction
                .execute("INSERT OR REPLACE INTO counterparts (item, id) VALUES (?, ?)", (item.0, account.as_str()))?;
            set_new_url(transaction, item, page)
        })
    }

    /// The destination's id for what the item with this id stands for, once that is known.
    pub fn counterpart(&self, kind: Kind, id: &SourceId) -> Result<Option<RemoteId>> {
        let sql =
            "SELECT counterparts.id FROM counterparts JOIN items ON items.id = item WHERE kind = ? AND source_id = ?";
        Ok(self.rows(sql, (kind.as_str(), id.as_str()), |row| row.get::<_, String>(0).map(RemoteId::new))?.pop())
    }
}
