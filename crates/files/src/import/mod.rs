//! Reads whatever files a person has from their old server, in any number and mixture.
//!
//! Files are recognised by content, and reading them contacts none of the hosts that they name.
//! Items come from the best source first, so whoever stores them keeps the first of each id.

mod answers;
mod archive;
mod authors;
mod json;
mod media;
mod part;
mod recognise;
mod survey;
mod twins;

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rehome_model::{Handle, Item, Record, SourceId};

use self::authors::Authors;
use self::media::is_profile_picture;
use self::part::Content;
pub use self::part::Part;
pub use self::survey::Opener;
use self::survey::Survey;
pub use self::twins::{KINDS as TWIN_KINDS, Twins};
use crate::container::{Container, MEDIA_FOLDER, ensure_room};
use crate::{Error, Result};

/// The exports found among some files and folders.
pub struct Import {
    parts: Vec<Part>,
    passed_over: Vec<PassedOver>,
    /// The accounts that the person has said are theirs.
    named: Vec<Handle>,
}

/// A file in a folder or an archive that is not read.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PassedOver {
    /// Its path from the top.
    pub name: String,
    /// What is wrong with it. With nothing, it is simply no export.
    pub trouble: Option<String>,
}

/// One file in a container.
#[derive(Clone)]
struct Document {
    container: Arc<Container>,
    name: String,
}

