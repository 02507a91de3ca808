//! The two tables of contents: every month, and every tag.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use maud::{Markup, html};

use super::layout::{self, Page};
use super::names::{self, List};
use super::{Site, lists};
use crate::Result;
use crate::export::Folder;
use crate::export::wording::grouped;

/// The shades that tell a busy month from a quiet one.
const SHADES: usize = 4;

pub(super) fn write(site: &Site, folder: &mut Folder) -> Result<()> {
    Page { name: names::ARCHIVE, title: "Archive", ..Page::default() }.write(site, calendar(site), folder)?;
    if site.index.tags.is_empty() {
        return Ok(());
    }
    let mut tags: Vec<_> = site.index.tags.iter().collect();
    tags.sort_by_key(|(_, tag)| Reverse(tag.posts.len()));
    let content = html! {
        div.heading { h1 { "Tags" } p { "The most used first" } }
        ul.tags {
            @for (folded, tag) in &tags {
                li { a href=(List::Tag(folded).page(1)) { bdi lang="" { (tag.label) } " " small { (grouped(tag.posts.len())) } } }
            }
        }
    };
    // A tag's label is from its first post.
    let is_unlisted = tags.iter().filter_map(|(_, tag)| tag.posts.first()).any(|&it| site.index.entry(it).is_unlisted);
    Page { name: names::TAGS, title: "Tags", is_unlisted, ..Page::default() }.write(site, content, folder)
}

fn calendar(site: &Site) -> Markup {
    let counts: BTreeMap<Date, usize> =
        lists::months(site).into_iter().map(|(month, posts)| (month, posts.len())).collect();
    let busiest = counts.values().copied().max().unwrap_or(1);
    let years: BTreeSet<i16> = counts.keys().map(|month| month.year()).collect();
    let months_of = |year| (1..=12).filter_map(move |month| Date::new(year, month, 1).ok());
    html! {
        div.heading { h1 { "Archive" } p { (layout::posts(site.index.entries.len())) } }
        @for &year in years.iter().rev() {
            section.year {
                div {
                    h2 { (year) }
                    p { (layout::posts(months_of(year).filter_map(|month| counts.get(&month)).sum())) }
                }
                ol {
                    @for month in months_of(year) {
                        @if let Some(&count) = counts.get(&month) {
                            li {
                                a href=(List::Month(month).page(1)) class={ "shade" ((count * SHADES).div_ceil(busiest)) }
                                    aria-label={ (month.strftime("%B %Y")) ", " (layout::posts(count)) } {
                                    (month.strftime("%b")) " " small { (grouped(count)) }
                                }
                            }
                        } @else {
                            li aria-hidden="true" { span { (month.strftime("%b")) } }
                        }
                    }
                }
            }
        }
    }
}
