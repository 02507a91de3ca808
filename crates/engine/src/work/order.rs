//! The order of posts: as listed, but each after the posts that it depends on.
//!
//! Posts with files and posts without wait in separate lines, so that one may pass the other.

use std::collections::{BTreeMap, HashMap, HashSet};

use rehome_model::ItemId;

use crate::Result;

/// What decides when a post may go.
pub(super) struct Needs {
    /// The posts that it answers or links to.
    pub posts: Vec<ItemId>,
    /// A post whose answer is lost is found by its date, so two of one date never go together.
    pub second: Option<i64>,
    pub has_files: bool,
}

/// A post that has its place in the order, and is not yet finished.
struct Placed {
    place: usize,
    second: Option<i64>,
    has_files: bool,
    /// How many unfinished posts it waits for.
    awaited: usize,
    followers: Vec<ItemId>,
}

/// Posts are looked at only as they are needed, so the first goes at once however many there are.
pub(super) struct Order<Describe> {
    describe: Describe,
    listed: std::vec::IntoIter<ItemId>,
    unvisited: HashSet<ItemId>,
    /// Depth first, without recursion: a thread can be thousands of posts long.
    path: Vec<(ItemId, Needs)>,
    placed: HashMap<ItemId, Placed>,
    places: usize,
    last_of_second: HashMap<Option<i64>, ItemId>,
    /// By place, the posts that wait for no other: those without files, and those with.
    ready: [BTreeMap<usize, ItemId>; 2],
}

impl<Describe: Fn(ItemId) -> Result<Needs>> Order<Describe> {
    pub fn new(listed: Vec<ItemId>, describe: Describe) -> Self {
        Self {
            describe,
            unvisited: listed.iter().copied().collect(),
            listed: listed.into_iter(),
            path: Vec::new(),
            placed: HashMap::new(),
            places: 0,
            last_of_second: HashMap::new(),
            ready: Default::default(),
        }
    }

    /// The first post that may go, and whether it has files. Those with files are passed over
    /// unless `files` holds. Those without never are: they cost least, and are what waits least.
    pub fn next(&mut self, text: bool, files: bool) -> Result<Option<(ItemId, bool)>> {
        while self.ready[0].is_empty() && (if files { self.ready[1].is_empty() } else { text }) && self.place_next()? {}
        let [first_text, first_with_files] = [0, 1].map(|line| self.ready[line].keys().next().copied());
        let has_files = files && first_with_files.is_some_and(|place| first_text.is_none_or(|other| place < other));
        Ok(if has_files || text {
            self.ready[usize::from(has_files)].pop_first().map(|(_, id)| (id, has_files))
        } else {
            None
        })
    }

    /// Sets free the posts that waited for this one.
    pub fn finish(&mut self, id: ItemId) {
        let Some(finished) = self.placed.remove(&id) else { return };
        if self.last_of_second.get(&finished.second) == Some(&id) {
            self.last_of_second.remove(&finished.second);
        }
        for follower in finished.followers {
            let Some(post) = self.placed.get_mut(&follower) else { continue };
            post.awaited -= 1;
            if post.awaited == 0 {
                self.ready[usize::from(post.has_files)].insert(post.place, follower);
            }
        }
    }

    /// Returns whether there was a post left to place.
    fn place_next(&mut self) -> Result<bool> {
        loop {
            let needed = match self.path.last() {
                Some((_, needs)) => needs.posts.iter().find_map(|id| self.unvisited.take(id)),
                None => self.listed.find_map(|id| self.unvisited.take(&id)),
            };
            match needed {
                Some(id) => self.path.push((id, (self.describe)(id)?)),
                None => return Ok(self.path.pop().map(|(id, needs)| self.place(id, &needs)).is_some()),
            }
        }
    }

    /// It waits only for posts that were placed before it, so a circle of replies cannot lock up.
    fn place(&mut self, id: ItemId, needs: &Needs) {
        let mut awaited = 0;
        for earlier in needs.posts.iter().chain(&self.last_of_second.insert(needs.second, id)) {
            if let Some(earlier) = self.placed.get_mut(earlier) {
                earlier.followers.push(id);
                awaited += 1;
            }
        }
        self.places += 1;
        if awaited == 0 {
            self.ready[usize::from(needs.has_files)].insert(self.places, id);
        }
        let Needs { second, has_files, .. } = *needs;
        self.placed.insert(id, Placed { place: self.places, second, has_files, awaited, followers: Vec::new() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each post is its number, what it answers, its second, and whether it has files.
    fn order(posts: &[(i64, Option<i64>, i64, bool)]) -> Order<impl Fn(ItemId) -> Result<Needs>> {
        Order::new(posts.iter().map(|post| ItemId(post.0)).collect(), move |id| {
            let &(_, parent, second, has_files) = posts.iter().find(|post| post.0 == id.0).unwrap();
            Ok(Needs { posts: parent.map(ItemId).into_iter().collect(), second: Some(second), has_files })
        })
    }

    fn all_that_may_go(order: &mut Order<impl Fn(ItemId) -> Result<Needs>>, text: bool, files: bool) -> Vec<i64> {
        std::iter::from_fn(|| order.next(text, files).unwrap()).map(|(id, _)| id.0).collect()
    }

    #[test]
    fn a_post_waits_for_its_parent_and_its_twin_in_date_but_holds_up_no_other() {
        let mut order = order(&[
            (1, Some(5), 1, false),
            (2, None, 2, true),
            (3, None, 2, false),
            (4, None, 4, false),
            (5, None, 5, false),
        ]);
        assert_eq!(all_that_may_go(&mut order, true, true), [5, 2, 4]);
        [2, 5].into_iter().for_each(|id| order.finish(ItemId(id)));
        assert_eq!(all_that_may_go(&mut order, true, true), [1, 3]);
    }

    #[test]
    fn text_passes_files_that_must_wait_and_files_never_pass_text() {
        let posts =
            [(1, None, 1, true), (2, None, 2, false), (3, Some(1), 3, false), (4, None, 4, true), (5, None, 5, false)];
        assert_eq!(all_that_may_go(&mut order(&posts), true, false), [2, 5]);
        assert_eq!(all_that_may_go(&mut order(&posts), false, true), [1]);
    }

    #[test]
    fn a_circle_of_replies_is_broken() {
        let mut order = order(&[(1, Some(2), 1, false), (2, Some(1), 2, false), (3, Some(3), 3, false)]);
        assert_eq!(all_that_may_go(&mut order, true, true), [2, 3]);
        order.finish(ItemId(2));
        assert_eq!(all_that_may_go(&mut order, true, true), [1]);
    }
}
