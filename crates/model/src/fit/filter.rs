//! Fits a keyword filter to a destination.

use rehome_messages::{phrase, say};

use crate::{Capabilities, Filter, Note, NoteCode};

/// The filter as the destination can take it, with a note if anything is left behind.
pub fn fit_filter(filter: &Filter, destination: &Capabilities) -> (Filter, Vec<Note>) {
    let mut fitted = Filter { single_posts: 0, ..filter.clone() };
    let mut lost = Vec::new();
    if let Some(limit) = destination.max_keyword_characters {
        // A shortened keyword would hide posts that the person never asked to hide.
        fitted.keywords.retain(|it| it.keyword.chars().count() <= limit);
        if fitted.keywords.len() < filter.keywords.len() {
            lost.push(say!("phrases longer than {limit} characters are left out", limit));
        }
    }
    if !destination.filter_actions.contains(&filter.action) {
        "warn".clone_into(&mut fitted.action);
        lost.push(phrase!("it shows a warning instead").to_owned());
    }
    if filter.single_posts > 0 {
        lost.push(phrase!("single posts added to it are left out").to_owned());
    }
    let note = (!lost.is_empty()).then(|| Note::with_detail(NoteCode::FilterTrimmed, lost.join("; ")));
    (fitted, note.into_iter().collect())
}
