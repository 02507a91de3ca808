//! Copies one post: fits it, journals all of its parts, then sends each exactly once.

use std::sync::atomic::Ordering;

use rehome_model::fit::{FileFate, Surroundings, fit_post, own_post_references};
use rehome_model::{Draft, ItemId, Note, NoteCode, Post, Record, RemoteId, RemotePost, Reply, Role, Visibility, text};
use rehome_vault::{PostWrite, StoredItem, Verdict, Write};

use super::copy::Copier;
use super::persist::item_level;
use super::upload::is_about_the_file;
use crate::view::ErrorCode;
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

/// A step's value, or the outcome that ends the item early.
type Step<T> = Result<std::result::Result<T, Verdict>>;

impl Copier<'_> {
    pub async fn copy_post(&self, item: &StoredItem, post: &Post) -> Result<Verdict> {
        let mut parts: Vec<PostWrite> =
            self.vault().entries(item.id)?.iter().filter_map(|entry| entry.write.as_post().cloned()).collect();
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
            _ => None,
        };
        let mut notes = item.notes.clone();
        if parts.is_empty() {
            (parts, notes) = match self.prepare(item.id, post.clone(), parent.is_some()).await? {
                Ok(prepared) => prepared,
                Err(verdict) => return Ok(verdict),
            };
        }
        let mut first = None;
        for part in parts {
            match self.place(item.id, part, parent).await? {
                Ok(copy) => parent = Some(copy),
                Err(verdict) => return Ok(verdict),
            }
            first = first.or_else(|| parent.clone());
        }
        if let Some(first) = first.filter(|_| post.pinned)
            && let Err(error) = item_level(self.ask(|| self.new.adapter.pin(&first)).await)?
        {
            notes.push(Note::with_detail(NoteCode::NotPinned, error));
        }
        Ok(Verdict::copied(notes))
    }

    pub(super) fn own_post(&self, address: &str) -> Result<OwnPost> {
        let Some(id) = self.vault().post_at(address)? else { return Ok(OwnPost::NotCopied) };
        if self.vault().item(id)?.cause.is_some_and(|cause| WORTH_WAITING_FOR.contains(&cause)) {
            return Ok(OwnPost::Awaited);
        }
        let copies = self.vault().copies(id)?;
        Ok(if copies.is_empty() { OwnPost::NotCopied } else { OwnPost::Copied(copies) })
    }

    /// Fits the post and uploads its files. A file that is refused changes the text, so the parts
    /// are fixed only when every file has been accepted or given up.
    async fn prepare(&self, id: ItemId, mut post: Post, parent_is_copied: bool) -> Step<(Vec<PostWrite>, Vec<Note>)> {
        self.locate_parent(id, &mut post).await?;
        let mut surroundings = Surroundings { parent_is_copied, ..Surroundings::default() };
        for address in own_post_references(&post) {
            if let OwnPost::Copied(copies) = self.own_post(&address)? {
                surroundings
                    .copies
                    .extend(copies.first().and_then(|copy| text::web_url(&copy.url)).map(|url| (address, url)));
            }
        }
        let mut originals = match self.worker.fetch_media(id).await? {
            Ok(originals) => originals,
            Err(cause) => return Ok(Err(Verdict::failed(cause))),
        };
        let mut files = Vec::new();
        for position in 0..post.attachments.len() {
            let (fate, file) = self.suit_for_post(originals.remove(&position).flatten()).await?;
            surroundings.files.push(fate);
            files.push(file);
        }
        let mut refusal = None;
        let mut fitted = 'fit: loop {
            let fitted = fit_post(&post, self.capabilities, &surroundings);
            if let Some(earlier) = fitted.drafts.first().map(|draft| self.earlier_copy(draft)).transpose()?.flatten() {
                self.vault().claim_earlier_post(id, &earlier)?;
                return Ok(Err(Verdict::present()));
            }
            for wanted in fitted.drafts.iter().flat_map(|draft| &draft.files) {
                match self.upload(id, wanted, files.get(wanted.position).cloned().flatten()).await {
                    Err(Error::Server(error)) if is_about_the_file(&error) => {
                        surroundings.files[wanted.position] = FileFate::Refused;
                        refusal = Some(Note::with_detail(NoteCode::FileRefused, error));
                        continue 'fit;
                    }
                    uploaded => drop(uploaded?),
                }
            }
            break fitted;
        };
        if let Some((note, refusal)) =
            fitted.notes.iter_mut().find(|note| note.code == NoteCode::FileRefused).zip(refusal)
        {
            *note = refusal;
        }
        let numbered = fitted.drafts.into_iter().enumerate();
        let parts: Vec<_> = numbered
            .map(|(part, draft)| PostWrite { part, draft, parent: None, uploads: Vec::new(), copy: None })
            .collect();
        let writes: Vec<Write> = parts.iter().cloned().map(Write::from).collect();
        self.vault().prepare_writes(id, &writes, &Verdict::pending(fitted.notes.clone()))?;
        Ok(Ok((parts, fitted.notes)))
    }

    /// Learns the address of somebody else's post that this one answers. It is a nicety, so the
    /// post goes without it if the old server will not say.
    async fn locate_parent(&self, id: ItemId, post: &mut Post) -> Result<()> {
        let (Some(Reply::Unlocated { reference }), Some(old)) = (&post.reply, &self.worker.old) else { return Ok(()) };
        let url = match self.worker.ask(Role::Source, || old.adapter.locate_post(reference)).await {
            Ok(url) => url,
            // Asking for a sign-in makes sense only while there is a server to sign in to.
            Err(error) if error.problem().code == ErrorCode::SignInNeeded && old.session.ping().await.is_ok() => {
                return Err(error);
            }
            Err(_) => return Ok(()),
        };
        post.reply = Some(url.map_or(Reply::Gone, |url| Reply::Other { url }));
        self.vault().update_record(id, &Record::Post(Box::new(post.clone())))?;
        Ok(())
    }

    /// A post from before the move that already says this, on this date. Archives give dates only
    /// to the second.
    fn earlier_copy(&self, draft: &Draft) -> Result<Option<RemotePost>> {
        let same_date =
            |post: &RemotePost| draft.published.is_none_or(|date| date.as_second() == post.published.as_second());
        let mut candidates = self.vault().unclaimed_earlier_posts(&draft.words())?.into_iter();
        Ok(candidates.find(|post| same_date(post) && post.files.len() == draft.files.len()))
    }

    /// Sees to it that one part is at the destination, once and as it should be.
    async fn place(&self, id: ItemId, mut part: PostWrite, parent: Option<RemoteId>) -> Step<RemoteId> {
        if let Some(copy) = &part.copy
            && !copy.edited
            && exposure(&part.draft, copy).is_none()
            && !part.draft.differences(parent.as_ref(), copy).is_empty()
        {
            self.take_down(id, &mut part).await?;
        }
        let copy = match part.copy.clone() {
            Some(copy) => copy,
            None => match self
                .worker
                .persist(Role::Destination, || self.send_unless_there(id, &part, parent.as_ref()))
                .await
            {
                Ok((sent, copy)) => {
                    part = PostWrite { copy: Some(copy.clone()), ..sent };
                    self.vault().record(id, &part.clone().into())?;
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
    ) -> Result<(PostWrite, RemotePost)> {
        let entries = self.vault().entries(id)?;
        let entry = entries.iter().find(|entry| entry.write.as_post().is_some_and(|it| it.part == part.part));
        if let Some((entry, sent)) = entry.and_then(|entry| Some((entry, entry.write.as_post()?)))
            && let Some(copy) = self.worker.unrecorded_copies(self.new, entry).await?.into_iter().next()
        {
            return Ok((sent.clone(), copy));
        }
        let mut uploads = Vec::new();
        for file in &part.draft.files {
            uploads.push(self.upload(id, file, None).await?);
        }
        let sent = PostWrite { parent: parent.cloned(), uploads, ..part.clone() };
        let request = self.new.adapter.publish(&sent.draft, parent, &sent.uploads);
        let copy = self.worker.send(id, &sent.clone().into(), request).await?;
        Ok((sent, copy))
    }

    async fn take_down(&self, id: ItemId, part: &mut PostWrite) -> Result<()> {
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