impl Import {
    /// Finds the exports at these paths. Each path must hold one, or be a piece of one that does.
    pub fn open(paths: &[PathBuf], open: Opener<'_>) -> Result<Self> {
        let mut import = Self { parts: Vec::new(), passed_over: Vec::new(), named: Vec::new() };
        let (mut keys, mut fruitless, mut tops) = (HashSet::new(), Vec::new(), Vec::new());
        for given in paths {
            let container = open(given)?;
            let mut survey = Survey::of_given(&container, open)?;
            if survey.parts.is_empty() {
                fruitless.push((container.path().to_owned(), survey));
                continue;
            }
            tops.extend(
                container
                    .path()
                    .parent()
                    .filter(|_| container.is_lone_file() && survey.has_archive())
                    .map(Path::to_owned),
            );
            import.passed_over.append(&mut survey.passed_over);
            let unseen = survey.parts.into_iter().filter(|part| keys.insert(part.key.clone()));
            import.parts.extend(unseen.map(|part| part.given_as(given)));
        }
        // Someone who selects everything in an unpacked archive gives its pictures too.
        let is_piece = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            (is_profile_picture(&name) || is_litter(&name) || format!("{name}/") == MEDIA_FOLDER)
                && tops.iter().any(|top| path.parent() == Some(top))
        };
        if let Some((path, survey)) = fruitless.into_iter().find(|(path, _)| !is_piece(path)) {
            return Err(survey.first_trouble.unwrap_or(Error::NotAnExport(path)));
        }
        import.settle_authors().map(|()| import)
    }

    /// Takes the person's word that an account is theirs. In a file that is no one account's export,
    /// only the posts of such an account, or of one whose export is here too, are then the person's.
    pub fn attribute_to(&mut self, account: &Handle) -> Result<()> {
        self.named.push(account.clone());
        self.settle_authors()
    }

    fn settle_authors(&mut self) -> Result<()> {
        let exports = self.parts.iter().filter(|part| part.authors().is_none_or(Authors::is_export));
        let known: Vec<Handle> = self.named.iter().cloned().chain(exports.filter_map(Part::owner)).collect();
        self.parts.iter_mut().try_for_each(|part| part.settle_authors(&known))
    }

    /// What was found.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The other files, which are not read.
    pub fn passed_over(&self) -> &[PassedOver] {
        &self.passed_over
    }

    /// The unpacked size of what will be read.
    pub fn bytes(&self) -> u64 {
        self.parts.iter().map(Part::bytes).fold(0, u64::saturating_add)
    }

    /// Refuses an export that is past the limit for an archive, or would not fit in `room` bytes.
    pub fn ensure_room(&self, room: u64) -> Result<()> {
        let largest = self.parts.iter().max_by_key(|part| part.bytes());
        largest.map_or(Ok(()), |part| ensure_room(&part.given, part.bytes(), room))
    }

    /// Every account that the files say they are from.
    pub fn owners(&self) -> BTreeSet<Handle> {
        self.parts.iter().filter_map(Part::owner).collect()
    }

    /// Whether some of the posts do not say which server they were on, or which of them are the person's.
    pub fn wants_owner(&self) -> bool {
        self.parts.iter().any(|part| {
            matches!(part.content, Content::Notes { .. }) || part.authors().is_some_and(Authors::is_in_question)
        })
    }

    /// How many of the parts hold posts.
    pub fn parts_with_posts(&self) -> usize {
        self.parts.iter().filter(|part| part.has_posts()).count()
    }

    /// Whether some posts are from an account of which there is no profile to tell if it was locked.
    pub fn has_posts_without_profile(&self) -> bool {
        let described: BTreeSet<Handle> = self.profiles().map(|(handle, _)| handle).collect();
        self.parts.iter().any(|part| part.has_posts() && part.owner().is_none_or(|owner| !described.contains(&owner)))
    }

    /// Whether they hold an archive, in which local-only posts may be unmarked.
    pub fn has_archive(&self) -> bool {
        self.parts.iter().any(|part| matches!(&part.content, Content::Archive(archive) if archive.has_posts()))
    }

    /// Puts the best sources first: the newest posts, and then the lists that say most. With several
    /// files of posts, this reads them all.
    pub fn rank(&mut self) -> Result<()> {
        let are_several = self.parts_with_posts() > 1;
        let mut ranked = Vec::new();
        for part in self.parts.drain(..) {
            let latest = if are_several && part.has_posts() { part.latest()? } else { None };
            let sort = match &part.content {
                Content::Account { .. } => 0,
                Content::List { has_options: true, .. } => 2,
                Content::List { has_options: false, .. } => 3,
                _ => 1,
            };
            // Servers put the date in a file's name, so the last name is the newest.
            ranked.push(((sort, Reverse(latest), Reverse(part.key.clone())), part));
        }
        ranked.sort_by(|(one, _), (other, _)| one.cmp(other));
        self.parts = ranked.into_iter().map(|(_, part)| part).collect();
        Ok(())
    }

    /// The profiles, each with its account.
    pub fn profiles(&self) -> impl Iterator<Item = (Handle, Item)> {
        self.parts.iter().filter_map(|part| part.owner().zip(part.profile()))
    }

    /// Calls `each` with every item, until it breaks. `twins` knows what has been read elsewhere.
    ///
    /// Only `owner` has a profile: that of another account becomes a record that is merely kept.
    /// `home` is whose the posts are that do not say.
    pub fn read(
        &self,
        Owners { owner, home }: Owners<'_>,
        mut twins: Twins,
        each: &mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let mut flow = self.profiles().try_for_each(|(handle, item)| match owner {
            Some(owner) if is_same_account(owner, &handle) => {
                each(Item { source_id: SourceId::new(owner.to_string()), ..item })
            }
            _ => each(Item { record: Record::Other(format!("The profile of @{handle}")), ..item }),
        });
        for part in &self.parts {
            if flow.is_continue() {
                flow = part.read(home, &mut |item| twins.admit(item).map_or(ControlFlow::Continue(()), &mut *each))?;
            }
        }
        Ok(if flow.is_continue() { twins.into_lists().into_iter().try_for_each(each) } else { flow })
    }
}

/// Whose the files are.
#[derive(Debug, Clone, Copy, Default)]
pub struct Owners<'a> {
    /// The account that is moving.
    pub owner: Option<&'a Handle>,
    /// The account to which files belong that name none, if the person has said.
    pub home: Option<&'a Handle>,
}

/// A server often has a subdomain of the domain in its handles, and an archive gives only the server's.
pub fn is_same_account(one: &Handle, other: &Handle) -> bool {
    one.user() == other.user() && (one.is_on_domain(other.host()) || other.is_on_domain(one.host()))
}

impl Document {
    fn path(&self) -> PathBuf {
        self.container.path_of(&self.name)
    }

    fn file_name(&self) -> &str {
        self.name.rsplit('/').next().unwrap_or(&self.name)
    }

    fn bytes(&self) -> u64 {
        self.container.size_of(&self.name).unwrap_or_default()
    }
}

/// What macOS and Windows leave in folders and zips.
fn is_litter(name: &str) -> bool {
    name.split('/').any(|part| {
        part.starts_with("._")
            || ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini"].contains(&part)
            || part.starts_with(".rehome-")
    })
}
