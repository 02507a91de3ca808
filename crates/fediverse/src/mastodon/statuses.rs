//! Lists an account's own posts without missing any.
//!
//! GoToSocial applies the reader's "hide" filters to their own posts too, and drops those from
//! the list without a trace (`internal/processing/account/statuses.go`). Its `next` link still
//! names the last post of the unfiltered page, so a walk of one post a page finds every id, and
//! a post asked for by id is not filtered.

use jiff::Timestamp;
use rehome_model::RemoteId;
use serde_json::value::RawValue;
use url::Url;

use super::Api;
use super::entities::Filter;
use crate::error::if_found;
use crate::{Dialect, Page, Result};

/// The most that Mastodon gives on one page.
const PAGE_SIZE: usize = 40;

pub(super) type RawStatus = Box<RawValue>;

impl Api {
    pub(super) fn statuses_url(&self, account: &RemoteId, limit: usize, bounds: &[(&str, &str)]) -> Url {
        let mut url = self.url(&["v1", "accounts", account.as_str(), "statuses"], &[("limit", &limit.to_string())]);
        url.query_pairs_mut().extend_pairs(bounds);
        url
    }

    /// A page of posts and boosts, newest first.
    pub(super) async fn own_statuses(&self, account: &RemoteId, cursor: Option<&str>) -> Result<Page<RawStatus>> {
        let page = self.page(self.statuses_url(account, PAGE_SIZE, &[]), cursor).await?;
        if page.entries.len() < PAGE_SIZE && page.next.is_some() && self.hides_own_posts().await? {
            return self.walk(account, cursor.and_then(max_id), "").await;
        }
        Ok(page)
    }

    /// The posts of one millisecond, on a server whose ids are ULIDs of the posts' dates.
    pub(super) async fn own_statuses_dated(&self, account: &RemoteId, date: Timestamp) -> Result<Vec<RawStatus>> {
        let (first, beyond) = (lowest_ulid(date.as_millisecond()), lowest_ulid(date.as_millisecond() + 1));
        if self.hides_own_posts().await? {
            return Ok(self.walk(account, Some(beyond), &first).await?.entries);
        }
        let url = self.statuses_url(account, PAGE_SIZE, &[("min_id", &first), ("max_id", &beyond)]);
        Ok(self.page(url, None).await?.entries)
    }

    /// Up to a page of posts with ids between the two, read one at a time.
    async fn walk(&self, account: &RemoteId, mut below: Option<String>, above: &str) -> Result<Page<RawStatus>> {
        let mut entries = Vec::new();
        for _ in 0..PAGE_SIZE {
            let bounds: Vec<_> = below.iter().map(|id| ("max_id", id.as_str())).collect();
            let mut step = self.page(self.statuses_url(account, 1, &bounds), None).await?;
            below = step.next.as_deref().and_then(max_id).filter(|id| id.as_str() > above);
            let Some(id) = &below else {
                // With no link to go by, a visible post is the account's last.
                entries.extend(step.entries.pop().filter(|_| step.next.is_none()));
                break;
            };
            match step.entries.pop() {
                Some(visible) => entries.push(visible),
                None => entries.extend(if_found(self.get(&["v1", "statuses", id], &[]).await)?),
            }
        }
        let next =
            below.and_then(|id| Some(self.statuses_url(account, PAGE_SIZE, &[("max_id", &id)]).query()?.to_owned()));
        Ok(Page { entries, next })
    }

    async fn hides_own_posts(&self) -> Result<bool> {
        if self.server().dialect != Dialect::GoToSocial {
            return Ok(false);
        }
        let look = || async {
            let filters: Vec<Filter> = self.get(&["v2", "filters"], &[]).await?;
            Ok(filters.iter().any(Filter::hides_on_profiles))
        };
        self.hides_own_posts.get_or_try_init(look).await.copied()
    }
}

fn max_id(query: &str) -> Option<String> {
    url::form_urlencoded::parse(query.as_bytes()).find(|(key, _)| key == "max_id").map(|(_, id)| id.into_owned())
}

/// The ULID of this millisecond whose random part is zero.
fn lowest_ulid(millisecond: i64) -> String {
    const DIGITS: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
    let time = (0..10).rev().map(|place| char::from(DIGITS[(millisecond.max(0) >> (5 * place)) as usize % 32]));
    time.chain(std::iter::repeat_n('0', 16)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_lowest_ulid_starts_like_an_id_that_gotosocial_gave_for_that_date() {
        let date: jiff::Timestamp = "2021-03-04T05:06:07.123Z".parse().unwrap();
        assert_eq!(super::lowest_ulid(date.as_millisecond()), "01EZXT1YMK0000000000000000");
    }
}
