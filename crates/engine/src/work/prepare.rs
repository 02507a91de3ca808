//! Turns a post into the parts to send: its links, its files, and what is already there.

use rehome_model::fit::{FileFate, Surroundings, fit_post, own_post_references};
use rehome_model::{Draft, ItemId, Note, NoteCode, Post, Record, RemotePost, Reply, Role, text};
use rehome_vault::{PostWrite, Verdict, Write};

use super::copy::{Copier, Step};
use super::post::OwnPost;
use super::upload::is_about_the_file;
use crate::view::ErrorCode;
use crate::{Error, Result};

impl Copier<'_> {
    /// Fits the post and uploads its files. A file that is refused changes the text, so the parts
    /// are fixed only when every file has been accepted or given up.
    pub(super) async fn prepare(
        &self,
        id: ItemId,
        mut post: Post,
        parent_is_copied: bool,
    ) -> Step<(Vec<PostWrite>, Vec<Note>)> {
        if self.planner.choices.reply_links {
            self.locate_parent(id, &mut post).await?;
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
            let (fate, file) = self.suit_for_post(originals.remove(&position).flatten()).await?;
            surroundings.files.push(fate);
            files.push(file);
        }
        let mut refusal = None;
        let (mut fitted, already_there) = 'fit: loop {
            let fitted = fit_post(&post, self.capabilities, &surroundings);
            let earlier = self.earlier_copies(id, &fitted.drafts)?;
            if !earlier.is_empty() {
                self.vault().claim_earlier_posts(id, &earlier)?;
            }
            if earlier.len() == fitted.drafts.len() {
                return Ok(Err(Verdict::present()));
            }
            for wanted in fitted.drafts.iter().skip(earlier.len()).flat_map(|draft| &draft.files) {
                match self.upload(id, wanted, files.get(wanted.position).cloned().flatten()).await {
                    Err(Error::Server(error)) if is_about_the_file(&error) => {
                        surroundings.files[wanted.position] = FileFate::Refused;
                        refusal = Some(Note::with_detail(NoteCode::FileRefused, error));
                        continue 'fit;
                    }
                    uploaded => drop(uploaded?),
                }
            }
            break (fitted, earlier.len());
        };
        if let Some((note, refusal)) =
            fitted.notes.iter_mut().find(|note| note.code == NoteCode::FileRefused).zip(refusal)
        {
            *note = refusal;
        }
        let numbered = fitted.drafts.into_iter().enumerate().skip(already_there);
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
            Err(error)
                if self.worker.needs_source
                    && error.problem().code == ErrorCode::SignInNeeded
                    && old.session.ping().await.is_ok() =>
            {
                return Err(error);
            }
            Err(_) => return Ok(()),
        };
        post.reply = Some(url.map_or(Reply::Gone, |url| Reply::Other { url }));
        self.vault().update_record(id, &Record::Post(Box::new(post.clone())))?;
        Ok(())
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
