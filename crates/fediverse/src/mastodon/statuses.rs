//! Lists an account's own posts without missing any.
//!
//! GoToSocial applies the reader's "hide" filters to their own posts too, and drops those from
//! the list without a trace (`internal/processing/account/statuses.go`). But a page that comes
//! back full hides nothing, and the `next` link names the last post of the unfiltered page. So a
//! short page is halved until it is full, or is one hidden post, which is then fetched by id.

use jiff::Timestamp;
use rehome_model::RemoteId;
use serde_json::value::RawValue;
use url::Url;

use super::Api;
use super::entities::{Filter, Identified};
use crate::error::if_found;
use crate::{Dialect, Page, Result};

/// The most that Mastodon gives on one page.
pub(super) const MASTODON_PAGE: usize = 40;
/// GoToSocial has no cap on a page of one's own posts.
pub(super) const GOTOSOCIAL_PAGE: usize = 200;
/// How many posts count as "near" a date, or the top of the list.
const NEARBY: usize = 40;

pub(super) type RawStatus = Box<RawValue>;

impl Api {
    /// A page of posts and boosts, newest first.
    pub(super) async fn own_statuses(&self, account: &RemoteId, cursor: Option<&str>) -> Result<Page<RawStatus>> {
        if self.server().dialect != Dialect::GoToSocial {
            let page = self.page(self.statuses_url(account, MASTODON_PAGE, None), cursor).await?;
            return Ok(continued(page, MASTODON_PAGE, cursor.and_then(|it| parameter(it, "max_id")).as_deref()));
        }
        let below = cursor.and_then(|cursor| parameter(cursor, "max_id"));
        let limit = cursor.and_then(|cursor| parameter(cursor, "limit")?.parse().ok()).unwrap_or(GOTOSOCIAL_PAGE);
        let ask = async |limit| {
            let page = self.page(self.statuses_url(account, limit, below.as_deref()), None).await?;
            Result::Ok(continued(page, limit, below.as_deref()))
        };
        let is_short = |page: &Page<RawStatus>, limit| page.entries.len() < limit && page.next.is_some();

        let (mut page, mut limit) = (ask(limit).await?, limit);
        let may_hide = is_short(&page, limit) && self.hides_own_posts().await?;
        while may_hide && is_short(&page, limit) && limit > 1 {
            limit /= 2;
            page = ask(limit).await?;
        }
        let last = page.next.as_deref().and_then(|next| parameter(next, "max_id"));
        if let Some(hidden) = last.as_ref().filter(|_| may_hide && page.entries.is_empty()) {
            page.entries.extend(if_found(self.get(&["v1", "statuses", hidden], &[]).await)?);
        }
        Ok(Page { entries: page.entries, next: last.map(|id| cursor_below(&id, limit.saturating_mul(2))) })
    }

    /// The newest posts, or those of one millisecond and perhaps a few before it. Only GoToSocial
    /// is ever asked for a date: its ids are ULIDs of the posts' dates.
    pub(super) async fn own_statuses_near(
        &self,
        account: &RemoteId,
        date: Option<Timestamp>,
    ) -> Result<Vec<RawStatus>> {
        let floor = date.map(|date| lowest_ulid(date.as_millisecond()));
        let mut cursor = date.map(|date| cursor_below(&lowest_ulid(date.as_millisecond() + 1), 4));
        let mut entries = Vec::new();
        for _ in 0..NEARBY {
            let mut page = self.own_statuses(account, cursor.as_deref()).await?;
            entries.append(&mut page.entries);
            cursor = page.next.filter(|next| match &floor {
                Some(floor) => parameter(next, "max_id").is_some_and(|last| last >= *floor),
                None => entries.len() < NEARBY,
            });
            if cursor.is_none() {
                break;
            }
        }
        Ok(entries)
    }

    fn statuses_url(&self, account: &RemoteId, limit: usize, below: Option<&str>) -> Url {
        let limit = limit.to_string();
        let query: Vec<_> = [("limit", limit.as_str())].into_iter().chain(below.map(|id| ("max_id", id))).collect();
        self.url(&["v1", "accounts", account.as_str(), "statuses"], &query)
    }

    /// Asked anew each time, since a move adds filters.
    async fn hides_own_posts(&self) -> Result<bool> {
        Ok(self.get::<Vec<Filter>>(&["v2", "filters"], &[]).await?.iter().any(Filter::hides_on_profiles))
    }
}

/// A full page with no link to the next may have lost it in a proxy, so the list goes on below its last post.
fn continued(page: Page<RawStatus>, limit: usize, below: Option<&str>) -> Page<RawStatus> {
    let last = page.entries.last().and_then(|raw| serde_json::from_str::<Identified>(raw.get()).ok());
    match last.filter(|_| page.next.is_none() && page.entries.len() >= limit) {
        // A server that does not page at all has given the same posts again.
        Some(last) if Some(last.id.as_str()) == below => Page { entries: Vec::new(), next: None },
        Some(last) => Page { next: Some(cursor_below(last.id.as_str(), limit)), ..page },
        None => page,
    }
}

fn parameter(query: &str, name: &str) -> Option<String> {
    url::form_urlencoded::parse(query.as_bytes()).find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}

fn cursor_below(id: &str, limit: usize) -> String {
    let limit = limit.clamp(1, GOTOSOCIAL_PAGE).to_string();
    url::form_urlencoded::Serializer::new(String::new())
        .extend_pairs([("limit", limit.as_str()), ("max_id", id)])
        .finish()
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
