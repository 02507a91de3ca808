//! Decides each item's fate from the choices and the destination's capabilities.
//!
//! The plan and the copy use the same rules, and the copy asks again just before each write, so
//! a stale `pending` can never publish anything.

use std::borrow::Cow;
use std::sync::{Arc, mpsc};
use std::thread;

use jiff::Timestamp;
use rehome_model::fit::{self, Body, FileFate, FittedPost, Surroundings};
use rehome_model::{Choices, Handle, ItemId, MediaKind, Note, NoteCode, Post, Posting, Record, Reply, text};
use rehome_vault::{MediaState, StoredItem, Vault, Verdict};

use crate::Result;
use crate::moves::{Move, Survey};

const BATCH: usize = 1000;
/// More threads would only wait for the one that writes.
const JUDGES: usize = 3;

#[derive(Clone)]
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
    ///
    /// No verdict depends on another, so a few threads judge a batch each while this one writes.
    pub fn replan(&self) -> Result<()> {
        let vault = &self.subject.vault;
        let starts = (0..vault.last_id()?.0).step_by(BATCH).map(ItemId);
        let judges = thread::available_parallelism().map_or(1, usize::from).min(JUDGES).min(starts.clone().count());
        thread::scope(|scope| {
            let (sender, verdicts) = mpsc::sync_channel(judges);
            for judge in 0..judges {
                let (planner, sender) = (self.with_own_connection()?, sender.clone());
                let mut starts = starts.clone().skip(judge).step_by(judges);
                // The receiver is gone after a failure.
                scope.spawn(move || starts.all(|after| sender.send(planner.new_verdicts(after)).is_ok()));
            }
            drop(sender);
            verdicts.into_iter().try_for_each(|batch| Ok(vault.settle_all(&batch?)?))
        })
    }

    /// So that reading does not wait for writing.
    fn with_own_connection(&self) -> Result<Self> {
        let vault = Arc::new(Vault::open(self.subject.vault.folder())?);
        Ok(Self { subject: Move { vault, ..self.subject.clone() }, ..self.clone() })
    }

    /// The verdicts of one batch that differ from those in the vault.
    fn new_verdicts(&self, after: ItemId) -> Result<Vec<(ItemId, Verdict)>> {
        let mut changed = Vec::new();
        for item in self.subject.vault.undecided_items(after, BATCH)? {
            let body = Body::default();
            let verdict = match self.judge(&item, &body)? {
                Some(verdict) => verdict,
                None => Verdict::pending(self.planned_changes(&item, body)?),
            };
            if verdict.outcome() != item.outcome || verdict.notes() != item.notes {
                changed.push((item.id, verdict));
            }
        }
        Ok(changed)
    }

    /// The item's outcome if it is not to be copied.
    pub fn verdict_without_copying(&self, item: &StoredItem) -> Result<Option<Verdict>> {
        self.judge(item, &Body::default())
    }

    fn judge(&self, item: &StoredItem, body: &Body) -> Result<Option<Verdict>> {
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
            _ => body.reason_to_keep(&item.source_id, &item.record, capabilities, &self.choices, Timestamp::now()),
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
        let local_only = (!self.choices.eye_posts && self.subject.is_eye_post(item)?).then_some(NoteCode::EndsWithEye);
        let Some(reason) = reason.or(gone).or(deleted).or(local_only).or(declined.then_some(NoteCode::CutsFollow))
        else {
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

    fn planned_changes(&self, item: &StoredItem, body: Body) -> Result<Vec<Note>> {
        if self.subject.outline.posting() == Some(Posting::Pulled) {
            return Ok(fit::pulled_changes(&item.record));
        }
        let Some(survey @ Survey { account, capabilities, .. }) = &self.survey else { return Ok(Vec::new()) };
        Ok(match &item.record {
            Record::Post(post) => {
                let surroundings = self.surroundings(item.id, post, &body, survey)?;
                body.changes(&self.with_likely_parent(post), capabilities, &surroundings)
            }
            Record::Profile(profile) => fit::fit_profile(profile, account, capabilities, self.choices.profile).notes,
            Record::Filter(filter) => fit::fit_filter(filter, capabilities).1,
            _ => Vec::new(),
        })
    }

    /// A post's copy, as far as it can be known before anything is downloaded or sent.
    pub fn foresee(&self, id: ItemId, post: &Post) -> Result<Option<FittedPost>> {
        let Some(survey) = &self.survey else { return Ok(None) };
        let surroundings = self.surroundings(id, post, &Body::default(), survey)?;
        Ok(Some(fit::fit_post(&self.with_likely_parent(post), &survey.capabilities, &surroundings)))
    }

    fn surroundings(&self, id: ItemId, post: &Post, body: &Body, survey: &Survey) -> Result<Surroundings> {
        let Survey { account, capabilities, .. } = survey;
        let mut surroundings = Surroundings::default();
        if let Some(Reply::Own { address }) = &post.reply {
            surroundings.parent_is_copied = self.is_to_be_copied(address)?;
        }
        for address in body.own_post_references(post) {
            // A copy has no address yet, so the preview shows where it will be.
            if self.is_to_be_copied(&address)?
                && let Some(stand_in) = text::web_url(&format!("{}/...", account.url))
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
        Ok(surroundings)
    }

    fn with_likely_parent<'a>(&self, post: &'a Post) -> Cow<'a, Post> {
        let mut post = Cow::Borrowed(post);
        if self.choices.reply_links && matches!(post.reply, Some(Reply::Unlocated { .. })) {
            // Nor is it known yet where the post that this one answers is.
            post.to_mut().reply = Some(Reply::Other { url: "https://their.server/their-post".to_owned() });
        }
        post
    }

    fn is_to_be_copied(&self, address: &str) -> Result<bool> {
        let Some(id) = self.subject.vault.post_at(address)? else { return Ok(false) };
        let item = self.subject.vault.item(id)?;
        Ok(item.new_url.is_some() || (!item.skipped && self.verdict_without_copying(&item)?.is_none()))
    }
}
