//! Copies one post: has all of its parts journalled, then sends each exactly once.

use std::sync::atomic::{AtomicBool, Ordering};

use rehome_fediverse::NextStep;
use rehome_model::{Draft, ItemId, Note, NoteCode, Post, RemoteId, RemotePost, Reply, Role, Visibility, text};
use rehome_vault::{PostWrite, StoredItem, Verdict};

use super::complete::{LACKS, REQUESTS};
use super::copy::{Copier, Step, has_note};
use super::exposure::{STOPS_POSTING, exposure};
use crate::{Error, Result};

/// Failures that the person is likely to solve, so that what depends on the post should wait, as
/// it does while posting is stopped. After any other, a reply goes on its own.
const WORTH_WAITING_FOR: [NoteCode; 7] = [
    NoteCode::DownloadFailed,
    NoteCode::ReplyNotLocated,
    NoteCode::UploadRefused,
    NoteCode::ServerTrouble,
    NoteCode::WaitingForParent,
    NoteCode::WaitingForProtection,
    NoteCode::Missing,
];

/// What has become of one of the person's own posts.
pub(super) enum OwnPost {
    /// Its copies, in thread order.
    Copied(Vec<RemotePost>),
    Awaited,
    NotCopied,
}

impl Copier<'_> {
    pub async fn copy_post(&self, item: &StoredItem, post: &Post) -> Result<Verdict> {
        let mut parts = self.parts_to_go_on_with(item, post).await?;
        if parts.iter().all(|part| part.copy.is_none()) {
            if let Some(verdict) = self.claim_copy_of_other_move(item).await? {
                return Ok(verdict);
            }
            if let Some(stopped) = self.posting_is_stopped()? {
                return Ok(stopped);
            }
        }
        if post.visibility == Visibility::Followers && !self.is_protected().await? {
            return Ok(Verdict::failed(NoteCode::WaitingForProtection));
        }
        let mut parent = match &post.reply {
            Some(Reply::Own { address }) => match self.own_post(address)? {
                OwnPost::Copied(mut copies) => copies.pop().map(|copy| copy.id),
                OwnPost::Awaited => return Ok(Verdict::failed(NoteCode::WaitingForParent)),
                OwnPost::NotCopied => None,
            },
            Some(Reply::Other { url }) if self.may_be_unread(url) => {
                return Ok(Verdict::failed(NoteCode::WaitingForParent));
            }
            _ => None,
        };
        let prepared = if parts.is_empty() {
            Box::pin(self.prepare(item.id, post.clone(), parent.is_some())).await?.map(Some)
        } else if has_note(item, NoteCode::Incomplete) {
            Box::pin(self.complete(item, post, &parts, parent.is_some())).await?
        } else {
            Ok(None)
        };
        let mut notes = item.notes.clone();
        notes.retain(|note| !REQUESTS.contains(&note.code));
        match prepared {
            Ok(Some(prepared)) => (parts, notes) = prepared,
            Ok(None) => {}
            Err(verdict) => return Ok(verdict),
        }
        let already_there = self.vault().claimed_posts(item.id)?;
        let mut first = already_there.first().map(|copy| copy.id.clone());
        parent = already_there.last().map(|copy| copy.id.clone()).or(parent);
        for part in parts {
            match Box::pin(self.place(item.id, part, parent)).await? {
                Ok(copy) => parent = Some(copy),
                Err(verdict) => return Ok(verdict),
            }
            first = first.or_else(|| parent.clone());
        }
        if let Some(first) = first.filter(|_| post.pinned) {
            notes.retain(|note| note.code != NoteCode::NotPinned);
            match self.ask(|| self.new.adapter.pin(&first)).await {
                // Passing trouble fails the item instead, so that a retry pins it.
                Err(Error::Server(error)) if error.next_step() == NextStep::GiveUp => {
                    notes.push(Note::with_detail(NoteCode::NotPinned, error));
                }
                pinned => pinned?,
            }
        }
        Ok(Verdict::copied(notes))
    }

    /// The parts that an earlier try fixed, unless the post must be made afresh.
    async fn parts_to_go_on_with(&self, item: &StoredItem, post: &Post) -> Result<Vec<PostWrite>> {
        if has_note(item, NoteCode::Doubled) {
            self.delete_doubles(item.id).await?;
        }
        let parts = self.vault().parts(item.id)?;
        let Some(first) = parts.first() else { return Ok(parts) };
        let is_too_wide = parts.iter().any(|part| part.draft.visibility < post.visibility);
        let lost_its_beginning = first.part != self.vault().claimed_posts(item.id)?.len();
        let is_all_gone =
            self.vault().entries(item.id)?.iter().filter(|it| it.write.as_post().is_some()).all(|it| it.sends == 0)
                && parts.iter().all(|part| part.copy.is_none());
        if is_too_wide || lost_its_beginning || is_all_gone {
            self.worker.withdraw(self.new, item.id, &Verdict::pending(Vec::new())).await?;
            return Ok(Vec::new());
        }
        Ok(parts)
    }

    /// Makes the post `present` if another move has copied it, with that move's notes on what it lacks.
    async fn claim_copy_of_other_move(&self, item: &StoredItem) -> Result<Option<Verdict>> {
        let Some((thread, theirs)) = self.worker.subject.copy_in_others(item, &self.worker.others)? else {
            return Ok(None);
        };
        if !self.vault().entries(item.id)?.is_empty() {
            self.worker.withdraw(self.new, item.id, &Verdict::pending(Vec::new())).await?;
        }
        self.vault().claim_earlier_posts(item.id, &thread)?;
        Ok(Some(Verdict::present().and(theirs.notes.into_iter().filter(|note| LACKS.contains(&note.code)))))
    }

    pub(super) fn posting_is_stopped(&self) -> Result<Option<Verdict>> {
        Ok(self.worker.subject.standing()?.posting_stopped.map(Verdict::failed))
    }

    pub(super) fn own_post(&self, address: &str) -> Result<OwnPost> {
        let Some(id) = self.vault().post_at(address)? else {
            return Ok(if self.may_be_unread(address) { OwnPost::Awaited } else { OwnPost::NotCopied });
        };
        let copies = self.vault().copies(id)?;
        let lacks_a_part = self.vault().parts(id)?.iter().any(|part| part.copy.is_none());
        let may_yet_arrive = self
            .vault()
            .item(id)?
            .cause
            .is_some_and(|cause| WORTH_WAITING_FOR.contains(&cause) || STOPS_POSTING.contains(&cause));
        Ok(match copies.is_empty() {
            empty if may_yet_arrive && (empty || lacks_a_part) => OwnPost::Awaited,
            true => OwnPost::NotCopied,
            false => OwnPost::Copied(copies),
        })
    }

    /// Whether an address could be that of a post which a retry will read. Sent before then, a
    /// reply would be cut off from its thread for good.
    fn may_be_unread(&self, address: &str) -> bool {
        let old_server =
            self.worker.old.as_ref().filter(|_| self.lacks_posts).map(|old| old.link.server.origin.origin());
        old_server.is_some_and(|origin| text::web_url(address).is_some_and(|url| url.origin() == origin))
    }

    /// Sees to it that one part is at the destination, once and as it should be.
    async fn place(&self, id: ItemId, mut part: PostWrite, parent: Option<RemoteId>) -> Step<RemoteId> {
        // An earlier try made it. The person may have corrected or deleted it since it was last read back.
        if let Some(copy) = &part.copy {
            match self.current_copy(&copy.id).await? {
                Some(copy) => part.copy = Some(copy),
                None => self.worker.take_down(self.new, id, &mut part).await?,
            }
        }
        let is_wrong = |draft: &Draft, copy: &RemotePost| {
            !copy.edited && exposure(draft, copy).is_none() && !draft.differences(parent.as_ref(), copy).is_empty()
        };
        let mut _trial = None;
        if part.copy.as_ref().is_none_or(|copy| is_wrong(&part.draft, copy)) {
            _trial = self.trials.begin(&part.draft).await;
            if let Some(stopped) = self.posting_is_stopped()? {
                return Ok(Err(stopped));
            }
            if part.copy.is_some() {
                self.worker.take_down(self.new, id, &mut part).await?;
            }
            let just_sent = AtomicBool::new(false);
            let send = || self.send_unless_there(id, &part, parent.as_ref(), &just_sent);
            part = match self.worker.persist(Role::Destination, send).await {
                Ok((sent, copy)) => PostWrite { copy: Some(copy), ..sent },
                Err(Error::Server(rehome_fediverse::Error::BackdatingOff { .. })) => {
                    self.worker.stop_posting(NoteCode::BackdatingOff)?;
                    return Ok(Err(Verdict::failed(NoteCode::BackdatingOff)));
                }
                Err(error) => return Err(error),
            };
            self.vault().record_copy(id, part.clone())?;
        }
        let Some(copy) = part.copy.clone() else { return Ok(Err(Verdict::failed(NoteCode::Missing))) };
        if let Some(cause) = exposure(&part.draft, &copy) {
            return Ok(Err(Verdict::failed(self.worker.remove_exposed(self.new, id, &mut part, cause).await?)));
        }
        self.trials.pass(&part.draft);
        Ok(Ok(copy.id))
    }

    /// A copy as the destination shows it now, less any file that it holds empty.
    pub(super) async fn current_copy(&self, id: &RemoteId) -> Result<Option<RemotePost>> {
        let Some(mut copy) = self.ask(|| self.new.adapter.post(id)).await? else { return Ok(None) };
        let empty = self.empty_files(&copy).await;
        copy.files.retain(|file| !empty.contains(&file.id));
        Ok(Some(copy))
    }

    async fn send_unless_there(
        &self,
        id: ItemId,
        part: &PostWrite,
        parent: Option<&RemoteId>,
        just_sent: &AtomicBool,
    ) -> Result<(PostWrite, RemotePost)> {
        if let Some(found) = self.find_lost(id, part, just_sent.load(Ordering::Relaxed)).await? {
            return Ok(found);
        }
        // Another move of this account may have finished a thread that this one began.
        if part.part > 0 {
            let continues_ours = |post: &RemotePost| post.parent.as_ref() == parent && part.draft.has_date_of(post);
            if let Some(copy) =
                self.vault().earlier_posts_saying(&part.draft.words(), id)?.into_iter().find(continues_ours)
            {
                return Ok((PostWrite { parent: parent.cloned(), ..part.clone() }, copy));
            }
        }
        let mut uploads = Vec::new();
        for file in &part.draft.files {
            uploads.push(self.upload(id, file, None).await?);
        }
        let sent = PostWrite { parent: parent.cloned(), uploads, ..part.clone() };
        let request = self.new.adapter.publish(&sent.draft, parent, &sent.uploads);
        just_sent.store(true, Ordering::Relaxed);
        match self.worker.send(id, &sent.clone().into(), request).await {
            // An earlier try that has landed only now has used the uploads.
            Err(refusal @ Error::Server(rehome_fediverse::Error::Refused { .. })) => {
                self.find_lost(id, part, true).await?.ok_or(refusal)
            }
            copy => Ok((sent, copy?)),
        }
    }

    /// What an earlier, unanswered request for this part was sent with, and the post that it made.
    async fn find_lost(
        &self,
        id: ItemId,
        part: &PostWrite,
        just_sent: bool,
    ) -> Result<Option<(PostWrite, RemotePost)>> {
        let Some(entry) = self.vault().entry_for(id, &part.clone().into())? else { return Ok(None) };
        let copy = self.worker.lost_copy(self.new, &entry, just_sent).await?;
        Ok(entry.write.as_post().cloned().zip(copy))
    }
}
