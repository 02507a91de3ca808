//! The pages that list posts: all of them, the pinned ones, a month's and a tag's.

use std::collections::BTreeMap;

use jiff::civil::Date;
use maud::{Markup, html};

use super::article::{self, Setting};
use super::layout::{self, Page};
use super::names::{self, List};
use super::{Site, scripts};
use crate::Result;
use crate::export::Folder;
use crate::export::wording::grouped;

const POSTS_ON_A_PAGE: usize = 40;
const PINS_ON_THE_FRONT: usize = 5;

pub(super) fn write(site: &Site, folder: &mut Folder) -> Result<()> {
    let everything: Vec<usize> = (0..site.index.entries.len()).collect();
    let pinned: Vec<usize> = everything.iter().copied().filter(|&number| site.index.entry(number).is_pinned).collect();
    write_front(site, &newest_first(&everything), &newest_first(&pinned), folder)?;
    write_list(site, List::Everything, "All posts", &everything, folder)?;
    if pinned.len() > PINS_ON_THE_FRONT {
        write_list(site, List::Pinned, "Pinned", &pinned, folder)?;
    }
    for (month, posts) in months(site) {
        write_list(site, List::Month(month), &month.strftime("%B %Y").to_string(), &posts, folder)?;
    }
    for (folded, tag) in &site.index.tags {
        write_list(site, List::Tag(folded), &tag.label, &tag.posts, folder)?;
    }
    Ok(())
}

/// The posts of each month, by its first day.
pub(super) fn months(site: &Site) -> BTreeMap<Date, Vec<usize>> {
    let mut months: BTreeMap<Date, Vec<usize>> = BTreeMap::new();
    for (number, entry) in site.index.entries.iter().enumerate() {
        months.entry(names::day(entry.published).first_of_month()).or_default().push(number);
    }
    months
}

fn newest_first(posts: &[usize]) -> Vec<usize> {
    posts.iter().rev().copied().collect()
}

fn write_front(site: &Site, everything: &[usize], pinned: &[usize], folder: &mut Folder) -> Result<()> {
    let latest = everything.get(..POSTS_ON_A_PAGE).unwrap_or(everything);
    let pins = pinned.get(..PINS_ON_THE_FRONT).unwrap_or(pinned);
    let content = html! {
        @if !pins.is_empty() {
            section.pinned aria-labelledby="pinned" {
                h2.label #pinned { "Pinned" }
                (articles(site, pins, "")?)
                @if pinned.len() > pins.len() {
                    p.more { a href=(List::Pinned.page(1)) { "All " (grouped(pinned.len())) " pinned posts" } }
                }
            }
        }
        h2.unseen { "Latest posts" }
        @if latest.is_empty() { p.note { "There are no public posts to show." } }
        (articles(site, latest, "")?)
        (pager(List::Everything, 1, everything.len(), ""))
    };
    let is_unlisted = has_unlisted(site, latest) || has_unlisted(site, pins);
    Page { name: names::FRONT, is_unlisted, script: Some(scripts::FRONT), ..Page::default() }
        .write(site, content, folder)
}

/// `posts` run from the oldest.
fn write_list(site: &Site, list: List, title: &str, posts: &[usize], folder: &mut Folder) -> Result<()> {
    for (number, on_page) in (1..).zip(newest_first(posts).chunks(POSTS_ON_A_PAGE)) {
        let name = list.page(number);
        if name == names::FRONT {
            continue;
        }
        let root = names::root_of(&name);
        let content = html! {
            div.heading { h1 { bdi { (title) } } p { (layout::posts(posts.len())) } }
            (articles(site, on_page, &root)?)
            (pager(list, number, posts.len(), &root))
        };
        let title = if number == 1 { title.to_owned() } else { format!("{title}, page {number}") };
        let page = Page { name: &name, title: &title, is_unlisted: has_unlisted(site, on_page), ..Page::default() };
        page.write(site, content, folder)?;
    }
    Ok(())
}

fn articles(site: &Site, posts: &[usize], root: &str) -> Result<Markup> {
    Ok(html! {
        @for &number in posts { (article::render(site, number, &site.index.fetch(number)?, Setting::List, root)?) }
    })
}

fn pager(list: List, number: usize, posts: usize, root: &str) -> Markup {
    let pages = posts.div_ceil(POSTS_ON_A_PAGE);
    let link = |to, label| (1..=pages).contains(&to).then(|| (format!("{root}{}", list.page(to)), label));
    let place = format!("Page {} of {}", grouped(number), grouped(pages));
    layout::pager(link(number - 1, "Newer"), &place, link(number + 1, "Older"))
}

fn has_unlisted(site: &Site, posts: &[usize]) -> bool {
    posts.iter().any(|&number| site.index.entry(number).is_unlisted)
}
