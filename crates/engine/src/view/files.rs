//! Files that the person brings, and files that they take away.

use std::collections::BTreeMap;

use rehome_model::ListKind;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::Ability;

/// What the person has said about their files.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(default)]
pub struct FileAnswers {
    /// What each list is, by [`FileRow::key`]. An answer overrides what the file seems to be.
    pub kinds: BTreeMap<String, ListKind>,
    /// The old account's handle, for files that do not say whose they are. It is not contacted.
    pub owner: Option<String>,
}

/// Files on this computer, as the Accounts screen shows them.
#[derive(Debug, Clone, Serialize, TS)]
pub struct FilesCard {
    /// Whose they are, if any of them says.
    pub handle: Option<String>,
    /// Their display name, which may be empty.
    pub name: String,
    /// Their avatar as a `data:` URL.
    pub avatar: Option<String>,
    /// The unpacked size of what will be read.
    pub bytes: u64,
    /// What was found.
    pub files: Vec<FileRow>,
    /// The names of other files in the folders and archives, which are not read.
    pub passed_over: Vec<String>,
    /// Whether [`FileAnswers::owner`] would help: some posts do not name their server, or may be other people's.
    pub wants_owner: bool,
    /// What will be possible.
    pub abilities: Vec<Ability>,
}

/// One archive, list or other export. A folder may hold several.
#[derive(Debug, Clone, Serialize, Deserialize, TS)]
pub struct FileRow {
    /// Its absolute path, continued inside the zip or tar that holds it.
    pub key: String,
    /// The path that was given, exactly as it was given.
    pub given: String,
    /// Its own name.
    pub name: String,
    /// What it is, such as "Mastodon archive" or "People you follow".
    pub holds: String,
    /// For a list, how it is read. Absent until its question is answered.
    pub kind: Option<ListKind>,
    /// For a list, what else it could be. Empty for anything else.
    pub options: Vec<ListKind>,
    /// Why Rehome must ask which of `options` it is. No move is made until that is answered.
    pub question: Option<String>,
    /// For a list, its rows.
    pub count: Option<u64>,
    /// For a list, the first few names on it.
    pub first_names: Vec<String>,
    /// What to know about how it was read.
    pub remarks: Vec<String>,
}

/// Pictures and other files that the person's files name, but do not hold.
#[derive(Debug, Clone, Serialize, TS)]
pub struct MissingFiles {
    /// How many of them `choices.fetch_missing` would ask for.
    pub count: u64,
    /// The servers that it would contact, the most needed first.
    pub hosts: Vec<String>,
}

/// What a site would show, and where it is.
#[derive(Debug, Clone, Serialize, TS)]
pub struct SitePlan {
    /// Public posts, other than those left out in the plan.
    pub public: u64,
    /// Unlisted posts, which it shows only by choice.
    pub unlisted: u64,
    /// What to know before putting it online.
    pub warnings: Vec<String>,
    /// Whether Rehome can put a link to it on the new profile now.
    pub can_link: bool,
    /// The address that Rehome has put there.
    pub link: Option<String>,
}

/// A finished export.
#[derive(Debug, Clone, Serialize, TS)]
pub struct Exported {
    /// Where it is.
    pub folder: String,
    /// Its posts.
    pub posts: u64,
    /// Its pictures, films and sounds.
    pub files: u64,
    /// Those that it lacks, because they are gone, not yet downloaded or withheld.
    pub files_missing: u64,
    /// Those of the missing that are saved, but are not safe to put on a site.
    pub files_withheld: u64,
    /// Why those are withheld, and which files on a site may still hold metadata.
    pub file_warnings: Vec<FileWarning>,
}

/// Something to know about some of a site's files.
#[derive(Debug, Clone, Serialize, TS)]
pub struct FileWarning {
    /// Whether the files are on the site all the same.
    pub published: bool,
    /// For people.
    pub message: String,
    /// The pages that they belong to, as paths from the top of the site.
    pub pages: Vec<String>,
}
