//! What an actor document advertises, in the spellings of July 2025 and February 2026.

use rehome_model::activity_streams::{Actor, link};
use serde_json::Value;

/// The collections that the draft and ActivityPub define.
pub(super) const STANDARD: [&str; 7] = ["content", "outbox", "following", "followers", "blocked", "liked", "featured"];

/// An actor document.
#[derive(Debug)]
pub(crate) struct Offer {
    pub actor: Actor,
    pub document: Value,
}

impl Offer {
    pub fn read(document: Value) -> Option<Self> {
        Some(Self { actor: Actor::read(&document)?, document })
    }

    /// Whether a document names anything to migrate. Many servers do so only for a working token.
    pub fn is_made_in(document: &Value) -> bool {
        let migration = &document["migration"];
        let names_collections = migration.as_object().is_some_and(|it| it.keys().any(|key| is_collection_key(key)));
        names_collections || migration_outbox(document).is_some() || is_collection(&document["content"])
    }

    /// A collection by its key: its address, or the collection itself.
    pub fn collection(&self, key: &str) -> Option<&Value> {
        let in_migration = Some(&self.document["migration"][key]).filter(|it| is_collection(it));
        let as_in_2025 = || migration_outbox(&self.document).filter(|_| key == "outbox");
        let on_actor = || Some(&self.document[key]).filter(|it| is_collection(it) && STANDARD.contains(&key));
        in_migration.or_else(as_in_2025).or_else(on_actor)
    }

    /// The keys of the collections that are the server's own.
    pub fn own_keys(&self) -> impl Iterator<Item = &str> {
        let entries = self.document["migration"].as_object().into_iter().flatten();
        let is_own = |key: &str| is_collection_key(key) && !STANDARD.contains(&key);
        entries.filter(move |(key, value)| is_own(key) && is_collection(value)).map(|(key, _)| key.as_str())
    }

    /// `startMigration`, with its key as this server spells it.
    pub fn start(&self) -> Option<(&'static str, &str)> {
        ["startMigration", "beginMigration"].into_iter().find_map(|key| Some((key, self.endpoint(key)?)))
    }

    /// The proposals do not agree on where their addresses go.
    pub fn endpoint(&self, key: &str) -> Option<&str> {
        [&self.document["endpoints"], &self.document["migration"], &self.document]
            .into_iter()
            .find_map(|it| link(&it[key]))
    }
}

/// Whether `migration` is FEP-1580's map from old ids to new, which holds no content.
pub(super) fn uses_fep_1580(document: &Value) -> bool {
    !document["moves"].is_null() || document["@context"].to_string().contains("fep/1580")
}

/// July 2025's `migration`, which is the outbox itself.
pub(super) fn migration_outbox(document: &Value) -> Option<&Value> {
    let migration = &document["migration"];
    let is_link =
        migration.is_string() || migration.is_array() || (link(migration).is_some() && migration["outbox"].is_null());
    Some(migration).filter(|_| is_link && !uses_fep_1580(document))
}

fn is_collection_key(key: &str) -> bool {
    const OF_ANY_OBJECT: [&str; 9] =
        ["id", "type", "href", "first", "last", "items", "orderedItems", "moves", "attributedTo"];
    !key.starts_with('@') && !key.ends_with("Migration") && !OF_ANY_OBJECT.contains(&key)
}

fn is_collection(value: &Value) -> bool {
    value.is_object() || link(value).is_some_and(|it| it.contains("://") || it.starts_with('/'))
}
