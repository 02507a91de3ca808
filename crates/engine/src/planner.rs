//! Decides each item's fate from the choices and the destination's capabilities.
//!
//! The plan and the copy use the same rules, and the copy asks again just before each write, so
//! a stale `pending` can never publish anything.

use std::borrow::Cow;

use jiff::Timestamp;
use rehome_model::fit::{self, FileFate, FittedPost, Surroundings};
use rehome_model::{Choices, Handle, ItemId, MediaKind, Note, NoteCode, Post, Posting, Record, Reply, text};
use rehome_vault::{MediaState, StoredItem, Verdict};

use crate::Result;
use crate::moves::{Move, Survey};

const BATCH: usize = 500;

pub(crate) struct Planner {
    subject: Move,
    pub survey: Option<Survey>,
    pub choices: Choices,
    /// Whether the person has confirmed the second stage.
    pub follows_wanted: bool,
}

impl Planner {
    pub fn of(subject: &Move) -> Result<Self> {
        Ok(Self {
            survey: subject.survey()?,
            choices: subject.choices()?,
            follows_wanted: subject.standing()?.follows_wanted,
            subject: subject.clone(),
        })
    }

    /// Gives every undecided item its outcome, or the changes that are planned for it.
    pub fn replan(&self) -> Result<()> {
        let mut after = ItemId(0);
        loop {
            let items = self.subject.vault.undecided_items(after, BATCH)?;
            let Some(last) = items.last() else { return Ok(()) };
            after = last.id;
            let mut changed = Vec::new();
            for item in &items {
                let verdict = match self.verdict_without_copying(item)? {
                    Some(verdict) => verdict,
                    None => Verdict::pending(self.planned_changes(item)?),
                };
                if verdict.outcome() != item.outcome || verdict.notes() != item.notes {
                    changed.push((item.id, verdict));
                }
            }
            self.subject.vault.settle_all(&changed)?;
        }
    }

    /// The item's outcome if it is not to be copied.
    pub fn verdict_without_copying(&self, item: &StoredItem) -> Result<Option<Verdict>> {
        let failure = match &item.record {
            Record::Unreadable { .. } if item.from_file && item.gone_from_source => {
                return Ok(Some(Verdict::kept(NoteCode::NoLongerThere)));
            }
            Record::Unreadable { reason, .. } => Some(Note::with_detail(NoteCode::Unreadable, reason)),
            Record::Unread { reason, .. } => Some(Note::with_detail(NoteCode::NotRead, reason)),
            _ => None,
        };
        if let Some(cause) = failure {
            return Ok(Some(Verdict::failed(cause)));
        }
        let capabilities = self.survey.as_ref().map(|survey| &survey.capabilities);
        let declined = self.choices.cut_follows == Some(false) && !self.follows_cut_by(&item.record).is_empty();
        let reason = match self.subject.outline.destination.as_ref().map(|link| &link.server) {
            Some(server) if server.posting() == Some(Posting::Pulled) => {
                (item.from_file || !server.pulls(&item.source_id, &item.record)).then_some(NoteCode::NotPulled)
            }
            _ => fit::reason_to_keep(&item.source_id, &item.record, capabilities, &self.choices, Timestamp::now()),
        };
        let reason = match (reason, &item.record) {
            (Some(NoteCode::SecondStage), Record::Tag(_)) if self.follows_wanted => {
                capabilities.is_none_or(|it| !it.following.tags).then_some(NoteCode::Unsupported)
            }
            (Some(NoteCode::SecondStage), _) if self.follows_wanted => None,
            (reason, _) => reason,
        };
        let gone = item.gone_from_source.then_some(NoteCode::NoLongerThere);
        let is_only_in_files =
            item.from_file && item.record.as_post().is_some() && self.subject.outline.source.is_some();
        let deleted = (is_only_in_files && !self.choices.only_in_files).then_some(NoteCode::OnlyInFiles);
        let Some(reason) = reason.or(gone).or(deleted).or(declined.then_some(NoteCode::CutsFollow)) else {
            return Ok(None);
        };
        let lacks_a_file = !item.record.attachments().is_empty()
            && self.subject.vault.media(item.id)?.iter().any(|media| media.state == MediaState::Gone);
        Ok(Some(Verdict::kept(reason).and(lacks_a_file.then(|| NoteCode::FileGone.into()))))
    }

    /// The new account's followers and follows that a block or domain block would end.
    pub fn follows_cut_by(&self, record: &Record) -> Vec<&Handle> {
        match record {
            Record::Block(account) => {
                self.connections().filter(|handle| account.handle.as_ref() == Some(*handle)).collect()
            }
            Record::DomainBlock(domain) => self.connections().filter(|handle| handle.is_on_domain(domain)).collect(),
            _ => Vec::new(),
        }
    }

    /// Everyone whom the new account follows or is followed by.
    pub fn connections(&self) -> impl Iterator<Item = &Handle> {
        self.survey.iter().flat_map(|survey| survey.connections.followers.iter().chain(&survey.connections.following))
    }

    fn planned_changes(&self, item: &StoredItem) -> Result<Vec<Note>> {
        if self.subject.outline.posting() == Some(Posting::Pulled) {
            return Ok(fit::pulled_changes(&item.record));
        }
        let Some(Survey { account, capabilities, .. }) = &self.survey else { return Ok(Vec::new()) };
        Ok(match &item.record {
            Record::Post(post) => self.foresee(item.id, post)?.map(|fitted| fitted.notes).unwrap_or_default(),
            Record::Profile(profile) => fit::fit_profile(profile, account, capabilities, self.choices.profile).notes,
            Record::Filter(filter) => fit::fit_filter(filter, capabilities).1,
            _ => Vec::new(),
        })
    }

    /// A post's copy, as far as it can be known before anything is downloaded or sent.
    pub fn foresee(&self, id: ItemId, post: &Post) -> Result<Option<FittedPost>> {
        let Some(Survey { account, capabilities, .. }) = &self.survey else { return Ok(None) };
        let mut surroundings = Surroundings::default();
        if let Some(Reply::Own { address }) = &post.reply {
            surroundings.parent_is_copied = self.is_to_be_copied(address)?;
        }
        for address in fit::own_post_references(post) {
            // A copy has no address yet, so the preview shows where it will be.
            if let Some(stand_in) = text::web_url(&format!("{}/...", account.url))
                && self.is_to_be_copied(&address)?
            {
                surroundings.copies.insert(address, stand_in);
            }
        }
        if !post.attachments.is_empty() {
            let media = self.subject.vault.media(id)?;
            let fates = media.iter().zip(&post.attachments).map(|(media, file)| match file.kind {
                _ if media.state == MediaState::Gone => FileFate::Gone,
                kind if file.bytes <= capabilities.media.max_bytes(kind) => FileFate::Usable,
                MediaKind::Image => FileFate::Scaled,
                _ => FileFate::Refused,
            });
            surroundings.files = fates.collect();
        }
        let mut post = Cow::Borrowed(post);
        if self.choices.reply_links && matches!(post.reply, Some(Reply::Unlocated { .. })) {
            // Nor is it known yet where the post that this one answers is.
            post.to_mut().reply = Some(Reply::Other { url: "https://their.server/their-post".to_owned() });
        }
        Ok(Some(fit::fit_post(&post, capabilities, &surroundings)))
    }

    fn is_to_be_copied(&self, address: &str) -> Result<bool> {
        let Some(id) = self.subject.vault.post_at(address)? else { return Ok(false) };
        let item = self.subject.vault.item(id)?;
        Ok(item.new_url.is_some() || (!item.skipped && self.verdict_without_copying(&item)?.is_none()))
    }
}
