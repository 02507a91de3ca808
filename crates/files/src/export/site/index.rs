//! Which posts the site shows, and the little that is remembered of each.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use rehome_model::text::one_line;
use rehome_model::text::{self, Document, SpanKind};
use rehome_model::{ItemId, Kind, Post, Record, Reply, Visibility};

use super::addresses::{Addresses, Target};
use super::threads::Threads;
use super::{SiteOptions, names};
use crate::export::{Held, HeldFile, Holdings};
use crate::{Error, Result};

/// A post is repeated on the page of each of its tags, so there must be a bound.
const MOST_TAGS_OF_A_POST: usize = 50;
const LONGEST_EXCERPT: usize = 200;

/// A post that the site shows.
pub(super) struct Shown {
    pub post: Post,
    pub files: BTreeMap<usize, HeldFile>,
}

impl Shown {
    /// The one test of a post's audience.
    fn of(held: Held, options: &SiteOptions) -> Option<Self> {
        let Record::Post(post) = held.record else { return None };
        let is_shown = match post.visibility {
            Visibility::Public => true,
            Visibility::Unlisted => options.unlisted,
            Visibility::Followers | Visibility::Direct | Visibility::Restricted => false,
        };
        is_shown.then_some(Self { post: *post, files: held.files })
    }

    pub fn warning(&self) -> Option<&str> {
        filled(self.post.warning.as_deref())
    }

    pub fn title(&self) -> Option<&str> {
        filled(self.post.title.as_deref())
    }
}

pub(super) fn filled(text: Option<&str>) -> Option<&str> {
    text.map(str::trim).filter(|text| !text.is_empty())
}

/// What is remembered of a post. Its place in [`Index::entries`] is its number.
pub(super) struct Entry {
    item: ItemId,
    pub page: String,
    pub published: Timestamp,
    pub is_unlisted: bool,
    pub is_pinned: bool,
    excerpt: OnceCell<String>,
}

pub(super) struct Tag {
    /// As it was first spelled, with its `#`.
    pub label: String,
    pub posts: Vec<usize>,
}

pub(super) struct Index<'a> {
    holdings: &'a dyn Holdings,
    options: &'a SiteOptions,
    /// The shown posts, from the oldest.
    pub entries: Vec<Entry>,
    /// By [`names::folded_tag`].
    pub tags: BTreeMap<String, Tag>,
    pub addresses: Addresses,
    pub threads: Threads,
}

impl<'a> Index<'a> {
    /// Reads every post once, and calls `each` with those that are shown, and their pages.
    pub fn read(
        holdings: &'a dyn Holdings,
        options: &'a SiteOptions,
        mut each: impl FnMut(&Shown, &str) -> Result<()>,
    ) -> Result<Self> {
        let (mut entries, mut tags, mut parents) = (Vec::new(), BTreeMap::new(), Vec::new());
        let mut addresses = Addresses::default();
        for address in &options.old_profile {
            addresses.add(address, Target::Profile);
        }
        for item in holdings.ids(Kind::Post)? {
            let held = holdings.item(item)?;
            let id = held.source_id.to_string();
            let others: Vec<String> =
                held.record.as_post().into_iter().flat_map(Post::addresses).map(str::to_owned).collect();
            let shown = Shown::of(held, options);
            let target = if shown.is_some() { Target::Post(entries.len()) } else { Target::Hidden };
            for address in others.iter().chain([&id]) {
                addresses.add(address, target);
            }
            let Some(shown) = shown else { continue };
            let page = names::post(&id, shown.post.published);
            each(&shown, &page)?;
            add_tags(&mut tags, &shown.post, entries.len());
            entries.push(Entry {
                item,
                page,
                published: shown.post.published,
                is_unlisted: shown.post.visibility != Visibility::Public,
                is_pinned: shown.post.pinned,
                excerpt: OnceCell::new(),
            });
            parents.push(match shown.post.reply {
                Some(Reply::Own { address } | Reply::Other { url: address }) => Some(address),
                _ => None,
            });
        }
        let threads = Threads::new(parents.into_iter().map(|parent| addresses.post(&parent?)).collect());
        Ok(Self { holdings, options, entries, tags, addresses, threads })
    }

    /// The entry with a number that this index gave out.
    pub fn entry(&self, number: usize) -> &Entry {
        &self.entries[number]
    }

    pub fn fetch(&self, number: usize) -> Result<Shown> {
        Shown::of(self.holdings.item(self.entry(number).item)?, self.options)
            .ok_or_else(|| Error::Holdings("A post changed while the site was being written. Export it again.".into()))
    }

    /// The [`excerpt`] of a post that others quote. It is kept, since thousands may quote one.
    pub fn quoted_excerpt(&self, number: usize) -> Result<&str> {
        let kept = &self.entry(number).excerpt;
        match kept.get() {
            Some(excerpt) => Ok(excerpt),
            None => self.fetch(number).map(|shown| kept.get_or_init(|| self.excerpt(&shown)).as_str()),
        }
    }

    /// How a post begins, on one line. Of a post with a warning, that is only the warning.
    pub fn excerpt(&self, shown: &Shown) -> String {
        let start = match (shown.warning(), shown.title()) {
            (Some(warning), _) => format!("Content warning: {warning}"),
            (None, Some(title)) => title.to_owned(),
            (None, None) => super::body::of_post(self, &shown.post).plain_text(),
        };
        text::shorten(&one_line(&start), LONGEST_EXCERPT)
    }
}

fn add_tags(tags: &mut BTreeMap<String, Tag>, post: &Post, number: usize) {
    let mut seen = BTreeSet::new();
    for span in Document::parse(&post.html).spans().filter(|span| span.kind == SpanKind::Hashtag) {
        let folded = names::folded_tag(&span.text);
        if !folded.is_empty() && seen.len() < MOST_TAGS_OF_A_POST && seen.insert(folded.clone()) {
            let new = || Tag { label: text::shorten(&span.text, LONGEST_EXCERPT), posts: Vec::new() };
            tags.entry(folded).or_insert_with(new).posts.push(number);
        }
    }
}
