//! Judges a copy that the new server made by itself.

use rehome_messages::phrase;

use crate::text::{self, Document};
use crate::{Attachment, Note, NoteCode, Post, Record};

/// How an item differs after even a faultless import.
pub fn pulled_changes(record: &Record) -> Vec<Note> {
    matches!(record, Record::Follow(_)).then(|| NoteCode::FollowNotStarted.into()).into_iter().collect()
}

/// The ways in which `copy` is not `original`, named for people. Files' bytes are not compared here.
pub fn pulled_differences(original: &Post, copy: &Post) -> Vec<&'static str> {
    let described = |file: &Attachment| text::words(file.description.as_deref().unwrap_or_default());
    // The addresses of a post's own pictures change with the server.
    let words = |post: &Post| {
        let document = Document::of_post(post);
        let spans = document.spans().filter(|span| post.attachments.is_empty() || !span.shows_its_address());
        text::words(&spans.map(|span| span.text.as_str()).collect::<String>())
    };
    let checks = [
        (phrase!("text"), words(original) == words(copy)),
        // A draft has no date but that of its record.
        (phrase!("date"), original.published == copy.published || !original.visibility.is_publishable()),
        (phrase!("audience"), original.visibility == copy.visibility),
        (phrase!("thread"), original.reply.is_some() == copy.reply.is_some()),
        (phrase!("files"), original.attachments.len() == copy.attachments.len()),
        (
            phrase!("picture descriptions"),
            original.attachments.iter().zip(&copy.attachments).all(|(old, new)| described(old) == described(new)),
        ),
    ];
    checks.into_iter().filter(|(_, holds)| !holds).map(|(what, _)| what).collect()
}
