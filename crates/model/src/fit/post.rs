//! Fits one post to a destination.
//!
//! Whatever the post holds, the drafts keep all of its words, are no more visible than it was,
//! mention nobody, and stay within the destination's limits.

use std::collections::HashMap;

use jiff::SignedDuration;
use url::Url;

use super::Body;
use crate::text::one_line;
use crate::text::{self, Block, BlockStyle, Document, Span, SpanKind, counted};
use crate::{
    Attachment, Capabilities, Draft, DraftFile, MediaKind, Note, NoteCode, Poll, Post, Posting, Reply,
    normalise_language,
};

/// What can be done with one of a post's files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileFate {
    /// It goes as it is.
    Usable,
    /// A smaller or converted version goes.
    Scaled,
    /// The source no longer has it.
    Gone,
    /// The destination will not take it.
    Refused,
}

/// What a post's copy depends on, beyond the post itself.
#[derive(Debug, Clone, Default)]
pub struct Surroundings {
    /// Whether the person's own post that this one replies to has a copy.
    pub parent_is_copied: bool,
    /// The web pages of the copies of posts that this one links to, by their old addresses.
    pub copies: HashMap<String, Url>,
    /// The fate of each attachment, in order. Those not listed are usable.
    pub files: Vec<FileFate>,
}

/// A post, ready for a destination.
#[derive(Debug, Clone, PartialEq)]
pub struct FittedPost {
    /// The posts to send, each threaded under the one before. There is at least one.
    pub drafts: Vec<Draft>,
    /// How the copy differs from the original.
    pub notes: Vec<Note>,
}

/// Every address in a post that could name another of the person's posts, its parent aside.
pub fn own_post_references(post: &Post) -> Vec<String> {
    Body::default().own_post_references(post)
}

impl Body {
    /// See [`own_post_references`].
    pub fn own_post_references(&self, post: &Post) -> Vec<String> {
        let links = self.of(post).spans().filter_map(|span| match &span.kind {
            SpanKind::Link(url) => Some(url.to_string()),
            _ => None,
        });
        links.chain(post.quote.as_deref().and_then(text::web_url).map(String::from)).collect()
    }

    /// The notes that [`fit_post`] gives, without the work of writing the drafts.
    pub fn changes(self, post: &Post, destination: &Capabilities, surroundings: &Surroundings) -> Vec<Note> {
        fit(post, self.take(post), destination, surroundings).0
    }
}

/// The drafts that stand for `post`. The caller has checked that it may be copied at all.
pub fn fit_post(post: &Post, destination: &Capabilities, surroundings: &Surroundings) -> FittedPost {
    let (notes, drafts) = fit(post, Document::of_post(post), destination, surroundings);
    FittedPost { drafts: drafts.collect(), notes }
}

