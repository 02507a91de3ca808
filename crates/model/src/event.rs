//! Events: what a source says happened, where it does not say how things stand.

use jiff::Timestamp;

use crate::{Item, Kind, SourceId};

/// One entry of an account's history. Events may come in any order, and never override an item
/// that the source has given as it stands.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    /// The id by which another event may undo it.
    pub activity: Option<String>,
    /// When it happened, where the source says.
    pub at: Option<Timestamp>,
    /// Whether it is an edit, and so comes after the first version whatever the dates say.
    pub revises: bool,
    /// What it did.
    pub effect: Effect,
}

/// What an event did.
#[derive(Debug, Clone, PartialEq)]
pub enum Effect {
    /// Made or replaced an item.
    Sets(Box<Item>),
    /// Took back a follow, block, mute, boost or favourite, which a later event may set again.
    Clears(Kind, SourceId),
    /// Deleted a post or other object for good.
    Deletes(SourceId),
    /// Took back the event with this activity id.
    Undoes(String),
}

impl Event {
    /// The kind of item that it concerns, where it says.
    pub fn kind(&self) -> Option<Kind> {
        match &self.effect {
            Effect::Sets(item) => Some(item.record.kind()),
            Effect::Clears(kind, _) => Some(*kind),
            Effect::Deletes(_) | Effect::Undoes(_) => None,
        }
    }

    /// A second account of an item, which counts only where the first has a gap.
    pub fn second_opinion(item: Item) -> Self {
        Self { activity: None, at: None, revises: false, effect: Effect::Sets(Box::new(item)) }
    }
}
