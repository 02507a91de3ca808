//! Damages a collection of posts in the ways that the server's options ask for.

use serde_json::{Value, json};

use super::paging::{Collection, item};
use super::{View, objects};
use crate::http::extend;
use crate::portability::Flaw;
use crate::world::Post;

/// Where a bad record goes, so that good ones come both before and after it.
const POSITION: usize = 3;

/// `wrap` turns a post into an item of this collection.
pub fn apply<'a>(view: View<'a>, collection: &mut Collection<'a>, wrap: fn(View<'_>, Value) -> Value) {
    for &flaw in &view.options.flaws {
        collection.last_page_loops |= flaw == Flaw::PageLinksToItself;
        if flaw == Flaw::CountTooHigh {
            collection.overcount = 3;
        }
        if let Some(post) = bad_post(view, flaw) {
            let position = POSITION.min(collection.items.len());
            collection.items.insert(position, item(move || wrap(view, post.clone())));
        }
    }
}

/// These are inline even where other items are ids, so that no client is led to another host.
fn bad_post(view: View<'_>, flaw: Flaw) -> Option<Value> {
    let here = |name: &str| view.url(&format!("statuses/{name}"));
    let (uri, damage) = match flaw {
        Flaw::DanglingReference => return Some(here("dangling").into()),
        Flaw::ForeignAuthor => (here("foreign-author"), json!({"attributedTo": "https://loud.example/users/gary"})),
        Flaw::ForeignOrigin => ("https://loud.example/users/gary/statuses/foreign-origin".to_owned(), json!({})),
        Flaw::BrokenRecord => {
            (here("broken"), json!({"published": "last Tuesday", "content": {"lost": true}, "contentMap": 7}))
        }
        _ => return None,
    };
    let post = Post {
        url: uri.clone(),
        uri,
        created_at: view.world.owner.created_at,
        language: "en".to_owned(),
        html: "<p>This bad record must not be copied.</p>".to_owned(),
        ..Post::default()
    };
    let mut note = objects::note(view, &post);
    extend(&mut note, damage);
    Some(note)
}
