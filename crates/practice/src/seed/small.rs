//! A week of the lived-in account: one or two of everything, so that a whole move takes a moment.

use serde_json::json;

use super::directory::{DEALS, GARY, HOT_TAKES, INES, MAEVE, RUBEN, TOMAS};
use super::entry::{Entry, on};
use super::habits::{add_filter, add_follower, add_list, relate};
use super::pictures::Light::{Dawn, Mist, Night};
use super::pictures::Subject::{Boat, Hills};
use super::{emissary, fill_profile, lola, write_diary};
use crate::error::Error;
use crate::world::{Follow, Id, Mute, Withheld, World};

/// One who accepts at once, one who must approve, and one who has moved.
const FOLLOWED: [&str; 3] = [TOMAS, MAEVE, RUBEN];
const BLOCKED: [&str; 2] = [GARY, DEALS];
const LIST: &str = "Boat people";
const BLOCKED_DOMAIN: &str = "spamcannon.example";
const LOCAL_ONLY: &str = "Day 9: the shed is open to this server's members tonight.";

#[rustfmt::skip]
const WEEK: &[Entry] = &[
    on(2021, 5, 1, "Day 1: she is out of the shed. #marigold").thumbnails(&[(Boat, Dawn, "Marigold on the slipway.")]).pinned(),
    on(2021, 5, 1, "Day 2: and in the water, with thanks to @tomas@workshop.example for the winch.").continues().unlisted().bookmarked(),
    on(2021, 5, 1, "Day 3: I cried, and blamed the wind.").continues().followers_only().warning("feelings").thumbnails(&[(Boat, Night, "Marigold by moonlight.")]),
    on(2021, 5, 4, "Day 4: the key is under the gnome, @maeve@quiet.example").direct().thumbnails(&[(Hills, Mist, "Where the gnome is.")]),
    on(2021, 5, 5, "Day 5: the block plane, @tomas@workshop.example, every time.").answers(0),
    on(2021, 5, 6, "Day 6: a list of what leaked, for whoever owns her next. The garboard leaked, as garboards do. The stem leaked where the old bolt had been. The transom leaked out of sympathy.\n\nThe centreboard case leaked only on the port tack, and the seam under the mast step only when somebody was watching. The bung leaked because I had left it on the bench.\n\nBy evening the planks had swollen and all of it had stopped, apart from the flask, which had been leaking into my sandwiches since breakfast. It all began here: {first post}"),
];

const DRAFT: Entry = on(2021, 5, 8, "Day 8: dear harbour master,").withheld(Withheld::Draft);

pub fn plant(world: &mut World, others_posts: &[Id]) -> Result<(), Error> {
    fill_profile(world, 10)?;
    write_diary(world, WEEK, others_posts)?;
    add_follower(world, INES, true);
    if world.site.is_emissary() {
        emissary_records(world);
        return write_diary(world, &[DRAFT], others_posts);
    }
    relationships(world);
    if world.site.has_mastodon_api() {
        collections(world);
    }
    if world.site.portability.is_some() {
        lola::add_episodes(world, others_posts);
    }
    if world.site.is_gotosocial() {
        write_diary(world, &[on(2021, 5, 9, LOCAL_ONLY)], others_posts)?;
        for id in world.posts.ids_where(|post| post.source == LOCAL_ONLY) {
            if let Some(post) = world.posts.edit(&id) {
                post.local_only = true;
            }
        }
    }
    Ok(())
}

fn relationships(world: &mut World) {
    for handle in FOLLOWED {
        relate(world, handle, |person, cursor| person.followed = Some(Follow::new(cursor, true)));
    }
    for handle in BLOCKED {
        relate(world, handle, |person, cursor| person.blocked = Some(cursor));
    }
    relate(world, HOT_TAKES, |person, cursor| {
        person.muted = Some(Mute { cursor, notifications: true, expires_at: None })
    });
}

fn collections(world: &mut World) {
    relate(world, TOMAS, |person, _| person.note = "Has my long clamps.".to_owned());
    add_list(world, LIST, false, &[TOMAS, RUBEN]);
    add_filter(world, "Book spoilers", "warn", &["home"], &[("whodunnit", true)]);
    world.followed_tags.insert(world.new_id(), "rockpools".to_owned());
    if world.site.is_mastodon() {
        world.featured_tags.insert(world.new_id(), "marigold".to_owned());
        world.domain_blocks.insert(world.new_id(), BLOCKED_DOMAIN.to_owned());
        relate(world, TOMAS, |person, cursor| person.endorsed = Some(cursor));
    }
}

fn emissary_records(world: &mut World) {
    // A profile has links, not fields.
    world.owner.edit().fields.retain(|(_, value)| value.starts_with("https://"));
    let folder = (emissary::add_folder(world, LIST, 0), LIST);
    for handle in FOLLOWED {
        let fields = json!({"Label": handle, "Username": format!("@{handle}")});
        emissary::follow(world, &folder, "ACTIVITYPUB", &emissary::actor_of(world, handle), fields);
    }
    let others = [("ACTOR", "MUTE", HOT_TAKES), ("DOMAIN", "BLOCK", BLOCKED_DOMAIN), ("TAG", "MUTE", "whodunnit")];
    for (kind, action, target) in BLOCKED.map(|handle| ("ACTOR", "BLOCK", handle)).into_iter().chain(others) {
        emissary::add_rule(world, kind, action, target, json!({}));
    }
}
