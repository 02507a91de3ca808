//! Everything that one server knows, apart from how it is spoken over HTTP.
//!
//! A world has one owner, who can sign in, and a fixed cast of other people.
//! Nothing here touches the network: "fetching" one of them only marks them
//! as known, and "notifying" someone only writes a record.

mod acquaintances;
mod addresses;
mod departure;
mod emissary;
mod files;
mod following;
mod grants;
mod id;
mod journal;
mod posting;
mod rows;
mod table;

use std::collections::BTreeMap;

use jiff::Timestamp;

pub use self::departure::Departure;
pub use self::emissary::{ExportRecord, Import, ImportState, Imported, Withheld};
pub use self::files::{Files, StoredFile};
pub use self::following::FollowOptions;
use self::following::FollowsToday;
use self::grants::Token;
pub use self::grants::{App, Approval, Grant};
pub use self::id::Id;
pub use self::journal::Journal;
pub use self::posting::Draft;
pub use self::rows::*;
use self::table::{Journaled, Single, Table};
use crate::federation::{Key, MoveRecord, PublishedKey};
use crate::records::{Contact, MigrationStart, Write};
use crate::site::Site;

pub struct World {
    pub site: Site,
    pub files: Files,
    pub owner: Single<Owner>,
    pub people: Table<Person>,
    pub posts: Table<Post>,
    pub media: Table<Media>,
    /// The text of posts that were scheduled for later. They are never published.
    pub scheduled: Table<String>,
    pub lists: Table<List>,
    pub filters: Table<Filter>,
    pub domain_blocks: Table<String>,
    pub featured_tags: Table<String>,
    pub followed_tags: Table<String>,
    pub apps: Table<App>,
    pub approvals: Table<Approval>,
    tokens: Table<Token>,
    /// Counts down to the expiry of every token, when a test has asked for that.
    requests_until_expiry: Option<usize>,
    pub grants: Table<Grant>,
    pub migrations_started: Table<MigrationStart>,
    pub episodes: Table<Episode>,
    pub hosted_files: Table<HostedFile>,
    pub export_records: Table<ExportRecord>,
    pub import: Single<Option<Import>>,
    pub imported: Table<Imported>,
    /// The post that each idempotency key made.
    pub idempotency: Table<Id>,
    follows_today: Single<FollowsToday>,
    /// `None` until something has to be signed, or an actor is read.
    key: Single<Option<Key>>,
    /// Other servers' keys, under their ids.
    pub known_keys: Table<PublishedKey>,
    pub departure: Single<Option<Departure>>,
    /// The actors who have yet to be sent the Move.
    pub move_queue: Table<String>,
    /// The ActivityPub id of each post that was erased, under the id that it had here.
    pub stubs: Table<String>,
    pub moves_received: Table<MoveRecord>,
    pub writes: Table<Write>,
    pub notifications: Table<Contact>,
    pub deliveries: Table<Contact>,
    pub told_of_blocks: Table<Contact>,
}

impl World {
    pub fn new(site: Site, files: Files) -> Self {
        Self {
            site,
            files,
            owner: Single::default(),
            people: Table::default(),
            posts: Table::default(),
            media: Table::default(),
            scheduled: Table::default(),
            lists: Table::default(),
            filters: Table::default(),
            domain_blocks: Table::default(),
            featured_tags: Table::default(),
            followed_tags: Table::default(),
            apps: Table::default(),
            approvals: Table::default(),
            tokens: Table::default(),
            requests_until_expiry: None,
            grants: Table::default(),
            migrations_started: Table::default(),
            episodes: Table::default(),
            hosted_files: Table::default(),
            export_records: Table::default(),
            import: Single::default(),
            imported: Table::default(),
            idempotency: Table::default(),
            follows_today: Single::default(),
            key: Single::default(),
            known_keys: Table::default(),
            departure: Single::default(),
            move_queue: Table::default(),
            stubs: Table::default(),
            moves_received: Table::default(),
            writes: Table::default(),
            notifications: Table::default(),
            deliveries: Table::default(),
            told_of_blocks: Table::default(),
        }
    }

    /// Every table that is saved, under its name in the journal.
    fn tables(&mut self) -> [(&'static str, &mut dyn Journaled); 32] {
        [
            ("owner", &mut self.owner),
            ("people", &mut self.people),
            ("posts", &mut self.posts),
            ("media", &mut self.media),
            ("scheduled", &mut self.scheduled),
            ("lists", &mut self.lists),
            ("filters", &mut self.filters),
            ("domain_blocks", &mut self.domain_blocks),
            ("featured_tags", &mut self.featured_tags),
            ("followed_tags", &mut self.followed_tags),
            ("apps", &mut self.apps),
            ("approvals", &mut self.approvals),
            ("access_tokens", &mut self.tokens),
            ("grants", &mut self.grants),
            ("migrations_started", &mut self.migrations_started),
            ("episodes", &mut self.episodes),
            ("hosted_files", &mut self.hosted_files),
            ("export_records", &mut self.export_records),
            ("import", &mut self.import),
            ("imported", &mut self.imported),
            ("idempotency", &mut self.idempotency),
            ("follows_today", &mut self.follows_today),
            ("key", &mut self.key),
            ("known_keys", &mut self.known_keys),
            ("departure", &mut self.departure),
            ("move_queue", &mut self.move_queue),
            ("stubs", &mut self.stubs),
            ("moves_received", &mut self.moves_received),
            ("writes", &mut self.writes),
            ("notifications", &mut self.notifications),
            ("deliveries", &mut self.deliveries),
            ("told_of_blocks", &mut self.told_of_blocks),
        ]
    }

    /// Stands in for saving when there is no journal.
    pub fn forget_changes(&mut self) {
        for (_, table) in self.tables() {
            table.forget_changes();
        }
    }

    pub fn is_seeded(&self) -> bool {
        self.owner.id != Id::default()
    }

    pub fn new_id(&self) -> Id {
        Id::at(self.site.dialect, Timestamp::now())
    }

    /// The posts that carry a mark, such as a pin, by the mark's cursor.
    pub fn marked_posts(&self, mark: fn(&Post) -> &Option<Id>) -> BTreeMap<Id, &Post> {
        self.posts.values().filter_map(|post| Some((mark(post).clone()?, post))).collect()
    }

    pub fn blocks_domain_of(&self, person: &Person) -> bool {
        self.domain_blocks.values().any(|domain| person.domain.as_ref() == Some(domain))
    }

    /// Stores a file, and returns a row for the caller to complete and insert.
    pub fn new_media(&mut self, file: StoredFile, bytes: bytes::Bytes) -> std::io::Result<Media> {
        self.files.put(&file, bytes)?;
        Ok(Media { id: self.new_id(), file, description: None, focus: None, attached: false, processing: false })
    }
}
