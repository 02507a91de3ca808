//! The report: items, old and new side by side, and problems by cause.

use rehome_model::text::{self, Block, BlockStyle, Document, Span};
use rehome_model::{Draft, ItemId, Kind, MediaKind, MediaLocation, MoveId, Outcome, Post, RemotePost};
use rehome_vault::{MediaState, Page, ReportFilter, StoredItem};

use super::pictures::{copy_key, file_key, original_key};
use crate::moves::Move;
use crate::view::{FileView, ItemPage, ItemQuery, ItemView, PostView, ProblemGroup};
use crate::work::lacks_file_that_could_go;
use crate::{Engine, Result};

impl Engine {
    /// A page of the report.
    pub fn items(&self, id: &MoveId, query: &ItemQuery) -> Result<ItemPage> {
        let subject = self.open_move(id)?;
        let filter = ReportFilter {
            kind: query.kind,
            outcome: query.outcome,
            cause: query.cause,
            visibility: query.visibility,
            search: query.search.clone(),
        };
        let Page { items, total, or_more } = subject.vault.page(&filter, query.offset, query.limit)?;
        Ok(ItemPage {
            total,
            or_more,
            items: items.into_iter().map(|item| item_view(&subject, item)).collect::<Result<_>>()?,
        })
    }

    /// The failed items, grouped by cause.
    pub fn problems(&self, id: &MoveId) -> Result<Vec<ProblemGroup>> {
        let counts = self.open_move(id)?.vault.failure_counts()?;
        Ok(counts
            .into_iter()
            .map(|(cause, count)| ProblemGroup { cause, message: cause.message().to_owned(), count })
            .collect())
    }
}

impl Move {
    /// The web page of an item's copy.
    pub fn new_url_of(&self, item: &StoredItem) -> Option<String> {
        let is_new_profile = item.record.kind() == Kind::Profile
            && matches!(item.outcome, Outcome::Copied | Outcome::Changed | Outcome::Present);
        let profile = self.outline.destination.as_ref().filter(|_| is_new_profile);
        item.new_url.clone().or_else(|| Some(profile?.account.url.clone()))
    }
}

fn item_view(subject: &Move, item: StoredItem) -> Result<ItemView> {
    let kind = item.record.kind();
    let copies = if kind == Kind::Post { subject.vault.copies(item.id)? } else { Vec::new() };
    Ok(ItemView {
        id: item.id,
        kind,
        new_url: subject.new_url_of(&item),
        text: item.record.plain_text(),
        old: item.record.as_post().map(|post| old_view(subject, item.id, post)).transpose()?,
        new: copies.into_iter().enumerate().map(|(part, copy)| copy_view(item.id, part, copy)).collect(),
        completable: lacks_file_that_could_go(subject, &item)?,
        source_id: item.source_id,
        outcome: item.outcome,
        notes: item.notes,
    })
}

pub(super) fn old_view(subject: &Move, id: ItemId, post: &Post) -> Result<PostView> {
    let mut body = Document::of_post(post);
    for option in post.poll.iter().flat_map(|poll| &poll.options) {
        let votes = option.votes.map(|votes| format!(" ({votes})")).unwrap_or_default();
        body.push(Block::new(BlockStyle::Bullet, vec![Span::plain(format!("{}{votes}", option.title))]));
    }
    let media = if post.attachments.is_empty() { Vec::new() } else { subject.vault.media(id)? };
    let files = post.attachments.iter().zip(media).map(|(attachment, media)| {
        let (picture, sha256) = match media.state {
            MediaState::Saved(file) => (file_key(&file), Some(file.hash)),
            MediaState::Wanted
                if attachment.kind == MediaKind::Image && !matches!(media.location, MediaLocation::Missing { .. }) =>
            {
                (Some(original_key(id, media.position)), None)
            }
            MediaState::Wanted | MediaState::Gone => (None, None),
        };
        FileView { kind: attachment.kind, description: attachment.description.clone(), picture, sha256 }
    });
    Ok(PostView {
        published: Some(post.published),
        visibility: post.visibility,
        html: text::sanitise(&body),
        warning: post.warning.clone(),
        sensitive: post.sensitive,
        language: post.language.as_deref().and_then(rehome_model::normalise_language),
        is_reply: post.reply.is_some(),
        pinned: post.pinned,
        files: files.collect(),
    })
}

pub(super) fn draft_view(draft: &Draft, original: &PostView, part: usize, stands_alone: bool) -> PostView {
    PostView {
        published: draft.published,
        visibility: draft.visibility,
        html: text::sanitise(&Document::parse(&draft.html)),
        warning: non_empty(draft.warning.clone()),
        sensitive: draft.sensitive,
        language: draft.language.clone(),
        is_reply: part > 0 || (original.is_reply && !stands_alone),
        pinned: part == 0 && original.pinned,
        files: draft.files.iter().filter_map(|file| original.files.get(file.position).cloned()).collect(),
    }
}

fn copy_view(item: ItemId, part: usize, copy: RemotePost) -> PostView {
    let files = copy.files.into_iter().enumerate().map(|(index, file)| FileView {
        kind: file.kind,
        description: non_empty(file.description),
        sha256: None,
        picture: file.preview_url.map(|_| copy_key(item, part, index)),
    });
    PostView {
        published: Some(copy.published),
        visibility: copy.visibility,
        html: text::sanitise(&Document::parse(&copy.html)),
        warning: non_empty(copy.warning),
        sensitive: copy.sensitive,
        language: copy.language,
        is_reply: copy.parent.is_some(),
        pinned: copy.pinned,
        files: files.collect(),
    }
}

fn non_empty(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}
