//! Keeps the destination busy with posts: pinned first, then the newest.
//!
//! One limit that is used up never idles another. While uploads wait, posts without files go on;
//! while posts wait, the files of the next ones are uploaded.

use std::collections::VecDeque;

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use rehome_fediverse::Limit;
use rehome_model::fit::own_post_references;
use rehome_model::{ItemId, Kind, Outcome, Posting, Reply, limits};
use rehome_vault::{StoredItem, Vault};
use tokio::sync::Notify;

use super::copy::Copier;
use super::order::{Needs, Order};
use super::persist::item_level;
use crate::Result;

/// Of each sort, with files and without. It is more than the connections, so that a request is
/// always ready while another's answer is being recorded.
const AT_ONCE: usize = limits::CONNECTIONS + 2;

impl Copier<'_> {
    pub async fn copy_posts(&self) -> Result<()> {
        // New posts show in the order that they are sent.
        let order = match self.capabilities.posting {
            Posting::Backdated => rehome_vault::Order::PinnedThenNewest,
            _ => rehome_vault::Order::OldestFirst,
        };
        let pending = self.vault().item_ids(Kind::Post, Outcome::Pending, order)?;
        let settled = Notify::new();
        let send = async {
            tokio::select! {
                sent = self.send_posts(pending.clone(), &settled) => sent,
                Err(error) = self.read_back_behind(&pending, &settled) => Err(error),
                Err(error) = self.upload_ahead(&pending) => Err(error),
            }
        };
        self.worker.downloading_ahead(&pending, send).await
    }

    async fn send_posts(&self, pending: Vec<ItemId>, settled: &Notify) -> Result<()> {
        let mut order = Order::new(pending, |id| self.needs(id));
        let (mut running, mut waits) = (FuturesUnordered::new(), self.worker.live.waits.subscribe());
        // Those without files, and those with.
        let mut counts = [0, 0];
        loop {
            while let Some((id, has_files)) = {
                let [text, files] = self.room(counts);
                order.next(text, files)?
            } {
                counts[usize::from(has_files)] += 1;
                running.push(async move {
                    // Lets the job be stopped even while no post has anything to wait for.
                    tokio::task::yield_now().await;
                    let _alone = self.sending.lock(id).await;
                    self.copy_item(id).await.map(|()| (id, has_files))
                });
            }
            tokio::select! {
                finished = running.next() => {
                    let Some((id, has_files)) = finished.transpose()? else { return Ok(()) };
                    counts[usize::from(has_files)] -= 1;
                    order.finish(id);
                    settled.notify_one();
                }
                _ = waits.changed() => {}
            }
        }
    }

    /// Whether another post may start: one without files, and one with.
    fn room(&self, [text, files]: [usize; 2]) -> [bool; 2] {
        if self.trials.dates_hold() {
            return [text < AT_ONCE, files < AT_ONCE];
        }
        // Until a date has come back right, posts go alone: one wrong date is the most that followers
        // could ever see. New posts go alone to keep their order, which only a wait is worth breaking.
        let may_pass = self.capabilities.posting == Posting::AsNew && self.has_used_up(Limit::Uploads);
        [text == 0 && (files == 0 || may_pass), files == 0 && (text == 0 || may_pass)]
    }

    fn has_used_up(&self, limit: Limit) -> bool {
        self.new.session.client.has_used_up(&self.new.link.server.host(), limit)
    }

    /// Goes no further than the posts of the next allowance, since an upload does not last a day.
    async fn upload_ahead(&self, pending: &[ItemId]) -> Result<()> {
        let Some(allowance) = self.capabilities.allowances.posts else { return Ok(()) };
        let (mut waits, mut ahead) = (self.worker.live.waits.subscribe(), VecDeque::new());
        for &id in pending {
            while !self.has_used_up(Limit::Posts) || ahead.len() as u64 >= allowance.requests {
                let _ = waits.changed().await;
                while ahead
                    .front()
                    .map(|id| self.vault().item(*id))
                    .transpose()?
                    .is_some_and(|it| it.outcome != Outcome::Pending)
                {
                    ahead.pop_front();
                }
            }
            let Some(_alone) = self.sending.try_lock(id) else { continue };
            // A failure is met again, and dealt with, when the post's own turn comes.
            if item_level(self.upload_files_of(id).await)?.unwrap_or(true) {
                ahead.push_back(id);
            }
        }
        Ok(())
    }

    /// Returns whether the post is still to be sent.
    async fn upload_files_of(&self, id: ItemId) -> Result<bool> {
        let item = self.vault().item(id)?;
        let Some(post) = item.record.as_post().filter(|_| item.outcome == Outcome::Pending) else { return Ok(false) };
        let has_copy =
            item.new_url.is_some() || self.worker.subject.copy_in_others(&item, &self.worker.others)?.is_some();
        if post.attachments.is_empty() || has_copy || self.planner.verdict_without_copying(&item)?.is_some() {
            return Ok(true);
        }
        let drafts = self.planner.foresee(id, post)?.map(|fitted| fitted.drafts).unwrap_or_default();
        let already_there = self.earlier_copies(id, &drafts)?.len();
        for file in drafts.iter().skip(already_there).flat_map(|draft| &draft.files) {
            if !self.is_skipped_upload(id, file.position)? {
                self.upload(id, file, None).await?;
            }
        }
        Ok(true)
    }

    fn needs(&self, id: ItemId) -> Result<Needs> {
        let item = self.vault().item(id)?;
        let posts = posts_needed_by(self.vault(), &item)?;
        let second = item.record.published().map(|date| date.as_second());
        Ok(Needs { posts, second, has_files: !item.record.attachments().is_empty() })
    }
}

/// The person's own posts that an item answers or links to, and whose copies its own copy leads to.
pub(super) fn posts_needed_by(vault: &Vault, item: &StoredItem) -> Result<Vec<ItemId>> {
    let Some(post) = item.record.as_post() else { return Ok(Vec::new()) };
    let mut posts = Vec::new();
    if let Some(Reply::Own { address }) = &post.reply {
        posts.extend(vault.post_at(address)?);
    }
    for address in own_post_references(post) {
        // An edit can link to a later reply. Waiting for that would break the thread.
        if let Some(linked) = vault.post_at(&address)?
            && vault.item(linked)?.record.published() < Some(post.published)
        {
            posts.push(linked);
        }
    }
    Ok(posts)
}
