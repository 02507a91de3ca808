//! Recognises one account, list or filter under the different ids that different sources give it.

use std::collections::{HashMap, HashSet};

use rehome_model::{AccountRef, Item, Kind, Record, Setting, SourceId};

use crate::lists;

/// The kinds whose ids depend on the source.
pub const KINDS: [Kind; 6] = [Kind::Follow, Kind::Follower, Kind::Block, Kind::Mute, Kind::List, Kind::Filter];

/// The items met so far, by every name that they go by.
#[derive(Default)]
pub struct Twins {
    ids: HashMap<(Kind, String), SourceId>,
    followed: HashMap<SourceId, AccountRef>,
    /// The lists from files. They are held back, since a later file may add members.
    lists: Vec<Item>,
    places: HashMap<SourceId, usize>,
}

impl Twins {
    /// Remembers an item, and returns the id under which it was first met.
    pub fn meet(&mut self, id: &SourceId, record: &Record) -> SourceId {
        let keys: Vec<_> = names(record).into_iter().map(|name| (record.kind(), name)).collect();
        let id = keys.iter().find_map(|key| self.ids.get(key)).unwrap_or(id).clone();
        for key in keys {
            self.ids.entry(key).or_insert_with(|| id.clone());
        }
        if let Record::Follow(follow) = record {
            self.followed.entry(id.clone()).or_insert_with(|| follow.account.clone());
        }
        id
    }

    /// The item under the id that it was first met with. `None` for a list, which is held back.
    pub(super) fn admit(&mut self, mut item: Item) -> Option<Item> {
        item.source_id = self.meet(&item.source_id, &item.record);
        let Record::List(list) = &mut item.record else { return Some(item) };
        match self.places.get(&item.source_id).and_then(|at| self.lists.get_mut(*at)) {
            Some(Item { record: Record::List(first), .. }) => first.members.append(&mut list.members),
            _ => {
                self.places.insert(item.source_id.clone(), self.lists.len());
                self.lists.push(item);
            }
        }
        None
    }

    /// The lists that were held back, with each member once, and named as its follow is.
    pub(super) fn into_lists(mut self) -> Vec<Item> {
        for item in &mut self.lists {
            let Record::List(list) = &mut item.record else { continue };
            for member in &mut list.members {
                let follow = account_names(member).into_iter().find_map(|name| self.ids.get(&(Kind::Follow, name)));
                if let Some(followed) =
                    follow.filter(|id| **id != member.source_id()).and_then(|id| self.followed.get(id))
                {
                    member.clone_from(followed);
                }
            }
            let mut seen = HashSet::new();
            list.members.retain(|member| seen.insert(member.source_id()));
        }
        self.lists
    }
}

fn names(record: &Record) -> Vec<String> {
    match record {
        Record::Follow(follow) => account_names(&follow.account),
        Record::Mute(mute) => account_names(&mute.account),
        Record::Follower(account) | Record::Block(account) => account_names(account),
        Record::List(list) => vec![list.title.trim().to_owned()],
        Record::Filter(filter) => vec![Setting::Filter(filter.clone()).key()],
        _ => Vec::new(),
    }
}

/// One file has handles, another actor ids, and a server may give either or both.
fn account_names(account: &AccountRef) -> Vec<String> {
    let told_by_url = lists::account(&account.url).and_then(|it| it.handle);
    let handles = account.handle.iter().chain(&told_by_url).map(ToString::to_string);
    handles.chain(Some(account.url.clone()).filter(|url| !url.is_empty())).collect()
}
