//! The map from old links to the copies, and the oracle that answers from it.

use std::path::{Path, PathBuf};

use rehome_fediverse::{Oracle, OracleAnswer};
use rehome_files::export::site_mark;
use rehome_files::forwarding::{DIGEST_META, Map};
use rehome_messages::{phrase, say};
use rehome_model::{Kind, MoveId, Outcome, Role, Visibility};
use rehome_vault::Order;

use crate::announce::Announcement;
use crate::error::blocking;
use crate::moves::Move;
use crate::stages::PLANNED_OR_STARTED;
use crate::view::{ErrorCode, Forwarding, Stage};
use crate::{Engine, Error, Result};

/// Where a working oracle sends visitors.
pub(super) enum Leads {
    ToCopies,
    ToSite,
}

impl Engine {
    /// How old links can lead to the copies.
    pub fn forwarding(&self, id: &MoveId) -> Result<Forwarding> {
        let subject = self.open_move(id)?;
        let map = subject.map()?;
        Ok(Forwarding {
            posts: map.posts() as u64,
            left_out: map.posts_left_out() as u64,
            takes_oracle: subject.takes_oracle()?,
            oracle: subject.oracle()?,
        })
    }

    /// Writes the map, a page that forwards in the browser, and rules for nginx and Caddy.
    pub fn export_forwarding(&self, id: &MoveId, folder: &Path) -> Result<Vec<PathBuf>> {
        Ok(self.open_move(id)?.map()?.write(folder)?)
    }

    /// Checks a hosted oracle, and gives it to the old server. `None` goes back to the new profile.
    pub async fn set_oracle(&self, id: &MoveId, address: Option<&str>) -> Result<()> {
        let subject = self.open_move(id)?;
        subject.ensure_stage(PLANNED_OR_STARTED)?;
        let Some((old, new)) = subject.announced_between().filter(|_| subject.takes_oracle().is_ok_and(|takes| takes))
        else {
            let message = phrase!(
                "Your old server cannot be given an address for old links. Only one that offers account portability can, and only before the Move."
            );
            return Err(Error::new(ErrorCode::NotPossible, message));
        };
        let oracle = address.map(Oracle::at).transpose()?;
        if let Some(oracle) = &oracle {
            if oracle.is_local() && !old.server.is_local() {
                return Err(Error::new(
                    ErrorCode::Address,
                    phrase!("That address is on this computer, where your visitors cannot reach it."),
                ));
            }
            self.check_oracle(&subject, oracle.address()).await?;
        }
        subject.vault.set_state("oracle", &oracle.as_ref().map(Oracle::address))?;
        if subject.standing()?.stage == Stage::Planned {
            return Ok(());
        }
        let (old, new) = (self.session_of(old, Role::Source).await, self.session_of(new, Role::Destination).await);
        let told = self.announce_move(&subject, &old, &new).await;
        told.or_else(|error| subject.note_failed_announcement(&error).and(Err(error.on_side(Role::Source))))
    }

    /// Tries a few old links, in both ways that servers send them.
    pub(super) async fn check_oracle(&self, subject: &Move, address: &str) -> Result<Leads> {
        let (oracle, mapped) = (Oracle::at(address)?, subject.clone());
        let map = blocking(move || mapped.map()).await?;
        let own_site = subject.outline.owner.as_ref().map(site_mark);
        for ((old, new), key) in map.samples().iter().flat_map(|sample| [(sample, "url"), (sample, "redirect_ap_obj")])
        {
            let fault = match oracle.ask(&self.0.client, key, old).await? {
                OracleAnswer::Redirect(target) if target == *new => continue,
                OracleAnswer::Page(page) if page.contains(&map.digest()) => return Ok(Leads::ToCopies),
                OracleAnswer::Page(page) if own_site.as_ref().is_some_and(|mark| page.contains(mark)) => {
                    return Ok(Leads::ToSite);
                }
                OracleAnswer::Redirect(target) => say!("It sends visitors to {target}. If that is the page's own address, give that one.", target),
                OracleAnswer::Page(page) if page.contains(DIGEST_META) => {
                    phrase!("The page there is from another move, or from before your latest copies. Export it again, and put the new one online.").to_owned()
                }
                OracleAnswer::Page(_) => phrase!("What is there is not Rehome's forwarding page, nor the site of this account.").to_owned(),
                OracleAnswer::Failure(status) => say!("It answers {status} for {old}. Put the latest export online there, then check again.", status, old),
            };
            return Err(Error::new(
                ErrorCode::Address,
                say!("{address} does not forward your old links. {fault}", address, fault),
            ));
        }
        Ok(Leads::ToCopies)
    }
}

impl Move {
    /// The hosted oracle that the person has given, once it has been checked.
    pub fn oracle(&self) -> Result<Option<String>> {
        Ok(self.vault.state::<Option<String>>("oracle")?.flatten())
    }

    fn takes_oracle(&self) -> Result<bool> {
        let has_step = !matches!(self.announcement()?, Some(Announcement::NoSuchStep { .. }));
        Ok(self.announced_between().is_some() && has_step && self.moved_at()?.is_none())
    }

    /// The map is public, so even the address of a followers-only post stays out of it.
    fn map(&self) -> Result<Map> {
        let Some(new) = &self.outline.destination else {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("This is a backup, so there is nowhere to forward old links to."),
            ));
        };
        let mut map = Map::new(self.old_profile_addresses()?, &new.account.url)?;
        for outcome in [Outcome::Copied, Outcome::Changed, Outcome::Present] {
            for id in self.vault.item_ids(Kind::Post, outcome, Order::OldestFirst)? {
                let item = self.vault.item(id)?;
                let post = item.record.as_post().filter(|post| post.visibility <= Visibility::Unlisted);
                if let Some((post, copy)) = post.zip(item.new_url.as_ref()) {
                    map.add_post([item.source_id.as_str()].into_iter().chain(post.url.as_deref()), copy);
                }
            }
        }
        Ok(map)
    }
}
