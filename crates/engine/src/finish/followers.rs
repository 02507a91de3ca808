//! Counts the old account's followers in at the new one.
//!
//! Accepting a request lets somebody read followers-only posts, so an account counts as an old
//! follower only by its exact handle or id, never by a likeness.

use std::collections::{BTreeMap, HashMap, HashSet};

use rehome_fediverse::{Destination, Dialect, FoundAccount};
use rehome_messages::phrase;
use rehome_model::text::web_url;
use rehome_model::{AccountRef, Handle, Kind, MoveId, Record, RemoteId, Role};
use rehome_vault::StoredItem;

use super::{Crossing, words};
use crate::view::{ErrorCode, FollowerReport, MissingFollowers};
use crate::{Engine, Error, Result};

/// Searches to spend in one count on followers whom neither handle nor address matches.
const SEARCHES: usize = 40;

/// The old account's followers, each with where they stand at the new one.
struct Roll {
    followers: Vec<(AccountRef, Place)>,
    total: u64,
}

#[derive(PartialEq, Eq)]
enum Place {
    Arrived,
    Waiting(RemoteId),
    Missing,
}

impl Engine {
    /// Who has come along, as the new server shows it now.
    pub async fn followers(&self, id: &MoveId) -> Result<FollowerReport> {
        let crossing = self.crossing(id).await?;
        let roll = match crossing.checked_destination().await? {
            Some(destination) => Some(crossing.call_roll(destination.as_ref()).await?),
            None => None,
        };
        let followers = roll.as_ref().map_or(&[][..], |roll| &roll.followers);
        let mut servers: BTreeMap<String, (Vec<String>, bool)> = BTreeMap::new();
        for (account, place) in followers {
            let (missing, some_arrived) = servers.entry(server_of(account)).or_default();
            *some_arrived |= *place != Place::Missing;
            missing.extend((*place == Place::Missing).then(|| account.source_id().to_string()));
        }
        let dialect = crossing.old.as_ref().map_or(Dialect::Mastodon, |old| old.link.server.dialect);
        let groups = servers.into_iter().filter(|(_, (accounts, _))| !accounts.is_empty());
        let mut missing: Vec<_> = groups
            .map(|(server, (accounts, some_arrived))| MissingFollowers {
                server,
                accounts,
                advice: words::advice(dialect, some_arrived),
            })
            .collect();
        missing.sort_by_key(|group| std::cmp::Reverse(group.accounts.len()));
        let readings = crossing.subject.standing()?.readings;
        let was_listed =
            readings.values().any(|it| it.kind == Kind::Follower && it.withheld.is_none() && it.trouble.is_none());
        let count =
            |is_counted: fn(&Place) -> bool| followers.iter().filter(|(_, place)| is_counted(place)).count() as u64;
        Ok(FollowerReport {
            expected: (roll.is_some() && (was_listed || !followers.is_empty())).then_some(followers.len() as u64),
            arrived: count(|place| *place == Place::Arrived),
            waiting: count(|place| matches!(place, Place::Waiting(_))),
            total: roll.as_ref().map(|roll| roll.total),
            missing,
            announcement: words::announcement(&crossing.subject, &crossing.new.link),
        })
    }

    /// Accepts the waiting requests of those who followed the old account, and no others.
    /// Returns how many.
    pub async fn accept_followers(&self, id: &MoveId) -> Result<u64> {
        // Cancel could not take this back, so it waits until there is no Cancel.
        if !self.look_for_move(id).await? {
            return Err(Error::new(
                ErrorCode::NotPossible,
                phrase!("Your old account has not moved yet. Make the Move first."),
            ));
        }
        let crossing = self.crossing(id).await?;
        let Some(destination) = crossing.checked_destination().await? else { return Ok(0) };
        let mut accepted = 0;
        for (_, place) in crossing.call_roll(destination.as_ref()).await?.followers {
            if let Place::Waiting(account) = place {
                destination.accept_request(&account).await?;
                accepted += 1;
            }
        }
        Ok(accepted)
    }
}

