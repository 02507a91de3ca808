//! Goes through a container, and gathers its files into the exports that they make up.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rehome_model::{ListKind, Record};
use serde_json::Value;

use super::archive::{Archive, Bundle, author};
use super::media::MediaIndex;
use super::part::{Content, Part};
use super::recognise::{ARCHIVE_NAMES, Found, address_list, recognise};
use super::{Document, is_litter};
use crate::container::{Container, MEDIA_FOLDER};
use crate::dialects::filters;
use crate::lists::CSV_NAMES;
use crate::{Error, Result};

/// How far below the top an export is looked for.
const DEPTH: usize = 4;

/// Opens the container at a path.
pub type Opener<'a> = &'a (dyn Fn(&Path) -> Result<Arc<Container>> + 'a);

#[derive(Default)]
pub(super) struct Survey {
    pub parts: Vec<Part>,
    /// The names of what is not read.
    pub passed_over: Vec<String>,
    /// Whether one of those is an archive inside an archive.
    pub has_nested_archive: bool,
    /// Whether it holds a document of an archive, whose other files may lie around it.
    pub has_bundle: bool,
}

impl Survey {
    /// Surveys what the person chose.
    pub fn of_given(container: &Arc<Container>, open: Opener<'_>) -> Result<Self> {
        if is_workbook(container) {
            return Err(Error::Workbook(container.path().to_owned()));
        }
        let alone = Self::of(container, &|_| true, open)?;
        let Some(folder) = container.path().parent().filter(|_| container.is_lone_file() && alone.has_bundle) else {
            return Ok(alone);
        };
        // The rest of its archive lies around it, but so may anything else.
        let is_chosen = |name: &str| container.size_of(name).is_some();
        let folder = open(folder)?;
        // A link or a hidden file is read when it is chosen, but is not in its folder's listing.
        if !folder.entries().any(|(name, _)| is_chosen(name)) {
            return Ok(alone);
        }
        let around = Self::of(&folder, &|name| is_chosen(name) || ARCHIVE_NAMES.contains(&name), open)?;
        Ok(Self { passed_over: Vec::new(), ..around })
    }

    /// `wanted` chooses among the entries, by name.
    fn of(container: &Arc<Container>, wanted: &dyn Fn(&str) -> bool, open: Opener<'_>) -> Result<Self> {
        let mut survey = Self { passed_over: container.unread().to_vec(), ..Self::default() };
        let mut folders: BTreeMap<&str, Vec<(Document, Found)>> = BTreeMap::new();
        for (name, _) in
            container.entries().filter(|(name, _)| wanted(name) && !is_litter(name) && !name.contains(MEDIA_FOLDER))
        {
            let document = Document { container: container.clone(), name: name.to_owned() };
            let found = if name.matches('/').count() <= DEPTH { recognise(&document) } else { Ok(Found::Nothing) };
            let is_expected =
                container.is_lone_file() || ARCHIVE_NAMES.contains(&document.file_name()) || name.ends_with(".csv");
            let found = match found {
                Err(Error::Damaged { .. } | Error::TooLarge { .. }) if !is_expected && !container.is_packed() => {
                    Found::Nothing
                }
                found => found?,
            };
            folders.entry(&name[..name.len() - document.file_name().len()]).or_default().push((document, found));
        }
        for (top, documents) in folders {
            survey.add_folder(container, top, documents, open)?;
        }
        Ok(survey)
    }

    fn add_folder(
        &mut self,
        container: &Arc<Container>,
        top: &str,
        documents: Vec<(Document, Found)>,
        open: Opener<'_>,
    ) -> Result<()> {
        let is_archive = documents.iter().any(|(_, found)| matches!(found, Found::Actor(_) | Found::Outbox(_)));
        let is_rehomes = documents.iter().any(|(_, found)| matches!(found, Found::Supplement));
        let (mut rest, mut outboxes, mut actors) = (Bundle::default(), Vec::new(), Vec::new());
        for (document, found) in documents {
            let name = document.file_name();
            match found {
                Found::Actor(actor) => actors.push((document, actor)),
                Found::Outbox(first) => outboxes.push((document, first)),
                Found::Supplement => rest.supplement = Some(document),
                // These are copies of what the supplement holds, for other programs.
                _ if is_rehomes && (CSV_NAMES.contains(&name) || name == filters::FILE) => {}
                Found::Addresses(Some(ListKind::Bookmarks)) if is_archive => {
                    rest.references.push((document, Record::Bookmark))
                }
                Found::Addresses(Some(ListKind::Favourites)) if is_archive => {
                    rest.references.push((document, Record::Favourite))
                }
                Found::Addresses(says) => {
                    self.parts.push(Part::of(&document, Content::addresses(address_list(&document, says)?)))
                }
                Found::Lists(lists) => {
                    self.parts.extend(
                        lists
                            .into_iter()
                            .map(|(label, sheet)| Part::of(&document, Content::addresses(sheet)).labelled(label)),
                    );
                }
                Found::Whole(content) => self.parts.push(Part::of(&document, content)),
                Found::Packed if !container.is_packed() => self.add_packed(&document, open)?,
                Found::Nothing if is_archive && ["avatar", "header"].iter().any(|stem| name.starts_with(stem)) => {}
                Found::Packed | Found::Nothing => {
                    self.has_nested_archive |= matches!(found, Found::Packed);
                    self.passed_over.push(document.name);
                }
            }
        }
        // A folder of downloads may hold several accounts' files, such as `outbox (1).json`.
        let mut bundles = Vec::new();
        for (outbox, first) in outboxes {
            let is_author = |(_, actor): &(Document, Value)| author(&first).is_none_or(|id| actor["id"] == id);
            let actor = actors.iter().position(is_author).map(|at| actors.remove(at).1);
            bundles.push((outbox.clone(), Bundle { actor, outbox: Some((outbox, first)), ..Bundle::default() }));
        }
        bundles.extend(
            actors.into_iter().map(|(document, actor)| (document, Bundle { actor: Some(actor), ..Bundle::default() })),
        );
        if let Some(supplement) = rest.supplement.clone().filter(|_| bundles.is_empty()) {
            bundles.push((supplement, Bundle::default()));
        }
        if let Some((_, first)) = bundles.first_mut() {
            (first.references, first.supplement) = (rest.references, rest.supplement);
        }
        for (document, bundle) in bundles {
            let archive = Archive::of(bundle, MediaIndex::of(container, top))?;
            self.parts.push(Part::of(&document, Content::Archive(Box::new(archive))));
            self.has_bundle = true;
        }
        Ok(())
    }

    /// A zip or tar in a folder is read as if it had been given too.
    fn add_packed(&mut self, document: &Document, open: Opener<'_>) -> Result<()> {
        match open(&document.path()).and_then(|inner| Ok((is_workbook(&inner), Self::of(&inner, &|_| true, open)?))) {
            Ok((false, inner)) if !inner.parts.is_empty() => {
                self.parts.extend(inner.parts);
                self.passed_over.extend(inner.passed_over.iter().map(|name| format!("{}/{name}", document.name)));
            }
            Ok(_) | Err(Error::UnpackFirst { .. }) => self.passed_over.push(document.name.clone()),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// Excel's and LibreOffice's own files are zips.
fn is_workbook(container: &Container) -> bool {
    let has = |name| container.size_of(name).is_some();
    has("[Content_Types].xml") || (has("mimetype") && has("content.xml"))
}
