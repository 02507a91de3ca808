//! Completes a copy that went without a file or without its parent, by replacing it.
//!
//! That costs the copy any favourites and replies, so it waits for the person's Retry, and is done
//! only if the new copy is better. The old one is deleted once the new one's files have been accepted.

use std::collections::HashSet;

use rehome_model::fit::fit_post;
use rehome_model::{Draft, ItemId, Kind, MediaKind, MediaLimits, MediaLocation, NoteCode, Outcome, Post, Record};
use rehome_vault::{Media, MediaState, Order, PostWrite, StoredItem, UploadResult, Vault, Verdict, Write};

use super::copy::{Copier, Step, has_note};
use super::prepare::{Materials, Prepared};
use super::schedule::posts_needed_by;
use crate::Result;
use crate::moves::Move;
use crate::planner::Planner;
use crate::view::Selection;

/// The notes of a copy that lacks something.
pub(super) const LACKS: [NoteCode; 3] = [NoteCode::FileGone, NoteCode::FileRefused, NoteCode::ParentNotCopied];

/// On a pending item, these notes say that the person has asked for a copy to be deleted or replaced.
pub(crate) const REQUESTS: [NoteCode; 2] = [NoteCode::Incomplete, NoteCode::Doubled];

/// Makes pending the copies that a Retry may complete, and those that lead to any post which it may replace.
pub(crate) fn queue_completions(subject: &Move, which: Selection) -> Result<()> {
    let (vault, planner) = (&subject.vault, Planner::of(subject)?);
    let Some(survey) = &planner.survey else { return Ok(()) };
    // Copying an item that the plan no longer includes would withdraw it.
    let queue = |item: StoredItem| -> Result<bool> {
        let is_copy = matches!(item.outcome, Outcome::Copied | Outcome::Changed) && !item.skipped;
        if !is_copy || planner.verdict_without_copying(&item)?.is_some() {
            return Ok(false);
        }
        let request = Verdict::pending(vec![NoteCode::Incomplete.into()]);
        vault.settle(item.id, &request.and(item.notes))?;
        Ok(true)
    };
    let lacking = vault.changed_items_noting(&LACKS)?;
    for &id in &lacking {
        let item = vault.item(id)?;
        let is_named = which == Selection::Item(id)
            || matches!(which, Selection::Cause(code) if LACKS.contains(&code) && has_note(&item, code));
        if is_named {
            vault.reopen_media(id)?;
        }
        let unsent = unsent_files(vault, id, &survey.capabilities.media)?;
        if is_named || (which == Selection::All && !unsent.is_empty()) {
            queue(item)?;
        }
    }

    let mut changing: HashSet<ItemId> =
        vault.item_ids(Kind::Post, Outcome::Pending, Order::OldestFirst)?.into_iter().collect();
    // Oldest first, so that a whole thread follows its beginning.
    for (id, kind) in vault.written_items()?.into_iter().rev().filter(|_| !changing.is_empty()).collect::<Vec<_>>() {
        if kind == Kind::Post {
            let item = vault.item(id)?;
            if may_lead_to_own_post(&item)
                && posts_needed_by(vault, &item)?.iter().any(|it| changing.contains(it))
                && queue(item)?
            {
                changing.insert(id);
            }
        }
    }
    // A bookmark goes with the post that it is on.
    for item in vault.items_of(Kind::Bookmark)?.into_iter().filter(|it| it.outcome == Outcome::Copied) {
        if vault.post_at(item.source_id.as_str())?.is_some_and(|post| changing.contains(&post)) {
            queue(item)?;
        }
    }
    Ok(())
}

/// Spares most posts from having their text parsed.
fn may_lead_to_own_post(item: &StoredItem) -> bool {
    has_note(item, NoteCode::LinksToCopies) || matches!(&item.record, Record::Post(post) if post.reply.is_some())
}

/// Whether a Retry of this one item could give its copy a file, even one that the person has skipped.
pub(crate) fn lacks_file_that_could_go(subject: &Move, item: &StoredItem) -> Result<bool> {
    let lacks_file = has_note(item, NoteCode::FileGone) || has_note(item, NoteCode::FileRefused);
    if item.outcome != Outcome::Changed || item.skipped || !lacks_file {
        return Ok(false);
    }
    let Some(survey) = subject.survey()? else { return Ok(false) };
    Ok(!files_that_could_go(&subject.vault, item.id, &survey.capabilities.media)?.is_empty())
}