impl Crossing {
    async fn call_roll(&self, destination: &dyn Destination) -> Result<Roll> {
        let on_new_side = |error| Error::from(error).on_side(Role::Destination);
        // Requests first: one that is accepted in between is then seen as arrived, and not lost.
        let requests = destination.follow_requests().await.map_err(on_new_side)?;
        let arrived = destination.followers().await.map_err(on_new_side)?;
        let everyone = || requests.iter().chain(&arrived);
        let by_name: HashMap<String, RemoteId> =
            everyone().flat_map(|account| names_of(account).map(|name| (name, account.id.clone()))).collect();

        let mut known = Vec::new();
        for item in self.subject.vault.items_of(Kind::Follower)?.into_iter().filter(|item| !item.gone_from_source) {
            let Record::Follower(account) = item.record.clone() else { continue };
            let named = by_name.get(account.source_id().as_str()).or_else(|| by_name.get(&account.url)).cloned();
            known.push((named.or(self.subject.vault.counterpart(Kind::Follower, &item.source_id)?), item, account));
        }
        // GoToSocial shows no actor ids, and a LOLA server may have given nothing else.
        let matched: HashSet<RemoteId> = known.iter().filter_map(|(id, ..)| id.clone()).collect();
        let strangers = everyone().filter(|account| !matched.contains(&account.id));
        let origins: HashSet<_> =
            strangers.filter_map(|account| Some(web_url(account.page.as_ref()?)?.origin())).collect();
        let may_be_one =
            |account: &AccountRef| web_url(&account.url).is_some_and(|url| origins.contains(&url.origin()));
        for (id, item, account) in
            known.iter_mut().filter(|(id, _, account)| id.is_none() && may_be_one(account)).take(SEARCHES)
        {
            *id = self.identify(destination, item, account).await?;
        }

        let [arrived_ids, requested_ids] =
            [&arrived, &requests].map(|list| list.iter().map(|it| &it.id).collect::<HashSet<_>>());
        let place = |id: Option<RemoteId>| match id {
            Some(id) if arrived_ids.contains(&id) => Place::Arrived,
            Some(id) if requested_ids.contains(&id) => Place::Waiting(id),
            _ => Place::Missing,
        };
        // The new account may have followed the old one, and will not follow itself.
        known.retain(|(_, _, account)| account.handle.as_ref() != Some(&self.new.link.account.handle));
        Ok(Roll {
            followers: known.into_iter().map(|(id, _, account)| (account, place(id))).collect(),
            total: arrived.len() as u64,
        })
    }

    /// One that cannot be found now is looked for again at the next count.
    async fn identify(
        &self,
        destination: &dyn Destination,
        item: &StoredItem,
        account: &AccountRef,
    ) -> Result<Option<RemoteId>> {
        let Ok(Some(found)) = destination.find_account(account).await else { return Ok(None) };
        self.subject.vault.set_counterpart(item.id, &found.id, None)?;
        Ok(Some(found.id))
    }
}

fn server_of(account: &AccountRef) -> String {
    let from_address = || web_url(&account.url).map(|url| url.authority().to_owned());
    account.handle.as_ref().map(|handle| handle.host().to_owned()).or_else(from_address).unwrap_or_default()
}

/// The names that are certainly an account's own. It chooses its page, and could name somebody else's.
fn names_of(account: &FoundAccount) -> impl Iterator<Item = String> {
    let host = account.handle.as_ref().map(Handle::host);
    let page = account.page.clone().filter(|page| web_url(page).is_some_and(|url| Some(url.authority()) == host));
    [account.handle.as_ref().map(ToString::to_string), account.actor.clone(), page].into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_account_is_not_known_by_a_page_on_another_server() {
        let names = |page: &str| -> Vec<String> {
            let handle = Handle::parse("eve@other.example");
            names_of(&FoundAccount {
                id: RemoteId::new("1"),
                handle,
                page: Some(page.into()),
                actor: None,
                moved_to: None,
            })
            .collect()
        };
        assert_eq!(names("https://town.example/users/bo"), ["eve@other.example"]);
        assert_eq!(names("https://other.example/@eve"), ["eve@other.example", "https://other.example/@eve"]);
    }
}
