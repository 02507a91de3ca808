//! Serves a list of items as a collection, whole or in pages.

use axum::http::StatusCode;
use serde_json::{Value, json};

use super::{View, style};
use crate::http::{Outcome, Refusal, activity_json};

/// Rendered only when it is on the page that was asked for.
pub type Item<'a> = Box<dyn Fn() -> Value + 'a>;

pub fn item<'a>(render: impl Fn() -> Value + 'a) -> Item<'a> {
    Box::new(render)
}

#[derive(Default)]
pub struct Collection<'a> {
    pub items: Vec<Item<'a>>,
    /// How many items `totalItems` counts that are not there.
    pub overcount: usize,
    pub last_page_loops: bool,
}

impl<'a> FromIterator<Item<'a>> for Collection<'a> {
    fn from_iter<I: IntoIterator<Item = Item<'a>>>(items: I) -> Self {
        Self { items: items.into_iter().collect(), ..Self::default() }
    }
}

impl Collection<'_> {
    pub fn serve(&self, view: View<'_>) -> Outcome {
        let id = format!("{}{}", view.world.site.origin, view.call.uri.path());
        let (kind, key) =
            if view.options.single_values { ("Collection", "items") } else { ("OrderedCollection", "orderedItems") };
        let page_url = |number: usize| format!("{id}?page={number}");
        let total = self.items.len() + self.overcount;
        // An unpaged collection that is to loop needs one page to do it with.
        let size = view.options.page_size.or(self.last_page_loops.then_some(usize::MAX));
        let document = match (size, view.call.params.number("page")) {
            (None, _) => json!({"id": id, "type": kind, "totalItems": total, key: render(&self.items)}),
            (Some(_), None) => json!({"id": id, "type": kind, "totalItems": total, "first": page_url(1)}),
            (Some(size), Some(number)) => {
                let (number, mut pages) = (number as usize, self.items.chunks(size.max(1)));
                let items = pages.nth(number.checked_sub(1).ok_or_else(Refusal::not_found)?).unwrap_or_default();
                let mut page =
                    json!({"id": page_url(number), "type": format!("{kind}Page"), "partOf": id, key: render(items)});
                if let Some(next) = pages.next().map(|_| number + 1).or(self.last_page_loops.then_some(number)) {
                    page["next"] = page_url(next).into();
                }
                page
            }
        };
        Ok(activity_json(StatusCode::OK, style::document(view, document)))
    }
}

fn render(items: &[Item<'_>]) -> Value {
    items.iter().map(|item| item()).collect()
}
