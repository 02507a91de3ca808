//! A page for each post, which shows it in its thread.

use maud::{Markup, html};
use rehome_model::text;

use super::Site;
use super::article::{self, Setting};
use super::layout::{self, Page};
use super::names::ROOT_OF_POSTS;
use crate::Result;
use crate::export::Folder;
use crate::export::wording::{date, grouped};

/// A longer thread is read in parts. Whole on each of its posts' pages, it would grow as the square.
const POSTS_IN_A_PART: usize = 20;
const LONGEST_TITLE: usize = 70;

pub(super) fn write(site: &Site, folder: &mut Folder) -> Result<()> {
    for thread in site.index.threads.all() {
        for (count, part) in thread.chunks(POSTS_IN_A_PART).enumerate() {
            write_part(site, part, thread, count * POSTS_IN_A_PART, folder)?;
        }
    }
    Ok(())
}

/// `part` begins at `start` in `thread`.
fn write_part(site: &Site, part: &[usize], thread: &[usize], start: usize, folder: &mut Folder) -> Result<()> {
    let (mut articles, mut excerpts, mut after) = (Vec::new(), Vec::new(), None);
    for &number in part {
        let shown = site.index.fetch(number)?;
        articles.push(article::render(site, number, &shown, Setting::Thread { after }, ROOT_OF_POSTS)?);
        excerpts.push(site.index.excerpt(&shown));
        after = Some(number);
    }
    let address = |at: usize| thread.get(at).map(|&number| format!("{ROOT_OF_POSTS}{}", site.index.entry(number).page));
    let pager = layout::pager(
        start.checked_sub(POSTS_IN_A_PART).and_then(address).map(|address| (address, "Earlier")),
        &format!("Posts {} to {} of {}", grouped(start + 1), grouped(start + part.len()), grouped(thread.len())),
        address(start + part.len()).map(|address| (address, "Later")),
    );
    let is_unlisted = part.iter().any(|&number| site.index.entry(number).is_unlisted);
    for (current, (&number, excerpt)) in part.iter().zip(&excerpts).enumerate() {
        let entry = site.index.entry(number);
        let dated = format!("A post of {}", date(entry.published));
        let content = html! {
            @if thread.len() == 1 {
                h1.unseen { (dated) }
                div.alone { @for article in &articles { (article) } }
            } @else {
                div.heading {
                    h1 { "A thread of " (layout::posts(thread.len())) }
                    @if let Some(first) = address(0).filter(|_| start > 0) { p { a href=(first) { "Read from the start" } } }
                }
                (marked(&articles, current, start))
                (pager)
            }
        };
        let title = if excerpt.is_empty() { dated } else { text::shorten(excerpt, LONGEST_TITLE) };
        let description = Some(excerpt.as_str()).filter(|excerpt| !excerpt.is_empty());
        Page { name: &entry.page, title: &title, description, is_unlisted, script: None }
            .write(site, content, folder)?;
    }
    Ok(())
}

/// `autofocus` brings the page's own post into view, with no script and no fragment in its address.
fn marked(articles: &[Markup], current: usize, start: usize) -> Markup {
    html! {
        ol.thread start=(start + 1) {
            @for (at, article) in articles.iter().enumerate() {
                @if at == current {
                    li aria-current="true" tabindex="-1" autofocus[at > 0] { (article) }
                } @else {
                    li { (article) }
                }
            }
        }
    }
}
