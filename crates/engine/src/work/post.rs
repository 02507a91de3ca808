//! Copies one post: has all of its parts journalled, then sends each exactly once.

use std::sync::atomic::{AtomicBool, Ordering};

use rehome_fediverse::NextStep;
use rehome_model::{Draft, ItemId, Note, NoteCode, Post, RemoteId, RemotePost, Reply, Role, Visibility, text};
use rehome_vault::{PostWrite, StoredItem, Verdict};

use super::copy::{Copier, Step};

use crate::{Error, Result};

/// Failures that the person is likely to solve, so that what depends on the post should wait.
/// After any other, a reply goes on its own.
const WORTH_WAITING_FOR: [NoteCode; 6] = [
    NoteCode::DownloadFailed,
    NoteCode::ServerTrouble,
    NoteCode::WaitingForParent,
    NoteCode::WaitingForProtection,
    NoteCode::BackdatingOff,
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
        let mut parts = self.vault().parts(item.id)?;
        if parts.iter().any(|part| part.draft.visibility < post.visibility) {
            self.worker.withdraw(self.new, item.id, &Verdict::pending(Vec::new())).await?;
            parts.clear();
        }
        if self.worker.subject.standing()?.backdating_off && parts.iter().all(|part| part.copy.is_none()) {
            return Ok(Verdict::failed(NoteCode::BackdatingOff));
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
        let mut notes = item.notes.clone();
        if parts.is_empty() {
            (parts, notes) = match self.prepare(item.id, post.clone(), parent.is_some()).await? {
                Ok(prepared) => prepared,
                Err(verdict) => return Ok(verdict),
            };
        }
        let already_there = self.vault().claimed_posts(item.id)?;
        let mut first = already_there.first().map(|copy| copy.id.clone());
        parent = already_there.last().map(|copy| copy.id.clone()).or(parent);
        for part in parts {
            match self.place(item.id, part, parent).await? {
                Ok(copy) => parent = Some(copy),
                Err(verdict) => return Ok(verdict),
            }
            first = first.or_else(|| parent.clone());
        }
        if let Some(first) = first.filter(|_| post.pinned) {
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

    pub(super) fn own_post(&self, address: &str) -> Result<OwnPost> {
        let Some(id) = self.vault().post_at(address)? else {
            return Ok(if self.may_be_unread(address) { OwnPost::Awaited } else { OwnPost::NotCopied });
        };
        let copies = self.vault().copies(id)?;
        let lacks_a_part = self.vault().parts(id)?.iter().any(|part| part.copy.is_none());
        let may_yet_arrive = self.vault().item(id)?.cause.is_some_and(|cause| WORTH_WAITING_FOR.contains(&cause));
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
        let needs_replacing = |draft: &Draft, copy: &RemotePost| {
            !copy.edited && exposure(draft, copy).is_none() && !draft.differences(parent.as_ref(), copy).is_empty()
        };
        if let Some(copy) = part.copy.clone().filter(|copy| needs_replacing(&part.draft, copy)) {
            // The person may have corrected it since it was last read back.
            match self.ask(|| self.new.adapter.post(&copy.id)).await? {
                Some(copy) if !needs_replacing(&part.draft, &copy) => part.copy = Some(copy),
                _ => self.take_down(id, &mut part).await?,
            }
        }
        let just_sent = AtomicBool::new(false);
        let copy = match part.copy.clone() {
            Some(copy) => copy,
            None => match self
                .worker
                .persist(Role::Destination, || self.send_unless_there(id, &part, parent.as_ref(), &just_sent))
                .await
            {
                Ok((sent, copy)) => {
                    part = PostWrite { copy: Some(copy.clone()), ..sent };
                    self.vault().record_copy(id, part.clone())?;
                    copy
                }
                Err(Error::Server(rehome_fediverse::Error::BackdatingOff { .. })) => return self.stop_posting(),
                Err(error) => return Err(error),
            },
        };
        match exposure(&part.draft, &copy) {
            None => {
                self.dates_hold.fetch_or(part.draft.published.is_some(), Ordering::Relaxed);
                Ok(Ok(copy.id))
            }
            Some(NoteCode::BackdatingOff) => {
                // Recorded first, so that nothing more is sent even if the deletion fails.
                let stopped = self.stop_posting();
                self.take_down(id, &mut part).await.and(stopped)
            }
            Some(cause) => self.take_down(id, &mut part).await.map(|()| Err(Verdict::failed(cause))),
        }
    }

    async fn send_unless_there(
        &self,
        id: ItemId,
        part: &PostWrite,
        parent: Option<&RemoteId>,
        just_sent: &AtomicBool,
    ) -> Result<(PostWrite, RemotePost)> {
        let entries = self.vault().entries(id)?;
        let entry = entries.iter().find(|entry| entry.write.as_post().is_some_and(|it| it.part == part.part));
        if let Some((entry, sent)) = entry.and_then(|entry| Some((entry, entry.write.as_post()?)))
            && let Some(copy) = self.worker.lost_copy(self.new, entry, just_sent.load(Ordering::Relaxed)).await?
        {
            return Ok((sent.clone(), copy));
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
        let copy = self.worker.send(id, &sent.clone().into(), request).await?;
        Ok((sent, copy))
    }

    async fn take_down(&self, id: ItemId, part: &mut PostWrite) -> Result<()> {
        // The journal is about to forget how often it was sent, and a first try may have landed late.
        if let Some(entry) = self.vault().entry_for(id, &part.clone().into())? {
            self.worker.delete_unrecorded_copies(self.new, &entry).await?;
        }
        if let Some(copy) = &part.copy {
            self.ask(|| self.new.adapter.delete_post(&copy.id)).await?;
        }
        part.copy = None;
        Ok(self.vault().record_removal(id, &part.clone().into())?)
    }

    fn stop_posting<T>(&self) -> Step<T> {
        self.worker.subject.update_standing(|standing| standing.backdating_off = true)?;
        Ok(Err(Verdict::failed(NoteCode::BackdatingOff)))
    }
}

/// Why a copy must not stay up even for a moment.
fn exposure(draft: &Draft, copy: &RemotePost) -> Option<NoteCode> {
    if !draft.has_date_of(copy) {
        Some(NoteCode::BackdatingOff)
    } else {
        (copy.visibility < draft.visibility).then_some(NoteCode::WrongAudience)
    }
}
