//! Containers that remember what changed, so that only changes are saved.
//!
//! Reading goes through `Deref`. There is no `DerefMut`: every way to mutate
//! marks the row, so no change can miss the journal.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Deref;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Id;

/// A container as the journal sees it. A null value stands for a removed row.
pub trait Journaled {
    fn take_changes(&mut self) -> serde_json::Result<Vec<(Id, Value)>>;
    fn forget_changes(&mut self);
    fn restore(&mut self, id: Id, value: Value) -> serde_json::Result<()>;
}

pub struct Table<T> {
    rows: BTreeMap<Id, T>,
    changed: BTreeSet<Id>,
}

impl<T> Table<T> {
    pub fn insert(&mut self, id: Id, row: T) {
        self.changed.insert(id.clone());
        self.rows.insert(id, row);
    }

    /// Appends to a table that is used as a log, and never has rows removed.
    pub fn push(&mut self, row: T) {
        self.insert(self.rows.len().to_string().into(), row);
    }

    pub fn edit(&mut self, id: &Id) -> Option<&mut T> {
        let row = self.rows.get_mut(id)?;
        self.changed.insert(id.clone());
        Some(row)
    }

    pub fn remove(&mut self, id: &Id) -> Option<T> {
        let row = self.rows.remove(id)?;
        self.changed.insert(id.clone());
        Some(row)
    }

    pub fn remove_where(&mut self, unwanted: impl Fn(&T) -> bool) {
        for id in self.ids_where(unwanted) {
            self.remove(&id);
        }
    }

    pub fn clear(&mut self) {
        self.remove_where(|_| true);
    }

    pub fn ids_where(&self, wanted: impl Fn(&T) -> bool) -> Vec<Id> {
        let matching = self.rows.iter().filter(|(_, row)| wanted(row));
        matching.map(|(id, _)| id.clone()).collect()
    }
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { rows: BTreeMap::new(), changed: BTreeSet::new() }
    }
}

impl<T> Deref for Table<T> {
    type Target = BTreeMap<Id, T>;

    fn deref(&self) -> &Self::Target {
        &self.rows
    }
}

impl<T: Serialize + DeserializeOwned> Journaled for Table<T> {
    fn take_changes(&mut self) -> serde_json::Result<Vec<(Id, Value)>> {
        std::mem::take(&mut self.changed)
            .into_iter()
            .map(|id| serde_json::to_value(self.rows.get(&id)).map(|value| (id, value)))
            .collect()
    }

    fn forget_changes(&mut self) {
        self.changed.clear();
    }

    fn restore(&mut self, id: Id, value: Value) -> serde_json::Result<()> {
        match serde_json::from_value(value)? {
            Some(row) => self.rows.insert(id, row),
            None => self.rows.remove(&id),
        };
        Ok(())
    }
}

/// A table of exactly one row.
#[derive(Default)]
pub struct Single<T> {
    row: T,
    changed: bool,
}

impl<T> Single<T> {
    pub fn edit(&mut self) -> &mut T {
        self.changed = true;
        &mut self.row
    }
}

impl<T> Deref for Single<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.row
    }
}

impl<T: Serialize + DeserializeOwned> Journaled for Single<T> {
    fn take_changes(&mut self) -> serde_json::Result<Vec<(Id, Value)>> {
        if !std::mem::take(&mut self.changed) {
            return Ok(Vec::new());
        }
        Ok(vec![(Id::default(), serde_json::to_value(&self.row)?)])
    }

    fn forget_changes(&mut self) {
        self.changed = false;
    }

    fn restore(&mut self, _: Id, value: Value) -> serde_json::Result<()> {
        self.row = serde_json::from_value(value)?;
        Ok(())
    }
}
