//! Whom the lived-in account follows and avoids, and what it has saved.
//!
//! What a dialect lacks is left out, so a seed holds only what the API can show.

use jiff::{SignedDuration, Timestamp};

use super::directory::{
    AMARA, BASTIAN, DEALS, ELSPETH, FERRY, GARY, HARU, HOT_TAKES, INES, KOFI, LAYLA, LIBRARY, MAEVE, NEIGHBOUR, NOOR,
    OTTO, PRIYA, RUBEN, SCORES, SIGRID, TOMAS, WALTER,
};
use crate::state::to_millisecond;
use crate::world::{Filter, Follow, Id, Keyword, List, Mute, Person, World};

pub const FOLLOWED: [&str; 13] =
    [TOMAS, AMARA, INES, OTTO, MAEVE, LIBRARY, PRIYA, HARU, FERRY, LAYLA, RUBEN, SIGRID, WALTER];
pub const FOLLOWERS: [&str; 11] = [NEIGHBOUR, TOMAS, AMARA, INES, OTTO, MAEVE, HARU, LAYLA, NOOR, BASTIAN, KOFI];
pub const NOTES: [(&str, &str); 2] =
    [(TOMAS, "Has my long clamps. I have his steam box."), (MAEVE, "Feeds the cat. Birthday in March.")];
/// Each with its title, whether it is exclusive, and its members.
pub const LISTS: [(&str, bool, &[&str]); 2] =
    [("Boat people", false, &[TOMAS, OTTO, INES, RUBEN]), ("Around town", true, &[FERRY, LIBRARY, MAEVE])];
/// Indices into the directory's posts, like `FAVOURITED`.
pub const BOOSTED: [usize; 4] = [3, 4, 7, 8];
pub const FAVOURITED: [usize; 7] = [0, 2, 4, 6, 7, 9, 11];

pub fn plant(world: &mut World, others_posts: &[Id]) {
    follows(world);
    avoidances(world);
    reactions(world, others_posts);
    if world.site.has_mastodon_api() {
        refinements(world);
        collections(world);
    }
}

fn collections(world: &mut World) {
    for (title, exclusive, members) in LISTS {
        add_list(world, title, exclusive, members);
    }
    for tag in ["woodenboats", "rockpools", "seedswap"] {
        world.followed_tags.insert(world.new_id(), tag.to_owned());
    }
    if world.site.is_mastodon() {
        for tag in ["boatbuilding", "allotment", "marigold"] {
            world.featured_tags.insert(world.new_id(), tag.to_owned());
        }
        for domain in ["spamcannon.example", "outrage.example"] {
            world.domain_blocks.insert(world.new_id(), domain.to_owned());
        }
        for handle in [TOMAS, AMARA] {
            relate(world, handle, |person, cursor| person.endorsed = Some(cursor));
        }
    }
}

/// Changes the owner's relationship with someone; `change` is given a new cursor.
pub fn relate(world: &mut World, handle: &str, change: impl FnOnce(&mut Person, Id)) {
    let (cursor, account) = (world.new_id(), world.find_account(handle).unwrap_or_default());
    world.meet(&account);
    if let Some(person) = world.people.edit(&account) {
        // Even someone whose server is gone was met while it was there.
        person.known = true;
        change(person, cursor);
    }
}

pub fn add_follower(world: &mut World, handle: &str, accepted: bool) {
    relate(world, handle, |person, cursor| person.follower = Some(Follow::new(cursor, accepted)));
}

fn follows(world: &mut World) {
    for handle in FOLLOWED {
        relate(world, handle, |person, cursor| person.followed = Some(Follow::new(cursor, true)));
    }
    add_followers(world);
}

pub fn add_followers(world: &mut World) {
    for handle in FOLLOWERS {
        add_follower(world, handle, true);
    }
}

fn avoidances(world: &mut World) {
    for handle in [GARY, DEALS] {
        relate(world, handle, |person, cursor| person.blocked = Some(cursor));
    }
    for handle in [HOT_TAKES, SCORES] {
        relate(world, handle, |person, cursor| {
            person.muted = Some(Mute { cursor, notifications: true, expires_at: None })
        });
    }
}

/// The options and notes that only the Mastodon API has a place for.
fn refinements(world: &mut World) {
    let has_languages = world.site.is_mastodon();
    let mut adjust = |handle, change: fn(&mut Follow)| {
        relate(world, handle, |person, _| person.followed.iter_mut().for_each(change));
    };
    adjust(LIBRARY, |follow| follow.reblogs = false);
    adjust(FERRY, |follow| follow.notify = true);
    if has_languages {
        adjust(OTTO, |follow| follow.languages = vec!["en".to_owned(), "de".to_owned()]);
    }
    add_follower(world, ELSPETH, false);
    for (handle, note) in NOTES {
        relate(world, handle, |person, _| person.note = note.to_owned());
    }
    let expires_at = Some(to_millisecond(Timestamp::now()) + SignedDuration::from_hours(365 * 24));
    relate(world, SCORES, |person, cursor| person.muted = Some(Mute { cursor, notifications: false, expires_at }));
    add_filter(
        world,
        "Book spoilers",
        "warn",
        &["home", "public", "thread"],
        &[("Tenth Tide", true), ("whodunnit", false)],
    );
    add_filter(world, "Get rich quick", "hide", &["home", "notifications"], &[("passive income", true)]);
}

fn reactions(world: &mut World, others_posts: &[Id]) {
    const BOOKMARKED: [usize; 4] = [1, 5, 9, 11];
    let has_bookmarks = world.site.has_mastodon_api();
    for (index, id) in others_posts.iter().enumerate() {
        world.fetch_post(id);
        let cursor = world.new_id();
        let Some(post) = world.posts.edit(id) else {
            continue;
        };
        post.favourited = FAVOURITED.contains(&index).then(|| cursor.clone());
        post.bookmarked = (has_bookmarks && BOOKMARKED.contains(&index)).then_some(cursor);
        if BOOSTED.contains(&index) {
            let soon_after = post.created_at + SignedDuration::from_mins(40);
            world.store_boost(id, soon_after);
        }
    }
}

pub fn add_list(world: &mut World, title: &str, exclusive: bool, members: &[&str]) {
    let list = List {
        title: title.to_owned(),
        replies_policy: "list".to_owned(),
        exclusive,
        members: members.iter().filter_map(|handle| world.find_account(handle)).collect(),
    };
    world.lists.insert(world.new_id(), list);
}

pub fn add_filter(world: &mut World, title: &str, action: &str, context: &[&str], keywords: &[(&str, bool)]) {
    let keywords = keywords.iter().map(|&(keyword, whole_word)| Keyword { keyword: keyword.to_owned(), whole_word });
    let filter = Filter {
        title: title.to_owned(),
        context: context.iter().map(|&context| context.to_owned()).collect(),
        action: action.to_owned(),
        expires_at: None,
        keywords: keywords.collect(),
    };
    world.filters.insert(world.new_id(), filter);
}