fn fit(
    post: &Post,
    body: Document,
    destination: &Capabilities,
    surroundings: &Surroundings,
) -> (Vec<Note>, impl Iterator<Item = Draft>) {
    let mut fitting = Fitting { post, destination, surroundings, body, notes: Vec::new() };
    fitting.note_if(post.title.is_some(), NoteCode::Article);
    fitting.note_if(post.custom_emoji, NoteCode::CustomEmoji);
    let mentions = fitting.body.spans().any(|span| matches!(span.kind, SpanKind::Mention(_)));
    fitting.note_if(mentions, NoteCode::MentionsAsLinks);
    let warning = fitting.warning();
    fitting.poll();
    fitting.quote();
    fitting.links_to_copies();
    let file_groups = fitting.files();
    let answers_other = fitting.reply();
    let as_new = fitting.original_date();

    let visibility = if answers_other || as_new { post.visibility.unlisted_or_narrower() } else { post.visibility };
    fitting.note_if(visibility != post.visibility, NoteCode::MadeUnlisted);
    let language = post.language.as_deref().and_then(normalise_language);
    let was_set = post.language.as_deref().is_some_and(|tag| !matches!(tag, "" | "und"));
    fitting.note_if(was_set && language.is_none(), NoteCode::LanguageUnknown);

    let warning_text = text::render_warning(&warning, destination.markup);
    let room = destination.max_characters.saturating_sub(warning_text.length);
    let mut texts = fitting.body.split(destination.markup, room);
    texts.resize(texts.len().max(file_groups.len()).max(1), Document::default());
    fitting.note_if(texts.len() > 1, NoteCode::Threaded);
    // Mastodon makes the warning the body of a post that has no text, and shows its files openly.
    let count = texts.len();
    for (index, text) in texts.iter_mut().enumerate().skip(1).filter(|(_, text)| text.blocks.is_empty()) {
        text.push_paragraph(vec![Span::plain(format!("({}/{count})", index + 1))]);
    }

    let mut file_groups = file_groups.into_iter();
    let drafts = texts.into_iter().zip(0..).map(move |(body, part)| {
        // A millisecond apart, the parts keep their order and can each be found by date.
        let date = post.published.checked_add(SignedDuration::from_millis(part)).unwrap_or(post.published);
        Draft {
            text: body.render(destination.markup).text,
            html: body.as_shown(destination.markup).to_html(),
            warning_text: warning_text.text.clone(),
            warning: warning.clone(),
            published: (!as_new).then_some(date),
            visibility,
            sensitive: post.sensitive,
            language: language.clone(),
            files: file_groups.next().unwrap_or_default(),
        }
    });
    (fitting.notes, drafts)
}

struct Fitting<'a> {
    post: &'a Post,
    destination: &'a Capabilities,
    surroundings: &'a Surroundings,
    body: Document,
    notes: Vec<Note>,
}

