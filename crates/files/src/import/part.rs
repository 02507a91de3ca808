//! One export among the person's files.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use rehome_messages::{phrase, say};
use rehome_model::activity_streams::edited_at;
use rehome_model::{Handle, Item, ListKind};
use serde_json::Value;

use super::Document;
use super::archive::Archive;
use super::authors::Authors;
use super::media::MediaIndex;
use crate::Result;
use crate::dialects::{misskey, pixelfed};
use crate::lists::Sheet;

/// An archive, a file of posts, a list or the like.
pub struct Part {
    /// Its absolute path, continued inside the zip or tar that holds it.
    pub key: String,
    /// The path that it was found under, as that was given.
    pub given: PathBuf,
    /// Its own name.
    pub name: String,
    /// For a list, what the person has said that it is.
    pub(super) answer: Option<ListKind>,
    pub(super) content: Content,
    document_bytes: u64,
}

pub(super) enum Content {
    Archive(Box<Archive>),
    /// Misskey's or Sharkey's.
    Notes {
        document: Document,
        authors: Box<Authors>,
    },
    /// Pixelfed's, or any in the form of the Mastodon API.
    Statuses {
        document: Document,
        first: Value,
        authors: Box<Authors>,
    },
    Account {
        document: Document,
        account: Value,
    },
    Filters(Vec<Item>),
    /// A CSV may give a follow's options, where a JSON list has addresses alone.
    List {
        sheet: Sheet,
        has_options: bool,
    },
}

impl Content {
    pub fn addresses(sheet: Sheet) -> Self {
        Self::List { sheet, has_options: false }
    }
}

impl Part {
    pub(super) fn of(document: &Document, content: Content) -> Self {
        let path = document.path();
        // An archive is known to people by its zip or its folder.
        let container = document.container.path();
        let named = match content {
            Content::Archive(_) if document.container.is_packed() => container,
            Content::Archive(_) => path.parent().unwrap_or(&path),
            _ => &path,
        };
        let name = named.file_name().map(Path::new).unwrap_or(named).display().to_string();
        Self {
            key: path.display().to_string(),
            given: PathBuf::new(),
            name,
            answer: None,
            content,
            document_bytes: document.bytes(),
        }
    }

    /// For one of several in a file.
    pub(super) fn labelled(self, label: &str) -> Self {
        Self { key: format!("{}#{label}", self.key), name: format!("{} ({label})", self.name), ..self }
    }

    pub(super) fn given_as(mut self, given: &Path) -> Self {
        given.clone_into(&mut self.given);
        self
    }

    /// What it is, for people.
    pub fn holds(&self) -> String {
        let what = match &self.content {
            Content::Archive(archive) if archive.is_rehomes_own() => phrase!("An archive saved by Rehome"),
            Content::Archive(archive) if archive.has_posts() => phrase!("An archive of posts"),
            Content::Archive(_) | Content::Account { .. } => "A profile",
            Content::Notes { .. } => phrase!("Notes from Misskey or Sharkey"),
            Content::Statuses { first, .. } if first["pf_type"].is_string() => phrase!("Posts from Pixelfed"),
            Content::Statuses { .. } => phrase!("Posts"),
            Content::Filters(_) => phrase!("Your filters"),
            Content::List { .. } => match self.list_kind() {
                Some(Ok(ListKind::Ignore)) => phrase!("Not used"),
                Some(Ok(kind)) => kind.words(),
                _ => "a list",
            },
        };
        let mut letters = what.chars();
        let what: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        match self.owner() {
            Some(owner) => say!("{what}, of @{owner}", what, owner),
            None => what,
        }
    }

    /// Its rows, if it is a list.
    pub fn sheet(&self) -> Option<&Sheet> {
        if let Content::List { sheet, .. } = &self.content { Some(sheet) } else { None }
    }

    /// For a list: how it is read, or the question that must be answered first.
    pub fn list_kind(&self) -> Option<std::result::Result<ListKind, String>> {
        self.sheet().map(|sheet| self.answer.map_or_else(|| sheet.recognise(), Ok))
    }

    /// What to know about how it is read.
    pub fn remarks(&self) -> Vec<String> {
        self.remarks_on_form().into_iter().chain(self.authors().and_then(Authors::remark)).collect()
    }

