//! Compares a post with its copy.

use std::collections::HashSet;

use rehome_messages::phrase;
use rehome_model::fit::own_post_references;
use rehome_model::{ItemId, Kind, Note, NoteCode, Post, RemoteId, RemotePost, Reply};
use rehome_vault::{MediaState, PostWrite, StoredItem};

use super::is_expected;
use crate::Result;
use crate::work::complete::unsent_files;
use crate::work::copy::{Copier, has_note};
use crate::work::exposure::exposure;
use crate::work::persist::item_level;

/// What one listing of the account's posts has shown.
#[derive(Default)]
pub(super) struct PostListing {
    listed: HashSet<RemoteId>,
    doubled: HashSet<ItemId>,
    with_empty_files: HashSet<ItemId>,
}

impl Copier<'_> {
    pub(super) async fn list_posts(&self, items: &[(ItemId, Kind)]) -> Result<PostListing> {
        if items.iter().all(|(_, kind)| *kind != Kind::Post) {
            return Ok(PostListing::default());
        }
        let pass = self.worker.refresh_copies(self.new).await?;
        Ok(PostListing {
            doubled: self.doubled_items(&pass.strays).await?,
            with_empty_files: self.items_with_empty_files(items).await?,
            listed: pass.listed,
        })
    }

    /// The gravest thing that is wrong. A post that has failed for another cause is looked at only
    /// for whether its copy shows more than it should.
    pub(super) async fn fault_in_post(
        &self,
        item: &StoredItem,
        post: &Post,
        listing: &PostListing,
    ) -> Result<Option<Note>> {
        if let Err(error) = item_level(self.look_up_unlisted(item.id, listing).await)? {
            return Ok(is_expected(item).then(|| Note::with_detail(NoteCode::ServerTrouble, error)));
        }
        let (claimed, mut parts) = (self.vault().claimed_posts(item.id)?, self.vault().parts(item.id)?);
        for part in &mut parts {
            if let Some(cause) = part.copy.as_ref().and_then(|copy| exposure(&part.draft, copy)) {
                return self.worker.remove_exposed(self.new, item.id, part, cause).await.map(Some);
            }
        }
        let made: Vec<&RemotePost> = parts.iter().filter_map(|part| part.copy.as_ref()).collect();
        let is_wider = |copy: &RemotePost| copy.visibility < post.visibility;
        let fault = if !made.is_empty() && item.gone_from_source {
            NoteCode::DeletedSince
        } else if made.iter().any(|copy| is_wider(copy)) {
            NoteCode::NarrowedSince
        } else if claimed.iter().any(|copy| item.gone_from_source || is_wider(copy)) {
            NoteCode::EarlierCopyExposed
        } else if !is_expected(item) {
            return Ok(None);
        } else if made.len() < parts.len() || parts.first().map_or(claimed.is_empty(), |it| it.part != claimed.len()) {
            NoteCode::Missing
        } else if let Some(differences) = self.differences(item, post, &claimed, &parts, listing)? {
            return Ok(Some(Note::with_detail(NoteCode::Differs, differences)));
        } else if listing.doubled.contains(&item.id) {
            NoteCode::Doubled
        } else if claimed.is_empty()
            && made.iter().all(|copy| !copy.edited)
            && self.can_be_completed(item, post, &parts)?
        {
            NoteCode::Incomplete
        } else if post.pinned && claimed.is_empty() && self.lacks_pin(item, made.first().copied()).await? {
            NoteCode::PinMissing
        } else {
            return Ok(None);
        };
        Ok(Some(fault.into()))
    }

    /// Retry would post it again, so a post counts as missing only once it has been asked for by name.
    async fn look_up_unlisted(&self, id: ItemId, listing: &PostListing) -> Result<()> {
        let vault = self.vault();
        for copy in vault.claimed_posts(id)?.iter().filter(|copy| !listing.listed.contains(&copy.id)) {
            match self.ask(|| self.new.adapter.post(&copy.id)).await? {
                Some(copy) => vault.add_earlier_posts(&[copy])?,
                None => vault.forget_earlier_post(&copy.id)?,
            }
        }
        for mut part in vault.parts(id)? {
            let Some(unlisted) = part.copy.take_if(|copy| !listing.listed.contains(&copy.id)) else { continue };
            part.copy = self.ask(|| self.new.adapter.post(&unlisted.id)).await?;
            match part.copy {
                Some(_) => vault.record(id, &part.into())?,
                None => vault.record_removal(id, &part.into())?,
            }
        }
        Ok(())
    }

    /// How the first part that is not as it was sent differs, unless the person has edited it.
    fn differences(
        &self,
        item: &StoredItem,
        post: &Post,
        claimed: &[RemotePost],
        parts: &[PostWrite],
        listing: &PostListing,
    ) -> Result<Option<String>> {
        let mut parent = claimed.last().map(|copy| copy.id.clone()).or(self.parent_copy(post)?);
        for sent in parts {
            let Some(copy) = &sent.copy else { continue };
            // A post that went on its own is not wrong for having no parent.
            let expected = sent.parent.as_ref().map(|sent_under| parent.as_ref().unwrap_or(sent_under));
            let mut differences = sent.draft.differences(expected, copy);
            if listing.with_empty_files.contains(&item.id) {
                differences.push(phrase!("a file is empty"));
            }
            if !copy.edited && !differences.is_empty() {
                return Ok(Some(differences.join(", ")));
            }
            parent = Some(copy.id.clone());
        }
        Ok(None)
    }

    /// The end of the copy of the post that this one continues, as things stand now.
    fn parent_copy(&self, post: &Post) -> Result<Option<RemoteId>> {
        let Some(Reply::Own { address }) = &post.reply else { return Ok(None) };
        let Some(parent) = self.vault().post_at(address)? else { return Ok(None) };
        Ok(self.vault().copies(parent)?.pop().map(|copy| copy.id))
    }

    fn can_be_completed(&self, item: &StoredItem, post: &Post, parts: &[PostWrite]) -> Result<bool> {
        let has_parent_now = has_note(item, NoteCode::ParentNotCopied) && self.parent_copy(post)?.is_some();
        let has_dead_link = has_note(item, NoteCode::LinksToCopies) && self.links_to_replaced_copy(post, parts)?;
        // Retry would withdraw a post that the plan no longer includes.
        Ok((has_parent_now || has_dead_link || self.has_regained_file(item)?)
            && self.planner.verdict_without_copying(item)?.is_none())
    }

    /// Whether the parts link to a post of the new account in place of the copy that they should lead to.
    fn links_to_replaced_copy(&self, post: &Post, parts: &[PostWrite]) -> Result<bool> {
        let (mut html, mut lacks_a_link) = (String::from_iter(parts.iter().map(|it| it.draft.html.as_str())), false);
        for address in own_post_references(post) {
            let Some(linked) = self.vault().post_at(&address)? else { continue };
            let Some(copy) = self.vault().copies(linked)?.into_iter().next() else { continue };
            lacks_a_link |= parts.iter().all(|part| !part.draft.html.contains(&copy.url));
            html = html.replace(&copy.url, "");
        }
        Ok(lacks_a_link && html.contains(&format!("{}/", self.new.link.account.url)))
    }

    /// Whether a file that was gone when the copy was made is now in the vault.
    pub(super) fn has_regained_file(&self, item: &StoredItem) -> Result<bool> {
        if !has_note(item, NoteCode::FileGone) {
            return Ok(false);
        }
        let unsent = unsent_files(self.vault(), item.id, &self.capabilities.media)?;
        Ok(unsent.iter().any(|state| matches!(state, MediaState::Saved(_))))
    }

    async fn lacks_pin(&self, item: &StoredItem, first: Option<&RemotePost>) -> Result<bool> {
        let Some(copy) = first.filter(|copy| !copy.pinned && !has_note(item, NoteCode::NotPinned)) else {
            return Ok(false);
        };
        // Retry would withdraw a post that the plan no longer includes.
        if self.planner.verdict_without_copying(item)?.is_some() {
            return Ok(false);
        }
        // It may have been listed before it was pinned.
        Ok(self.ask(|| self.new.adapter.post(&copy.id)).await?.is_some_and(|copy| !copy.pinned))
    }
}
