//! Compares the profile, and everything that an account either has or has not.

use jiff::Timestamp;
use rehome_model::fit::fit_profile;
use rehome_model::{
    Kind, List, Note, NoteCode, Outcome, Profile, ProfileChoice, ProfileSetting, Record, RemoteAccount, RemoteId,
    Setting,
};
use rehome_vault::{StoredItem, Write};

use crate::Result;
use crate::work::copy::{Copier, has_note};

impl Copier<'_> {
    pub(super) fn fault_in_profile(
        &self,
        item: &StoredItem,
        old: &Profile,
        account: &RemoteAccount,
    ) -> Result<Option<Note>> {
        let now = &account.profile;
        for entry in self.vault().entries(item.id)? {
            match entry.write {
                // If it was right when written, any difference now is the person's own edit.
                Write::Profile { sent, shown, .. }
                    if !shown.iter().chain([&sent.as_in(now)]).any(|it| it.says_the_same_as(&sent)) =>
                {
                    return Ok(Some(Note::with_detail(NoteCode::Differs, sent.words())));
                }
                Write::Picture { position, shown: None, .. } if now.picture(position).is_none() => {
                    return Ok(Some(NoteCode::Missing.into()));
                }
                _ => {}
            }
        }
        if has_note(item, NoteCode::AlreadyThere) {
            // It was present because nothing was left to fill in.
            let empty = fit_profile(old, account, self.capabilities, ProfileChoice::Fill);
            let is_words =
                |it: &ProfileSetting| !matches!(it, ProfileSetting::Bot(_) | ProfileSetting::Discoverable(_));
            let is_emptied = !empty.pictures.is_empty() || empty.settings.iter().any(is_words);
            return Ok(is_emptied.then(|| NoteCode::Missing.into()));
        }
        let lacks_a_picture = (0..2).any(|position| old.picture(position).is_some() && now.picture(position).is_none());
        Ok((lacks_a_picture && self.has_regained_file(item)?).then(|| NoteCode::Incomplete.into()))
    }

    /// Whether the account lacks anything that Rehome wrote for an item, or found there.
    pub(in crate::work) async fn lacks_setting_of(&self, item: &StoredItem) -> Result<bool> {
        for entry in self.vault().entries(item.id)? {
            if let Write::Setting { setting, id } = &entry.write
                && self.lacks(setting, id.as_ref()).await?
            {
                return Ok(true);
            }
        }
        let known = self.vault().counterpart(item.record.kind(), &item.source_id)?;
        let setting = match (&item.record, known.clone()) {
            (Record::List(list), _) => return self.lacks_list(item, list).await,
            _ if !has_note(item, NoteCode::AlreadyThere) => return Ok(false),
            (Record::Follow(_), Some(account)) => return Ok(!self.is_followed(&account).await?),
            (Record::Block(_), Some(account)) => Setting::Block(account),
            (Record::Bookmark(_), Some(post)) => Setting::Bookmark(post),
            (Record::Mute(mute), Some(account)) => {
                Setting::Mute { account, notifications: mute.notifications, expires: mute.expires }
            }
            _ => match self.setting_for(item).await? {
                Ok((setting, _)) => setting,
                Err(verdict) => return Ok(verdict.outcome() == Outcome::Failed),
            },
        };
        self.lacks(&setting, known.as_ref()).await
    }

    /// The journal has no entry for a list that was there, or for the members that it had.
    async fn lacks_list(&self, item: &StoredItem, list: &List) -> Result<bool> {
        if !has_note(item, NoteCode::AlreadyThere) {
            return Ok(false);
        }
        let wanted = Setting::List { title: list.title.clone(), replies_policy: None, exclusive: false };
        let Some(id) = self.ask(|| self.listings.find(self.new.adapter.as_ref(), &wanted)).await? else {
            return Ok(true);
        };
        // A list that says it is short has members that could not be added yet.
        if has_note(item, NoteCode::MembersWaiting) || has_note(item, NoteCode::MembersMissing) {
            return Ok(false);
        }
        for member in &list.members {
            if let Some(account) = self.vault().counterpart(Kind::Follow, &member.source_id())?
                && self.lacks(&Setting::ListMember { list: id.clone(), account }, None).await?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn lacks(&self, setting: &Setting, id: Option<&RemoteId>) -> Result<bool> {
        let destination = self.new.adapter.as_ref();
        if self.ask(|| self.listings.find(destination, setting)).await?.is_some() {
            return Ok(false);
        }
        Ok(match (setting, id) {
            _ if setting.expires().is_some_and(|at| at <= Timestamp::now()) => false,
            // These end with their follow.
            (Setting::ListMember { account, .. } | Setting::Endorsement(account), _) => {
                self.is_followed(account).await?
            }
            // One that the person has edited has a new key, but the same id.
            (Setting::Filter(_) | Setting::List { .. }, Some(id)) => {
                !self.ask(|| self.listings.has_id(destination, setting.kind(), id)).await?
            }
            _ => true,
        })
    }

    /// Whether a follow that was made has since been declined or ended. That is somebody's choice,
    /// and not a failure to retry: asking again would notify them again.
    pub(super) async fn has_ended(&self, item: &StoredItem) -> Result<bool> {
        if item.record.kind() != Kind::Follow {
            return Ok(false);
        }
        match self.vault().counterpart(Kind::Follow, &item.source_id)? {
            Some(account) => Ok(!self.is_followed(&account).await?),
            None => Ok(false),
        }
    }

    async fn is_followed(&self, account: &RemoteId) -> Result<bool> {
        let look = || self.listings.relationship(self.new.adapter.as_ref(), account);
        self.ask(look).await.map(|it| it.following || it.requested)
    }
}