/// The states of those files that could yet go, and that have been neither skipped nor refused.
pub(super) fn unsent_files(vault: &Vault, id: ItemId, limits: &MediaLimits) -> Result<Vec<MediaState>> {
    let mut unsent = Vec::new();
    for media in files_that_could_go(vault, id, limits)? {
        let history = vault.media_history(id, media.position)?;
        if !history.written_off && history.upload != Some(UploadResult::Refused) {
            unsent.push(media.state);
        }
    }
    Ok(unsent)
}

/// The files that a copy went without, less those that are too large or have nowhere to come from.
fn files_that_could_go(vault: &Vault, id: ItemId, limits: &MediaLimits) -> Result<Vec<Media>> {
    let mut sent = HashSet::new();
    for entry in vault.entries(id)? {
        match entry.write {
            Write::Post(part) => sent.extend(part.draft.files.iter().map(|file| file.position)),
            Write::Picture { position, .. } => drop(sent.insert(position)),
            _ => {}
        }
    }
    let could_go = |media: &Media| match &media.state {
        MediaState::Saved(file) => {
            MediaKind::of_mime(&file.mime) == MediaKind::Image || file.bytes <= limits.video_bytes
        }
        MediaState::Gone | MediaState::Wanted => matches!(media.location, MediaLocation::Web { .. }),
    };
    Ok(vault.media(id)?.into_iter().filter(|media| !sent.contains(&media.position) && could_go(media)).collect())
}

impl Copier<'_> {
    /// The parts that now stand in the journal in place of `old`, or `None` if the copy stays.
    pub(super) async fn complete(
        &self,
        item: &StoredItem,
        post: &Post,
        old: &[PostWrite],
        parent_is_copied: bool,
    ) -> Step<Option<Prepared>> {
        // A thread that another move began is not this one's to replace.
        if old.first().is_some_and(|first| first.part > 0) {
            return Ok(Ok(None));
        }
        self.worker.ask_again_for_files_of(item.id).await?;
        let materials = match self.gather(item.id, post.clone(), parent_is_copied).await? {
            Ok(materials) => materials,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let leads_elsewhere = leads_elsewhere(item, old, &materials);
        let files_before = count_files(old.iter().map(|part| &part.draft));
        let is_better = |files: usize| files > files_before || (files == files_before && leads_elsewhere);
        let foreseen = fit_post(&materials.post, self.capabilities, &materials.surroundings);
        if !is_better(count_files(&foreseen.drafts)) || self.is_edited(old).await? {
            return Ok(Ok(None));
        }
        if let Some(stopped) = self.posting_is_stopped()? {
            return Ok(Err(stopped));
        }
        // The old uploads belong to the old copy.
        self.vault().forget_uploads(item.id)?;
        let (parts, notes) = match self.upload_and_fit(item.id, materials, |_| Ok(0)).await? {
            Ok((parts, _)) if !is_better(count_files(parts.iter().map(|part| &part.draft))) => return Ok(Ok(None)),
            Ok(prepared) => prepared,
            Err(verdict) => return Ok(Err(verdict)),
        };
        self.worker.remove(self.new, item.id).await?;
        let writes: Vec<Write> = parts.iter().cloned().map(Write::from).collect();
        self.vault().replace_parts(item.id, &writes, &Verdict::pending(notes.clone()))?;
        Ok(Ok(Some((parts, notes))))
    }

    async fn is_edited(&self, parts: &[PostWrite]) -> Result<bool> {
        for copy in parts.iter().filter_map(|part| part.copy.as_ref()) {
            if self.ask(|| self.new.adapter.post(&copy.id)).await?.is_some_and(|copy| copy.edited) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether a new copy would have a parent that the old one lacks, or link to a copy that has been replaced.
fn leads_elsewhere(item: &StoredItem, old: &[PostWrite], Materials { surroundings, .. }: &Materials) -> bool {
    let is_linked = |url: &url::Url| old.iter().any(|part| part.draft.html.contains(url.as_str()));
    (surroundings.parent_is_copied && has_note(item, NoteCode::ParentNotCopied))
        || (has_note(item, NoteCode::LinksToCopies) && !surroundings.copies.values().all(is_linked))
}

fn count_files<'a>(drafts: impl IntoIterator<Item = &'a Draft>) -> usize {
    drafts.into_iter().map(|draft| draft.files.len()).sum()
}
