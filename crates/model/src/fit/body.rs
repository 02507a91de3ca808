//! A post's text, parsed once however many rules look at it.

use std::cell::OnceCell;

use crate::Post;
use crate::text::Document;

/// Holds one post's parsed text from the time that a rule first needs it. Parsing is most of the
/// work of planning.
#[derive(Debug, Default)]
pub struct Body(OnceCell<Document>);

impl Body {
    pub(super) fn of(&self, post: &Post) -> &Document {
        self.0.get_or_init(|| Document::of_post(post))
    }

    pub(super) fn take(self, post: &Post) -> Document {
        self.0.into_inner().unwrap_or_else(|| Document::of_post(post))
    }
}
