//! `items`: what became of each thing.

use jiff::Timestamp;
use rehome_engine::view::{ItemQuery, ItemView};
use rehome_model::{Kind, MediaHash, Note, Outcome, SourceId, Visibility};
use serde::Serialize;

use crate::failure::{Ending, Result};
use crate::{Context, text};

const ITEMS_PER_PAGE: u64 = 1000;

impl Context {
    pub fn items(&self, filter: ItemQuery) -> Result<Ending> {
        let id = self.move_id()?;
        let mut query = ItemQuery { limit: ITEMS_PER_PAGE, ..filter };
        loop {
            let page = self.engine.items(&id, &query)?;
            for item in &page.items {
                self.output.result(&ItemLine::of(item), || text::item(item))?;
            }
            query.offset += ITEMS_PER_PAGE;
            if query.offset >= page.total {
                return Ok(Ending::Done);
            }
        }
    }
}

/// One line of `items --json`. Programs depend on this shape.
#[derive(Serialize)]
struct ItemLine<'a> {
    kind: Kind,
    source_id: &'a SourceId,
    outcome: Outcome,
    new_url: Option<&'a str>,
    notes: &'a [Note],
    #[serde(flatten)]
    post: Option<PostFields<'a>>,
}

#[derive(Serialize)]
struct PostFields<'a> {
    published: Option<Timestamp>,
    visibility: Visibility,
    text: &'a str,
    media: Vec<MediaFields<'a>>,
}

#[derive(Serialize)]
struct MediaFields<'a> {
    description: Option<&'a str>,
    sha256: Option<&'a MediaHash>,
}

impl<'a> ItemLine<'a> {
    fn of(item: &'a ItemView) -> Self {
        let post = item.old.as_ref().map(|post| PostFields {
            published: post.published,
            visibility: post.visibility,
            text: &item.text,
            media: (post.files.iter())
                .map(|file| MediaFields { description: file.description.as_deref(), sha256: file.sha256.as_ref() })
                .collect(),
        });
        let ItemView { kind, source_id, outcome, new_url, notes, .. } = item;
        Self { kind: *kind, source_id, outcome: *outcome, new_url: new_url.as_deref(), notes, post }
    }
}
