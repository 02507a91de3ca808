//! Recording what becomes of items.

use std::collections::HashMap;

use rehome_model::{ItemId, Note, NoteCode, Outcome};
use rusqlite::{Connection, params};

use crate::catalogue::SELECT_ITEMS;
use crate::sql::{Json, Named};
use crate::{Result, StoredItem, Vault};

/// An outcome with its reasons.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Verdict {
    outcome: Outcome,
    /// For a failure, the cause comes first.
    notes: Vec<Note>,
}

impl Verdict {
    /// Still to be copied, with the changes that are planned.
    pub fn pending(notes: Vec<Note>) -> Self {
        Self { outcome: Outcome::Pending, notes }
    }

    /// Copied: as it was if there are no notes, and otherwise changed.
    pub fn copied(notes: Vec<Note>) -> Self {
        Self { outcome: if notes.is_empty() { Outcome::Copied } else { Outcome::Changed }, notes }
    }

    /// The destination already had it.
    pub fn present() -> Self {
        Self { outcome: Outcome::Present, notes: vec![NoteCode::AlreadyThere.into()] }
    }

    /// In the vault only.
    pub fn kept(reason: impl Into<Note>) -> Self {
        Self { outcome: Outcome::Kept, notes: vec![reason.into()] }
    }

    /// Gone wrong.
    pub fn failed(cause: impl Into<Note>) -> Self {
        Self { outcome: Outcome::Failed, notes: vec![cause.into()] }
    }

    /// Removed by Cancel.
    pub fn undone() -> Self {
        Self { outcome: Outcome::Undone, notes: vec![NoteCode::Undone.into()] }
    }

    /// The same outcome, with further notes.
    pub fn and(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// The outcome.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The reasons.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Why it failed, if it did.
    pub fn cause(&self) -> Option<NoteCode> {
        self.notes.first().map(|note| note.code).filter(|_| self.outcome == Outcome::Failed)
    }
}

/// A choice among the failed items. With neither field set, all of them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Failures {
    /// Only those with this cause.
    pub cause: Option<NoteCode>,
    /// Only this one.
    pub item: Option<ItemId>,
}

impl Failures {
    /// All those with one cause.
    pub fn caused_by(cause: NoteCode) -> Self {
        Self { cause: Some(cause), item: None }
    }
}

const CHOSEN_FAILURES: &str = "outcome = 'failed' AND (?1 IS NULL OR cause = ?1) AND (?2 IS NULL OR id = ?2)";

/// A skipped item is changed if something of it is at the destination, and otherwise kept.
const ONCE_SKIPPED: &str =
    "iif(new_url IS NOT NULL OR (kind = 'profile' AND id IN (SELECT item FROM journal)), 'changed', 'kept')";

impl Vault {
    /// Records one item's outcome.
    pub fn settle(&self, id: ItemId, verdict: &Verdict) -> Result<()> {
        self.unhurried_transaction(|transaction| settle(transaction, id, verdict))
    }

    /// Records the outcomes of many different items, all or none.
    pub fn settle_all(&self, verdicts: &[(ItemId, Verdict)]) -> Result<()> {
        // Most share a verdict, and for each statement SQLite copies aside every page that it touches.
        let mut groups = HashMap::<&Verdict, Vec<i64>>::new();
        for (id, verdict) in verdicts {
            groups.entry(verdict).or_default().push(id.0);
        }
        self.unhurried_transaction(|transaction| {
            groups.iter().try_for_each(|(verdict, ids)| settle_each(transaction, ids, verdict))
        })
    }

    /// The highest id that any item has, or 0.
    pub fn last_id(&self) -> Result<ItemId> {
        last_id(&self.connection()).map(ItemId)
    }

    /// Among the `span` ids after `after`, the items whose fate the plan still decides: those that
    /// are pending or kept, were not skipped, and have nothing at the destination.
    pub fn undecided_items(&self, after: ItemId, span: usize) -> Result<Vec<StoredItem>> {
        let sql = format!(
            "{SELECT_ITEMS} WHERE id BETWEEN ?1 + 1 AND ?1 + ?2 AND +outcome IN ('pending', 'kept') AND NOT skipped \
             AND NOT EXISTS (SELECT 1 FROM journal WHERE journal.item = id) ORDER BY id"
        );
        self.rows(&sql, (after.0, span), StoredItem::from_row)
    }

    /// Makes failed items pending again, keeping their notes but for the cause. Returns how many.
    /// One that was skipped before, and has failed only to have its files saved, stays skipped.
    pub fn requeue(&self, which: Failures) -> Result<usize> {
        let sql = format!(
            "UPDATE items SET outcome = iif(skipped, {ONCE_SKIPPED}, 'pending'), cause = NULL, \
             notes = json_remove(notes, '$[0]') WHERE {CHOSEN_FAILURES}"
        );
        self.execute(&sql, (which.cause.map(NoteCode::as_str), which.item.map(|id| id.0)))
    }

