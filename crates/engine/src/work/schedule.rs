//! The order of posts: pinned first, then the newest, each after the posts that it depends on.

use std::collections::{HashMap, HashSet};

use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use rehome_model::fit::own_post_references;
use rehome_model::{ItemId, Kind, Outcome, Posting, Reply, limits};
use rehome_vault::Order;

use super::copy::Copier;
use crate::Result;

/// A post, and what must not be under way beside it.
struct Turn {
    id: ItemId,
    needs: Vec<ItemId>,
    /// A post whose answer is lost is found by its date, so two of one date never go together.
    second: Option<i64>,
}

impl Copier<'_> {
    pub async fn copy_posts(&self) -> Result<()> {
        // New posts show in the order that they are sent.
        let backdated = self.capabilities.posting == Posting::Backdated;
        let order = if backdated { Order::PinnedThenNewest } else { Order::OldestFirst };
        let pending = self.vault().item_ids(Kind::Post, Outcome::Pending, order)?;
        let mut unvisited: HashSet<ItemId> = pending.iter().copied().collect();
        let mut running = FuturesUnordered::new();
        let mut seconds_running: HashMap<ItemId, Option<i64>> = HashMap::new();

        for root in pending {
            // Depth first, without recursion: a thread can be thousands of posts long.
            let mut path: Vec<Turn> = unvisited.take(&root).map(|id| self.turn(id)).transpose()?.into_iter().collect();
            while let Some(turn) = path.pop() {
                if let Some(needed) = turn.needs.iter().find_map(|id| unvisited.take(id)) {
                    path.extend([turn, self.turn(needed)?]);
                    continue;
                }
                loop {
                    // Until a date has come back right, posts go alone: one wrong date is the most
                    // that followers could ever see.
                    let at_once = if self.dates_hold() { limits::CONNECTIONS } else { 1 };
                    let clashes =
                        seconds_running.iter().any(|(id, second)| turn.needs.contains(id) || *second == turn.second);
                    if running.len() < at_once && !clashes {
                        break;
                    }
                    let Some(finished) = running.next().await else { break };
                    seconds_running.remove(&finished?);
                }
                let id = turn.id;
                seconds_running.insert(id, turn.second);
                running.push(async move {
                    // Lets the job be stopped even while no post has anything to wait for.
                    tokio::task::yield_now().await;
                    self.copy_item(id).await.map(|()| id)
                });
            }
        }
        while let Some(finished) = running.next().await {
            finished?;
        }
        Ok(())
    }

    fn turn(&self, id: ItemId) -> Result<Turn> {
        let item = self.vault().item(id)?;
        let mut needs = Vec::new();
        if let Some(post) = item.record.as_post() {
            if let Some(Reply::Own { address }) = &post.reply {
                needs.extend(self.vault().post_at(address)?);
            }
            for address in own_post_references(post) {
                // An edit can link to a later reply. Waiting for that would break the thread.
                if let Some(linked) = self.vault().post_at(&address)?
                    && self.vault().item(linked)?.record.published() < Some(post.published)
                {
                    needs.push(linked);
                }
            }
        }
        Ok(Turn { id, needs, second: item.record.published().map(|date| date.as_second()) })
    }
}
