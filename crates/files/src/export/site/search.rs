//! The search page, and the text that `assets/search.js` looks through.

use maud::html;
use rehome_model::normalise_language;
use serde_json::{Value, json};

use super::index::filled;
use super::layout::{self, Page};
use super::{Site, body, names, scripts};
use crate::Result;
use crate::export::Folder;
use crate::export::wording::date;

const SHARD_BYTES: usize = 500_000;

pub(super) fn write(site: &Site, folder: &mut Folder) -> Result<()> {
    let (mut shards, mut rows, mut bytes) = (0, Vec::new(), 0);
    for number in (0..site.index.entries.len()).rev() {
        let row = row(site, number)?;
        bytes += row.to_string().len();
        rows.push(row);
        if bytes >= SHARD_BYTES || number == 0 {
            scripts::write_shard("search", shards, std::mem::take(&mut rows), folder)?;
            (shards, bytes) = (shards + 1, 0);
        }
    }
    let parts = [scripts::LOADER, include_str!("assets/matching.js"), include_str!("assets/search.js")];
    scripts::write(scripts::SEARCH, &parts, folder)?;
    let content = html! {
        div.heading { h1 { label for="query" { "Search" } } p { (layout::posts(site.index.entries.len())) } }
        div role="search" {
            input #query type="search" dir="auto" placeholder="Words to look for" autocomplete="off" autofocus;
        }
        noscript { p.note { "Searching needs JavaScript. The " a href=(names::ARCHIVE) { "archive" } " works without it." } }
        p.note #status role="status" {}
        div #results data-shards=(shards) {}
        button #more type="button" hidden { "Show more" }
    };
    let page = Page {
        name: names::SEARCH,
        title: "Search",
        is_unlisted: true,
        script: Some(scripts::SEARCH),
        ..Page::default()
    };
    page.write(site, content, folder)
}

/// A `Row` of `assets/search.js`.
fn row(site: &Site, number: usize) -> Result<Value> {
    let shown = site.index.fetch(number)?;
    let post = &shown.post;
    let words = body::of_post(&site.index, post).plain_text();
    let answers = post.poll.iter().flat_map(|poll| &poll.options).map(|option| option.title.as_str());
    let text: Vec<&str> = shown.title().into_iter().chain(filled(Some(&words))).chain(answers).collect();
    let descriptions: Vec<&str> =
        post.attachments.iter().filter_map(|file| filled(file.description.as_deref())).collect();
    Ok(json!([
        site.index.entry(number).page,
        date(post.published),
        post.language.as_deref().and_then(normalise_language).unwrap_or_default(),
        shown.warning().unwrap_or_default(),
        text.join("\n"),
        descriptions.join("\n"),
        post.sensitive,
    ]))
}
