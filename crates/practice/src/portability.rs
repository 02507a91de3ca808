//! The ways in which servers that offer LOLA differ, and the ways in which they break.

/// Start from [`Portability::default`], which follows the latest draft, and override fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Portability {
    pub spelling: Spelling,
    /// Takes the address of a client document (CIMD) as a client id.
    pub client_documents: bool,
    /// Registers clients as in RFC 7591.
    pub dynamic_registration: bool,
    pub dashboard_client: Option<DashboardClient>,
    /// Serves RFC 8414 metadata. Without it, the actor names the token endpoint.
    pub metadata: bool,
    pub scope: ScopeName,
    /// `None` puts every item in the collection itself.
    pub page_size: Option<usize>,
    pub items: Items,
    /// Writes a list of one as its value, `type` as a list, the public audience
    /// in its short spellings, and collections as unordered.
    pub single_values: bool,
    /// Offers `content`. Without it, posts are only in the outbox.
    pub content: bool,
    /// Answers a stale token with 200 and only the public posts, as the Data
    /// Transfer Initiative's testbed does.
    pub expired_is_anonymous: bool,
    /// Writes posts as that testbed does: `visibility` in place of `to` and
    /// `cc`, and `actor` in place of `attributedTo`.
    pub home_made_visibility: bool,
    /// Spells `startMigration` as `beginMigration`.
    pub begin_migration: bool,
    /// Offers no LOLA at all, and uses the key `migration` for FEP-1580's map of ids.
    pub fep_1580: bool,
    pub retry_after_as_date: bool,
    pub flaws: Vec<Flaw>,
}

impl Default for Portability {
    fn default() -> Self {
        Self {
            spelling: Spelling::February2026,
            client_documents: true,
            dynamic_registration: true,
            dashboard_client: None,
            metadata: true,
            scope: ScopeName::Account,
            page_size: Some(20),
            items: Items::Inline,
            single_values: false,
            content: true,
            expired_is_anonymous: false,
            home_made_visibility: false,
            begin_migration: false,
            fep_1580: false,
            retry_after_as_date: false,

            flaws: Vec::new(),
        }
    }
}

/// The draft whose keys the actor uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    February2026,
    July2025,
}

/// A client that was made by hand on the server's own pages. It authenticates by
/// Basic auth, and may return to `/callback` on any port of `127.0.0.1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DashboardClient {
    pub id: String,
    pub secret: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeName {
    /// As the draft spells it.
    Account,
    /// As Emissary's guide spells it.
    Data,
}

impl ScopeName {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Account => "activitypub_account_portability",
            Self::Data => "activitypub_data_portability",
        }
    }
}

/// Whether collections and activities hold objects, or only their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Items {
    Inline,
    ByReference,
}

/// Unless it names another collection, a flaw shows in both `content` and the migration outbox.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The last page gives itself as `next`.
    PageLinksToItself,
    /// `blocked` answers 200 with a web page.
    HtmlInsteadOfBlocked,
    /// Offers no `blocked`, so that only the outbox tells of blocks.
    NoBlocked,
    /// Adds a post that is attributed to someone else.
    ForeignAuthor,
    /// Adds a post whose id is on another server.
    ForeignOrigin,
    /// Adds a post whose date and text are unreadable.
    BrokenRecord,
    /// `totalItems` is three more than the pages hold.
    CountTooHigh,
    FollowingIs500,
    /// Adds the id of a post that answers 404.
    DanglingReference,
}
