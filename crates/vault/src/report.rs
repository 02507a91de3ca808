//! Listing items, for the report. A page reads only its own rows.

use rehome_model::{ItemId, Kind, NoteCode, Outcome, SourceId, Visibility};

use crate::catalogue::SELECT_ITEMS;
use crate::search::{ID_MASK, places_of};
use crate::sql::Json;
use crate::{Result, StoredItem, Vault, search};

/// How many matches a search counts beyond the page. A common word may be in every post.
const COUNTED_AHEAD: u64 = 1000;

/// Which items to list. Every field that is set must match.
#[derive(Debug, Clone, Default)]
#[allow(missing_docs)]
pub struct ReportFilter {
    pub kind: Option<Kind>,
    pub outcome: Option<Outcome>,
    pub cause: Option<NoteCode>,
    pub visibility: Option<Visibility>,
    /// Words that must all occur, in any letter case or character width. From three letters on they
    /// may be the beginnings of longer ones, and any part of a text that has no spaces between its words.
    pub search: Option<String>,
}

/// Some of the items that match, by collection and then newest first.
#[derive(Debug, Clone, PartialEq)]
pub struct Page {
    /// Those that were asked for.
    pub items: Vec<StoredItem>,
    /// How many match, on all pages.
    pub total: u64,
    /// Whether a search stopped counting there, which it does only well past this page.
    pub or_more: bool,
}

impl ReportFilter {
    /// All but the search, for `items` or `item_tallies`. The values are the model's own names.
    fn conditions(&self) -> String {
        let conditions = [
            self.kind.map(|kind| format!("rank = {}", kind as u8)),
            self.outcome.map(|outcome| format!("outcome = '{outcome}'")),
            // Only a failed item has a cause, and outcomes have an index.
            self.cause.map(|cause| format!("outcome = 'failed' AND cause = '{cause}'")),
            self.visibility.map(|visibility| format!("visibility = '{visibility}'")),
        ];
        conditions.into_iter().flatten().reduce(|all, more| all + " AND " + &more).unwrap_or_else(|| "true".to_owned())
    }
}

fn clamped(number: u64) -> i64 {
    i64::try_from(number).unwrap_or(i64::MAX)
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
        if let Some(query) = self.query(filter)? {
            return Ok(self.matches(filter, &query, u64::MAX)?.len() as u64);
        }
        let sql = format!("SELECT coalesce(sum(count), 0) FROM item_tallies WHERE {}", filter.conditions());
        Ok(self.connection().query_row(&sql, [], |row| row.get(0))?)
    }

    /// The items of a [`Vault::page`].
    pub fn list_items(&self, filter: &ReportFilter, offset: u64, limit: u64) -> Result<Vec<StoredItem>> {
        Ok(self.page(filter, offset, limit)?.items)
    }

    /// A page of the items that match.
    pub fn page(&self, filter: &ReportFilter, offset: u64, limit: u64) -> Result<Page> {
        let (ids, total, or_more) = match self.query(filter)? {
            Some(query) => {
                let most = offset.saturating_add(limit).saturating_add(COUNTED_AHEAD);
                let matches = self.matches(filter, &query, most)?;
                let total = matches.len() as u64;
                let [offset, limit] = [offset, limit].map(|number| usize::try_from(number).unwrap_or(usize::MAX));
                (matches.into_iter().skip(offset).take(limit).collect(), total, total == most)
            }
            None => {
                let total = self.count_items(filter)?;
                let sql = format!(
                    "SELECT id FROM items WHERE {} ORDER BY rank, published DESC, id LIMIT ? OFFSET ?",
                    filter.conditions()
                );
                // Knowing the total saves looking for a match after the last.
                let range = [limit.min(total.saturating_sub(offset)), offset].map(clamped);
                (self.rows(&sql, range, |row| row.get::<_, i64>(0))?, total, false)
            }
        };
        let sql = format!(
            "WITH page AS (SELECT key AS line, value FROM json_each(?)) {SELECT_ITEMS} JOIN page ON value = id ORDER BY line"
        );
        Ok(Page { items: self.rows(&sql, [Json(ids)], StoredItem::from_row)?, total, or_more })
    }

    fn query(&self, filter: &ReportFilter) -> Result<Option<String>> {
        search::query(&self.connection(), filter.search.as_deref().unwrap_or_default())
    }

    /// The ids of the first items that match a search.
    fn matches(&self, filter: &ReportFilter, query: &str, most: u64) -> Result<Vec<i64>> {
        let id = format!("search.rowid & {ID_MASK}");
        let (first, last) = filter.kind.map_or((0, i64::MAX), places_of);
        let rest = match filter {
            ReportFilter { outcome: None, cause: None, visibility: None, .. } => String::new(),
            _ => format!("AND (SELECT {} FROM items WHERE id = {id})", filter.conditions()),
        };
        let sql = format!("SELECT {id} FROM search(?) WHERE rowid BETWEEN ? AND ? {rest} ORDER BY rowid LIMIT ?");
        self.rows(&sql, (query, first, last, clamped(most)), |row| row.get(0))
    }
}
