//! Compares one item with the copy that the new server made.

use std::collections::BTreeSet;

use rehome_fediverse::Source;
use rehome_messages::phrase;
use rehome_model::fit::{pulled_changes, pulled_differences};
use rehome_model::text::Document;
use rehome_model::{
    ItemId, List, MediaLocation, Note, NoteCode, Outcome, Post, Record, RemoteFile, RemoteId, RemotePost, Reply, Role,
};
use rehome_vault::{MediaState, StoredItem, Verdict, hash_of};

use super::export::{Expected, Export};
use crate::Result;
use crate::error::blocking;
use crate::work::persist::item_level;
use crate::work::{Side, Worker};

impl Worker {
    /// Gives one item its outcome, and returns whether its copy is right.
    pub(super) async fn judge(&self, new: &Side<dyn Source>, export: &Export, expected: &Expected) -> Result<bool> {
        let Expected { item, copy_url } = expected;
        let copy = copy_url.as_ref().and_then(|url| export.posts.get_key_value(url));
        let fault = match (&item.record, copy) {
            (Record::Post(original), Some((_, copy))) => {
                self.fault_in_pulled(new, export, item, original, copy).await?
            }
            _ if !export.holds(expected) => Some(NoteCode::NotImported.into()),
            (Record::List(list), _) => {
                let members = |list: &List| list.members.iter().map(|it| it.source_id()).collect::<BTreeSet<_>>();
                let is_whole = matches!(export.counterpart(item), Some(Record::List(copy)) if members(list).is_subset(&members(copy)));
                (!is_whole).then(|| Note::with_detail(NoteCode::ImportDiffers, phrase!("members")))
            }
            _ => None,
        };
        if item.record.as_post().is_some() {
            self.vault().set_pulled_copy(item.id, copy.map(|(url, copy)| as_shown(url, copy)).as_ref())?;
        }
        if !item.skipped {
            self.vault().settle(
                item.id,
                &fault.clone().map_or_else(|| Verdict::copied(pulled_changes(&item.record)), Verdict::failed),
            )?;
        }
        self.live.advance(1);
        Ok(fault.is_none())
    }

    async fn fault_in_pulled(
        &self,
        new: &Side<dyn Source>,
        export: &Export,
        item: &StoredItem,
        original: &Post,
        copy: &Post,
    ) -> Result<Option<Note>> {
        if copy.visibility < original.visibility {
            return Ok(Some(NoteCode::ImportExposed.into()));
        }
        let mut differences = pulled_differences(original, copy);
        if export.has_twin_of(copy) {
            differences.push(phrase!("it is there more than once"));
        }
        // Files are fetched once, so that a check which outlasts a one-hour sign-in gets further each time.
        let was_right = item.outcome == Outcome::Copied && item.new_url == copy.url;
        if differences.is_empty() && !was_right {
            match item_level(self.has_same_files(new, item.id, copy).await)? {
                Ok(true) => {}
                Ok(false) => differences.push(phrase!("a file's content")),
                Err(error) if error.is_not_found() => differences.push(phrase!("files")),
                Err(error) => return Ok(Some(Note::with_detail(NoteCode::ServerTrouble, error))),
            }
        }
        Ok((!differences.is_empty()).then(|| Note::with_detail(NoteCode::ImportDiffers, differences.join(", "))))
    }

    async fn has_same_files(&self, new: &Side<dyn Source>, item: ItemId, copy: &Post) -> Result<bool> {
        for (media, file) in self.vault().media(item)?.into_iter().zip(&copy.attachments) {
            let (MediaState::Saved(original), MediaLocation::Web { url }) = (media.state, &file.location) else {
                continue;
            };
            let scratch = self.vault().scratch_file()?;
            self.ask(Role::Destination, || new.adapter.download(url, scratch.path())).await?;
            if blocking(move || Ok(hash_of(scratch.path())?)).await?.0 != original.hash {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// A copy as the review shows it. The export has no other ids for things than their addresses.
fn as_shown(url: &str, copy: &Post) -> RemotePost {
    let files = copy.attachments.iter().filter_map(|file| {
        let MediaLocation::Web { url } = &file.location else { return None };
        let description = file.description.clone().unwrap_or_default();
        Some(RemoteFile { id: RemoteId::new(url), kind: file.kind, description, preview_url: Some(url.clone()) })
    });
    RemotePost {
        id: RemoteId::new(url),
        url: url.to_owned(),
        published: copy.published,
        edited: false,
        visibility: copy.visibility,
        html: Document::of_post(copy).to_html(),
        warning: copy.warning.clone().unwrap_or_default(),
        sensitive: copy.sensitive,
        language: copy.language.clone(),
        parent: match &copy.reply {
            Some(Reply::Own { address } | Reply::Other { url: address }) => Some(RemoteId::new(address)),
            _ => None,
        },
        mentions: 0,
        pinned: copy.pinned,
        files: files.collect(),
    }
}
