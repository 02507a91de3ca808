//! Copies blocks, mutes, domain blocks, bookmarks, filters and hashtags.
//!
//! One that the destination already has is Rehome's if the journal says that it was sent, and
//! otherwise the person's own: `present`, and not for Cancel to remove.

use rehome_fediverse::{FoundAccount, NextStep};
use rehome_model::fit::fit_filter;
use rehome_model::{AccountRef, ItemId, Note, NoteCode, Record, RemoteId, Role, Setting, TagUse, Visibility};
use rehome_vault::{StoredItem, Verdict, Write};

use super::copy::{Copier, Step};
use super::persist::item_level;
use super::post::OwnPost;
use crate::{Error, Result};

/// A setting that the destination has.
pub(super) struct InPlace {
    pub id: RemoteId,
    /// Whether Rehome added it, now or in an earlier try.
    pub is_ours: bool,
}

impl Copier<'_> {
    pub async fn copy_setting(&self, item: &StoredItem) -> Result<Verdict> {
        if self.planner.choices.cut_follows != Some(true) && !self.planner.follows_cut_by(&item.record).is_empty() {
            return Ok(Verdict::failed(NoteCode::NeedsConsent));
        }
        let (setting, notes) = match self.setting_for(item).await? {
            Ok(fitted) => fitted,
            Err(verdict) => return Ok(verdict),
        };
        let InPlace { id, is_ours } = self.ensure(item.id, &setting).await?;
        if is_ours {
            return Ok(Verdict::copied(notes));
        }
        // The journal has no entry to check it by.
        self.vault().set_counterpart(item.id, &id, None)?;
        Ok(Verdict::present())
    }

    /// What an item is at the destination, with notes on how that differs.
    pub async fn setting_for(&self, item: &StoredItem) -> Step<(Setting, Vec<Note>)> {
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
            Record::Tag(tag) if tag.usage == TagUse::Followed => Ok(Setting::FollowedTag(tag.name.clone())),
            Record::Tag(tag) => Ok(Setting::FeaturedTag(tag.name.clone())),
            Record::Filter(filter) => {
                let fitted;
                (fitted, notes) = fit_filter(filter, self.capabilities);
                Ok(Setting::Filter(fitted))
            }
            _ => Err(Verdict::kept(NoteCode::Unsupported)),
        };
        Ok(setting.map(|setting| (setting, notes)))
    }

    /// Adds a setting for an item, unless the destination has it.
    pub async fn ensure(&self, item: ItemId, setting: &Setting) -> Result<InPlace> {
        self.worker.persist(Role::Destination, || self.add_unless_there(item, setting)).await
    }

    async fn add_unless_there(&self, item: ItemId, setting: &Setting) -> Result<InPlace> {
        let write = |id| Write::Setting { setting: setting.clone(), id };
        let destination = self.new.adapter.as_ref();
        let mut earlier = self.vault().entry_for(item, &write(None))?.map(|entry| entry.write);
        match earlier.clone() {
            Some(Write::Setting { id: None, .. }) => {
                self.worker.let_settle().await;
                self.listings.forget(setting).await;
            }
            // The person may have renamed it, or replaced it with one of their own of the same name.
            Some(Write::Setting { id: Some(id), .. })
                if matches!(setting, Setting::List { .. } | Setting::Filter(_)) =>
            {
                if self.listings.has_id(destination, setting.kind(), &id).await? {
                    return Ok(InPlace { id, is_ours: true });
                }
                self.vault().forget(item, &write(None))?;
                earlier = None;
            }
            _ => {}
        }
        let id = match self.listings.find(destination, setting).await? {
            Some(id) if earlier.is_none() => return Ok(InPlace { id, is_ours: false }),
            Some(id) => id,
            None => {
                let id = self.worker.send(item, &write(None), self.new.adapter.add(setting)).await?;
                self.listings.note(setting, id.clone()).await;
                id
            }
        };
        self.vault().record(item, &write(Some(id.clone())))?;
        Ok(InPlace { id, is_ours: true })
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
pub(super) fn not_found_as<T>(code: NoteCode, search: Result<Option<T>>) -> Step<T> {
    Ok(match item_level(search)? {
        Ok(found) => found.ok_or(Verdict::failed(code)),
        Err(error) => Err(Verdict::failed(Note::with_detail(code, error))),
    })
}
