//! The checks that read the old account once more.

use std::collections::HashSet;

use jiff::Timestamp;
use rehome_fediverse::{Batch, Collection, Source};
use rehome_messages::{phrase, say, say_count};

use rehome_model::{Effect, Item, Kind, Post, SourceId, limits};
use rehome_vault::ReportFilter;

use super::Crossing;
use super::checks::Finding;
use super::watch::Sighting;
use crate::moves::Move;
use crate::view::CheckState::{Met, Unknown, Unmet};
use crate::view::Remedy;
use crate::work::is_well_short;
use crate::{Engine, Result};

/// How many more pages to read for the newest posts.
const PAGES: usize = 10;

impl Engine {
    /// A Move empties the list, so it is read once more, as late as can be.
    pub(super) async fn record_followers(&self, crossing: &Crossing, source: &dyn Source) -> Result<Finding> {
        let mut followers = Vec::new();
        for collection in source.collections().await?.iter().filter(|it| it.kind == Kind::Follower) {
            let (mut cursor, mut cursors, mut promised) = (None, HashSet::new(), None);
            let counter = source.rough_count(collection).await?;
            loop {
                let Batch { mut items, next, withheld, promised: total, .. } =
                    source.page(collection, cursor.as_deref()).await?;
                if let Some(reason) = withheld {
                    return Ok((
                        Unknown,
                        say!("{reason} After the Move it cannot tell you who is missing.", reason),
                        None,
                    ));
                }
                promised = promised.or(total);
                let is_endless =
                    (items.is_empty() && cursors.len() > followers.len()) || followers.len() as u64 > limits::ITEMS;
                followers.append(&mut items);
                cursor = next.clone().filter(|next| !is_endless && cursors.insert(next.clone()));
                let listed = followers.len() as u64;
                let is_short = promised.is_some_and(|promised| promised > listed)
                    || counter.is_some_and(|counter| is_well_short(listed, counter));
                if cursor.is_none() && (next.is_some() || is_short) {
                    return Ok((
                        Unknown,
                        phrase!("The old server gave only part of the list of your followers.").to_owned(),
                        None,
                    ));
                }
                if cursor.is_none() {
                    break;
                }
            }
        }
        if followers.is_empty() && self.sighting(crossing).await? != Sighting::NotMoved {
            return Ok((
                Unknown,
                phrase!("The old server lists no followers, and does not say that your account is still there.")
                    .to_owned(),
                None,
            ));
        }
        crossing.subject.vault.replace_followers(&followers)?;
        let saved = say_count!(
            followers.len() as u64,
            "The list of your {count} follower is saved.",
            "The list of your {count} followers is saved."
        );
        Ok((Met, saved, None))
    }
}

/// Reading a large account again takes hours, so this looks at its newest posts and its count.
pub(super) async fn no_new_posts(subject: &Move, source: &dyn Source) -> Result<Finding> {
    let (readings, mut is_certain) = (subject.standing()?.readings, true);
    let of_posts = ReportFilter { kind: Some(Kind::Post), ..ReportFilter::default() };
    let latest = subject.vault.list_items(&of_posts, 0, 1)?.pop().and_then(|item| item.record.published());
    let is_new = |id: &SourceId, post: &Post| -> Result<bool> {
        let Some(known) = subject.vault.post_at(id.as_str())? else { return Ok(true) };
        let was_draft = subject.vault.item(known)?.record.as_post().is_some_and(|it| !it.visibility.is_publishable());
        Ok(was_draft && post.visibility.is_publishable())
    };
    for collection in source.collections().await?.iter().filter(|it| it.kind == Kind::Post && !it.is_supplement) {
        let batch = newest_posts(source, collection).await?;
        // History also holds posts that were deleted, and so never reached the vault.
        let deleted: Vec<_> = batch
            .events
            .iter()
            .filter_map(|it| if let Effect::Deletes(id) = &it.effect { Some(id) } else { None })
            .collect();

        let recent = |item: &&Item| item.record.published() > latest && !deleted.contains(&&item.source_id);
        let counts = batch.promised.zip(readings.get(&collection.name).and_then(|reading| reading.count.promised));
        let mut has_changed = counts.is_some_and(|(now, then)| now != then);
        for item in batch.items.iter().chain(made_in(&batch).filter(recent)) {
            has_changed |= item.record.as_post().map_or(Ok(false), |post| is_new(&item.source_id, post))?;
        }
        if has_changed {
            return Ok((
                Unmet,
                phrase!("Your old account has changed since Rehome read it. Copy what is new first.").to_owned(),
                Some(Remedy::Refresh),
            ));
        }
        let dates = dates_in(&batch);
        let begins_with_newest = dates.first() > dates.last();
        is_certain &= batch.missed.is_empty() && (batch.next.is_none() || counts.is_some() || begins_with_newest);
    }
    Ok(match is_certain {
        true => (Met, phrase!("Your old account has no posts that Rehome has not read.").to_owned(), None),
        false => (Unknown, phrase!("Rehome cannot tell quickly whether you have posted since it read your old account. To be sure, have it read again.").to_owned(), Some(Remedy::Refresh)),
    })
}

/// The first pages may hold only boosts, so this reads on until posts show which way the list runs.
async fn newest_posts(source: &dyn Source, collection: &Collection) -> Result<Batch> {
    let mut batch = source.newest(collection).await?;
    for _ in 0..PAGES {
        let dates = dates_in(&batch);
        let Some(cursor) = batch.next.clone().filter(|_| dates.first() == dates.last()) else { break };
        let mut more = source.page(collection, Some(&cursor)).await?;
        batch.items.append(&mut more.items);
        batch.events.append(&mut more.events);
        batch.missed.append(&mut more.missed);
        batch.next = more.next;
    }
    Ok(batch)
}

fn made_in(batch: &Batch) -> impl Iterator<Item = &Item> {
    batch.events.iter().filter_map(|event| if let Effect::Sets(item) = &event.effect { Some(&**item) } else { None })
}

fn dates_in(batch: &Batch) -> Vec<Timestamp> {
    batch
        .items
        .iter()
        .chain(made_in(batch))
        .filter_map(|item| item.record.as_post())
        .map(|post| post.published)
        .collect()
}
