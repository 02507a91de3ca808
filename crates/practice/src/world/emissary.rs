//! What only Emissary stores, and how a post is made to fit it.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Draft, Id, Visibility, World};

/// Why visitors cannot read a post on Emissary. Its visibility is then
/// [`Visibility::Direct`], the only one that is never published either.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Withheld {
    Draft,
    /// Its `UnPublishDate` has passed.
    Unpublished,
    Circle,
}

/// Any record but a post or the user, as the export serves it.
#[derive(Clone, Serialize, Deserialize)]
pub struct ExportRecord {
    pub collection: String,
    pub body: Value,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ImportState {
    #[default]
    Authorizing,
    AuthorizationError,
    Authorized,
    Importing,
    ImportError,
    Reviewing,
    /// The old server's Move has arrived.
    Done,
}

impl ImportState {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Authorizing => "AUTHORIZING",
            Self::AuthorizationError => "AUTHORIZATION-ERROR",
            Self::Authorized => "AUTHORIZED",
            Self::Importing => "IMPORTING",
            Self::ImportError => "IMPORT-ERROR",
            Self::Reviewing => "REVIEWING",
            Self::Done => "DONE",
        }
    }
}

/// The owner's import of an account from another server.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Import {
    /// Also OAuth's `state`.
    pub id: Id,
    pub state: ImportState,
    /// The old actor's id.
    pub source: String,
    pub approval_url: String,
    pub token_url: String,
    pub verifier: Id,
    pub token: Option<String>,
    pub errors: Vec<String>,
}

/// Where an imported record came from, stored under its new id.
#[derive(Clone, Serialize, Deserialize)]
pub struct Imported {
    pub remote_id: String,
    /// Only posts have one.
    pub remote_url: Option<String>,
    /// Whether a test has damaged it.
    pub spoiled: bool,
}

impl Draft {
    /// Emissary has no warnings, polls or languages, and a post is for everyone or for a circle.
    pub(super) fn fit_to_emissary(self) -> Self {
        let warning = (!self.warning.is_empty()).then(|| format!("CW: {}", self.warning));
        let results =
            self.poll.iter().flat_map(|poll| &poll.options).map(|(choice, votes)| format!("{choice}: {votes}"));
        let lines: Vec<String> = warning.into_iter().chain([self.text]).chain(results).collect();
        let withheld = self.withheld.or((!self.visibility.is_open()).then_some(Withheld::Circle));
        Self {
            text: lines.join("\n"),
            warning: String::new(),
            visibility: Visibility::given(withheld),
            withheld,
            language: Some(String::new()),
            sensitive: false,
            poll: None,
            ..self
        }
    }
}

impl Visibility {
    pub(crate) fn given(withheld: Option<Withheld>) -> Self {
        if withheld.is_some() { Self::Direct } else { Self::Public }
    }
}

impl World {
    /// Oldest first.
    pub fn records_in<'a>(&'a self, collection: &'a str) -> impl DoubleEndedIterator<Item = (&'a Id, &'a Value)> {
        let wanted = self.export_records.iter().filter(move |(_, record)| record.collection == collection);
        wanted.map(|(id, record)| (id, &record.body))
    }
}
