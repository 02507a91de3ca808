//! Counting and listing, for the plan and the report.

use rehome_model::{ItemId, Kind, NoteCode, Outcome, SourceId, Visibility, text};
use rusqlite::functions::FunctionFlags;
use rusqlite::{Connection, ToSql};

use crate::catalogue::SELECT_ITEMS;
use crate::sql::{Json, Named};
use crate::{Result, StoredItem, Vault};

/// Which items to list. Every field that is set must match.
#[derive(Debug, Clone, Default)]
#[allow(missing_docs)]
pub struct ReportFilter {
    pub kind: Option<Kind>,
    pub outcome: Option<Outcome>,
    pub cause: Option<NoteCode>,
    pub visibility: Option<Visibility>,
    /// Words that must all occur, in any letter case or character width. They may be parts of
    /// longer ones, as they must be in scripts that put no spaces between words.
    pub search: Option<String>,
}

/// The items of one kind that have one outcome.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    /// Their kind.
    pub kind: Kind,
    /// Their outcome.
    pub outcome: Outcome,
    /// How many there are.
    pub count: u64,
}

impl ReportFilter {
    fn conditions(&self) -> (String, Vec<String>) {
        let search = self.search.as_deref().map(text::folded).filter(|text| !text.trim().is_empty());
        let conditions = [
            ("rank = ?", self.kind.map(|kind| (kind as u8).to_string())),
            ("outcome = ?", self.outcome.map(|outcome| outcome.to_string())),
            ("cause = ?", self.cause.map(|cause| cause.to_string())),
            ("visibility = ?", self.visibility.map(|visibility| visibility.to_string())),
            ("has_words((SELECT search FROM records WHERE item = id), ?)", search),
        ];
        let (clauses, values): (Vec<_>, Vec<_>) =
            conditions.into_iter().filter_map(|(clause, value)| Some((clause, value?))).unzip();
        (clauses.iter().fold("WHERE true".to_owned(), |all, clause| all + " AND " + clause), values)
    }
}

pub(crate) fn add_search_function(connection: &Connection) -> Result<()> {
    Ok(connection.create_scalar_function("has_words", 2, FunctionFlags::SQLITE_DETERMINISTIC, |call| {
        let (stored, wanted) =
            (call.get_raw(0).as_str().unwrap_or_default(), call.get_raw(1).as_str().unwrap_or_default());
        let holds = |text: &str| wanted.split_whitespace().all(|word| text.contains(word));
        Ok(if stored.is_ascii() { holds(stored) } else { holds(&text::folded(stored)) })
    })?)
}

impl Vault {
    /// Every item of one kind, from the oldest, or as read where there are no dates.
    pub fn ids_of(&self, kind: Kind) -> Result<Vec<ItemId>> {
        let order = if matches!(kind, Kind::Post | Kind::Boost) { "published, id" } else { "id" };
        self.rows(&format!("SELECT id FROM items WHERE kind = ? ORDER BY {order}"), [kind.as_str()], |row| {
            row.get(0).map(ItemId)
        })
    }

    /// The posts with these audiences, from the oldest, less those that the person has, or may have, deleted.
    pub fn standing_posts(
        &self,
        audiences: &[Visibility],
        with_those_from_files: bool,
    ) -> Result<Vec<(ItemId, SourceId)>> {
        let sql = "SELECT id, source_id FROM items WHERE visibility IN (SELECT value FROM json_each(?)) \
                   AND presence != 'gone' AND (? OR NOT from_file) AND instr(notes, '\"may_be_deleted\"') = 0 ORDER BY published, id";
        self.rows(sql, (Json(audiences), with_those_from_files), |row| {
            Ok((ItemId(row.get(0)?), SourceId::new(row.get::<_, String>(1)?)))
        })
    }

    /// How many items match.
    pub fn count_items(&self, filter: &ReportFilter) -> Result<u64> {
        let (conditions, values) = filter.conditions();
        let sql = format!("SELECT count(*) FROM items {conditions}");
        Ok(self.connection().query_row(&sql, rusqlite::params_from_iter(values), |row| row.get(0))?)
    }

    /// A page of the items that match, by collection and then newest first.
    pub fn list_items(&self, filter: &ReportFilter, offset: u64, limit: u64) -> Result<Vec<StoredItem>> {
        const ORDER: &str = "ORDER BY rank, published DESC, id";
        let (conditions, values) = filter.conditions();
        // The inner query passes over the offset without reading any record.
        let sql =
            format!("{SELECT_ITEMS} WHERE id IN (SELECT id FROM items {conditions} {ORDER} LIMIT ? OFFSET ?) {ORDER}");
        let page = [limit, offset].map(|number| i64::try_from(number).unwrap_or(i64::MAX));
        let values = values.iter().map(|it| it as &dyn ToSql).chain(page.iter().map(|it| it as &dyn ToSql));
        self.rows(&sql, rusqlite::params_from_iter(values), StoredItem::from_row)
    }

    /// All items, counted by kind and outcome.
    pub fn tallies(&self) -> Result<Vec<Tally>> {
        self.rows("SELECT kind, outcome, count(*) FROM items GROUP BY outcome, kind", [], |row| {
            Ok(Tally { kind: row.get::<_, Named<_>>(0)?.0, outcome: row.get::<_, Named<_>>(1)?.0, count: row.get(2)? })
        })
    }

    /// For one kind: the size of its records, and how many pending items have changes planned.
    pub fn size_and_planned_changes(&self, kind: Kind) -> Result<(u64, u64)> {
        let sql = "SELECT coalesce(sum(bytes), 0), coalesce(sum(outcome = 'pending' AND notes != '[]'), 0) \
                   FROM items WHERE kind = ?";
        Ok(self.connection().query_row(sql, [kind.as_str()], |row| Ok((row.get(0)?, row.get(1)?)))?)
    }

    /// For one kind: each note code with the number of items that have it, most frequent first,
    /// and one such item that is pending, if any is.
    pub fn note_counts(&self, kind: Kind) -> Result<Vec<(NoteCode, u64, Option<ItemId>)>> {
        let sql = "SELECT note.value ->> 'code', count(DISTINCT items.id), min(iif(outcome = 'pending', items.id, NULL)) \
                   FROM items, json_each(notes) AS note WHERE kind = ? GROUP BY 1 ORDER BY 2 DESC, 1";
        self.rows(sql, [kind.as_str()], |row| {
            Ok((row.get::<_, Named<_>>(0)?.0, row.get(1)?, row.get::<_, Option<i64>>(2)?.map(ItemId)))
        })
    }

    /// The causes of failures, each with its number of items, most frequent first.
    pub fn failure_counts(&self) -> Result<Vec<(NoteCode, u64)>> {
        let sql = "SELECT cause, count(*) FROM items WHERE outcome = 'failed' GROUP BY 1 ORDER BY 2 DESC, 1";
        self.rows(sql, [], |row| Ok((row.get::<_, Named<_>>(0)?.0, row.get(1)?)))
    }
}