impl Fitting<'_> {
    fn note_if(&mut self, holds: bool, code: NoteCode) {
        if holds && self.notes.iter().all(|note| note.code != code) {
            self.notes.push(code.into());
        }
    }

    fn guarded(&self, text: &str) -> String {
        if self.destination.strips_tags { text::guard_against_tag_stripping(text) } else { text.to_owned() }
    }

    /// The warning that goes on every part. It may take up to half of a post.
    fn warning(&mut self) -> String {
        let full = one_line(self.post.warning.as_deref().unwrap_or_default());
        // GoToSocial takes any `>` in a warning for the end of a tag, however it is escaped, and
        // drops it or all that follows. The full-width sign is the nearest that survives.
        let unsafe_sign = self.destination.strips_tags && full.contains('>');
        self.note_if(unsafe_sign, NoteCode::WarningSign);
        let full = if unsafe_sign { full.replace('>', "＞") } else { full };
        let room = self.destination.max_characters / 2;
        if text::render_warning(&full, self.destination.markup).length <= room {
            return full;
        }
        self.note_if(true, NoteCode::LongWarning);
        let mut body = Document::default();
        body.push_paragraph(vec![Span::plain(&full)]);
        body.blocks.append(&mut self.body.blocks);
        self.body = body;
        // Escaping at most doubles a text.
        text::shorten(&full, room / 2)
    }

    fn poll(&mut self) {
        let Some(Poll { options, voters }) = &self.post.poll else { return };
        self.note_if(true, NoteCode::PollAsText);
        let votes = options.iter().filter_map(|option| option.votes).fold(0, u64::saturating_add);
        let voters = voters.filter(|&voters| voters > 0).unwrap_or(votes);
        self.body.push_paragraph(vec![Span::plain(format!("Poll ({}):", counted(voters, "voter")))]);
        for option in options {
            let result = option.votes.map(|votes| {
                let percent = (u128::from(votes) * 100 + u128::from(voters / 2)) / u128::from(voters.max(1));
                format!(": {percent}% ({})", counted(votes, "vote"))
            });
            let line = format!("{}{}", option.title, result.unwrap_or_default());
            self.body.push(Block::new(BlockStyle::Bullet, vec![Span::plain(line)]));
        }
    }

    fn quote(&mut self) {
        let Some(quoted) = self.post.quote.as_deref().and_then(text::web_url) else {
            return self.note_if(self.post.quote.is_some(), NoteCode::QuoteLost);
        };
        self.note_if(true, NoteCode::QuoteAsLink);
        // Mastodon puts a link in the text itself, for servers that do not show quotes.
        let has_link = self.post.html.contains("quote-inline")
            || self.body.spans().any(|span| matches!(&span.kind, SpanKind::Link(url) if *url == quoted));
        if !has_link {
            self.body.push_paragraph(vec![Span::plain("RE: "), Span::address(quoted)]);
        }
    }

    fn links_to_copies(&mut self) {
        let mut changed = false;
        for span in self.body.blocks.iter_mut().flat_map(|block| &mut block.spans) {
            let SpanKind::Link(old) = &span.kind else { continue };
            let Some(copy) = self.surroundings.copies.get(old.as_str()) else { continue };
            if span.shows_its_address() {
                span.text = copy.to_string();
            }
            span.kind = SpanKind::Link(copy.clone());
            changed = true;
        }
        self.note_if(changed, NoteCode::LinksToCopies);
    }

    /// The files that go, grouped into posts. The others leave their descriptions in the text.
    fn files(&mut self) -> Vec<Vec<DraftFile>> {
        let limits = &self.destination.media;
        let mut groups: Vec<Vec<DraftFile>> = Vec::new();
        let mut group_is_open = false;
        for (position, attachment) in self.post.attachments.iter().enumerate() {
            let fate = self.surroundings.files.get(position).copied().unwrap_or(FileFate::Usable);
            self.note_if(fate == FileFate::Scaled, NoteCode::ImageScaled);
            self.note_if(fate == FileFate::Gone, NoteCode::FileGone);
            self.note_if(fate == FileFate::Refused || limits.per_post == 0, NoteCode::FileRefused);
            if matches!(fate, FileFate::Gone | FileFate::Refused) || limits.per_post == 0 {
                self.describe(attachment, " that could not be copied");
                continue;
            }
            let mut description = self.guarded(attachment.description.as_deref().unwrap_or_default().trim());
            if description.chars().count() > limits.description_characters {
                self.note_if(true, NoteCode::LongDescription);
                self.describe(attachment, "");
                description = text::shorten(&description, limits.description_characters);
            }
            let file = DraftFile { position, description, focus: attachment.focus };
            let stands_alone = limits.video_stands_alone && attachment.kind != MediaKind::Image;
            match groups.last_mut() {
                Some(group) if group_is_open && !stands_alone && group.len() < limits.per_post => group.push(file),
                _ => groups.push(vec![file]),
            }
            group_is_open = !stands_alone;
        }
        groups
    }

    fn describe(&mut self, attachment: &Attachment, remark: &str) {
        let noun = match attachment.kind {
            MediaKind::Image => "Picture",
            MediaKind::Video => "Video",
            MediaKind::Audio => "Recording",
            MediaKind::Other => "File",
        };
        let description = attachment.description.as_deref().map(str::trim).filter(|it| !it.is_empty());
        let description = description.map(|it| format!(": {it}")).unwrap_or_default();
        self.body.push_paragraph(vec![Span::plain(format!("[{noun}{remark}{description}]"))]);
    }

    /// Returns whether the post answers somebody else.
    fn reply(&mut self) -> bool {
        match &self.post.reply {
            None => false,
            Some(Reply::Own { .. }) => {
                self.note_if(!self.surroundings.parent_is_copied, NoteCode::ParentNotCopied);
                false
            }
            Some(reply) => {
                self.note_if(true, NoteCode::ReplyToOther);
                if let Reply::Other { url } = reply
                    && let Some(parent) = text::web_url(url)
                {
                    self.body.push_paragraph(vec![Span::plain("↩ "), Span::address(parent)]);
                }
                true
            }
        }
    }

    /// Returns whether the post goes out as new, and so needs its date in the text.
    fn original_date(&mut self) -> bool {
        let as_new = self.destination.posting == Posting::AsNew;
        if as_new {
            self.note_if(true, NoteCode::PostedAsNew);
            let date = self.post.published.strftime("%Y-%m-%d");
            self.body.push_paragraph(vec![Span::plain(format!("(First posted on {date})"))]);
        }
        as_new
    }
}
