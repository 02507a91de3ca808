//! Which items stay in the vault, and why.

use jiff::{SignedDuration, Timestamp};

use super::Body;
use crate::{
    Capabilities, Choices, NoteCode, Post, PostSelection, Posting, ProfileChoice, Record, Reply, SourceId, TagUse,
    Visibility,
};

/// How far ahead of this computer's clock a post may be dated, since the clock may be wrong.
const CLOCK_ALLOWANCE: SignedDuration = SignedDuration::from_hours(24);

impl Body {
    /// Why an item is not to be copied, or `None` if it is. With no destination, nothing is copied.
    pub fn reason_to_keep(
        &self,
        id: &SourceId,
        record: &Record,
        destination: Option<&Capabilities>,
        choices: &Choices,
        now: Timestamp,
    ) -> Option<NoteCode> {
        let Some(destination) = destination else { return Some(NoteCode::Backup) };
        let unless = |supported: bool, chosen: bool, expires: Option<Timestamp>| {
            first_that_holds([
                (!supported, NoteCode::Unsupported),
                (expires.is_some_and(|at| at <= now), NoteCode::Expired),
                (!chosen, NoteCode::LeftOut),
            ])
        };
        match record {
            Record::Post(post) => reason_to_keep_post(id, post, destination.posting, choices, now)
                .or_else(|| self.is_empty(post).then_some(NoteCode::Empty)),
            Record::Profile(_) => unless(true, choices.profile != ProfileChoice::Skip, None),
            Record::Boost(_) | Record::Favourite(_) => Some(NoteCode::WouldNotify),
            Record::Bookmark(_) => unless(true, choices.bookmarks, None),
            Record::Follow(_) | Record::List(_) => Some(NoteCode::SecondStage),
            Record::Follower(_) => Some(NoteCode::Followers),
            Record::Block(_) => unless(true, choices.blocks, None),
            Record::Mute(mute) => unless(true, choices.mutes, mute.expires),
            Record::DomainBlock(_) => unless(destination.domain_blocks, choices.blocks, None),
            Record::Filter(filter) => unless(!destination.filter_actions.is_empty(), choices.filters, filter.expires),
            Record::Tag(tag) if tag.usage == TagUse::Followed => Some(NoteCode::SecondStage),
            Record::Tag(_) => unless(destination.featured_tags, choices.tags, None),
            Record::Other(_) => Some(NoteCode::Unrecognised),
            Record::OthersPost { is_certain: true, .. } => Some(NoteCode::OtherAuthor),
            Record::OthersPost { is_certain: false, .. } => Some(NoteCode::UnknownAuthor),
            Record::Unreadable { .. } => Some(NoteCode::Unreadable),
            Record::Unread { .. } => Some(NoteCode::NotRead),
        }
    }

    fn is_empty(&self, post: &Post) -> bool {
        post.attachments.is_empty()
            && post.poll.is_none()
            && post.quote.is_none()
            && post.warning.as_ref().is_none_or(|warning| warning.trim().is_empty())
            && self.of(post).blocks.is_empty()
    }
}

fn reason_to_keep_post(
    id: &SourceId,
    post: &Post,
    posting: Posting,
    choices: &Choices,
    now: Timestamp,
) -> Option<NoteCode> {
    let picked = choices.include.contains(id);
    let selected = match choices.posts {
        PostSelection::All => true,
        PostSelection::Pinned => post.pinned,
        PostSelection::None => false,
    };
    let answers_other = post.reply.as_ref().is_some_and(|reply| !matches!(reply, Reply::Own { .. }));
    let switched_off =
        (answers_other && !choices.replies) || (post.visibility == Visibility::Followers && !choices.followers_only);
    let datable = post.published.as_millisecond() > 0 && post.published.duration_since(now) <= CLOCK_ALLOWANCE;
    // The audience comes first: no choice can publish a post that was never for publication.
    first_that_holds([
        (post.visibility == Visibility::Direct, NoteCode::Direct),
        (!post.visibility.is_publishable(), NoteCode::Restricted),
        (choices.leave_out.contains(id), NoteCode::LeftOut),
        (!picked && !selected && posting == Posting::AsNew, NoteCode::NoBackdating),
        (!picked && (!selected || switched_off), NoteCode::LeftOut),
        (!datable && posting == Posting::Backdated, NoteCode::UnusableDate),
    ])
}

fn first_that_holds<const N: usize>(reasons: [(bool, NoteCode); N]) -> Option<NoteCode> {
    reasons.into_iter().find(|(holds, _)| *holds).map(|(_, code)| code)
}