    fn remarks_on_form(&self) -> Vec<String> {
        let remark = match &self.content {
            Content::List { sheet, .. } => return sheet.remarks(),
            Content::Archive(archive) if archive.is_rehomes_own() => {
                phrase!(
                    "Its lists are read from rehome.json. To use a CSV that you have edited, choose that file alone."
                )
            }
            Content::Statuses { first, .. } if first["type"] == "Note" => {
                phrase!(
                    "This early kind of Pixelfed export marks everything as public, direct messages too. So its posts are saved, but never published."
                )
            }
            Content::Archive(archive) if archive.profile.is_none() => {
                phrase!("It has no actor.json, so it holds no profile.")
            }
            Content::Archive(archive) if !archive.has_posts() => {
                phrase!("There is no outbox.json beside it, so it holds no posts.")
            }
            _ => return Vec::new(),
        };
        vec![remark.to_owned()]
    }

    /// Whose it is, if it says.
    pub fn owner(&self) -> Option<Handle> {
        match &self.content {
            Content::Archive(archive) => archive.owner.clone(),
            Content::Statuses { authors, .. } => pixelfed::owner(authors.own_record()?),
            Content::Account { account, .. } => pixelfed::owner(account),
            _ => None,
        }
    }

    /// Who wrote its posts, where no actor says whose it is.
    pub(super) fn authors(&self) -> Option<&Authors> {
        match &self.content {
            Content::Archive(archive) => archive.authors(),
            Content::Notes { authors, .. } | Content::Statuses { authors, .. } => Some(authors),
            _ => None,
        }
    }

    pub(super) fn settle_authors(&mut self, known: &[Handle]) -> Result<()> {
        match &mut self.content {
            Content::Archive(archive) => return archive.settle_authors(known),
            Content::Notes { authors, .. } | Content::Statuses { authors, .. } => authors.settle(known),
            _ => {}
        }
        Ok(())
    }

    /// Whether it holds a whole account, lists and all, as only Rehome's own archive does.
    pub fn is_complete_export(&self) -> bool {
        matches!(&self.content, Content::Archive(archive) if archive.is_rehomes_own())
    }

    pub(super) fn has_posts(&self) -> bool {
        match &self.content {
            Content::Archive(archive) => archive.has_posts(),
            content => matches!(content, Content::Notes { .. } | Content::Statuses { .. }),
        }
    }

    pub(super) fn bytes(&self) -> u64 {
        if let Content::Archive(archive) = &self.content { archive.bytes() } else { self.document_bytes }
    }

    pub(super) fn profile(&self) -> Option<Item> {
        let (document, account) = match &self.content {
            Content::Archive(archive) => return archive.profile.clone(),
            Content::Statuses { document, authors, .. } => (document, &authors.own_record()?["account"]),
            Content::Account { document, account } => (document, account),
            _ => return None,
        };
        let media = document.media_beside();
        let profile = pixelfed::profile(account, &|url, _| media.locate(url))?;
        Some(Item::profile(&self.owner()?, profile, account.to_string()))
    }

    /// When its newest post was written or edited. This reads all of it.
    pub(super) fn latest(&self) -> Result<Option<Timestamp>> {
        let mut latest = None;
        let _ = self.read(None, &mut |item| {
            latest = latest.max(item.record.published()).max(edited_at(&item.raw));
            ControlFlow::Continue(())
        })?;
        Ok(latest)
    }

    /// Calls `each` with every item but the profile, until it breaks. `owner` is for a file that names none.
    pub(super) fn read(
        &self,
        owner: Option<&Handle>,
        each: &mut dyn FnMut(Item) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        match &self.content {
            Content::Archive(archive) => archive.read(each),
            Content::Notes { document, authors } => {
                let media = document.media_beside();
                document.records(&mut |raw| {
                    each(authors.item(raw, |raw| misskey::item(raw, owner, &|url, _| media.locate(url))))
                })
            }
            Content::Statuses { document, authors, .. } => {
                let media = document.media_beside();
                document
                    .records(&mut |raw| each(authors.item(raw, |raw| pixelfed::item(raw, &|url, _| media.locate(url)))))
            }
            Content::Account { .. } => Ok(ControlFlow::Continue(())),
            Content::Filters(items) => Ok(items.iter().cloned().try_for_each(each)),
            Content::List { sheet, .. } => match self.list_kind().transpose().map_err(crate::Error::Question)? {
                None | Some(ListKind::Ignore) => Ok(ControlFlow::Continue(())),
                Some(kind) => Ok(sheet.items(kind).try_for_each(each)),
            },
        }
    }
}

impl Document {
    fn media_beside(&self) -> MediaIndex {
        MediaIndex::of(&self.container, &self.name[..self.name.len() - self.file_name().len()])
    }
}
