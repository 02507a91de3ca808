//! Listings, newest first, with `Link` headers.

use std::collections::BTreeMap;
use std::ops::Bound;

use axum::http::{HeaderValue, header};
use serde_json::Value;
use url::form_urlencoded;

use crate::http::{Call, Outcome, ok};
use crate::site::Site;
use crate::world::Id;

#[derive(Clone, Copy)]
pub struct PageSize {
    usual: usize,
    most: usize,
    /// Whether `limit=0` asks for everything.
    zero_is_all: bool,
}

impl PageSize {
    pub const ACCOUNTS: Self = Self::new(40, 80);
    pub const ACCOUNTS_OR_ALL: Self = Self { zero_is_all: true, ..Self::ACCOUNTS };
    pub const POSTS: Self = Self::new(20, 40);
    pub const NAMES: Self = Self::new(100, 200);

    pub const fn new(usual: usize, most: usize) -> Self {
        Self { usual, most, zero_is_all: false }
    }

    fn limit(self, call: &Call) -> usize {
        match call.params.number("limit") {
            Some(0) if self.zero_is_all => usize::MAX,
            Some(0) | None => self.usual,
            Some(asked) => self.most.min(asked as usize),
        }
    }
}

pub struct Page<'a, T> {
    rows: Vec<(&'a Id, &'a T)>,
    limit: usize,
}

impl<'a, T> Page<'a, T> {
    /// The rows that the call's cursors and limit ask for, among those `wanted`.
    pub fn select(call: &Call, size: PageSize, all: &'a BTreeMap<Id, T>, wanted: impl Fn(&T) -> bool) -> Self {
        let limit = size.limit(call);
        let cursor = |name| call.params.filled(name).map(Id::from);
        let (min_id, max_id) = (cursor("min_id"), cursor("max_id"));
        let from_oldest = min_id.is_some();
        let lower = min_id.or_else(|| cursor("since_id"));
        if lower.is_some() && max_id.is_some() && lower >= max_id {
            return Self { rows: Vec::new(), limit };
        }
        let bound = |cursor: Option<Id>| cursor.map_or(Bound::Unbounded, Bound::Excluded);
        let between = all.range((bound(lower), bound(max_id))).filter(|(_, row)| wanted(row));
        let rows = if from_oldest {
            let mut rows: Vec<_> = between.take(limit).collect();
            rows.reverse();
            rows
        } else {
            between.rev().take(limit).collect()
        };
        Self { rows, limit }
    }

    /// A row that renders as `None` is left out, but still moves the cursors.
    pub fn respond(self, site: &Site, call: &Call, render: impl Fn(&T) -> Option<Value>) -> Outcome {
        let mut response = ok(self.rows.iter().filter_map(|(_, row)| render(row)).collect::<Value>())?;
        if let (Some((newest, _)), Some((oldest, _))) = (self.rows.first(), self.rows.last()) {
            let mut links = link(site, call, "min_id", newest, "prev");
            // GoToSocial offers a next page even after the last row.
            if site.is_gotosocial() || self.rows.len() == self.limit {
                links = format!("{}, {links}", link(site, call, "max_id", oldest, "next"));
            }
            if let Ok(links) = HeaderValue::try_from(links) {
                response.headers_mut().insert(header::LINK, links);
            }
        }
        Ok(response)
    }
}

/// One page of a whole listing.
pub fn listing<T>(
    site: &Site,
    call: &Call,
    size: PageSize,
    all: &BTreeMap<Id, T>,
    render: impl Fn(&T) -> Value,
) -> Outcome {
    Page::select(call, size, all, |_| true).respond(site, call, |row| Some(render(row)))
}

fn link(site: &Site, call: &Call, cursor_name: &str, cursor: &Id, relation: &str) -> String {
    let kept = form_urlencoded::parse(call.uri.query().unwrap_or_default().as_bytes())
        .filter(|(name, _)| !matches!(&**name, "max_id" | "min_id" | "since_id"));
    let query = form_urlencoded::Serializer::new(String::new())
        .extend_pairs(kept)
        .append_pair(cursor_name, cursor.as_str())
        .finish();
    format!("<{}{}?{query}>; rel=\"{relation}\"", site.origin, call.uri.path())
}
