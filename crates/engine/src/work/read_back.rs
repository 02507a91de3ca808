//! Pages through the destination's own posts, to learn how each copy stands.

use std::collections::HashSet;

use rehome_fediverse::Destination;
use rehome_messages::say;
use rehome_model::{ItemId, Outcome, Posting, RemoteId, RemotePost, Role};
use rehome_vault::PostWrite;
use tokio::sync::Notify;

use super::copy::Copier;
use super::persist::item_level;
use super::{Side, Worker};
use crate::view::ErrorCode;
use crate::{Error, Result};

/// A place in the destination's posts, which are listed newest first.
#[derive(Default)]
struct Place {
    cursor: Option<String>,
    passed: HashSet<String>,
    is_at_end: bool,
}

/// One pass over the destination's posts.
#[derive(Default)]
pub(super) struct ReadBack {
    place: Place,
    /// The copies that it has shown, whoever made them. The vault has each as it was shown.
    pub listed: HashSet<RemoteId>,
    /// The posts that stand for no item, but are dated like one.
    pub strays: Vec<RemotePost>,
}

impl Copier<'_> {
    /// Begins the reading back a page behind the sending. GoToSocial then answers from its caches, at a
    /// fraction of the cost. Under a rate limit that saves nothing, and all is read at the end.
    pub(super) async fn read_back_behind(&self, pending: &[ItemId], settled: &Notify) -> Result<()> {
        let allowances = self.capabilities.allowances;
        let is_worth_it = self.capabilities.posting == Posting::Backdated && allowances.requests.is_none();
        let Some(page) = allowances.posts_in_a_page.filter(|_| is_worth_it) else { return Ok(()) };
        let mut pass = self.worker.read_back.lock().await;
        // A second round copies posts that the first had passed.
        *pass = ReadBack::default();
        let mut unread = 0;
        for &id in pending {
            let item = loop {
                match self.vault().item(id)? {
                    item if item.outcome == Outcome::Pending => settled.notified().await,
                    item => break item,
                }
            };
            // A pinned post is sent out of its turn.
            unread += u64::from(item.new_url.is_some() && item.record.as_post().is_some_and(|post| !post.pinned));
            if unread > page && !pass.place.is_at_end {
                if item_level(self.worker.read_back_page(self.new, &mut pass).await)?.is_err() {
                    // Verifying asks for that page again.
                    break;
                }
                unread -= page;
            }
        }
        Ok(())
    }
}

impl Worker {
    /// Ends the pass, storing each listed copy as the destination shows it.
    pub(super) async fn refresh_copies(&self, new: &Side<dyn Destination>) -> Result<ReadBack> {
        let mut pass = std::mem::take(&mut *self.read_back.lock().await);
        while !pass.place.is_at_end {
            self.read_back_page(new, &mut pass).await?;
        }
        Ok(pass)
    }

    async fn read_back_page(&self, new: &Side<dyn Destination>, pass: &mut ReadBack) -> Result<()> {
        let (mut changed, mut claimed) = (Vec::new(), Vec::new());
        for post in self.page_of_posts(new, &mut pass.place).await? {
            if let Some(entry) = self.vault().entry_for_post(&post.id)? {
                pass.listed.insert(post.id.clone());
                if let Some(sent) = entry.write.as_post().filter(|sent| sent.copy.as_ref() != Some(&post)) {
                    changed.push((entry.item, PostWrite { copy: Some(post), ..sent.clone() }.into()));
                }
            } else if matches!(self.vault().earlier_post(&post.id)?, Some((_, Some(_)))) {
                pass.listed.insert(post.id.clone());
                claimed.push(post);
            } else if !self.vault().posts_near(post.published)?.is_empty() {
                pass.strays.push(post);
            }
        }
        if !claimed.is_empty() {
            self.vault().add_earlier_posts(&claimed)?;
        }
        Ok(self.vault().record_all(&changed)?)
    }

    /// Gives `take` the destination's posts, newest first, for as long as it returns true.
    pub(super) async fn pages_of_posts_while(
        &self,
        new: &Side<dyn Destination>,
        mut take: impl FnMut(Vec<RemotePost>) -> Result<bool>,
    ) -> Result<()> {
        let mut place = Place::default();
        while !place.is_at_end && take(self.page_of_posts(new, &mut place).await?)? {}
        Ok(())
    }

    async fn page_of_posts(&self, new: &Side<dyn Destination>, place: &mut Place) -> Result<Vec<RemotePost>> {
        if place.cursor.as_ref().is_some_and(|cursor| place.passed.contains(cursor)) {
            let message =
                say!("The pages of posts on {host} go in a circle. Try again later.", host = new.link.server.host());
            return Err(Error::new(ErrorCode::Server, message));
        }
        let page = self.ask(Role::Destination, || new.adapter.posts(place.cursor.as_deref())).await?;
        place.is_at_end = page.next.is_none();
        place.passed.extend(std::mem::replace(&mut place.cursor, page.next));
        Ok(page.entries)
    }
}
