//! What only LOLA can show of the lived-in account: an earlier home, and second thoughts.

use jiff::SignedDuration;

use super::directory::{GARY, KOFI, NOOR};
use super::entry::{Entry, on};
use super::{diary, time_of, write_diary};
use crate::error::Error;
use crate::world::{Breadcrumb, Draft, Episode, Id, Post, Visibility, World};

const EARLIER_HOME: &str = "https://oldharbour.example/users/wren";
const FIRST_HOME: &str = "https://firstmooring.example/users/wren";

pub fn plant(world: &mut World, others_posts: &[Id]) -> Result<(), Error> {
    write_diary(world, diary::PRIVATE_PHOTOS, others_posts)?;
    leave_breadcrumbs(world);
    add_episodes(world, others_posts);
    // The home-made audiences have no "unlisted".
    if world.site.lola().is_some_and(|lola| lola.home_made_visibility) {
        for id in world.posts.ids_where(|post| post.visibility == Visibility::Unlisted) {
            if let Some(post) = world.posts.edit(&id) {
                post.visibility = Visibility::Private;
            }
        }
    }
    Ok(())
}

/// Marks one thread as copied from elsewhere. LOLA leaves `inReplyTo` alone when it
/// copies, so each reply still points at its parent's earlier id.
fn leave_breadcrumbs(world: &mut World) {
    let morning = time_of(&on(2017, 6, 10, ""), 0);
    let that_day = morning..morning + SignedDuration::from_hours(17);
    let thread = world.posts.ids_where(|post| that_day.contains(&post.created_at));
    let id_at = |home: &str, number: usize| format!("{home}/statuses/{number}");
    for (number, id) in thread.iter().enumerate() {
        let Some(post) = world.posts.edit(id) else {
            continue;
        };
        let homes = if number == 0 { &[EARLIER_HOME, FIRST_HOME][..] } else { &[EARLIER_HOME] };
        let crumb =
            |&home: &&str| Breadcrumb { actor: (number != 1).then(|| home.to_owned()), id: id_at(home, number) };
        post.previously = homes.iter().map(crumb).collect();
        post.parent_uri = number.checked_sub(1).map(|parent| id_at(EARLIER_HOME, parent));
    }
}

pub fn add_episodes(world: &mut World, others_posts: &[Id]) {
    let deleted =
        unstored(world, &on(2019, 9, 7, "A post that was deleted: what I really think of the harbour master."));
    let purged = unstored(world, &on(2020, 2, 8, ""));
    world.episodes.insert(deleted.id.clone(), Episode::Deleted(deleted));
    world.episodes.insert(purged.id.clone(), Episode::Purged(purged));
    let episodes = [
        others_posts.get(10).cloned().map(Episode::Unliked),
        others_posts.get(5).cloned().map(Episode::Unboosted),
        world.find_account(KOFI).map(Episode::Unfollowed),
        world.find_account(NOOR).map(Episode::Unblocked),
        world.find_account(GARY).map(Episode::Reported),
    ];
    for episode in episodes.into_iter().flatten() {
        world.episodes.insert(world.new_id(), episode);
    }
}

fn unstored(world: &World, entry: &Entry) -> Box<Post> {
    let (draft, time) = (Draft { text: entry.text.to_owned(), ..Draft::default() }, time_of(entry, 1));
    Box::new(world.compose(draft, Id::at(world.site.dialect, time), time))
}
