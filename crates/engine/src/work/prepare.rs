//! Turns a post into the parts to send: its links, its files, and what is already there.

use rehome_fediverse::NextStep;
use rehome_model::fit::{FileFate, FittedPost, Surroundings, fit_post, own_post_references};
use rehome_model::{Draft, ItemId, Note, NoteCode, Post, Record, RemotePost, Reply, Role, text};
use rehome_vault::{PostWrite, StoredFile, Verdict, Write};

use super::copy::{Copier, Step};
use super::post::OwnPost;
use super::upload::is_about_the_file;
use crate::view::ErrorCode;
use crate::{Error, Result};

/// A post's parts, and the notes on how they differ from it.
pub(super) type Prepared = (Vec<PostWrite>, Vec<Note>);

/// All that a post's copy is made from.
pub(super) struct Materials {
    pub post: Post,
    pub surroundings: Surroundings,
    /// By position, the files to send.
    files: Vec<Option<StoredFile>>,
}

impl Copier<'_> {
    /// Fits the post, uploads its files and journals its parts.
    pub(super) async fn prepare(&self, id: ItemId, post: Post, parent_is_copied: bool) -> Step<Prepared> {
        let materials = match self.gather(id, post, parent_is_copied).await? {
            Ok(materials) => materials,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let claim = |drafts: &[Draft]| {
            let earlier = self.earlier_copies(id, drafts)?;
            if !earlier.is_empty() {
                self.vault().claim_earlier_posts(id, &earlier)?;
            }
            Ok(earlier.len())
        };
        let (parts, notes) = match self.upload_and_fit(id, materials, claim).await? {
            Ok((parts, _)) if parts.is_empty() => return Ok(Err(Verdict::present())),
            Ok(prepared) => prepared,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let writes: Vec<Write> = parts.iter().cloned().map(Write::from).collect();
        self.vault().prepare_writes(id, &writes, &Verdict::pending(notes.clone()))?;
        Ok(Ok((parts, notes)))
    }

    /// Finds the copies that a post links to, and fetches its files.
    pub(super) async fn gather(&self, id: ItemId, mut post: Post, parent_is_copied: bool) -> Step<Materials> {
        if self.planner.choices.reply_links
            && let Err(verdict) = self.locate_parent(id, &mut post).await?
        {
            return Ok(Err(verdict));
        }
        let mut surroundings = Surroundings { parent_is_copied, ..Surroundings::default() };
        for address in own_post_references(&post) {
            match self.own_post(&address)? {
                OwnPost::Copied(copies) => {
                    surroundings
                        .copies
                        .extend(copies.first().and_then(|copy| text::web_url(&copy.url)).map(|url| (address, url)));
                }
                // Once sent, the link would lead to the old server for good.
                OwnPost::Awaited => return Ok(Err(Verdict::failed(NoteCode::WaitingForParent))),
                OwnPost::NotCopied => {}
            }
        }
        let mut originals = match self.worker.fetch_media(id).await? {
            Ok(originals) => originals,
            Err(cause) => return Ok(Err(Verdict::failed(cause))),
        };
        let mut files = Vec::new();
        for position in 0..post.attachments.len() {
            let (fate, file) = match self.is_skipped_upload(id, position)? {
                true => (FileFate::Refused, None),
                false => self.suit_for_post(originals.remove(&position).flatten()).await?,
            };
            surroundings.files.push(fate);
            files.push(file);
        }
        Ok(Ok(Materials { post, surroundings, files }))
    }

    /// Uploads the files of the drafts that `already_there` does not count, and returns those parts.
    /// A file that is left out changes the text, so the parts are fixed only once each has its answer.
    pub(super) async fn upload_and_fit(
        &self,
        id: ItemId,
        Materials { post, mut surroundings, files }: Materials,
        already_there: impl Fn(&[Draft]) -> Result<usize>,
    ) -> Step<Prepared> {
        let mut refusal = None;
        'fit: loop {
            let FittedPost { drafts, mut notes } = fit_post(&post, self.capabilities, &surroundings);
            let (first_part, mut failure) = (already_there(&drafts)?, None);
            for wanted in drafts.iter().skip(first_part).flat_map(|draft| &draft.files) {
                let file = files.get(wanted.position).cloned().flatten();
                let is_within_limits = file.as_ref().is_none_or(|file| self.lists_type_of(file));
                match self.upload(id, wanted, file).await {
                    // A full disk or a proxy may be to blame. The other files are tried too, so that one Skip covers all.
                    Err(Error::Server(error)) if is_about_the_file(&error) && is_within_limits => {
                        failure = Some(Note::with_detail(NoteCode::UploadRefused, error));
                    }
                    Err(Error::Server(error)) if is_about_the_file(&error) => {
                        surroundings.files[wanted.position] = FileFate::Refused;
                        refusal = Some(Note::with_detail(NoteCode::FileRefused, error));
                        continue 'fit;
                    }
                    uploaded => drop(uploaded?),
                }
                if self.was_sent_smaller(id, wanted.position)?
                    && notes.iter().all(|it| it.code != NoteCode::ImageScaled)
                {
                    notes.push(NoteCode::ImageScaled.into());
                }
            }
            if let Some(cause) = failure {
                return Ok(Err(Verdict::failed(cause)));
            }
            if let Some((note, refusal)) = notes.iter_mut().find(|note| note.code == NoteCode::FileRefused).zip(refusal)
            {
                *note = refusal;
            }
            let numbered = drafts.into_iter().enumerate().skip(first_part);
            let parts =
                numbered.map(|(part, draft)| PostWrite { part, draft, parent: None, uploads: Vec::new(), copy: None });
            return Ok(Ok((parts.collect(), notes)));
        }
    }

    /// Learns the address of somebody else's post that this one answers. The post goes without it
    /// if the old server will not say, or is gone, but not while that is only in trouble.
    async fn locate_parent(&self, id: ItemId, post: &mut Post) -> Step<()> {
        use rehome_fediverse::Error::{Intercepted, ServerTrouble};
        let (Some(Reply::Unlocated { reference }), Some(old)) = (&post.reply, &self.worker.old) else {
            return Ok(Ok(()));
        };
        let url = match self.worker.ask(Role::Source, || old.adapter.locate_post(reference)).await {
            Ok(url) => url,
            // Asking for a sign-in makes sense only while there is a server to sign in to.
            Err(error)
                if self.worker.needs_source
                    && error.problem().code == ErrorCode::SignInNeeded
                    && old.session.ping().await.is_ok() =>
            {
                return Err(error);
            }
            Err(Error::Server(error))
                if error.next_step() == NextStep::Retry
                    && matches!(old.session.ping().await, Ok(()) | Err(Intercepted { .. } | ServerTrouble { .. })) =>
            {
                return Ok(Err(Verdict::failed(Note::with_detail(NoteCode::ReplyNotLocated, error))));
            }
            Err(_) => return Ok(Ok(())),
        };
        post.reply = Some(url.map_or(Reply::Gone, |url| Reply::Other { url }));
        self.vault().update_record(id, &Record::Post(Box::new(post.clone())))?;
        Ok(Ok(()))
    }

    /// The posts, not of this move's making, that already are these drafts or the first of them.
    pub(super) fn earlier_copies(&self, id: ItemId, drafts: &[Draft]) -> Result<Vec<RemotePost>> {
        let mut thread: Vec<RemotePost> = Vec::new();
        for draft in drafts {
            let is_it = |post: &RemotePost| {
                // Archives give dates only to the second.
                draft.published.is_none_or(|date| date.as_second() == post.published.as_second())
                    && post.files.len() == draft.files.len()
                    && thread.last().is_none_or(|before| post.parent.as_ref() == Some(&before.id))
            };
            let Some(post) = self.vault().earlier_posts_saying(&draft.words(), id)?.into_iter().find(is_it) else {
                break;
            };
            thread.push(post);
        }
        Ok(thread)
    }
}
