//! Copies blocks, mutes, domain blocks, bookmarks, filters and featured tags.
//!
//! One that the destination already has is Rehome's if the journal says that it was sent, and
//! otherwise the person's own: `present`, and not for Cancel to remove.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use rehome_fediverse::{Destination, FoundAccount, NextStep};
use rehome_model::fit::fit_filter;
use rehome_model::{AccountRef, ItemId, Note, NoteCode, Record, RemoteId, Role, Setting, SettingKind, Visibility};
use rehome_vault::{StoredItem, Verdict, Write};
use tokio::sync::Mutex;

use super::copy::{Copier, Step};
use super::persist::item_level;
use super::post::OwnPost;
use crate::{Error, Result};

/// The destination's settings by sort and key, each sort listed when first needed.
#[derive(Default)]
pub(super) struct Listings(Mutex<HashMap<SettingKind, HashMap<String, RemoteId>>>);

impl Listings {
    pub async fn find(
        &self,
        destination: &dyn Destination,
        setting: &Setting,
    ) -> rehome_fediverse::Result<Option<RemoteId>> {
        let mut listings = self.0.lock().await;
        let listing = match listings.entry(setting.kind()) {
            Entry::Occupied(listed) => listed.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(destination.settings(setting.kind()).await?.into_iter().map(|it| (it.key, it.id)).collect())
            }
        };
        Ok(listing.get(&setting.key()).cloned())
    }

    /// Whether a sort that has been listed holds this id, under whatever key.
    pub async fn has_id(&self, kind: SettingKind, id: &RemoteId) -> bool {
        self.0.lock().await.get(&kind).is_some_and(|listing| listing.values().any(|it| it == id))
    }

    async fn note(&self, setting: &Setting, id: RemoteId) {
        self.0.lock().await.entry(setting.kind()).and_modify(|listing| drop(listing.insert(setting.key(), id)));
    }

    pub async fn forget(&self, kind: SettingKind) {
        self.0.lock().await.remove(&kind);
    }
}

impl Copier<'_> {
    pub async fn copy_setting(&self, item: &StoredItem) -> Result<Verdict> {
        if self.planner.choices.cut_follows != Some(true) && !self.planner.follows_cut_by(&item.record).is_empty() {
            return Ok(Verdict::failed(NoteCode::NeedsConsent));
        }
        let mut notes = Vec::new();
        let setting = match &item.record {
            Record::Block(account) => self.find_account(account).await?.and_then(|found| self.block_of(found)),
            Record::Mute(mute) => (self.find_account(&mute.account).await?).map(|found| Setting::Mute {
                account: found.id,
                notifications: mute.notifications,
                expires: mute.expires,
            }),
            Record::DomainBlock(domain) => Ok(Setting::DomainBlock(domain.clone())),
            Record::Bookmark(post) => self.find_post(&post.uri).await?.map(Setting::Bookmark),
            Record::Tag(tag) => Ok(Setting::FeaturedTag(tag.name.clone())),
            Record::Filter(filter) => {
                let fitted;
                (fitted, notes) = fit_filter(filter, self.capabilities);
                Ok(Setting::Filter(fitted))
            }
            _ => Err(Verdict::kept(NoteCode::Unsupported)),
        };
        let setting = match setting {
            Ok(setting) => setting,
            Err(verdict) => return Ok(verdict),
        };
        let is_ours = self.worker.persist(Role::Destination, || self.add_unless_there(item.id, &setting)).await?;
        Ok(if is_ours { Verdict::copied(notes) } else { Verdict::present() })
    }

    /// Returns whether Rehome added it, now or in an earlier try.
    async fn add_unless_there(&self, item: ItemId, setting: &Setting) -> Result<bool> {
        let earlier = self.vault().entries(item)?.pop();
        if earlier.is_some() {
            self.worker.let_settle().await;
            self.listings.forget(setting.kind()).await;
        }
        let write = |id| Write::Setting { setting: setting.clone(), id };
        let id = match self.listings.find(self.new.adapter.as_ref(), setting).await? {
            Some(_) if earlier.is_none() => return Ok(false),
            Some(id) => id,
            None => self.worker.send(item, &write(None), self.new.adapter.add(setting)).await?,
        };
        self.vault().record(item, &write(Some(id.clone())))?;
        self.listings.note(setting, id).await;
        Ok(true)
    }

    /// Where the source gave only an actor id, it is known only now whom a block would cut off.
    fn block_of(&self, found: FoundAccount) -> std::result::Result<Setting, Verdict> {
        let cuts_follow = self.planner.connections().any(|handle| found.handle.as_ref() == Some(handle));
        match self.planner.choices.cut_follows {
            None if cuts_follow => Err(Verdict::failed(NoteCode::NeedsConsent)),
            Some(false) if cuts_follow => Err(Verdict::kept(NoteCode::CutsFollow)),
            _ => Ok(Setting::Block(found.id)),
        }
    }

    async fn find_account(&self, account: &AccountRef) -> Step<FoundAccount> {
        match self.ask(|| self.new.adapter.find_account(account)).await {
            // Trouble is no proof that the account is gone, and followers-only posts hang on this.
            Err(Error::Server(error)) if error.next_step() == NextStep::Retry => Err(error.into()),
            search => not_found_as(NoteCode::AccountNotFound, search),
        }
    }

    /// A bookmark on one of the person's own posts goes on its copy.
    async fn find_post(&self, uri: &str) -> Step<RemoteId> {
        match self.own_post(uri)? {
            OwnPost::Copied(copies) => {
                return Ok(copies.first().map(|it| it.id.clone()).ok_or(Verdict::failed(NoteCode::PostNotFound)));
            }
            OwnPost::Awaited => return Ok(Err(Verdict::failed(NoteCode::WaitingForParent))),
            OwnPost::NotCopied => {}
        }
        let own = self.vault().post_at(uri)?.map(|id| self.vault().item(id)).transpose()?;
        if own.is_some_and(|item| item.record.as_post().is_some_and(|post| post.visibility > Visibility::Unlisted)) {
            return Ok(Err(Verdict::kept(NoteCode::PostNotCopied)));
        }
        not_found_as(NoteCode::PostNotFound, self.ask(|| self.new.adapter.find_post(uri)).await)
    }
}

/// A server that cannot reach another answers a search with nothing, or with an error.
fn not_found_as<T>(code: NoteCode, search: Result<Option<T>>) -> Step<T> {
    Ok(match item_level(search)? {
        Ok(found) => found.ok_or(Verdict::failed(code)),
        Err(error) => Err(Verdict::failed(Note::with_detail(code, error))),
    })
}
