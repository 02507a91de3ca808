//! Goes through a container, and gathers its files into the exports that they make up.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rehome_messages::phrase;
use rehome_model::{ListKind, Record, limits};
use serde_json::Value;

use super::archive::{Archive, Bundle, author};
use super::authors::{Authors, Dialect};
use super::media::{MediaIndex, is_profile_picture};
use super::part::{Content, Part};
use super::recognise::{Found, address_list, recognise};
use super::{Document, PassedOver, is_litter};
use crate::container::{Container, MEDIA_FOLDER};
use crate::dialects::filters;
use crate::lists::CSV_NAMES;
use crate::{Error, Result, supplement};

/// How far below the top an export is looked for.
const DEPTH: usize = 8;
/// How the names of an archive's documents begin, also after a browser has numbered them.
const ARCHIVE_STEMS: [&str; 5] = ["outbox", "actor", "likes", "bookmarks", "rehome"];

/// Opens the container at a path.
pub type Opener<'a> = &'a (dyn Fn(&Path) -> Result<Arc<Container>> + 'a);

#[derive(Default)]
pub(super) struct Survey {
    pub parts: Vec<Part>,
    pub passed_over: Vec<PassedOver>,
    /// The first reason for which a file was passed over. With nothing else found, it is the error.
    pub first_trouble: Option<Error>,
    /// For each archive among the parts, by key, the names of its outbox and its actor.
    archives: BTreeMap<String, Vec<String>>,
    /// Lists are held in memory, so they count against the limit as they are found.
    rows: u64,
}

impl Survey {
    /// Surveys what the person chose.
    pub fn of_given(container: &Arc<Container>, open: Opener<'_>) -> Result<Self> {
        if is_workbook(container) {
            return Err(Error::Workbook(container.path().to_owned()));
        }
        let alone = Self::of(container, &|_| true, open)?;
        let Some(folder) = container.path().parent().filter(|_| container.is_lone_file() && alone.has_archive()) else {
            return Ok(alone);
        };
        // The rest of its archive lies around it, but so may anything else, and anyone else's.
        let is_chosen = |name: &str| container.size_of(name).is_some();
        let may_belong = |name: &str| {
            name.ends_with(".json") && !name.contains('/') && ARCHIVE_STEMS.iter().any(|it| name.starts_with(it))
        };
        let mut around = Self::of(&open(folder)?, &|name| is_chosen(name) || may_belong(name), open)?;
        around.archives.retain(|_, names| names.iter().any(|name| is_chosen(name)));
        around.parts.retain(|part| around.archives.contains_key(&part.key));
        around.passed_over.retain(|file| file.trouble.is_some());
        // A link or a hidden file is read when it is chosen, but is not in its folder's listing.
        Ok(if around.parts.is_empty() { alone } else { around })
    }

    pub fn has_archive(&self) -> bool {
        !self.archives.is_empty()
    }

    /// `wanted` chooses among the entries, by name.
    fn of(container: &Arc<Container>, wanted: &dyn Fn(&str) -> bool, open: Opener<'_>) -> Result<Self> {
        let mut survey = Self::default();
        for name in container.unread().iter().filter(|name| wanted(name)) {
            let trouble = Some(phrase!("It is a link, which Rehome does not follow, or cannot be opened.").to_owned());
            survey.passed_over.push(PassedOver { name: name.clone(), trouble });
        }
        let mut folders: BTreeMap<&str, Vec<(Document, Found)>> = BTreeMap::new();
        for (name, _) in
            container.entries().filter(|(name, _)| wanted(name) && !is_litter(name) && !name.contains(MEDIA_FOLDER))
        {
            let document = Document { container: container.clone(), name: name.to_owned() };
            match if name.matches('/').count() <= DEPTH { recognise(&document) } else { Ok(Found::Nothing) } {
                Ok(found) => {
                    if let Found::Whole(content) = &found {
                        survey.count_rows(content, container)?;
                    }
                    folders
                        .entry(&name[..name.len() - document.file_name().len()])
                        .or_default()
                        .push((document, found));
                }
                // Without these, what is left of an archive would pass for all of it.
                Err(error)
                    if container.is_lone_file()
                        || ["outbox.json", supplement::FILE].contains(&document.file_name()) =>
                {
                    return Err(error);
                }
                Err(error) => survey.pass_over(document.name, error),
            }
        }
        for (top, documents) in folders {
            survey.add_folder(container, top, documents, open)?;
        }
        Ok(survey)
    }

    fn count_rows(&mut self, content: &Content, container: &Container) -> Result<()> {
        if let Content::List { sheet, .. } = content {
            self.rows += sheet.len() as u64;
        }
        if self.rows > limits::ITEMS {
            return Err(Error::TooLarge { what: container.path().display().to_string(), limit: "2,000,000 items" });
        }
        Ok(())
    }

    fn pass_over(&mut self, name: String, trouble: Error) {
        self.passed_over.push(PassedOver { name, trouble: Some(trouble.to_string()) });
        self.first_trouble.get_or_insert(trouble);
    }

    fn add_folder(
        &mut self,
        container: &Arc<Container>,
        top: &str,
        documents: Vec<(Document, Found)>,
        open: Opener<'_>,
    ) -> Result<()> {
        let count = |is_it: fn(&Found) -> bool| documents.iter().filter(|(_, found)| is_it(found)).count();
        let archives = count(|it| matches!(it, Found::Actor(_))).max(count(|it| matches!(it, Found::Outbox(_))));
        let is_rehomes = count(|it| matches!(it, Found::Supplement)) > 0;
        let (mut rest, mut outboxes, mut actors) = (Bundle::default(), Vec::new(), Vec::new());
        for (document, found) in documents {
            let name = document.file_name();
            match found {
                Found::Actor(actor) => actors.push((document, actor)),
                Found::Outbox(first) => outboxes.push((document, first)),
                Found::Supplement => rest.supplement = Some(document),
                // These are copies of what the supplement holds, for other programs.
                _ if is_rehomes && (CSV_NAMES.contains(&name) || name == filters::FILE) => {}
                // Among several archives, there is no telling whose they are.
                Found::Addresses(Some(ListKind::Bookmarks)) if archives == 1 => {
                    rest.references.push((document, Record::Bookmark))
                }
                Found::Addresses(Some(ListKind::Favourites)) if archives == 1 => {
                    rest.references.push((document, Record::Favourite))
                }
                Found::Addresses(says) => match address_list(&document, says).map(Content::addresses) {
                    Ok(content) => {
                        self.count_rows(&content, container)?;
                        self.parts.push(Part::of(&document, content));
                    }
                    Err(error) => self.pass_over(document.name, error),
                },
                Found::Lists(lists) => {
                    self.parts.extend(
                        lists
                            .into_iter()
                            .map(|(label, sheet)| Part::of(&document, Content::addresses(sheet)).labelled(label)),
                    );
                }
                Found::Whole(content) => self.parts.push(Part::of(&document, content)),
                Found::Packed if container.is_packed() => {
                    self.pass_over(
                        document.name,
                        Error::UnpackFirst {
                            path: container.path().to_owned(),
                            why: phrase!("it holds another archive"),
                        },
                    );
                }
                Found::Packed => self.add_packed(document, open),
                Found::Nothing if archives > 0 && is_profile_picture(name) => {}
                Found::Nothing => self.passed_over.push(PassedOver { name: document.name, trouble: None }),
            }
        }
        for (documents, bundle) in bundles(outboxes, actors, rest) {
            let Some(first) = documents.first() else { continue };
            let part =
                Part::of(first, Content::Archive(Box::new(Archive::of(bundle, MediaIndex::of(container, top))?)));
            self.archives.insert(part.key.clone(), documents.into_iter().map(|document| document.name).collect());
            self.parts.push(part);
        }
        Ok(())
    }

    /// A zip or tar in a folder is read as if it had been given too.
    fn add_packed(&mut self, document: Document, open: Opener<'_>) {
        match open(&document.path()).and_then(|inner| Self::of_given(&inner, open)) {
            Ok(inner) if inner.parts.is_empty() => {
                self.passed_over.push(PassedOver { name: document.name, trouble: None })
            }
            Ok(inner) => {
                self.rows += inner.rows;
                self.parts.extend(inner.parts);
                let inside = |file: PassedOver| PassedOver { name: format!("{}/{}", document.name, file.name), ..file };
                self.passed_over.extend(inner.passed_over.into_iter().map(inside));
            }
            Err(error) => self.pass_over(document.name, error),
        }
    }
}

/// Pairs each outbox with its author, since a folder of downloads may hold several accounts' files.
/// Each bundle comes with the documents that it is known by.
fn bundles(
    outboxes: Vec<(Document, Value)>,
    mut actors: Vec<(Document, Value)>,
    rest: Bundle,
) -> Vec<(Vec<Document>, Bundle)> {
    let mut bundles = Vec::new();
    for (outbox, first) in outboxes {
        let is_author = |(_, actor): &(Document, Value)| author(&first).is_none_or(|id| actor["id"] == id);
        let mut place = actors.iter().position(is_author);
        // The first activity may be somebody else's.
        let authors = place.is_none().then(|| Authors::of(&outbox, Dialect::Outbox));
        if let Some(authors) = &authors {
            place = actors.iter().position(|(_, actor)| actor["id"].as_str().is_some_and(|id| authors.includes(id)));
        }
        let (document, actor) = place.map(|at| actors.remove(at)).unzip();
        let documents = [outbox.clone()].into_iter().chain(document).collect();
        let authors = authors.filter(|_| actor.is_none());
        bundles.push((documents, Bundle { actor, outbox: Some(outbox), authors, ..Bundle::default() }));
    }
    if !actors.is_empty() {
        bundles.iter_mut().filter_map(|(_, bundle)| bundle.authors.as_mut()).for_each(Authors::doubt_export);
    }
    bundles.extend(
        actors
            .into_iter()
            .map(|(document, actor)| (vec![document], Bundle { actor: Some(actor), ..Bundle::default() })),
    );
    if rest.supplement.is_some() && bundles.is_empty() {
        bundles.push((Vec::new(), Bundle::default()));
    }
    if let Some((documents, first)) = bundles.first_mut() {
        documents.extend(rest.supplement.clone());
        (first.references, first.supplement) = (rest.references, rest.supplement);
    }
    bundles
}

/// Excel's and LibreOffice's own files are zips.
fn is_workbook(container: &Container) -> bool {
    let has = |name| container.size_of(name).is_some();
    has("[Content_Types].xml") || (has("mimetype") && has("content.xml"))
}