    /// Makes pending again whatever Cancel has removed.
    pub fn requeue_undone(&self) -> Result<()> {
        self.execute("UPDATE items SET outcome = 'pending', notes = '[]' WHERE outcome = 'undone'", []).map(drop)
    }

    /// Makes pending again whatever was taken to be at the destination already.
    pub fn requeue_present(&self) -> Result<()> {
        self.execute("UPDATE items SET outcome = 'pending', notes = '[]' WHERE outcome = 'present'", []).map(drop)
    }

    /// The failed items of a choice, each with its cause.
    pub fn failed_items(&self, which: Failures) -> Result<Vec<(ItemId, NoteCode)>> {
        let sql = format!("SELECT id, cause FROM items WHERE {CHOSEN_FAILURES}");
        self.rows(&sql, (which.cause.map(NoteCode::as_str), which.item.map(|id| id.0)), |row| {
            Ok((ItemId(row.get(0)?), row.get::<_, Named<_>>(1)?.0))
        })
    }

    /// The copies that have one of these notes, other than those that the person has accepted as they are.
    pub fn changed_items_noting(&self, codes: &[NoteCode]) -> Result<Vec<ItemId>> {
        let sql = "SELECT id FROM items WHERE outcome = 'changed' AND NOT skipped AND EXISTS \
                   (SELECT 1 FROM json_each(notes) WHERE value ->> 'code' IN (SELECT value FROM json_each(?)))";
        self.rows(sql, [Json(codes)], |row| row.get(0).map(ItemId))
    }

    /// Gives up on the files that failed items are still waiting for.
    pub fn give_up_media(&self, which: Failures) -> Result<()> {
        let change = "state = iif(state = 'wanted', 'gone', state), written_off = state = 'wanted', replacement = NULL";
        self.update_media_of(which, change, "state = 'wanted' OR replacement IS NOT NULL")
    }

    /// Gives up on sending the files of failed items that the destination has refused.
    pub fn give_up_uploads(&self, which: Failures) -> Result<()> {
        self.update_media_of(which, "written_off = 1", "upload = 'refused'")
    }

    fn update_media_of(&self, which: Failures, change: &str, condition: &str) -> Result<()> {
        let sql = format!(
            "UPDATE media SET {change} WHERE ({condition}) AND item IN (SELECT id FROM items WHERE {CHOSEN_FAILURES})"
        );
        self.execute(&sql, (which.cause.map(NoteCode::as_str), which.item.map(|id| id.0))).map(drop)
    }

    /// Accepts failures. Their notes still say what went wrong. Returns how many.
    pub fn skip(&self, which: Failures) -> Result<usize> {
        let sql = format!(
            "UPDATE items SET cause = NULL, skipped = 1, notes = json_insert(notes, '$[#]', json(?3)), \
             outcome = {ONCE_SKIPPED} WHERE {CHOSEN_FAILURES}"
        );
        let note = Json(Note::from(NoteCode::Skipped));
        self.execute(&sql, (which.cause.map(NoteCode::as_str), which.item.map(|id| id.0), note))
    }

    /// After a Cancel: keeps whatever was waiting or had failed, and has nothing left to undo.
    pub fn keep_unfinished(&self) -> Result<()> {
        let sql = "UPDATE items SET outcome = 'kept', cause = NULL, \
                   notes = json_insert(iif(outcome = 'failed', notes, '[]'), '$[#]', json(?)) \
                   WHERE outcome IN ('pending', 'failed') AND NOT EXISTS (SELECT 1 FROM journal WHERE item = id)";
        self.execute(sql, [Json(Note::from(NoteCode::Cancelled))]).map(drop)
    }
}

pub(crate) fn last_id(connection: &Connection) -> Result<i64> {
    Ok(connection.prepare_cached("SELECT coalesce(max(id), 0) FROM items")?.query_row([], |row| row.get(0))?)
}

pub(crate) fn settle(connection: &Connection, id: ItemId, verdict: &Verdict) -> Result<()> {
    settle_each(connection, &[id.0], verdict)
}

fn settle_each(connection: &Connection, ids: &[i64], verdict: &Verdict) -> Result<()> {
    let sql = "UPDATE items SET outcome = ?, cause = ?, notes = ? WHERE id IN (SELECT value FROM json_each(?))";
    let cause = verdict.cause().map(NoteCode::as_str);
    connection.prepare_cached(sql)?.execute(params![
        verdict.outcome.as_str(),
        cause,
        Json(&verdict.notes),
        Json(ids)
    ])?;
    Ok(())
}
